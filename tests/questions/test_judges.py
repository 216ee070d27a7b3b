"""The engine of states, under a judge that has nothing to do with traffic."""

from math import comb

import numpy as np
import pytest

from relcore.measures.judged import JudgedMeasure
from relcore.measures.running import run
from relcore.methods.states.elements import uncertain_elements
from relcore.methods.states.judge import Judge, Verdicts
from relcore.model.network import network_of
from relcore.runs.request import Request
from tests.support import close, from_edges, keeps_promise


class OddAndMany(Judge):
    """Fails when three, five, seven… links are down. Its one part is that the first is among them."""

    part_count, most_states = 1, 1000

    def judge(self, down, stop):
        counts = down.sum(axis=1)
        fails = (counts >= 3) & (counts % 2 == 1)
        return Verdicts(fails, ~down, (fails & down[:, 0])[:, np.newaxis], 1e-5 * len(down))

    def copy(self):
        return self


@pytest.mark.parametrize(("links", "is_exact"), [(8, True), (80, False)])
def test_any_judge_gets_an_answer_and_its_parts(links, is_exact):
    scenario = from_edges([("a", "b")] * links, epsilon=0.03)
    measure = JudgedMeasure("contact", uncertain_elements(network_of(scenario)), OddAndMany())
    result = run(scenario, Request(seed=1), measure=measure)
    by_count = {
        count: comb(links, count) * 0.03**count * 0.97 ** (links - count) for count in range(3, links + 1, 2)
    }
    truth, first = sum(by_count.values()), sum(count / links * chance for count, chance in by_count.items())
    part = measure.part_figures(result)(0)
    assert (result.exact, result.proven, part.proven) == (is_exact, True, True)
    assert keeps_promise(result, truth)
    assert keeps_promise(part, first)
    if is_exact:
        assert (result.estimate, part.estimate) == close((truth, first))
        assert measure.likeliest_failures(100)[0].sum(axis=1).tolist() == [3] * comb(links, 3)

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import binom, poisson

import relcore
from relcore import InputError
from relcore.model import Element, Repairable, Shock
from relcore.questions.contact import swept
from tests import naive
from tests.planning import enumerated
from tests.support import bridge, close, from_edges, reference_json, reference_scenario


def repairable(edges, terminals, hours, **fields):
    laws = {Element("link", str(number)): Repairable(*pair) for number, pair in enumerate(hours, 1)}
    return from_edges(edges, terminals, **fields).with_laws(laws)


def breach_by_markov_chain(scenario, period, allowance):
    """Exactly, by uniformisation: of n ticks, a binomial number falls within the allowance (Sericola)."""
    laws = {Element(part.kind, part.id): part.failure for part in scenario.parts if part.failure}
    states = list(product((0, 1), repeat=len(laws)))
    rates, start = np.zeros((len(states),) * 2), np.ones(len(states))
    for (row, state), (place, law) in product(enumerate(states), enumerate(laws.values())):
        hours = law.mttr_hours if state[place] else law.mttf_hours
        rates[row, row ^ 1 << len(laws) - 1 - place] = 1 / hours
        start[row] *= hours / (law.mttf_hours + law.mttr_hours)
    apart = np.array(
        [
            naive.apart(scenario, {part for part, down in zip(laws, state, strict=True) if down})
            for state in states
        ]
    )
    pace = rates.sum(axis=1).max()
    step, ticks = rates / pace + np.diag(1 - rates.sum(axis=1) / pace), int(1.5 * pace * period + 60)
    chances, total = np.zeros((ticks + 2, len(states))), 0.0  # by the number of ticks spent apart
    chances[0] = start
    for tick in range(ticks):
        chances[:, apart] = np.roll(chances[:, apart], 1, axis=0)
        fewer = binom.cdf(np.arange(ticks + 2) - 1, tick, allowance / period)
        total += poisson.pmf(tick, pace * period) * chances.sum(axis=1) @ fewer
        chances = chances @ step
    return total


@pytest.mark.parametrize("name", ["small-1", "small-2", "bridge-month", "chain-year"])
def test_the_reference_answers(name):
    expected = reference_json("questions/answers")[name]["outages"]
    scenario = reference_scenario(f"questions/{name}")
    found = relcore.outages(scenario, expected.get("period_hours"), expected.get("allow_hours"))
    for key, value in expected.items():
        assert getattr(found, key) == close(value, 0.01 if key == "breach" else 1e-10)
    assert (found.exact, found.proven, found.warnings) == (True, True, ())


@settings(max_examples=30)
@given(enumerated.supplied_scenarios())
def test_the_frequency_matches_enumeration(scenario):
    site = scenario.nodes[-1].id
    found = relcore.outages(scenario, site=site)
    assert found.per_year == close(enumerated.site_outages_a_year(scenario)[site], 1e-8)
    assert found.unreliability == close(float(enumerated.site_chances(scenario)[site]))


RARE_AND_LONG = [Shock("flood", Repairable(1e9, 300), ["1", "2"])]
HOLDS = {
    "one link": (repairable(["st"], "st", [(50, 10)]), 300, 80),
    "no allowance": (repairable(["st", "st"], "st", [(3000, 5), (2000, 8)]), 720, 0),
    "many outages": (repairable(["sa", "at"], "st", [(300, 4), (900, 12)]), 720, 60),
    "a rare, long shock": (repairable(["st", "st"], "st", [(9e3, 4)] * 2, shocks=RARE_AND_LONG), 720, 70),
    "a tiny chance": (repairable(["st"] * 3, "st", [(1e9, 6)] * 3), 200, 30),
}
FAILS = {
    "bursts": (repairable(["st", "st"], "st", [(1e5, 500), (40, 2)]), 500, 5),
    "often apart": (repairable(["su", "sv", "uv", "ut", "vt"], "st", [(12, 8)] * 5), 100, 70),
}


@pytest.mark.parametrize("case", HOLDS)
def test_the_chance_of_a_breach_matches_the_markov_chain(case):
    found = relcore.outages(*HOLDS[case])
    assert found.breach == close(breach_by_markov_chain(*HOLDS[case]), 0.03)
    assert not found.warnings


@pytest.mark.parametrize("case", FAILS)
def test_it_warns_where_the_approximation_fails(case):
    found = relcore.outages(*FAILS[case])
    assert found.breach != close(breach_by_markov_chain(*FAILS[case]), 0.05)
    assert "may be off by over 5%" in found.warnings[0]


def test_certain_outcomes():
    apart, joined = (replace(bridge(mttr_hours=4), epsilon=end) for end in (1, 0))
    figures = [
        (each.per_year, each.mean_hours, each.breach)
        for each in (relcore.outages(s, 9, 1) for s in (apart, joined))
    ]
    assert figures == [(0, None, 1), (0, None, 0)]
    assert relcore.outages(bridge(mttr_hours=4), 9, 9).breach == 0


def test_a_network_too_wide_to_sweep_is_not_called_exact(monkeypatch):
    scenario = replace(relcore.load("dodecahedron"), mttr_hours=4)
    truth = relcore.outages(scenario)
    monkeypatch.setattr(swept, "LONGEST_EXACT_WORK", 0)
    found = relcore.outages(scenario)
    assert (found.exact, found.trusted) == (False, True)
    assert found.per_year == close(truth.per_year, 0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, r"repair time for link 1 \(s – u\).* and 2 more.*MTTR 4 h.*mttr_hours"),
        ({"mttr_hours": 4, "period_hours": 720}, "both a period and an allowance"),
        ({"mttr_hours": 4, "period_hours": 720, "allow_hours": -1}, "allowance"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        relcore.outages(bridge(), **arguments)

"""Two nodes that must have a route within a length, against enumeration."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from relcore.errors import InputError
from relcore.jit import new_flag
from relcore.methods.reach.routes import Routes, RouteTree
from relcore.model import Shock
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import network_of
from relcore.questions.question import Recording
from relcore.questions.sites.limited.study import Aim, Repairs, study_site
from relcore.questions.sites.within_length import record_pair, solve_pair
from relcore.runs.budget import Budget
from relcore.runs.runner import InlineRunner
from tests import naive
from tests.support import bridge, close, from_edges, measured_scenarios, with_lengths


def beyond(scenario, failed, source, target, max_km):
    return naive.km_from(scenario, failed, [source]).get(target, math.inf) > max_km


@settings(max_examples=40)
@given(measured_scenarios(), st.integers(0, 9))
def test_a_pair_agrees_with_enumeration(scenario, max_km):
    scenario = replace(scenario, mttr_hours=2)
    ends = scenario.terminal_ids[:2]
    states = [
        (failed, p) for failed, p in naive.outcomes(scenario) if beyond(scenario, failed, *ends, max_km)
    ]
    truth = float(sum(p for _, p in states))
    found = solve_pair(scenario, *ends, max_km, Budget())
    assert found.figure.exact
    assert found.figure.estimate == close(truth)
    failure = np.array([scenario.probabilities])
    replay = record_pair(scenario, *ends, max_km, Recording(failure[0], 1.0, True), InlineRunner(new_flag()))
    assert replay(failure, new_flag()).value.item() == close(truth)
    if 0 < truth < 0.99:
        mended = [
            float(sum(p for failed, p in states if not beyond(scenario, failed - {one}, *ends, max_km)))
            if 0 < chance < 1
            else 0.0
            for one, chance in zip(scenario.elements, scenario.probabilities, strict=True)
        ]
        assert found.birnbaum * failure[0] == pytest.approx(mended, rel=1e-8, abs=1e-12 * truth)
        assert found.per_year == close(HOURS_A_YEAR * sum(mended) / 2, 1e-8)


def test_a_route_of_just_the_limit_counts_whatever_the_rounding():
    chain = with_lengths(from_edges(["ab", "bc"], epsilon=0.5), [0.1, 0.2])
    assert solve_pair(chain, "a", "c", 0.3, Budget()).figure.estimate == close(0.75)
    assert solve_pair(chain, "a", "c", 0.29999999, Budget()).figure.estimate == 1


def test_a_link_with_no_length_is_named():
    with pytest.raises(InputError, match=r"none is given for .*u.*v"):
        solve_pair(with_lengths(bridge(), [1, 1, None, 1, 1]), "s", "t", 5, Budget())


@pytest.mark.parametrize("epsilon", [0.1, 1e-3])
def test_a_limit_that_never_binds_gives_the_outages_of_plain_contact(epsilon):
    grid = replace(relcore.load("grid-7").at(epsilon), mttr_hours=4)
    grid = with_lengths(grid, [1] * len(grid.links))
    truth = relcore.outages(grid)
    found = solve_pair(grid, *grid.terminal_ids, 1000, Budget(precision=0.01))
    low, high = found.figure.proven_range
    assert found.figure.proven
    assert not found.figure.exact
    assert low <= truth.unreliability <= high
    assert found.per_year == close(truth.per_year, 0.02)


def test_a_replay_that_is_not_exact_holds_the_truth_at_other_probabilities():
    grid = relcore.load("grid-7").at(0.01)
    grid = with_lengths(grid, [1] * len(grid.links))
    failure, runner = np.array(grid.probabilities), InlineRunner(new_flag())
    assert record_pair(grid, *grid.terminal_ids, 1000, Recording(failure, 0.01, True), runner) is None
    replay = record_pair(grid, *grid.terminal_ids, 1000, Recording(failure, 0.05), runner)
    found = replay(np.outer([0.1, 1, 3], failure), new_flag())
    truths = np.array([[relcore.estimate(grid.at(eps), "exact").estimate] for eps in (0.001, 0.01, 0.03)])
    assert ((found.low <= truths) & (truths <= found.high)).all()
    assert found.value[:2] == close(truths[:2], 0.01)


@pytest.mark.parametrize("seed", range(2))
def test_samples_agree_with_a_finished_tree_under_shocks_and_failing_nodes(seed, monkeypatch):
    rng, grid = np.random.default_rng(seed), relcore.load("grid-4")
    grid = with_lengths(grid, rng.integers(5, 15, len(grid.links)).tolist())
    shocks = [
        Shock(f"duct {at}", 0.02, rng.choice(list(grid.link_index), 3, False).tolist()) for at in range(3)
    ]
    grid = replace(grid, shocks=shocks)
    grid = grid.with_probabilities(
        {one: rng.uniform(0, 0.2 if one.kind == "link" else 0.02) for one in grid.elements}
    )
    network, stop = network_of(grid), new_flag()
    routes = Routes(network, np.array([float(link.length_km) for link in grid.links]), 0)
    repairs = Repairs(routes.failure, rng.uniform(0.1, 1, len(routes.failure)))

    def study(aim):
        site = network.node_count - 1
        return study_site(
            routes, site, 1.25 * routes.usual_km[site], repairs, aim, np.random.SeedSequence(0), stop
        )

    truth = study(Aim(gap=0, error=0, risk=1e-4, exact_work=5, work=5, outages_work=5))
    monkeypatch.setattr(RouteTree, "is_full", True)  # so that it stays a stump
    found = study(Aim(gap=0, error=0.01, risk=1e-4, exact_work=0, work=5, outages_work=5))
    assert truth.figure.exact
    assert found.figure.bounds[1] > 1.2 * found.figure.bounds[0]
    assert found.figure.estimate == close(truth.figure.estimate, 0.01)
    assert found.frequency == close(truth.frequency, 0.02)

"""`auto` and `exact` with tiers, through the public interface."""

from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings

from relcore import InputError, estimate
from relcore.auto.evidence import Evidence
from relcore.auto.route import Route
from relcore.measures.running import run
from relcore.model import Fixed, Link, Tiers
from relcore.runs.control import Control
from relcore.runs.request import Request
from tests import naive
from tests.methods.conditioning.cases import dodecahedron, grid, tiered_scenarios
from tests.support import bridge, close, from_edges, keeps_promise, references

TIER_METHODS = ("auto", "exact", "crude", "crude-rqmc", "pathcut")
HARD = grid(12, [13, 130], tiers=Tiers((20, 24), (0, 1, 10), 100), epsilon=0.2)


@settings(max_examples=80)
@given(tiered_scenarios(most_links=7))
def test_auto_and_exact_agree_with_enumeration(scenario):
    chances = naive.tier_probabilities(scenario)
    for method in ("auto", "exact"):
        result = estimate(scenario, method)
        assert result.exact
        assert result.trusted
        assert [tier.probability for tier in result.tiers] == close(chances)
        assert result.estimate == close(
            sum(tier.cost * p for tier, p in zip(result.tiers, chances, strict=True))
        )


@pytest.mark.parametrize("row", references("hops"), ids=str)
def test_auto_is_within_a_thousandth_of_the_reference(row):
    result = estimate(row.scenario, seed=1)
    assert result.trusted
    assert row.low * 0.999 <= result.estimate <= row.high * 1.001
    assert result.bounds[0] <= row.high * (1 + 1e-12)
    assert result.bounds[1] >= row.low * (1 - 1e-12)


def test_auto_samples_where_failures_are_common_and_says_so():
    result = estimate(dodecahedron(epsilon=0.1), seed=1)
    assert result.trusted
    assert result.samples > 0
    assert "rests on samples" in result.notes[0]
    assert result.estimate == close(1.066368670023e-01, 1e-3)
    no_path = result.tiers[-1]
    assert no_path.probability == close(2.879601253393e-03, 5e-3)
    assert no_path.interval[0] < no_path.probability < no_path.interval[1]


def test_auto_stays_accurate_with_many_well_joined_terminals():
    # A pair loses its link and one link of each of its 8 two-hop routes. A lone node does so for 9 pairs.
    scenario = from_edges(nx.complete_graph(10).edges, tiers=Tiers((2,), (0, 1)), epsilon=1e-12)
    result = estimate(scenario, precision=0.01, seed=1)
    assert result.trusted
    assert keeps_promise(result, (45 * 2**8 - 10 * 8) * 1e-108)


def test_auto_repeats_for_any_number_of_workers():
    one, three = (estimate(HARD, samples=20_000, seed=5, workers=workers) for workers in (1, 3))
    assert one.samples == 20_000
    assert replace(one, seconds=0, wnrv=0) == replace(three, seconds=0, wnrv=0)


def test_exact_past_its_memory_points_to_auto():
    with pytest.raises(InputError, match=r"memory budget of 0\.001 GB.*auto"):
        estimate(HARD, "exact", memory_gb=0.001)


def test_auto_with_little_memory_still_answers():
    result = estimate(dodecahedron(epsilon=0.1), memory_gb=1e-5, seed=1)
    assert result.trusted
    assert keeps_promise(result, 1.066368670023e-01)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_cancelled_run_gives_its_bounds_so_far(method):
    control = Control()
    control.on_progress = lambda progress: progress.result and control.cancel()
    result = run(HARD, Request(method=method, precision=1e-6, seed=1), control)
    assert not result.exact
    assert 0 <= result.bounds[0] < result.bounds[1] < 100
    assert len(result.tiers) == 4


@pytest.mark.parametrize("method", TIER_METHODS)
def test_a_limit_below_the_shortest_route_costs_for_certain(method):
    result = estimate(bridge(tiers=Tiers((1,), (0, 7)), epsilon=0.1), method)
    assert (result.estimate, result.exact, result.trusted) == (7, True, True)
    assert "limit of 1 hop can never be met" in result.warnings[0]
    assert "from 's' to 't' has 2 hops" in result.warnings[0]
    assert [tier.probability for tier in result.tiers] == close([0, 1 - 0.02152, 0.02152])


@pytest.mark.parametrize("method", TIER_METHODS)
def test_a_limit_below_the_shortest_route_is_noted_when_the_cost_can_still_vary(method):
    result = estimate(bridge(tiers=Tiers((1,), (0, 7), 107), epsilon=0.1), method, seed=1)
    assert sum("can never be met" in note for note in result.notes) == 1
    assert keeps_promise(result, 7 + 100 * 0.02152)


@pytest.mark.parametrize("method", TIER_METHODS)
def test_a_true_zero_is_exact(method):
    safe = bridge(tiers=Tiers((2,), (0, 1)))
    safe = replace(safe, links=[*safe.links, Link("safe", "s", "t", failure=Fixed(0))])
    for scenario in (safe, bridge(tiers=Tiers((2,), (0, 0)))):
        result = estimate(scenario, method)
        assert (result.estimate, result.exact, result.trusted) == (0, True, True)


def test_a_costly_tier_that_cannot_happen_costs_nothing():
    ring = from_edges(nx.cycle_graph(6).edges, [0, 1], tiers=Tiers((1, 4), (0, 9, 0)))
    result = estimate(ring)
    assert (result.estimate, result.exact) == (0, True)


@pytest.mark.parametrize("method", ["auto", "exact", "pathcut"])
@pytest.mark.parametrize("fine", [1, 1e40])
def test_a_cost_that_underflows_says_so(method, fine):
    result = estimate(bridge(tiers=Tiers((3,), (0, fine)), epsilon=1e-200), method, samples=1000)
    assert not result.trusted
    assert not result.exact
    assert "too small" in result.warnings[0]
    assert result.interval[1] > 0


def test_tiny_costs_keep_their_digits():
    assert estimate(bridge(tiers=Tiers((2,), (0, 1)), epsilon=1e-120)).estimate == close(4e-240)


@pytest.mark.parametrize(
    ("limits", "costs", "message"),
    [((3, 3), (0, 1, 2), "must rise"), ((3,), (0, 1, 2), "one entry more")],
)
def test_bad_tiers_are_refused(limits, costs, message):
    with pytest.raises(InputError, match=message):
        Tiers(limits, costs)


@pytest.mark.parametrize("method", ["crude", "crude-rqmc", "pathcut"])
@pytest.mark.parametrize(("no_path", "trusted"), [(1e6, False), (1, True)])
def test_a_dear_tier_that_no_sample_met_is_not_trusted(method, no_path, trusted, monkeypatch):
    # One sample in 80 is over the limit, and one in 26,000 has no path.
    scenario = from_edges(nx.complete_graph(10).edges, tiers=Tiers((2,), (0, 1), no_path), epsilon=0.25)
    monkeypatch.setattr(Evidence, "tighten", lambda *_: False)  # as where the bounds are of no help
    monkeypatch.setattr(Route, "_best_forecast", lambda _: None)
    result = estimate(scenario, method, samples=50_000 if trusted else 5000, seed=1)
    # Sobol' points give too few independent observations for limits of their own.
    assert result.trusted == (trusted and method != "crude-rqmc")


def test_bounds_hold_where_products_underflow():
    (row,) = (row for row in references("traps") if "tiers" in row.file)
    for method in ("auto", "exact"):
        result = estimate(row.scenario, method)
        assert result.bounds[0] <= row.low <= row.high <= result.bounds[1]
        assert result.estimate == close(row.low, 1e-3)

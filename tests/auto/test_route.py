from dataclasses import replace

import networkx as nx
import pytest

import relcore
from benchmarks.generated import generated_scenario
from relcore.auto import second_opinions
from relcore.auto.evidence import Evidence
from relcore.auto.route import Route
from relcore.methods.frontier.sweeper import Sweeper, Thinned
from relcore.model import Shock
from relcore.runs.wording import estimate_text, half_width
from tests.support import bridge, close, from_edges, keeps_promise, references


@pytest.fixture
def no_sweeps(monkeypatch):
    """Makes `auto` work for its answer on networks small enough for `exact` to give the truth."""
    monkeypatch.setattr(Sweeper, "solve_small_parts", lambda *_: None)


@pytest.fixture
def no_proofs(monkeypatch, no_sweeps):
    """As on a network that defeats every prover."""
    monkeypatch.setattr(Evidence, "tighten", lambda *_: False)
    monkeypatch.setattr(Route, "_best_forecast", lambda _: None)


def only(monkeypatch, options_by_method):
    monkeypatch.setattr(
        second_opinions, "_options_for", lambda _run, name, _work: options_by_method.get(name)
    )


def test_is_exact_where_that_is_quick():
    result = relcore.estimate(bridge(), epsilon=0.1)
    assert (result.method, result.estimate, result.standing) == ("auto", close(0.02152), "exact")
    assert result.proven
    assert "exactly" in result.notes[0]


def test_widens_until_the_bounds_meet():
    scenario = from_edges(nx.grid_2d_graph(14, 14).edges, [(0, 0), (13, 13)], epsilon=1e-4)
    result = relcore.estimate(scenario)
    low, high = result.bounds
    assert (result.standing, result.samples) == ("proven", 0)
    assert high / low - 1 < 1e-6
    assert result.estimate == close(2e-8 + 4e-12, rel=1e-6)


@pytest.mark.parametrize("row", references("large", "traps"), ids=str)
def test_proves_a_tenth_of_a_percent_on_large_networks_and_traps(row):
    result = relcore.estimate(row.scenario, precision=1e-3, seed=1)
    assert result.proven
    assert half_width(result) <= 1e-3
    assert keeps_promise(result, row.low, row.high if row.high < 1 else 1.02 * row.low)
    low, high = result.bounds
    assert low <= result.interval[0] <= result.estimate <= result.interval[1] <= high
    assert low <= row.high * (1 + 1e-10)
    assert high >= row.low * (1 - 1e-10)


@pytest.mark.usefixtures("no_sweeps")
@pytest.mark.parametrize("seed", range(16))
def test_the_sampling_route_is_proven_and_right(seed, monkeypatch):
    scenario = generated_scenario(seed, size=30)
    tighten = Evidence.tighten
    monkeypatch.setattr(Evidence, "tighten", lambda self, _most: tighten(self, 0.016))
    result = relcore.estimate(scenario, precision=0.005, seed=seed)
    assert result.trusted
    assert keeps_promise(result, relcore.estimate(scenario, "exact").estimate)


@pytest.mark.usefixtures("no_proofs")
@pytest.mark.parametrize("shocks", [[], [Shock("duct", 1e-3, ["1", "2", "30"])]])
def test_two_methods_that_agree_make_it_checked_but_not_proven(shocks, monkeypatch):
    only(monkeypatch, {"frontier": {"width": 16}, "gs-gibbs" if shocks else "turnip": {}})
    scenario = from_edges(nx.grid_2d_graph(6, 6).edges, epsilon=0.15, shocks=shocks)
    result = relcore.estimate(scenario, precision=0.03, seconds=10, seed=1)
    assert result.standing == "checked but not proven"
    assert "different blind spots" in result.notes[0]
    assert keeps_promise(result, relcore.estimate(scenario, "exact").estimate)


@pytest.mark.usefixtures("no_proofs")
def test_two_methods_that_disagree_are_not_trusted(monkeypatch):
    honest = Thinned.open_failure
    monkeypatch.setattr(Thinned, "open_failure", lambda *arguments: 1.5 * honest(*arguments))
    only(monkeypatch, {"frontier": {"width": 16}, "turnip": {}})
    result = relcore.estimate(
        from_edges(nx.grid_2d_graph(7, 7).edges, epsilon=0.2), precision=0.05, seconds=5, seed=1
    )
    assert not result.trusted
    assert "does not agree" in result.warnings[-1]


@pytest.mark.usefixtures("no_proofs")
def test_with_bounds_alone_it_gives_a_range(monkeypatch):
    only(monkeypatch, {})
    result = relcore.estimate(from_edges(nx.grid_2d_graph(7, 7).edges, epsilon=0.01), precision=0.05, seed=1)
    assert result.standing == "not trusted"
    assert " to " in estimate_text(result)
    assert "Allow more seconds" in result.warnings[0]


def test_a_seeded_run_is_the_same_for_any_number_of_workers():
    scenario = from_edges(nx.hypercube_graph(6).edges, epsilon=0.35)
    one, three = (relcore.estimate(scenario, samples=4000, seed=5, workers=workers) for workers in (1, 3))
    assert one.samples > 0
    assert replace(one, seconds=0, wnrv=0) == replace(three, seconds=0, wnrv=0)

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import relcore
from relcore import InputError
from relcore.jit import new_flag
from relcore.methods.sites.bounds import SlopeRequest
from relcore.methods.sites.conditioned import condition_sites
from relcore.model import Element, Node, Region, Shock
from relcore.model.network import network_of
from relcore.questions.sites import evidence
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.questions.sites.solving import solve_sites
from relcore.questions.sites.sweeps import Sweeps
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from tests.planning import enumerated
from tests.support import SHARED, bridge, close, from_edges, needs_shared, reference_json, reference_scenario


def by_id(found, field="estimate"):
    return {row.id: getattr(row, field) for row in found.sites}


def grid(side, **fields):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    return from_edges(graph.edges, sources=("0", str(side * side // 2)), mttr_hours=4, **fields)


@pytest.mark.parametrize("name", ["small-1", "small-2"])
def test_the_reference_answers(name):
    found = relcore.sites(reference_scenario(f"questions/{name}"))
    expected = reference_json("questions/answers")[name]["sites"]
    assert by_id(found) == close(expected["sites"])
    assert found.expected_cut_off == close(expected["expected_cut_off"])
    assert found.exact
    assert list(by_id(found).values()) == sorted(by_id(found).values(), reverse=True)


@settings(max_examples=60)
@given(enumerated.supplied_scenarios())
def test_chances_and_frequencies_match_enumeration(scenario):
    found, chances = relcore.sites(scenario), enumerated.site_chances(scenario)
    assert by_id(found) == close({site: float(chance) for site, chance in chances.items()})
    assert found.expected_cut_off == close(float(enumerated.expected_cut_off(scenario)))
    assert found.exact
    assert by_id(found, "per_year") == close(enumerated.site_outages_a_year(scenario), 1e-8)


@settings(max_examples=25)
@given(enumerated.supplied_scenarios((0.4, 0.1, 0.01, 0.0, 1.0)))
def test_importance_by_either_method_matches_enumeration(scenario):
    supplied, found = with_hub(scenario), relcore.importance(scenario, sites=True)
    network, wanted = network_of(supplied), SlopeRequest(weights=np.array(weights_of(supplied)))
    sites = np.arange(len(scenario.nodes), dtype=np.int32)
    known = condition_sites(network, len(sites), sites, 0.0, 1.0, wanted, new_flag())
    assert len(found) == sum(0 < down < 1 for down in scenario.probabilities)
    for row in found[:2] + found[2:][-1:]:
        element = Element(row.kind, row.id)
        up, down = (
            enumerated.expected_cut_off(scenario.with_probabilities({element: end})) for end in (0, 1)
        )
        truth = pytest.approx(float(down - up), rel=1e-9, abs=1e-14 * float(down))
        assert row.birnbaum == truth
        assert known.birnbaum[supplied.elements.index(element)] == truth


@pytest.mark.parametrize("epsilon", [0.02, 1e-4, 1e-15])
@pytest.mark.parametrize("rounds", [evidence.WORK_BY_ROUND, ()])
def test_without_an_exact_sweep_the_bounds_still_hold(epsilon, rounds, monkeypatch):
    scenario = grid(5, epsilon=epsilon, shocks=[Shock("duct", epsilon**2, ["3", "30"], ["7"])])
    exact = relcore.sites(scenario)
    monkeypatch.setattr(Sweeps, "exactly", lambda *_: None)
    monkeypatch.setattr(evidence, "WORK_BY_ROUND", rounds)
    found, truth, frequencies = relcore.sites(scenario), by_id(exact), by_id(exact, "per_year")
    assert found.proven
    assert by_id(found) == close(truth, 0.01)
    for row in found.sites:
        assert row.bounds[0] * (1 - 1e-12) <= truth[row.id] <= row.bounds[1] * (1 + 1e-12)
        assert row.per_year == close(frequencies[row.id], 0.02)


@pytest.mark.parametrize("epsilon", [0.1, 1e-3])
def test_a_sweep_that_drops_states_brackets_every_site(epsilon):
    scenario = grid(7, epsilon=epsilon)
    truth = np.array(list(map(by_id(relcore.sites(scenario)).get, scenario.node_index)))
    known = Sweeps(network_of(with_hub(scenario)), SlopeRequest(), 1.0).within(6e-3, new_flag())
    assert (known.low[:-1] <= truth * (1 + 1e-12)).all()
    assert (truth <= known.high[:-1]).all()
    assert (known.low < known.high).any()


def test_a_stopped_run_trusts_only_what_is_known():
    control = Control()
    control.cancel()
    found = solve_sites(grid(5), Budget(control=control))
    assert (found.complete, found.trusted, found.saifi) == (False, False, None)
    assert {row.id for row in found.sites if row.trusted} == {"0", "12"}


def test_a_chance_that_underflows_is_not_called_zero():
    [worst, *_] = relcore.sites(from_edges(["st"] * 3, epsilon=1e-150), ["t"]).sites
    assert (worst.id, worst.trusted, worst.exact) == ("s", False, False)
    assert worst.bounds[1] > 0


def test_saifi_and_saidi_are_weighted_means():
    chain = from_edges(["sa", "ab"], sources=["s"], epsilon=0.01, mttr_hours=10)
    nodes = [replace(node, weight=weight) for node, weight in zip(chain.nodes, (0, 30, 10), strict=True)]
    found = relcore.sites(replace(chain, nodes=nodes))
    assert found.saidi == close(8760 * (0.75 * 0.01 + 0.25 * 0.0199))
    assert found.saifi == close(8.76 * (0.75 + 0.25 * 2 * 0.99))
    assert "switching is not modelled" in found.notes[-1]


def test_a_region_over_a_source_takes_it_down():
    nodes = [Node("s", lon=0, lat=0), Node("t", lon=5, lat=0)]
    scenario = replace(
        from_edges(["st"], epsilon=0), nodes=nodes, shocks=[Shock("flood", 0.25, region=Region(0, 0, 9))]
    )
    assert by_id(relcore.sites(scenario, ["s"])) == close({"s": 0.25, "t": 0.25})


@settings(max_examples=25)
@given(enumerated.supplied_scenarios())
def test_single_failures_match_a_search(scenario):
    always = {part for part, down in zip(scenario.elements, scenario.probabilities, strict=True) if down == 1}
    before = enumerated.cut_off(scenario, always)
    expected = {part: enumerated.cut_off(scenario, always | {part}) - before for part in scenario.elements}
    assert {(row.kind, row.id): set(row.cut_off) for row in relcore.single_failures(scenario)} == expected


def test_the_cuts_of_a_site_may_hold_sources():
    scenario = from_edges(["as", "bs"], sources=["a", "b"]).with_probabilities({Element("node", "a"): 0.1})
    cuts = [(set(cut.members), cut.probability) for cut in relcore.cuts(scenario, site="s")]
    assert cuts == [
        ({("link", "2"), ("node", "a")}, close(1e-4)),
        ({("link", "1"), ("link", "2")}, close(1e-6)),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({}, "No node is a source"), ({"sources": "s"}, "a list"), ({"sources": ["x"]}, "No node has")],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        relcore.sites(bridge(), **arguments)


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("name", ["water_ky4", "power_pegase1354"])
def test_every_site_of_a_real_network_is_proven(name):
    sources = (SHARED / "real" / f"{name}.supply.txt").read_text().split()
    scenario = replace(relcore.load(SHARED / "real" / f"{name}.csv"), sources=sources)
    found = relcore.sites(scenario, precision=0.01)
    assert found.proven
    assert all(1.96 * row.std_error <= 0.01001 * row.estimate for row in found.sites)
    for row in found.sites[:: len(found.sites) // 8]:
        low, high = relcore.estimate(with_hub(scenario, row.id), seed=1).bounds
        assert max(low, row.bounds[0]) <= min(high, row.bounds[1]) * (1 + 1e-11)

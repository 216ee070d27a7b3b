import re
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

import relcore
from relcore import InputError
from relcore.figures import between_bounds, exactly
from relcore.model import Element, Link, Node, Region, Scenario, Shock
from relcore.model.goals import read_target
from relcore.planning.improvement import search
from relcore.planning.improvement.candidates import candidates_from, with_links
from relcore.planning.improvement.improve import Improvement, Proposal
from tests.support import bridge, close, from_edges


def generated(seed):
    """A sparse network, and eight links on offer at uneven costs."""
    graph = nx.connected_watts_strogatz_graph(7, 2, 0.7, seed=seed)
    shocks = [Shock("duct", 3e-4, ["1", "3"])] if seed % 2 else []
    scenario = from_edges(graph.edges, epsilon=0.01, shocks=shocks, sources=["0", "4"][: 1 + seed % 2])
    nodes = [replace(node, weight=(3 * int(node.id) + seed) % 5) for node in scenario.nodes]
    offered = [(a, b, 2 + (5 * a + 3 * b + seed) % 7) for a, b in sorted(nx.non_edges(graph))][::2]
    return replace(scenario, nodes=nodes), offered


def measure(scenario, sites):
    if sites:
        return max(row.estimate for row in relcore.sites(scenario).sites if row.weight)
    return relcore.estimate(scenario, "exact").estimate


def designs(scenario, offered, most):
    links = candidates_from(scenario, offered, None)
    return [design for size in range(most + 1) for design in combinations(links, size)]


@pytest.mark.parametrize("sites", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_model_alone_finds_the_cheapest_links_that_meet_a_target(seed, sites, monkeypatch):
    scenario, offered = generated(seed)
    target = 1.2 * measure(with_links(scenario, designs(scenario, offered, 4)[-9]), sites)
    by_cost = sorted(designs(scenario, offered, 7), key=lambda design: sum(link.cost for link in design))
    cheapest = next(design for design in by_cost if measure(with_links(scenario, design), sites) <= target)
    monkeypatch.setattr(search.Search, "try_all", lambda _self: False)
    found = relcore.improve(scenario, target=target, candidates=offered, sites=sites)
    assert (found.met, found.optimal, found.cost) == (True, False, sum(link.cost for link in cheapest))
    assert found.after == close(measure(with_links(scenario, found.links), sites))


@pytest.mark.parametrize("seed", range(3))
def test_improve_lowers_the_weight_expected_to_be_cut_off(seed, monkeypatch):
    scenario, offered = generated(seed)
    values = [
        relcore.sites(with_links(scenario, each)).expected_cut_off for each in designs(scenario, offered, 2)
    ]
    monkeypatch.setattr(search, "_SEARCH_WORK", 0)
    found = relcore.improve(scenario, add=2, candidates=offered, sites=True)
    assert (found.before, found.after) == close((values[0], min(values)))


def test_a_target_that_is_met_already_needs_no_link():
    found = relcore.improve(bridge(), target="99.9%")
    assert (found.met, found.links, found.cost, found.optimal) == (True, (), 0, True)


@pytest.mark.parametrize(
    ("failing", "arguments", "message"),
    [
        (
            "t",
            {},
            "No links can meet the target: a terminal is itself down with probability 1e-4, through node t",
        ),
        ("t", {"sites": True}, "the site t is itself down"),
        (
            "u",
            {"candidates": [("s", "u")]},
            r"No allowed set.* likeliest to be cut off by link 4 \(u – t\), link 5",
        ),
    ],
)
def test_it_says_what_stands_in_the_way(failing, arguments, message):
    scenario = bridge(sources=["s"]).with_probabilities({Element("node", failing): 1e-4})
    found = relcore.improve(scenario, target=1e-7 if failing == "u" else 1e-5, **arguments)
    assert (found.met, found.links, found.after) == (False, (), found.before)
    assert any(re.search(message, note) for note in found.notes)


def test_a_region_catches_a_new_link_that_runs_through_it():
    places = {"s": (0, 0), "t": (10, 0), "mid": (5, 0), "north": (5, 5)}
    scenario = Scenario(
        nodes=[Node(name, lon=lon, lat=lat) for name, (lon, lat) in places.items()],
        links=[Link("1", "s", "mid"), Link("2", "mid", "t")],
        terminals=["s", "t"],
        shocks=[Shock("flood", 0.01, region=Region(5, 0, 50))],
        epsilon=1e-5,
    )
    direct = relcore.improve(scenario, add=1, candidates=[("s", "t")])
    assert direct.after == close(0.01, 1e-6)
    assert direct.after == close(relcore.estimate(with_links(scenario, direct.links)).estimate)
    assert all("north" in (link.source, link.target) for link in relcore.improve(scenario, target=1e-4).links)


def test_costs_stay_in_km_when_a_node_has_no_coordinates():
    nodes = [Node("a", lon=0, lat=0), Node("b", lon=1, lat=0), Node("c", lon=9, lat=0), Node("spur")]
    scenario = replace(from_edges(["ab", "bc", ("a", "spur")]), nodes=nodes)
    found = relcore.improve(scenario, add=1)
    assert (found.cost_unit, found.cost) == ("km", close(9 * 111.195, 1e-4))
    assert "no coordinates: 'spur'" in found.notes[0]


def test_the_knee_is_not_the_dear_link_that_gains_a_trifle():
    curve = [
        Proposal((), cost, value) for cost, value in ((0, 1e-2), (50, 9e-3), (200, 1.0005e-4), (1000, 1e-4))
    ]
    assert (
        Improvement(
            curve=tuple(curve), cost_unit="km", quantity="unreliability", question="contact"
        ).knee.cost
        == 200
    )


def test_a_grade_goes_by_all_that_is_possible():
    exact, rough = (
        exactly(1e-5),
        between_bounds(1e-6, 1e-3),
    )
    assert [exact.grade(target) for target in (1e-5, 0.9999e-5)] == ["pass", "fail"]
    assert [rough.grade(target) for target in (1e-2, 1e-4, 1e-7)] == ["pass", "undecided", "fail"]


@pytest.mark.parametrize("target", ["100%", 0, "2 eps", "soon", -1, 99.9, ""])
def test_a_bad_target_is_refused(target):
    with pytest.raises(InputError, match="target"):
        read_target(target)

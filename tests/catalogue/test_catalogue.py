from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from relcore import InputError
from relcore.catalogue import GENERATORS, entries, open_entry
from relcore.graph.layout import positions
from relcore.model.geography import distance_km
from tests.support import reference_scenario

EXAMPLES = [entry.name for entry in entries() if entry.group == "Examples"]


def graph_of(scenario):
    return nx.MultiGraph([(link.source, link.target) for link in scenario.links])


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name not in ("shared-duct", "kestrel")])
def test_examples_match_the_reference_files(name):
    ours, theirs = (
        open_entry(name),
        reference_scenario(f"{'hops' if open_entry(name).tiers else 'small'}/{name}"),
    )
    assert (ours.links, ours.terminals, ours.tiers) == (theirs.links, theirs.terminals, theirs.tiers)
    assert ours.node_index == theirs.node_index


@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.startswith("complete")])
def test_examples_are_drawn_without_crossings(name):
    scenario = open_entry(name)
    at = {node.id: complex(node.lon or node.x, node.lat or node.y) for node in scenario.nodes}

    def parts(a, b, c, d):
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < -1e-9

    for one, other in combinations([(at[link.source], at[link.target]) for link in scenario.links], 2):
        assert not (parts(*one, *other) and parts(*other, *one))


def test_backbones_are_whole_located_and_credited():
    backbones = [entry for entry in entries() if entry.group != "Examples"]
    assert len(backbones) == 73
    for entry in backbones:
        scenario = open_entry(entry.name)
        assert f"{len(scenario.nodes)} sites and {len(scenario.links)} links" in entry.description
        assert entry.credit in scenario.description
        for link in scenario.links:
            direct = distance_km(scenario.find_node(link.source), scenario.find_node(link.target))
            assert link.length_km == pytest.approx(direct, rel=0.01, abs=2), entry.name


def test_short_names():
    assert open_entry("Germany50") == open_entry("sndlib/germany50")
    assert open_entry("abilene") == open_entry("topozoo/Abilene") != open_entry("sndlib/abilene")


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("dodecahedron", nx.dodecahedral_graph()),
        ("grid-4", nx.grid_2d_graph(4, 4)),
        ("torus-4", nx.grid_2d_graph(4, 4, periodic=True)),
        ("ring-7", nx.cycle_graph(7)),
        ("complete-5", nx.complete_graph(5)),
        ("hypercube-4", nx.hypercube_graph(4)),
    ],
)
def test_graphs_are_what_their_names_say(name, graph):
    assert nx.is_isomorphic(graph_of(open_entry(name)), nx.MultiGraph(graph))


def test_a_random_network_is_cubic_and_repeatable():
    assert {degree for _, degree in nx.Graph(graph_of(open_entry("random-40"))).degree} == {3}
    assert open_entry("random-40") == open_entry("random-40")


@pytest.mark.parametrize("generator", GENERATORS.values(), ids=GENERATORS)
def test_generators_keep_to_their_sizes(generator):
    for size in (generator.smallest, generator.smallest + 1, generator.default):
        scenario = open_entry(f"{generator.name}-{size}")
        scenario.require_terminals()
        assert len(np.unique(positions(scenario), axis=0)) == len(scenario.nodes)
    for size in (generator.smallest - 1, generator.largest + 1):
        with pytest.raises(InputError, match="must be from"):
            open_entry(f"{generator.name}-{size}")


@pytest.mark.parametrize("name", ["../topologies/bridge", "bridge.json", "gabriel/25/0", "examples", ""])
def test_a_name_is_never_a_path(name):
    with pytest.raises(InputError, match="no entry"):
        open_entry(name)


def test_sndlib_backbones_bring_their_demands():
    assert len(open_entry("germany50").demands) == 662
    assert open_entry("topozoo/Abilene").demands == ()

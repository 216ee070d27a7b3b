import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from relcore.graph.paths import disjoint_paths, log_all_fail
from relcore.jit import new_flag
from relcore.model.network import make_network, network_of
from tests import naive
from tests.support import close, from_edges, small_scenarios


def paths_of(scenario):
    return [path.tolist() for path in disjoint_paths(network_of(scenario), new_flag())]


@settings(max_examples=300)
@given(small_scenarios(shared=False, most_links=14))
def test_they_are_disjoint_and_each_joins_the_terminals(scenario):
    paths, failure = paths_of(scenario), scenario.probabilities
    used = [link for path in paths for link in path]
    assert len(used) == len(set(used))
    for path in paths:
        others = {("link", link.id) for place, link in enumerate(scenario.links) if place not in path}
        assert not naive.apart(scenario, others)
    usable = [link for place, link in enumerate(scenario.links) if failure[place] < 1]
    graph = nx.empty_graph(node.id for node in scenario.nodes)
    for ends, count in Counter(tuple(sorted((link.source, link.target))) for link in usable).items():
        graph.add_edge(*ends, capacity=count)
    first, *rest = scenario.terminal_ids
    most = min(nx.maximum_flow_value(graph, first, other) for other in rest)
    assert len(paths) == most if len(rest) == 1 else min(1, most) <= len(paths) <= most


def test_a_shortest_path_that_blocks_the_others_is_given_up():
    trap = from_edges(["sa", "ab", "bt", "ac", "cd", "dt", "se", "ef", "fb"], "st")
    assert sorted(paths_of(trap)) == [[0, 3, 4, 5], [6, 7, 8, 2]]


def test_reliable_links_are_put_on_one_path():
    network = make_network([(0, 1), (0, 1), (1, 2), (1, 2)], [0.1, 1e-6, 1e-6, 0.1], np.zeros(3), [0, 2])
    paths = disjoint_paths(network, new_flag())
    assert math.exp(log_all_fail(network, paths)) == close(0.19 * (2e-6 - 1e-12))


@pytest.mark.parametrize(
    ("graph", "terminals", "count"),
    [
        (nx.complete_graph(10), "all", 5),
        (nx.grid_2d_graph(5, 5), [(0, 0), (0, 4), (4, 0), (4, 4)], 2),
        (nx.hypercube_graph(4), "all", 2),
    ],
)
def test_trees_are_packed_as_tightly_as_can_be(graph, terminals, count):
    assert len(paths_of(from_edges(graph.edges, terminals))) == count

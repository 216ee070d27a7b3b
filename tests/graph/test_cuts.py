import math
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from relcore.graph.cuts import likeliest_cut
from relcore.jit import new_flag
from relcore.model.network import make_network, network_of
from tests import naive
from tests.support import close, small_scenarios


def likeliest_by_enumeration(network):
    sides = (np.array(side) for side in product([0, 1], repeat=network.node_count))
    return max(
        network.link_failure[side[network.source] != side[network.target]].prod()
        for side in sides
        if np.ptp(side[network.terminals])
    )


@settings(max_examples=300)
@given(small_scenarios(shared=False, most_links=12))
def test_it_parts_the_terminals_and_no_cut_is_likelier(scenario):
    network = network_of(scenario)
    cut, best = likeliest_cut(network, new_flag()), likeliest_by_enumeration(network)
    if best == 0:
        assert len(cut) == 0
    else:
        assert naive.apart(scenario, {("link", scenario.links[link].id) for link in cut})
        assert network.link_failure[cut].prod() == close(best, 1e-7)


@pytest.mark.parametrize("terminal_count", [2, 5, 60])
@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_networkx_on_dense_graphs(seed, terminal_count):
    graph, rng = nx.gnm_random_graph(60, 600, seed), np.random.default_rng(seed)
    failure = 10 ** rng.uniform(-6, 0, 600)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, -np.log(failure), strict=True)), "weight")
    if terminal_count == 60:
        least = nx.stoer_wagner(graph)[0]
    else:
        least = min(nx.minimum_cut_value(graph, 0, other, "weight") for other in range(1, terminal_count))
    network = make_network(list(graph.edges), failure, np.zeros(60), range(terminal_count))
    assert failure[likeliest_cut(network, new_flag())].prod() == close(math.exp(-least), 1e-6)


def test_a_ring_of_fifty_thousand_terminals():
    nodes = np.arange(50_000)
    failure = np.full(len(nodes), 1e-3)
    failure[[123, 40_000]] = 1e-2
    network = make_network(np.column_stack((nodes, np.roll(nodes, -1))), failure, 0 * nodes, nodes)
    assert likeliest_cut(network, new_flag()).tolist() == [123, 40_000]

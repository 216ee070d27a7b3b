from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

from relcore.graph.layout import LINK_LENGTH, positions
from relcore.model import Node, Scenario
from tests.support import from_edges

SHAPES = {
    "pair": nx.path_graph(2),
    "path": nx.path_graph(5),
    "grid": nx.grid_2d_graph(6, 6),
    "large grid": nx.grid_2d_graph(30, 30),
    "large tree": nx.balanced_tree(4, 5),
    "large star": nx.star_graph(600),
    "many parts": nx.disjoint_union_all([nx.cycle_graph(3)] * 160),
}


@pytest.mark.parametrize("name", SHAPES)
def test_nodes_are_apart_and_links_are_short(name):
    scenario = from_edges(SHAPES[name].edges)
    points, index = positions(scenario), scenario.node_index
    nearest = KDTree(points).query(points, k=2)[0][:, 1]
    assert nearest.min() > 0
    assert np.median(nearest) > 0.3 * LINK_LENGTH
    lengths = [
        np.hypot(*(points[index[link.source]] - points[index[link.target]])) for link in scenario.links
    ]
    assert name == "large star" or np.median(lengths) < 4 * LINK_LENGTH
    assert np.array_equal(points, positions(scenario))


def test_given_positions_stay_and_the_rest_are_near():
    scenario = from_edges(["ab", "bc", "bd", "ef"])
    nodes = [Node("a", x=0, y=0, lon=50, lat=50), Node("b", x=4, y=3), *scenario.nodes[2:]]
    points = positions(replace(scenario, nodes=nodes))
    assert points[:2].tolist() == [[0, 0], [4, 3]]
    assert all(0 < np.hypot(*(point - points[1])) < 5 for point in points[2:4])
    assert len(np.unique(points, axis=0)) == 6


def test_north_is_up_and_the_pacific_is_not_torn():
    places = {"Sydney": (151, -34), "Tokyo": (140, 36), "Honolulu": (-158, 21), "Pole": (150, 90)}
    sydney, tokyo, honolulu, pole = positions(
        Scenario([Node(n, lon=x, lat=y) for n, (x, y) in places.items()])
    )
    assert sydney[1] < honolulu[1] < tokyo[1] < pole[1] < 200
    assert honolulu[0] - sydney[0] == 51


def test_no_nodes_and_no_links():
    assert positions(Scenario()).shape == (0, 2)
    assert len(np.unique(positions(Scenario([Node("a", x=1, y=1), Node("b"), Node("c")])), axis=0)) == 3

"""Shortest routes by any cost."""

import heapq
from typing import NamedTuple

import numpy as np

from relcore.jit import kernel
from relcore.model.network import Floats, Ints, Network


class ShortestTree(NamedTuple):
    """By node: how far it is, and the arc and the node by which it is reached."""

    distance: Floats
    arc: Ints
    parent: Ints

    def arcs_to(self, node: int) -> list[int]:
        arcs = []
        while self.parent[node] >= 0:
            arcs.append(int(self.arc[node]))
            node = self.parent[node]
        return arcs[::-1]


@kernel
def shortest_tree(first_arc: Ints, arc_head: Ints, arc_cost: Floats, source: int) -> ShortestTree:
    """Dijkstra's search. An arc of infinite cost is absent."""
    count = len(first_arc) - 1
    tree = ShortestTree(np.full(count, np.inf), np.full(count, -1, np.int32), np.full(count, -1, np.int32))
    tree.distance[source] = 0.0
    heap = [(0.0, np.int64(source))]
    while heap:
        distance, node = heapq.heappop(heap)
        if distance > tree.distance[node]:
            continue
        for arc in range(first_arc[node], first_arc[node + 1]):
            head, further = arc_head[arc], distance + arc_cost[arc]
            if further < tree.distance[head]:
                tree.distance[head], tree.arc[head], tree.parent[head] = further, arc, node
                heapq.heappush(heap, (further, np.int64(head)))
    return tree


def distances_from(network: Network, source: int, lengths: Floats) -> tuple[Floats, Ints]:
    """Return each node's distance, and the last link of a shortest route to it or else −1."""
    tree = shortest_tree(network.first_arc, network.arc_head, lengths[network.arc_link], int(source))
    return tree.distance, np.append(network.arc_link, np.int32(-1))[tree.arc]


def shortest_route(network: Network, link_cost: Floats, source: int, target: int) -> list[int] | None:
    """Return its links in order, or None if there is none."""
    tree = shortest_tree(network.first_arc, network.arc_head, link_cost[network.arc_link], int(source))
    return network.arc_link[tree.arcs_to(target)].tolist() if tree.distance[target] < np.inf else None

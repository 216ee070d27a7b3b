"""Routes to start from: the k cheapest, and the cheapest two that share as little as they can."""

from collections import Counter, defaultdict

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import yen

from relcore.graph.shortest import ShortestTree, shortest_tree
from relcore.model.network import Floats, Ints, Network

Route = list[int]  # links, from the first terminal to the second
_STEPS = 1e6  # costs are rounded to so many, and an element that is used twice costs so many times more


def cheapest_routes(network: Network, link_cost: Floats, count: int) -> list[Route]:
    """Return up to `count`, the cheapest first. Each link is made a node, to keep parallel links apart."""
    links = np.flatnonzero(np.isfinite(link_cost) & (network.source != network.target))
    ends = np.concatenate((network.source[links], network.target[links]))
    middles = np.tile(network.node_count + links, 2).astype(np.int32)
    costs = link_cost[links]
    costs = np.maximum(costs / (costs.max(initial=0.0) or 1.0), 1e-200)  # a cost of 0 would be no link
    size = network.node_count + network.link_count
    arcs = np.concatenate((ends, middles)), np.concatenate((middles, ends))
    graph = csr_array((np.tile(costs, 4), arcs), shape=(size, size))
    source, target = network.terminals.tolist()
    routes = []
    for parents in yen(graph, source, target, count, return_predecessors=True)[1]:
        route, node = [], target
        while node != source:
            route.append(int(parents[node]) - network.node_count)
            node = parents[parents[node]]
        routes.append(route[::-1])
    return routes


def diverse_routes(network: Network, link_cost: Floats, node_cost: Floats) -> list[Route]:
    """Return two routes by Suurballe's method, in which the second may undo part of the first.

    Each link and node is an arc from an entry to an exit, which can be used again at a far higher price.
    """
    count = network.link_count + network.node_count
    links = np.flatnonzero(np.isfinite(link_cost) & (network.source != network.target))
    nodes = network.link_count + np.concatenate((network.source[links], network.target[links]))
    own = np.nan_to_num(np.concatenate((link_cost, node_cost)), posinf=0.0)
    elements, twice = np.arange(count), np.tile(links, 2)
    tail: Ints = np.concatenate((elements, count + nodes, count + twice))
    head: Ints = np.concatenate((count + elements, twice, nodes))
    cost: Floats = np.concatenate((1 + np.round(_STEPS * own / (own.max() or 1.0)), np.zeros(4 * len(links))))
    start, end = (network.link_count + network.terminals + [count, 0]).tolist()

    tree, first = _search(tail, head, cost, start, end, 2 * count)
    if not first:
        return []
    cost[first] *= _STEPS
    reached = np.where(np.isfinite(tree.distance), tree.distance, tree.distance[end])
    # Less the distances, no cost is negative, and undoing an arc of the first route is free.
    reduced = np.append(cost + reached[tail] - reached[head], np.zeros(len(first))).clip(0)
    _, second = _search(
        np.append(tail, head[first]), np.append(head, tail[first]), reduced, start, end, 2 * count
    )
    used = Counter(first) + Counter(arc for arc in second if arc < len(tail))
    used -= Counter(first[arc - len(tail)] for arc in second if arc >= len(tail))
    onward = defaultdict(list)
    for arc in used.elements():
        onward[int(tail[arc])].append(int(head[arc]))

    def walk() -> Route:
        route, point = [], start
        while point != end:
            point = onward[point].pop()
            if point < network.link_count:
                route.append(point)
        return route

    return [walk(), walk()]


def _search(
    tail: Ints, head: Ints, cost: Floats, start: int, end: int, size: int
) -> tuple[ShortestTree, list[int]]:
    order = np.argsort(tail, kind="stable")
    first_arc = np.searchsorted(tail[order], np.arange(size + 1)).astype(np.int32)
    tree = shortest_tree(first_arc, head[order].astype(np.int32), cost[order], start)
    return tree, order[tree.arcs_to(end)].tolist()

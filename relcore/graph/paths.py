"""Link-disjoint paths, or trees, that each join all the terminals."""

import heapq
import math

import numpy as np

from relcore.graph.flow import arc_ways
from relcore.jit import Flag, int64, kernel, stopped
from relcore.model.network import Floats, Ints, Network

# The number of searches times the number of links stays near this.
_PATH_BUDGET = 4_000_000
_TREE_BUDGET = 400_000
_ROUNDS_PER_TREE = 40


def disjoint_paths(network: Network, stop: Flag) -> list[Ints]:
    """As many as can be found, and of those the least likely to fail together. Only links count as failing.

    Between two terminals none is missed, short of dozens on a huge network. A path's links go in order.
    """
    with np.errstate(divide="ignore"):
        lengths = -np.log1p(-network.link_failure)
    search = _Search(network, stop)
    if len(network.terminals) == 2:
        most = max(8, _PATH_BUDGET // max(1, network.link_count))
        choices = [search.one_by_one(np.repeat(lengths, 2), most), _most_paths(search, lengths, most)]
    else:
        choices = _pack_trees(search, lengths)
    return min(choices, key=lambda paths: (-len(paths), log_all_fail(network, paths)))


def log_all_fail(network: Network, paths: list[Ints]) -> float:
    """The logarithm of the probability that each of these disjoint paths has a failed link."""
    with np.errstate(divide="ignore"):
        return float(sum(np.log(-np.expm1(np.log1p(-network.link_failure[path]).sum())) for path in paths))


class _Search:
    """Cheap trees on one network. Link k is crossed in two ways, 2k and 2k + 1, each with its own cost."""

    def __init__(self, network: Network, stop: Flag) -> None:
        self.network, self.count = network, 0
        self.way_tail = np.column_stack((network.source, network.target)).ravel()
        self.distance = np.empty(network.node_count)
        self._arc_way, self._stop = arc_ways(network), stop

    def tree(self, costs: Floats) -> Ints:
        """The ways of a tree that joins the terminals; none if they are apart."""
        self.count += 1
        return grow_tree(self.network, self._arc_way, self.way_tail, costs, self.distance, self._stop)

    def one_by_one(self, costs: Floats, most: int) -> list[Ints]:
        """Take the cheapest tree out, again and again."""
        trees: list[Ints] = []
        while len(trees) < most and len(ways := self.tree(costs)):
            trees.append(ways >> 1)
            costs[ways] = costs[ways ^ 1] = math.inf
        return trees


def _most_paths(search: _Search, lengths: Floats, most: int) -> list[Ints]:
    """A maximum flow of least total length, by successive shortest paths, cut into paths."""
    tails, target = search.way_tail, search.network.terminals[1]
    backwards = np.arange(len(tails)) ^ 1
    costs, carries = np.repeat(lengths, 2), np.zeros(len(tails), np.bool_)
    potential = np.zeros(search.network.node_count)
    for _ in range(most):
        residual = np.where(carries, math.inf, np.where(carries[backwards], -costs, costs))
        ways = search.tree(np.maximum(residual + (potential[tails] - potential[tails[backwards]]), 0.0))
        if not len(ways):
            break
        potential += np.minimum(search.distance, search.distance[target])
        carries[ways] = ~carries[ways ^ 1]
        carries[ways ^ 1] = False
    # Shortest first: for the same total, unequal lengths have the smaller product.
    return search.one_by_one(np.where(carries, costs, math.inf), most)


def _pack_trees(search: _Search, lengths: Floats) -> list[list[Ints]]:
    """Greedy trees, and ever more trees that bid against one another for the links they share."""
    network = search.network
    budget = max(4, _TREE_BUDGET // max(1, network.link_count))
    packings = [search.one_by_one(np.repeat(lengths, 2), budget)]
    degree = np.diff(network.first_arc)[network.terminals].min()
    most = min(degree, network.link_count // (len(network.terminals) - 1)) if packings[0] else 0
    usable = lengths[np.isfinite(lengths)]
    trees = packings[0]
    while len(trees) < most:
        # Without the added length, no penalty would move a tree off a link that hardly ever fails.
        found = _negotiate(search, lengths + (usable.mean() or 1.0) / 8, trees, budget)
        if not found:
            break
        trees = _shorten(search, lengths, found)
        packings.append(trees)
    return packings


def _negotiate(search: _Search, lengths: Floats, trees: list[Ints], budget: int) -> list[Ints]:
    """One more tree, by rerouting each in turn while shared links grow dearer; none if that fails."""
    trees = [*trees, np.empty(0, np.int32)]
    users = np.bincount(np.concatenate(trees), minlength=len(lengths))
    disputes = np.ones(len(lengths))
    for turn in range(-1, _ROUNDS_PER_TREE * len(trees)):
        place = turn % len(trees)
        users[trees[place]] -= 1
        trees[place] = search.tree(np.repeat(lengths * disputes * (1 + 4 * users), 2)) >> 1
        users[trees[place]] += 1
        if search.count > budget or not len(trees[place]):
            break
        if users.max() == 1:
            return trees
        disputes += users > 1
    return []


def _shorten(search: _Search, lengths: Floats, trees: list[Ints]) -> list[Ints]:
    """Reroute each tree over the links that the others leave, where that makes it more reliable."""
    for place, tree in enumerate(trees):
        costs = lengths.copy()
        costs[np.concatenate(trees)] = math.inf
        costs[tree] = lengths[tree]
        other = search.tree(np.repeat(costs, 2)) >> 1
        if len(other) and lengths[other].sum() < lengths[tree].sum():
            trees[place] = other
    return trees


@kernel
def grow_tree(
    network: Network, arc_way: Ints, way_tail: Ints, costs: Floats, distance: Floats, stop: Flag
) -> Ints:
    """Dijkstra's search from a tree that takes in each terminal as it is reached (Takahashi, Matsuyama)."""
    via = np.empty(len(distance), np.int32)
    ways = np.empty(len(distance), np.int32)
    in_tree = np.zeros(len(distance), np.bool_)
    for node in range(len(distance)):
        distance[node] = math.inf
    root = int64(network.terminals[0])
    distance[root], in_tree[root] = 0.0, True
    heap = [(0.0, root)]
    size, missing = 0, len(network.terminals) - 1
    while heap and not stopped(stop):
        reach, node = heapq.heappop(heap)
        if reach > distance[node]:
            continue
        if network.is_terminal[node] and not in_tree[node]:
            start, missing = size, missing - 1
            while not in_tree[node]:
                in_tree[node], ways[size] = True, via[node]
                if missing:
                    distance[node] = 0.0
                    heapq.heappush(heap, (0.0, node))
                size, node = size + 1, int64(way_tail[via[node]])
            for step in range((size - start) // 2):
                ways[start + step], ways[size - 1 - step] = ways[size - 1 - step], ways[start + step]
            if not missing:
                return ways[:size]
            continue
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            head, further = int64(network.arc_head[arc]), reach + costs[arc_way[arc]]
            if further < distance[head]:
                distance[head], via[head] = further, arc_way[arc]
                heapq.heappush(heap, (further, head))
    return ways[:0]

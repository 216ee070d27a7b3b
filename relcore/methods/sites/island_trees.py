"""Bounds on every site at once, from a small tree for each node.

Put the nodes in any order, with the hub first. An island has one first node, which reaches no node before it.
A site is therefore cut off just when, for exactly one node, that node reaches none before it and does reach
the site. Each node's tree conditions on routes to earlier nodes, which are near, however wide the network is.

A branch with no route *promises* an island: the one that its node has with all undecided elements up. The
promises add up to nearly the whole answer where failures are rare. What is left open in a node's tree can
only hurt later nodes, so the sites that are cut off least often should come first.
"""

import math
from typing import NamedTuple

import numpy as np

from relcore.graph.distances import NO_LIMIT
from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.conditioning.branching import FAILURE, Problem, element_ranks
from relcore.methods.conditioning.nearest_routes import new_nearest_router
from relcore.methods.conditioning.partial_state import hazards, undecided_state
from relcore.methods.conditioning.tree import APART, BRANCH, FIRST, PARENT, GrowingTree, Tree
from relcore.methods.sites.island_search import (
    STEPS,
    Ground,
    Search,
    begin_state,
    ending_rate,
    find_island,
    fix,
    ground_of,
    is_fixed,
    new_search,
)
from relcore.model.network import Floats, Ints, Network

STEP_WORK = 5e-9
_BRANCH_WORK = 4e-8
_MOST_BACKUPS = 16


class Promises(NamedTuple):
    """What the branches with no route add up to, by node."""

    chance: Floats
    low: Floats  # the part of that in which the site also keeps one route to its island's first node
    frequency: Floats


class Survey(NamedTuple):
    """The trees at one moment."""

    tree: Tree
    first_node: Ints  # by branch: the node whose tree it is in
    risk: Floats  # by branch: the most that it can add to the chance that this node reaches no earlier one
    fastest_end: Floats  # by branch with no route: the sum of the repair rates of what is down in it
    promises: Promises
    high: Floats  # by node


class IslandTrees:
    def __init__(
        self, network: Network, order: Ints, hops: Ints, repair_rate: Floats, memory_gb: float
    ) -> None:
        """`order` starts with the hub, and has every node that can reach it. `hops` are counted from it."""
        self.order = order
        self._problem = Problem(np.array([NO_LIMIT], np.int32), element_ranks(network), _MOST_BACKUPS)
        state = undecided_state(network, hazards(network.element_failure))
        router = new_nearest_router(network, order)
        self.ground = ground_of(network, state, router.rank, hops, repair_rate)
        self._growth = GrowingTree(router, state, 2, len(order) - 1, 1e9 * memory_gb)
        self._other_work = 0.0
        self.is_finished = False

    @property
    def work(self) -> float:
        return self._growth.work + self._other_work

    def grow(self, yardstick: Floats, work: float, stop: Flag) -> None:
        """Split the branches with the most risk, as a share of `yardstick` for their tree's node."""
        stakes = 1 / yardstick[self.order[1:]]
        self.is_finished = (
            self._growth.grow(self._problem, FAILURE, work, stop, stakes) or self._growth.is_full
        )

    def own_risks(self) -> Floats:
        """Return, by node, the most that its chance of reaching no earlier node can be."""
        tree = self._growth.tree
        self._other_work += _BRANCH_WORK * len(tree.mass)
        return np.bincount(self.order[1 + tree.roots], tree.risks, len(self.ground.rank)).astype(np.float64)

    def survey(self, stop: Flag) -> Survey:
        tree, search, nodes = self._growth.tree, new_search(self.ground), len(self.ground.rank)
        first_node, risk = self.order[1 + tree.roots], tree.risks
        promises, fastest_end = Promises(*np.zeros((3, nodes))), np.zeros(len(risk))
        unused = np.random.default_rng(0)
        _add_promises(tree, first_node, self.ground, search, promises, fastest_end, unused, stop)
        self._other_work += _BRANCH_WORK * len(risk) + STEP_WORK * int(search.counters[STEPS])
        left_open = np.bincount(first_node, risk * (tree.status != APART), nodes)
        high = np.ones(nodes)
        high[self.order] = np.minimum(1.0, promises.chance[self.order] + np.cumsum(left_open[self.order]))
        return Survey(tree, first_node, risk, fastest_end, promises, high)


@inner
def fix_branch(tree: Tree, split: int, branch: int, ground: Ground, search: Search) -> float:
    """Fix all that a branch decides, and return the sum of the repair rates of what is down."""
    rate = 0.0
    while split > 0:
        for known in range(tree.split[split, FIRST], branch + 1):
            fix(search, tree.element[known], known == branch)
        rate += ground.repair_rate[tree.element[branch]]
        split, branch = tree.split[split, PARENT], tree.split[split, BRANCH]
    return rate


@kernel
def _add_promises(
    tree: Tree,
    first_node: Ints,
    ground: Ground,
    search: Search,
    promises: Promises,
    fastest_end: Floats,
    rng: np.random.Generator,
    stop: Flag,
) -> None:
    kept = np.empty(len(ground.rank))  # by node: the chance that the route by which it was found is up
    for split in range(tree.splits[0]):
        for branch in range(tree.split[split, FIRST], tree.split[split + 1, FIRST]):
            if tree.status[branch] != APART or stopped(stop):
                continue
            begin_state(search, False)
            fastest_end[branch] = fix_branch(tree, split, branch, ground, search)
            size = find_island(ground, search, first_node[branch], rng)
            rate = ending_rate(ground, search, size, rng)
            for place, node in enumerate(search.island[:size]):
                kept[node] = _kept_route(ground, search, node, kept) if place else 1.0
                promises.chance[node] += tree.mass[branch]
                promises.low[node] += tree.mass[branch] * kept[node]
                promises.frequency[node] += tree.mass[branch] * rate


@inner
def _kept_route(ground: Ground, search: Search, node: int, kept: Floats) -> float:
    link, hazard = search.via[node], 0.0
    for element in ground.cause[ground.first_cause[link] : ground.first_cause[link + 1]]:
        hazard += 0.0 if is_fixed(search, element) else ground.hazard[element]
    return kept[ground.source[link] + ground.target[link] - node] * math.exp(-hazard)

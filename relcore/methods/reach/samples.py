"""Samples of the states that a tree of routes has left open, given that their backups are broken."""

from typing import NamedTuple

import numpy as np

from relcore.graph.lanes import LANES, ONE, Lanes, draw_failures, mark_links_up, new_lanes
from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.conditioning.branch_states import Picks, drawing_work, pick_by, set_branch
from relcore.methods.conditioning.hop_routes import DONE, WORK_PER_STEP
from relcore.methods.conditioning.length_routes import NO_ROUTE, LengthRouter, find_route
from relcore.methods.conditioning.tree import FIRST, OPEN, Tree
from relcore.methods.reach.routes import RouteTree
from relcore.model.network import Bools, Floats, Network

_ELEMENT_WORK, _FAILURE_WORK, _SAMPLE_WORK = 4e-10, 15e-9, 1e-7


class Drawn(NamedTuple):
    totals: Floats  # for each sample that has no route: the values of its elements that are down, added up
    work: float


class OpenRoutes:
    """The share of its samples that have no route is the share of the tree's `open_risk` that is real."""

    def __init__(self, grown: RouteTree, values: Floats) -> None:
        """`values` are by element."""
        self._routes, self._router, self._tree, self._values = grown.routes, grown.router, grown.tree, values
        tails = np.repeat(self._tree.tails[:, 1], np.diff(self._tree.split[:, FIRST]))
        self._cumulative = np.cumsum(
            self._tree.mass * (tails / grown.open_risk) * (self._tree.status == OPEN)
        )
        failure = self._routes.failure
        self._drawing_work = _SAMPLE_WORK + drawing_work(self._tree)
        self._drawing_work += _ELEMENT_WORK * len(failure) + _FAILURE_WORK * float(failure.sum())

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Drawn:
        network, tree, router = self._routes.network, self._tree, self._router
        branch = pick_by(self._cumulative, count, rng)
        picks = Picks(tree.split_of(branch), branch, np.ones(count, np.int32))
        lanes, steps = new_lanes(network, network.terminals[:0], rng), int(router.work[DONE])
        fails, totals = np.zeros(count, np.bool_), np.zeros(count)
        hazard = self._routes.state.hazard
        _judge(tree, picks, hazard, network, router, lanes, self._values, rng, fails, totals, stop)
        searching_work = (int(router.work[DONE]) - steps) * WORK_PER_STEP
        return Drawn(totals[fails], count * self._drawing_work + searching_work)


@kernel
def _judge(
    tree: Tree,
    picks: Picks,
    hazard: Floats,
    network: Network,
    router: LengthRouter,
    lanes: Lanes,
    values: Floats,
    rng: np.random.Generator,
    fails: Bools,
    totals: Floats,
    stop: Flag,
) -> None:
    link_hazard = np.empty(len(lanes.up))
    for first in range(0, len(fails), LANES):
        if stopped(stop):
            return
        used = min(LANES, len(fails) - first)
        draw_failures(lanes, rng)
        for lane in range(used):
            set_branch(tree, picks, first + lane, hazard, lanes, lane, rng)
        mark_links_up(network, lanes)
        for lane in range(used):
            bit = ONE << np.uint64(lane)
            for link in range(len(link_hazard)):
                link_hazard[link] = 0.0 if lanes.up[link] & bit else np.inf
            if find_route(router, link_hazard, False) == NO_ROUTE:
                fails[first + lane], totals[first + lane] = True, _total_down(lanes, bit, values)


@inner
def _total_down(lanes: Lanes, bit: np.uint64, values: Floats) -> float:
    total = 0.0
    for element in range(len(values)):
        if lanes.failed[element] & bit:
            total += values[element]
    return total

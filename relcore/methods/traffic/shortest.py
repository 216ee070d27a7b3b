"""Routing as IP networks do it: each node splits a target's traffic equally among its shortest ways on.

A failure changes the routes to a target only if it takes down a link that carries traffic for it.
"""

from copy import copy
from typing import NamedTuple, Self

import numpy as np

from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.states.judge import Verdicts
from relcore.methods.traffic.next_hops import Routes, Search, find_hit_nodes, new_routes, new_search, reroute
from relcore.methods.traffic.router import Offered, Router, either_way
from relcore.model.network import Bools, Floats, Ints

_ROUTE_WORK, _SUM_WORK, _STATE_WORK = 4.5e-9, 4e-10, 8e-7


class Loads(NamedTuple):
    """A row for each state."""

    on_ways: Floats
    is_cut: Bools  # some demand is cut off
    hits: Bools  # demands, if they were asked for
    work: float


class ShortestRouter(Router):
    def __init__(self, offered: Offered, capacity: Floats, demand_count: int, stop: Flag) -> None:
        self.offered, self.capacity, self.demand_count = offered, capacity, demand_count
        self.part_count = demand_count + len(capacity)
        self._usual = new_routes(offered)
        _route_all(offered, self._usual, new_search(offered), stop)

    def with_capacity(self, capacity: Floats) -> Self:
        other = copy(self)
        other.capacity = capacity
        return other

    def loads(self, down: Bools, stop: Flag, with_hits: bool = False) -> Loads:
        offered, count, ways = self.offered, len(down), len(self.offered.way_tail)
        hits = np.zeros((count, self.demand_count if with_hits else 0), np.bool_)
        found = Loads(np.zeros((count, ways)), np.zeros(count, np.bool_), hits, 0.0)
        scratch = new_routes(offered), new_search(offered)
        routed = _load_states(offered, self._usual, *scratch, down, self.limit, found, stop)
        each = _STATE_WORK + (len(offered.targets) + 20) * ways * _SUM_WORK + hits.shape[1] * _SUM_WORK
        return found._replace(work=count * each + routed * (ways + offered.node_count) * _ROUTE_WORK)

    def judge(self, down: Bools, stop: Flag) -> Verdicts:
        loads = self.loads(down, stop, with_hits=True)
        peak = either_way(loads.on_ways)
        is_over = peak > self.limit[::2]
        return Verdicts(
            loads.is_cut | is_over.any(axis=1), peak > 0, np.hstack((loads.hits, is_over)), loads.work
        )


@kernel
def _route_all(offered: Offered, routes: Routes, search: Search, stop: Flag) -> None:
    for target in range(len(offered.targets)):
        if not stopped(stop):
            reroute(offered, target, offered.always_down, routes, routes, search)


@kernel
def _load_states(
    offered: Offered,
    usual: Routes,
    changed: Routes,
    search: Search,
    down: Bools,
    limit: Floats,
    found: Loads,
    stop: Flag,
) -> int:
    """Fills `found`, and returns how many times a target was routed."""
    targets, routed = len(offered.targets), 0
    is_touched, is_hit = np.empty(targets, np.bool_), np.empty(len(search.passing), np.bool_)
    is_over, listed = np.empty(len(limit), np.bool_), np.empty(len(limit), np.int32)
    for state in range(len(down)):
        _find_touched(usual, down[state], offered.always_down, is_touched)
        total = found.on_ways[state]
        for target in range(targets):
            if stopped(stop):
                return routed
            if is_touched[target]:
                reroute(offered, target, down[state], usual, changed, search)
                routed += 1
            # Added afresh: taking an old load away would leave its rounding error on an empty link.
            load = changed.load[target] if is_touched[target] else usual.load[target]
            for way in range(len(total)):
                total[way] += load[way]
            found.is_cut[state] |= changed.is_cut[target] if is_touched[target] else usual.is_cut[target]
        if not found.hits.shape[1]:
            continue
        overloaded = 0
        for way in range(len(total)):
            is_over[way], listed[overloaded] = total[way] > limit[way], way
            overloaded += is_over[way]
        for target in range(targets if overloaded or found.is_cut[state] else 0):
            routes = changed if is_touched[target] else usual
            if routes.is_cut[target] or _crosses_any(routes.load[target], listed[:overloaded]):
                find_hit_nodes(offered, routes, target, is_over, is_hit)
                for demand in range(offered.first_demand[target], offered.first_demand[target + 1]):
                    found.hits[state, offered.position[demand]] = is_hit[offered.source[demand]]
                routed += 1
    return routed


@inner
def _find_touched(usual: Routes, down: Bools, always_down: Bools, is_touched: Bools) -> None:
    for target in range(len(is_touched)):
        is_touched[target] = False
    for link in range(len(down)):
        if down[link] and not always_down[link]:
            for target in range(len(is_touched)):
                is_touched[target] |= usual.load[target, 2 * link] + usual.load[target, 2 * link + 1] > 0


@inner
def _crosses_any(load: Floats, ways: Ints) -> bool:
    crossing = 0.0
    for way in ways:
        crossing += load[way]
    return crossing > 0

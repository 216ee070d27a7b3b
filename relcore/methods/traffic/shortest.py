"""Routing as IP networks do it: each node splits a target's traffic equally among its shortest ways on.

A failure changes the routes to a target only if it takes down a link that carries traffic for it.
"""

from copy import copy
from typing import NamedTuple, Self

import numpy as np

from relcore.jit import Flag, inner, int64, kernel, stopped
from relcore.methods.states.judge import Verdicts
from relcore.methods.traffic.next_hops import (
    LOGGED,
    LOST,
    MOST_CANCELLED,
    STEPS,
    Loading,
    Routes,
    Search,
    forget_the_lost,
    is_cut_off,
    lose,
    new_loading,
    new_routes,
    new_search,
    reroute,
    route_afresh,
)
from relcore.methods.traffic.router import Offered, Places, Router, in_either_way
from relcore.model.network import Bools, Floats

_STEP_WORK, _SUM_WORK, _STATE_WORK = 6e-9, 4e-10, 8e-7


class Loads(NamedTuple):
    """A row for each state."""

    on_ways: Floats
    is_cut: Bools  # some demand is cut off
    hits: Bools  # demands, if they were asked for
    work: float


class _Usual(NamedTuple):
    routes: Routes
    total: Floats  # by way
    is_cut: Bools  # by target: some source does not reach it


class ShortestRouter(Router):
    def __init__(self, offered: Offered, capacity: Floats, demand_count: int, stop: Flag) -> None:
        self.offered, self.capacity, self.demand_count = offered, capacity, demand_count
        self.part_count = demand_count + offered.link_count
        routes = new_routes(offered)
        _route_all(offered, routes, new_search(offered), new_loading(routes.load), stop)
        is_cut = (routes.volume * np.isinf(routes.distance)).sum(axis=1) > 0
        self._usual = _Usual(routes, routes.load.sum(axis=0), is_cut)

    def with_capacity(self, capacity: Floats) -> Self:
        other = copy(self)
        other.capacity = capacity
        return other

    def loads(self, down: Bools, stop: Flag, with_hits: bool = False) -> Loads:
        offered, count, ways = self.offered, len(down), len(self.offered.way_tail)
        hits = np.zeros((count, self.demand_count if with_hits else 0), np.bool_)
        found = Loads(np.zeros((count, ways)), np.zeros(count, np.bool_), hits, 0.0)
        search, loading = new_search(offered), new_loading(self._usual.routes.load.copy())
        _load_states(offered, self._usual, search, loading, down, self.limit, found, stop)
        each = _STATE_WORK + (20 * ways + hits.shape[1]) * _SUM_WORK
        copying = loading.load.size * _SUM_WORK
        return found._replace(work=copying + count * each + int(search.counters[STEPS]) * _STEP_WORK)

    def judge(self, down: Bools, stop: Flag) -> Verdicts:
        loads = self.loads(down, stop, with_hits=True)
        is_used, is_over = in_either_way(loads.on_ways > 0), in_either_way(loads.on_ways > self.limit)
        return Verdicts(
            loads.is_cut | is_over.any(axis=1), is_used, np.hstack((loads.hits, is_over)), loads.work
        )


@kernel
def _route_all(offered: Offered, routes: Routes, search: Search, loading: Loading, stop: Flag) -> None:
    for target in range(len(offered.targets)):
        if not stopped(stop):
            route_afresh(offered, target, routes, search, loading)


@kernel
def _load_states(
    offered: Offered,
    usual: _Usual,
    search: Search,
    loading: Loading,
    down: Bools,
    limit: Floats,
    found: Loads,
    stop: Flag,
) -> None:
    """Fills `found`. `loading` starts with the usual loads, and has them again after each state."""
    links, overloaded = np.empty(down.shape[1], np.uint32), np.empty(len(limit), np.uint32)
    for state in range(len(down)):
        if stopped(stop):
            return
        hits = found.hits[state]
        found.is_cut[state] = _reroute_all(offered, usual, search, loading, down[state], links, hits)
        count = _add_up(loading, limit, found.on_ways[state], overloaded)
        if count and len(hits):
            _hit_the_overloaded(offered, loading, overloaded[:count], search, hits)
        _restore(usual.routes, search, loading)


@inner
def _reroute_all(
    offered: Offered, usual: _Usual, search: Search, loading: Loading, down: Bools, links: Places, hits: Bools
) -> bool:
    """Return whether some demand is cut off. `links` is scratch."""
    failed, is_cut = links[: _list_failed(down, offered.always_down, links)], False
    for way in range(len(usual.total)):
        loading.total[way], loading.turnover[way] = usual.total[way], usual.total[way]
    for target in range(len(offered.targets)):
        if _carries_any(usual.routes.load[target], failed):
            reroute(offered, target, down, failed, usual.routes, search, loading)
            search.counters[STEPS] += len(search.is_lost) // 4
        if usual.is_cut[target] or _leaves_a_source_out(target, usual.routes, search):
            is_cut = True
            _hit_the_cut_off(offered, target, usual.routes, search, hits)
        forget_the_lost(search)
    search.counters[STEPS] += len(offered.targets) * len(failed)
    return is_cut


@inner
def _restore(routes: Routes, search: Search, loading: Loading) -> None:
    for entry in range(search.counters[LOGGED]):
        target, way = loading.logged_target[entry], loading.logged_way[entry]
        loading.load[target, way] = routes.load[target, way]
    search.counters[STEPS] += 3 * search.counters[LOGGED]
    search.counters[LOGGED] = 0


@inner
def _list_failed(down: Bools, always_down: Bools, links: Places) -> int:
    count = 0
    for link in range(len(down)):
        if down[link] and not always_down[link]:
            links[count] = link
            count += 1
    return count


@inner
def _carries_any(load: Floats, links: Places) -> bool:
    carried = 0.0
    for link in links:
        carried += load[2 * link] + load[2 * link + 1]
    return carried > 0


@inner
def _leaves_a_source_out(target: int, routes: Routes, search: Search) -> bool:
    left_out = 0.0
    for node in search.lost[: search.counters[LOST]]:
        left_out += 0.0 if search.is_settled[node] else routes.volume[target, node]
    return left_out > 0


@inner
def _add_up(loading: Loading, limit: Floats, on_ways: Floats, overloaded: Places) -> int:
    """Fill `on_ways`, list the ways that are overloaded, and return how many those are."""
    count = 0
    for way in range(len(limit)):
        total = loading.total[way]
        if MOST_CANCELLED * total < loading.turnover[way]:
            total = 0.0
            for target in range(len(loading.load)):
                total += loading.load[target, way]
        on_ways[way], overloaded[count] = total, way
        count += total > limit[way]
    return count


@inner
def _hit_the_cut_off(offered: Offered, target: int, routes: Routes, search: Search, hits: Bools) -> None:
    if len(hits):
        for demand in range(offered.first_demand[target], offered.first_demand[target + 1]):
            if is_cut_off(target, int64(offered.source[demand]), routes, search):
                hits[offered.position[demand]] = True


@inner
def _hit_the_overloaded(
    offered: Offered, loading: Loading, overloaded: Places, search: Search, hits: Bools
) -> None:
    for target in range(len(offered.targets)):
        _hit_upstream(offered, target, loading.load[target], overloaded, search, hits)


@inner
def _hit_upstream(
    offered: Offered, target: int, load: Floats, overloaded: Places, search: Search, hits: Bools
) -> None:
    """Hit the demands whose traffic comes to an overloaded way. Their sources count as lost meanwhile."""
    for way in overloaded:
        if load[way] > 0 and not search.is_lost[offered.way_tail[way]]:
            lose(search, int64(offered.way_tail[way]))
    done = 0
    while done < search.counters[LOST]:
        node = search.lost[done]
        for arc in range(offered.first_arc[node], offered.first_arc[node + 1]):
            if load[offered.arc_way[arc] ^ 1] > 0 and not search.is_lost[offered.arc_head[arc]]:
                lose(search, int64(offered.arc_head[arc]))
        done += 1
    if done:
        for demand in range(offered.first_demand[target], offered.first_demand[target + 1]):
            hits[offered.position[demand]] |= search.is_lost[offered.source[demand]]
    search.counters[STEPS] += 4 * done
    forget_the_lost(search)

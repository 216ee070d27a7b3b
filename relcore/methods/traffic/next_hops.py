"""The shortest ways to one target, mended after a failure, and the traffic split equally over them.

A node that still has one of its shortest routes is as far away as it was, and gains no other. So only the
nodes that have lost them all are searched for, and only loads downstream of a change are worked out again.
"""

from typing import NamedTuple

import numpy as np

from relcore.jit import inner, int64
from relcore.methods.traffic.router import Offered, Places
from relcore.model.network import Bools, Floats, Ints

_TIE = 1 + 1e-12  # metrics of 0.1 + 0.2 and of 0.3 are equal, though their sums in binary are not
MOST_CANCELLED = 8.0  # a sum that is less than its terms by this factor is added afresh
LOST, SETTLED, LOGGED, STEPS = range(4)  # counters


class Routes(NamedTuple):
    """A row for each target, with nothing down that is not always down."""

    volume: Floats  # by node: what it sends of its own
    distance: Floats  # by node
    order: Places  # the nodes, each after those that it sends to
    place: Places  # by node, in that order
    first_hop: Places  # by place
    hop: Places  # ways
    passing: Floats  # by node: the traffic that starts there or comes to it
    is_hop: Bools  # by way
    load: Floats  # by way


class Search(NamedTuple):
    """One target's routes in one state. Between targets, no node is lost, stale or short of a hop."""

    broken_hops: Ints  # by node
    gained: Floats  # by node: the traffic that has come to it on changed ways
    shed: Floats  # and what those ways brought before
    is_stale: Bools  # by place in the order: what the node passes on may have changed
    is_lost: Bools  # by node: it has none of its usual routes
    is_settled: Bools  # by lost node: it has a new one
    distance: Floats  # by lost node
    lost: Places
    settled: Places  # each after those that it sends to
    first_hop: Places  # for each of `settled`
    hop: Places  # ways
    queue_distance: Floats
    queue_node: Places
    counters: Ints


class Loading(NamedTuple):
    """The loads of one state, and a log of where they differ from the usual ones."""

    load: Floats  # by target and way
    total: Floats  # by way
    turnover: Floats  # by way: all that went into its total, which bounds the rounding
    logged_target: Places
    logged_way: Places


def new_routes(offered: Offered) -> Routes:
    """Each target is reached from itself alone."""
    by_node = len(offered.targets), offered.node_count
    by_way = len(offered.targets), len(offered.way_tail)
    rows = np.arange(len(offered.targets))
    volume, distance = np.zeros(by_node), np.full(by_node, np.inf)
    np.add.at(volume, (np.repeat(rows, np.diff(offered.first_demand)), offered.source), offered.volume)
    distance[rows, offered.targets] = 0.0
    return Routes(
        volume=volume,
        distance=distance,
        order=np.zeros(by_node, np.uint32),
        place=np.zeros(by_node, np.uint32),
        first_hop=np.zeros((len(rows), offered.node_count + 1), np.uint32),
        hop=np.zeros((len(rows), len(offered.way_tail) // 2), np.uint32),
        passing=volume.copy(),
        is_hop=np.zeros(by_way, np.bool_),
        load=np.zeros(by_way),
    )


def new_search(offered: Offered) -> Search:
    nodes, most = offered.node_count, len(offered.arc_head) + offered.node_count + 1
    is_stale, is_lost, is_settled = np.zeros((3, nodes), np.bool_)
    lost, settled, first_hop, hop, queue_node = np.zeros((5, most), np.uint32)
    return Search(
        broken_hops=np.zeros(nodes, np.int32),
        gained=np.zeros(nodes),
        shed=np.zeros(nodes),
        is_stale=is_stale,
        is_lost=is_lost,
        is_settled=is_settled,
        distance=np.empty(nodes),
        lost=lost,
        settled=settled,
        first_hop=first_hop,
        hop=hop,
        queue_distance=np.empty(most),
        queue_node=queue_node,
        counters=np.zeros(4, np.int64),
    )


def new_loading(load: Floats) -> Loading:
    """A way's load for one target is set twice at most: it is emptied, and filled again."""
    total, turnover = np.zeros((2, load.shape[1]))
    logged_target, logged_way = np.empty((2, 2 * load.size), np.uint32)
    return Loading(load, total, turnover, logged_target, logged_way)


@inner
def route_afresh(offered: Offered, target: int, routes: Routes, search: Search, loading: Loading) -> None:
    """Fill in one row of `routes`, whose loads are those of `loading`."""
    for node in range(len(search.is_lost)):
        if node != offered.targets[target]:
            lose(search, node)
    _search_the_lost(offered, target, offered.always_down, routes, search)
    _split_the_lost(offered, target, routes, search, loading)
    for number in range(search.counters[SETTLED]):
        node, first, last = search.settled[number], search.first_hop[number], search.first_hop[number + 1]
        routes.order[target, number + 1], routes.place[target, node] = node, number + 1
        routes.distance[target, node], routes.first_hop[target, number + 2] = search.distance[node], last
        routes.passing[target, node] += search.gained[node]
        for hop in range(first, last):
            routes.hop[target, hop] = search.hop[hop]
            routes.is_hop[target, search.hop[hop]] = True
    for place in range(len(search.is_stale)):
        search.is_stale[place] = False
    search.gained[offered.targets[target]] = 0.0
    forget_the_lost(search)


@inner
def reroute(
    offered: Offered,
    target: int,
    down: Bools,
    failed: Places,
    routes: Routes,
    search: Search,
    loading: Loading,
) -> None:
    """`failed` lists the links that are down, but not always. Call `forget_the_lost` before the next."""
    for link in failed:
        for way in range(2 * int64(link), 2 * int64(link) + 2):
            _break(offered, target, way, routes, search, loading)
    done = 0
    while done < search.counters[LOST]:
        node = search.lost[done]
        for arc in range(offered.first_arc[node], offered.first_arc[node + 1]):
            way = int64(offered.arc_way[arc])
            if not down[way >> 1]:
                _set_load(offered, target, way, 0.0, routes, search, loading)
                _break(offered, target, way ^ 1, routes, search, loading)
        done += 1
    _search_the_lost(offered, target, down, routes, search)
    _split_the_lost(offered, target, routes, search, loading)
    _split_the_stale(offered, target, down, routes, search, loading)
    search.gained[offered.targets[target]], search.shed[offered.targets[target]] = 0.0, 0.0


@inner
def is_cut_off(target: int, node: int, routes: Routes, search: Search) -> bool:
    if search.is_lost[node]:
        return not search.is_settled[node]
    return routes.distance[target, node] == np.inf


@inner
def forget_the_lost(search: Search) -> None:
    for node in search.lost[: search.counters[LOST]]:
        search.is_lost[node], search.is_settled[node], search.broken_hops[node] = False, False, 0
        search.gained[node], search.shed[node] = 0.0, 0.0
    search.counters[LOST] = 0


@inner
def _break(offered: Offered, target: int, way: int, routes: Routes, search: Search, loading: Loading) -> None:
    """The way is down, or leads to a node that is lost."""
    if not routes.is_hop[target, way]:
        return
    node = int64(offered.way_tail[way])
    _set_load(offered, target, way, 0.0, routes, search, loading)
    place = routes.place[target, node]
    search.is_stale[place] = True
    search.broken_hops[node] += 1
    if search.broken_hops[node] == routes.first_hop[target, place + 1] - routes.first_hop[target, place]:
        lose(search, node)


@inner
def lose(search: Search, node: int) -> None:
    search.is_lost[node], search.lost[search.counters[LOST]] = True, node
    search.counters[LOST] += 1


@inner
def _search_the_lost(offered: Offered, target: int, down: Bools, routes: Routes, search: Search) -> None:
    """Dijkstra's search, from the nodes that are not lost."""
    distance, usual = search.distance, routes.distance[target]
    front, back, settled, hops = 0, 0, 0, 0
    for node in search.lost[: search.counters[LOST]]:
        distance[node] = np.inf
        for arc in range(offered.first_arc[node], offered.first_arc[node + 1]):
            head, way = offered.arc_head[arc], offered.arc_way[arc]
            if not search.is_lost[head] and not down[way >> 1]:
                distance[node] = min(distance[node], usual[head] + offered.way_metric[way])
        if distance[node] < np.inf:
            back = _enqueue(search, front, back, int64(node), distance[node])
        search.counters[STEPS] += 4 * (offered.first_arc[node + 1] - offered.first_arc[node])
    while front < back:
        node = search.queue_node[front]
        front += 1
        if search.is_settled[node]:
            continue
        for arc in range(offered.first_arc[node], offered.first_arc[node + 1]):
            head, way = offered.arc_head[arc], offered.arc_way[arc]
            if down[way >> 1]:
                continue
            if search.is_settled[head] or not search.is_lost[head]:
                beyond = distance[head] if search.is_lost[head] else usual[head]
                search.hop[hops] = way
                hops += beyond + offered.way_metric[way] <= distance[node] * _TIE
            elif distance[node] + offered.way_metric[way ^ 1] < distance[head]:
                distance[head] = distance[node] + offered.way_metric[way ^ 1]
                back = _enqueue(search, front, back, int64(head), distance[head])
        search.is_settled[node], search.settled[settled] = True, node
        settled += 1
        search.first_hop[settled] = hops
    search.counters[SETTLED] = settled


@inner
def _enqueue(search: Search, front: int, back: int, node: int, distance: float) -> int:
    """The queue is short, and new nodes mostly belong at its back, so it is simply kept sorted."""
    place = back
    while place > front and search.queue_distance[place - 1] > distance:
        search.queue_distance[place] = search.queue_distance[place - 1]
        search.queue_node[place] = search.queue_node[place - 1]
        place -= 1
    search.queue_distance[place], search.queue_node[place] = distance, node
    return back + 1


@inner
def _split_the_lost(offered: Offered, target: int, routes: Routes, search: Search, loading: Loading) -> None:
    for number in range(search.counters[SETTLED] - 1, -1, -1):
        first, last = search.first_hop[number], search.first_hop[number + 1]
        node = int64(search.settled[number])
        share = _passing(offered, target, node, routes, search, loading) / (last - first)
        for hop in range(first, last):
            _set_load(offered, target, int64(search.hop[hop]), share, routes, search, loading)


@inner
def _split_the_stale(
    offered: Offered, target: int, down: Bools, routes: Routes, search: Search, loading: Loading
) -> None:
    for place in range(len(search.is_stale) - 1, 0, -1):
        if not search.is_stale[place]:
            continue
        search.is_stale[place] = False
        node = int64(routes.order[target, place])
        if search.is_lost[node]:
            continue
        first, last = int64(routes.first_hop[target, place]), int64(routes.first_hop[target, place + 1])
        passing = _passing(offered, target, node, routes, search, loading)
        share = passing / (last - first - search.broken_hops[node])
        search.broken_hops[node], search.gained[node], search.shed[node] = 0, 0.0, 0.0
        for hop in range(first, last):
            way = int64(routes.hop[target, hop])
            if not down[way >> 1] and not search.is_lost[offered.way_tail[way ^ 1]]:
                _set_load(offered, target, way, share, routes, search, loading)


@inner
def _passing(
    offered: Offered, target: int, node: int, routes: Routes, search: Search, loading: Loading
) -> float:
    """Taking away most of a load would leave its rounding error on a link that should be empty."""
    most = routes.passing[target, node] + search.gained[node]
    if MOST_CANCELLED * (most - search.shed[node]) >= most:
        return most - search.shed[node]
    passing = routes.volume[target, node]
    for arc in range(offered.first_arc[node], offered.first_arc[node + 1]):
        passing += loading.load[target, offered.arc_way[arc] ^ 1]
    return passing


@inner
def _set_load(
    offered: Offered, target: int, way: int, load: float, routes: Routes, search: Search, loading: Loading
) -> None:
    before = loading.load[target, way]
    if load == before:
        return
    loading.load[target, way] = load
    loading.total[way] += load - before
    loading.turnover[way] += load
    entry = search.counters[LOGGED]
    loading.logged_target[entry], loading.logged_way[entry] = target, way
    search.counters[LOGGED] = entry + 1
    head = offered.way_tail[way ^ 1]
    search.gained[head] += load
    search.shed[head] += before
    search.is_stale[routes.place[target, head]] = True

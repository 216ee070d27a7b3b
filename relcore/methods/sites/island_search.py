"""The search for a site's island in one state, whose elements are drawn only when the search meets them.

An island is a set of nodes that are joined to each other and not to the hub. The work depends on the size
of the island, and not on that of the network.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.jit import inner, int64
from relcore.methods.conditioning.partial_state import PartialState
from relcore.model.network import Bools, Floats, Ints, Network

STATE, ATTEMPT, IS_DRAWN, STEPS = range(4)  # the entries of `Search.counters`
_SERVED = -1
_NO_ELEMENT = -1


class Ground(NamedTuple):
    """What never changes. Elements are by position, as in `PartialState`."""

    source: Ints
    target: Ints
    first_arc: Ints
    arc_link: Ints  # a node's arcs come in falling order of their heads' distance from the hub
    arc_head: Ints
    rank: Ints  # by node; the hub's is 0
    first_cause: Ints
    cause: Ints
    first_hit: Ints
    hit_link: Ints
    failure: Floats
    hazard: Floats
    repair_rate: Floats


class Search(NamedTuple):
    """One thread's working arrays. An entry counts only if its stamp is the present state's number."""

    counters: NDArray[np.int64]
    element_stamp: NDArray[np.int64]
    is_down: Bools
    tried_stamp: NDArray[np.int64]  # by element
    node_stamp: NDArray[np.int64]
    group: Ints  # by node: the node from which it was reached, or `_SERVED`
    joined_stamp: NDArray[np.int64]  # by group, of the attempt at a repair
    island: Ints  # in the order of the search
    via: Ints  # by node of the island: the link that it was reached by
    visited: Ints
    stack: Ints


def ground_of(network: Network, state: PartialState, rank: Ints, hops: Ints, repair_rate: Floats) -> Ground:
    tails = np.repeat(np.arange(network.node_count), np.diff(network.first_arc))
    arcs = np.lexsort((-hops[network.arc_head], tails))
    return Ground(
        source=network.source,
        target=network.target,
        first_arc=network.first_arc,
        arc_link=network.arc_link[arcs],
        arc_head=network.arc_head[arcs],
        rank=rank,
        first_cause=state.first_cause,
        cause=state.cause,
        first_hit=state.first_hit,
        hit_link=state.hit_link,
        failure=network.element_failure,
        hazard=state.hazard,
        repair_rate=repair_rate,
    )


def new_search(ground: Ground) -> Search:
    element_stamp, tried_stamp = np.zeros((2, len(ground.failure)), np.int64)
    node_stamp, joined_stamp = np.zeros((2, len(ground.rank)), np.int64)
    group, island, via, visited, stack = np.zeros((5, len(ground.rank)), np.int32)
    is_down = np.zeros(len(ground.failure), np.bool_)
    counters = np.zeros(4, np.int64)
    return Search(
        counters,
        element_stamp,
        is_down,
        tried_stamp,
        node_stamp,
        group,
        joined_stamp,
        island,
        via,
        visited,
        stack,
    )


@inner
def begin_state(search: Search, is_drawn: bool) -> None:
    """Undecided elements are drawn by their own laws or, unless `is_drawn`, are up if they can."""
    search.counters[STATE] += 1
    search.counters[IS_DRAWN] = is_drawn


@inner
def fix(search: Search, element: int, is_down: bool) -> None:
    search.element_stamp[element] = search.counters[STATE]
    search.is_down[element] = is_down
    search.counters[STEPS] += 1


@inner
def is_fixed(search: Search, element: int) -> bool:
    return search.element_stamp[element] == search.counters[STATE]


@inner
def is_in_island(search: Search, node: int) -> bool:
    return _is_seen(search, node) and search.group[node] == search.island[0]


@inner
def find_island(ground: Ground, search: Search, first: int, rng: np.random.Generator) -> int:
    """Fill `search.island` with all that `first` reaches. Return their count, or 0 if one is earlier."""
    _mark(search, first, first)
    search.island[0] = first
    taken, size = 0, 1
    while taken < size:
        node = search.island[taken]
        taken += 1
        for arc in range(ground.first_arc[node + 1] - 1, ground.first_arc[node] - 1, -1):
            head = ground.arc_head[arc]
            if not _is_seen(search, head) and _is_up(ground, search, ground.arc_link[arc], _NO_ELEMENT, rng):
                if ground.rank[head] < ground.rank[first]:
                    return 0
                _mark(search, head, first)
                search.island[size], search.via[head] = head, ground.arc_link[arc]
                size += 1
    return size


@inner
def ending_rate(ground: Ground, search: Search, size: int, rng: np.random.Generator) -> float:
    """Return the sum of the repair rates of the elements whose repair alone would serve the island."""
    total = 0.0
    for node in search.island[:size]:
        for arc in range(ground.first_arc[node], ground.first_arc[node + 1]):
            if is_in_island(search, ground.arc_head[arc]):
                continue
            link = ground.arc_link[arc]
            for element in ground.cause[ground.first_cause[link] : ground.first_cause[link + 1]]:
                if search.tried_stamp[element] == search.counters[STATE] or not ground.repair_rate[element]:
                    continue
                search.tried_stamp[element] = search.counters[STATE]
                if _is_down(ground, search, element, rng) and _repair_serves(ground, search, element, rng):
                    total += ground.repair_rate[element]
    return total


@inner
def _repair_serves(ground: Ground, search: Search, element: int, rng: np.random.Generator) -> bool:
    """A node or a shock brings several links back, so the way to the hub may lead through other islands."""
    search.counters[ATTEMPT] += 1
    search.joined_stamp[search.island[0]] = search.counters[ATTEMPT]
    has_grown = True
    while has_grown:
        has_grown = False
        for link in ground.hit_link[ground.first_hit[element] : ground.first_hit[element + 1]]:
            is_source_joined = _is_joined(search, ground.source[link])
            if is_source_joined == _is_joined(search, ground.target[link]):
                continue
            if not _is_up(ground, search, link, element, rng):
                continue
            far_end = ground.target[link] if is_source_joined else ground.source[link]
            if not _is_seen(search, far_end):
                _head_for_hub(ground, search, far_end, rng)
            if search.group[far_end] == _SERVED:
                return True
            search.joined_stamp[search.group[far_end]] = search.counters[ATTEMPT]
            has_grown = True
    return False


@inner
def _head_for_hub(ground: Ground, search: Search, start: int, rng: np.random.Generator) -> None:
    """Search depth first. All that is visited becomes served, or else the group of `start`."""
    _mark(search, start, start)
    search.visited[0] = search.stack[0] = start
    visited, stacked, is_served = 1, 1, ground.rank[start] == 0
    while stacked and not is_served:
        stacked -= 1
        node = search.stack[stacked]
        for arc in range(ground.first_arc[node], ground.first_arc[node + 1]):
            head = ground.arc_head[arc]
            is_new = not _is_seen(search, head)
            if not (is_new or search.group[head] == _SERVED):
                continue
            if _is_up(ground, search, ground.arc_link[arc], _NO_ELEMENT, rng):
                is_served |= not is_new or ground.rank[head] == 0
                if is_new:
                    _mark(search, head, start)
                    search.visited[visited] = search.stack[stacked] = head
                    visited += 1
                    stacked += 1
    if is_served:
        for node in search.visited[:visited]:
            search.group[node] = _SERVED


@inner
def _is_up(ground: Ground, search: Search, link: int, repaired: int, rng: np.random.Generator) -> bool:
    search.counters[STEPS] += 2
    for place in range(ground.first_cause[link], ground.first_cause[link + 1]):
        if ground.cause[place] != repaired and _is_down(ground, search, ground.cause[place], rng):
            return False
    return True


@inner
def _is_down(ground: Ground, search: Search, element: int, rng: np.random.Generator) -> bool:
    if is_fixed(search, element):
        return search.is_down[element]
    if not search.counters[IS_DRAWN]:
        return ground.failure[element] == 1
    is_down = rng.random() < ground.failure[element]
    fix(search, int64(element), is_down)
    return is_down


@inner
def _mark(search: Search, node: int, group: int) -> None:
    search.node_stamp[node] = search.counters[STATE]
    search.group[node] = group


@inner
def _is_seen(search: Search, node: int) -> bool:
    return search.node_stamp[node] == search.counters[STATE]


@inner
def _is_joined(search: Search, node: int) -> bool:
    if not _is_seen(search, node) or search.group[node] == _SERVED:
        return False
    return search.joined_stamp[search.group[node]] == search.counters[ATTEMPT]

"""The compiled building blocks that a user's function calls through `network`.

A *state* is a row with a column for each link, and then for each node and shock that can fail.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.graph.causes import causes_of
from relcore.graph.cuts import least_cut
from relcore.graph.flood import Flood, in_lane, lanes_apart
from relcore.graph.flow import (
    DOWN,
    UNCUTTABLE,
    UP,
    Flow,
    Longs,
    arc_ways,
    capacities,
    empty_flow,
    set_capacity,
)
from relcore.graph.lanes import ALL, LANES, NONE, ONE, Words
from relcore.graph.paths import grow_tree
from relcore.jit import inner, kernel
from relcore.model.network import Bools, Floats, Ints, Network

_BYTE = 8


class Wiring(NamedTuple):
    """What the blocks need. They never change it, so any number of threads may share one."""

    graph: Network
    flow: Flow
    arc_way: Ints
    # The columns that take link k down are cause[first_cause[k] : first_cause[k + 1]], its own first.
    first_cause: Ints
    cause: Ints
    # The rest is by column.
    capacity: Longs  # −log q, as flows count it
    links_hit: Ints
    length: Floats  # −log(1 − q); halved for a node, which a path meets on two links


def columns_of(graph: Network) -> Bools:
    """Mark the elements that have a column."""
    has_column = graph.element_failure > 0
    has_column[: graph.link_count] = True
    return has_column


def wiring_of(graph: Network) -> Wiring:
    has_column, causes = columns_of(graph), causes_of(graph)
    first_node, first_shock = graph.link_count, graph.link_count + graph.node_count
    is_kept = has_column[causes.element]
    cause = (np.cumsum(has_column) - 1)[causes.element[is_kept]]
    failure = graph.element_failure
    with np.errstate(divide="ignore"):
        length = -np.log1p(-failure)
    length[first_node:first_shock] /= 2
    return Wiring(
        graph=graph,
        flow=empty_flow(graph),
        arc_way=arc_ways(graph),
        first_cause=np.append(0, np.cumsum(is_kept))[causes.first].astype(np.int32),
        cause=cause.astype(np.int32),
        capacity=np.maximum(capacities(failure[has_column]), 1),  # only what is decided is free
        links_hit=np.bincount(cause, minlength=has_column.sum()).astype(np.int32),
        length=length[has_column],
    )


@kernel
def find_apart(wiring: Wiring, down: Bools) -> Bools:
    """Return whether the terminals are apart in each state. One search serves 64 states."""
    states, columns = down.shape
    cells, apart = down.reshape(-1), np.zeros(states, np.bool_)
    packed, failed = np.empty(_BYTE * columns, np.uint8), np.empty(columns, np.uint64)
    flood = _new_flood(wiring.graph)
    for first in range(0, states, LANES):
        _pack(cells[first * columns : (first + LANES) * columns], packed, failed)
        lanes = _lanes_apart(wiring, failed, flood)
        if lanes != NONE:
            for row in range(min(LANES, states - first)):
                apart[first + row] = in_lane(lanes, _BYTE * (row % _BYTE) + row // _BYTE)
    return apart


@inner
def _pack(cells: Bools, packed: NDArray[np.uint8], failed: Words) -> None:
    """From up to 64 rows to a word for each column. Row 8i + j gets lane 8j + i, which vectorises."""
    for place in range(len(packed)):
        packed[place] = 0
    for bit in range(_BYTE):
        eight_rows, mask = cells[bit * len(packed) : (bit + 1) * len(packed)], np.uint8(1 << bit)
        for place in range(len(eight_rows)):
            packed[place] |= mask if eight_rows[place] else np.uint8(0)
    for column in range(len(failed)):
        failed[column] = NONE
    for byte in range(_BYTE):
        row = packed[byte * len(failed) : (byte + 1) * len(failed)]
        for column in range(len(failed)):
            failed[column] |= np.uint64(row[column]) << np.uint64(_BYTE * byte)


@inner
def _lanes_apart(wiring: Wiring, failed: Words, flood: Flood) -> np.uint64:
    for link in range(len(flood.up)):
        flood.up[link] = ~failed[link]
    if len(failed) > len(flood.up):
        for link in range(len(flood.up)):
            for place in range(wiring.first_cause[link] + 1, wiring.first_cause[link + 1]):
                flood.up[link] &= ~failed[wiring.cause[place]]
    return lanes_apart(wiring.graph, ALL, flood)


@kernel
def find_cuts(wiring: Wiring, down: Bools, up: Bools) -> Bools:
    """Mark, in each state, the undecided elements that are likeliest to part the terminals together.

    With nodes and shocks that is NP-hard. Each link is then cut by its cheapest cause, first at the cause's
    whole price and then at one link's share of it, and the likelier of the two cuts is taken.
    """
    link_count, columns = len(wiring.graph.source), down.shape[1]
    cuts, tried = np.zeros(down.shape, np.bool_), np.empty(columns, np.bool_)
    flow, flood, stop = _new_flow(wiring.flow), _new_flood(wiring.graph), np.zeros(1, np.uint8)
    links = np.arange(link_count).astype(np.int32)
    crossing, culprit, failed = np.empty_like(links), np.empty_like(links), np.empty(columns, np.uint64)
    has_shared_failures = columns > link_count
    for state in range(len(down)):
        least = UNCUTTABLE
        for attempt in range(2 if has_shared_failures else 1):
            _price_links(wiring, down[state], up[state], attempt == 1, flow, culprit)
            size = least_cut(flow, UNCUTTABLE, links, crossing, stop)[1]
            tried[:] = False
            for link in crossing[:size]:
                if culprit[link] >= 0:
                    tried[culprit[link]] = True
            if has_shared_failures:
                _drop_needless(wiring, down[state], tried, failed, flood)
            price = 0
            for column in range(columns):
                price += wiring.capacity[column] if tried[column] else 0
            if price < least:
                least = price
                for column in range(columns):
                    cuts[state, column] = tried[column]
    return cuts


@inner
def _price_links(wiring: Wiring, down: Bools, up: Bools, by_share: bool, flow: Flow, culprit: Ints) -> None:
    """Give each link the capacity of its cheapest cause, which is its `culprit`: −1 if it is already down."""
    for link in range(len(culprit)):
        cheapest, culprit[link] = UP, -1
        for column in wiring.cause[wiring.first_cause[link] : wiring.first_cause[link + 1]]:
            price = wiring.capacity[column]
            if down[column]:
                cheapest, culprit[link] = DOWN, -1
            elif not up[column] and price < UP:
                if by_share:
                    price = max(1, price // wiring.links_hit[column])
                if price < cheapest:
                    cheapest, culprit[link] = price, column
        set_capacity(flow, link, cheapest)


@inner
def _drop_needless(wiring: Wiring, down: Bools, cut: Bools, failed: Words, flood: Flood) -> None:
    """A shock that is taken for one link of a cut may cut others too."""
    for column in range(len(cut)):
        failed[column] = ALL if down[column] or cut[column] else NONE
    for column in range(len(cut)):
        if cut[column]:
            failed[column] = NONE
            cut[column] = not _lanes_apart(wiring, failed, flood) & ONE
            failed[column] = ALL if cut[column] else NONE


@kernel
def find_paths(wiring: Wiring, down: Bools, up: Bools) -> Bools:
    """Mark, in each state, the undecided elements that are likeliest to join the terminals together."""
    graph, first_cause, cause = wiring.graph, wiring.first_cause, wiring.cause
    paths, stop = np.zeros(down.shape, np.bool_), np.zeros(1, np.uint8)
    costs, distance = np.empty(2 * len(graph.source)), np.empty(len(graph.is_terminal))
    for state in range(len(down)):
        for link in range(len(graph.source)):
            cost = 0.0
            for column in cause[first_cause[link] : first_cause[link + 1]]:
                if down[state, column]:
                    cost = np.inf
                elif not up[state, column]:
                    cost += wiring.length[column]
            costs[2 * link] = costs[2 * link + 1] = cost
        for way in grow_tree(graph, wiring.arc_way, wiring.flow.way_tail, costs, distance, stop):
            for column in cause[first_cause[way >> 1] : first_cause[(way >> 1) + 1]]:
                paths[state, column] = not up[state, column]
    return paths


@kernel
def _new_flood(graph: Network) -> Flood:
    links, nodes = len(graph.source), len(graph.is_terminal)
    queue, stack = np.zeros(nodes, np.int32), np.zeros(nodes, np.int32)
    return Flood(
        np.zeros(links, np.uint64), np.zeros(nodes, np.uint64), queue, stack, np.zeros(nodes, np.bool_)
    )


@kernel
def _new_flow(flow: Flow) -> Flow:
    return Flow(
        flow.terminals,
        flow.first_arc,
        flow.arc_head,
        flow.arc_way,
        flow.way_tail,
        flow.spare.copy(),
        flow.is_used.copy(),
        flow.used.copy(),
        flow.mark.copy(),
        flow.via.copy(),
        flow.near.copy(),
        flow.far.copy(),
        flow.counters.copy(),
    )

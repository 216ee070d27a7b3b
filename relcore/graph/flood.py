"""The nodes that one node reaches, in sixty-four samples at once."""

from typing import NamedTuple

import numpy as np

from relcore.graph.lanes import ALL, NONE, Words
from relcore.jit import inner, int64
from relcore.model.network import Bools, Ints, Network


class Flood(NamedTuple):
    """One thread's working arrays."""

    up: Words  # by link
    reached: Words  # by node
    first_visits: Ints  # a queue
    revisits: Ints  # a stack
    is_waiting: Bools


def new_flood(network: Network) -> Flood:
    nodes = network.node_count
    queue, stack = np.zeros((2, nodes), np.int32)
    words = np.zeros(network.link_count, np.uint64), np.zeros(nodes, np.uint64)
    return Flood(*words, queue, stack, np.zeros(nodes, np.bool_))


def flood_work(network: Network) -> float:
    return 1e-9 * (9 * network.link_count + 8 * network.node_count + 2 * len(network.covered_link))


@inner
def find_links_up(network: Network, failed: Words, can_fail: Bools, flood: Flood) -> None:
    """Elements for which `can_fail` is false count as up."""
    first_node = len(network.source)
    first_shock = first_node + len(network.is_terminal)
    for link in range(first_node):
        flood.up[link] = ~failed[link] if can_fail[link] else ALL
    for element in range(first_node, len(failed)):
        if failed[element] and can_fail[element]:
            is_node = element < first_shock
            first = network.first_arc if is_node else network.first_covered
            links = network.arc_link if is_node else network.covered_link
            number = element - (first_node if is_node else first_shock)
            for place in range(first[number], first[number + 1]):
                flood.up[links[place]] &= ~failed[element]


@inner
def lanes_apart(network: Network, wanted: np.uint64, flood: Flood) -> np.uint64:
    """Those of the `wanted` lanes in which the first terminal does not reach all the others."""
    reached = flood.reached
    for node in range(len(reached)):
        reached[node] = NONE
    flood.first_visits[0], reached[network.terminals[0]] = network.terminals[0], wanted
    spread(network, flood, int64(1))
    joined = wanted
    for terminal in network.terminals:
        joined &= reached[terminal]
    return wanted & ~joined


@inner
def spread(network: Network, flood: Flood, queued: int) -> None:
    """Extend `flood.reached` from the first `queued` nodes of `flood.first_visits`.

    Lanes that arrive late are passed on at once, so that they catch up with the front and most
    nodes are visited only once.
    """
    reached, is_waiting = flood.reached, flood.is_waiting
    taken, stacked = 0, 0
    while stacked or taken < queued:
        if stacked:
            stacked -= 1
            node = flood.revisits[stacked]
        else:
            node = flood.first_visits[taken]
            taken += 1
        is_waiting[node], here = False, reached[node]
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            head = network.arc_head[arc]
            before = reached[head]
            new = here & flood.up[network.arc_link[arc]] & ~before
            if new:
                reached[head] = before | new
                if not before:
                    flood.first_visits[queued] = head
                    queued += 1
                elif not is_waiting[head]:
                    flood.revisits[stacked] = head
                    stacked += 1
                is_waiting[head] = True


@inner
def in_lane(word: np.uint64, lane: int) -> bool:
    return word >> np.uint64(lane) & np.uint64(1) != 0

"""Quick ways to settle a state under optimal routing: maximum flows, known routings and known cuts."""

from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.states.judge import Verdicts
from relcore.methods.traffic.router import Offered
from relcore.model.network import Bools, Floats, Ints

_FEW_DEMANDS = 6  # up to here they are routed one by one, which relies on fewer links than splitting does
_CRUMB = 1e-13  # of a flow: less room than this is rounding error


class Known(NamedTuple):
    """What linear programs have found, the latest first.

    A cut gives each way a length. No routing exists unless Σ length × capacity reaches its need,
    which is Σ volume × the distance between a demand's ends.
    """

    routings: Floats  # the load on each way
    cut_lengths: Floats
    cut_needs: Floats


class Flow(NamedTuple):
    room: Floats  # each way's capacity in this state
    load: Floats
    sent: Floats  # by the flow under way; a way's is minus that of the way back
    via: Ints
    queue: Ints
    searches: Ints  # one counter


def new_flow(offered: Offered) -> Flow:
    ways, nodes = len(offered.way_tail), offered.node_count
    via, queue, searches = (np.zeros(size, np.int32) for size in (nodes, nodes, 1))
    return Flow(np.zeros(ways), np.zeros(ways), np.zeros(ways), via, queue, searches)


@kernel
def screen(
    offered: Offered,
    limit: Floats,
    known: Known,
    down: Bools,
    shortest_loads: Floats,
    start: int,
    verdicts: Verdicts,
    flow: Flow,
    stop: Flag,
) -> int:
    """Settle the states from `start` that are not yet short. Returns the first that needs a program."""
    for state in range(start, len(down)):
        if verdicts.fails[state] or stopped(stop):
            continue
        for way in range(len(limit)):
            flow.room[way] = 0.0 if down[state, way >> 1] else limit[way]
        fits = len(offered.volume) <= _FEW_DEMANDS and _fits_in_turn(offered, flow)
        if not fits and len(offered.volume) > 1:  # for one demand, that was the maximum flow
            fits = _fits_with_detours(offered, shortest_loads[state], flow)
            if not fits and broken_cut(known, flow.room) < 0:
                for routing in range(len(known.routings)):
                    fits = fits or _fits_with_detours(offered, known.routings[routing], flow)
                if not fits:
                    return state
        verdicts.fails[state] = not fits
        for link in range(down.shape[1] if fits else 0):
            verdicts.relied_on[state, link] = flow.load[2 * link] + flow.load[2 * link + 1] > 0
    return len(down)


@kernel
def broken_cut(known: Known, room: Floats) -> int:
    """A known cut that has too little room, or −1."""
    for cut in range(len(known.cut_needs)):
        supply = 0.0
        for way in range(len(room)):
            supply += known.cut_lengths[cut, way] * room[way]
        if supply < known.cut_needs[cut]:
            return cut
    return -1


@inner
def _fits_in_turn(offered: Offered, flow: Flow) -> bool:
    for way in range(len(flow.load)):
        flow.load[way] = 0.0
    for target in range(len(offered.targets)):
        for demand in range(offered.first_demand[target], offered.first_demand[target + 1]):
            if not _send(
                offered, offered.source[demand], offered.targets[target], offered.volume[demand], flow
            ):
                return False
    return True


@inner
def _fits_with_detours(offered: Offered, routing: Floats, flow: Flow) -> bool:
    """Whether what a routing has too much of on each way can go round, from its tail to its head."""
    for way in range(len(routing)):
        flow.load[way] = min(routing[way], flow.room[way])
    for way in range(len(routing)):
        excess = routing[way] - flow.room[way]
        if excess > 0 and not _send(offered, offered.way_tail[way], offered.way_tail[way ^ 1], excess, flow):
            return False
    return True


@kernel
def _send(offered: Offered, source: int, target: int, volume: float, flow: Flow) -> bool:
    """Add a flow to the loads if there is room for it, by Edmonds and Karp's augmenting paths."""
    flow.sent[:] = 0.0
    left = volume
    while left > 0:
        if not _find_path(offered, source, target, _CRUMB * volume, flow):
            return False
        amount, node = left, target
        while node != source:
            amount, node = min(amount, _spare(flow, flow.via[node])), offered.way_tail[flow.via[node]]
        left, node = left - amount, target
        while node != source:
            way = flow.via[node]
            flow.sent[way] += amount
            flow.sent[way ^ 1] -= amount
            node = offered.way_tail[way]
    for way in range(len(flow.sent)):
        flow.load[way] += max(0.0, flow.sent[way])
    return True


@inner
def _spare(flow: Flow, way: int) -> float:
    return (flow.room[way] - flow.load[way]) - flow.sent[way]


@inner
def _find_path(offered: Offered, source: int, target: int, crumb: float, flow: Flow) -> bool:
    flow.searches[0] += 1
    for node in range(len(flow.via)):
        flow.via[node] = -1
    flow.queue[0], flow.via[source] = source, 0
    front, back = 0, 1
    while front < back and flow.via[target] < 0:
        node = flow.queue[front]
        front += 1
        for arc in range(offered.first_arc[node], offered.first_arc[node + 1]):
            head, way = offered.arc_head[arc], offered.arc_way[arc]
            if flow.via[head] < 0 and _spare(flow, way) > crumb:
                flow.via[head], flow.queue[back] = way, head
                back += 1
    return flow.via[target] >= 0

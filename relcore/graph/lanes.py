"""Sixty-four samples at once: bit i of every word belongs to sample i, its lane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.graph.distances import NO_LIMIT, hop_distances
from relcore.jit import Flag, inner, stopped
from relcore.model.network import Bools, Floats, Ints, Network

Words = NDArray[np.uint64]

LANES = 64
NONE, ONE, ALL = np.uint64(0), np.uint64(1), np.uint64(2**64 - 1)


class Lanes(NamedTuple):
    """One thread's working arrays."""

    failed: Words  # by element
    mean_gap: Floats  # by element: the scale of the exponential wait for its next failure
    wait: Floats  # and how many samples it has to go
    up: Words  # by link
    reached: Words  # by node
    arriving: Words  # by the parity of the distance, then by node
    frontier: Ints  # likewise
    last_arrival: Ints  # by node: its largest distance in any lane that has reached it
    needs_search: Bools  # by place among the terminals
    within: Words  # by hop limit: the lanes whose terminals are all that close


def new_lanes(network: Network, limits: Ints, rng: np.random.Generator) -> Lanes:
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        mean_gap = 1 / np.abs(np.log1p(-network.element_failure))
        wait = np.floor(rng.standard_exponential(len(mean_gap)) * mean_gap)
    return Lanes(
        failed=np.zeros(len(mean_gap), np.uint64),
        mean_gap=mean_gap,
        wait=wait,
        up=np.zeros(network.link_count, np.uint64),
        reached=np.zeros(network.node_count, np.uint64),
        arriving=np.zeros((2, network.node_count), np.uint64),
        frontier=np.zeros((2, network.node_count + 1), np.int32),
        last_arrival=np.zeros(network.node_count, np.int32),
        needs_search=np.zeros(len(network.terminals), np.bool_),
        within=np.zeros(len(limits), np.uint64),
    )


def lanes_of(marks: Bools) -> Words:
    """Return the words whose lanes are these samples' marks."""
    padded = np.append(marks, np.zeros(-len(marks) % LANES, np.bool_))
    return np.packbits(padded, bitorder="little").view(np.uint64)


def work_per_lane(network: Network, limits: Ints) -> float:
    """About how much work it is to draw one sample and to judge it."""
    hops = hop_distances(network, network.terminals[:1], network.link_failure == 1)[network.terminals[1:-1]]
    detour = min(4, int(network.link_failure.sum() / 4))
    slack = limits[0] - hops.max(initial=0) - detour
    searches = 1 + int(np.count_nonzero(hops > slack)) * (limits[0] < NO_LIMIT)
    failure = network.element_failure
    # A search passes each node once for every distance that it has in some lane.
    passes = 1 + min(8.0, 2 * float(failure.sum()) ** 0.5)
    size = network.link_count + network.node_count
    return 1e-9 * (15 * float(failure.sum()) + (2 * len(failure) + 5 * searches * passes * size) / LANES)


@inner
def draw_failures(lanes: Lanes, rng: np.random.Generator) -> None:
    """Fail every element in every lane with its own probability, by drawing the gaps between failures."""
    for element in range(len(lanes.failed)):
        word, lane = NONE, lanes.wait[element]
        while lane < LANES:
            word |= ONE << np.uint64(lane)
            lane += 1 + np.floor(rng.standard_exponential() * lanes.mean_gap[element])
        lanes.failed[element], lanes.wait[element] = word, lane - LANES


@inner
def set_failed(lanes: Lanes, element: int, lane: int, down: bool) -> None:
    shift = np.uint64(lane)
    lanes.failed[element] = lanes.failed[element] & ~(ONE << shift) | np.uint64(down) << shift


@inner
def count_tiers(network: Network, limits: Ints, lanes: Lanes, used: int, counts: Floats, stop: Flag) -> None:
    """Add the tiers of the first `used` lanes to `counts`."""
    find_tiers(network, limits, lanes, stop)
    left = ALL if used >= LANES else (ONE << np.uint64(used)) - ONE
    for tier in range(len(limits)):
        counts[tier] += _ones(left & lanes.within[tier])
        left &= ~lanes.within[tier]
    counts[len(limits)] += _ones(left)


@inner
def tier_of_lane(lanes: Lanes, lane: int) -> int:
    tier = 0
    while tier < len(lanes.within) and not lanes.within[tier] >> np.uint64(lane) & ONE:
        tier += 1
    return tier


@inner
def find_tiers(network: Network, limits: Ints, lanes: Lanes, stop: Flag) -> None:
    """From `lanes.failed` to `lanes.within`."""
    mark_links_up(network, lanes)
    for tier in range(len(limits)):
        lanes.within[tier] = ALL
    for place in range(len(network.terminals)):
        lanes.needs_search[place] = True
    tiers = len(limits)
    for place in range(len(network.terminals) - 1):
        if lanes.needs_search[place]:
            _search(network, limits, tiers, place, lanes)
            # One search settles connectivity. Others matter only to lanes still within a limit.
            while tiers and limits[tiers - 1] == NO_LIMIT:
                tiers -= 1
            if not tiers or not lanes.within[tiers - 1] or stopped(stop):
                return
            _spare_searches(network.terminals, limits, place, lanes)


@inner
def _spare_searches(terminals: Ints, limits: Ints, place: int, lanes: Lanes) -> None:
    """A terminal near enough to the last source reaches all others through it, within every limit left."""
    tightest, furthest = 0, 0
    while not lanes.within[tightest]:
        tightest += 1
    for other in range(place + 1, len(terminals)):
        furthest = max(furthest, lanes.last_arrival[terminals[other]])
    for other in range(place + 1, len(terminals)):
        lanes.needs_search[other] &= lanes.last_arrival[terminals[other]] + furthest > limits[tightest]


@inner
def mark_links_up(network: Network, lanes: Lanes) -> None:
    first_node = len(network.source)
    first_shock = first_node + len(network.is_terminal)
    for link in range(first_node):
        lanes.up[link] = ~lanes.failed[link]
    for node in range(len(network.is_terminal)):
        if lanes.failed[first_node + node]:
            for arc in range(network.first_arc[node], network.first_arc[node + 1]):
                lanes.up[network.arc_link[arc]] &= ~lanes.failed[first_node + node]
    for shock in range(len(network.shock_failure)):
        if lanes.failed[first_shock + shock]:
            for member in range(network.first_covered[shock], network.first_covered[shock + 1]):
                lanes.up[network.covered_link[member]] &= ~lanes.failed[first_shock + shock]


@inner
def _search(network: Network, limits: Ints, tiers: int, place: int, lanes: Lanes) -> None:
    """Breadth first from one terminal, narrowing `within` for the first `tiers` limits."""
    terminals, source = network.terminals, network.terminals[place]
    for node in range(len(lanes.reached)):
        lanes.reached[node] = lanes.arriving[0, node] = lanes.arriving[1, node] = NONE
    lanes.reached[source] = lanes.arriving[0, source] = ALL
    lanes.frontier[0, 0] = source
    size, hops, unfinished = 1, 0, place + 1
    for tier in range(tiers):
        while size and hops < limits[tier] and unfinished < len(terminals):
            size = _advance(network, lanes, hops % 2, size)
            hops += 1
            for arrival in range(size):
                lanes.last_arrival[lanes.frontier[hops % 2, arrival]] = hops
            while unfinished < len(terminals) and lanes.reached[terminals[unfinished]] == ALL:
                unfinished += 1
        for other in range(unfinished, len(terminals)):
            lanes.within[tier] &= lanes.reached[terminals[other]]


@inner
def _advance(network: Network, lanes: Lanes, side: int, size: int) -> int:
    """Move the frontier on by one hop, and return its new size."""
    grown = 0
    for place in range(size):
        node = lanes.frontier[side, place]
        here = lanes.arriving[side, node]
        lanes.arriving[side, node] = NONE
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            head = network.arc_head[arc]
            new = here & lanes.up[network.arc_link[arc]] & ~lanes.reached[head]
            # No branch: whether a lane is new here is close to a coin toss.
            lanes.frontier[1 - side, grown] = head
            grown += (new != NONE) & (lanes.arriving[1 - side, head] == NONE)
            lanes.arriving[1 - side, head] |= new
            lanes.reached[head] |= new
    return grown


@inner
def _ones(word: np.uint64) -> int:
    count = 0
    while word:
        word &= word - ONE
        count += 1
    return count

"""Distances in hops."""

from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, kernel
from relcore.model.network import Bools, Ints, Network

# The distance where there is no path. Twice this still fits in 32 bits.
NO_PATH = 10**9
# A hop limit that every path meets, and two paths end to end as well.
NO_LIMIT = NO_PATH - 1
_LANDMARKS = 8


class Pair(NamedTuple):
    source: int
    target: int
    hops: int


@kernel
def hop_distances(network: Network, sources: Ints, lost: Bools) -> Ints:
    """Each node's distance from the nearest of `sources`, over the links that are not `lost`."""
    hops = np.empty(len(network.is_terminal), np.int32)
    queue = np.empty(len(hops), np.int32)
    hops[:] = NO_PATH
    for place, source in enumerate(sources):
        hops[source], queue[place] = 0, source
    taken, queued = 0, len(sources)
    while taken < queued:
        node = queue[taken]
        taken += 1
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            head = network.arc_head[arc]
            if hops[head] == NO_PATH and not lost[network.arc_link[arc]]:
                hops[head], queue[queued] = hops[node] + 1, head
                queued += 1
    return hops


def farthest_pair(network: Network, lost: Bools, stop: Flag) -> Pair:
    """Two terminals at the largest distance, which is `NO_PATH` if they are apart.

    Each search bounds every terminal's eccentricity from both sides. Searching in turn from the
    most remote and the most central candidate usually settles all of them in a few searches.
    """
    terminals = network.terminals
    least, most = np.zeros(len(terminals), np.int64), np.full(len(terminals), NO_PATH)
    searched = np.zeros(len(terminals), np.bool_)
    best, place = Pair(-1, -1, 0), 0
    while True:
        hops = hop_distances(network, terminals[place : place + 1], lost)[terminals]
        farthest = int(hops.argmax())
        if hops[farthest] > best.hops:
            best = Pair(int(terminals[place]), int(terminals[farthest]), int(hops[farthest]))
        searched[place] = True
        least = np.maximum(least, np.maximum(hops, hops[farthest] - hops))
        most = np.minimum(most, hops + hops[farthest])
        most[place] = hops[farthest]
        # A longer distance needs two terminals that could both be further from something.
        if np.count_nonzero(most > best.hops) < 2 or stop[0]:
            return best
        remote_turn = np.count_nonzero(searched) % 2
        place = int(most.argmax() if remote_turn else np.where(searched, NO_PATH, least).argmin())


def central_first(network: Network) -> Network:
    """The same network with its terminals in order of remoteness, as far as a few searches tell.

    Routes from a central terminal often bring most pairs within a limit, and spare their own searches.
    """
    terminals, lost = network.terminals, network.link_failure == 1
    if len(terminals) == 2:
        return network
    remoteness, from_sources = np.zeros(len(terminals), np.int32), np.full(len(terminals), NO_PATH)
    for _ in range(_LANDMARKS):
        hops = hop_distances(network, terminals[[from_sources.argmax()]], lost)[terminals]
        remoteness, from_sources = np.maximum(remoteness, hops), np.minimum(from_sources, hops)
    return network.with_terminals(terminals[np.argsort(remoteness, kind="stable")])

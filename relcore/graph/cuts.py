"""The likeliest cut between the terminals: a minimum cut on capacities −log q."""

import numpy as np

from relcore.graph.flow import (
    UNCUTTABLE,
    WORK,
    Flow,
    augment,
    bottleneck,
    drain,
    empty_flow,
    find_path,
    join_far_end,
)
from relcore.jit import Flag, inner, kernel, stopped
from relcore.model.network import Ints, Network

# Diving finds paths fast, but only short paths bound the number of augmentations.
_MOST_DIVES = 64


def likeliest_cut(network: Network, stop: Flag) -> Ints:
    """The links whose joint failure is the likeliest to part the terminals; empty if no cut can fail.

    Nodes and shocks are taken not to fail. Links that always fail are listed with the rest.
    """
    return crossing_links(empty_flow(network), stop)


def crossing_links(flow: Flow, stop: Flag) -> Ints:
    """The links across a minimum cut on the capacities that `flow` has now."""
    cut = np.empty_like(flow.used)
    size = _likeliest_cut(flow, np.arange(len(cut), dtype=np.int32), cut, stop)
    return cut[: 0 if stop[0] else size].copy()


@kernel
def _likeliest_cut(flow: Flow, links: Ints, cut: Ints, stop: Flag) -> int:
    return least_cut(flow, UNCUTTABLE, links, cut, stop)[1]


@inner
def least_cut(flow: Flow, limit: int, links: Ints, cut: Ints, stop: Flag) -> tuple[int, int]:
    """The capacity of a minimum cut, or `limit` if none is smaller, and how many of `links` cross it.

    Those are written to `cut`, in their order. Each terminal in turn sends flow to those before it,
    until it matches the least cut so far. Earlier flow stays, which keeps later searches local.
    """
    size = 0
    for joined in range(1, len(flow.terminals)):
        join_far_end(flow, joined - 1)
        sent, paths = 0, 0
        while sent < limit and not stopped(stop):
            meeting, side = find_path(flow, joined, paths < _MOST_DIVES)
            if meeting < 0:
                limit, size = sent, _list_crossing(flow, side, links, cut)
                break
            amount = min(bottleneck(flow, meeting), limit - sent)
            if sent + amount == UNCUTTABLE:
                break  # links that cannot fail join this terminal to the others
            augment(flow, meeting, amount)
            sent, paths = sent + amount, paths + 1
    drain(flow)
    return limit, size


@inner
def _list_crossing(flow: Flow, side: int, links: Ints, cut: Ints) -> int:
    size = 0
    for link in links:
        if _is_inside(flow, 2 * link, side) != _is_inside(flow, 2 * link + 1, side):
            cut[size] = link
            size += 1
    flow.counters[WORK] += len(links) // 3
    return size


@inner
def _is_inside(flow: Flow, way: int, side: int) -> bool:
    mark = flow.mark[flow.way_tail[way]]
    is_far_side = side & 1
    return mark >= side if is_far_side else mark == side

"""Blocks of joined nodes that know when they hold every terminal. The latest merges can be undone."""

from typing import NamedTuple

import numpy as np

from relcore.jit import inner
from relcore.model.network import Bools, Ints

# Places in `Blocks.counters`: merges so far, and blocks that hold a terminal.
MERGES, PARTS = range(2)


class Blocks(NamedTuple):
    parent: Ints
    size: Ints
    terminals: Ints  # how many each block holds
    merged: Ints  # the root that each merge put under another
    counters: Ints


def empty_blocks(node_count: int) -> Blocks:
    """Room for the blocks, to be set up by `separate`."""
    parent, size, terminals, merged = (np.zeros(node_count, np.int32) for _ in range(4))
    return Blocks(parent, size, terminals, merged, np.zeros(2, np.int32))


@inner
def separate(blocks: Blocks, is_terminal: Bools) -> None:
    """Make each node a block of its own."""
    parts = 0
    for node in range(len(is_terminal)):
        blocks.parent[node], blocks.size[node], blocks.terminals[node] = node, 1, is_terminal[node]
        parts += is_terminal[node]
    blocks.counters[MERGES], blocks.counters[PARTS] = 0, parts


@inner
def merge(blocks: Blocks, one: int, other: int) -> None:
    """Join the blocks of two nodes. Paths are never shortened, so the trees record the order of merges."""
    parent = blocks.parent
    while parent[one] != one:
        one = parent[one]
    while parent[other] != other:
        other = parent[other]
    if one == other:
        return
    small, large = (one, other) if blocks.size[one] < blocks.size[other] else (other, one)
    blocks.counters[PARTS] -= (blocks.terminals[small] > 0) & (blocks.terminals[large] > 0)
    parent[small] = large
    blocks.size[large] += blocks.size[small]
    blocks.terminals[large] += blocks.terminals[small]
    blocks.merged[blocks.counters[MERGES]] = small
    blocks.counters[MERGES] += 1


@inner
def undo_merges(blocks: Blocks, kept: int) -> None:
    """Go back to the blocks as they were after the first `kept` merges."""
    while blocks.counters[MERGES] > kept:
        blocks.counters[MERGES] -= 1
        small = blocks.merged[blocks.counters[MERGES]]
        large = blocks.parent[small]
        blocks.parent[small] = small
        blocks.size[large] -= blocks.size[small]
        blocks.terminals[large] -= blocks.terminals[small]
        blocks.counters[PARTS] += (blocks.terminals[small] > 0) & (blocks.terminals[large] > 0)


@inner
def all_joined(blocks: Blocks) -> bool:
    return blocks.counters[PARTS] == 1

"""Each site's chance of having no route within its limit, from its tree, for many sets of probabilities."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.conditioning.branching import BACKUP_HEADER
from relcore.methods.conditioning.tree import APART, BACKUPS, BRANCH, FIRST, OPEN, Tree
from relcore.methods.replay.columns import with_columns
from relcore.methods.replay.replay import LANES, Replay, Replayed, in_lanes
from relcore.model.network import Floats

_BRANCH_WORK, _BACKUP_WORK, _TREE_WORK = 2e-9, 1e-9, 1e-6


class RecordedTree(NamedTuple):
    tree: Tree
    real_share: float  # of its open risk, by samples at the probabilities that it was grown for
    is_finished: bool


class RoutesReplay(Replay):
    def __init__(self, trees: Sequence[RecordedTree], columns: Sequence[int]) -> None:
        """`columns` gives each of the network's elements its column in what is replayed, or −1 for never."""
        self._trees, self._columns = trees, [*columns, -1]  # the last stands for nothing
        self.is_exact = all(one.is_finished for one in trees)
        self.work = sum(
            _TREE_WORK + _BRANCH_WORK * len(one.tree.mass) + _BACKUP_WORK * len(one.tree.backups)
            for one in trees
        )

    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        count = len(failure)
        blocks = in_lanes(with_columns(failure, self._columns))
        sums = np.zeros((len(self._trees), len(blocks), 2, LANES))
        for one, own in zip(self._trees, sums, strict=True):
            _replay(one.tree, blocks, own, stop)
        low, left_open = sums.transpose(2, 1, 3, 0).reshape(2, -1, len(self._trees))[:, :count]
        value = low + left_open * [one.real_share for one in self._trees]
        return Replayed(*np.minimum((value, low, low + left_open), 1.0))


@kernel
def _replay(tree: Tree, blocks: Floats, sums: Floats, stop: Flag) -> None:
    """Add to `sums`, by block: what has no route, and the risk that is open."""
    mass, scratch = np.ones((len(tree.mass), LANES)), np.empty((4, LANES))
    for block in range(len(blocks)):
        if stopped(stop):
            return
        if tree.status[0] == APART or tree.status[0] == OPEN:
            for lane in range(LANES):
                sums[block, 0 if tree.status[0] == APART else 1, lane] = 1.0
        for split in range(1, tree.splits[0]):
            _weigh(tree, split, blocks[block], mass, scratch, sums[block])


@inner
def _weigh(tree: Tree, split: int, failure: Floats, mass: Floats, scratch: Floats, sums: Floats) -> None:
    left, all_broken, has_tails = scratch[0], scratch[1], False
    for lane in range(LANES):
        left[lane] = mass[tree.split[split, BRANCH], lane]
    for branch in range(tree.split[split, FIRST], tree.split[split + 1, FIRST]):
        own, chance = mass[branch], failure[tree.element[branch]]
        for lane in range(LANES):
            own[lane] = left[lane] * chance[lane]
            left[lane] *= 1 - chance[lane]
        if tree.status[branch] == APART:
            for lane in range(LANES):
                sums[0, lane] += own[lane]
        elif tree.status[branch] == OPEN and tree.tails[split, 1] > 0:
            if not has_tails:
                _break_backups(tree, split, failure, all_broken, scratch[2], scratch[3])
                has_tails = True
            for lane in range(LANES):
                sums[1, lane] += own[lane] * all_broken[lane]


@inner
def _break_backups(
    tree: Tree, split: int, failure: Floats, all_broken: Floats, broken: Floats, whole: Floats
) -> None:
    for lane in range(LANES):
        all_broken[lane] = 1.0
    place = tree.split[split, BACKUPS]
    while place < tree.split[split + 1, BACKUPS]:
        first = place + BACKUP_HEADER
        place = first + tree.backups[place + 1]
        for lane in range(LANES):
            broken[lane], whole[lane] = 0.0, 1.0
        for member in range(first, place):
            chance = failure[tree.backups[member]]
            for lane in range(LANES):
                broken[lane] += whole[lane] * chance[lane]
                whole[lane] *= 1 - chance[lane]
        for lane in range(LANES):
            all_broken[lane] *= broken[lane]

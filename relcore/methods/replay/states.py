"""Any judge's chance of a failure for many sets of probabilities, from one tree of states and its samples.

Verdicts do not depend on the probabilities. The tree's weights are worked out again, which gives certain
bounds, and each sample of what is open is weighed by how much likelier it has become.
"""

from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.replay.replay import LANES, Replay, Replayed, in_lanes
from relcore.methods.states.branches import Branches, relies
from relcore.methods.states.enumeration import Enumeration
from relcore.methods.states.tree import Remainder
from relcore.model.network import Bools, Floats, Ints

_ELEMENT_WORK, _SAMPLE_WORK = 6e-10, 1e-8
_TINY = 1e-300


class _Family(NamedTuple):
    """By state."""

    first_child: Ints  # into `child`, where each state's children are in the order of their elements
    child: Ints
    fails: Bools


class StatesReplay(Replay):
    def __init__(self, enumeration: Enumeration, remainder: Remainder, failed: Bools, count: int) -> None:
        """`failed` has the elements that are down in each sample that failed, out of `count` samples."""
        self._elements, self._tree = remainder.elements, remainder.tree
        parents = self._tree.parent[1:]
        child = 1 + np.argsort(parents, kind="stable").astype(np.int32)
        first_child = np.searchsorted(parents[child - 1], np.arange(len(parents) + 2)).astype(np.int32)
        self._family = _Family(first_child, child, np.concatenate(enumeration.verdicts))
        self._failed = failed.astype(np.float64)
        self._sample_weight = enumeration.settled.open_mass / max(1, count)
        self.is_exact = not enumeration.settled.open_mass
        self.work = _ELEMENT_WORK * len(first_child) * failed.shape[1] + _SAMPLE_WORK * len(failed)

    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        own = failure[:, self._elements.position]
        blocks = in_lanes(own)
        sums, mass = np.zeros((len(blocks), 2, LANES)), np.empty((len(self._family.fails), LANES))
        _replay(self._tree, self._family, blocks, mass, sums, stop)
        low, left_open = (np.minimum(sums[:, end].reshape(-1, 1)[: len(own)], 1.0) for end in range(2))
        drawn_at, own = self._elements.failure, own.clip(_TINY, 1 - 1e-16)
        log_up = np.log1p(-own) - np.log1p(-drawn_at)
        log_ratios = (np.log(own / drawn_at) - log_up) @ self._failed.T + log_up.sum(axis=1, keepdims=True)
        sampled = self._sample_weight * np.exp(log_ratios).sum(axis=1, keepdims=True)
        high = np.minimum(low + left_open, 1.0)
        return Replayed(np.minimum(low + sampled, high), low, high)


@kernel
def _replay(tree: Branches, family: _Family, blocks: Floats, mass: Floats, sums: Floats, stop: Flag) -> None:
    """Add to `sums`, by block: what has failed, and what is open. A parent comes before its children."""
    for block in range(len(blocks)):
        if stopped(stop):
            return
        for lane in range(LANES):
            mass[0, lane] = 1.0
        _weigh(tree, family, blocks[block], mass, sums[block])


@inner
def _weigh(tree: Branches, family: _Family, failure: Floats, mass: Floats, sums: Floats) -> None:
    for state in range(len(mass)):
        own, place = mass[state], family.first_child[state]
        for element in range(len(failure)):
            if not relies(tree, state, element):
                continue
            has_child = place < family.first_child[state + 1]
            if has_child:
                for lane in range(LANES):
                    mass[family.child[place], lane] = 0.0
            lost, chance = mass[family.child[place]] if has_child else sums[1], failure[element]
            place += 1
            for lane in range(LANES):
                lost[lane] += own[lane] * chance[lane]
                own[lane] *= 1 - chance[lane]
        if family.fails[state]:
            for lane in range(LANES):
                sums[0, lane] += own[lane]

"""A judge's verdicts on the likeliest states, and on unbiased samples of those that are left."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, kernel
from relcore.methods.sampler import Batch, Sampler, observations_per_batch
from relcore.methods.states.elements import Elements
from relcore.methods.states.judge import Judge
from relcore.methods.states.tree import FEWEST_IN_BATCH, StateTree
from relcore.methods.tally import Tally
from relcore.model.network import Bools, Floats, Ints

_ELEMENT_WORK, _SCAN_WORK, _BATCH_WORK = 1.5e-8, 5e-9, 1.5e-4
_MOST_FAILED_KEPT = 5000
_DEEPER = 1.5  # a drawn state has more failures than those judged so far, and costs more


class Settled(NamedTuple):
    """Certain lower bounds. Each truth lies within `open_mass` above its own."""

    failed_mass: float
    parts: Floats
    open_mass: float
    failed_states: Ints  # the first that were found


class Enumeration:
    """Judges the states of a tree. `settled` is replaced whole, so another thread may read it."""

    def __init__(self, elements: Elements, judge: Judge) -> None:
        self.tree, self.judge = StateTree(elements), judge
        self.settled = Settled(0.0, np.zeros(judge.part_count), 1.0, np.empty(0, np.int32))
        self.verdicts: list[Bools] = []  # whether each state fails, in batches
        self.work = 0.0
        self.state_work = 1e-4  # lately

    def grow(self, work: float, most_bytes: float, stop: Flag) -> None:
        tree, judge, until = self.tree, self.judge, self.work + work
        work_before, count_before = self.work, tree.count
        while self.work < until and self.settled.open_mass and tree.bytes < most_bytes:
            affordable = max(FEWEST_IN_BATCH, int((until - self.work) / self.state_work))
            first, down = tree.count, tree.take(min(judge.most_states, affordable))
            verdicts = judge.judge(down, stop)
            if stop[0]:
                return
            weights, known = tree.settle(verdicts.relied_on), self.settled
            self.verdicts.append(verdicts.fails)
            failed = np.flatnonzero(verdicts.fails).astype(np.int32)
            self.settled = Settled(
                known.failed_mass + float(weights[failed].sum()),
                known.parts + _weighted_sums(verdicts.hits, failed, weights),
                tree.open_mass,
                np.concatenate((known.failed_states, first + failed))[:_MOST_FAILED_KEPT],
            )
            own_work = len(down) * len(tree.elements.failure) * _ELEMENT_WORK + tree.count * _SCAN_WORK
            self.work += verdicts.work + own_work + _BATCH_WORK
            self.state_work = (self.work - work_before) / (tree.count - count_before)


@kernel
def _weighted_sums(hits: Bools, states: Ints, weights: Floats) -> Floats:
    sums = np.zeros(hits.shape[1])
    for state in states:
        for part in range(len(sums)):
            sums[part] += weights[state] if hits[state, part] else 0.0
    return sums


@dataclass(frozen=True, slots=True)
class PartsBatch(Batch):
    """Counts its parts' hits in one array: there may be too many for a tally each."""

    hits: Floats = field(default_factory=lambda: np.zeros(1))

    def __add__(self, other: Batch) -> "PartsBatch":
        more = other.hits if isinstance(other, PartsBatch) else 0.0
        return PartsBatch(self.value + other.value, hits=self.hits + more)

    __radd__ = __add__


class OpenStates(Sampler):
    """Each observation is the open probability or 0, so their mean has binomial limits."""

    description = "the failure states that were not gone through"

    def __init__(self, enumeration: Enumeration) -> None:
        self.settled, self._remainder = enumeration.settled, enumeration.tree.remainder()
        self._judge = enumeration.judge.copy()
        self.certain, self.ceiling = self.settled.failed_mass, self.settled.open_mass
        self._work = _DEEPER * enumeration.state_work
        self._idle: list[Judge] = []  # each may keep what it has learnt, and serves one thread at a time
        self.batch_size = min(
            self._judge.most_states, max(FEWEST_IN_BATCH, observations_per_batch(self._work))
        )

    @property
    def work(self) -> float:
        return self._work

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        try:
            judge = self._idle.pop()
        except IndexError:
            judge = self._judge.copy()
        verdicts = judge.judge(self._remainder.draw(count, rng), stop)
        self._idle.append(judge)
        failed = np.flatnonzero(verdicts.fails).astype(np.int32)
        tally = Tally.of((self.settled.open_mass, 0.0), (len(failed), count - len(failed)))
        return PartsBatch(tally, hits=_weighted_sums(verdicts.hits, failed, np.ones(count)))

"""Failure states in order of probability, and unbiased samples of those that are left."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, kernel
from relcore.methods.sampler import Batch, Sampler, observations_per_batch
from relcore.methods.states.branches import (
    DOWN,
    FREE,
    Branches,
    Fixings,
    add_likeliest,
    draw_open,
    new_branches,
    settle,
)
from relcore.methods.states.elements import Elements, elements_over, links_down
from relcore.methods.tally import Tally
from relcore.methods.traffic.router import Router
from relcore.model.network import Bools, Floats, Ints

_ELEMENT_WORK, _SCAN_WORK, _BATCH_WORK = 1.5e-8, 5e-9, 1.5e-4
_FEWEST_IN_BATCH = 16
_MOST_SHORT_KEPT = 5000
_DEEPER = 1.5  # a drawn state has more failures than those judged so far, and costs more


class StateTree:
    """Call `take` for the next likeliest states, and then `settle` with what they rely on."""

    def __init__(self, elements: Elements) -> None:
        self.elements, self.count = elements, 0
        self._tree = new_branches(1024, len(elements.failure))

    @property
    def open_mass(self) -> float:
        return float(self._tree.open_mass[: self.count].sum()) if self.count else 1.0

    @property
    def bytes(self) -> int:
        return sum(column.nbytes for column in self._tree)

    def take(self, most: int) -> Bools:
        """The links down in each new state. Few are taken at once, since their children may come next."""
        failure, count = self.elements.failure, self.count
        most = min(most, max(_FEWEST_IN_BATCH, count // 4))
        if count + most > len(self._tree.parent):
            more = new_branches(count + most, len(failure))
            self._tree = Branches._make(
                np.concatenate((getattr(self._tree, name), getattr(more, name))) for name in more._fields
            )
        self._fixings: Fixings = np.zeros((1, len(failure)), np.int8)
        if count:
            parents = np.argpartition(-self._tree.next_mass[:count], min(most, count) - 1)[:most]
            self._fixings = add_likeliest(self._tree, failure, parents.astype(np.int32), count, most)
        return links_down(self.elements, self._fixings == DOWN)

    def settle(self, relied_on: Bools) -> Floats:
        """The probability that each of the states just taken stands for."""
        first, added = self.count, len(relied_on)
        matters = elements_over(self.elements, relied_on) & (self._fixings == FREE)
        self._tree.relied_on[first : first + added] = np.packbits(matters, axis=1, bitorder="little")
        self.count += added
        return settle(self._tree, self.elements.failure, first, added)

    def failed_in(self, state: int) -> frozenset[int]:
        """Places in `elements`."""
        failed = []
        while state:
            failed.append(int(self._tree.element[state]))
            state = self._tree.parent[state]
        return frozenset(failed)

    def remainder(self) -> "Remainder":
        tree = Branches._make(column[: self.count].copy() for column in self._tree)
        return Remainder(self.elements, tree, np.cumsum(tree.open_mass / self.open_mass))


class Remainder(NamedTuple):
    """The states that a tree had left open at some moment."""

    elements: Elements
    tree: Branches
    shares: Floats  # running totals

    def draw(self, count: int, rng: np.random.Generator) -> Bools:
        """The links down in each of `count` independent states."""
        states = np.searchsorted(self.shares, rng.random(count) * self.shares[-1], side="right")
        failed = draw_open(self.tree, self.elements.failure, states.astype(np.int32), rng)
        return links_down(self.elements, failed)


class Settled(NamedTuple):
    """Certain lower bounds. Each truth lies within `open_mass` above its own."""

    shortfall: float
    parts: Floats
    open_mass: float
    short_states: Ints  # the first that were found


class Enumeration:
    """Judges the states of a tree. `settled` is replaced whole, so another thread may read it."""

    def __init__(self, elements: Elements, router: Router) -> None:
        self.tree, self.router = StateTree(elements), router
        self.settled = Settled(0.0, np.zeros(router.part_count), 1.0, np.empty(0, np.int32))
        self.work = 0.0
        self.state_work = 1e-4  # lately

    def grow(self, work: float, most_bytes: float, stop: Flag) -> None:
        tree, router, until = self.tree, self.router, self.work + work
        work_before, count_before = self.work, tree.count
        while self.work < until and self.settled.open_mass and tree.bytes < most_bytes:
            affordable = max(_FEWEST_IN_BATCH, int((until - self.work) / self.state_work))
            first, down = tree.count, tree.take(min(router.most_states, affordable))
            verdicts = router.judge(down, stop)
            if stop[0]:
                return
            weights, known = tree.settle(verdicts.relied_on), self.settled
            short = np.flatnonzero(verdicts.is_short).astype(np.int32)
            self.settled = Settled(
                known.shortfall + float(weights[short].sum()),
                known.parts + _weighted_sums(verdicts.hits, short, weights),
                tree.open_mass,
                np.concatenate((known.short_states, first + short))[:_MOST_SHORT_KEPT],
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
        self._router = enumeration.router.with_capacity(enumeration.router.capacity)
        self.certain, self.ceiling = self.settled.shortfall, self.settled.open_mass
        self._work = _DEEPER * enumeration.state_work
        self._idle: list[Router] = []  # each has a warm solver, and serves one thread at a time
        self.batch_size = min(
            self._router.most_states, max(_FEWEST_IN_BATCH, observations_per_batch(self._work))
        )

    @property
    def work(self) -> float:
        return self._work

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        try:
            router = self._idle.pop()
        except IndexError:
            router = self._router.with_capacity(self._router.capacity)
        verdicts = router.judge(self._remainder.draw(count, rng), stop)
        self._idle.append(router)
        short = np.flatnonzero(verdicts.is_short).astype(np.int32)
        tally = Tally.of((self.settled.open_mass, 0.0), (len(short), count - len(short)))
        return PartsBatch(tally, hits=_weighted_sums(verdicts.hits, short, np.ones(count)))

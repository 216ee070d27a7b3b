"""What the runner asks of a sampling method."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from relcore.jit import Flag, new_flag
from relcore.methods.tally import Tally
from relcore.model import Tiers
from relcore.model.network import Network

# Work is a count of operations, in seconds of a typical core. A batch's size comes from that and never
# from a clock, so that a seeded run draws the same batches on every machine.
BATCH_WORK = 0.04


@dataclass(frozen=True)
class Setup:
    """All that a method's `prepare` gets.

    The runner has dealt with terminals that are always apart or, without tiers, never apart.
    Links with probability 0 or 1, loops, parallel links and stray components all remain.
    """

    network: Network
    tiers: Tiers | None = None
    options: Mapping[str, Any] = field(default_factory=dict)  # every option of the method, checked
    link_ids: tuple[str, ...] = ()  # for options that name links; empty when the network was reduced
    samples: int | None = None  # the run's limit, if it has one
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))  # for pilots
    stop: Flag = field(default_factory=new_flag)


@dataclass(frozen=True, slots=True)
class Batch:
    """The tally of the estimated quantity and, with tiers, of each tier's probability."""

    value: Tally = field(default_factory=Tally)
    parts: tuple[Tally, ...] = ()
    doubt: str = field(default="", kw_only=True)  # why the observations may not be independent

    def __add__(self, other: "Batch") -> "Batch":
        pairs = zip_longest(self.parts, other.parts, fillvalue=Tally())
        parts = tuple(mine + theirs for mine, theirs in pairs)
        return Batch(self.value + other.value, parts, doubt=self.doubt or other.doubt)


@dataclass(frozen=True, slots=True)
class Step:
    """One decision in one sample, for stepping through it. Numbers are positions of elements."""

    text: str  # what happened, in a sentence; "{element}" stands for the decided element's name
    up: tuple[int, ...]  # all that is fixed so far
    down: tuple[int, ...]
    focus: tuple[tuple[int, ...], ...] = ()  # the current paths, or the current cut
    element: int | None = None
    original: float | None = None  # the probability of what was drawn, under the true law
    changed: float | None = None  # and under the law that it was drawn from
    weight: float = 1.0
    value: float | None = None  # the sample's value so far
    focus_name: str = ""  # what `focus` is, for a legend


class Sampler(ABC):
    """A prepared method. It is picklable, and many threads may call `draw` at once.

    The estimate is `certain` plus the mean of independent observations.
    """

    batch_size: int  # observations in a full batch; see `observations_per_batch`
    points: int = 1  # samples in one observation: more than 1 for a randomised point set
    certain: float = 0.0  # the share of the answer that is known without sampling
    certain_tiers: tuple[float, ...] = ()  # likewise for each tier's probability
    open_probability: float = 1.0  # with tiers, the probability that `certain_tiers` leave to sampling
    ceiling: float | None = None  # the largest possible observation, where it is known
    is_exact: bool = False  # nothing is left to sample: the answer is `certain`
    is_built_in: bool = True  # a user's function may be biased, and its `work` is only the least possible
    notes: tuple[str, ...] = ()  # what the preparation found, in words
    description = "the states of the whole network"  # what it draws

    @abstractmethod
    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        """Tally `count` observations. Once `stop` is set, return anything soon: it is thrown away."""

    @property
    def work(self) -> float:
        """What one observation costs."""
        return BATCH_WORK / self.batch_size

    def answer(self, mean: float) -> float:
        """What the answer is if observations have this mean."""
        return self.certain + mean

    def figures(self, batch: Batch) -> tuple[float, float]:
        """The estimate and its standard error."""
        return self.answer(batch.value.mean), batch.value.std_error

    def trace(self, rng: np.random.Generator, stop: Flag) -> list[Step]:
        """The steps of one sample, recorded by the code that `draw` runs."""
        raise NotImplementedError


class Wrapped(Sampler):
    """Draws as another sampler does, and reads the tally its own way."""

    def __init__(self, inner: Sampler) -> None:
        self.inner = inner
        self.batch_size, self.points, self.ceiling = inner.batch_size, inner.points, inner.ceiling
        self.certain, self.is_exact = inner.certain, inner.is_exact
        self.certain_tiers, self.open_probability = inner.certain_tiers, inner.open_probability
        self.notes, self.description = inner.notes, inner.description
        self.is_built_in = inner.is_built_in

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        return self.inner.draw(count, rng, stop)

    def answer(self, mean: float) -> float:
        return self.inner.answer(mean)


def observations_per_batch(work: float) -> int:
    """The batch size for a method whose observation costs about this much."""
    return max(1, int(BATCH_WORK / work))

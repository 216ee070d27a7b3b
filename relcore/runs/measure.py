"""The seam between what counts as failure and how a run goes about it.

Stop rules, tallies, bounds and verdicts are written once, in terms of these two classes.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from relcore.jit import Flag
from relcore.methods.sampler import Batch, Sampler
from relcore.runs.result import SMALLEST, Interval, Result

if TYPE_CHECKING:
    from relcore.runs.context import Run


class Prover(ABC):
    """A way to certain bounds, in steps that each cost a few times the one before."""

    name: str  # as the subject of a sentence: "the skeleton"
    bounds: Interval = (0.0, math.inf)
    work = 0.0  # so far
    next_work: float  # about what the next step will cost; infinite once no step would help
    handicap = 1.0  # it gets the work of the other provers, divided by this
    is_exact = False  # both bounds are the answer
    searches_cuts = False  # a result that is not proven needs the lower bound of such a prover

    @abstractmethod
    def step(self, known: Interval, stop: Flag) -> None:
        """Tighten `bounds`. `known` is the best of all provers' bounds so far."""

    def work_to_polish(self) -> float:
        """About how much more work would make it exact, or as good as."""
        return math.inf

    def samplers(self, stop: Flag) -> list[Sampler]:
        """Unbiased ways to sample what the bounds leave open, each with a true `ceiling`."""
        return []


class Measure(ABC):
    """A quantity to estimate: the mean of some loss over the states of a network. One serves one run."""

    range: Interval = (0.0, 1.0)
    smallest = SMALLEST  # below this, underflow may have eaten its digits
    # Methods for when nothing can be proven, in groups whose blind spots differ.
    second_opinions: Sequence[Sequence[str]] = ()

    def obvious(self, run: "Run") -> Result | None:
        """The result, if it needs no method."""
        return None

    @abstractmethod
    def provers(self, run: "Run", stop: Flag) -> list[Prover]:
        """Called once, inside a task."""

    @abstractmethod
    def solve_exactly(self, run: "Run") -> Result:
        """The method `exact`."""

    def plain_samplers(self, run: "Run", stop: Flag) -> list[Sampler]:
        """Samplers with a true `ceiling` that need no prover."""
        return []

    def prepare_parts(self, run: "Run") -> None:  # noqa: B027
        """Work on the parts of the answer, once `auto` has the whole from bounds. It may be halted."""

    def with_parts(self, result: Result, sampler: Sampler | None, batch: Batch | None) -> Result:
        """The result with its parts, such as tiers: from the samples if there are any, else from bounds."""
        return result

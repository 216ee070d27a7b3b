"""One run under way, and the measure that it estimates.

Stop rules, tallies, bounds and verdicts are written once, in terms of these two classes.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from relcore.figures import SMALLEST, Interval, between_bounds
from relcore.jit import Flag
from relcore.methods.sampler import Batch, Sampler
from relcore.model import Scenario, Tiers
from relcore.model.network import Network
from relcore.runs.bounds import Bounds
from relcore.runs.prover import Prover
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Runner
from relcore.runs.trust import PROVEN, Verdict, doubted, too_small


@dataclass
class Run:
    scenario: Scenario
    network: Network
    measure: "Measure"
    request: Request  # seeded
    runner: Runner
    notes: list[str] = field(default_factory=list)
    checking_seconds: float = 0.0  # CPU time that went to checking a named method, and is not its own

    def __post_init__(self) -> None:
        self.bounds = Bounds(self.measure.range)
        self._function_key = self.request.chosen.function_key

    def seeds(self, *stream: int) -> np.random.SeedSequence:
        """Different streams are independent, so a pilot never shares numbers with the run that it steers."""
        return np.random.SeedSequence(self.request.seed, spawn_key=stream)

    @property
    def memory_gb(self) -> float:
        return self.runner.memory_gb(self.request.options.get("memory_gb", 2.0))

    def result(
        self,
        estimate: float,
        std_error: float,
        interval: Interval,
        verdict: Verdict,
        sampler: Sampler | None = None,
        batch: Batch | None = None,
        samples: int = 0,
        exact: bool = False,
    ) -> Result:
        only_wide_bounds = not samples and std_error > estimate
        relative = std_error / estimate if estimate > 0 and not only_wide_bounds else None
        result = Result(
            method=self.request.method,
            epsilon=self.scenario.epsilon,
            seed=self.request.seed or 0,
            samples=samples,
            seconds=self.runner.seconds,
            estimate=estimate,
            std_error=std_error,
            interval=interval,
            relative_error=relative * samples**0.5 if relative is not None and samples > 1 else None,
            wnrv=None
            if relative is None
            else relative**2 * (self.runner.cpu_seconds - self.checking_seconds),
            exact=exact,
            bounds=interval if exact else self.bounds.interval,
            trusted=verdict.trusted,
            proven=verdict.proven,
            limits=verdict.limits,
            warnings=verdict.warnings,
            notes=tuple(self.notes),
            function_key=self._function_key,
        )
        return self.measure.with_parts(result, sampler, batch)

    def certain_result(self, value: float, *warnings: str, sampler: Sampler | None = None) -> Result:
        """A value that involved no sampling. Use `exact_result` unless a 0 is known to be a true 0."""
        return self.result(
            value, 0.0, (value, value), PROVEN._replace(warnings=warnings), sampler, exact=True
        )

    def exact_result(self, value: float, sampler: Sampler | None = None) -> Result:
        """A computed value, which may have underflowed."""
        smallest = self.measure.smallest
        if value >= smallest:
            return self.certain_result(value, sampler=sampler)
        self.bounds.narrow(0.0, max(2 * value, smallest * (1 - 1e-9)))
        return self.result(value, 0.0, (0.0, self.bounds.interval[1]), too_small(smallest), sampler)

    def bounded_result(self, *doubts: str) -> Result:
        """The middle of the certain bounds, with the bounds as its interval."""
        low, high = self.bounds.interval
        if self.is_too_small:
            return self.result(low, 0.0, (low, high), too_small(self.measure.smallest))
        if not (self.bounds.are_close or doubts):
            doubts = ("The run ended before the bounds came close. Only they are known. Allow more seconds.",)
        figure = between_bounds(low, high)
        verdict = doubted(*doubts) if doubts else PROVEN
        return self.result(figure.estimate, figure.std_error, (low, high), verdict)

    @property
    def is_too_small(self) -> bool:
        low, high = self.bounds.interval
        return low < self.measure.smallest and high < 3 * self.measure.smallest


class Measure(ABC):
    """A quantity to estimate: the mean of some loss over the states of a network. One serves one run."""

    question: str  # the key of the question that it answers
    tiers: Tiers | None = None  # for the methods that take them
    range: Interval = (0.0, 1.0)
    smallest = SMALLEST  # below this, underflow may have eaten its digits
    # Methods for when nothing can be proven, in groups whose blind spots differ.
    second_opinions: Sequence[Sequence[str]] = ()

    def obvious(self, run: Run) -> Result | None:
        """The result, if it needs no method."""
        return None

    @abstractmethod
    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        """Called once, inside a task."""

    @abstractmethod
    def solve_exactly(self, run: Run) -> Result:
        """The method `exact`."""

    def plain_samplers(self, run: Run, stop: Flag) -> list[Sampler]:
        """Samplers with a true `ceiling` that need no prover."""
        return []

    def prepare_parts(self, run: Run) -> None:  # noqa: B027
        """Work on the parts of the answer, once `auto` has the whole from bounds. It may be halted."""

    def with_parts(self, result: Result, sampler: Sampler | None, batch: Batch | None) -> Result:
        """The result with its parts, such as tiers: from the samples if there are any, else from bounds."""
        return result

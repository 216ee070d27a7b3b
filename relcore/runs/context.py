"""One run under way: its problem, its crew, and the making of its results."""

from dataclasses import dataclass, field

import numpy as np

from relcore.model import Scenario
from relcore.model.network import Network
from relcore.runs.bounds import Bounds
from relcore.runs.crew import Crew
from relcore.runs.request import Request
from relcore.runs.result import SMALLEST, Interval, Result, TierResult
from relcore.runs.trust import TOO_SMALL, Verdict

NORMAL_95 = 1.959963984540054


@dataclass
class Run:
    scenario: Scenario
    network: Network
    request: Request  # seeded
    crew: Crew
    bounds: Bounds
    notes: list[str] = field(default_factory=list)

    def seeds(self, *stream: int) -> np.random.SeedSequence:
        """Different streams are independent, so a pilot never shares numbers with the run that it steers."""
        return np.random.SeedSequence(self.request.seed, spawn_key=stream)

    @property
    def memory_gb(self) -> float:
        asked = self.request.options.get("memory_gb", 2.0)
        return min(asked, self.crew.control.max_memory_gb or asked)

    def result(
        self,
        estimate: float,
        std_error: float,
        interval: Interval,
        verdict: Verdict,
        samples: int = 0,
        tiers: tuple[TierResult, ...] = (),
        exact: bool = False,
    ) -> Result:
        only_wide_bounds = not samples and std_error > estimate
        relative = std_error / estimate if estimate > 0 and not only_wide_bounds else None
        return Result(
            method=self.request.method,
            epsilon=self.scenario.epsilon,
            seed=self.request.seed or 0,
            samples=samples,
            seconds=self.crew.seconds,
            estimate=estimate,
            std_error=std_error,
            interval=interval,
            relative_error=relative * samples**0.5 if relative is not None and samples > 1 else None,
            wnrv=None if relative is None else relative**2 * self.crew.cpu_seconds,
            exact=exact,
            bounds=interval if exact else self.bounds.interval,
            trusted=verdict.trusted,
            warnings=verdict.warnings,
            notes=tuple(self.notes),
            tiers=tiers,
        )

    def certain_result(self, value: float, *warnings: str, tiers: tuple[TierResult, ...] = ()) -> Result:
        """A value that involved no sampling. Use `exact_result` unless a 0 is known to be a true 0."""
        return self.result(value, 0.0, (value, value), Verdict(True, warnings), tiers=tiers, exact=True)

    def exact_result(self, value: float, tiers: tuple[TierResult, ...] = ()) -> Result:
        """A computed value, which may have underflowed."""
        if value >= SMALLEST or (value == 0 and self.scenario.tiers):
            return self.certain_result(value, tiers=tiers)
        self.bounds.narrow(0.0, value)
        return self.result(value, 0.0, (0.0, SMALLEST), Verdict(False, (TOO_SMALL,)), tiers=tiers)

    def bounded_result(self, *doubts: str, tiers: tuple[TierResult, ...] = ()) -> Result:
        """The middle of the certain bounds, with the bounds as its interval."""
        low, high = self.bounds.interval
        if high <= SMALLEST:
            return self.exact_result(low, tiers)
        # Unless the bounds are close, their middle is no estimate: the truth is mostly near the lower one.
        estimate = (low + high) / 2 if high <= 2 * low else low
        if high > 2 * low and not doubts:
            doubts = ("The run ended before the bounds came close. Only they are known.",)
        verdict = Verdict(not doubts, doubts)
        return self.result(estimate, (high - low) / 2 / NORMAL_95, (low, high), verdict, tiers=tiers)

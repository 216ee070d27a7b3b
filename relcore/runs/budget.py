"""What an analysis may spend: time, random numbers and workers. It is passed down, and shared."""

import math
import secrets
from dataclasses import dataclass, field, replace

from relcore.model.numbers import positive, whole
from relcore.runs.control import Control
from relcore.runs.request import DEFAULT_PRECISION, DEFAULT_SECONDS, Request

_PORTIONS = 20
_NO_TIME = 1e-6  # what a part gets once the time is spent, so that it stops at once and says so


@dataclass(kw_only=True)
class Budget:
    """All that is run under its `control` from now on is charged to it. Loading and compiling are free."""

    seconds: float | None = None
    precision: float | None = None
    seed: int = 0
    control: Control = field(default_factory=Control)

    def __post_init__(self) -> None:
        if self.seconds is not None:
            self.seconds = positive(self.seconds, "seconds")
        if self.precision is not None:
            self.precision = positive(self.precision, "precision")
        self.seed = whole(self.seed, "seed")
        self._used_before = self.control.seconds_used

    @property
    def seconds_used(self) -> float:
        return self.control.seconds_used - self._used_before

    @property
    def seconds_left(self) -> float | None:
        return None if self.seconds is None else max(_NO_TIME, self.seconds - self.seconds_used)

    @property
    def is_spent(self) -> bool:
        return self.control.cancelled or self.seconds_left == _NO_TIME

    def part(
        self, share: float = 1.0, *, at_most: float = math.inf, precision: float | None = None
    ) -> "Budget":
        """Return a budget for one step: a share of the time that is left. What it does not use is kept."""
        seconds = min(at_most, share * self._roughly_left())
        return replace(
            self, seconds=seconds if seconds < math.inf else None, precision=precision or self.precision
        )

    def _roughly_left(self) -> float:
        """Steps plan their work by their time, so it is rounded for a seeded run to take the same course."""
        left = self.seconds_left
        if self.seconds is None or left is None:
            return math.inf
        return self.seconds * math.floor(_PORTIONS * left / self.seconds) / _PORTIONS or left

    def for_one_of(self, count: int) -> "Budget":
        """Return a budget for the next of `count` answers. Each stops at the usual precision, if it can."""
        return self.part(1 / count, precision=self.precision or (self.seconds and DEFAULT_PRECISION))

    def with_stop_rule(self) -> "Budget":
        if self.seconds is None and self.precision is None:
            return replace(self, seconds=DEFAULT_SECONDS, precision=DEFAULT_PRECISION)
        return self

    def request(self) -> Request:
        """Return a run of `auto` that may take all that is left."""
        return Request(precision=self.precision, seconds=self.seconds_left, seed=self.seed)


def seed_or_drawn(seed: int | None) -> int:
    return secrets.randbits(31) if seed is None else seed

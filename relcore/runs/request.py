"""What to run and when to stop."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from relcore.methods.options import check_options
from relcore.methods.table import Method, find_method
from relcore.model.numbers import positive, whole

DEFAULT_PRECISION = 0.01
DEFAULT_SECONDS = 10.0


@dataclass(frozen=True, kw_only=True)
class Request:
    """A run stops at the first of `samples`, `precision` and `seconds`; with none, at 1% or 10 s."""

    method: str = "auto"
    samples: int | None = None
    precision: float | None = None
    seconds: float | None = None
    seed: int | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    given: Method | None = None  # the method itself, which a user's name would not find

    @classmethod
    def of(cls, method: Method, **fields: Any) -> "Request":
        return cls(method=method.name, given=method if method.function_key else None, **fields)

    @property
    def chosen(self) -> Method:
        return self.given or find_method(self.method)

    def __post_init__(self) -> None:
        method = self.chosen
        checked = {
            "samples": None if self.samples is None else whole(self.samples, "samples", 1),
            "precision": None if self.precision is None else positive(self.precision, "precision"),
            "seconds": None if self.seconds is None else positive(self.seconds, "seconds"),
            "seed": None if self.seed is None else whole(self.seed, "seed"),
            "options": check_options(method.name, method.options, self.options),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def has_stop_rule(self) -> bool:
        return (self.samples, self.precision, self.seconds) != (None, None, None)

    def with_stop_rule(self) -> "Request":
        return (
            self
            if self.has_stop_rule
            else replace(self, precision=DEFAULT_PRECISION, seconds=DEFAULT_SECONDS)
        )

    def seeded(self) -> "Request":
        """With a seed, drawn if none was given, so that every result can be reproduced."""
        return self if self.seed is not None else replace(self, seed=secrets.randbits(31))

"""Failure laws: each gives the probability that an element is down."""

import math
from dataclasses import dataclass

from relcore.errors import InputError, quoted
from relcore.model.numbers import positive, real

HOURS_A_YEAR = 8760.0


@dataclass(frozen=True, slots=True)
class Fixed:
    """The same probability whatever ε is."""

    value: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", real(self.value, "A failure probability", 0, 1))

    def probability(self, epsilon: float, length_km: float | None = None) -> float:
        return self.value


@dataclass(frozen=True, slots=True)
class Power:
    """a·ε^b."""

    a: float = 1.0
    b: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "a", real(self.a, "The factor a", 0))
        object.__setattr__(self, "b", real(self.b, "The exponent b", 0))

    def probability(self, epsilon: float, length_km: float | None = None) -> float:
        value = self.a * epsilon**self.b
        if value > 1:
            law = f"{self.a:g}·ε^{self.b:g}"
            raise InputError(f"The failure probability {law} is {value:g} at ε = {epsilon:g}, above 1.")
        if value == 0 and self.a > 0 and epsilon > 0:
            return math.ulp(0.0)  # underflow must not turn "very rarely" into "never"
        return value


@dataclass(frozen=True, slots=True)
class Repairable:
    """The share of time under repair, MTTR / (MTTF + MTTR)."""

    mttf_hours: float
    mttr_hours: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "mttf_hours", positive(self.mttf_hours, "mttf_hours"))
        object.__setattr__(self, "mttr_hours", real(self.mttr_hours, "mttr_hours", 0))

    def probability(self, epsilon: float, length_km: float | None = None) -> float:
        return _share_of_time_down(self.mttr_hours / self.mttf_hours)


@dataclass(frozen=True, slots=True)
class FibreCuts:
    """A cable that is cut in proportion to its length. The defaults are dated US figures."""

    cuts_per_1000km_year: float = 2.7
    mttr_hours: float = 12.0

    def __post_init__(self) -> None:
        for name in ("cuts_per_1000km_year", "mttr_hours"):
            object.__setattr__(self, name, real(getattr(self, name), name, 0))

    def probability(self, epsilon: float, length_km: float | None = None) -> float:
        if length_km is None:
            raise InputError("A rate of cuts per 1000 km needs a link or a shock with a length (length_km).")
        if 0 in (self.cuts_per_1000km_year, length_km, self.mttr_hours):
            return 0.0
        cuts_an_hour = self.cuts_per_1000km_year * length_km / 1000 / HOURS_A_YEAR
        return _share_of_time_down(self.mttr_hours * cuts_an_hour)


def _share_of_time_down(down_over_up: float) -> float:
    return down_over_up / (1 + down_over_up) if math.isfinite(down_over_up) else 1.0


@dataclass(frozen=True, slots=True)
class InClass:
    """The law of the scenario's class with this id. `Scenario.law` looks it up."""

    id: str

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id:
            raise InputError(f"A class is named by its id, and not by {quoted(self.id)}.")


OwnLaw = Fixed | Power | Repairable | FibreCuts
Law = OwnLaw | InClass
EPSILON = Power()


def law_of_rate(failures: float, in_hours: float, mttr_hours: float) -> OwnLaw:
    """So many failures in so many hours of working."""
    return Repairable(in_hours / failures, mttr_hours) if failures else Fixed(0.0)


def repair_hours(law: OwnLaw | None) -> float | None:
    """Return the law's own mean time to repair, if it has one."""
    return law.mttr_hours if isinstance(law, Repairable | FibreCuts) else None


def at_probability(probability: float, mttr_hours: float | None) -> OwnLaw:
    """Return a law with this probability, and with this time to repair where it can hold one."""
    mttf_hours = mttr_hours * (1 - probability) / probability if mttr_hours and probability else 0.0
    return (
        Repairable(mttf_hours, mttr_hours) if mttr_hours and 0 < mttf_hours < math.inf else Fixed(probability)
    )


def rough_chance(law: Law, epsilon: float, length_km: float) -> float:
    """For comparing laws before there is a scenario, when a class is not known yet and counts as 0."""
    return 0.0 if isinstance(law, InClass) else law.probability(epsilon, length_km)

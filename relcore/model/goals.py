"""What a network is held to: a target for its unreliability, and a contract's allowance of downtime."""

from collections.abc import Mapping
from dataclasses import dataclass

from relcore.errors import InputError, quoted
from relcore.model.law_text import law_from_availability, parse_typed_law
from relcore.model.laws import Fixed
from relcore.model.numbers import positive, real

MONTH_HOURS = 720.0


@dataclass(frozen=True, slots=True)
class Contract:
    """It is broken by more than `allow_hours` down, in all, within one period."""

    period_hours: float
    allow_hours: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "period_hours", positive(self.period_hours, "The contract's period_hours"))
        object.__setattr__(self, "allow_hours", real(self.allow_hours, "The contract's allow_hours", 0))


def as_contract(value: object, _name: str = "") -> Contract:
    if isinstance(value, Contract):
        return value
    if not isinstance(value, Mapping) or value.keys() != {"period_hours", "allow_hours"}:
        raise InputError(f"The contract needs period_hours and allow_hours alone, not {quoted(value)}.")
    return Contract(**value)


def contract_with(
    own: Contract | None, period_hours: float | None, allow_hours: float | None
) -> Contract | None:
    """Return a scenario's own contract, with any terms that are given in place of its own."""
    if own:
        period_hours = own.period_hours if period_hours is None else period_hours
        allow_hours = own.allow_hours if allow_hours is None else allow_hours
    if period_hours is None and allow_hours is None:
        return None
    if period_hours is None or allow_hours is None:
        raise InputError("A contract needs both a period and an allowance, in hours.")
    return Contract(positive(period_hours, "The period"), real(allow_hours, "The allowance", 0))


def read_target(target: float | str) -> float:
    """Return the most unreliability that is allowed. A target of 0.5 or more is read as an availability.

    >>> read_target("99.999%"), read_target("five nines"), read_target("1e-5"), read_target(0.999)
    (1e-05, 1e-05, 1e-05, 0.001)
    """
    text = target if isinstance(target, str) else repr(real(target, "The target", 0, 1))
    try:
        law = parse_typed_law(text)
        if isinstance(law, Fixed) and law.value >= 0.5:
            law = law_from_availability(text)
    except InputError:
        law = None
    if not isinstance(law, Fixed) or law.value == 0:
        raise InputError(
            f"{quoted(target)} is not a target. Write it like 99.999%, five nines, 5 min/year or 1e-5, "
            "and allow some failure."
        )
    return law.value

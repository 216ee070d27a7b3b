"""How long each element takes to repair."""

import numpy as np

from relcore.errors import InputError
from relcore.messages import Message
from relcore.model import Element, Scenario
from relcore.model.laws import repair_hours
from relcore.model.network import Floats
from relcore.presenting.names import Names

_MOST_NAMED = 3
_QUICKEST, _SLOWEST = (
    1e-30,
    1e30,
)  # hours: past these, rates times chances can overflow or vanish
_REMEDY = "give one for all that have none: the scenario's mttr_hours (--mttr-hours 4)."


def repair_rates(scenario: Scenario) -> Floats:
    """By element, per hour. It is 0 for an element that never changes, and NaN where no time is given."""
    hours = [repair_hours(scenario.law(part)) for part in scenario.parts]
    hours = [scenario.mttr_hours if own is None else own for own in hours]
    pairs = zip(scenario.probabilities, hours, strict=True)
    return np.array([0.0 if down in (0, 1) else _rate(time) for down, time in pairs])


def _rate(hours: float | None) -> float:
    if hours and not _QUICKEST <= hours <= _SLOWEST:
        raise InputError(
            f"A repair time (mttr_hours) must be from {_QUICKEST:g} to {_SLOWEST:g} hours, not {hours:.3g}."
        )
    return 1 / hours if hours else np.nan


def without_repair_time(scenario: Scenario) -> list[Element]:
    return [scenario.elements[at] for at in np.flatnonzero(np.isnan(repair_rates(scenario))).tolist()]


def missing_repairs(scenario: Scenario, remedy: str = _REMEDY) -> str | None:
    """Which elements have no repair time, and how to give one."""
    missing = without_repair_time(scenario)
    if not missing:
        return None
    names = Names.for_messages(scenario).some_elements(missing, _MOST_NAMED)
    return Message(
        f"Outages need a repair time for {names}. Write it in the law, as in “MTTF 8760 h, MTTR 4 h”, "
        f"or {remedy}",
        "missing",
    )


def known_repair_rates(scenario: Scenario) -> Floats:
    if missing := missing_repairs(scenario):
        raise InputError(missing)
    return repair_rates(scenario)

"""How long each element takes to repair."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from relcore.errors import InputError
from relcore.messages import Message
from relcore.model import Circuit, Element, Scenario
from relcore.model.laws import repair_hours
from relcore.model.network import Floats
from relcore.model.parts import Part, elements_of
from relcore.presenting.names import Names

Parts = Sequence[Part | Circuit]
_MOST_NAMED = 3
_QUICKEST, _SLOWEST = (
    1e-30,
    1e30,
)  # hours: past these, rates times chances can overflow or vanish
_REMEDY = "give one for all that have none: the scenario's mttr_hours (--mttr-hours 4)."


def repair_rates(scenario: Scenario, parts: Parts | None = None) -> Floats:
    """By element, per hour. It is 0 for an element that never changes, and NaN where no time is given."""
    chances = scenario.probabilities if parts is None else map(scenario.probability, parts)
    hours = [repair_hours(scenario.law(part)) for part in parts or scenario.parts]
    hours = [scenario.mttr_hours if own is None else own for own in hours]
    return np.array(
        [0.0 if down in (0, 1) else _rate(time) for down, time in zip(chances, hours, strict=True)]
    )


def _rate(hours: float | None) -> float:
    if hours and not _QUICKEST <= hours <= _SLOWEST:
        raise InputError(
            f"A repair time (mttr_hours) must be from {_QUICKEST:g} to {_SLOWEST:g} hours, not {hours:.3g}."
        )
    return 1 / hours if hours else np.nan


def without_repair_time(scenario: Scenario, parts: Parts | None = None) -> list[Element]:
    """Unless `parts` are given, the circuits count only on their own layer."""
    parts = parts or (scenario.parts_and_circuits if scenario.layer else scenario.parts)
    return list(elements_of(compress(parts, np.isnan(repair_rates(scenario, parts)))))


def missing_repairs(scenario: Scenario, remedy: str = _REMEDY, parts: Parts | None = None) -> str | None:
    """Which elements have no repair time, and how to give one."""
    missing = without_repair_time(scenario, parts)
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

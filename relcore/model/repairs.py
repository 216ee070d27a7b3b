"""Changing how long repairs take, and nothing else."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from relcore.model.laws import FibreCuts, Fixed, Law, Repairable, at_probability, repair_hours
from relcore.model.numbers import positive
from relcore.model.parts import Element, elements_counted
from relcore.model.scenario import Scenario


class RepairChange(NamedTuple):
    scenario: Scenario
    changed: tuple[Element, ...]  # those whose repair time is now another
    freed: tuple[Element, ...] = ()  # those that followed ε, and now keep their present probability

    @property
    def summary(self) -> str:
        return f"Changed the repair time of {elements_counted(self.changed)}."

    @property
    def cautions(self) -> list[str]:
        if not self.freed:
            return []
        return [
            f"To hold a repair time, the present probability replaces ε for {elements_counted(self.freed)}."
        ]


def repair_times(scenario: Scenario) -> dict[Element, float | None]:
    """Return the hours for each element that may be up or down, or None where nothing gives them."""
    return {
        element: repair_hours(scenario.law(part)) or scenario.mttr_hours
        for element, part, chance in zip(
            scenario.elements, scenario.parts, scenario.probabilities, strict=True
        )
        if 0 < chance < 1
    }


def with_default_repair_time(scenario: Scenario, hours: float | None) -> Scenario:
    """Set the repair time of the elements whose law gives none, if `hours` are given."""
    return scenario if hours is None else replace(scenario, mttr_hours=hours)


def change_repair_time(scenario: Scenario, chosen: Collection[Element] | None, hours: float) -> RepairChange:
    """Give the chosen elements this repair time or, with none chosen, those whose law gives none.

    A law with a rate of failure keeps that rate, so its probability changes. Any other keeps its probability.
    """
    hours, before = positive(hours, "The repair time"), repair_times(scenario)
    by_default = {element for element in before if repair_hours(scenario.law(scenario.part(element))) is None}
    sets_default = chosen is None or (bool(by_default) and by_default.issubset(chosen))
    laws: dict[Element, Law | None] = {}
    freed = []
    for element in chosen or ():
        part = scenario.part(element)
        law = scenario.law(part)
        if isinstance(law, Repairable | FibreCuts):
            if law.mttr_hours != hours:  # or it would leave its class for nothing
                laws[element] = replace(law, mttr_hours=hours)
        elif element in by_default and not sets_default and before[element] != hours:
            laws[element] = at_probability(scenario.probability(part), hours)
            if not isinstance(law, Fixed):
                freed.append(element)
    after = with_default_repair_time(scenario.with_laws(laws), hours if sets_default else None)
    changed = tuple(element for element, time in repair_times(after).items() if time != before.get(element))
    return RepairChange(after, changed, tuple(freed))

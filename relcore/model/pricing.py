"""Making actions: one for each of many elements, at a price each or per km."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.actions import Action
from relcore.model.kinds import plural
from relcore.model.law_text import law_text
from relcore.model.laws import FibreCuts, InClass, Law, Repairable
from relcore.model.numbers import real
from relcore.model.parts import Element, Part, place
from relcore.model.scenario import Scenario


def actions_for_each(
    scenario: Scenario,
    elements: Iterable[Element],
    law: Law | None,
    price: float,
    per_km: bool = False,
    name: str = "",
    mttr_hours: float | None = None,
) -> list[Action]:
    """Return an action for each element that it would change, with an id that the scenario has not used.

    It gives the `law`, or the repair time, or both. Its id is `name` and then the element's.
    """
    price = real(price, "The price", 0)
    if law is None and mttr_hours is None:
        raise InputError("An action needs a class, a law or a repair time to give.")
    taken, actions = set(scenario.action_index), []
    for element in dict.fromkeys(elements):
        part = scenario.part(element)
        own = law if mttr_hours is None else with_repair_time(scenario, [element], law, mttr_hours)
        if scenario.law(replace(part, failure=own)) == scenario.law(part):
            continue
        subject = getattr(part, "name", part.id)
        wanted = (
            f"{name.strip()} {subject}"
            if name.strip()
            else f"{part.kind} {subject} to {_named(law, mttr_hours)}"
        )
        members: Any = {plural(part.kind): (part.id,)}
        cost = cost_by_length([part], price) if per_km else price
        actions.append(Action(unused_name(wanted, taken), cost, failure=own, **members))
        taken.add(actions[-1].id)
    if not actions:
        raise InputError("That would change none of the chosen elements.")
    return actions


def with_more_actions(scenario: Scenario, actions: Iterable[Action]) -> Scenario:
    """Add them. One with the id of an action that is there takes its place."""
    offered = {action.id: action for action in (*scenario.actions, *actions)}
    return replace(scenario, actions=tuple(offered.values()))


def cost_by_length(parts: Sequence[Part], price_per_km: float) -> float:
    km = 0.0
    for part in parts:
        if (length := getattr(part, "length_km", None)) is None:
            raise InputError(f"{place(part)} has no length, which a price per km needs.")
        km += length
    return float(f"{price_per_km * km:.12g}")


def with_repair_time(
    scenario: Scenario, changed: Sequence[tuple[Any, str]], law: Law | None, hours: float
) -> Law:
    """Return `law`, or else the one that all the `changed` share, at its rate and with this repair time."""
    if law is not None:
        owners: Sequence[tuple[Any, str]] = [("class", law.id)] if isinstance(law, InClass) else []
    else:
        owners = changed
    laws = {scenario.law(scenario.part(Element(*one))) for one in owners}
    if len(laws) > 1:
        raise InputError(
            "What it names has different rates, so one law cannot hold the repair time. Split it."
        )
    own = laws.pop() if laws else law
    if not isinstance(own, FibreCuts | Repairable):
        whose = f"the {changed[0][0]} {quoted(changed[0][1])}" if changed and law is None else "its law"
        raise InputError(f"A repair time needs a rate of failure, and {whose} has none.")
    return law if law is not None and own.mttr_hours == hours else replace(own, mttr_hours=hours)


def unused_name(wanted: str, taken: Collection[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted} ({number})"
    return name


def _named(law: Law | None, mttr_hours: float | None) -> str:
    if law is None:
        return f"MTTR {mttr_hours:g} h"
    return law.id if isinstance(law, InClass) else law_text(law)

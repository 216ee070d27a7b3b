"""Edits of classes and of actions. Each takes a scenario and returns a new one, or raises `InputError`."""

from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from relcore.front.scenarios import (
    EPSILON,
    Action,
    Element,
    InClass,
    InputError,
    Law,
    PlantClass,
    Repairable,
    Scenario,
    plural,
    quoted,
    with_class,
    without_class,
)
from relgui.state.edits import fresh_ids

_FIRST_LAW = Repairable(8760, 4)


def add_class(scenario: Scenario, like: Collection[Element]) -> Scenario:
    """It has no members, and starts with the law that most of these have."""
    laws = Counter(law for element in like if (law := scenario.law(scenario.part(element))))
    name = next(fresh_ids(scenario.class_index, "type "))
    return with_class(scenario, PlantClass(name, laws.most_common(1)[0][0] if laws else _FIRST_LAW))


def change_part(scenario: Scenario, kind: str, name: str, **fields: Any) -> Scenario:
    parts: Any = tuple(replace(one, **fields) if one.id == name else one for one in scenario.parts_of(kind))
    return replace(scenario, **{plural(kind): parts})


def rename_part(scenario: Scenario, kind: str, name: str, new: str) -> Scenario:
    if new != name and new in scenario.index(kind):
        raise InputError(f"Two {plural(kind)} have the name {quoted(new)}.")
    return scenario.remapped({kind: {name: new}})


def with_new_links_in(scenario: Scenario, name: str | None) -> Scenario:
    """The links that are there already keep their law, or their class."""
    if name == scenario.link_class:
        return scenario
    return replace(with_links_settled(scenario), link_class=name)


def with_links_settled(scenario: Scenario) -> Scenario:
    """Return it with the default spelt out on each link, so that another default would not move them."""
    law = EPSILON if scenario.link_class is None else InClass(scenario.link_class)
    links = tuple(link if link.failure else replace(link, failure=law) for link in scenario.links)
    return replace(scenario, links=links)


def delete_classes(scenario: Scenario, names: Iterable[str], heir: Law | None) -> Scenario:
    for name in names:
        scenario = without_class(scenario, name, heir)
    return scenario


def offering(baseline: Scenario, design: Scenario, actions: Iterable[Action]) -> Scenario:
    """Return a baseline that has these actions of the design's, from which a report takes their prices."""
    for action in actions:
        named = {design.class_of(action), *map(design.class_of, action.add), *action.classes}
        lacking = (one for one in design.classes if one.id in named and one.id not in baseline.class_index)
        offered = {one.id: one for one in (*baseline.actions, action)}
        with suppress(InputError):  # it is about something that the baseline never had
            baseline = replace(
                baseline, classes=(*baseline.classes, *lacking), actions=tuple(offered.values())
            )
    return baseline

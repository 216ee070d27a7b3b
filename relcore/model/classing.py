"""Edits of classes, and buying actions."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.actions import Action
from relcore.model.classes import PlantClass
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.laws import InClass, Law, OwnLaw
from relcore.model.parts import Element
from relcore.model.scenario import Scenario


def members_of(scenario: Scenario) -> dict[str, list[Element]]:
    """Return every class's links, nodes, shocks and circuits."""
    members: dict[str, list[Element]] = {one.id: [] for one in scenario.classes}
    for part in scenario.parts_and_circuits:
        if (name := scenario.class_of(part)) is not None:
            members[name].append(Element(part.kind, part.id))
    return members


def with_class(scenario: Scenario, changed: PlantClass) -> Scenario:
    """Add a class, or put it in the place of the one with its id."""
    return with_classes(scenario, [changed])


def with_classes(scenario: Scenario, changed: Iterable[PlantClass]) -> Scenario:
    classes = {one.id: one for one in (*scenario.classes, *changed)}
    return replace(scenario, classes=tuple(classes.values()))


def without_class(scenario: Scenario, name: str, heir: Law | None = None) -> Scenario:
    """Its members join the class `heir` or get that law. By default each keeps the law as its own."""
    own = scenario.classes[_position(scenario, name)].failure
    if heir == InClass(name):
        raise InputError(f"The members of {quoted(name)} cannot stay in it once it is deleted.")
    law = heir or own
    link_class = scenario.link_class
    if link_class == name:
        link_class = law.id if isinstance(law, InClass) else None

    def moved(part: Any) -> Any:
        if isinstance(part, Action):
            part = replace(part, add=tuple(map(moved, part.add)))
        is_member = hasattr(part, "failure") and scenario.class_of(part) == name
        is_by_default = is_member and part.failure is None and link_class is not None
        return replace(part, failure=law) if is_member and not is_by_default else part

    parts: dict[str, Any] = {plural(kind): tuple(map(moved, scenario.parts_of(kind))) for kind in PART_TYPES}
    return replace(scenario, **parts, link_class=link_class).remapped({"class": {name: None}})


def with_actions(scenario: Scenario, bought: Iterable[Action]) -> Scenario:
    """Return it with these carried out. They and their alternatives are no longer on offer."""
    classes = {one.id: one for one in scenario.classes}
    laws: dict[tuple[str, str], Any] = {}
    links = list(scenario.links)
    named_by: dict[tuple[str, str], str] = {}
    for action in bought:
        for kind, name in dict.fromkeys(action.named):
            if named_by.setdefault((kind, name), action.id) != action.id:
                both = f"{quoted(named_by[kind, name])} and {quoted(action.id)}"
                raise InputError(f"The actions {both} are alternatives: both name the {kind} {quoted(name)}.")
        links += action.add
        for name in action.classes:
            classes[name] = replace(classes[name], failure=law_bought(scenario, action))
        laws |= {(kind, name): action.failure for kind, name in action.changed if kind != "class"}
    left = tuple(action for action in scenario.actions if named_by.keys().isdisjoint(action.named))
    # In one step, since a law by length may suit a class only once some members have left it.
    changed: dict[str, Any] = {
        plural(kind): tuple(
            replace(part, failure=laws[kind, part.id]) if (kind, part.id) in laws else part for part in parts
        )
        for kind, parts in (("link", links), ("node", scenario.nodes), ("shock", scenario.shocks))
    }
    return replace(scenario, **changed, classes=tuple(classes.values()), actions=left)


def actions_bought(baseline: Scenario, design: Scenario) -> list[Action]:
    """Return the baseline's actions that the design has carried out."""

    def is_carried_out(action: Action) -> bool:
        if any(name not in design.index(kind) for kind, name in action.named):
            return False
        laws = (design.part(Element(kind, name)).failure for kind, name in action.changed if kind != "class")
        class_laws = (design.classes[design.class_index[name]].failure for name in action.classes)
        ends = ((link, design.links[design.link_index[link.id]]) for link in action.add)
        return (
            all(law == action.failure for law in laws)
            and all(law == law_bought(baseline, action) for law in class_laws)
            and all((one.source, one.target) == (other.source, other.target) for one, other in ends)
        )

    gone = (action for action in baseline.actions if action.id not in design.action_index)
    bought: list[Action] = []
    named: set[tuple[str, str]] = set()
    for action in sorted(filter(is_carried_out, gone), key=lambda action: action.cost):
        if named.isdisjoint(action.named):  # of alternatives that come to the same, the cheaper
            bought.append(action)
            named.update(action.named)
    return bought


def law_bought(scenario: Scenario, action: Action) -> OwnLaw:
    law = scenario.law(action)
    assert law is not None
    return law


def _position(scenario: Scenario, name: str) -> int:
    if name not in scenario.class_index:
        raise InputError(f"There is no class {quoted(name)}.")
    return scenario.class_index[name]

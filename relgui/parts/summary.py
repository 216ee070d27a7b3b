"""What the list of recent designs says of one, so that two versions of it can be told apart."""

from typing import Any

from relcore.front.answers import Names
from relcore.front.runs import number_text
from relcore.front.scenarios import PART_TYPES, Element, Scenario, counted, fields_of
from relgui.state.snapshot import Snapshot

_MOST_LETTERS = 120


def summary(snapshot: Snapshot) -> str:
    scenario = snapshot.scenario
    facts = [counted(len(scenario.nodes), "node"), counted(len(scenario.links), "link")]
    facts += [
        counted(len(parts), kind) for kind in ("circuit", "window") if (parts := scenario.parts_of(kind))
    ]
    if snapshot.designs:
        facts.append("a baseline")
    return ", ".join(facts)


def last_change(before: Scenario | None, after: Scenario) -> str:
    words = before and (_of_parts(before, after) or _of_settings(before, after))
    return f"Last change: {words[:_MOST_LETTERS]}." if words else ""


def _of_parts(before: Scenario, after: Scenario) -> str:
    for kind in ("node", *(kind for kind in PART_TYPES if kind != "node")):
        old, new = ({part.id: part for part in each.parts_of(kind)} for each in (before, after))
        changed = [name for name, part in new.items() if old.get(name, part) != part]
        if removed := [name for name in old if name not in new]:
            return f"removed {_named(before, kind, removed)}"
        if added := [name for name in new if name not in old]:
            return f"added {_named(after, kind, added)}"
        if changed:
            return f"{_differing(old[changed[0]], new[changed[0]])} of {_named(after, kind, changed)}"
    return ""


def _of_settings(before: Scenario, after: Scenario) -> str:
    if before.epsilon != after.epsilon:
        return f"ε to {number_text(after.epsilon)}"
    return _differing(before, after)


def _differing(before: object, after: object) -> str:
    titles = (
        "place" if field.is_position else field.title
        for name, field in fields_of(type(after)).items()
        if getattr(before, name) != getattr(after, name)
    )
    return ", ".join(dict.fromkeys(titles))


def _named(scenario: Scenario, kind: Any, ids: list[str]) -> str:
    if len(ids) > 1 or kind == "demand":
        return counted(len(ids), kind)
    return Names(scenario).with_kind(Element(kind, ids[0]))

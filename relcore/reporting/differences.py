"""How two scenarios differ, field by field, as the model declares its fields."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from relcore.formats.notes import counted
from relcore.model import Element, InClass, Link, Scenario, Tiers
from relcore.model.fields import Field, fields_of, is_set
from relcore.model.law_text import law_text
from relcore.model.path_text import path_text
from relcore.presenting.names import Names


class Difference(NamedTuple):
    subject: str  # for a summary, such as "the weight of 2 nodes"
    what: str
    change: str
    before: str | None
    after: str | None


class _Line(NamedTuple):
    name: str
    change: str
    before: str | None
    after: str | None


def differences(baseline: Scenario, design: Scenario, former_links: Mapping[str, Link]) -> list[Difference]:
    """Return the windows and all that could change an answer, but the new links.

    `former_links` are by the design's ids.
    """
    old, new = Names(baseline), Names(design)
    found = [
        Difference(title if title == "ε" else f"the {title}", "The scenario", title, before, after)
        for title, before, after in _changed_fields(baseline, design, old, new)
    ]
    for name, field in fields_of(Scenario).items():
        if field.form != "parts" or (field.is_cosmetic and name != "windows"):
            continue
        olds, news = getattr(baseline, name), getattr(design, name)
        formers: Mapping[str, Any] = former_links if name == "links" else {part.id: part for part in olds}
        kept = {formers[part.id].id for part in news if part.id in formers}
        lines = [_Line(_name(part, old), "removed", None, None) for part in olds if part.id not in kept]
        for part in news:
            if part.id in formers:
                changed = _changed_fields(formers[part.id], part, old, new)
                lines += [_Line(_name(part, new), *change) for change in changed]
            elif name != "links":
                lines.append(_Line(_name(part, new), "added", None, _description(part, new)))
        if lines:
            found += _gathered(lines, (*olds, *news)[0].kind, field.title, len(news))
    return found


def _gathered(lines: list[_Line], kind: str, plural: str, total: int) -> Iterator[Difference]:
    """Parts that changed in the very same way share a row."""
    alike: dict[str, dict[tuple[str | None, str | None], list[str]]] = {}
    for name, change, before, after in lines:
        alike.setdefault(change, {}).setdefault((before, after), []).append(name)
    for change, ways in alike.items():
        count = sum(map(len, ways.values()))
        parts = f"1 {kind}" if count == 1 else f"{count:,} {plural}"
        is_new_or_gone = change in ("added", "removed")
        subject = f"{parts} {change}" if is_new_or_gone else f"the {change} of {parts}"
        for (before, after), names in ways.items():
            what = f"{(kind if len(names) == 1 else plural).capitalize()} {', '.join(names)}"
            if len(names) == total > 1 and not is_new_or_gone:
                what = f"All {total:,} {plural}"
            yield Difference(subject, what, change, before, after)


def _changed_fields(before: Any, after: Any, old: Names, new: Names) -> Iterator[tuple[str, str, str]]:
    """Yield each title with its two texts. Fields of one title, such as lon and lat, go together."""
    if not isinstance(before, Scenario) and before == after:
        return
    for title, names in _by_title(type(before)).items():
        if any(getattr(before, name) != getattr(after, name) for name in names):
            was = ", ".join(_value_text(before, name, old) for name in names)
            now = ", ".join(_value_text(after, name, new) for name in names)
            if was != now or title == "route":
                yield title, was, now if was != now else f"another {now}"


def _by_title(owner: type) -> dict[str, list[str]]:
    titles: dict[str, list[str]] = {}
    for name, field in fields_of(owner).items():
        is_identity = name == "id" or (owner is Link and field.form == "id")
        if not (field.is_cosmetic or is_identity or field.form == "parts"):
            titles.setdefault(field.title, []).append(name)
    return titles


def _description(part: Any, names: Names) -> str | None:
    """The names of other parts say their ends, and those of circuits and windows say nothing."""
    fields, said = fields_of(type(part)), []
    for title, own in _by_title(type(part)).items():
        is_in_name = part.kind not in ("circuit", "window") and fields[own[0]].form in ("id", "text")
        if not is_in_name and any(is_set(part, name) for name in own):
            values = ", ".join(_value_text(part, name, names) for name in own)
            said.append(f"{'between' if own == ['source', 'target'] else title} {values}")
    return "; ".join(said) or None


def _name(part: Any, names: Names) -> str:
    if part.kind == "demand":
        return names.demand(part.id)
    return names(Element(part.kind, part.id)) if part.kind in ("link", "node") else part.id


def _value_text(owner: Any, name: str, names: Names) -> str:
    field, value = fields_of(type(owner))[name], getattr(owner, name)
    if field.form == "law":
        return law_text(value) or _usual_law(owner, names.scenario)
    if name == "paths":
        return "; ".join(path_text(path, names.scenario, owner) for path in value) or "any route"
    if value is None or value == ():
        return "none" if field.if_absent is None else _plain_text(field.if_absent)
    if field.form == "route":
        return f"route of {counted(len(value), 'point')}"
    if field.refers_to in ("link", "node") and (name, value) != ("terminals", "all"):
        return _references_text(field, value, names)
    return f"{_plain_text(value)} {'h' if name.endswith('_hours') else field.unit}".strip()


def _usual_law(part: Any, scenario: Scenario) -> str:
    if isinstance(part, Link):
        return law_text(InClass(scenario.link_class)) if scenario.link_class else "ε"
    return "none" if part.kind == "action" else "never fails"


def _references_text(field: Field, value: Any, names: Names) -> str:
    kind: Any = field.refers_to
    if isinstance(value, str):
        return names(Element(kind, value))
    return ", ".join(sorted(names(Element(kind, one)) for one in value))


def _plain_text(value: Any) -> str:
    if isinstance(value, Tiers):
        costs = zip(value.names, value.all_costs, strict=True)
        return "; ".join(f"{tier}: {_plain_text(cost)}" for tier, cost in costs)
    if dataclasses.is_dataclass(value):
        values = ((one.name.replace("_", " "), getattr(value, one.name)) for one in dataclasses.fields(value))
        return ", ".join(f"{name} {_plain_text(inner)}" for name, inner in values if inner is not None)
    if isinstance(value, tuple):
        separator = "; " if any(isinstance(inner, tuple) for inner in value) else ", "
        return separator.join(map(_plain_text, value))
    return f"{value:,.12g}".replace("e-0", "e-") if isinstance(value, int | float) else str(value)

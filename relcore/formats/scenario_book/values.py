"""A field's value as the content of one cell, and back."""

import json
import re
from collections.abc import Mapping
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.circuits.terms import read_limit, read_sla
from relcore.formats.columns.cells import is_number, read_number
from relcore.formats.notes import Notes
from relcore.formats.scenario_book.layout import Slot
from relcore.formats.scenario_book.texts import in_quotes, list_items, list_text
from relcore.formats.scenario_file import plain_data
from relcore.formats.strict_json import parse_json
from relcore.model import Fixed, Law
from relcore.model.law_text import LIKELY_AVAILABILITY, law_text, parse_failure, parse_law
from relcore.model.path_steps import PathNames
from relcore.model.typed import parse_hours, parse_length, parse_number

Content = str | float | None

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,40}(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_TERM = re.compile(r"\s*(\w+) ?= ?(.+)", re.DOTALL)
_EVERY, _NONE = "all", "none"


def content_of(slot: Slot, value: Any, names: PathNames) -> Content:
    """Return None where the value is the usual one for a blank."""
    field = slot.field
    if value is None or (value == field.default and value in ((), "")):
        return None
    if field.refers_to:
        return _references_text(slot, value, names)
    if field.form == "law":
        if isinstance(value, Fixed):
            return value.value if value.value < LIKELY_AVAILABILITY else f"{law_text(value)} down"
        return law_text(value)
    if field.form == "route":
        return ", ".join(f"{lon!r} {lat!r}" for lon, lat in value)
    return _data_text(plain_data(value)) if field.form == "value" else value


def _references_text(slot: Slot, value: Any, names: PathNames) -> str:
    name_of = names.site_name if slot.field.refers_to == "node" else str
    if slot.field.form != "value":
        return name_of(value)
    if isinstance(value, str) or not value:
        return _EVERY if value else _NONE
    text = list_text(map(name_of, value))
    return in_quotes(text) if slot.field.default == _EVERY and text.lower() in (_EVERY, _NONE) else text


def _data_text(data: Any) -> str:
    """Such as "period_hours = 720; allow_hours = 1". What does not fit that form is JSON."""
    if isinstance(data, dict) and data and ";" not in json.dumps(data):
        return "; ".join(f"{key} = {json.dumps(value)}" for key, value in data.items())
    return json.dumps(data)


class ValueReader:
    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self.names = PathNames((), ())
        self.known: dict[str, Mapping[str, object]] = {}  # the parts that have been read, by kind and id

    def __call__(self, slot: Slot, text: str) -> Any:
        field = slot.field
        if field.refers_to:
            return self._references(slot, text)
        if field.form == "number":
            return self._number(slot, text)
        if field.form == "law":
            return _law(text)
        if field.form == "route":
            return _route(text)
        return _data(text) if field.form == "value" else text

    def _number(self, slot: Slot, text: str) -> float | str:
        if _PLAIN_NUMBER.fullmatch(text) and not (slot.name == "sla" and float(text) > 1):
            return int(text) if text.isdecimal() else float(text)
        if slot.name == "sla":
            return read_sla(text)
        if slot.name == "target":
            return text  # the scenario reads nines and downtimes
        if is_number(text) and "%" not in text:
            return float(read_number(text, None))
        if slot.name == "max_km":
            return read_limit(text, f"{slot.heading}, round trip", False, None, self._notes)
        if slot.field.unit == "km":
            return parse_length(text)
        return parse_hours(text) if slot.name.endswith("_hours") else parse_number(text, slot.field.unit)

    def _references(self, slot: Slot, text: str) -> str | tuple[str, ...]:
        kind = slot.field.refers_to
        if slot.field.form != "value":
            return self._only(kind, text)
        if slot.field.default == _EVERY and text.lower() in (_EVERY, _NONE):
            return _EVERY if text.lower() == _EVERY else ()
        names = (
            name
            for item in list_items(text)
            for name in ([item] if self._candidates(kind, item) else re.split(" *, *", item))
        )
        return tuple(self._only(kind, name) for name in names)

    def _candidates(self, kind: str, name: str) -> tuple[str, ...]:
        if name in self.known[kind]:
            return (name,)
        if kind == "link" and (span := self.names.span(name)):
            return span.ids
        return self.names.sites(name) if kind == "node" else ()

    def _only(self, kind: str, name: str) -> str:
        found = self._candidates(kind, name)
        if not found:
            raise InputError(f"there is no {kind} {quoted(name)}.")
        if len(found) > 1:
            raise InputError(f"{quoted(name)} could be the {kind} {' or '.join(map(quoted, found[:4]))}.")
        return found[0]


def _law(text: str) -> Law | None:
    law = parse_law(text)
    return parse_failure(text) if isinstance(law, Fixed) and law.value >= LIKELY_AVAILABILITY else law


def _route(text: str) -> list[tuple[float, ...]]:
    points = re.sub(r"(?i)^linestring ?\(|\)$", "", text).split(",")
    try:
        return [tuple(map(float, point.split())) for point in points]
    except ValueError:
        raise InputError("a route is longitudes and latitudes, as in 10.75 59.91, 5.32 60.39.") from None


def _data(text: str) -> Any:
    terms = [_TERM.fullmatch(term) for term in text.split(";") if term.strip()]
    try:
        if all(terms):
            return {term[1]: parse_json(term[2]) for term in terms if term}
        return parse_json(text)
    except InputError:
        raise InputError(f"{quoted(text)} cannot be read. Write it like name = 1; other = [2, 3].") from None

"""The scenario file, as the plain data that JSON holds."""

from collections.abc import Collection, Iterable
from dataclasses import fields
from functools import cache
from itertools import starmap
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.migrations import with_described_assumptions
from relcore.model import (
    Circle,
    FibreCuts,
    Fixed,
    Law,
    Power,
    Region,
    Repairable,
    Scenario,
    Tiers,
)
from relcore.model.assumptions import Assumption, assume
from relcore.model.fields import REQUIRED, fields_of, is_set
from relcore.model.limits import check_count
from relcore.model.parts import PART_TYPES

FORMAT = "relcore-scenario"
VERSION = 3
_ALWAYS_SAVED = ("name", "description", "epsilon", "nodes", "links", "terminals", "shocks")
_ASSUMPTION_KEYS = ("kind", "field", "wording", "values")


def from_document(document: Any, *, draft: bool = False, import_notes: Iterable[str] = ()) -> Scenario:
    """The scenario in a parsed file. A `draft` may list fewer than two terminals."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This is not a scenario file: it needs "format": "{FORMAT}".')
    _check_version(document.get("version"))
    _check_keys(document, "The scenario", ("format", "version", *fields_of(Scenario)), ("nodes", "links"))
    values = {key: value for key, value in document.items() if key not in ("format", "version")}
    for kind in PART_TYPES:
        group = f"{kind}s"
        check_count(group, len(_listed(values, group)))
    for kind, part_type in PART_TYPES.items():
        values[f"{kind}s"] = _read_parts(part_type, _listed(values, f"{kind}s"))
    if values.get("tiers") is not None:
        _check_keys(values["tiers"], "Tiers", _names(Tiers), ("max_hops", "costs"))
        values["tiers"] = Tiers(**values["tiers"])
    values["assumptions"] = [*starmap(_read_assumption, enumerate(_listed(values, "assumptions"), 1))]
    scenario = Scenario(**values, import_notes=tuple(import_notes))
    if not draft and scenario.terminals != "all":
        scenario.require_question()
    return scenario if document["version"] >= 3 else with_described_assumptions(scenario)


def to_document(scenario: Scenario) -> dict[str, Any]:
    """Return it in the oldest version that holds it, so that older releases open what they can."""
    present = [name for name in fields_of(Scenario) if is_set(scenario, name)]
    present.sort(key=lambda name: fields_of(Scenario)[name].form == "parts")  # long lists last
    keys = dict.fromkeys([*_ALWAYS_SAVED, *present])
    if "question" in keys and scenario.question == scenario.suggested_question:
        del keys["question"]
    values = {key: _plain(getattr(scenario, key)) for key in keys}
    versions = [fields_of(Scenario)[key].since for key in keys]
    for kind, part_type in PART_TYPES.items():
        used = set().union(*values.get(f"{kind}s", ()))
        versions += [fields_of(part_type)[key].since for key in used]
    return {"format": FORMAT, "version": max(versions), **values}


def read_law(value: Any) -> Law | None:
    """A law from the value of a "failure" key."""
    if value is None:
        return None
    if not isinstance(value, dict):
        return Fixed(value)
    if "cuts_per_1000km_year" in value:
        law: type = FibreCuts
    else:
        law = Repairable if value.keys() & {"mttf_hours", "mttr_hours"} else Power
    _check_keys(value, "The failure law", _names(law), () if law is Power else _names(law))
    return law(**value)


def _read_region(value: Any) -> Region | Circle | None:
    if value is None:
        return None
    shape: type = Circle if isinstance(value, dict) and value.keys() & {"x", "y"} else Region
    _check_keys(value, "The region", _names(shape), _names(shape))
    return shape(**value)


_NESTED = {"failure": read_law, "region": _read_region}


def _check_version(version: Any) -> None:
    if type(version) is not int or version < 1:
        raise InputError(
            f'The scenario needs "version": a whole number from 1 to {VERSION}, not {quoted(version)}.'
        )
    if version > VERSION:
        raise InputError(
            f"The scenario file has version {version}, and this release reads up to version {VERSION}. "
            "Install a newer relcore."
        )


def _listed(values: dict[str, Any], key: str) -> list[Any]:
    entries = values.get(key, [])
    if not isinstance(entries, list):
        raise InputError(f'"{key}" must be a list, not {quoted(entries)}.')
    return entries


def _read_assumption(number: int, entry: Any) -> Assumption:
    try:
        _check_keys(entry, "It", _ASSUMPTION_KEYS, _ASSUMPTION_KEYS)
        return assume(**entry)
    except InputError as error:
        raise InputError(f"Assumption {number}: {error}") from None


def _read_parts(part: type, entries: list[Any]) -> list[Any]:
    known = fields_of(part)
    required = [name for name, field in known.items() if field.default is REQUIRED]
    parts = []
    for position, entry in enumerate(entries, 1):
        try:
            _check_keys(entry, "It", known, required)
            nested = {key: read(entry[key]) for key, read in _NESTED.items() if key in entry}
        except InputError as error:
            named = isinstance(entry, dict) and "id" in entry
            which = quoted(entry["id"]) if named else f"number {position}"
            raise InputError(f"{part.__name__} {which}: {error}") from None
        parts.append(part(**(entry | nested)))
    return parts


def _check_keys(entry: Any, subject: str, known: Collection[str], required: Collection[str]) -> None:
    if not isinstance(entry, dict):
        raise InputError(f"{subject} must be an object with keys, not {quoted(entry)}.")
    for key in entry:
        if key not in known:
            raise InputError(f"{subject} has the unknown key {quoted(key)}. Known: {', '.join(known)}.")
    for key in required:
        if key not in entry:
            raise InputError(f"{subject} lacks the key {quoted(key)}.")


@cache
def _names(part: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(part))


def _plain(value: Any) -> Any:
    if isinstance(value, Fixed):
        return value.value
    if isinstance(value, Assumption):
        return {key: getattr(value, key) for key in _ASSUMPTION_KEYS} | {"values": dict(value.values)}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if hasattr(value, "__dataclass_fields__"):
        present = ((name, getattr(value, name)) for name in value.__slots__)
        return {name: _plain(item) for name, item in present if item is not None}
    return value

"""The scenario file, as the plain data that JSON holds."""

from collections.abc import Iterable, Mapping
from itertools import starmap
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.migrations import with_described_assumptions
from relcore.model import (
    Fixed,
    InClass,
    PlantClass,
    Scenario,
    Tiers,
)
from relcore.model.actions import Action
from relcore.model.assumptions import Assumption, accepted_check, assume
from relcore.model.circuits import Circuit
from relcore.model.fields import fields_of, is_set
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.limits import check_count
from relcore.model.records import check_keys, names_of, read_parts
from relcore.model.remarks import plain_note, read_note
from relcore.model.windows import Window

FORMAT = "relcore-scenario"
VERSION = 3
_ALWAYS_SAVED = ("name", "description", "epsilon", "nodes", "links", "terminals", "shocks")
_ASSUMPTION_KEYS = ("kind", "field", "wording", "values")
_ASSUMPTION_FLAGS = ("only_for_laws", "accepted")


def from_document(document: Any, *, draft: bool = False, import_notes: Iterable[str] = ()) -> Scenario:
    """The scenario in a parsed file. A `draft` may list fewer than two terminals."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This is not a scenario file: it needs "format": "{FORMAT}".')
    _check_version(document.get("version"))
    check_keys(document, "The scenario", ("format", "version", *fields_of(Scenario)), ("nodes", "links"))
    values = {key: value for key, value in document.items() if key not in ("format", "version")}
    for kind in PART_TYPES:
        group = plural(kind)
        check_count(group, len(_listed(values, group)))
    for kind, part_type in PART_TYPES.items():
        values[plural(kind)] = read_parts(part_type, _listed(values, plural(kind)))
    if values.get("tiers") is not None:
        check_keys(values["tiers"], "Tiers", names_of(Tiers), ("max_hops", "costs"))
        values["tiers"] = Tiers(**values["tiers"])
    values["assumptions"] = [*starmap(_read_assumption, enumerate(_listed(values, "assumptions"), 1))]
    scenario = Scenario(**values, import_notes=tuple(import_notes))
    if not draft and scenario.terminals != "all":
        scenario.require_question()
    return scenario if document["version"] >= 3 else with_described_assumptions(scenario)


def classes_in(settings: Mapping[str, Any]) -> tuple[PlantClass, ...]:
    """Return the classes among the keys of a scenario file that another format carries."""
    return tuple(read_parts(PlantClass, _listed(dict(settings), "classes")))


def to_document(scenario: Scenario) -> dict[str, Any]:
    """Return it in the oldest version that holds it, so that older releases open what they can."""
    present = [name for name in fields_of(Scenario) if is_set(scenario, name)]
    present.sort(key=lambda name: fields_of(Scenario)[name].form == "parts")  # long lists last
    keys = dict.fromkeys([*_ALWAYS_SAVED, *present])
    if "question" in keys and scenario.question == scenario.suggested_question:
        del keys["question"]
    values = {key: plain_data(getattr(scenario, key)) for key in keys}
    versions = [fields_of(Scenario)[key].since for key in keys]
    for kind, part_type in PART_TYPES.items():
        used = set().union(*values.get(plural(kind), ()))
        versions += [fields_of(part_type)[key].since for key in used]
    return {"format": FORMAT, "version": max(versions), **values}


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
        if isinstance(entry, dict) and "check" in entry:
            check_keys(entry, "It", ["check"], ["check"])
            return accepted_check(read_note(entry["check"]))
        check_keys(entry, "It", (*_ASSUMPTION_KEYS, *_ASSUMPTION_FLAGS), _ASSUMPTION_KEYS)
        return assume(**entry)
    except InputError as error:
        raise InputError(f"Assumption {number}: {error}") from None


def plain_data(value: Any) -> Any:
    if isinstance(value, Fixed):
        return value.value
    if isinstance(value, InClass):
        return {"class": value.id}
    if isinstance(value, Assumption):
        if not value.kind:
            return {"check": plain_note(value.wording)}
        keys = (*_ASSUMPTION_KEYS, *(flag for flag in _ASSUMPTION_FLAGS if getattr(value, flag)))
        return {key: getattr(value, key) for key in keys} | {"values": dict(value.values)}
    if isinstance(value, tuple):
        return [plain_data(item) for item in value]
    if hasattr(value, "__dataclass_fields__"):
        present = ((name, getattr(value, name)) for name in value.__slots__)
        is_terse = isinstance(value, Action | Circuit | Window)  # most of their lists are empty
        return {
            name: plain_data(item)
            for name, item in present
            if item is not None and (item != () or not is_terse)
        }
    return value

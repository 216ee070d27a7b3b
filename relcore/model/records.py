"""Laws, regions and parts from plain data, as a file holds them or a program gives them."""

from collections.abc import Collection, Mapping
from dataclasses import fields
from functools import cache
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.fields import REQUIRED, fields_of
from relcore.model.laws import FibreCuts, Fixed, InClass, Law, Power, Repairable
from relcore.model.regions import Circle, Region


def read_law(value: Any) -> Law | None:
    """A law from the value of a "failure" key."""
    if value is None:
        return None
    if not isinstance(value, Mapping):
        return Fixed(value)
    if "class" in value:
        check_keys(value, "The failure law", ["class"], ())
        return InClass(value["class"])
    if "cuts_per_1000km_year" in value:
        law: type = FibreCuts
    else:
        law = Repairable if value.keys() & {"mttf_hours", "mttr_hours"} else Power
    check_keys(value, "The failure law", names_of(law), () if law is Power else names_of(law))
    return law(**value)


def read_region(value: Any) -> Region | Circle | None:
    if value is None:
        return None
    shape: type = Circle if isinstance(value, Mapping) and value.keys() & {"x", "y"} else Region
    check_keys(value, "The region", names_of(shape), names_of(shape))
    return shape(**value)


def read_parts(part_type: Any, entries: Collection[Any], from_file: bool = True) -> list[Any]:
    """A program may also give parts that are made already, and laws as text."""
    known = fields_of(part_type)
    required = [name for name, field in known.items() if field.default is REQUIRED]
    nested = {"failure": read_law, "region": read_region} if from_file else {}
    parts = []
    for position, entry in enumerate(entries, 1):
        if isinstance(entry, part_type):
            parts.append(entry)
            continue
        try:
            check_keys(entry, "It", known, required)
            values = {key: read(entry[key]) for key, read in nested.items() if key in entry}
        except InputError as error:
            named = isinstance(entry, Mapping) and "id" in entry
            which = quoted(entry["id"]) if named else f"number {position}"
            raise InputError(f"{part_type.kind.capitalize()} {which}: {error}") from None
        parts.append(part_type(**{**entry, **values}))
    return parts


def check_keys(entry: Any, subject: str, known: Collection[str], required: Collection[str]) -> None:
    if not isinstance(entry, Mapping):
        raise InputError(f"{subject} must be an object with keys, not {quoted(entry)}.")
    for key in entry:
        if key not in known:
            raise InputError(f"{subject} has the unknown key {quoted(key)}. Known: {', '.join(known)}.")
    for key in required:
        if key not in entry:
            raise InputError(f"{subject} lacks the key {quoted(key)}.")


@cache
def names_of(owner: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(owner))

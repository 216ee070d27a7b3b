"""The one declaration of each field of the model.

Checks, file versions, writers, the importer's headings, tables, the report's list of changes and the
rewriting of references all follow from it.
"""

import dataclasses
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar, cast

from relcore.model.numbers import real

Lookup = TypeVar("Lookup", bound=Callable[[type], Any])
REQUIRED: Any = dataclasses.MISSING
Check = Callable[[Any, str], Any]  # from a value and its field's name to the value to keep


class Field(NamedTuple):
    title: str  # as in a sentence
    # A "value" is anything else that JSON holds. The other forms also fit one cell of a table.
    form: Literal["id", "number", "text", "law", "route", "parts", "value"] = "value"
    check: Check | None = None
    unit: str = ""
    short_title: str = ""  # for a narrow column
    since: int = 1  # the version of the scenario file that first had it
    refers_to: str = ""  # the kind of part whose id, or list of ids, it holds
    feature: str = ""  # what a scenario has once this is set: see `Scenario.features`
    headings: str = ""  # words that name its column in others' files, with spaces between
    if_absent: float | None = None  # the number that stands in for it
    is_cosmetic: bool = False  # changing it changes no answer
    is_position: bool = False
    default: Any = None


def per_type(function: Lookup) -> Lookup:
    """Cache a function of a class, and keep its signature."""
    return cast(Lookup, cache(function))


def declare(title: str, form: Any = "value", check: Check | None = None, **more: Any) -> Any:
    """Return a dataclass field that carries a `Field`. It is optional unless its default is `REQUIRED`."""
    declared = Field(title, form, check, **more)
    return dataclasses.field(default=declared.default, metadata={"declared": declared})


def between(low: float, high: float = float("inf")) -> Check:
    return lambda value, name: real(value, name, low, high)


@per_type
def fields_of(owner: type) -> Mapping[str, Field]:
    """Return the declared fields of a part or of the scenario, by name and in order."""
    return {one.name: one.metadata["declared"] for one in dataclasses.fields(owner) if one.metadata}


@per_type
def numbers_of(owner: type) -> Mapping[str, Field]:
    return {name: field for name, field in fields_of(owner).items() if field.form == "number"}


@per_type
def checks_of(owner: type) -> tuple[tuple[str, Check], ...]:
    return tuple((name, field.check) for name, field in fields_of(owner).items() if field.check)


def is_set(owner: object, name: str) -> bool:
    return bool(getattr(owner, name) != fields_of(type(owner))[name].default)


def headed_fields(*part_types: type) -> dict[str, Field]:
    """Return the plain numbers that the importer finds by their declared headings, by name."""
    return {name: one for owner in part_types for name, one in numbers_of(owner).items() if one.headings}

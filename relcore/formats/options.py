"""What the user can say about a file, where reading it takes a guess."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from relcore.errors import InputError, quoted
from relcore.model import Link, Node
from relcore.model.fields import headed_fields
from relcore.model.numbers import real

COLUMN_MEANINGS = {
    "ignore": "Not used",
    "source": "One end",
    "target": "The other end",
    "ends": "Both ends, as A - B",
    "id": "The link's id",
    "status": "Status",
    "failure": "Failure probability",
    "failure_percent": "Failure probability, in percent",
    "failure_ppm": "Failure probability, in parts per million",
    "availability": "Availability",
    "availability_percent": "Availability, in percent",
    "nines": "Availability, in nines",
    "downtime_minutes_per_year": "Downtime, in minutes a year",
    "downtime_hours_per_year": "Downtime, in hours a year",
    "failures_per_year": "Failures a year",
    "failures_per_km_year": "Failures per km and year",
    "cuts_per_1000km_year": "Cuts per 1000 km and year",
    "fit": "Failure rate, in FIT",
    "mttf_hours": "MTTF, in hours",
    "mttf_years": "MTTF, in years",
    "mttr_hours": "MTTR, in hours",
    "mttr_minutes": "MTTR, in minutes",
    "mttr_days": "MTTR, in days",
    "length_km": "Length, in km",
    "length_m": "Length, in metres",
    "length_miles": "Length, in miles",
    "length_feet": "Length, in feet",
    "class": "Class of plant",
    "spread": "A class's spread",
    "shared_risk": "Shared-risk groups",
    "group_failure": "The group's probability",
    "shares_with": "Links that share its risk",
    "capacity": "Capacity",
    "capacity_back": "Capacity back",
    **{name: field.title.capitalize() for name, field in headed_fields(Link).items()},
    "volume": "A demand's volume",
    **{name: f"A site's {field.title}" for name, field in headed_fields(Node).items()},
    "lon": "Longitude",
    "lat": "Latitude",
}
SHEET_ROLES = {
    "links": "Links",
    "nodes": "Sites",
    "equipment": "Equipment, all of which must work",
    "groups": "Shared-risk groups",
    "demands": "Demands",
    "classes": "Classes of plant",
    "actions": "Actions to buy",
    "circuits": "Circuits",
    "windows": "Planned works",
    "ignore": "Not used",
}
DEFAULT_SNAP_METRES = 100.0


@dataclass(frozen=True)
class ImportOptions:
    """`relcore.load` describes each."""

    both_directions: Literal["guess", "pair", "keep"] = "guess"
    columns: Mapping[str, str] = field(default_factory=dict)  # name -> a key of COLUMN_MEANINGS
    encoding: str | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)  # name -> a key of SHEET_ROLES
    keep: tuple[str, ...] = ()
    drop: tuple[str, ...] = ()
    merge_names: bool = False
    snap_metres: float = DEFAULT_SNAP_METRES
    passing: Literal["guess", "join", "skip"] = "guess"
    demands_both_ways: bool = False
    crs: str | None = None
    classes: bytes | None = field(default=None, repr=False)  # a second file, with a table of them

    def __post_init__(self) -> None:
        if self.both_directions not in ("guess", "pair", "keep"):
            given = quoted(self.both_directions)
            raise InputError(f"The option for both directions must be guess, pair or keep, not {given}.")
        if self.passing not in ("guess", "join", "skip"):
            raise InputError(f"The option passing must be guess, join or skip, not {quoted(self.passing)}.")
        if not isinstance(self.sheets, Mapping):
            object.__setattr__(self, "sheets", dict.fromkeys(as_texts(self.sheets, "sheets"), "links"))
        for name in ("keep", "drop"):
            object.__setattr__(self, name, as_texts(getattr(self, name), name))
        object.__setattr__(self, "snap_metres", real(self.snap_metres, "The distance snap_metres", 0, 1e6))
        if self.crs is not None:
            object.__setattr__(self, "crs", _crs_code(self.crs))
        check_choices(self.columns, "column", COLUMN_MEANINGS)
        check_choices(self.sheets, "sheet", SHEET_ROLES)

    def given(self, option: str, value: Any) -> "ImportOptions":
        """With one more answer. It adds to the columns, the sheets, or the rows kept or dropped."""
        if option == "columns":
            taken = {"source", "target", "ends"} & set(value.values())  # one column has each of these
            value = {name: old for name, old in self.columns.items() if old not in taken} | value
        elif option == "sheets":
            value = {**self.sheets, **value}
        elif option in ("keep", "drop"):
            value = (*getattr(self, option), *value)
        if isinstance(value, dict):
            value = {name: choice for name, choice in value.items() if choice}  # a blank takes it back
        return replace(self, **{option: value})


def _crs_code(given: object) -> str:
    """
    >>> _crs_code(25832), _crs_code("esri: 102100")
    ('EPSG:25832', 'ESRI:102100')
    """
    found = re.fullmatch(r"(?:([A-Z]{3,8}) ?: ?)?([0-9]{1,8})", str(given).strip().upper())
    if not found:
        raise InputError(f"A coordinate system goes by a code such as EPSG:25832, not {quoted(given)}.")
    return f"{found[1] or 'EPSG'}:{found[2]}"


def as_texts(values: object, name: str) -> tuple[str, ...]:
    texts = tuple(values) if isinstance(values, Iterable) and not isinstance(values, str) else (values,)
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"The option {name} must be a name or a list of names, not {quoted(values)}.")
    return texts


def check_choices(choices: object, noun: str, known: Mapping[str, str]) -> None:
    if not isinstance(choices, Mapping):
        raise InputError(f"The {noun}s must map names to meanings, not be {quoted(choices)}.")
    for name, meaning in choices.items():
        if not isinstance(meaning, str) or meaning not in known:
            raise InputError(
                f"The {noun} {quoted(name)} cannot mean {quoted(meaning)}. Choose from: {', '.join(known)}."
            )

"""The workbook's sheets and columns, which follow from the model's declared fields."""

from collections import Counter
from typing import NamedTuple

from relcore.formats.scenario_file import FORMAT
from relcore.model import Scenario
from relcore.model.fields import Field, fields_of
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.limits import MAX_PATHS

SETTINGS, NEW_LINKS, ASSUMPTIONS, LONG_TEXTS = "Scenario", "New links", "Assumptions", "Long texts"
FORMAT_HEADING, FORMAT_NAME = "Format", FORMAT
EXAMPLE = "e.g. "  # a cell that starts so shows what to fill in, and is not read
_FIRST = ("node", "link", "shock", "class")

_HEADINGS = {
    "source": "From",
    "lon": "Longitude",
    "lat": "Latitude",
    "label": "Name",
    "epsilon": "Epsilon",
    "circuit.failure": "Own failure law",
    "action.failure": "New failure law",
}
_LAW = "1e-4, 99.99% up or MTTF 8760 h, MTTR 4 h"
_EXAMPLES = {
    "node.id": "osl",
    "link.id": "L1",
    "shock.id": "duct 7",
    "class.id": "buried",
    "demand.id": "D1",
    "circuit.id": "C1",
    "action.id": "bury L1",
    "window.id": "CHG-104",
    "action": "build L9",
    "label": "Oslo",
    "x": "1.5",
    "y": "2",
    "lon": "10.75",
    "lat": "59.91",
    "source": "Oslo",
    "target": "Bergen",
    "failure": _LAW,
    "link.failure": "1e-4, 99.99% up or class buried",
    "class.failure": "2 cuts/1000 km/year, MTTR 12 h",
    "action.failure": "class buried",
    "weight": "1200",
    "length_km": "460",
    "route": "10.75 59.91, 8.2 60.5, 5.32 60.39",
    "capacity": "100",
    "metric": "10",
    "links": "L1; L2",
    "nodes": "Oslo; Hamar",
    "shocks": "duct 7",
    "classes": "aerial",
    "region": "lon = 10.7; lat = 59.9; radius_km = 30",
    "spread": "3",
    "volume": "40",
    "paths": "Oslo > Hamar > Bergen",
    "max_km": "800, or 8 ms",
    "sla": "99.99%",
    "cost": "25000",
    "start": "2027-03-31 22:00",
    "end": "2027-04-01 04:00",
    "scenario.terminals": "all, or Oslo; Bergen",
    "scenario.sources": "Oslo; Bergen",
    "scenario.epsilon": "0.001, for a link with no failure law",
    "scenario.tiers": "max_hops = [2, 4]; costs = [0, 1, 5]",
    "scenario.mttr_hours": "4, where a law gives none",
    "scenario.question": "contact, sites, hops, traffic or circuits",
    "scenario.target": "1e-5 or 99.999%",
    "scenario.contract": "period_hours = 720; allow_hours = 0.5",
    "scenario.link_class": "buried",
    "scenario.max_km": "800, or 8 ms",
    "scenario.max_stretch": "2",
    "scenario.layer": "links or circuits",
}


class Slot(NamedTuple):
    """A column of a sheet of parts, or a row of the settings."""

    name: str  # of its field
    field: Field
    heading: str
    example: str
    path: int | None = None  # which of a circuit's paths it holds


def sheet_names() -> dict[str, str]:
    """By kind of part, in the order of their tabs."""
    return {kind: plural(kind).capitalize() for kind in (*_FIRST, *PART_TYPES)}


def part_slots(kind: str) -> list[Slot]:
    """An action's new links are on a sheet of their own."""
    slots = []
    for slot in _slots(kind, PART_TYPES[kind]):
        if slot.name == "paths":
            headings = ["Working path", "Protection path", *(f"Path {n}" for n in range(3, MAX_PATHS + 1))]
            slots += [slot._replace(heading=heading, path=at) for at, heading in enumerate(headings)]
        elif slot.name != "add":
            slots.append(slot)
    return slots


def new_link_slots() -> list[Slot]:
    action = Slot("action", Field("action", "id"), "Action", EXAMPLE + _EXAMPLES["action"])
    return [action, *part_slots("link")]


def setting_slots() -> list[Slot]:
    slots = (one for one in _slots("scenario", Scenario) if one.field.form != "parts")
    return sorted((one for one in slots if one.name != "assumptions"), key=_is_not_a_title)


def _is_not_a_title(slot: Slot) -> bool:
    return slot.name not in ("name", "description")


def _slots(kind: str, owner: type) -> list[Slot]:
    titles = Counter(field.title for field in fields_of(owner).values())
    slots = []
    for name, field in fields_of(owner).items():
        title = field.title if titles[field.title] == 1 else name.replace("_", " ")
        unit = field.unit or ("h" if name.endswith("_hours") else "")
        heading = _HEADINGS.get(f"{kind}.{name}") or _HEADINGS.get(name) or title[0].upper() + title[1:]
        if name == "target" and field.refers_to:
            heading = "To"
        example = _EXAMPLES.get(f"{kind}.{name}") or ("" if owner is Scenario else _EXAMPLES.get(name, ""))
        slots.append(
            Slot(name, field, f"{heading} ({unit})" if unit else heading, example and EXAMPLE + example)
        )
    return slots

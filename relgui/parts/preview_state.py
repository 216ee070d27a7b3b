"""A reading of a file as the plain data that the preview's script shows."""

from collections.abc import Mapping
from math import cos, radians
from typing import TYPE_CHECKING, Any

from relcore.front.runs import number_text
from relcore.front.scenarios import (
    COLUMN_MEANINGS,
    SHEET_ROLES,
    ImportOptions,
    Notes,
    Region,
    Scenario,
    Table,
)

if TYPE_CHECKING:
    from relcore.front.files import Reading

_OTHER_USES = {
    "label": "Name",
    "length": "Length",
    "mttf": "MTTF",
    "mttr": "MTTR",
    "rate": "Failure rate",
    "members": "Its links",
    "member_nodes": "Its sites",
    "pos": "Position",
    "one_way": "One-way or not",
    "end": "The end on this row",
    "side": "Which end",
}
_MOST_NOTES, _MOST_COLUMNS, _MOST_SHEETS, _LINKS_SHOWN, _MOST_DRAWN, _POINTS_DRAWN = 40, 60, 30, 4, 3000, 12


def preview_state(reading: "Reading", options: ImportOptions) -> dict[str, Any]:
    notes, imported = reading.notes, reading.imported
    state = _notes(notes) | {"error": reading.error, "meanings": COLUMN_MEANINGS, "roles": SHEET_ROLES}
    state["tables"] = [_table(table, notes, options) for table in notes.tables[:_MOST_SHEETS]]
    if imported:
        state |= {"summary": imported.notes[0], "links": _first_links(imported.scenario)}
    if notes.lacks_crs:
        state["crs"] = {"code": options.crs or ""}
    if notes.loose_ends is not None:
        state["map"] = {"snap": options.snap_metres} | (
            _map(imported.scenario, notes.loose_ends) if imported else {}
        )
    return state


def log_state(notes: Notes, chosen: Mapping[str, str], meanings: Mapping[str, str]) -> dict[str, Any]:
    """The same for a log of tickets, whose sheets have no roles to choose."""
    tables = [
        _grid(table, notes, chosen, meanings) | {"title": table.sheet, "role": {}, "isRead": True}
        for table in notes.tables[:_MOST_SHEETS]
    ]
    return _notes(notes) | {"meanings": meanings, "roles": {}, "tables": tables}


def _notes(notes: Notes) -> dict[str, Any]:
    return {
        f"{level}s": [
            {"text": note.text, "remedies": [remedy._asdict() for remedy in note.remedies]}
            for note in notes.at(level)[:_MOST_NOTES]
        ]
        for level in ("question", "check", "note")
    }


def _table(table: Table, notes: Notes, options: ImportOptions) -> dict[str, Any]:
    taken = SHEET_ROLES.get(table.role, "More about the links" if table.role else "Not read")
    return _grid(table, notes, options.columns, COLUMN_MEANINGS) | {
        "sheet": table.sheet,
        "title": table.sheet or taken,
        "role": {"chosen": options.sheets.get(table.sheet, ""), "taken": taken},
        "isRead": table.role not in ("", "ignore"),
    }


def _grid(
    table: Table, notes: Notes, chosen: Mapping[str, str], meanings: Mapping[str, str]
) -> dict[str, Any]:
    levels = {
        name: level for level in ("check", "question") for note in notes.at(level) for name in note.columns
    }
    columns = []
    for name in table.names[:_MOST_COLUMNS]:
        use = notes.uses.get((table.kind, name), "ignore")
        taken = meanings.get(use) or _OTHER_USES.get(use, use.capitalize())
        columns.append(
            {
                "name": name,
                "chosen": chosen.get(name, ""),
                "taken": "Choose…" if levels.get(name) == "question" else taken,
                "level": levels.get(name, "unused" if use == "ignore" else ""),
            }
        )
    return {
        "columns": columns,
        "rows": [row[:_MOST_COLUMNS] for row in table.rows],
        "length": table.length,
    }


def _first_links(scenario: Scenario) -> list[list[str]]:
    return [
        [
            " – ".join(scenario.find_node(end).name[:30] for end in (link.source, link.target)),
            number_text(link.length_km, 4),
            number_text(scenario.probability(link), 3) if scenario.law(link) else "ε",
        ]
        for link in scenario.links[:_LINKS_SHOWN]
    ]


def _map(scenario: Scenario, loose_ends: list[str]) -> dict[str, Any]:
    """A sketch, in degrees of latitude from one of the sites."""
    places = {node: point for node in scenario.nodes[:_MOST_DRAWN] if (point := Region.position(node))}
    lon, lat = next(iter(places.values()), (0, 0))

    def flat(point: tuple[float, float]) -> list[float]:
        return [round(((point[0] - lon + 180) % 360 - 180) * cos(radians(lat)), 6), round(lat - point[1], 6)]

    routes = (link.route for link in scenario.links[:_MOST_DRAWN] if link.route)
    loose = set(loose_ends)
    return {
        "lines": [
            [*map(flat, route[: -1 : 1 + len(route) // _POINTS_DRAWN]), flat(route[-1])] for route in routes
        ],
        "sites": [
            {"name": node.name, "at": flat(point), "loose": node.id in loose}
            for node, point in places.items()
        ],
    }

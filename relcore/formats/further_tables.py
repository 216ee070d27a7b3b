"""Circuits and windows for a network that is there already: pasted, in a second file, or on a sheet."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from relcore.formats.circuits.table import lists_circuits, read_circuits
from relcore.formats.notes import Notes
from relcore.formats.plant.tables import only_sheet
from relcore.formats.tables.any_table import read_tables
from relcore.formats.windows.table import SHEET_WORDS, lists_windows, read_windows
from relcore.model import Circuit, Scenario, Window
from relcore.model.kinds import plural


def read_circuit_table(
    data: bytes | str, scenario: Scenario, choices: Mapping[str, str], notes: Notes
) -> list[Circuit]:
    sheet, rows = only_sheet(read_tables(data, notes), "circuits", "circuit|service|path", lists_circuits)
    return read_circuits(rows, sheet, scenario, choices, notes)


def read_window_table(
    data: bytes | str, scenario: Scenario, notes: Notes, dates: str | None = None, zone: str | None = None
) -> list[Window]:
    """It raises a `Doubt` where `dates` or `zone` is needed."""
    sheet, rows = only_sheet(read_tables(data, notes), "windows", SHEET_WORDS, lists_windows)
    return read_windows(rows, sheet, scenario, {}, notes, dates, zone)


def with_more(scenario: Scenario, kind: str, parts: Iterable[Circuit | Window]) -> Scenario:
    """Add them. One with the id of a part that is there takes its place."""
    kept = {part.id: part for part in (*scenario.parts_of(kind), *parts)}
    changed: dict[str, Any] = {plural(kind): tuple(kept.values())}
    return replace(scenario, **changed)

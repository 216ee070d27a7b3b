"""Circuits and windows for a network that is there already: pasted, or in a second file."""

from collections.abc import Mapping

from relcore.formats.circuits.table import CIRCUIT_SHEETS, lists_circuits, read_circuits
from relcore.formats.notes import Notes
from relcore.formats.plant.tables import only_sheet
from relcore.formats.tables.any_table import read_tables
from relcore.formats.windows.table import WINDOW_SHEETS, lists_windows, read_windows
from relcore.model import Circuit, Scenario, Window


def read_circuit_table(
    data: bytes | str, scenario: Scenario, choices: Mapping[str, str], notes: Notes
) -> list[Circuit]:
    sheet, rows = only_sheet(read_tables(data, notes), "circuits", CIRCUIT_SHEETS, lists_circuits)
    return read_circuits(rows, sheet, scenario, choices, notes)


def read_window_table(
    data: bytes | str, scenario: Scenario, notes: Notes, dates: str | None = None, zone: str | None = None
) -> list[Window]:
    """It raises a `Doubt` where `dates` or `zone` is needed."""
    sheet, rows = only_sheet(read_tables(data, notes), "windows", WINDOW_SHEETS, lists_windows)
    return read_windows(rows, sheet, scenario, {}, notes, dates, zone)

"""Adding circuits and windows to a network, as from a further sheet of its own workbook."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.circuits.table import read_circuits
from relcore.formats.notes import Doubt, Notes, counted, sheet_remedies
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import Row
from relcore.formats.windows.table import read_windows
from relcore.model import Circuit, Scenario, Window
from relcore.model.kinds import plural


def with_sheet(
    scenario: Scenario,
    sheet: Sheet,
    rows: Sequence[Row],
    choices: Mapping[str, str],
    notes: Notes,
    unit: float | None = None,
) -> Scenario:
    """Return it with the circuits or the windows on a sheet of the workbook that it came from."""
    parts: Sequence[Circuit | Window]
    kind, ignoring = sheet.role.removesuffix("s"), sheet_remedies(sheet.name, "ignore")
    try:
        if kind == "circuit":
            parts = read_circuits(rows, sheet, scenario, choices, notes, unit)
        else:
            parts = read_windows(rows, sheet, scenario, choices, notes)
        changed = with_more(scenario, kind, parts)
    except InputError as error:
        text = f"The {sheet.role} on {quoted(sheet.name)} cannot be read. {error}"
        if kind == "circuit":
            raise Doubt(text, [*getattr(error, "remedies", ()), *ignoring]) from None
        # Planned works change no answer about the network, which is worth having without them.
        advice = " Write each time like 2027-03-31 22:00." if isinstance(error, Doubt) else ""
        notes.caution(f"{text}{advice} The network was read without them.", *ignoring)
        return scenario
    notes.add(f"The sheet {quoted(sheet.name)} lists {counted(len(parts), kind)}.")
    return changed


def with_more(scenario: Scenario, kind: str, parts: Iterable[Circuit | Window]) -> Scenario:
    """Add them. One with the id of a part that is there takes its place."""
    kept = {part.id: part for part in (*scenario.parts_of(kind), *parts)}
    changed: dict[str, Any] = {plural(kind): tuple(kept.values())}
    return replace(scenario, **changed)

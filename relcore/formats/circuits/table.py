"""From the rows of a table to circuits, accounting for every row and column."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.assembly.traffic import Traffic, read_headed_fields
from relcore.formats.circuits.columns import (
    LAYOUT,
    CircuitColumns,
    find_columns,
    heading_row,
    meaning_of,
    protects,
)
from relcore.formats.circuits.paths import PathReader
from relcore.formats.circuits.terms import read_limit, read_sla
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import decimal_mark, is_blank, spreadsheet_fault
from relcore.formats.columns.failures import read_laws
from relcore.formats.columns.signs import doubt_remarks
from relcore.formats.columns.statuses import is_live
from relcore.formats.notes import Notes, counted, listed, placed
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import Row, column_names
from relcore.formats.topology import Listed, Topology, tidy
from relcore.model import Circuit, Scenario
from relcore.model.limits import check_count
from relcore.model.pricing import unused_name
from relcore.model.spelling import loose

CIRCUIT_SHEETS = "circuit|service|path|wave|lsp"

_SEVERAL = re.compile(r"\S ?[-–>→,;|] ?\S")
_OWN = re.compile(r"(?i)^(?:own|equipment|terminal|transponder)[ _]+|[ _]law$")
_IS_PROTECTED = re.compile(r"(?i)^(?:1 ?[+:] ?1|protected|yes|y|true|sncp|msp|olp)\b")
_IS_UNPROTECTED = re.compile(r"(?i)^(?:1 ?\+ ?0|un-?protected|no|n|false)\b")
_NUMBERS = ("sla", "delay", "reach")


def lists_circuits(rows: Sequence[Row], is_named: bool = True) -> bool:
    """Return whether it has paths or hops. On a sheet that `is_named` for circuits, any "Route" will do."""
    top = heading_row(rows)
    if top is None:
        return False
    names, below = column_names(rows[top].cells, rows[top].width), rows[top + 1 : top + 500]
    try:
        found = find_columns(names, below, {})
    except InputError:
        return is_named and "path" in map(meaning_of, names)
    filled = [columns[0] for columns in found.paths if any(row.cell(columns[0]) for row in below)]
    has_lists = any(_SEVERAL.search(row.cell(column)) for column in filled for row in below)
    if len(found.paths) > 1 and any(protects(names[columns[0]]) for columns in found.paths):
        return has_lists
    return is_named and (has_lists or (found.has_hops and bool({"order", "role"} & found.single.keys())))


def read_circuits(
    rows: Sequence[Row],
    sheet: Sheet,
    scenario: Scenario,
    choices: Mapping[str, str],
    notes: Notes,
    unit: float | None = None,
) -> list[Circuit]:
    """`unit` is that of the scenario's capacities in Gbit/s, where that is known."""
    top = heading_row(rows)
    if top is None:
        names, below = _headings_by_cells(rows, scenario), list(rows)
    else:
        doubt_remarks("above the circuits", (row.text for row in rows[:top]), notes)
        names = column_names(rows[top].cells, rows[top].width)
        below = [row for row in rows[top + 1 :] if row.cells != rows[top].cells]
    sheet.show(names, below, notes)
    below = [row for row in below if loose(row.cell(0)) != "total"]
    if not below:
        raise InputError("The table has headings, and no circuits.")
    return _CircuitReader(names, below, sheet, scenario, choices, notes).circuits(unit)


def _headings_by_cells(rows: Sequence[Row], scenario: Scenario) -> list[str]:
    """Rows with no headings have an id, perhaps the two ends, and then paths and an SLA in percent."""
    steps = [scenario.path_names.step(cell, "node") for cell in rows[0].cells[:3] if cell]
    are_sites = [step is not None and step.kind == "node" for step in steps]
    if are_sites[1:] == [True, True]:
        first = ["Circuit", "From", "To"]
    elif are_sites[:2] == [True, True]:
        first = ["From", "To"]
    elif ">" in rows[0].cell(0):
        first = []
    elif rows[0].filled > 1 and not any(map(meaning_of, rows[0].cells[1:])):
        first = ["Circuit"]
    else:
        raise InputError(f"No column gives the circuits' ends or paths. {LAYOUT}")
    count = min(9, max(len(row.cells) for row in rows) - len(first))
    names = [*first, *(f"Path {number}" for number in range(1, count + 1))]
    return ["SLA" if rows[0].cell(column).endswith("%") else name for column, name in enumerate(names)]


class _CircuitReader:
    def __init__(
        self,
        names: Sequence[str],
        rows: Sequence[Row],
        sheet: Sheet,
        scenario: Scenario,
        choices: Mapping[str, str],
        notes: Notes,
    ) -> None:
        self._names, self._sheet, self._scenario = names, sheet, scenario
        self._choices, self._notes = choices, notes
        self._columns: CircuitColumns = find_columns(names, rows, choices)
        if not (self._columns.ends or self._columns.paths or self._columns.has_hops):
            raise InputError(f"No column gives the circuits' ends or paths. {LAYOUT}")
        notes.uses |= {("circuit", names[column]): use for column, use in self._columns.uses.items()}
        limits = [self._columns.single[meaning] for meaning in _NUMBERS if meaning in self._columns.single]
        self._mark = decimal_mark(row.cell(column) for row in rows[:2000] for column in limits)
        self._rows = self._by_circuit(rows)

    def circuits(self, unit: float | None) -> list[Circuit]:
        read_paths = PathReader(self._scenario.path_names, self._names, self._columns, self._sheet)
        values = self._own_values(unit)
        if self._notes.at("question"):
            return []
        circuits = []
        for position, (name, rows) in enumerate(self._rows.items()):
            ends, paths = read_paths(name, rows)
            own = {key: found[position] for key, found in values.items() if position in found}
            own |= {"sla": self._read(rows, "sla", read_sla), "max_km": self._limit(rows)}
            try:
                circuits.append(Circuit(name, *ends, tuple(dict.fromkeys(paths)), **own))
                self._scenario.probability(circuits[-1])
            except InputError as error:
                raise InputError(f"{self._sheet.place(rows[0])}: {error}") from None
            if len(set(paths)) < len(paths):
                self._notes.caution("Some circuits list one path twice. It counts once.")
        self._doubt_protection(circuits)
        return circuits

    def _cell(self, row: Row, meaning: str) -> str:
        column = self._columns.single.get(meaning)
        return "" if column is None or is_blank(row.cell(column)) else row.cell(column)

    def _by_circuit(self, rows: Sequence[Row]) -> dict[str, list[Row]]:
        """A row with no id and no ends of its own goes on with the circuit above it."""
        found: dict[str, list[Row]] = {}
        taken = {*self._scenario.circuit_index, *(tidy(self._cell(row, "id")) for row in rows)}
        left_out: dict[str, list[str]] = {
            "are struck through": [],
            "are not live": [],
            "are mere remarks": [],
        }
        name, dead = "", set()
        for row in rows:
            own, place = tidy(self._cell(row, "id")), self._sheet.place(row)
            if len(row.cells) > len(self._names):
                raise InputError(
                    f"{place} has more cells than there are headings. Put a cell with a comma in quotes."
                )
            if fault := next(filter(None, map(spreadsheet_fault, map(row.cell, self._columns.uses))), ""):
                raise InputError(f"{place}: {fault}")
            if row.filled == 1 and row.cell(0).count(" ") > 2 and self._columns.uses.get(0) != "path":
                left_out["are mere remarks"].append(place)
                continue
            if not own and not (
                name and "id" in self._columns.single and self._goes_on(row, found.get(name))
            ):
                own = unused_name(f"circuit {len(found) + 1}", taken)
                taken.add(own)
            name = own or name
            if row.mark(self._columns.single.get("id", 0)) == "struck":
                left_out["are struck through"].append(place)
            elif is_live(self._cell(row, "status")) is False or (not own and name in dead):
                left_out["are not live"].append(place)
            else:
                found.setdefault(name, []).append(row)
                check_count("circuits", len(found))
                continue
            dead |= {own} - found.keys()
        for reason, places in left_out.items():
            if places:
                self._notes.caution(f"Left out the circuits' rows that {reason} ({placed(places)}).")
        if not found:
            raise InputError("Every circuit is struck through or not live.")
        return found

    def _goes_on(self, row: Row, above: Sequence[Row] | None) -> bool:
        ends = set(map(row.cell, self._columns.ends or ())) - {""}
        is_part = self._columns.has_hops or "role" in self._columns.single
        return not ends or (
            is_part and (not above or ends == set(map(above[0].cell, self._columns.ends or ())))
        )

    def _only_cell(self, rows: Sequence[Row], column: int) -> str:
        """What is said of the whole circuit may stand on any of its rows, but must not differ."""
        filled = [row for row in rows if not is_blank(row.cell(column))]
        if other := next((row for row in filled if row.cell(column) != filled[0].cell(column)), None):
            raise InputError(
                f"{self._sheet.place(other)}, {quoted(self._names[column])}: {quoted(other.cell(column))} "
                f"differs from {quoted(filled[0].cell(column))} on row {filled[0].number} of this circuit."
            )
        return filled[0].cell(column) if filled else ""

    def _read(self, rows: Sequence[Row], meaning: str, convert: Callable[[str, str], float]) -> float | None:
        column = self._columns.single.get(meaning)
        if column is None or not (cell := self._only_cell(rows, column)):
            return None
        try:
            return convert(cell, self._names[column])
        except InputError as error:
            row = next(row for row in rows if row.cell(column) == cell)
            raise InputError(f"{self._sheet.place(row)}, {quoted(self._names[column])}: {error}") from None

    def _limit(self, rows: Sequence[Row]) -> float | None:
        """Of a length and a delay, the tighter counts."""
        read = partial(read_limit, mark=self._mark, notes=self._notes)
        limits = (self._read(rows, one, partial(read, is_delay=one == "delay")) for one in ("reach", "delay"))
        return min(filter(None, limits), default=None)

    def _own_values(self, unit: float | None) -> dict[str, Mapping[int, Any]]:
        """Return the laws, capacities and metrics, by the position of their circuit."""
        rest = {
            column: _OWN.sub("", name) or name
            for column, name in enumerate(self._names)
            if column not in self._columns.uses
        }
        records = [
            Listed(
                {name: next(filter(None, (row.cell(at) for row in rows)), "") for at, name in rest.items()},
                self._sheet.place(rows[0]),
            )
            for rows in self._rows.values()
        ]
        listing = Topology(by_hand=True, circuits=records)
        attributes, no_demands = (
            Attributes(kind, listing, self._choices, self._notes) for kind in ("circuit", "demand")
        )
        traffic = Traffic(attributes, no_demands, unit)
        values: dict[str, Mapping[int, Any]] = {
            "failure": read_laws(attributes),
            "capacity": traffic.capacities()["capacity"],
            **read_headed_fields(attributes),
        }
        for column, name in rest.items():
            if ("circuit", name) in self._notes.uses:
                self._notes.uses["circuit", self._names[column]] = self._notes.uses["circuit", name]
                for rows in self._rows.values() if self._notes.uses["circuit", name] != "ignore" else ():
                    self._only_cell(rows, column)
        if unused := [column.name for column in attributes.unused()]:
            self._notes.caution(f"Nothing was taken from the circuits' {listed(unused)}.")
        if unit is None and self._scenario.demands and traffic.named_unit and values["capacity"]:
            self._notes.caution(
                "The circuits' capacities must be in the unit of the demands. They were not converted."
            )
        return values

    def _doubt_protection(self, circuits: Sequence[Circuit]) -> None:
        if free := [one.id for one in circuits if not one.paths]:
            self._notes.caution(
                f"With no path, {counted(len(free), 'circuit')} will count as restored over any route: "
                f"{listed(free)}."
            )
        for says, fits, fault in (
            (_IS_PROTECTED, lambda count: count != 1, "protected, and have one path only"),
            (_IS_UNPROTECTED, lambda count: count <= 1, "unprotected, and have several paths"),
        ):
            odd = [
                one.id
                for one in circuits
                if says.match(self._cell(self._rows[one.id][0], "scheme")) and not fits(len(one.paths))
            ]
            if odd:
                self._notes.caution(f"These circuits are called {fault}: {listed(odd)}.")

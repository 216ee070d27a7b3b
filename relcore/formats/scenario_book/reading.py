"""The scenario in a workbook of our own, which a planner may have edited since."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.circuits.columns import meaning_of
from relcore.formats.columns.cells import spreadsheet_fault
from relcore.formats.columns.headings import FAILURE_DATA, column_named, names_match
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.further_sheets import with_sheet
from relcore.formats.notes import Doubt, Notes, column_remedies, listed, placed, sheet_remedies
from relcore.formats.options import ImportOptions
from relcore.formats.scenario_book import layout
from relcore.formats.scenario_book.layout import Slot
from relcore.formats.scenario_book.texts import LongTexts, unguarded
from relcore.formats.scenario_book.values import ValueReader
from relcore.formats.scenario_file import from_document
from relcore.formats.strict_json import parse_json
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row
from relcore.formats.windows.periods import iso_moments
from relcore.model import Link, Node, Scenario
from relcore.model.fields import REQUIRED
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.limits import check_count
from relcore.model.parts import place
from relcore.model.path_steps import PathNames
from relcore.model.path_text import read_path
from relcore.model.pricing import unused_name
from relcore.model.records import read_region

Sheets = Mapping[str, Sequence[Row]]
_Record = tuple[str, dict[Slot, str]]  # a row's place, and its filled cells

_ANY_LAYOUT = ("circuit", "window")  # a planner's own table may stand in place of these sheets


def settings_sheet(sheets: Sheets) -> str | None:
    """Return the name of the sheet that marks the workbook as ours, if there is one."""
    return next((name for name, rows in sheets.items() if any(map(_version_in, rows[:100]))), None)


def _version_in(row: Row) -> str:
    cells = (cell.partition(" ") for cell in row.cells if layout.FORMAT_HEADING in row.cells)
    return next((version for name, _, version in cells if name == layout.FORMAT_NAME), "")


def _is_read_elsewhere(kind: str, heading: str) -> bool:
    """Return whether the reader of planners' own tables would take something from this column."""
    if kind == "window":
        return bool(re.search("(?i)site|duct|span|duration|zone|status", heading))
    return meaning_of(heading) not in (None, "name") or column_named(heading, {}).meaning in FAILURE_DATA


def read_scenario_book(
    sheets: Sheets, hidden: Sequence[str], options: ImportOptions, notes: Notes
) -> Scenario:
    if unseen := [name for name in hidden if name not in sheets and name in layout.sheet_names().values()]:
        raise InputError(f"The sheet {quoted(unseen[0])} is hidden, and too large to read so. Unhide it.")
    return _Reader(sheets, options, notes).scenario()


@contextmanager
def _at(where: str, heading: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = f"{where}{f', {quoted(heading)}' if heading else ''}: {error}"
        raise InputError(text if text.endswith((".", "?")) else f"{text}.") from None


class _Reader:
    def __init__(self, sheets: Sheets, options: ImportOptions, notes: Notes) -> None:
        self._settings = settings_sheet(sheets) or ""
        ignored = [given for given, role in options.sheets.items() if role == "ignore"]
        self._unread = {
            name: rows
            for name, rows in sheets.items()
            if name == self._settings or not any(names_match(given, name) for given in ignored)
        }
        self._options, self._notes = options, notes
        self._value, self._long_texts = ValueReader(notes), LongTexts()
        self._places: dict[str, str] = {}  # by how a message names a part, or a setting's heading
        self._foreign: list[tuple[Sheet, Sequence[Row]]] = []

    def scenario(self) -> Scenario:
        settings = self._unread.pop(self._settings)
        version = next(filter(None, map(_version_in, settings)))
        document: dict[str, Any] = {"format": layout.FORMAT_NAME, "nodes": [], "links": []}
        document["version"] = int(version) if version.isdecimal() and len(version) < 9 else version
        from_document(document, draft=True)  # a newer release's is refused before any of its columns is
        for row in self._take(layout.LONG_TEXTS)[1][1:]:
            self._long_texts.add(row.cell(0), row.cell(1))
        records = {
            kind: self._records(name, layout.part_slots(kind), kind)
            for kind, name in layout.sheet_names().items()
        }
        for kind in PART_TYPES:
            document[plural(kind)] = self._parts(kind, records)
        document |= self._read_settings(settings)
        document["assumptions"] = list(self._assumptions())
        scenario = self._checked(document)
        for sheet, rows in self._foreign:
            scenario = with_sheet(scenario, sheet, rows, self._options.columns, self._notes)
        for name, rows in self._unread.items():
            if (role := self._options.sheets.get(name, "")) in map(plural, _ANY_LAYOUT):
                sheet = Sheet(name, role, True)
                scenario = with_sheet(scenario, sheet, rows, self._options.columns, self._notes)
            else:
                text = f"The sheet {quoted(name)} is not one of a scenario's, and was not read."
                self._notes.caution(text, *sheet_remedies(name, "ignore"))
        return scenario

    def _checked(self, document: dict[str, Any]) -> Scenario:
        try:
            return from_document(document, draft=True)
        except InputError as error:
            places = (where for subject, where in self._places.items() if str(error).startswith(subject))
            raise InputError(f"{next(places, f'Sheet {quoted(self._settings)}')}: {error}") from None

    def _take(self, wanted: str) -> tuple[Sheet, Sequence[Row]]:
        name = next((name for name in self._unread if squashed(name) == squashed(wanted)), wanted)
        return Sheet(name, "", True), self._unread.pop(name, ())

    def _text(self, cell: str) -> str:
        if fault := spreadsheet_fault(cell):
            raise InputError(fault)
        return unguarded(self._long_texts.whole(cell))

    def _records(self, name: str, slots: Sequence[Slot], kind: str) -> list[_Record]:
        sheet, rows = self._take(name)
        if not rows:
            return []
        by_heading = {squashed(text): slot for slot in slots[::-1] for text in (slot.name, slot.heading)}
        counts = [sum(squashed(cell) in by_heading for cell in row.cells) for row in rows[:ROWS_SEARCHED]]
        top = counts.index(max(counts))
        columns: dict[int, Slot] = {}
        for column, heading in enumerate(rows[top].cells):
            if (slot := by_heading.get(squashed(heading))) and slot not in columns.values():
                columns[column] = slot
        examples = {slot.example for slot in slots}
        below = [
            row._replace(cells=["" if cell in examples else cell for cell in row.cells])
            for row in rows[top + 1 :]
        ]
        others = {at for row in below for at, cell in enumerate(row.cells) if cell and at not in columns}
        headings = [rows[top].cell(at) or f"column {at + 1}" for at in sorted(others)]
        is_whole = all(
            one in columns.values() for one in slots if one.field.default is REQUIRED or one.path == 0
        )
        if kind in _ANY_LAYOUT and (not is_whole or any(_is_read_elsewhere(kind, one) for one in headings)):
            self._foreign.append(
                (sheet._replace(role=plural(kind)), [*rows[: top + 1], *(r for r in below if r.filled)])
            )
            return []
        if not columns:
            raise InputError(
                f"Sheet {quoted(sheet.name)} lacks its headings: {listed([one.heading for one in slots])}."
            )
        self._doubt_columns(sheet, headings)
        if top:
            self._notes.caution(f"The rows above the headings of {quoted(sheet.name)} were not read.")
        if struck := [sheet.place(row) for row in below if row.mark(min(columns)) == "struck"]:
            self._notes.caution(f"Left out the rows that are struck through ({placed(struck)}).")
        records = [
            (sheet.place(row), cells)
            for row in below
            if row.mark(min(columns)) != "struck"
            and (cells := {slot: row.cell(at) for at, slot in columns.items() if row.cell(at)})
        ]
        with _at(f"Sheet {quoted(sheet.name)}"):
            check_count(plural(kind), len(records))
        return records

    def _doubt_columns(self, sheet: Sheet, headings: Sequence[str]) -> None:
        for heading in headings:
            meaning = column_named(heading, self._options.columns).meaning
            text, remedies = (
                f"The column {quoted(heading)} of {quoted(sheet.name)}",
                column_remedies(heading, "ignore"),
            )
            if meaning in (*FAILURE_DATA, "length", "shared_risk", "status"):
                self._notes.ask(
                    f"{text} is not one of this workbook's, and could change the answer. Put what it says "
                    "in the columns that are there, such as “99.9% up” under Failure law.",
                    *remedies,
                )
            elif meaning != "ignore":
                self._notes.caution(f"{text} is not one of this workbook's, and was not read.", *remedies)

    def _parts(self, kind: str, records: Mapping[str, list[_Record]]) -> list[Any]:
        if kind == "node" and not records[kind]:
            parts = self._nodes_at_ends(records["link"])
        else:
            parts = self._read_records(kind, records[kind], self._new_links() if kind == "action" else {})
        self._value.known[kind] = parts
        if kind in ("node", "link"):
            known: Any = self._value.known
            self._value.names = PathNames(known["node"].values(), known.get("link", {}).values())
        return list(parts.values())

    def _nodes_at_ends(self, links: Sequence[_Record]) -> dict[str, Any]:
        ends = (unguarded(cell) for _, cells in links for slot, cell in cells.items() if slot.field.refers_to)
        return {name: Node(name) for name in ends if name}

    def _new_links(self) -> dict[str, list[tuple[str, Link]]]:
        """Return them by their action's id, each with its place."""
        added: dict[str, list[tuple[str, Link]]] = {}
        slots, taken = layout.new_link_slots(), set(self._value.known["link"])
        for where, cells in self._records(layout.NEW_LINKS, slots, "link"):
            values = self._values(where, cells)
            action = values.pop("action", "")
            taken.add(values.setdefault("id", unused_name(action or "new", taken)))
            added.setdefault(action, []).append((where, self._part("link", where, values, slots)))
        return added

    def _read_records(
        self, kind: str, records: Sequence[_Record], added: dict[str, list[tuple[str, Link]]]
    ) -> dict[str, Any]:
        slots, parts = layout.part_slots(kind), {}
        rows = [(where, self._values(where, cells)) for where, cells in records]
        if kind == "window":
            self._settle_times(rows)
        taken = {values["id"] for _, values in rows if "id" in values}
        for number, (where, values) in enumerate(rows, 1):
            if "id" not in values and kind != "class":
                values["id"] = unused_name(values.get("label") or f"{kind} {number}", taken)
                taken.add(values["id"])
            if values.get("id") in added:
                values["add"] = [link for _, link in added.pop(values["id"])]
            part = self._part(kind, where, values, slots)
            if part.id in parts:
                raise InputError(
                    f"{where}: the id {quoted(part.id)} is on {placed([self._places[place(part)]])} too."
                )
            parts[part.id], self._places[place(part)] = part, where
        for action, links in added.items():
            raise InputError(f"{links[0][0]}: there is no action {quoted(action)}. Add it, with its cost.")
        return parts

    def _values(self, where: str, cells: Mapping[Slot, str]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for slot in sorted(cells, key=lambda slot: -1 if slot.path is None else slot.path):
            with _at(where, slot.heading):
                text = self._text(cells[slot])
                if slot.path is None:
                    values[slot.name] = self._value(slot, text)
                elif "source" in values and "target" in values:
                    with _at(f"circuit {quoted(values.get('id', ''))}"):
                        path = read_path(text, self._value.names, (values["source"], values["target"]))[1]
                    values.setdefault("paths", []).append(path)
                else:
                    (values["source"], values["target"]), path = read_path(text, self._value.names, None)
                    values["paths"] = [path]
        return values

    def _part(self, kind: str, where: str, values: dict[str, Any], slots: Sequence[Slot]) -> Any:
        with _at(where):
            for slot in slots:
                if slot.field.default is REQUIRED and slot.name not in values:
                    raise InputError(f"{quoted(slot.heading)} is blank.")
            if "region" in values:
                values["region"] = read_region(values["region"])
            return PART_TYPES[kind](**values)

    def _settle_times(self, rows: Sequence[tuple[str, dict[str, Any]]]) -> None:
        cells = [
            (where, values, side) for where, values in rows for side in ("start", "end") if side in values
        ]
        try:
            read = iso_moments([values[side] for _, values, side in cells], self._notes)
        except Doubt as doubt:
            where = next(
                (where for where, values, side in cells if quoted(values[side]) in str(doubt)), cells[0][0]
            )
            raise InputError(f"{where}: {doubt} Write each time like 2027-03-31 22:00.") from None
        for where, values, side in cells:
            with _at(where, side.capitalize()):
                values[side] = read(values[side])

    def _read_settings(self, rows: Sequence[Row]) -> dict[str, Any]:
        slots = {
            squashed(text): slot for slot in layout.setting_slots() for text in (slot.name, slot.heading)
        }
        sheet, values = Sheet(self._settings, "", True), {}
        marked = next(row for row in rows if _version_in(row))
        name_at = marked.cells.index(layout.FORMAT_HEADING)
        value_at = marked.cells.index(f"{layout.FORMAT_NAME} {_version_in(marked)}")
        for row in rows:
            slot = slots.get(squashed(row.cell(name_at)))
            if slot and row.cell(value_at):
                with _at(sheet.place(row), slot.heading):
                    values[slot.name] = self._value(slot, self._text(row.cell(value_at)))
                    if slot.field.check:
                        slot.field.check(values[slot.name], slot.name)
            elif not slot and row.cell(name_at) != "Setting" and row is not marked:
                self._notes.caution(f"{sheet.place(row)} is not a setting, and was not read.")
        return values

    def _assumptions(self) -> Iterator[Any]:
        sheet, rows = self._take(layout.ASSUMPTIONS)
        for row in (row for row in rows[1:] if row.cell(1)):
            with _at(sheet.place(row)):
                entry = parse_json(self._text(row.cell(1)))
            if isinstance(entry, dict) and isinstance(entry.get("values"), dict):
                self._follow_rounding(entry)
            yield entry

    def _follow_rounding(self, entry: dict[str, Any]) -> None:
        """Some spreadsheets save 15 digits, which is no reason for a mark to lapse."""
        parts = self._value.known.get(str(entry.get("kind")), {})
        for name, assumed in entry["values"].items():
            value = getattr(parts.get(name), str(entry.get("field")), None)
            if type(value) is float is type(assumed) and math.isclose(value, assumed, rel_tol=1e-14):
                entry["values"][name] = value

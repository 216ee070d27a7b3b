"""Rows that were pasted or typed, split and understood as those of a file are.

Where a file's number would be in doubt, it is read as the page prints numbers, and a note says so.
"""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import (
    could_be_grouped,
    decimal_mark,
    is_blank,
    is_number,
    read_number,
    split_unit,
)
from relcore.formats.columns.headings import Column, column_named, with_units
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.notes import listed
from relcore.formats.tables.csv_writing import unguarded
from relcore.formats.tables.end_headings import PLAINEST, heading_pairs
from relcore.formats.tables.table_header import Row
from relcore.formats.tables.text_table import SPACES, WIDE_SPACES, split_rows

_QUOTED = r'"[^"]*"'
# In "Oslo, Bergen, 1,200" the commas between cells have a space after them, and the number's has none.
_NUMBER_AFTER_SPACE = re.compile(
    rf'{_QUOTED}|(?:(?<=, )|^(?=.*, ))(\d[\d.]*(?:,\d[\d.]*)+[^,"\n]*)(?=, |,?$)', re.MULTILINE
)
_THOUSANDS_SPLIT = re.compile(r"[1-9]\d{0,2},\d{3}(?:\.\d+)?")


class Amount(NamedTuple):
    """A column of numbers that is looked for."""

    name: str
    meanings: Sequence[str]  # what the importer takes its heading for, the best first
    words: Collection[str] = ()  # or words in a heading that the importer does not know


class Entry(NamedTuple):
    line: int
    id: str | None
    ends: Sequence[str]  # two names, or none
    amounts: Mapping[str, float]  # by name, without the blanks


class _Layout(NamedTuple):
    id: int | None
    ends: Sequence[int]
    amounts: Mapping[str, tuple[int, Column]]
    width: int


class PastedTable:
    """The first of `amounts` is the one that a table without headings holds."""

    def __init__(
        self, text: str, amounts: Sequence[Amount], is_node: Callable[[str], bool] | None = None
    ) -> None:
        text = "\n".join(text.lstrip("\ufeff").splitlines())
        self._separator = _separator(text)
        if self._separator == ",":
            text = _NUMBER_AFTER_SPACE.sub(lambda match: f'"{match[1]}"' if match[1] else match[0], text)
        found = split_rows(io.StringIO(text), self._separator)
        self.rows = [
            row._replace(cells=[*map(unguarded, row.cells)]) for row, is_comment in found if not is_comment
        ]
        self.notes: list[str] = []
        self._text = text
        self._amounts, self._is_node = amounts, is_node
        self._mark: str | None = None

    def entries(self, forms: Collection[str]) -> list[Entry]:
        """Go by the headings. Without any, each row has one of these `forms`, such as "id from to amount"."""
        layout = self._headed_layout() if self.rows else None
        rows = self.rows[1:] if layout else self.rows
        if layout is None:
            self._refuse_split_thousands(forms)
        layouts = [layout or self._bare_layout(row, forms) for row in rows]
        pairs = list(zip(rows, layouts, strict=True))
        self.settle_mark(row.cell(at) for row, own in pairs for at, _ in own.amounts.values())
        return [self._entry(row, own) for row, own in pairs]

    def settle_mark(self, numbers: Iterable[str]) -> None:
        """Find the decimal mark from the numbers that leave no doubt."""
        self._mark = decimal_mark(numbers)

    def amount(self, cell: str, column: Column) -> float:
        """Return it in the unit of its heading, or else in km or Gbit/s if it names one."""
        digits, unit = split_unit(cell)
        own = with_units(column._replace(unit=None), unit) if unit else column
        if own is None:
            raise InputError(f"{quoted(cell)} is not a number with a unit that fits here.")
        # Semicolons come from where the comma is a decimal one, so there the page's way settles nothing.
        usual = None if self._separator == ";" else "."
        try:
            number = float(read_number(digits, self._mark or usual))
        except InputError:
            if could_be_grouped(str(digits)):
                raise
            raise InputError(f"{quoted(cell)} is not a number. Write it like 40, 2.5 or 1,200.") from None
        if unit and own.unit:
            number = float(f"{number * own.unit / (column.unit or 1):.15g}")
            self._note_once("was converted", f"{quoted(cell)} was converted to {number:.12g}.")
        elif self._mark is None and could_be_grouped(str(digits)):
            self._note_once("was read as", f"{quoted(cell)} was read as {number:.12g}.")
        return number

    def _note_once(self, words: str, note: str) -> None:
        if not any(words in other for other in self.notes):
            self.notes.append(note)

    def _entry(self, row: Row, layout: _Layout) -> Entry:
        with at_line(row.number):
            if len(row.cells) > layout.width:
                raise InputError("it has more cells than there are headings. Is there a comma in a number?")
            amounts = {
                name: self.amount(row.cell(at), column)
                for name, (at, column) in layout.amounts.items()
                if not is_blank(row.cell(at))
            }
        name = None if layout.id is None else row.cell(layout.id)
        return Entry(row.number, name or None, [row.cell(at) for at in layout.ends], amounts)

    def _headed_layout(self) -> _Layout | None:
        """A first row is taken for headings only if it says so, and never because its number has a slip."""
        headings = self.rows[0].cells
        if any(map(is_number, headings)):
            return None
        pair = min(heading_pairs(headings, {}), key=lambda one: (not one.is_known, one.family), default=None)
        ends: Sequence[int] = pair.columns if pair else ()
        columns = {at: column_named(name, {}) for at, name in enumerate(headings) if at not in ends}
        amounts = self._amount_columns(columns)
        if not amounts:
            if pair is None:
                return None
            are_nodes = (
                all(self._is_node(headings[at]) for at in ends) if self._is_node else pair.family != PLAINEST
            )
            if are_nodes:
                return None
        id_at = next((at for at, column in columns.items() if column.meaning == "id"), None)
        taken = {id_at, *(at for at, _ in amounts.values())}
        rest = [at for at in columns if at not in taken]
        unknown = [at for at in rest if columns[at].meaning is None]
        if not amounts and len(unknown) == 1:
            first = self._amounts[0]
            amounts = {first.name: (unknown[0], Column(headings[unknown[0]], first.meanings[0]))}
            rest.remove(unknown[0])
            self.notes.append(f"The {first.name} was taken from {quoted(headings[unknown[0]])}.")
        if not ends and id_at is None and len(rest) == 1:
            id_at, rest = rest[0], []
        elif not ends and len(rest) == 2 and len(unknown) == 2:
            ends, rest = (rest[0], rest[1]), []
        if unused := [headings[at] for at in rest if headings[at]]:
            self.notes.append(f"Not used: {listed(unused)}.")
        return _Layout(id_at, ends, amounts, self.rows[0].width)

    def _amount_columns(self, columns: Mapping[int, Column]) -> dict[str, tuple[int, Column]]:
        found = {}
        for name, meanings, words in self._amounts:
            worded = [at for at, column in columns.items() if set(tokens(column.name)) & set(words)]
            meant = [
                at for meaning in meanings for at, column in columns.items() if column.meaning == meaning
            ]
            for at in [*worded, *meant][:1]:
                found[name] = at, columns[at]._replace(meaning=columns[at].meaning or meanings[0])
        return found

    def _bare_layout(self, row: Row, forms: Collection[str]) -> _Layout:
        first = self._amounts[0]
        for form in forms:
            parts = form.split()
            if len(parts) == len(row.cells):
                places = {part: at for at, part in enumerate(parts)}
                ends = [places[end] for end in ("from", "to") if end in places]
                column = Column(first.name, first.meanings[0])
                amounts = {first.name: (places["amount"], column)} if "amount" in places else {}
                return _Layout(places.get("id"), ends, amounts, len(parts))
        wanted = "; or ".join(", ".join(form.replace("amount", first.name).split()) for form in forms)
        raise InputError(f"Line {row.number}: it needs {wanted}. It has {quoted(', '.join(row.cells))}.")

    def _refuse_split_thousands(self, forms: Collection[str]) -> None:
        """Ask about "1,3,1,200", which may be 1,200 from 1 to 3, unless another row settles it."""
        widths = {len(form.split()) for form in forms if form.endswith("amount")}
        widest = [row for row in self.rows if len(row.cells) == max(widths)]
        if self._separator != "," or max(widths) - 1 not in widths or not widest:
            return
        joined = [",".join(row.cells[-2:]) for row in widest]
        if all(_THOUSANDS_SPLIT.fullmatch(number) and number in self._text for number in joined):
            raise InputError(
                f"Line {widest[0].number}: {quoted(joined[0])} could be one number or two cells. "
                "Add headings, or put a space after each comma between cells."
            )


def pasted_block(text: str) -> list[list[str]]:
    """Return cells that were copied from a sheet, blank ones too, as they would have been typed."""
    lines = text.lstrip("\ufeff").splitlines()
    try:
        rows = [
            [unguarded(cell.strip()) for cell in row] or [""] for row in csv.reader(lines, delimiter="\t")
        ]
    except csv.Error:
        raise InputError("A pasted cell is too long.") from None
    if decimal_mark(cell for row in rows for cell in row) != ",":
        return rows
    return [
        [f"{float(read_number(cell, ','))!r}" if could_be_grouped(cell) else cell for cell in row]
        for row in rows
    ]


@contextmanager
def at_line(number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"Line {number}: {error}") from None


def _separator(text: str) -> str:
    bare = re.sub(_QUOTED, '""', text)
    if found := next((mark for mark in "\t;|" if mark in bare), None):
        return found
    has_spaces = re.search(r"\S +\S", bare)
    if re.search(r"(?<!\d),|,(?!\d)", bare) or ("," in bare and not has_spaces):
        return ","
    lines = [line.strip() for line in bare.splitlines() if line.strip()]
    widths = {len(re.split("  +", line)) for line in lines}
    return WIDE_SPACES if len(widths) == 1 and widths != {1} else SPACES

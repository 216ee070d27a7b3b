"""The attributes of all links, nodes, groups or demands, read a column at a time."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TypeVar

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import (
    could_be_grouped,
    decimal_mark,
    is_blank,
    is_number,
    read_number,
    split_unit,
    spreadsheet_fault,
)
from relcore.formats.columns.headings import (
    FAILURE_DATA,
    Column,
    column_named,
    describe,
    with_units,
)
from relcore.formats.columns.ids import with_id_column
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Doubt, Notes, Remedy, column_remedies
from relcore.formats.topology import Listed, Topology
from relcore.model.quantities import spelt_hours

Value = TypeVar("Value")

_QUANTITIES = (*FAILURE_DATA, "length", "capacity", "capacity_back", "speed", "volume")
_UNIT_NAMES = {
    1: "",
    0.001: "m",
    1.609344: "miles",
    0.0003048: "feet",
    1 / 60: "minutes",
    24: "days",
    8760: "years",
}
_MOST_NAMES = 2000


class Attributes:
    """It keeps account of the columns that were used, so that the others can be judged."""

    def __init__(self, kind: str, topology: Topology, choices: Mapping[str, str], notes: Notes) -> None:
        self.kind = kind
        self.topology = topology
        self.records: Sequence[Listed] = getattr(topology, f"{kind}s")
        self.notes = notes
        self._cells: dict[str, dict[int, Any]] = defaultdict(dict)
        for position, record in enumerate(self.records):
            for name, value in record.attributes.items():
                self._cells[name][position] = value
        if len(self._cells) > _MOST_NAMES:
            raise InputError(f"The {kind}s have too many kinds of attribute: the limit is {_MOST_NAMES:,}.")
        self.columns = [column_named(name, choices, kind) for name in self._cells]
        numeric = (
            column for column in self.columns if column.meaning in (*_QUANTITIES, "lon", "lat", "x", "y")
        )
        self._mark = decimal_mark(chain(*(islice(self._cells[c.name].values(), 2000) for c in numeric)))
        for column in self.meaning("ignore"):
            self.use(column)
        for column in self.meaning("unit"):
            self._append_units(column)
        if kind == "link" and not self.meaning("id"):
            self.columns = with_id_column(self.columns, self.cells, topology)

    def meaning(self, *meanings: str, of_group: bool = False) -> list[Column]:
        """The columns that mean one of these: the user's choice first, and then in the order given."""
        found = (
            column for column in self.columns if column.meaning in meanings and column.of_group == of_group
        )
        return sorted(found, key=lambda column: (not column.chosen, meanings.index(column.meaning or "")))

    def use(self, column: Column, meaning: str = "") -> None:
        self.notes.uses[self.kind, column.name] = meaning or describe(column)

    def unused(self) -> list[Column]:
        rest = (column for column in self.columns if (self.kind, column.name) not in self.notes.uses)
        return [column for column in rest if any(self.filled(column))]

    def offers(self, *meanings: str) -> list[Remedy]:
        """To take a column of figures that was not understood for what is missing."""
        spare = (c for c in self.unused() if not c.meaning and is_number(next(self.filled(c))))
        return [
            Remedy(f"{column.name}: {remedy.label}", *remedy[1:])
            for column in islice(spare, 3)
            for remedy in column_remedies(column.name, *meanings)
        ]

    def raw(self, column: Column) -> Mapping[int, Any]:
        return self._cells[column.name]

    def cells(self, column: Column) -> dict[int, Any]:
        return {position: cell for position, cell in self.raw(column).items() if not is_blank(cell)}

    def filled(self, column: Column) -> Iterator[str]:
        return (str(cell) for cell in self.raw(column).values() if not is_blank(cell))

    def read(
        self, column: Column, convert: Callable[[Any], Value], blank: Callable[[Any], bool] = is_blank
    ) -> dict[int, Value]:
        """The cells that are not blank, converted, by the position of their record."""
        self.use(column)
        values: dict[int, Value] = {}
        seen: dict[object, Value] = {}  # most columns hold a few texts, many times over
        for position, cell in self.raw(column).items():
            if (is_plain := type(cell) in (str, float)) and cell in seen:
                values[position] = seen[cell]
                continue
            try:
                if fault := spreadsheet_fault(cell):
                    raise InputError(fault)
                if not blank(cell):
                    values[position] = convert(cell)
                    if is_plain:
                        seen[cell] = values[position]
            except InputError as error:
                raise self.doubt(position, column, str(error)) from None
        return values

    def quantity(self, column: Column, cell: object, *, small: bool = False) -> tuple[Decimal, Column | None]:
        """The number in a cell, and the column with the cell's own units if it names any."""
        number, units = split_unit(cell)
        own = with_units(column, units) if units else None
        if units and not own:
            raise InputError(f"{quoted(cell)} is not a number with a unit that fits here.")
        value = read_number(number, self._mark, small=small)
        if not small and self.topology.separator and self._mark is None and could_be_grouped(str(number)):
            self._doubt_point(column, str(number))
        if value < 0 and not small:
            raise InputError(f"{quoted(cell)} is below 0.")
        return value, own

    def amounts(self, columns: Sequence[Column]) -> dict[int, float]:
        """Lengths in km or times in hours. Of two columns, the first that is filled counts."""
        amounts: dict[int, float] = {}
        for column in columns:
            values = self.read(column, lambda cell, column=column: self.amount(column, cell))  # type: ignore[misc]
            if values.keys() - amounts.keys():
                what, usual = (
                    ("length", "km") if column.meaning == "length" else (str(column.meaning).upper(), "hours")
                )
                unit = _UNIT_NAMES.get(column.unit or 1, "the unit that it names") or usual
                said = f"in {unit}" if column.unit else f"taken to be in {usual} where it names no unit"
                self.notes.add(f"The {self.kind}s' {what} is from {quoted(column.name)}, {said}.")
            if any(not math.isclose(values[at], amounts[at], rel_tol=0.05) for at in values.keys() & amounts):
                text = f"{quoted(columns[0].name)} was used, and not {quoted(column.name)}, which differs."
                self.notes.caution(text, *column_remedies(columns[0].name, "ignore"))
            amounts = values | amounts
        return amounts

    def doubt_unit(self, column: Column, usual: str, *meanings: str) -> None:
        """For a column on which probabilities rest."""
        if not column.unit and not self.topology.is_ours and any(map(is_number, self.filled(column))):
            text = f"{quoted(column.name)} names no unit, and was taken to be in {usual}."
            self.notes.caution(text, *column_remedies(column.name, *meanings))

    def amount(self, column: Column, cell: object) -> float:
        if column.meaning != "length" and isinstance(cell, str) and re.search(r":|\d ?[a-z]+\.? ?\d", cell):
            if cell.count(":") == 1 and (column.unit or 1) < 1:
                raise InputError(f"{quoted(cell)} could be hours and minutes, or minutes and seconds.")
            if (hours := spelt_hours(cell)) is not None:
                return hours
        number, own = self.quantity(column, cell)
        return float(number) * ((own or column).unit or 1)

    def doubt(self, position: int, column: Column, message: str, *meanings: str) -> Doubt:
        text = f"{self.records[position].place}, {quoted(column.name)}: {message}"
        return Doubt(text, column_remedies(column.name, *meanings, "ignore"))

    def _doubt_point(self, column: Column, cell: str) -> None:
        """8.760 hours is a year in much of Europe, where files have semicolons."""
        if self.topology.separator == ";":
            whole = cell.replace(".", "")
            raise InputError(f"{quoted(cell)} could be {whole} or {cell}0. Write it as one of those.")
        self.notes.caution(f"The points in {quoted(column.name)} were read as decimal points, not thousands.")

    def _append_units(self, units: Column) -> None:
        """A column "Length unit" goes with the lengths, and a plain "Unit" with the quantity before it."""
        subject = column_named(re.sub("units?|uom|einheit", "", squashed(units.name)), {}, self.kind).meaning
        before = self.columns[: self.columns.index(units)][::-1]
        if subject:
            fitting = [column for column in (*before, *self.columns) if column.meaning == subject]
        else:
            names = set(islice(self.filled(units), 200))
            fitting = [c for c in before if c.meaning in _QUANTITIES and any(with_units(c, n) for n in names)]
        if fitting:
            self.use(units)
            cells = self._cells[fitting[0].name]
            for position, unit in self.raw(units).items():
                if not is_blank(unit) and is_number(str(cells.get(position)).replace(" ", "")):
                    cells[position] = f"{cells[position]} {unit}"

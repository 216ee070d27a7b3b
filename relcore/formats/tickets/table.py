"""One sheet of a log: its headings, its rows, and what each column has been taken for."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from relcore.formats.columns.cells import is_blank, is_number
from relcore.formats.columns.headings import names_match
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.notes import Notes
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row, column_names
from relcore.formats.times.spellings import spelling_of

_CELLS_JUDGED = 200


class LogTable:
    def __init__(self, sheet: Sheet, rows: Sequence[Row], choices: Mapping[str, str], notes: Notes) -> None:
        self.sheet, self.notes = sheet, notes
        rows = _with_headings_joined(rows)
        top = _heading_row(rows[:ROWS_SEARCHED])
        headings = [] if top is None else rows[top].cells
        self.rows = [row for row in rows[0 if top is None else top + 1 :] if row.cells != headings]
        self.above = rows[: top or 0]
        self.width = max(row.width for row in rows) if top is None else rows[top].width
        self.names = column_names(headings, self.width)
        self.uses = {
            column: meaning
            for given, meaning in choices.items()
            for column, name in enumerate(self.names)
            if names_match(given, name)
        }
        self.chosen = set(self.uses)  # by the user

    def meaning(self, *meanings: str) -> int | None:
        """Return the first column that has one of these."""
        return next((column for column, use in self.uses.items() if use in meanings), None)

    def free(self, heading: re.Pattern[str] | None = None) -> list[int]:
        """Return the columns that have no meaning yet, and whose `heading` has this in it."""
        columns = (column for column in range(self.width) if column not in self.uses)
        return [column for column in columns if heading is None or heading.search(self.words[column])]

    def share(self, column: int, fits: Callable[[str], object]) -> float:
        """Return the share of a column's filled cells that fit."""
        cells = self.samples[column]
        return sum(bool(fits(cell)) for cell in cells) / len(cells) if cells else 0.0

    def cell(self, row: Row, *meanings: str) -> str:
        column = self.meaning(*meanings)
        return "" if column is None else self.cell_at(row, column)

    @staticmethod
    def cell_at(row: Row, column: int) -> str:
        return "" if is_blank(row.cell(column)) else row.cell(column)

    @cached_property
    def words(self) -> list[str]:
        """Each heading in lower case, without accents, and with spaces between its words."""
        return [" ".join(tokens(name)) for name in self.names]

    @cached_property
    def samples(self) -> list[list[str]]:
        """Some filled cells of each column, from all its length."""
        samples = []
        for column in range(self.width):
            filled = [cell for row in self.rows if not is_blank(cell := row.cell(column))]
            samples.append(filled[:: 1 + len(filled) // _CELLS_JUDGED])
        return samples


def _with_headings_joined(rows: Sequence[Row]) -> Sequence[Row]:
    """The start and the end may each span a date and a time on the row below."""
    for at, (upper, lower) in enumerate(pairwise(rows[:10])):
        repeats = len(set(filter(None, lower.cells))) < lower.filled
        if repeats and upper.filled > 1 and not _has_figure(upper) and not _has_figure(lower):
            cells, spanning = [], ""
            for column in range(max(len(upper.cells), len(lower.cells))):
                spanning = upper.cell(column) or spanning
                cells.append(" ".join(dict.fromkeys((spanning, lower.cell(column)))).strip())
            return [
                *rows[:at],
                lower._replace(cells=cells, width=max(upper.width, lower.width)),
                *rows[at + 2 :],
            ]
    return rows


def _heading_row(rows: Sequence[Row]) -> int | None:
    """Return the fullest row without a figure, of those above the first row of full width that has one."""
    most = max((row.filled for row in rows if _has_figure(row)), default=0)
    first = next((at for at, row in enumerate(rows) if row.filled == most and _has_figure(row)), len(rows))
    wordy = [at for at, row in enumerate(rows[:first]) if row.filled > 1 and not _has_figure(row)]
    return max(wordy, key=lambda at: rows[at].filled, default=None)


def _has_figure(row: Row) -> bool:
    return any(is_number(cell) or is_moment(cell) for cell in row.cells)


def is_moment(cell: str) -> bool:
    return spelling_of(cell) is not None

"""The rows of a file or a paste that lists something other than links."""

import io
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from relcore.errors import InputError, quoted
from relcore.formats.decoding import decode
from relcore.formats.notes import Notes, counted, listed
from relcore.formats.recognition import WORKBOOK, packed_format
from relcore.formats.tables.csv_writing import unguarded
from relcore.formats.tables.table_header import Row
from relcore.formats.tables.text_table import WIDE_SPACES, split_rows
from relcore.formats.workbooks.sheet_process import MOST_CELLS
from relcore.formats.workbooks.workbook import sheet_named
from relcore.formats.workbooks.workbook_cells import read_sheets
from relcore.model.limits import MAX_FILE_BYTES

MOST_ROWS = 200_000
_SEPARATORS = ("\t", ";", ",", "|", WIDE_SPACES)
_LINES_TRIED = 200


def read_tables(
    data: bytes | str, notes: Notes, sheets: Sequence[str] = (), encoding: str | None = None
) -> dict[str, list[Row]]:
    """Return the rows of the named `sheets`, or else of all that show. Text is one sheet with no name."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is too large: the limit is {MAX_FILE_BYTES // 10**6} MB.")
    if isinstance(data, str):
        if not data.strip():
            raise InputError("The table is empty.")
        data, encoding = data.encode(errors="replace"), "utf-8"
    kind = packed_format(data)
    if kind is None:
        if sheets:
            notes.add("The file is not a workbook, so the choice of sheets does not apply.")
        return {"": _text_rows(decode(data, encoding, notes), notes)}
    if kind is not WORKBOOK:
        raise InputError(f"This is a map ({kind.name}), and not a table.")
    found, hidden, _ = read_sheets(data, notes)
    if sheets:
        return {name: found[name] for name in (sheet_named(given, found) for given in sheets)}
    if hidden:
        notes.add(f"Hidden sheets were not read: {listed(hidden)}.")
    if not found.keys() - set(hidden):
        raise InputError("The workbook is empty.")
    return {name: rows for name, rows in found.items() if name not in hidden}


def _text_rows(text: str, notes: Notes) -> list[Row]:
    if declared := re.match(r'"?sep=(.)"?[ \t,;]*\n', text):  # Excel's hint
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        start = list(islice(io.StringIO(text), _LINES_TRIED))
        separator = max(_SEPARATORS, key=lambda separator: _even_rows(start, separator))
    if text.count("\n") > MOST_ROWS or text.count(separator) > MOST_CELLS:
        raise InputError(
            f"The table is too large: the limits are {MOST_ROWS:,} rows and {MOST_CELLS:,} cells."
        )
    rows: list[Row] = []
    comments: list[Row] = []
    for row, is_comment in split_rows(io.StringIO(text), separator, single_quotes=False):
        (comments if is_comment else rows).append(row._replace(cells=[*map(unguarded, row.cells)]))
    if comments:
        first = f"row {comments[0].number}: {quoted(comments[0].text)}"
        notes.caution(f"Passed over {counted(len(comments), 'comment')}, the first on {first}.")
    if not rows:
        raise InputError("The table is empty.")
    return rows


def _even_rows(lines: Sequence[str], separator: str) -> int:
    """Return the most rows that this separator splits into one number of cells."""
    widths: Counter[int] = Counter()
    with suppress(InputError):  # if this separator wins, reading reports the fault
        widths.update(row.width for row, _ in split_rows(lines, separator, single_quotes=False))
    return max((count for width, count in widths.items() if width > 1), default=0)

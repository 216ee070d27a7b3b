"""The rows of a table of classes, and the column of links or nodes that names them."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_blank, is_number
from relcore.formats.columns.headings import FAILURE_DATA, column_named
from relcore.formats.columns.signs import doubt_remarks, looks_like_failure_data
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Notes
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row, column_names
from relcore.formats.topology import Listed, ListedNode, tidy
from relcore.formats.workbooks.sheet_roles import heading_row
from relcore.model.law_text import parse_typed_law
from relcore.model.limits import check_count
from relcore.model.spelling import loose

_OF_CLASSES = re.compile("class|klasse|typ|tipo|[ck]ategor|^(?:id|name|kind|art|plant)$")
_OF_LAWS = ("law", "rate", "fails")  # mere headings over whole laws


def class_rows(
    rows: Sequence[Row], sheet: Sheet, choices: Mapping[str, str], notes: Notes, known: Collection[str] = ()
) -> list[ListedNode]:
    """Return a record for each class. `known` are names, as `loose` gives them, that its key may hold."""
    below: Sequence[Row]
    if bare := _without_headings(rows):
        names, below, above = ["class", "failure", "spread"], bare, rows[:0]
    else:
        top = heading_row(rows[:10], choices, "type")
        names = column_names(rows[top].cells, rows[top].width)
        below, above = rows[top + 1 :], rows[:top]
    sheet.show(names, below, notes)
    doubt_remarks("above the classes", (row.text for row in above), notes)
    check_count("classes", len(below))
    key = _key_column(names, below, choices, known)
    notes.uses["type", names[key]] = "class"
    records, remarks = [], []
    for row in below:
        if len(row.cells) > len(names):
            raise InputError(f"{sheet.place(row)} has more cells than there are headings.")
        if row.mark(key) == "struck":
            notes.caution(f"{sheet.place(row)} is struck through, and was left out.")
        elif row.filled == 1 and len(row.text.split()) > 3:
            remarks.append(row.text)
        elif is_blank(row.cell(key)):
            raise InputError(f"{sheet.place(row)} names no class.")
        else:
            cells = {
                _plain_heading(name, row.cell(at)): row.cell(at) for at, name in enumerate(names) if at != key
            }
            records.append(ListedNode(cells, sheet.place(row), tidy(row.cell(key))))
    doubt_remarks("among the classes", remarks, notes)
    if not records:
        raise InputError("No class was found. Give rows of a name, a failure law and perhaps a spread.")
    return records


def has_rates(rows: Sequence[Row], choices: Mapping[str, str]) -> bool:
    cells = (cell for row in rows[:10] if row.filled > 1 for cell in row.cells if len(cell) < 60)
    return any(
        column_named(cell, choices, "type").meaning in FAILURE_DATA
        or looks_like_failure_data(cell)
        or squashed(cell) in _OF_LAWS
        for cell in cells
    )


def types_in(records: Sequence[Listed], choices: Mapping[str, str], kind: str) -> dict[str, set[str]]:
    """Return the values, as `loose` gives them, of each column that could name classes."""
    cells: dict[str, set[str]] = defaultdict(set)
    for record in records:
        for heading, cell in record.attributes.items():
            if isinstance(cell, str | int) and not is_blank(cell):
                cells[heading].add(str(cell))
    meanings = {heading: column_named(heading, choices, kind).meaning for heading in cells}
    chosen = [heading for heading in cells if meanings[heading] == "class"]
    free = [  # any column of small numbers would match the codes 1, 2 and 3
        heading
        for heading in cells
        if meanings[heading] is None
        and (_OF_CLASSES.search(squashed(heading)) or not all(map(is_number, cells[heading])))
    ]
    return {heading: set(map(loose, cells[heading])) for heading in chosen or free}


def mostly_among(types: Collection[str], names: Collection[str]) -> bool:
    return bool(types) and 2 * sum(name in names for name in types) >= len(types)


def named_in(rows: Sequence[Row]) -> list[set[str]]:
    """Return the names in each column of a sheet."""
    width = max(len(row.cells) for row in rows[:ROWS_SEARCHED])
    return [{loose(row.cell(column)) for row in rows[:1000]} for column in range(width)]


def _key_column(
    names: Sequence[str], rows: Sequence[Row], choices: Mapping[str, str], known: Collection[str]
) -> int:
    def fitness(column: int) -> tuple[bool, bool, int, bool, int]:
        meaning = column_named(names[column], choices, "type").meaning
        matches = len({name for row in rows if (name := loose(row.cell(column))) in known})
        is_named = bool(_OF_CLASSES.search(squashed(names[column])))
        return meaning == "class", meaning in (None, "id", "label"), matches, is_named, -column

    key = max(range(len(names)), key=fitness)
    if not any(fitness(key)[:2]):
        raise InputError(f"No column names the classes. The first is {quoted(names[0])}.")
    return key


def _plain_heading(heading: str, cell: str) -> str:
    is_law = squashed(heading) == "law" or (squashed(heading) in _OF_LAWS and re.search("(?i)mttr", cell))
    return "failure" if is_law else heading


def _without_headings(rows: Sequence[Row]) -> list[Row]:
    """Return rows of a name, a law and a spread, if the first is so. A law's own comma may have split it."""

    def joined(row: Row) -> Row:
        name, *rest = row.cells
        spread = [rest.pop()] if len(rest) > 1 and is_number(rest[-1].lstrip("×x")) else []
        return row._replace(cells=[name, ", ".join(rest), *spread])

    with suppress(InputError):
        if parse_typed_law(joined(rows[0]).cell(1)):
            return [joined(row) for row in rows]
    return []

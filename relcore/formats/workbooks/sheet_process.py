"""A script: a workbook on standard input, and its sheets as JSON on standard output.

It runs in a process of its own, because the parser aborts when a damaged or sparse sheet asks
for more memory than there is.
"""

import contextlib
import io
import json
import re
import sys
from collections import defaultdict
from datetime import timedelta
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from relcore.formats.workbooks.sheet_marks import Marks

MOST_BYTES = 600 * 2**20
MOST_CELLS = 5_000_000
# The parser hands on OpenDocument's times of a day or more as they are written.
_DURATION = re.compile(
    r"P(?:(?P<days>\d{1,6})D)?T(?P<hours>\d{1,8})H(?P<minutes>\d\d?)M(?P<seconds>\d\d?(?:\.\d+)?)S"
)


def cell_text(cell: object) -> str:
    if isinstance(cell, str) and (parts := _DURATION.fullmatch(cell)):
        cell = timedelta(**{unit: float(count) for unit, count in parts.groupdict(0).items()})
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16 else str(cell)


def cell_name(row: int, column: int) -> str:
    """
    >>> cell_name(1, 27)
    'AB2'
    """
    return (
        cell_name(-1, column // 26 - 1)[:-1] if column >= 26 else ""
    ) + f"{chr(ord('A') + column % 26)}{row + 1}"


def shown_rows(
    sheet: Any, marks: "Marks"
) -> list[tuple[int, list[str], bool, list[int], list[tuple[int, str]]]]:
    """Each row's number, its cells as text, whether it is hidden, its struck columns, and its looks."""
    (top, left), values = sheet.start or (0, 0), sheet.to_python()
    rows = defaultdict(
        list, {row: [cell_text(cell) for cell in cells] for row, cells in enumerate(values, top)}
    )

    def value(row: int, column: int) -> object:
        return (
            values[row - top][column - left]
            if 0 <= row - top < len(values) and 0 <= column - left < sheet.width
            else ""
        )

    for (row, column), power in marks.percent.items():
        if type(number := value(row, column)) in (int, float):
            rows[row][column - left] = f"{Decimal(f'{number:.15g}').scaleb(power):f}%"
    for (row, column), unit in marks.units.items():
        if type(value(row, column)) in (int, float):
            rows[row][column - left] += f" {unit}"
    for (row, column), fault in marks.faults.items():
        if left <= column < left + 1000:
            rows[row] += [""] * (column - left + 1 - len(rows[row]))
            rows[row][column - left] = f"{fault} in cell {cell_name(row, column)}"
    # A cell merged over several rows, such as a duct beside its links, holds for each of them.
    for (first, column), (last, last_column) in getattr(sheet, "merged_cell_ranges", None) or marks.merged:
        if column == last_column and value(first, column) != "":
            for row in range(first + 1, min(last + 1, top + len(values))):
                rows[row][column - left] = rows[first][column - left]
    struck: dict[int, list[int]] = defaultdict(list)
    for row, column in marks.struck:
        struck[row] += [column - left] if value(row, column) != "" else []
    looks: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for (row, column), look in marks.looks.items():
        looks[row] += [(column - left, look)] if value(row, column) != "" else []
    return [
        (row + 1, rows[row], row in marks.hidden, struck.get(row, []), looks.get(row, []))
        for row in sorted(rows)
    ]


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    sys.path.append(str(Path(__file__).parent))  # importing the whole package would double the time
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
    from sheet_marks import Marks, read_marks

    data = sys.stdin.buffer.read()
    workbook, marks = CalamineWorkbook.from_filelike(io.BytesIO(data)), None
    with contextlib.suppress(Exception):  # the values are still worth having, with a caution
        marks = read_marks(data)
    sheets, hidden, cells = {}, [], 0
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            size = sheet.height * sheet.width
            if about.visible != SheetVisibleEnum.Visible:
                hidden.append(about.name)
                if cells + size > MOST_CELLS // 10:
                    continue
            if (cells := cells + size) > MOST_CELLS:
                raise MemoryError
            sheets[about.name] = shown_rows(sheet, (marks or {}).get(about.name, Marks()))
    comments = {
        name: [f"{cell_name(*cell)}: {text}" for cell, text in own.comments.items()]
        for name, own in (marks or {}).items()
    }
    sys.stdout.write(
        json.dumps({"sheets": sheets, "hidden": hidden, "comments": comments, "has_marks": marks is not None})
    )


if __name__ == "__main__":
    main()

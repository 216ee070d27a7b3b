"""A script: a workbook on standard input, and its visible sheets as JSON on standard output.

It runs in a process of its own, because the parser aborts when a damaged or sparse sheet asks
for more memory than there is.
"""

import contextlib
import io
import json
import sys

MOST_BYTES = 600 * 2**20
MOST_CELLS = 5_000_000


def cell_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16 else str(cell)


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets, cells = {}, 0
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = workbook.get_sheet_by_name(about.name)
            cells += sheet.height * sheet.width
            if cells > MOST_CELLS:
                raise MemoryError
            rows = enumerate(sheet.to_python(), (sheet.start or (0, 0))[0] + 1)
            sheets[about.name] = [(number, [cell_text(cell) for cell in row]) for number, row in rows]
    sys.stdout.write(json.dumps(sheets))


if __name__ == "__main__":
    main()

"""The cells of an Excel or OpenDocument workbook, after checking that it is safe to unpack."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from relcore.errors import InputError
from relcore.formats.notes import Notes
from relcore.formats.safe_xml import ENTITIES_REFUSED
from relcore.formats.safe_zip import DAMAGED, checked_archive
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row, make_row
from relcore.formats.workbooks.sheet_process import MOST_CELLS
from relcore.model.limits import check_count

_MOST_SECONDS = 60


def read_sheets(data: bytes, notes: Notes) -> tuple[dict[str, list[Row]], list[str], dict[str, list[str]]]:
    """The rows of each sheet that has any, the names of the hidden sheets, and each one's comments."""
    if data.startswith(b"PK"):
        with checked_archive(data) as archive:
            # A sheet of a scenario that we wrote may be as long as its demands.
            longest = "demands" if _has_sheet_of_demands(archive) else "links"
            for member in archive.infolist():
                _inspect_part(archive, member, longest)
    command = [sys.executable, "-P", str(Path(__file__).with_name("sheet_process.py"))]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_MOST_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(f"The workbook takes too long to read: the limit is {_MOST_SECONDS} s.") from None
    if re.search(rb"(?i)memory|cell limit", done.stderr):
        raise InputError(f"The workbook's sheets span too many cells: the limit is {MOST_CELLS:,}.")
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError("Reading a workbook needs the package python-calamine.")
    if done.returncode:
        raise InputError(DAMAGED)
    book = json.loads(done.stdout)
    if not book["has_marks"]:
        notes.caution(
            "The cells' formats could not be read, so 0.1% counts as 0.001 under any heading, and hidden "
            "rows, struck rows and errors go unseen. Save the workbook as .xlsx."
        )
    sheets = {
        name: [
            row._replace(is_hidden=is_hidden, struck=struck, looks=looks)
            if is_hidden or struck or looks
            else row
            for number, cells, is_hidden, struck, looks in rows
            if (row := make_row(number, cells)).cells
        ]
        for name, rows in book["sheets"].items()
    }
    return {name: rows for name, rows in sheets.items() if rows}, book["hidden"], book["comments"]


def _has_sheet_of_demands(archive: zipfile.ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist() and b'name="Demands"' in archive.read("xl/workbook.xml")


def _inspect_part(archive: zipfile.ZipFile, member: zipfile.ZipInfo, longest: str) -> None:
    """Refuse what has too many rows, or hides entities."""
    with archive.open(member) as part:
        end, rows = b"", 0
        while chunk := part.read(1 << 20):
            letters = (end + chunk).replace(b"\0", b"")  # as in UTF-16 too
            if b"<!ENTITY" in letters or b"<!ATTLIST" in letters:
                raise InputError(ENTITIES_REFUSED)
            rows += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
            check_count(longest, rows - ROWS_SEARCHED)
            end = chunk[-200:]

"""From the rows of a table to windows, accounting for every row and column."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from relcore.errors import InputError
from relcore.formats.columns.cells import spreadsheet_fault
from relcore.formats.columns.signs import doubt_remarks
from relcore.formats.notes import Doubt, Notes, listed, placed
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.naming import KINDS
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.table import is_moment
from relcore.formats.times.spellings import is_clock
from relcore.formats.topology import tidy
from relcore.formats.windows.periods import PeriodReader, WorksTable, find_period
from relcore.formats.windows.subjects import DownReader
from relcore.model import Element, Scenario, Window
from relcore.model.kinds import plural
from relcore.model.limits import MAX_COUNTS, check_count
from relcore.model.pricing import unused_name

WINDOW_SHEETS = "window|maint|^works|planned ?(?:works?|outages?)|wartung|travaux|^changes$"

_MOST_ROWS = 25 * MAX_COUNTS["windows"]  # one window may have a row for each link
_WORK = "window|work|works|maintenance|change|ticket|job|order|notice|activity|crq|chg|mw|pw|pew|rfc"
_IDS = (
    re.compile(rf"^(?:(?:{_WORK}) ?){{0,2}}(?:id|ref|reference|no|nr|number)$"),
    re.compile(rf"^(?:(?:{_WORK}) ?){{1,2}}$"),
    re.compile(rf"^(?:(?:{_WORK}) )?(?:name|title)$"),
)
_STATUS = re.compile(r"\b(?:status|state|statut|estado)\b")
_CALLED_OFF = re.compile(
    r"(?i)\s*(?:cancell?ed|rejected|withdrawn|void|postponed|storniert|abgesagt|annul|cancelad)"
)


def lists_windows(rows: Sequence[Row]) -> bool:
    """Return whether its rows start and end. A log of outages does too."""
    try:
        find_period(WorksTable(Sheet(), rows[:60], {}, Notes()))
    except InputError:
        return False
    return True


def read_windows(
    rows: Sequence[Row],
    sheet: Sheet,
    scenario: Scenario,
    choices: Mapping[str, str],
    notes: Notes,
    dates: str | None = None,
    zone: str | None = None,
) -> list[Window]:
    """It raises a `Doubt` where `dates` or `zone` is needed."""
    if len(rows) > _MOST_ROWS:
        check_count("windows", len(rows))
    ignored = {name: meaning for name, meaning in choices.items() if meaning == "ignore"}
    table = WorksTable(sheet, _with_headings(rows), ignored, notes)
    sheet.show(table.names, table.rows, notes)
    if not table.rows:
        raise InputError("The table has headings, and no windows.")
    doubt_remarks("above the windows", (row.text for row in table.above), notes)
    find_period(table)
    for column in [column for words in _IDS for column in table.free(words)][:1]:
        table.uses[column] = "id"
    table.uses.update(dict.fromkeys(table.free(_STATUS), "status"))
    read_down = DownReader(table, scenario)
    if table.meaning("id") is None and 0 in table.free():
        table.uses[0] = "id"
    notes.uses |= {("window", table.names[column]): use for column, use in table.uses.items()}
    if unused := [table.names[column] for column in table.free() if table.samples[column]]:
        notes.caution(f"Nothing was taken from the windows' {listed(unused)}.")
    live = _live_rows(table)
    return _named(_gathered(table, live, PeriodReader(table, live, dates, zone), read_down), scenario, notes)


def _with_headings(rows: Sequence[Row]) -> Sequence[Row]:
    """Rows with no headings have perhaps an id, then a start, an end or a duration, and what is down."""
    first = rows[0]
    dated = [at for at, cell in enumerate(first.cells[:3]) if is_moment(cell) and not cell.isdecimal()]
    if not dated or dated[0] > 1 or len(first.cells) < dated[0] + 3:
        return rows
    closing = first.cell(dated[0] + 1)
    if is_moment(closing) or is_clock(closing):
        headings = [*["Window"] * dated[0], "Start", "End"]
    elif re.fullmatch(r"[\d.,]+ ?(?:h|hours?|min|minutes)", closing):
        headings = [*["Window"] * dated[0], "Start", "Duration"]
    else:
        return rows
    headings += ["Down" + "'" * more for more in range(max(len(row.cells) for row in rows) - len(headings))]
    return [Row(0, headings, len(headings)), *rows]


def _live_rows(table: WorksTable) -> list[Row]:
    """A row with no id and no start of its own shares the fate of the one above."""
    left_out: dict[str, list[str]] = {"called off": [], "struck through": [], "mere remarks": []}
    live, reason = [], ""
    naming = [column for column, use in table.uses.items() if use in ("id", "start")]
    statuses = [column for column, use in table.uses.items() if use == "status"]
    for row in table.rows:
        if row.filled == 1 and row.cell(0).count(" ") > 2 and table.uses.get(0) in ("id", "start", None):
            reason = "mere remarks"
        elif row.mark(*naming) == "struck":
            reason = "struck through"
        elif any(_CALLED_OFF.match(row.cell(column)) for column in statuses):
            reason = "called off"
        elif table.cell(row, "start"):
            reason = ""
        if reason:
            left_out[reason].append(table.sheet.place(row))
        else:
            live.append(row)
    for reason, places in left_out.items():
        if places:
            table.notes.caution(f"Left out the windows' rows that are {reason} ({placed(places)}).")
    if not live:
        raise InputError("Every window is called off or struck through.")
    return live


_Key = tuple[str | int, str, str]  # the id, or else the row's number, and the start and the end


def _gathered(
    table: WorksTable, rows: Sequence[Row], read_period: PeriodReader, read_down: DownReader
) -> dict[_Key, list[Element]]:
    """Rows with one id and one time are one window, and so are those that leave both blank."""
    found: dict[_Key, list[Element]] = {}
    key: _Key | None = None
    for row in rows:
        try:
            if any(row.cells[table.width :]):
                raise InputError(
                    "it has more cells than there are headings. Put a cell with a comma in quotes."
                )
            if fault := next(filter(None, map(spreadsheet_fault, map(row.cell, table.uses))), ""):
                raise InputError(fault)
            name, period = tidy(table.cell(row, "id")), read_period(row)
            if period:
                key = (name or row.number, *period)
            elif key is None or name not in ("", key[0]):
                raise InputError("it has no start.")
            found.setdefault(key, []).extend(read_down(row))
            if not found[key]:
                raise InputError("it names nothing that is down.")
        except Doubt:
            raise
        except InputError as error:
            raise InputError(f"{table.sheet.place(row)}: {error}") from None
        check_count("windows", len(found))
    return found


def _named(found: Mapping[_Key, Sequence[Element]], scenario: Scenario, notes: Notes) -> list[Window]:
    given = {name for name, _, _ in found if isinstance(name, str)}
    taken, windows = {*given, *scenario.window_index}, dict[str, Window]()
    for (name, start, end), down in found.items():
        if not isinstance(name, str):
            name = unused_name(f"window {len(windows) + 1}", taken)
        elif name in windows:
            notes.add("Rows with one id and other times are windows of their own, numbered after that id.")
            name = unused_name(name, given)
        given.add(name)
        taken.add(name)
        members: dict[str, Any] = {
            plural(kind): tuple(one.id for one in dict.fromkeys(down) if one.kind == kind) for kind in KINDS
        }
        windows[name] = Window(name, start, end, **members)
    return list(windows.values())

"""From the bytes of a log to its tickets, accounting for every row."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta

from relcore.errors import InputError, quoted
from relcore.formats.columns.headings import names_match
from relcore.formats.notes import Doubt, Notes, Remedy, listed
from relcore.formats.tables.any_table import read_tables
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.naming import Candidates, ElementFinder
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.options import LOG_COLUMNS, LogOptions
from relcore.formats.tickets.period import Bound, bound_texts, read_period, years_around
from relcore.formats.tickets.purposes import PurposeReader, is_open
from relcore.formats.tickets.subjects import SubjectReader
from relcore.formats.tickets.table import LogTable
from relcore.formats.tickets.tickets import LeftOut, Line, Log, Ticket, rows_text
from relcore.formats.tickets.timing import DURATIONS, SIDES, DurationReader, find_timing, written_moment
from relcore.formats.times.moments import MomentReader, moment_text
from relcore.model import Scenario

_LONGEST_HOURS = 100 * 8760
_HOUR = timedelta(hours=1)

# What is said of the rows that were counted though something about them is odd.
_ODDITIES = {
    "open": "Open tickets were counted until their end, or else the period's",
    "planned": "Planned works were counted as failures",
    "cancelled": "Cancelled tickets were counted as failures",
    "perhaps planned": "Some tickets speak of planned work, and were counted as failures",
    "parallel": "Some tickets could be of several links, and were counted for the class that those share",
    "overnight": "An end with no date and an earlier clock than its start was taken for the next day",
    "differing": "Some durations are not the time from start to end, which was used",
    "instant": "Some tickets take no time, and were counted so",
    "hidden": "Hidden rows were counted",
}


class _NotCountedError(Exception):
    def __init__(self, reason: str, detail: str) -> None:
        self.reason, self.detail = reason, detail


def read_log(
    data: bytes, scenario: Scenario, start: Bound, end: Bound, options: LogOptions, notes: Notes
) -> Log:
    """What is unclear is raised as a `Doubt`. Tickets outside the period are still among the `tickets`."""
    bounds = bound_texts(start, end)
    sheets = _log_sheets(
        read_tables(data, notes, options.log_sheets, options.log_encoding), scenario, options, notes
    )
    texts = [text for sheet in sheets for pair in sheet.written for text in pair]
    read = MomentReader(texts, notes, options.dates, options.zone, years_around(bounds))
    starts = []
    for text in texts[::2]:
        with suppress(_NotCountedError):
            starts.append(_moment(read, text))
    if not starts:
        raise InputError(f"No ticket has a start that can be read. The first is {quoted(texts[0])}.")
    period = read_period(bounds, starts, read.order, options.zone, notes)
    log = Log([], [], *period, rows=len(texts) // 2)
    for sheet in sheets:
        sheet.read_into(log, read)
    if log.tickets and all(one.start.time() == one.end.time() == time() for one in log.tickets):
        notes.caution("The log has no times of day, so its repair times are whole days, and rough.")
    return log


def _log_sheets(
    tables: Mapping[str, Sequence[Row]], scenario: Scenario, options: LogOptions, notes: Notes
) -> list["_LogSheet"]:
    """Return every sheet that lists tickets, as a log may have one for each year."""
    finder = ElementFinder(scenario)
    found = {
        name: LogTable(Sheet(name, "tickets", len(tables) > 1), rows, options.log_columns, notes)
        for name, rows in tables.items()
    }
    _check_choices(list(found.values()), options.log_columns)
    sheets, faults = [], {}
    for name, table in found.items():
        table.sheet.show(table.names, table.rows, notes)
        try:
            sheets.append(_LogSheet(table, scenario, finder, options))
        except InputError as error:
            if len(found) == 1:
                raise
            if isinstance(error, Doubt) or options.log_sheets:
                others = [other for other in found if other != name]
                remedies = [*getattr(error, "remedies", ()), Remedy("Ignore the sheet", "log_sheets", others)]
                raise Doubt(f"Sheet {quoted(name)}: {error}", remedies) from None
            faults[name] = f"Sheet {quoted(name)} was not read. {error}"
    if not sheets:
        raise InputError("\n".join(faults.values()))
    for fault in faults.values():
        notes.caution(fault)
    if len(sheets) > 1:
        names = [sheet.table.sheet.name for sheet in sheets]
        each = (Remedy(f"Only {name}", "log_sheets", [name]) for name in names[:4])
        notes.caution(f"The sheets {listed(names)} were read as one log.", *each)
    return sheets


def _check_choices(tables: Sequence[LogTable], choices: Mapping[str, str]) -> None:
    names = list(dict.fromkeys(name for table in tables for name in table.names))
    for given in choices:
        if not any(names_match(given, name) for name in names):
            raise InputError(f"The log has no column {quoted(given)}. It has: {listed(names, 20)}.")


def _moment(read: MomentReader, text: str) -> datetime:
    try:
        return read(text)
    except Doubt:
        raise
    except InputError as error:
        raise _NotCountedError("unreadable", str(error) if text else "It has no start.") from None


class _LogSheet:
    def __init__(
        self, table: LogTable, scenario: Scenario, finder: ElementFinder, options: LogOptions
    ) -> None:
        if not table.rows:
            raise InputError("It has headings, and no tickets.")
        self.table, self._scenario, self._counted = table, scenario, options.count
        try:
            find_timing(table)
            self._subject = SubjectReader(table, finder)
            self._purposes = PurposeReader(table)
        finally:
            table.notes.uses |= {("ticket", table.names[column]): use for column, use in table.uses.items()}
        self._duration = DurationReader(table)
        # Where tickets have both, a duration with no end is only the age of an open one.
        self._has_both = any(
            table.cell(row, "end", "end_time") and table.cell(row, *DURATIONS) for row in table.rows
        )
        self.written = [[written_moment(table, row, side) for side in SIDES] for row in table.rows]

    def read_into(self, log: Log, read: MomentReader) -> None:
        table = self.table
        odd_lines: dict[str, list[Line]] = defaultdict(list)
        for row, written in zip(table.rows, self.written, strict=True):
            subject = self._subject(row)
            sheet = table.sheet.name if table.sheet.is_one_of_many else ""
            line = Line(sheet, row.number, table.cell(row, "ticket"), subject.written)
            try:
                oddities = self._oddities(row)
                start, end = self._times(row, written, read, log.end, oddities)
                self._check_subject(subject.named, subject.fault, subject.written)
            except _NotCountedError as fault:
                log.left_out.append(LeftOut(*line, fault.reason, fault.detail))
                continue
            log.tickets.extend(Ticket(line, one[0], start, end, len(one) == 1) for one in subject.named)
            if any(len(candidates) > 1 for candidates in subject.named):
                oddities.append("parallel")
            for oddity in dict.fromkeys(oddities) if log.start <= start < log.end else ():
                odd_lines[oddity].append(line)
        self._describe(odd_lines)

    def _oddities(self, row: Row) -> list[str]:
        if len(row.cells) > self.table.width:
            raise _NotCountedError("unreadable", "It has more cells than there are headings.")
        purposes = self._purposes(row)
        for purpose in ("cancelled", "planned", "open"):
            if purpose in purposes and purpose not in self._counted:
                raise _NotCountedError(purpose, purposes[purpose])
        oddities = list(purposes)
        if "planned" not in purposes and self._purposes.might_be_planned(row):
            oddities.append("perhaps planned")
        return [*oddities, "hidden"] if row.is_hidden else oddities

    def _times(
        self, row: Row, written: Sequence[str], read: MomentReader, latest: datetime, oddities: list[str]
    ) -> tuple[datetime, datetime]:
        """Return the start and the end, and add to the `oddities`."""
        table, start = self.table, _moment(read, written[0])
        duration = table.cell(row, *DURATIONS)
        by_end = bool(written[1]) or self._has_both
        closing = written[1] if by_end else duration
        if not closing or is_open(table.cell(row, "end") or table.cell(row, "end_time") or closing):
            if "open" not in self._counted:
                raise _NotCountedError("open", f"It began {moment_text(start)}, and has no end.")
            oddities.append("open")
            return start, max(start, latest)
        end = _moment(read, closing) if by_end else start + self._hours(duration) * _HOUR
        if end < start and by_end and not table.cell(row, "end"):
            end += timedelta(days=1)
            oddities.append("overnight")
        if end < start:
            raise _NotCountedError("backwards", f"From {moment_text(start)} to {moment_text(end)}.")
        if by_end and duration and self._differs(duration, (end - start) / _HOUR):
            oddities.append("differing")
        if end == start:
            oddities.append("instant")
        return start, end

    def _hours(self, duration: str) -> float:
        try:
            hours = self._duration(duration)
        except InputError as error:
            raise _NotCountedError("unreadable", str(error)) from None
        if abs(hours) > _LONGEST_HOURS:
            raise _NotCountedError("unreadable", f"{quoted(duration)} is too long for an outage.")
        return hours

    def _differs(self, duration: str, hours: float) -> bool:
        """By more than rounding would explain."""
        with suppress(_NotCountedError):
            return abs(self._hours(duration) - hours) > 0.1 * hours + 0.5
        return False

    def _check_subject(self, named: Sequence[Candidates], fault: str, written: str) -> None:
        if fault:
            raise _NotCountedError("ambiguous", fault)
        if not all(named):
            detail = f"The network has no {quoted(written)}." if written else "It names no element."
            raise _NotCountedError("unknown", detail)
        for candidates in (one for one in named if len(one) > 1):
            parts = [self._scenario.part(element) for element in candidates]
            if len({(self._scenario.class_of(part), self._scenario.law(part)) for part in parts}) > 1:
                ids = listed([element.id for element in candidates])
                raise _NotCountedError(
                    "ambiguous", f"It could be the {candidates[0].kind}s {ids}. Give an id."
                )

    def _describe(self, odd_lines: Mapping[str, list[Line]]) -> None:
        table, notes = self.table, self.table.notes
        used = (
            f"{quoted(table.names[column])} ({LOG_COLUMNS[use].lower()})"
            for column, use in sorted(table.uses.items())
            if use != "ignore"
        )
        notes.add(f"Read from the log: {', '.join(used)}.")
        if unused := [table.names[column] for column in table.free() if table.samples[column]]:
            notes.add(f"Not used from the log: {listed(unused)}.")
        if table.above:
            notes.add(f"Skipped above the headings: {listed([row.text for row in table.above], 3, 100)}.")
        ends = [table.names[column] for column, use in table.uses.items() if use in ("end", "end_time")]
        by_duration = Remedy("Use the durations", "log_columns", dict.fromkeys(ends, "ignore"))
        for oddity, lines in odd_lines.items():
            remedies = [by_duration] if oddity == "differing" else []
            notes.caution(f"{_ODDITIES[oddity]}: {rows_text(lines)}.", *remedies)

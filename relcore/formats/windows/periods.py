"""When each row's work starts and ends."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_blank
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.notes import Doubt, Notes, listed
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.table import LogTable, is_moment
from relcore.formats.tickets.timing import (
    DURATION,
    DURATIONS,
    SIDES,
    DurationReader,
    find_timing,
    side_of,
    written_moment,
)
from relcore.formats.times.moments import MomentReader, moment_text
from relcore.formats.times.spellings import is_clock, spelling_of
from relcore.formats.times.zones import ZONE_NAME
from relcore.model import Scenario

LAYOUT = "Give headings such as Window, Start, End or Duration (h), and Links, Sites or Ducts."

_LONGEST_HOURS = 100 * 8760
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
# In a log these mark a column that is not about the outage. Here they are what the table is about.
_OF_PLANS = re.compile(r"\b(?:planned|scheduled?|expected|estimated)\b ?")
_PAPERWORK = re.compile(r"\b(?:creat|rais|notif|approv|submit|request|logged|issued|actual)")
_UNTIL = re.compile(r"(?i) ?[-–—→] ?| (?:to|until|till|bis) ")


class WorksTable(LogTable):
    """A cell such as "22:00-04:00" is cut in two, unless another column says when the work ends."""

    def spell_clocks(self) -> None:
        """Write "10pm", "2200" and "22.00" as clocks, in a column that is headed as a time."""
        for at, words in enumerate(self.words):
            is_headed = side_of(words)[0] and not DURATION.search(words) and words not in ("from", "to")
            if is_headed and self.share(at, _plain_clock) == 1:
                for position, row in enumerate(self.rows):
                    cells = [
                        _plain_clock(cell) or cell if column == at else cell
                        for column, cell in enumerate(row.cells)
                    ]
                    self.rows[position] = row._replace(cells=cells)
                del self.samples

    def split_periods(self) -> None:
        if any(
            side_of(words)[0] == "end" and self.share(at, _is_time) for at, words in enumerate(self.words)
        ):
            return
        found = [at for at in range(self.width) if self.share(at, _halves) > 0.5]
        has_duration = any(DURATION.search(words) for words in self.words)
        # Beside a duration, "2027-03-02 22:00-04:00" has an offset from UTC.
        if not found or (has_duration and self.share(found[0], is_moment) > 0.5):
            return
        at, zone = found[0], ZONE_NAME.search(self.names[found[0]])
        self.names[at : at + 1] = [f"{side.title()} {zone[1] if zone else ''}".strip() for side in SIDES]
        for position, row in enumerate(self.rows):
            halves = _halves(row.cell(at)) or (row.cell(at), "")
            before = [row.cell(column) for column in range(at)]
            self.rows[position] = row._replace(cells=[*before, *halves, *row.cells[at + 1 :]])
        self.width += 1
        del self.words, self.samples

    @cached_property
    def words(self) -> list[str]:
        words = [" ".join(tokens(name)) for name in self.names]
        return ["updated" if _PAPERWORK.search(one) else _OF_PLANS.sub("", one).strip() for one in words]


def _plain_clock(cell: str) -> str:
    """
    >>> [_plain_clock(cell) for cell in ("10pm", "2200", "400", "22.00", "22")]
    ['10:00 pm', '22:00', '4:00', '22:00', '']
    """
    if found := re.fullmatch(r"(?i)(1[0-2]|0?[1-9])(?:[.:]([0-5]\d))? ?([ap]m)", cell):
        return f"{found[1]}:{found[2] or '00'} {found[3]}"
    found = re.fullmatch(r"([01]?\d|2[0-4])[.h:]?([0-5]\d)", cell)
    return f"{found[1]}:{found[2]}" if found else ""


def _is_time(cell: str) -> bool:
    return is_moment(cell) or is_clock(cell) or cell.isdecimal()


def _halves(cell: str) -> tuple[str, str] | None:
    """
    >>> _halves("22:00-04:00 CET"), _halves("2027-03-02T22:00-04:00")
    (('22:00 CET', '04:00 CET'), None)
    """
    if len(cell) > 100 or re.fullmatch(r"\S+\dT\d\S+", cell):
        return None
    for mark in _UNTIL.finditer(cell):
        start, end = cell[: mark.start()], cell[mark.end() :]
        if all(is_clock(half) or (is_moment(half) and not half.isdecimal()) for half in (start, end)):
            zone = None if ZONE_NAME.search(start) else ZONE_NAME.search(end)
            return f"{start} {zone[1]}" if zone else start, end
    return None


class PeriodReader:
    def __init__(self, table: WorksTable, rows: Sequence[Row], dates: str | None, zone: str | None) -> None:
        self._table, self._zone = table, zone
        self._duration = DurationReader(table)
        self._written = {row.number: [written_moment(table, row, side) for side in SIDES] for row in rows}
        texts = [text for pair in self._written.values() for text in pair]
        year = date.today().year
        self._read = MomentReader(texts, table.notes, dates, zone, range(year - 5, year + 6))
        self._has_clocks = any(map(_has_clock, texts))

    def __call__(self, row: Row) -> tuple[str, str] | None:
        """Return both in ISO 8601, or None for a row that gives no time."""
        table, (opening, closing) = self._table, self._written[row.number]
        duration = table.cell(row, *DURATIONS)
        if not opening:
            if closing or duration or table.cell(row, "start_time"):
                raise InputError("it has no start.")
            return None
        start = self._read(opening)
        if closing:
            end = self._end(row, start, closing)
        elif duration:
            end = start + self._hours(duration) * _HOUR
        else:
            raise InputError("it has no end, and no duration.")
        if end <= start:
            raise InputError(
                f"it ends at {moment_text(end)}, which is not after its start, {moment_text(start)}."
            )
        if closing and duration and abs(self._hours(duration) * _HOUR - (end - start)) > timedelta(minutes=1):
            table.notes.caution(
                "Some durations are not the time from start to end. The whole window was used."
            )
        return iso_text(start), iso_text(end)

    def _end(self, row: Row, start: datetime, closing: str) -> datetime:
        table = self._table
        if not table.cell(row, "end") and not is_moment(closing):  # the start's own zone is in the way
            closing = table.cell(row, "end_time")
        if is_clock(closing):
            closing, has_day = f"{start.date()} {closing}", False
            end = MomentReader([closing], Notes(), zone=self._zone or start.tzinfo)(closing)
        else:
            end, has_day = self._read(closing), bool(table.cell(row, "end"))
        if not self._has_clocks:
            table.notes.caution("With no times of day, each window lasts to the end of its last day.")
            return self._next_day(end, closing)
        if has_day and not _has_clock(closing):
            table.notes.caution("An end with no time of day was taken for the midnight that starts that day.")
        if end < start and not has_day:
            table.notes.add("An end with no date and an earlier clock than its start is on the next day.")
            return self._next_day(end, closing)
        return end

    def _next_day(self, moment: datetime, written: str) -> datetime:
        """At the same time by the clock, though summer time may begin that night."""
        spelling = spelling_of(written)
        text = f"{(moment + _DAY).replace(tzinfo=None).isoformat(' ')} {spelling.zone if spelling else ''}"
        return MomentReader([text], Notes(), zone=self._zone or moment.tzinfo)(text)

    def _hours(self, duration: str) -> float:
        hours = self._duration(duration)
        if abs(hours) > _LONGEST_HOURS:
            raise InputError(f"{quoted(duration)} is too long for a window.")
        return round(hours * 3600) / 3600


def find_period(table: WorksTable) -> None:
    """Give the columns of times their meanings. No option names them here, so a doubt asks for headings."""
    table.spell_clocks()
    table.split_periods()
    try:
        find_timing(table)
    except InputError as error:
        if isinstance(error, Doubt):
            raise InputError(f"{error} {LAYOUT}".replace("outage", "window")) from None
        raise InputError(
            f"Which of {listed(table.names, 20)} say when each window starts and ends? {LAYOUT}"
        ) from None


def parse_moment(text: str, scenario: Scenario) -> str:
    """Return one typed date and time in ISO 8601. Like the scenario's windows, it has a zone or none."""
    if is_blank(text):
        raise InputError("Type a date and a time, such as 2027-03-31 22:00.")
    try:
        moment = MomentReader([text], Notes())(text)
    except Doubt as doubt:
        raise InputError(f"{doubt} Write it like 2027-03-31 22:00 or 31 March 2027 22:00 +01:00.") from None
    other = scenario.windows[0] if scenario.windows else None
    if other and (other.opens.tzinfo is None) != (moment.tzinfo is None):
        fault = (
            "a time zone, and the windows have none" if moment.tzinfo else "no time zone, and the windows do"
        )
        raise InputError(f"{quoted(text)} has {fault}. Write it like {other.start}.")
    return iso_text(moment)


def iso_moments(texts: Sequence[str], notes: Notes) -> Callable[[str], str]:
    """Return a reader of these texts, which leaves those in ISO 8601 as they are."""
    typed = {text for text in texts if not _is_iso(text)}
    read = MomentReader([text for text in texts if text in typed], notes)
    return lambda text: iso_text(read(text)) if text in typed else text


def _is_iso(text: str) -> bool:
    try:
        return bool(datetime.fromisoformat(text))
    except ValueError:
        return False


def iso_text(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def _has_clock(text: str) -> bool:
    spelling = spelling_of(text)
    return is_clock(text) or (spelling is not None and spelling.clock is not None)

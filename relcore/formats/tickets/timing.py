"""Which columns of a log say when each outage began and ended, and what they say."""

import re
from collections.abc import Sequence
from datetime import timedelta
from statistics import median

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import decimal_mark, is_number, read_number
from relcore.formats.notes import Doubt, listed
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.options import log_remedies
from relcore.formats.tickets.table import LogTable, is_moment
from relcore.formats.times.spellings import ORDERS, is_clock, spelling_of
from relcore.formats.times.zones import ZONE_NAME
from relcore.model.quantities import HOURS, spelt_hours

SIDES = ("start", "end")
DURATIONS = ("seconds", "minutes", "hours", "days")

# Each side's words: first those of the outage itself, then those of its paperwork, and then the vague.
_SIDE_WORDS = {
    "end": (
        r"\b(?:end|ended|endtime|enddate|up|stop|until|to|bis|fine?|fim|hasta|eind\w*|slutt?)\b|ende\b|finish"
        r"|restor|repair|clear|recover|fixed|entstor|behoben|retabli|restab|ripristin|normaliz|herstel",
        r"resol|complet|soluc",
        r"clos|geschlossen|clotur|ferme|cierre|cerrad|fechamento|encerra|chius|gesloten",
    ),
    "start": (
        r"start|beg[aiu]n|\b(?:down|from|von|desde)\b|fail|occur|onset|anfang|debut|inicio|inizio|ausfall",
        r"open|creat|report|rais|detect|logged|alarm|gemeldet|erstellt|eroffn|ouvert|apertura|abertura",
        r"^(?:(?:outage|fault|incident|event) )?(?:date|time|date ?time|timestamp|when|datum|fecha|data)$",
    ),
}
_VAGUE = ("start", 2)  # a mere "Date" or "Time"
_NOT_OF_THE_OUTAGE = re.compile(
    r"updat|modif|\b(?:due|eta|etr|ack\w*|sla|target)\b|estimat|expect|assign|dispatch|arriv|install|planned"
    r"|schedul"
)
DURATION = re.compile(
    r"dura[tcz]|dauer|duree|duur|down ?time|elapsed|\bm?ttr\b|time to"
    r"|(?:outage|repair) (?:time|length)|ausfallzeit|\b(?:hours|hrs|minutes|mins?|seconds|secs)\b"
)
_NO_DURATION = re.compile(r"customer|\b(?:cmi|cml|sla|target|response|respond|travel|labou?r|man|ack\w*)\b")
_ZONE = re.compile(r"^(?:tz|time ?zone|zeitzone|utc offset|fuseau(?: horaire)?|zona horaria)$")
_ISO_DURATION = re.compile(r"P(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?")
_CLOCK_AFTER_DAY = re.compile(r"[ T]\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?$", re.IGNORECASE)
_BARE_CLOCK = re.compile(r"([01]\d|2[0-4])([0-5]\d)")
_CLOCK_WORD = re.compile(r"\b(?:time|uhrzeit|heure|hora)\b")
_MIDNIGHT = re.compile(r"[ T]00:00(?::00)?$")


def find_timing(table: LogTable) -> None:
    """Give the table's columns of dates, clocks, durations and zones their meanings."""
    dated = [column for column in table.free() if _holds_dates(table, column)]
    for side in SIDES:
        if table.meaning(side) is None:
            _choose_by_heading(table, side, dated)
    _choose_by_order(table, [column for column in dated if column not in table.uses])
    if table.meaning("start") is None:
        remedies = [remedy for at in dated[:4] for remedy in log_remedies(table.names[at], "start")]
        text = f"No column says when each outage began. The columns are {listed(table.names, 20)}."
        raise Doubt(text, remedies) if remedies else InputError(text)
    _find_clocks(table)
    _find_duration(table)
    for column in table.free(_ZONE)[:1]:
        table.uses.setdefault(column, "zone")


def written_moment(table: LogTable, row: Row, side: str) -> str:
    """Return the start or the end in one text, with the clock and the zone that other cells give it."""
    day, clock = table.cell(row, side), table.cell(row, f"{side}_time")
    if bare := _BARE_CLOCK.fullmatch(clock.zfill(4) if clock else ""):  # a sheet drops the 0 of 0930
        clock = f"{bare[1]}:{bare[2]}"
    if clock and not day and side == "end":
        day = _CLOCK_AFTER_DAY.sub("", table.cell(row, "start"))
    if not day:
        return ""
    text = f"{_MIDNIGHT.sub('', day)} {clock}" if clock else day
    headings = (table.names[at] for at, use in table.uses.items() if use in (side, f"{side}_time"))
    named = ZONE_NAME.search(" ".join(headings))
    zone = table.cell(row, "zone") or (named[1] if named else "")
    if not zone or (spelling := spelling_of(text)) is None or spelling.zone:
        return text
    return f"{text} UTC{zone}" if zone[0] in "+-" else f"{text} {zone}"


class DurationReader:
    def __init__(self, table: LogTable) -> None:
        column = table.meaning(*DURATIONS)
        self._unit = 1.0 if column is None else HOURS[table.uses[column]]
        self._mark = None if column is None else decimal_mark(table.samples[column])

    def __call__(self, cell: str) -> float:
        """Return the hours, which may be below 0."""
        if is_number(cell):
            return float(read_number(cell, self._mark)) * self._unit
        if cell.count(":") == 1 and self._unit < 1:
            raise InputError(f"{quoted(cell)} could be hours and minutes, or minutes and seconds.")
        hours = _spelt_duration(cell)
        if hours is None:
            raise InputError(f"{quoted(cell)} is not a duration. Write it like 4 h, 53 min or 04:30.")
        return hours


def _spelt_duration(cell: str) -> float | None:
    if (parts := _ISO_DURATION.fullmatch(cell)) and any(parts.groups()):
        units = ("d", "h", "min", "s")
        cell = " ".join(f"{count} {unit}" for count, unit in zip(parts.groups(), units, strict=True) if count)
    try:
        return spelt_hours(re.sub(r"(?i)(?<=\d) ?mn?(?![a-z])", " min", cell))
    except InputError:
        return None


def _holds_dates(table: LogTable, column: int) -> bool:
    """A ticket's number may look like a count of days, so a bare number needs a heading too."""
    if table.share(column, is_number) > 0.5:
        words = table.words[column]
        return bool(side_of(words)[0]) and not DURATION.search(words) and table.share(column, is_moment) > 0.9
    return table.share(column, is_moment) >= 0.3


def side_of(words: str) -> tuple[str, int]:
    """Return the side that a heading names, and how far its words are from the outage itself."""
    if not _NOT_OF_THE_OUTAGE.search(words):
        for side, ranks in _SIDE_WORDS.items():
            for rank, pattern in enumerate(ranks):
                if re.search(pattern, words):
                    return side, rank
    return "", 0


def _choose_by_heading(table: LogTable, side: str, dated: Sequence[int]) -> None:
    sides = {column: side_of(table.words[column]) for column in dated if column not in table.uses}
    ranks = {column: rank for column, (own, rank) in sides.items() if own == side}
    if not ranks:
        return
    best, *others = sorted(ranks, key=ranks.__getitem__)
    remedies = [remedy for column in others for remedy in log_remedies(table.names[column], side)]
    if others and ranks[others[0]] == ranks[best]:
        if (side, ranks[best]) == _VAGUE:
            return
        text = f"Which of {listed([table.names[at] for at in (best, *others)])} is the outage's {side}?"
        raise Doubt(text, log_remedies(table.names[best], side) + remedies)
    if others:
        rest = listed([table.names[column] for column in others])
        table.notes.caution(
            f"The {side} is taken from {quoted(table.names[best])}, and not {rest}.", *remedies
        )
    table.uses[best] = side


def _choose_by_order(table: LogTable, dated: Sequence[int]) -> None:
    """Where headings in another language leave just the dates that are missing, the earlier is the start."""
    unknown = [
        column
        for column in dated
        if not _NOT_OF_THE_OUTAGE.search(table.words[column])
        and side_of(table.words[column]) in (("", 0), _VAGUE)
    ]
    missing = [side for side in SIDES if table.meaning(side) is None]
    if not unknown or len(unknown) > len(missing):
        return
    if len(unknown) == 2 and median(days_between(table, *unknown) or [0]) < 0:
        unknown.reverse()
    for column, side in zip(unknown, missing, strict=False):
        table.uses[column] = side
        text = f"{quoted(table.names[column])} was taken for the outage's {side}."
        table.notes.caution(text, *log_remedies(table.names[column], "ignore"))


def days_between(table: LogTable, first: int, second: int) -> list[float]:
    """Return those of the first rows that are not 0, in whichever order of day and month makes them least."""
    gaps = []
    for row in table.rows[:200]:
        one, other = spelling_of(row.cell(first)), spelling_of(row.cell(second))
        if one and other:
            orders = [order for order in ORDERS if order in one.days and order in other.days]
            gap = min(((other.days[order] - one.days[order]).days for order in orders), key=abs, default=0)
            clocks = (other.clock or timedelta()) - (one.clock or timedelta())
            gaps.append(gap + clocks / timedelta(days=1))
    return [gap for gap in gaps if gap]


def _find_clocks(table: LogTable) -> None:
    """A clock belongs to the bare date just before it, or else to the side that its heading names."""
    for column in table.free():
        is_bare = _CLOCK_WORD.search(table.words[column]) and table.share(column, _is_bare_clock) > 0.9
        if not (is_bare or table.share(column, is_clock) >= 0.5) or DURATION.search(table.words[column]):
            continue
        side, rank = side_of(table.words[column])
        if (not side or (side, rank) == _VAGUE) and table.uses.get(column - 1) in SIDES:
            side = table.uses[column - 1]
        if not side or table.meaning(f"{side}_time") is not None:
            continue
        day = table.meaning(side)
        if day is None or not table.share(day, has_clock):
            table.uses[column] = f"{side}_time"


def _is_bare_clock(cell: str) -> bool:
    return len(cell) > 2 and bool(_BARE_CLOCK.fullmatch(cell.zfill(4)))


def has_clock(cell: str) -> bool:
    spelling = spelling_of(cell)
    return bool(spelling and spelling.clock)


def _find_duration(table: LogTable) -> None:
    if table.meaning(*DURATIONS) is not None:
        return
    has_end = table.meaning("end", "end_time") is not None
    timed = [
        column
        for column in table.free()
        if table.share(column, lambda cell: is_number(cell) or _spelt_duration(cell) is not None) > 0.5
    ]
    found = [
        at for at in timed if DURATION.search(table.words[at]) and not _NO_DURATION.search(table.words[at])
    ]
    if len(found) == 1 and (unit := _unit_of(table, found[0])):
        table.uses[found[0]] = unit
    elif has_end:
        return
    elif len(found) == 1:
        name = table.names[found[0]]
        raise Doubt(f"{quoted(name)} names no unit.", log_remedies(name, *DURATIONS))
    elif blank := [
        at for at in table.free() if side_of(table.words[at])[0] == "end" and not table.samples[at]
    ]:
        table.uses[blank[0]] = "end"  # all are still open
    else:
        ends = (log_remedies(table.names[at], "end") for at in table.free() if table.share(at, is_moment))
        lengths = (log_remedies(table.names[at], "minutes", "hours") for at in (found or timed)[:3])
        remedies = [remedy for some in (*ends, *lengths) for remedy in some]
        text = f"Which of {listed(table.names, 20)} says when each outage ended, or how long it took?"
        raise Doubt(text, remedies) if remedies else InputError(text)


def _unit_of(table: LogTable, column: int) -> str | None:
    """Cells such as 4:30 and 90 min need none."""
    words = table.words[column].split()
    sizes = {HOURS[word] for word in words if word in HOURS} | (
        {1 / 60} if {"m", "mn"} & set(words) else set()
    )
    if "hh" in words or "mm" in words:
        sizes = {1 if "hh" in words or "h" in words else 1 / 60}
    if named := [unit for unit in DURATIONS if {HOURS[unit]} == sizes]:
        return named[0]
    return None if table.share(column, lambda cell: is_number(cell) and cell.strip("0.,")) else "hours"

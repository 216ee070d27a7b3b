"""What one date and time could mean, before the others of its table settle that."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from dateutil import parser

from relcore.formats.columns.vocabulary import squashed
from relcore.formats.times.zones import OFFSET, ZONE_NAME

ORDERS = ("day-first", "month-first", "year-first")

_YEARS = range(1950, 2200)
_MOST_LETTERS = 100
_SHEET_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)
_LANGUAGES = "de de_AT fr es pt it nl sv da nb fi pl cs ro tr id ru uk el"
_FILLERS = "at on of the st nd rd th h hrs de del a las le er um uhr kl klo г"
_ENGLISH = parser.parserinfo()

_NUMERIC_DAY = r"(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)"
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)(\d\d)?)?(?!\d)")
_CLOCK = re.compile(
    r"(?<![\d:+])(?P<clock>\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\b\.?)?)(?![\d:])"
    rf"(?: ?(?P<offset>{OFFSET})(?![\d/.-])(?: ?\(.*\))?)?",
    re.IGNORECASE,
)
_REWRITINGS = (
    (r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]", r"\1-\2-\3 "),
    (r"(?<=\d)[T_](?=\d)|(?<=/\d{4}):", " "),
    (r"\b(\d\d?) ?h ?(\d\d)\b", r"\1:\2"),
)
_CLOCKS_WITHOUT_COLON = (
    (r"(?<=\d\d)(,? (?:klo?\.? )?\d\d?)\.(\d\d)\.(\d\d)", r"\1:\2:\3"),
    (r"(?<=\d\d)(,? (?:klo?\.? )?\d\d?)\.(\d\d)(?![\d.])", r"\1:\2"),
    (r"(?i)(?<= )(\d\d?)(?= ?(?:[ap]\.?m|h|uhr)\b)", r"\1:00"),
    (r"^(\d+[-/.]\d+[-/.]\d+ \d\d)(\d\d)(?!\d)", r"\1:\2"),
)


class Spelling(NamedTuple):
    days: Mapping[str, date]  # by each of `ORDERS` in which it is a day at all
    clock: timedelta | None = None
    zone: str = ""  # as it is written
    has_short_year: bool = False


def spelling_of(text: str) -> Spelling | None:
    """Return None for all that is not a whole date. Nothing is filled in from today's."""
    if len(text) > _MOST_LETTERS:
        return None
    plain = " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())
    if counted := _counted(plain):
        return counted
    plain = _with_plain_clock(plain)
    clock, zone = None, ""
    if found := _CLOCK.search(plain):
        clock, zone = _clock(found["clock"]), found["offset"] or ""
        plain = f"{plain[: found.start()]} {plain[found.end() :]}"
        if clock is None:
            return None
    if named := ZONE_NAME.search(plain):
        zone = zone or named[1]
        plain = plain.replace(named[1], " ")
    days, has_short_year = _days(plain.strip(" ,-@()[]"))
    return Spelling(days, clock, zone, has_short_year) if days else None


def is_clock(text: str) -> bool:
    """Return whether it is a time of day with no date."""
    plain = ZONE_NAME.sub("", re.sub(r"(?<=\d)h(?=\d)", ":", text[:_MOST_LETTERS])).removesuffix("Uhr")
    return bool(_CLOCK.fullmatch(plain.strip()))


def _counted(text: str) -> Spelling | None:
    """Read a spreadsheet's count of days, or Unix time in seconds or milliseconds."""
    if re.fullmatch(r"[2-7]\d{4}(?:[.,]\d+)?", text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        moment, zone = _SHEET_EPOCH + timedelta(seconds=seconds), ""
    elif found := re.fullmatch(r"(1\d{9})(?:\d{3}|\.\d+)?", text):
        moment, zone = _UNIX_EPOCH + timedelta(seconds=int(found[1])), "UTC"
    else:
        return None
    return Spelling(dict.fromkeys(ORDERS, moment.date()), _since_midnight(moment), zone)


def _with_plain_clock(text: str) -> str:
    if found := _COMPACT.match(text):
        clock = ":".join(filter(None, found.groups()[3:]))
        text = f"{found[1]}-{found[2]}-{found[3]} {clock}{text[found.end() :]}"
    for pattern, plain in _REWRITINGS:
        text = re.sub(pattern, plain, text)
    for pattern, plain in _CLOCKS_WITHOUT_COLON:
        if _CLOCK.search(text):
            break
        text = re.sub(pattern, plain, text)
    return text


@lru_cache(maxsize=4096)
def _clock(text: str) -> timedelta | None:
    if re.fullmatch("24:00(?::00)?", text):
        return timedelta(days=1)
    try:
        plain = re.sub(r"(?i)([ap])\.? ?m\.?", r"\1m", text)
        return _since_midnight(parser.parse(plain, default=_UNIX_EPOCH))
    except (ValueError, OverflowError):
        return None


def _since_midnight(moment: datetime) -> timedelta:
    return moment - moment.replace(hour=0, minute=0, second=0, microsecond=0)


@lru_cache(maxsize=8192)
def _days(text: str) -> tuple[dict[str, date], bool]:
    """Return the day in each order, and whether its year has only two digits."""
    words = [word for word in map(squashed, re.findall(r"[^\W\d_]+", text)) if word not in _FILLERS.split()]
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 3 and re.search(_NUMERIC_DAY, text) and all(map(_is_weekday, words)):
        return _numeric_days(*numbers), max(map(len, numbers)) <= 2
    day = _worded_day(words, numbers) if len(numbers) == 2 and words else None
    return dict.fromkeys(ORDERS, day) if day else {}, False


def _numeric_days(first: str, second: str, third: str) -> dict[str, date]:
    written = [(third, second, first), (third, first, second), (first, second, third)]
    if len(first) == 4:
        written = [(first, second, third)] * len(ORDERS)
    days = {}
    for order, (year, month, day) in zip(ORDERS, written, strict=True):
        with suppress(ValueError, OverflowError):
            found = date(_ENGLISH.convertyear(int(year), len(year) != 2), int(month), int(day))
            if found.year in _YEARS:
                days[order] = found
    return days


def _worded_day(words: list[str], numbers: list[str]) -> date | None:
    """The month is the last word, since "mar" is a Tuesday too."""
    month = _ENGLISH.month(words[-1]) or _foreign_names()[0].get(words[-1])
    if not month or not all(map(_is_weekday, words[:-1])):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _numeric_days(day, str(month), year).get("day-first")


def _is_weekday(word: str) -> bool:
    return _ENGLISH.weekday(word) is not None or word in _foreign_names()[1]


@cache
def _foreign_names() -> tuple[dict[str, int], set[str]]:
    """Return the months by name, without any name that two languages disagree on, and the weekdays."""
    from babel.dates import get_day_names, get_month_names

    months: dict[str, set[int]] = {}
    weekdays = {"tues", "thur", "thurs", "feira"}
    for language in _LANGUAGES.split():
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, language).items():
                    months.setdefault(squashed(name), set()).add(number)
                names = get_day_names(width, context, language).values()
                weekdays.update(squashed(name.partition("-")[0]) for name in names)
    months["mrz"] = {3}  # as German spreadsheets have it
    return {name: min(numbers) for name, numbers in months.items() if len(numbers) == 1}, weekdays

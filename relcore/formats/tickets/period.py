"""The period that a log covers, which its tickets alone cannot tell."""

from collections.abc import Sequence
from datetime import date, datetime

from relcore.errors import InputError, quoted
from relcore.formats.notes import Doubt, Notes
from relcore.formats.times.moments import MomentReader, moment_text, zone_doubt
from relcore.formats.times.spellings import spelling_of

Bound = str | date | None
_NAMES = ("start", "end")


class PeriodDoubt(Doubt):
    """No period was given. `period` is the whole months that the tickets span."""

    def __init__(self, starts: Sequence[datetime]) -> None:
        first, last = min(starts), max(starts)
        after = date(last.year + last.month // 12, last.month % 12 + 1, 1)
        self.period = date(first.year, first.month, 1).isoformat(), after.isoformat()
        super().__init__(
            "Say from when and until when the log was kept, since quiet months count too. "
            f"Its tickets lie between {' and '.join(self.period)}."
        )


def bound_texts(start: Bound, end: Bound) -> list[str]:
    """Return both as text, or nothing if either is missing."""
    texts = [bound.isoformat() if isinstance(bound, date) else bound for bound in (start, end)]
    for name, text in zip(_NAMES, texts, strict=True):
        if text not in (None, "") and not (isinstance(text, str) and spelling_of(text)):
            raise InputError(f"The period's {name}, {quoted(text)}, is not a whole date such as 2025-01-31.")
    return [str(text) for text in texts] if all(texts) else []


def years_around(texts: Sequence[str]) -> range | None:
    spellings = filter(None, map(spelling_of, texts))
    years = [day.year for one in spellings if not one.has_short_year for day in one.days.values()]
    return range(min(years) - 1, max(years) + 2) if years else None


def read_period(
    texts: Sequence[str], starts: Sequence[datetime], dates: str | None, zone: str | None, notes: Notes
) -> tuple[datetime, datetime]:
    """It goes by the log's own order of dates, and by its zone where it names none."""
    if not texts:
        raise PeriodDoubt(starts)
    first = min(starts)
    read = MomentReader(texts, Notes(), dates, zone or first.tzinfo)
    start, end = map(read, texts)
    if start.tzinfo is not None and first.tzinfo is None:
        raise zone_doubt(texts[0], moment_text(first))
    if end <= start:
        raise InputError(
            f"The period must end after it starts, and {quoted(texts[1])} is not after {quoted(texts[0])}."
        )
    if first.tzinfo is None:
        notes.add("The times name no zone, and were taken as they stand.")
    return start, end

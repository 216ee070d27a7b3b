"""The dates and times of one table, read alike. What they leave unclear is asked, and never guessed."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from relcore.errors import InputError, quoted
from relcore.formats.notes import Doubt, Notes, Remedy
from relcore.formats.times.spellings import ORDERS, Spelling, spelling_of
from relcore.formats.times.zones import zone_named, zone_written

_MONTHS = 12


class MomentReader:
    """Give it all the texts at once, and then call it with each.

    It raises a `Doubt`, with remedies for the options `dates` and `zone`, where day and month could be
    either way round, or where only some times have a zone. So its moments all have an offset, or none has.
    `years` are those that the dates should mostly be in, which tells 03/04/25 from 25/04/03.
    """

    def __init__(
        self,
        texts: Iterable[str],
        notes: Notes,
        dates: str | None = None,
        zone: str | tzinfo | None = None,
        years: range | None = None,
    ) -> None:
        check_order(dates)
        self._spellings = {text: found for text in dict.fromkeys(texts) if (found := spelling_of(text))}
        self._home = zone if zone is None or isinstance(zone, tzinfo) else zone_named(zone)
        # None where every order gives the same days.
        self.order = dates or self._only_order(years or range(1990, date.today().year + 6), notes)
        self._labels = {spelling.zone for spelling in self._spellings.values()}
        self._refuse_mixed_zones()
        self._zones: dict[str, tzinfo | None] = {"": self._home}
        self._doubt_swapped(notes)

    def __call__(self, text: str) -> datetime:
        spelling = self._spellings.get(text)
        if spelling is None:
            raise InputError(f"{quoted(text)} is not a whole date. Write it like 2025-03-31 14:00.")
        day = spelling.days.get(self.order or ORDERS[0])
        if day is None:
            raise InputError(f"{quoted(text)} is no date when it is read {self.order or ORDERS[0]}.")
        moment = datetime.combine(day, time()) + (spelling.clock or timedelta())
        if spelling.zone not in self._zones:
            self._zones[spelling.zone] = zone_written(spelling.zone, self._home, self._labels)
        if (zone := self._zones[spelling.zone]) is None:
            return moment
        # Two times of one region would subtract as their clocks do, and miss a change to summer time.
        return moment.replace(tzinfo=timezone(zone.utcoffset(moment) or timedelta()))

    def _only_order(self, years: range, notes: Notes) -> str | None:
        orders = self._plausible_orders(years)
        telling = {
            text: spelling.days
            for text, spelling in self._spellings.items()
            if len({spelling.days.get(order) for order in ORDERS}) > 1 and spelling.days.keys() & orders
        }
        if not telling:
            return None
        against = {
            order: next((text for text, days in telling.items() if order not in days), "") for order in orders
        }
        fitting = [order for order in orders if not against[order]]
        if not fitting:
            faults = " and ".join(f"{quoted(text)} cannot be {order}" for order, text in against.items())
            remedies = [Remedy(order.capitalize(), "dates", order) for order in orders]
            raise Doubt(f"The dates are not all in one order: {faults}. Which is the usual one?", remedies)
        for text, days in telling.items():
            if len({days[order] for order in fitting}) > 1:
                remedies = [Remedy(day_text(days[order]), "dates", order) for order in fitting]
                raise Doubt(f"Is {quoted(text)} {' or '.join(one.label for one in remedies)}?", remedies)
        if len(fitting) > 1:
            return None if ORDERS[0] in fitting else fitting[0]
        notes.add(f"The dates are {fitting[0]}, since no other order fits them all.")
        return fitting[0]

    def _plausible_orders(self, years: range) -> list[str]:
        short = [spelling for spelling in self._spellings.values() if spelling.has_short_year]
        if not short:
            return list(ORDERS[:2])
        within = Counter(order for one in short for order, day in one.days.items() if day.year in years)
        year_last = max(within["day-first"], within["month-first"])
        if 2 * within["year-first"] < year_last:
            return list(ORDERS[:2])
        return list(ORDERS[2:] if 2 * year_last < within["year-first"] else ORDERS)

    def _refuse_mixed_zones(self) -> None:
        if self._home is None and "" in self._labels and len(self._labels) > 1:
            bare = next(text for text, spelling in self._spellings.items() if not spelling.zone)
            zoned = next(text for text, spelling in self._spellings.items() if spelling.zone)
            raise zone_doubt(zoned, bare)

    def _doubt_swapped(self, notes: Notes) -> None:
        """A spreadsheet from another country converts the dates that it can, wrongly, and leaves the rest."""
        converted = {one.days[ORDERS[0]] for one in self._spellings.values() if _is_plain(one)}
        left = [one for one in self._spellings.values() if not _is_plain(one)]
        are_early = len(converted) > 3 and all(day.day <= _MONTHS for day in converted)
        if are_early and left and not any(set(ORDERS[:2]) <= one.days.keys() for one in left):
            notes.caution(
                "The dates up to the 12th are written one way, and the later ones another. A spreadsheet "
                "may have swapped day and month in the first kind."
            )


def zone_doubt(zoned: str, bare: str) -> Doubt:
    text = f"{quoted(zoned)} has a time zone, and {quoted(bare)} has none. Name the zone of those without"
    return Doubt(f"{text}, such as Europe/Oslo.", [Remedy("UTC", "zone", "UTC")])


def check_order(dates: object) -> None:
    if dates is not None and dates not in ORDERS:
        raise InputError(f"The order of the dates must be one of {', '.join(ORDERS)}, not {quoted(dates)}.")


def day_text(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def moment_text(moment: datetime) -> str:
    """Return it in ISO 8601, without a clock or seconds that say nothing."""
    if moment.tzinfo is None and moment.time() == time():
        return moment.date().isoformat()
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def _is_plain(spelling: Spelling) -> bool:
    return len(spelling.days) == len(ORDERS) and len(set(spelling.days.values())) == 1

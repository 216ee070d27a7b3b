"""What the name of a column or attribute means. A name with one word unaccounted for means nothing."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from relcore.formats.columns.vocabulary import KM_A_MILE, PERCENT, Word, squashed, words_of
from relcore.model import Link, Node
from relcore.model.fields import headed_fields
from relcore.model.laws import HOURS_A_YEAR

FAILURE_DATA = ("failure", "availability", "sla", "nines", "downtime", "mttf", "rate", "mttr")


class Column(NamedTuple):
    name: str
    meaning: str | None = None
    unit: float | None = None  # in km, hours, Gbit/s or wholes, where the name or the user says
    period: float | None = None  # of a rate or a downtime, in hours
    km: float | None = None  # of cable, that a rate is for
    chosen: bool = False  # by the user
    of_group: bool = False  # failure data of the row's shared-risk group


_CHOSEN = {
    "failure": Column("", "failure", 1.0),
    "failure_percent": Column("", "failure", PERCENT),
    "failure_ppm": Column("", "failure", 1e-6),
    "group_failure": Column("", "failure", 1.0, of_group=True),
    "availability": Column("", "availability", 1.0),
    "availability_percent": Column("", "availability", PERCENT),
    "downtime_minutes_per_year": Column("", "downtime", 1 / 60, HOURS_A_YEAR),
    "downtime_hours_per_year": Column("", "downtime", 1.0, HOURS_A_YEAR),
    "failures_per_year": Column("", "rate", None, HOURS_A_YEAR),
    "failures_per_km_year": Column("", "rate", None, HOURS_A_YEAR, 1.0),
    "cuts_per_1000km_year": Column("", "rate", None, HOURS_A_YEAR, 1000.0),
    "fit": Column("", "rate", None, 1e9),
    "mttf_hours": Column("", "mttf", 1.0),
    "mttf_years": Column("", "mttf", HOURS_A_YEAR),
    "mttr_hours": Column("", "mttr", 1.0),
    "mttr_minutes": Column("", "mttr", 1 / 60),
    "mttr_days": Column("", "mttr", 24.0),
    "length_km": Column("", "length", 1.0),
    "length_m": Column("", "length", 0.001),
    "length_miles": Column("", "length", KM_A_MILE),
    "length_feet": Column("", "length", 0.0003048),
}

# Each meaning, and the sets of words that may spell it. The first whose units fit counts.
_SPELLINGS = {
    "failure": "failure, failure probability, event probability, unavailability, event share, "
    "downtime share, event time share, unavailability probability, availability qualifier",
    "availability": "availability, availability probability",
    "sla": "sla, sla availability",
    "nines": "nines, nines availability, nines sla, nines reference",
    "downtime": "downtime, unavailability, event time, event hours, unavailability time, sla downtime",
    "rate": "events, events reference, frequency, events rate, event rate, failure rate, fit, fit rate, "
    "event frequency, failure frequency, failure rate frequency, fit failure rate, fit failure",
    "mttf": "mttf",
    "mttr": "mttr, repair time, repair hours, event time, failure time, mttr sla",
    "length": "length, km",
    "shared_risk": "risk, risk id, risk name, risk reference, risk shares",
    "shares_with": "shares",
    "members": "members, members id",
    "status": "status, status qualifier, status state, state qualifier",
    "state": "state",
    "capacity": "capacity, gigabits, rate gigabits",
    "capacity_back": "capacity back, gigabits back, speed back",
    "speed": "speed",
    **{name: name for name in headed_fields(Link, Node) if name != "weight"},
    "metric_back": "metric_back, metric back",
    "volume": "volume",
    "weight": "weight, weight reference",
    "route": "geometry",
    "id": "id",
    "label": "name",
    **{name: name for name in ("unit", "lon", "lat", "x", "y", "pos")},
}
_SENSES = [
    (meaning, set(spelling.split())) for meaning, known in _SPELLINGS.items() for spelling in known.split(",")
]
_DIMENSIONS = {
    **dict.fromkeys(("failure", "availability", "sla", "rate"), "share"),
    **dict.fromkeys(("downtime", "mttf", "mttr"), "hours"),
    **dict.fromkeys(("capacity", "capacity_back", "speed", "volume"), "gigabits"),
    "length": "km",
}
_MEASURES = {*_DIMENSIONS.values(), "period", "per", "number"}


def column_named(name: str, choices: Mapping[str, str], kind: str = "link") -> Column:
    for given, choice in choices.items():
        if names_match(given, name):
            column = _CHOSEN.get(choice, Column("", choice))._replace(name=name, chosen=True)
            return column._replace(unit=PERCENT) if column.meaning == "rate" and "%" in name else column
    return _understood(name, kind)


def unnested(attributes: Mapping[Any, Any], *dropped: str) -> dict[str, Any]:
    """With what an object holds as attributes of their own, such as "sla.availability". A law stays whole."""
    plain: dict[str, Any] = {}
    for name, value in attributes.items():
        if name in dropped:
            continue
        if isinstance(value, dict) and column_named(str(name), {}).meaning != "failure":
            plain |= {f"{name}.{key}": inner for key, inner in value.items()}
        else:
            plain[str(name)] = value
    return plain


def names_match(given: object, name: str) -> bool:
    """Whether the user means this column. "3" will do for "column 3"."""
    if name.endswith("'") or str(given).endswith("'"):  # the mark of a heading's second use
        return given == name
    return given == name or squashed(name) in (squashed(str(given)) or None, f"column{given}")


@lru_cache(maxsize=4096)
def with_units(column: Column, text: str) -> Column | None:
    """The column as a cell's own units change it, such as "min/year", or None if they do not fit."""
    words = words_of(text)
    if _DIMENSIONS.get(column.meaning or "") == "gigabits" and squashed(text) in ("k", "m", "t"):
        words = words_of(text + "bps")
    if column.meaning == "mttr" and text == "m":
        words = words_of("min")
    allowed = _MEASURES | ({"events", "fit"} if column.meaning == "rate" else set())
    return _measured(column, words) if words and all(word.sense in allowed for word in words) else None


def names_repair(column: Column) -> bool:
    """Whether the column is surely the time to repair. "Outage time" may be the sum over a year."""
    is_vague = re.search("outage|fa[iu]l|down|interrup", squashed(column.name))
    return column.meaning == "mttr" and (
        column.chosen or not is_vague or bool(re.search("(?i)mean|av", column.name))
    )


def names_a_line(heading: str) -> bool:
    """Whether it is a mere "Span", "Cable" or the like, whose cells decide what it means."""
    return [word.sense for word in words_of(heading) or ()] == ["line"]


def describe(column: Column) -> str:
    """How a menu names what the column was taken for."""
    return next(
        (key for key, known in _CHOSEN.items() if known == column._replace(name="", chosen=False)),
        column.meaning or "",
    )


@lru_cache(maxsize=4096)
def _understood(name: str, kind: str) -> Column:
    if squashed(name) == "y":  # and not years
        return Column(name, "y")
    if len(squashed(name)) == 1 and squashed(name) != "x":
        return Column(name)
    if kind == "type" and squashed(name) in ("spread", "errorfactor", "uncertaintyfactor"):
        return Column(name, "spread")
    words = words_of(name) or ()
    senses = {word.sense for word in words}
    subjects = senses & {"link", "line", "node"}
    if kind == "group" and subjects and senses - subjects <= {"id", "name", "members", "reference"}:
        return Column(name, "member_nodes" if "node" in subjects else "members")
    if kind == "link" and "node" in subjects:
        return Column(name)
    if (
        kind == "link"
        and subjects
        and senses - subjects in ({"reference"}, *([set()] * ("line" not in senses)))
    ):
        return Column(name, "id")
    if subjects and senses - subjects == {"state"}:
        return Column(name, "status")
    senses -= subjects
    if "shares" in senses and squashed(name).endswith(("with", "as")):
        senses -= {"risk", "group"}
    if "unit" in senses:
        senses = {"unit"}
    column = _spelt(Column(name), words, senses - {"group"} if "risk" in senses else senses)
    if not column.meaning and (senses & {"risk", "group"} or kind == "group"):
        rest = senses - {"risk", "group"}
        rest |= {"failure"} if rest - _MEASURES == {"probability"} else set()
        of_group = _spelt(Column(name, of_group=kind != "group"), words, rest)
        return of_group if of_group.meaning in FAILURE_DATA else column
    return column


def _spelt(column: Column, words: Sequence[Word], senses: set[str]) -> Column:
    for meaning, spelling in _SENSES:
        if spelling <= senses and senses - spelling <= {*_MEASURES, "total"}:
            found = _measured(column._replace(meaning=meaning), words)
            if found and _is_complete(found, senses):
                return found
    return Column(column.name)


def _is_complete(column: Column, senses: set[str]) -> bool:
    """Outage hours are a downtime with a period, and with none, an outage's duration is its repair time."""
    if column.meaning == "downtime":
        return bool(column.period) or "downtime" in senses
    if column.meaning == "mttr":
        return "total" not in senses
    return column.meaning != "rate" or bool(column.period) or "rate" in senses


def _measured(column: Column, words: Sequence[Word]) -> Column | None:
    """With the units among `words`, or None if one of them does not fit the meaning."""
    meaning, dimension = column.meaning, _DIMENSIONS.get(column.meaning or "")
    if meaning == "unit":
        return column
    count, is_per, has_unit = 1.0, False, False
    for sense, size in words:
        if sense == "number" and (meaning == "shared_risk" or (meaning == "rate" and is_per)):
            count *= size
        elif sense == "per":
            is_per = True
        elif sense == "fit":
            column = column._replace(period=1e9)
        elif sense == dimension and not is_per and not has_unit:
            column, has_unit = column._replace(unit=size), True
        elif sense in ("hours", "period") and meaning in ("rate", "downtime"):
            column, count = column._replace(period=count * size), 1.0
        elif sense == "km" and meaning == "rate":
            column, count = column._replace(km=count * size), 1.0
        elif sense == "period" and dimension == "share" and Word("probability") not in words:
            continue  # an annual availability is an availability, but an annual probability is a rate
        elif sense in _MEASURES and not (dimension == "gigabits" and sense == "hours" and size < 0.001):
            return None
    return column if meaning != "rate" or count == 1 else None

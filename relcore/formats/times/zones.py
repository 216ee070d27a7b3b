"""Time zones by name, abbreviation or offset."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from relcore.errors import InputError, quoted
from relcore.formats.notes import Doubt, Remedy
from relcore.model.quantities import unit_table

OFFSET = r"(?:(?:UTC|GMT) ?)?[-+]\d\d?(?::?[0-5]\d)?"

_HOURS_EAST = unit_table(
    {
        "HST": -10,
        "AKST": -9,
        "PST AKDT": -8,
        "MST PDT": -7,
        "MDT": -6,
        "EST CDT": -5,
        "EDT": -4,
        "NST": -3.5,
        "ADT BRT ART": -3,
        "NDT": -2.5,
        "UTC GMT UT Z WET": 0,
        "CET MEZ WEST BST WAT": 1,
        "CEST MESZ EET CAT SAST": 2,
        "EEST MSK EAT": 3,
        "PKT": 5,
        "WIB ICT": 7,
        "SGT HKT AWST": 8,
        "JST KST": 9,
        "ACST": 9.5,
        "AEST": 10,
        "ACDT": 10.5,
        "AEDT": 11,
        "NZST": 12,
        "NZDT": 13,
    }
)
_SHARED: dict[str, dict[str, float]] = {
    "CST": {"America/Chicago": -6, "Asia/Shanghai": 8},
    "IST": {"Asia/Kolkata": 5.5, "Europe/Dublin": 1, "Asia/Jerusalem": 2},
    "AST": {"America/Halifax": -4, "Asia/Riyadh": 3},
}
_REGIONS = {
    "ET": "America/New_York",
    "CT": "America/Chicago",
    "MT": "America/Denver",
    "PT": "America/Los_Angeles",
}
_AREAS = "Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US|Canada"
_ABBREVIATIONS = "|".join([*_HOURS_EAST, *_SHARED, *_REGIONS])
ZONE_NAME = re.compile(
    rf"(?<![^\W\d_])((?:{_AREAS})/[\w/+-]+|(?i:utc|gmt)(?: ?[-+]\d\d?(?::?[0-5]\d)?)?|{_ABBREVIATIONS})"
    r"(?![^\W\d_])"
)


def zone_named(name: str) -> tzinfo:
    """Return the zone that a user names. "CET" is then the region, with its summer time."""
    text = name.strip() if isinstance(name, str) else ""
    key = _known_zones().get(_REGIONS.get(text.upper(), text).casefold())
    zone = _fixed(text.upper()) if re.fullmatch(OFFSET, text.upper()) or not key else ZoneInfo(key)
    if zone is None:
        raise InputError(f"There is no time zone {quoted(name)}. Write it like Europe/Oslo, UTC or +02:00.")
    return zone


def zone_written(label: str, home: tzinfo | None, others: Collection[str]) -> tzinfo:
    """Return the zone that follows a time. `home` and the `others` beside it settle a shared abbreviation."""
    if label not in _SHARED:
        return _fixed(label.upper()) or zone_named(label)
    meanings = _SHARED[label]
    at_home = {home.utcoffset(datetime(2025, month, 1)) for month in (1, 7)} if home else set()
    for hours in meanings.values():
        has_summer_time = hours < 0 and label.replace("ST", "DT") in others
        if timedelta(hours=hours) in at_home or has_summer_time:
            return timezone(timedelta(hours=hours))
    remedies = [Remedy(name, "zone", name) for name in meanings]
    raise Doubt(f"Several time zones are called {label}. Which is this?", remedies)


def _fixed(text: str) -> tzinfo | None:
    """UTC+2 is east of Greenwich, as people mean it, and not west as in POSIX."""
    if text in _HOURS_EAST:
        return timezone(timedelta(hours=_HOURS_EAST[text]))
    found = re.fullmatch(r"(?:(?:UTC|GMT) ?)?([-+])(\d\d?)(?::?([0-5]\d))?", text)
    if not found or int(found[2]) > 14:
        return None
    offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
    return timezone(-offset if found[1] == "-" else offset)


@cache
def _known_zones() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones()}

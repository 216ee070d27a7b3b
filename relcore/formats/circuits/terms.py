"""What a circuit is held to: its SLA, and its limit in km or in ms."""

import re
from decimal import Decimal

from relcore.errors import InputError, quoted
from relcore.formats.circuits.columns import words_in
from relcore.formats.columns.cells import could_be_grouped, is_number, read_number, split_unit
from relcore.formats.notes import Notes
from relcore.model.circuits import KM_A_MS
from relcore.model.law_text import parse_law
from relcore.model.laws import Fixed
from relcore.model.quantities import HOURS, KILOMETRES, parse_decimal

_MILLISECONDS = {"ms": 1, "msec": 1, "milliseconds": 1, "s": 1000, "us": 0.001, "μs": 0.001, "µs": 0.001}
_ONE_WAY = re.compile(r"\b(?:one ?way|1 way|owd)\b")
_ROUND_TRIP = re.compile(r"\b(?:rtt|rtd|round ?trip|two ?way)\b")


def read_sla(cell: str, heading: str = "") -> float:
    """Return an availability. The `heading` may give the unit of a bare number.

    >>> [read_sla(cell) for cell in ("99.99%", "99,95", "0.999", "five nines", "87.6 h/year")]
    [0.9999, 0.9995, 0.999, 0.99999, 0.99]
    """
    text = cell.lstrip("≥>≤<= ")
    if is_number(text) and "%" not in text:
        text = _with_unit(text, heading)
    if is_number(text):
        share = parse_decimal(text)
        share = share / 100 if share > 1 and "%" not in text else share
    else:
        try:
            law = parse_law(text)
        except InputError:
            law = None
        share = 1 - Decimal(repr(law.value)) if isinstance(law, Fixed) else Decimal(0)
    if not 0.5 <= share <= 1:
        raise InputError(f"{quoted(cell)} is not an SLA. Write it like 99.99% or 53 min/year.")
    return float(share)


def _with_unit(number: str, heading: str) -> str:
    words = words_in(heading).split()
    if "nines" in words:
        return f"{number} nines"
    times = [word for word in words if word in HOURS]
    if len(times) == 2:
        return f"{number} {times[0]}/{times[1]}"
    if "downtime" in words or (times and HOURS[times[0]] < 24):
        raise InputError(f"{quoted(number)} needs both a unit and a period, as in 53 min/year.")
    return number


def typed_limit(text: str) -> float:
    """Return km, from a length or from the time of a round trip.

    >>> typed_limit("800"), typed_limit("7.5 ms")
    (800.0, 750.0)
    """
    return read_limit(text, "km round trip", False, None, Notes())


def read_limit(cell: str, heading: str, is_delay: bool, mark: str | None, notes: Notes) -> float:
    """Return the longest route in km. A unit in the cell comes before the heading's."""
    digits, own = split_unit(re.sub("(?<=\\d) ?[μµ]s", " us", cell.lstrip("≤<= ")))
    number, words = read_number(digits, mark), words_in(f"{own} {heading}")
    units = (word for word in words.split() if word in KILOMETRES or word in _MILLISECONDS)
    unit = next(units, "")
    if number <= 0 or (own and not words.startswith(unit or "?")):
        raise InputError(f"{quoted(cell)} is not a limit. Write it like 800 km or 8 ms.")
    if mark is None and could_be_grouped(str(digits)):
        notes.caution(f"The points in {quoted(heading)} were read as decimal points, not thousands.")
    if not unit:
        unit = "ms" if is_delay else "km"
        notes.caution(f"{quoted(heading)} names no unit, and was taken to be in {unit}.")
    if unit in KILOMETRES:
        return float(number * Decimal(repr(KILOMETRES[unit])))
    is_one_way = bool(_ONE_WAY.search(words))
    if not is_one_way and not _ROUND_TRIP.search(words):
        notes.caution(
            f"{quoted(heading)} was taken for a round trip, at 1 ms for each {KM_A_MS} km. "
            "If it is one way, say so in the heading."
        )
    return float(number * Decimal(repr(_MILLISECONDS[unit])) * KM_A_MS * (2 if is_one_way else 1))

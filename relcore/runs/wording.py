"""A result in words and digits, the same at the terminal, on the page and in reports."""

import math
from decimal import ROUND_CEILING, Context

from relcore.model.laws import HOURS_A_YEAR
from relcore.runs.result import SMALLEST, Interval, Result

_TIME_UNITS = (("days", 86400), ("h", 3600), ("min", 60), ("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9))


def number_text(value: float | None, digits: int = 4) -> str:
    """
    >>> number_text(2.00601e-9), number_text(0.02152), number_text(None)
    ('2.006e-9', '0.02152', '–')
    """
    if value is None:
        return "–"
    value = float(f"{value:.{digits}g}")  # first, since rounding may carry it over a limit
    if value == 0 or 1e-3 <= abs(value) < 10**digits:
        return f"{value:.{digits}g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.') if '.' in mantissa else mantissa}e{int(exponent)}"


def interval_text(interval: Interval) -> str:
    """Both ends, with as many digits as tell them apart."""
    low, high = interval
    digits = 3 + min(7, int(-math.log10((high - low) / high))) if 0 <= low < high else 4
    return f"{number_text(low, digits)} to {number_text(high, digits)}"


def estimate_text(result: Result) -> str:
    """The estimate, or an upper limit where the run gave none. Only a certain zero is "0"."""
    if result.estimate < SMALLEST and not result.exact:
        limit = Context(3, ROUND_CEILING).create_decimal(repr(max(result.interval[1], SMALLEST)))
        return f"< {number_text(float(limit), 3)}"
    return number_text(result.estimate, 7 if result.exact else 5)


def half_width(result: Result) -> float | None:
    """Half the 95% interval, as a share of the estimate: what `precision` asks for."""
    low, high = result.interval
    return (high - low) / 2 / result.estimate if result.estimate > 0 else None


def nines(unreliability: float) -> float | None:
    return abs(math.log10(unreliability)) if 0 < unreliability <= 1 else None


def downtime_text(unreliability: float) -> str:
    """The expected time apart in a year.

    >>> downtime_text(1e-5)
    '5.26 min'
    """
    seconds = unreliability * HOURS_A_YEAR * 3600
    for unit, length in _TIME_UNITS:
        if seconds >= 0.9995 * length:  # what rounds to 1
            return f"{seconds / length:.3g} {unit}"
    return f"{number_text(seconds, 3)} s"

"""A result in words and digits, the same at the terminal, on the page and in reports."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from relcore.figures import NO_LIMITS, NORMAL_95, PROMISED_SHARE, SMALLEST, Figure, Interval
from relcore.model.laws import HOURS_A_YEAR
from relcore.runs.result import Result

_MOST_DIGITS = 7
_TIME_UNITS = (("days", 86400), ("h", 3600), ("min", 60), ("s", 1), ("ms", 1e-3), ("µs", 1e-6))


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


def percent_text(share: float) -> str:
    """
    >>> percent_text(0.00123), percent_text(12.3), percent_text(2e-9)
    ('0.12%', '1,230%', '2e-7%')
    """
    return f"{100 * share:,.0f}%" if share >= 0.1 else f"{number_text(100 * share, 2)}%"


def interval_text(interval: Interval) -> str:
    """Both ends, rounded outwards to as many digits as tell them apart; or one, if they are the same.

    >>> interval_text((0.123449, 0.123551)), interval_text((2e-9, 2e-9))
    ('0.12344 to 0.12356', '2e-9')
    """
    (low, high), digits = interval, _digits_to_tell_apart(interval)
    if low == high:
        return number_text(low, digits)
    ends = _rounded(low, digits, ROUND_FLOOR), _rounded(high, digits, ROUND_CEILING)
    return " to ".join(dict.fromkeys(number_text(end, digits) for end in ends))


def _digits_to_tell_apart(interval: Interval) -> int:
    low, high = interval
    if not 0 <= low < high < math.inf:
        return _MOST_DIGITS if low == high else 3
    return min(_MOST_DIGITS, max(3, 2 + int(-math.log10((high - low) / high))))


def _rounded(value: float, digits: int, direction: str) -> float:
    """The margin that bounds carry for rounding is dropped first."""
    return float(Context(digits, direction).create_decimal(f"{value:.10g}"))


def estimate_text(result: Result) -> str:
    """The estimate, or a range or an upper limit where the run gave none. Only a certain zero is "0"."""
    if has_bounds_alone(result) and result.bounds[0] > 0:
        return interval_text(result.bounds)
    if 0 <= result.estimate < SMALLEST and not result.exact:
        limit = result.proven_range[1] if result.limits != NO_LIMITS else result.interval[1]
        return f"< {number_text(_rounded(max(limit, SMALLEST), 3, ROUND_CEILING), 3)}"
    # With fewer digits than its ranges have, it could be rounded out of them.
    return number_text(result.estimate, max(5, *map(_digits_to_tell_apart, (result.interval, result.bounds))))


def figure_text(figure: Figure, digits: int = 4) -> str:
    """The estimate, or the range that is proven where that is not trusted."""
    if figure.trusted:
        return number_text(figure.estimate, digits)
    low, high = figure.proven_range
    if low >= SMALLEST:
        return interval_text((low, high))
    return f"< {number_text(_rounded(high, 2, ROUND_CEILING), 2)}"


def proven_share(figure: Figure) -> float:
    """Return the most that an estimate above 0 is proven to be off, as a share of it, rounded up."""
    low, high = figure.proven_range
    return _rounded(max(figure.estimate - low, high - figure.estimate) / figure.estimate, 2, ROUND_CEILING)


def evidence_text(figure: Figure) -> str:
    """The standing with its error, since a rare row may be proven and still be rough."""
    if figure.exact or not figure.trusted or not figure.estimate:
        return figure.standing
    error = proven_share(figure) if figure.proven else NORMAL_95 * figure.std_error / figure.estimate
    return f"{figure.standing} ± {percent_text(max(PROMISED_SHARE, error))}"


def amount_text(amount: float | None) -> str:
    """A load, a weight or a cost.

    >>> amount_text(12500.4), amount_text(2.5), amount_text(None)
    ('12,500', '2.5', '–')
    """
    return f"{amount:,.0f}" if amount is not None and 1000 <= amount < 1e12 else number_text(amount)


def has_bounds_alone(result: Result) -> bool:
    """Whether its estimate is only the lower bound, so that a range should be shown in its place."""
    return (
        not (result.trusted or result.samples)
        and result.interval == result.bounds
        and result.bounds[1] > 1e3 * SMALLEST
    )


def half_width(result: Result) -> float | None:
    """Half the 95% interval, as a share of the estimate: what `precision` asks for."""
    low, high = result.interval
    return (high - low) / 2 / result.estimate if result.estimate > 0 else None


def nines(unreliability: float) -> float | None:
    return abs(math.log10(unreliability)) if 0 < unreliability <= 1 else None


def availability_text(unreliability: float) -> str | None:
    """None past twelve nines, where nobody counts them.

    >>> availability_text(1e-5), availability_text(2.34e-4), availability_text(1e-20)
    ('99.999%', '99.977%', None)
    """
    if not 1e-12 <= unreliability <= 1:
        return None
    decimals = max(1, -1 - math.floor(math.log10(unreliability)))
    return f"{100 - 100 * unreliability:.{decimals}f}".rstrip("0").rstrip(".") + "%"


def downtime_text(unreliability: float, digits: int = 3) -> str | None:
    """The expected time apart in a year; None below a microsecond, where it means nothing.

    >>> downtime_text(1e-5), downtime_text(0.5, digits=2)
    ('5.26 min', '180 days')
    """
    seconds = unreliability * HOURS_A_YEAR * 3600
    for unit, length in _TIME_UNITS:
        if seconds >= 0.9995 * length:  # what rounds to 1
            rounded = float(f"{seconds / length:.{digits}g}")
            return f"{rounded:g} {unit}"
    return None


def spread_text(width: float) -> str:
    if not 1e-7 <= width < 1:
        return "± over 100%" if width >= 1 else "± under 0.00001%"
    return f"± {Decimal(number_text(100 * width, 2)):f}%"


def chance_text(chance: float | None, digits: int = 4) -> str:
    """A probability that is nearly 1 must not read as certain."""
    if chance is not None and 1 - 10**-digits < chance < 1:
        return f"1 − {number_text(1 - chance, 2)}"
    return number_text(chance, digits)

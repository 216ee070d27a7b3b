"""Numbers, durations and nines as people write them, in files and in fields alike."""

import re
from collections.abc import Mapping
from decimal import Decimal, DecimalException

from relcore.errors import InputError, quoted

NUMBER = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?"
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_COUNT_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_NINES = re.compile(rf"({'|'.join(_COUNT_WORDS)}|\d\d?)[ -]?(?:nines?|[x×] ?9'?s?|(?<=[a-z -])9'?s)")
_CLOCK = re.compile(r"(?:(\d+) ?(?:d|days?),? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")
_SPAN = re.compile(rf"({NUMBER}) ?([^\W\d]+)\.?,? ?")


def unit_table(sizes: Mapping[str, float]) -> dict[str, float]:
    """From the spellings of each unit, with spaces between, to its size."""
    return {name: size for names, size in sizes.items() for name in names.split()}


HOURS = unit_table(
    {
        "s sec secs second seconds sekunden secondes segundos": 1 / 3600,
        "min mins minute minutes minuten minutos minuti": 1 / 60,
        "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur": 1,
        "d day days tag tage jour jours dia dias giorni": 24,
        "wk week weeks": 168,
        "mo month months monat monate mois mes meses": 730,
        "y yr yrs year years annum jahr jahre an ans ano anos anno anni jaar": 8760,
    }
)

KILOMETRES = unit_table(
    {
        "km kms kilometre kilometres kilometer kilometers kilometros км": 1,
        "mi mile miles": 1.609344,
        "m metre metres meter meters metros metri": 0.001,
    }
)


class TooSmallError(InputError):
    """A number that a float would hold as 0."""


def parse_float(text: str) -> float:
    """A number with a decimal point or comma, a power of ten or a percent sign, or a fraction.

    >>> [parse_float(text) for text in ("1e-4", "0,001", "0.01%", "2×10⁻⁵", "1/1000", "1 in 10,000")]
    [0.0001, 0.001, 0.0001, 2e-05, 0.001, 0.0001]
    """
    return float(parse_decimal(text))


def parse_decimal(text: str) -> Decimal:
    """The same, exactly as typed."""
    plain = re.sub(r" ?[*·×x] ?10\^", "e", re.sub(r"(?<![^/ ])(?<![*·×x] )10\^", "1e", tidied(text)))
    try:
        if match := re.fullmatch(rf"([+-]?{NUMBER}) ?(%?)", plain):
            typed = Decimal(match[1].replace(",", ".")).scaleb(-2 if match[2] else 0)
        elif match := re.fullmatch(rf"({NUMBER})(?: ?/ ?| in )([1-9]\d*(?:[., ]000)+|{NUMBER})", plain):
            below = re.sub(r"[., ](?=000)", "", match[2]) if match[2][0] != "0" else match[2]
            typed = Decimal(match[1].replace(",", ".")) / Decimal(below.replace(",", "."))
    except DecimalException:
        match = None
    if not match:
        raise InputError(f"{quoted(text)} is not a number. Write it like 0.001, 1e-4 or 0.01%.")
    if typed and not float(typed):
        raise TooSmallError(f"{quoted(text)} is too small to compute with; the limit is about 1e-300.")
    return typed


def parse_duration(text: str) -> float:
    """A duration in hours, which is also the unit of a bare number.

    >>> [parse_duration(text) for text in ("4", "04:30", "90 min", "1h30", "1 d 6 h", "2 years")]
    [4.0, 4.5, 1.5, 1.5, 30.0, 17520.0]
    """
    hours = spelt_hours(text)
    try:
        return parse_float(text.replace("%", "?")) if hours is None else hours
    except InputError:
        raise InputError(f"{quoted(text)} is not a duration. Write it like 4 h, 53 min or 04:30.") from None


def spelt_hours(text: str) -> float | None:
    """The hours in a time of the clock or in numbers with units, or None if `text` is neither."""
    plain = tidied(text[:100])
    if clock := _CLOCK.fullmatch(plain):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600
    plain = re.sub(r"(?<=\d)( ?h ?[0-5]?\d) ?m?$", r"\1 min", plain)  # 4h30, 4h 30m
    spans = _SPAN.findall(plain)
    if not spans or _SPAN.sub("", plain) or any(unit not in HOURS for _, unit in spans):
        return None
    for number, _ in spans:
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number):
            whole, part = number.replace(",", ""), number.replace(",", ".")
            raise InputError(f"{quoted(number)} could be {whole} or {part}. Write it as one of those.")
    return sum(parse_float(number) * HOURS[unit] for number, unit in spans)


def spelt_nines(text: str) -> Decimal | None:
    """The availability that "five nines" or "5x9" means, or None for any other text."""
    match = _NINES.fullmatch(tidied(text))
    if not match:
        return None
    count = _COUNT_WORDS.index(match[1]) + 1 if match[1] in _COUNT_WORDS else int(match[1])
    return Decimal("0." + "9" * count)


def tidied(text: str) -> str:
    raised = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    return " ".join(raised.replace("−", "-").lower().split())

"""Numbers as they are typed into a field, a cell or an option. Whatever is printed can be typed back.

A file may come from anywhere, so its "1,200" is in doubt. Here that is twelve hundred, as on the page.
"""

import math
import re
from decimal import Decimal

from relcore.errors import InputError, quoted
from relcore.model.quantities import (
    KILOMETRES,
    NUMBER,
    TooSmallError,
    parse_decimal,
    parse_duration,
    spelt_hours,
    tidied,
)

# No share is a thousand percent, and no power of ten follows grouped digits: those have a decimal comma.
_THOUSANDS = re.compile(r"(?<![\d.])(?<!\d,)[1-9]\d{0,2}(?:,\d{3})+(?!,?\d| ?%|e[-+]?\d| ?[*·×x] ?10)")
_SPACED = re.compile(r"[1-9]\d{0,2}([ '’])\d{3}(?:\1\d{3})*(?:[.,]\d+)?")
_POINTED = re.compile(r"[1-9]\d{0,2}(\.)\d{3}(?:(?:\.\d{3})+|(?:\.\d{3})*,\d+)")
_SUBSECONDS = re.compile(rf"({NUMBER}) ?(ms|[µμ]s)\b")
_WITH_UNIT = re.compile(r"(.*?[\d.]) ?([^\W\d]+)")
_MOST_LETTERS = 200


def plainly(text: str) -> str:
    """Return typed text without what is printed only for the eye.

    >>> plainly("MTTF 87,600 h, MTTR 4,5 h"), plainly("99,999%"), plainly("2 × 10−9"), plainly("32 ms")
    ('mttf 87600 h, mttr 4,5 h', '99,999%', '2 × 10^-9', '0.032 s')
    """
    if len(text) > _MOST_LETTERS:
        raise InputError(f"{quoted(text)} is too long for one value.")
    plain = re.sub(r"(?<=× 10)-", "^-", tidied(text))  # a raised power, once it has been copied
    plain = _THOUSANDS.sub(lambda match: match[0].replace(",", ""), plain)
    return _SUBSECONDS.sub(_in_seconds, plain)


def parse_number(text: str, unit: str = "") -> float:
    """Read an amount, which may be followed by its `unit`.

    >>> [parse_number(text) for text in ("1,200", "1,2", "1 200", "1.200", "1,200,000", "2×10⁻⁵", "1/8")]
    [1200.0, 1.2, 1200.0, 1.2, 1200000.0, 2e-05, 0.125]
    """
    digits, word = _split(text)
    if not _is_unit(word, unit) and _decimal(digits) is not None:
        fault = f"is not in {unit}" if unit else "has a unit, and this takes none"
        raise InputError(f"{quoted(text)} {fault}. Type the number alone.")
    return float(_read(digits, text, "a number", "40, 2.5 or 1,200"))


def parse_count(text: str, unit: str = "") -> int:
    """
    >>> parse_count("20,000 samples", "samples"), parse_count("1e6"), parse_count("1_000")
    (20000, 1000000, 1000)
    """
    digits, word = _split(text.replace("_", ""))
    could_be_thousands = re.fullmatch(r"\d+\.000", digits)
    number = _decimal(digits) if _is_unit(word, unit) and not could_be_thousands else None
    if number is None or not math.isfinite(number) or number != number.to_integral_value():
        raise InputError(f"{quoted(text)} is not a whole number. Write it like 12, 20,000 or 1e6.")
    return int(digits if digits.isdecimal() else number)  # a long seed has more digits than a Decimal


def parse_share(text: str) -> float:
    """Read a probability or a precision.

    >>> [parse_share(text) for text in ("1e-4", "0,001", "± 0.01%", "1 in 10,000", "1 − 2e-5")]
    [0.0001, 0.001, 0.0001, 0.0001, 0.99998]
    """
    plain = plainly(text).removeprefix("±").strip()
    share = _read(plain.removeprefix("1 - "), text, "a number", "0.001, 1e-4 or 0.01%")
    return float(1 - share if plain.startswith("1 - ") else share)


def parse_length(text: str, unit: str = "km") -> float:
    """Read a length, and return it in `unit`, which is also that of a bare number.

    >>> parse_length("1,200 km"), parse_length("350 m"), parse_length("0.2 km", "m")
    (1200.0, 0.35, 200.0)
    """
    digits, word = _split(text)
    size = KILOMETRES.get(word or unit)
    if size is None or "%" in text:
        raise InputError(f"{quoted(text)} is not a length. Write it like 120 {unit}.")
    number = _read(digits, text, "a length", f"120 {unit}")
    return float(number * Decimal(repr(size)) / Decimal(repr(KILOMETRES[unit])))


def parse_hours(text: str) -> float:
    """Read a duration in hours, which is also the unit of a bare number.

    >>> [parse_hours(text) for text in ("4", "04:30", "90 min", "1h30", "1 d 6 h", "8,760 h")]
    [4.0, 4.5, 1.5, 1.5, 30.0, 8760.0]
    """
    try:
        return parse_duration(_ungrouped(plainly(text)))
    except InputError:
        raise InputError(f"{quoted(text)} is not a duration. Write it like 4 h, 53 min or 04:30.") from None


def parse_seconds(text: str) -> float:
    """
    >>> parse_seconds("10"), parse_seconds("2 min"), parse_seconds("250 ms")
    (10.0, 120.0, 0.25)
    """
    hours = spelt_hours(plainly(text)) if ":" not in text else None  # "1:30" could be minutes or hours
    if hours is not None:
        return float(f"{3600 * hours:.12g}")
    return float(_read(plainly(text).replace("%", "?"), text, "a time", "10 s or 2 min"))


def _split(text: str) -> tuple[str, str]:
    """Return the number and the word after it, if there is one."""
    plain = plainly(text)
    match = _WITH_UNIT.fullmatch(plain)
    return (match[1], match[2]) if match else (plain, "")


def _is_unit(word: str, unit: str) -> bool:
    return not word or (bool(unit) and word.removesuffix("s") == unit.removesuffix("s"))


def _read(digits: str, typed: str, what: str, examples: str) -> Decimal:
    number = _decimal(digits)
    if number is None:
        raise InputError(f"{quoted(typed)} is not {what}. Write it like {examples}.")
    if not math.isfinite(number):
        raise InputError(f"{quoted(typed)} is too large to compute with; the limit is about 1e300.")
    return number


def _decimal(digits: str) -> Decimal | None:
    try:
        return parse_decimal(_ungrouped(digits))
    except TooSmallError:
        raise
    except InputError:
        return None


def _ungrouped(digits: str) -> str:
    """Thousands as other countries group them, where that leaves no doubt."""
    match = _SPACED.fullmatch(digits) or _POINTED.fullmatch(digits)
    return digits.replace(match[1], "") if match else digits


def _in_seconds(match: re.Match[str]) -> str:
    seconds = parse_decimal(match[1]).scaleb(-3 if match[2] == "ms" else -6)
    return f"{float(seconds)!r} s"

"""Probabilities and laws as people type and read them."""

import re
from decimal import Decimal, DecimalException

from relcore.errors import InputError, quoted
from relcore.model.laws import FibreCuts, Fixed, Law, Power, Repairable

_NUMBER = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?"
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_POWER = re.compile(rf"(?:({_NUMBER}) ?[*·×x]? ?)?(?:epsilon|eps|ε|ϵ)(?: ?(?:\^|\*\*) ?({_NUMBER}))?")
_REPAIRABLE = re.compile(rf"mttf ?({_NUMBER}) ?h?[,;]? ?mttr ?({_NUMBER}) ?h?")
_FIBRE = re.compile(rf"({_NUMBER}) ?cuts(?:/1000 ?km/year)?[,;]? ?mttr ?({_NUMBER}) ?h?")


def parse_number(text: str) -> float:
    """A number with a decimal point or comma, a power of ten or a percent sign.

    >>> [parse_number(text) for text in ("1e-4", "0,001", "0.01%", "2×10⁻⁵")]
    [0.0001, 0.001, 0.0001, 2e-05]
    """
    plain = re.sub(r" ?[*·×x] ?10\^", "e", re.sub(r"^10\^", "1e", _tidied(text)))
    match = re.fullmatch(rf"([+-]?{_NUMBER}) ?(%?)", plain)
    try:
        if match:
            typed = Decimal(match[1].replace(",", ".")).scaleb(-2 if match[2] else 0)
            if typed and not float(typed):
                raise InputError(f"{quoted(text)} is too small to compute with; the limit is about 1e-300.")
            return float(typed)
    except DecimalException:
        pass
    raise InputError(f"{quoted(text)} is not a number. Write it like 0.001, 1e-4 or 0.01%.")


def parse_law(text: str) -> Law | None:
    """The law that `text` spells, or None for a blank. It reads all that `law_text` writes.

    >>> parse_law("2ε²")
    Power(a=2.0, b=2.0)
    """
    plain = _tidied(text)
    if not plain:
        return None
    if match := _POWER.fullmatch(plain):
        return Power(*(parse_number(number or "1") for number in match.groups()))
    if match := _REPAIRABLE.fullmatch(plain):
        return Repairable(*map(parse_number, match.groups()))
    if match := _FIBRE.fullmatch(plain):
        return FibreCuts(*map(parse_number, match.groups()))
    if not re.fullmatch(r"[-+\d.,e^*·×x% ]*\d ?%?", plain):
        raise InputError(
            f"{quoted(text)} is not a failure probability. "
            "Write it like 1e-4, 0.01%, 2 eps^2 or MTTF 8760 h, MTTR 4 h."
        )
    return Fixed(parse_number(text))


def law_text(law: Law | None) -> str:
    match law:
        case Fixed(value):
            return _shortest(value)
        case Power(a, b):
            return ("" if a == 1 else f"{_shortest(a)} ") + "ε" + ("" if b == 1 else f"^{_shortest(b)}")
        case Repairable(mttf, mttr):
            return f"MTTF {_shortest(mttf)} h, MTTR {_shortest(mttr)} h"
        case FibreCuts(cuts, mttr):
            return f"{_shortest(cuts)} cuts/1000 km/year, MTTR {_shortest(mttr)} h"
    return ""


def _tidied(text: str) -> str:
    raised = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    return " ".join(raised.replace("−", "-").lower().split())


def _shortest(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0").replace("e-0", "e-")

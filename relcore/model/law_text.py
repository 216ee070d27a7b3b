"""Failure laws as people type and read them."""

import re
from decimal import Decimal

from relcore.errors import InputError, quoted
from relcore.model.laws import HOURS_A_YEAR, FibreCuts, Fixed, InClass, Law, Power, Repairable, law_of_rate
from relcore.model.quantities import (
    HOURS,
    NUMBER,
    parse_decimal,
    parse_duration,
    parse_float,
    spelt_hours,
    spelt_nines,
    tidied,
)
from relcore.model.typed import plainly

LIKELY_AVAILABILITY = 0.9  # a failure probability from here up to 1 is more often a slip than meant

_PER = r"(?: ?/ ?| per | an? | each )"
_PERIOD = f"({'|'.join(HOURS)})"
_EVENTS = r"(?: ?(?:failure|outage|fault|cut|break|time)s?)?"
_UP = "(?:availability|available|avail|uptime|up|sla|reliability)"
_POWER = re.compile(rf"(?:({NUMBER}) ?[*·×x]? ?)?(?:epsilon|eps|ε|ϵ)(?: ?(?:\^|\*\*) ?({NUMBER}))?")
_WITH_REPAIR = re.compile(r"(.+?)[,;]? ?(?:mttr|repair(?:ed in)?)[ :=]*(.+)")
_MTTF = re.compile(r"mt[tb]f[ :=]*(.+)")
_FIT = re.compile(rf"({NUMBER}) ?fits?|fits?[ :=]*({NUMBER})")
_RATE = re.compile(rf"({NUMBER}){_EVENTS}{_PER}{_PERIOD}")
_CUTS = re.compile(rf"({NUMBER})(?: ?cuts|{_EVENTS}{_PER}(\d*) ?km(?:{_PER}|[ ·*-]){_PERIOD})")
_DOWNTIME = re.compile(rf"(?:down(?:time)?[ :=]*)?(.+?)(?: down(?:time)?)?{_PER}{_PERIOD}")
_AVAILABILITY = re.compile(rf"{_UP}[ :=]*(.+)|(.+?) ?{_UP}")
_PROBABILITY = re.compile(r"((?:[-+\d.,e^*·×x%/ ]| in )*\d ?%?) ?(ppm)?(?: down)?")
_FORMS = "1e-4, 1/1000, 2 eps^2, 99.99% up, 53 min/year, 5000 FIT, MTTR 4 h or MTTF 1 year, MTTR 4 h"


def parse_law(text: str) -> Law | None:
    """The law that `text` spells, or None for a blank. It reads all that `law_text` writes.

    >>> parse_law("2ε²"), parse_law("five nines"), parse_law("5000 FIT, MTTR 04:30")
    (Power(a=2.0, b=2.0), Fixed(value=1e-05), Repairable(mttf_hours=200000.0, mttr_hours=4.5))
    """
    return _class_law(text) or _law(tidied(text), text)


def parse_typed_law(text: str) -> Law | None:
    """`parse_law` for what is typed rather than read from a file, and so may be as the page prints it.

    >>> parse_typed_law("once in 1,000 years, MTTR 4 h"), parse_typed_law("2 ε = 0.002")
    (Repairable(mttf_hours=8760000.0, mttr_hours=4.0), Power(a=2.0, b=1.0))
    """
    if in_class := _class_law(re.sub(rf" = {NUMBER}$", "", text.strip())):
        return in_class
    plain = re.sub(r"^once in ", "mttf ", plainly(text))
    if re.search("ε|mttr", plain):
        plain = re.sub(rf"(?<=[\dεh]) = {NUMBER}$", "", plain)  # its probability, as the canvas adds it
    return _law(plain, text)


def _class_law(text: str) -> InClass | None:
    """Its id keeps its case and its spaces."""
    word, _, name = text.lstrip().partition(" ")
    return InClass(name.strip()) if word.lower() == "class" and name.strip() else None


def _law(plain: str, text: str) -> Law | None:
    if not plain:
        return None
    if len(plain) < 200:
        if match := _POWER.fullmatch(plain):
            return Power(*(parse_float(number or "1") for number in match.groups()))
        if (match := _WITH_REPAIR.fullmatch(plain)) and (
            law := _repaired(match[1], parse_duration(match[2]))
        ):
            return law
        if _repaired(plain, 1):
            raise InputError(f"{quoted(text)} needs a time to repair. Add one, as in “{text}, MTTR 4 h”.")
        if law := _share(plain):
            return law
    raise InputError(f"{quoted(text)} is not a failure probability. Write it like {_FORMS}.")


def parse_failure(text: str) -> Law | None:
    """`parse_typed_law` for a field, where 99.9% is more likely an availability."""
    law, typed = parse_typed_law(text), text.strip()
    is_bare = not re.search(f"down|{_UP}", tidied(text))
    if isinstance(law, Fixed) and LIKELY_AVAILABILITY <= law.value < 1 and is_bare:
        raise InputError(
            f"{quoted(typed)} looks like an availability, and this is the chance of being down. "
            f"Type “{typed} up”, or “{typed} down” if it really fails that often."
        )
    return law


def law_from_availability(text: str) -> Fixed:
    """From "0.9999", "99.99%" or "four nines". The subtraction is decimal, so that nines stay exact.

    >>> law_from_availability("99.999%")
    Fixed(value=1e-05)
    """
    availability = spelt_nines(text) or parse_decimal(text)
    if not 0 <= availability <= 1:
        raise InputError(f"An availability must be from 0 to 1, or a percentage with %, not {quoted(text)}.")
    return Fixed(float(1 - availability))


def law_text(law: Law | None) -> str:
    match law:
        case Fixed(value):
            return _shortest(value)
        case InClass(name):
            return f"class {name}"
        case Power(a, b):
            return ("" if a == 1 else f"{_shortest(a)} ") + "ε" + ("" if b == 1 else f"^{_shortest(b)}")
        case Repairable(mttf, mttr):
            return f"MTTF {_shortest(mttf)} h, MTTR {_shortest(mttr)} h"
        case FibreCuts(cuts, mttr):
            return f"{_shortest(cuts)} cuts/1000 km/year, MTTR {_shortest(mttr)} h"
    return ""


def _repaired(how_often: str, mttr_hours: float) -> Law | None:
    if match := _MTTF.fullmatch(how_often):
        return Repairable(parse_duration(match[1]), mttr_hours)
    if match := _FIT.fullmatch(how_often):
        return law_of_rate(parse_float(match[1] or match[2]), 1e9, mttr_hours)
    if match := _RATE.fullmatch(how_often):
        return law_of_rate(parse_float(match[1]), HOURS[match[2]], mttr_hours)
    if (match := _CUTS.fullmatch(how_often)) and (km := int(match[2] or 1) if match[3] else 1000):
        scale = 1000 / km * HOURS_A_YEAR / HOURS[match[3] or "year"]
        return FibreCuts(parse_float(match[1]) * scale, mttr_hours)
    return None


def _share(plain: str) -> Fixed | None:
    """A share of the time, as a probability, an availability or a downtime."""
    if spelt_nines(plain):
        return law_from_availability(plain)
    if match := _AVAILABILITY.fullmatch(plain):
        return law_from_availability(match[1] or match[2])
    if (match := _DOWNTIME.fullmatch(plain)) and (hours := spelt_hours(match[1])) is not None:
        return Fixed(hours / HOURS[match[2]])
    if match := _PROBABILITY.fullmatch(plain):
        return Fixed(float(parse_decimal(match[1]) * Decimal("1e-6" if match[2] else 1)))
    return None


def _shortest(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0").replace("e-0", "e-")

"""The limit on the length of the route that serves a site: setting it, and saying it."""

import math
import re
from dataclasses import replace

from relcore.errors import InputError, quoted
from relcore.model.circuits import KM_A_MS
from relcore.model.numbers import real
from relcore.model.scenario import Scenario
from relcore.model.typed import parse_length, parse_number

_STRETCH = re.compile(r"(.+?) ?(?:[x×]|times)(?: (?:its |the )?usual(?: distance)?)?")
_ROUND_TRIP = re.compile(r"(.+?) ?ms")
_ASIDE = re.compile(r"\([^()]* ms\)")


def has_length_limit(scenario: Scenario) -> bool:
    return scenario.max_km is not None or scenario.max_stretch is not None


def with_length_limit(
    scenario: Scenario,
    max_km: float | None = None,
    max_ms: float | None = None,
    max_stretch: float | None = None,
) -> Scenario:
    """Those that are given all hold, in place of the scenario's whole limit. Infinity is no limit."""
    if max_km is None and max_ms is None and max_stretch is None:
        return scenario
    max_km, max_ms, max_stretch = (None if one == math.inf else one for one in (max_km, max_ms, max_stretch))
    lengths = [] if max_km is None else [real(max_km, "max_km", 0)]
    if max_ms is not None:
        lengths.append(float(f"{KM_A_MS * real(max_ms, 'max_ms', 0, 1e300):.15g}"))
    return replace(scenario, max_km=min(lengths, default=None), max_stretch=max_stretch)


def length_limit_text(scenario: Scenario, is_brief: bool = False) -> str:
    """Return what follows "within", or "" if there is no limit.

    >>> length_limit_text(Scenario(max_km=1200, max_stretch=2))
    '1,200 km (12 ms) and 2 times its usual distance'
    >>> length_limit_text(Scenario(max_km=1200, max_stretch=2), is_brief=True)
    '1,200 km and 2× usual'
    """
    km, stretch, words = scenario.max_km, scenario.max_stretch, []
    if km is not None:
        words.append(f"{km:,.12g} km" + ("" if is_brief else f" ({km / KM_A_MS:,.12g} ms)"))
    if stretch is not None and is_brief:
        words.append(f"{stretch:,.12g}× usual")
    elif stretch is not None:
        words.append("its usual distance" if stretch == 1 else f"{stretch:,.12g} times its usual distance")
    return " and ".join(words)


def with_typed_length_limit(scenario: Scenario, text: str) -> Scenario:
    """Read what `length_limit_text` gives, or its short forms. No text is no limit.

    >>> typed = with_typed_length_limit(Scenario(), "3.3 ms and 2.5x")
    >>> typed.max_km, typed.max_stretch
    (330.0, 2.5)
    """
    limits = {"max_km": math.inf, "max_ms": math.inf, "max_stretch": math.inf}
    for words in filter(None, map(str.strip, _ASIDE.sub("", text.lower()).split(" and "))):
        try:
            name, value = _one_limit(words)
        except InputError:
            raise InputError(
                f"{quoted(text)} is not a limit. "
                "Write it like 300 km, 3 ms, or 2× for twice the usual distance."
            ) from None
        least = 1 if name == "max_stretch" else 0
        limits[name] = min(limits[name], real(value, f"The limit {quoted(words)}", least))
    return with_length_limit(scenario, **limits)


def _one_limit(words: str) -> tuple[str, float]:
    if words == "its usual distance":
        return "max_stretch", 1.0
    if match := _STRETCH.fullmatch(words):
        return "max_stretch", parse_number(match[1])
    if match := _ROUND_TRIP.fullmatch(words):
        return "max_ms", parse_number(match[1])
    return "max_km", parse_length(words)

"""Which points are drawn solid: those that are trusted, unless their own interval is known to miss."""

import math
from collections.abc import Iterable

from relcore.front.runs import Result
from relgui.plots.chart import Extent
from relgui.wording import about_text

HOLLOW = "not trusted, or its interval misses"
_ROUNDING = 1e-9


def certain_range(results: Iterable[Result]) -> Extent:
    """Return where the truth lies for certain, by all these results for one problem."""
    lows, highs = zip((0.0, math.inf), *(result.bounds for result in results), strict=True)
    return max(lows), min(highs)


def misses(result: Result, truth: Extent) -> bool:
    low, high = result.interval
    return high < truth[0] * (1 - _ROUNDING) or low > truth[1] * (1 + _ROUNDING)


def is_solid(result: Result, truth: Extent) -> bool:
    return result.trusted and not misses(result, truth)


def about_point(result: Result, truth: Extent, name: str = "") -> str:
    return about_text(result, name) + ("; its 95% interval misses" if misses(result, truth) else "")

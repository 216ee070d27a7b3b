"""Results in the page's words and markup."""

import re
from collections.abc import Iterable
from html import escape

from relcore.front.answers import look_of
from relcore.front.runs import (
    Rated,
    Result,
    estimate_text,
    half_width,
    has_bounds_alone,
    number_text,
    proven_share,
    spread_text,
)


def paragraph(words: str, classes: str = "") -> str:
    return f'<p class="{classes}">{unbroken(words)}</p>' if words else ""


def bold(words: str) -> str:
    return f"<b>{escape(words)}</b>"


def unbroken(words: str) -> str:
    """Markup in which no line ends within a number, as "1e-" or "±" would."""
    return re.sub(r"\d[\d.]*e-\d+|± \S+", r"<nobr>\g<0></nobr>", escape(words))


def scientific(numbers: str) -> str:
    """Markup for a number's text, or a range's, with each power of ten raised."""
    raised = re.sub(r"e(-?\d+)", r" × 10<sup>\1</sup>", escape(numbers))
    return raised.replace("<sup>-", "<sup>−")


def standing_markup(result: Rated, detail: str = "") -> str:
    """Exact, proven, checked but not proven, or not trusted, each with a look of its own."""
    words = " ".join([result.standing, detail.replace("± ", "±\N{NO-BREAK SPACE}")]).strip()
    return f'<span class="badge {look_of(result)}">{words}</span>'


def quantity(results: Iterable[Result]) -> str:
    return "Expected cost" if any(result.tiers for result in results) else "Unreliability"


def precision_text(result: Result) -> str:
    """It stands beside the standing, so for a proven result it is proven too."""
    width = half_width(result)
    if result.exact or width is None or has_bounds_alone(result):
        return "exact" if result.exact else ""
    return spread_text(proven_share(result) if result.proven else width)


def seconds_text(seconds: float) -> str:
    return f"{max(1, round(seconds * 1000))} ms" if seconds < 0.9995 else f"{seconds:.1f} s"


def about_text(result: Result, name: str = "") -> str:
    """What a plot says of a point."""
    work = (
        f", RE {number_text(result.relative_error, 3)}, {result.samples:,} samples" if result.samples else ""
    )
    doubt = "" if result.exact else f", {result.standing}"
    return f"{name or result.method}: {estimate_text(result)} {precision_text(result)}{work}{doubt}"

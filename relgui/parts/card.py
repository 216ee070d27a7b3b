"""An answer as the card's markup."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from relcore.front.answers import Answer, Names, as_checks, of_kind, still_open, without_kind
from relcore.front.runs import (
    SMALLEST,
    Result,
    availability_text,
    downtime_text,
    estimate_text,
    has_bounds_alone,
    interval_text,
    nines,
    number_text,
)
from relgui.state.question import QuestionPage
from relgui.state.ranges import Ranged
from relgui.wording import paragraph, precision_text, scientific, seconds_text, standing_markup, unbroken

_FEWEST_DIGITS = 2
_UNSEEN_GAP = 1e-6  # bounds this close would only repeat the number


class Doubt(NamedTuple):
    """For a scenario whose rates have a spread."""

    ranged: Ranged | None
    lack: str  # why there is no range, if there is none


def card_markup(
    page: QuestionPage, answer: Answer, names: Names, checks: Sequence[str], doubt: Doubt | None = None
) -> str:
    """Return the number, how far to believe it, and where it came from."""
    result = answer.result
    is_range = has_bounds_alone(result)
    if is_range:
        badge = '<span class="badge warn">bounds only</span>'
    else:
        detail = precision_text(result) if result.trusted and not result.exact else ""
        badge = standing_markup(result, f"{detail} at these rates".strip() if doubt else detail)
    digits = estimate_text(result)
    if doubt and not is_range and result.estimate >= SMALLEST:
        digits = _rounded(result, doubt.ranged.digits if doubt.ranged else _FEWEST_DIGITS)
    number = (
        f'<span class="number{" range" if is_range else ""}" data-value="{result.estimate!r}">'
        f"{scientific(digits)}</span>"
    )
    units = "".join(
        f"<span><b>{text}</b>{caption}</span>" for text, caption in _units(page, result, doubt) if text
    )
    alarms = "".join(paragraph(alarm, "notice bad") for alarm in of_kind(result.warnings, "alarm"))
    warnings = (*page.cautions(answer), *without_kind(still_open(result.warnings, ()), "alarm"))
    details = page.details(answer, names)
    return (
        f'{alarms}<div class="figure{"" if result.trusted else " untrusted"}">{number}{_span(doubt)}{badge}'
        f'<span class="units">{units}</span></div>'
        + (_doubt_markup(page, doubt) if doubt else "")
        + "".join(paragraph(warning, "detail warn") for warning in warnings)
        + (f'<p class="detail">{details}</p>' if details else _grounds(result))
        + "".join(paragraph(check, "detail warn") for check in as_checks(checks))
    )


def _rounded(result: Result, digits: int) -> str:
    """Return the estimate with the digits that both the rates and the computing support."""
    return min(estimate_text(result), number_text(result.estimate, digits), key=len)


def _span(doubt: Doubt | None) -> str:
    if not (doubt and doubt.ranged and doubt.ranged.ends):
        return ""
    found = doubt.ranged.found
    look, caption = ("", "nine times in ten") if found.trusted else (" warn", "roughly, nine times in ten")
    return (
        f'<span class="span{look}" data-low="{found.low!r}" data-high="{found.high!r}">'
        f"<b>{scientific(doubt.ranged.ends)}</b>{caption}</span>"
    )


def _doubt_markup(page: QuestionPage, doubt: Doubt) -> str:
    ranged = doubt.ranged
    if not ranged or not ranged.ends:
        return paragraph(f"The rates are uncertain. {doubt.lack}", "detail")
    low, high = (downtime_text(end, ranged.digits) for end in (ranged.found.low, ranged.found.high))
    times = f": {low} to {high} a year" if page.asks.downtime and low and high else ""
    target = f" Chance of meeting the target: {ranged.chance_met}." if ranged.chance_met else ""
    return paragraph(f"The range comes from the rates, not the computing{times}.{target}", "detail")


def _units(page: QuestionPage, result: Result, doubt: Doubt | None) -> list[tuple[str | None, str]]:
    """Return the figure in a planner's units, each with its caption."""
    chance = result.estimate
    if not (page.asks.downtime and result.trusted and chance >= SMALLEST):
        return []
    share = availability_text(chance)
    availability = (share, page.uptime) if share else (f"{nines(chance):.1f}", "nines")
    return [availability, (downtime_text(chance, 2 if doubt else 3), page.asks.downtime.lower())]


def _grounds(result: Result) -> str:
    """What the answer rests on. The tooltip has the rest, so that long notes do not squeeze the plot."""
    samples = f", {result.samples:,} samples" if result.samples else ""
    work = f"By {result.method}{samples}, in {seconds_text(result.seconds)}."
    words = [result.notes[0] if result.method == "auto" and result.notes else work]
    if not result.exact and result.interval != result.bounds:
        words.append(f"95% interval {interval_text(result.interval)}.")
    low, high = result.bounds
    if high - low > _UNSEEN_GAP * high and not (result.exact or has_bounds_alone(result)):
        words.append(f"For certain, {interval_text(result.bounds)}.")
    return (
        f'<p class="detail" title="{escape(" ".join([work, *result.notes]))}">{unbroken(" ".join(words))}</p>'
    )

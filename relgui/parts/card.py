"""An answer as the card's markup."""

from collections.abc import Sequence
from html import escape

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
)
from relgui.state.question import QuestionPage
from relgui.wording import paragraph, precision_text, scientific, seconds_text, standing_markup, unbroken

_UNSEEN_GAP = 1e-6  # bounds this close would only repeat the number


def card_markup(page: QuestionPage, answer: Answer, names: Names, checks: Sequence[str]) -> str:
    """Return the number, how far to believe it, and where it came from."""
    result = answer.result
    is_range = has_bounds_alone(result)
    if is_range:
        badge = '<span class="badge warn">bounds only</span>'
    else:
        badge = standing_markup(result, precision_text(result) if result.trusted and not result.exact else "")
    number = (
        f'<span class="number{" range" if is_range else ""}" data-value="{result.estimate!r}">'
        f"{scientific(estimate_text(result))}</span>"
    )
    units = "".join(f"<span><b>{text}</b>{caption}</span>" for text, caption in _units(page, result) if text)
    alarms = "".join(paragraph(alarm, "notice bad") for alarm in of_kind(result.warnings, "alarm"))
    warnings = (*page.cautions(answer), *without_kind(still_open(result.warnings, ()), "alarm"))
    details = page.details(answer, names)
    return (
        f'{alarms}<div class="figure{"" if result.trusted else " untrusted"}">{number}{badge}'
        f'<span class="units">{units}</span></div>'
        + "".join(paragraph(warning, "detail warn") for warning in warnings)
        + (f'<p class="detail">{details}</p>' if details else _grounds(result))
        + "".join(paragraph(check, "detail warn") for check in as_checks(checks))
    )


def _units(page: QuestionPage, result: Result) -> list[tuple[str | None, str]]:
    """Return the figure in a planner's units, each with its caption."""
    chance = result.estimate
    if not (page.asks.downtime and result.trusted and chance >= SMALLEST):
        return []
    share = availability_text(chance)
    availability = (share, page.uptime) if share else (f"{nines(chance):.1f}", "nines")
    return [availability, (downtime_text(chance), page.asks.downtime.lower())]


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

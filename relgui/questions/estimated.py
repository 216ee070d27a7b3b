"""A question whose answer is one `Result` of `estimate`, and the markup that any result's card can use."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from relcore.front.runs import (
    SMALLEST,
    Control,
    Progress,
    Result,
    best_known,
    estimate_text,
    has_bounds_alone,
    interval_text,
)
from relcore.front.scenarios import Scenario
from relgui.state.answering import answer
from relgui.state.names import Names
from relgui.state.question import QuestionPage
from relgui.wording import paragraph, precision_text, scientific, seconds_text, standing_markup, unbroken

_UNSEEN_GAP = 1e-6  # bounds this close would only repeat the number


class EstimatedPage(QuestionPage):
    def solve(self, scenario: Scenario, choices: Mapping[str, Any], control: Control, **stop: Any) -> Result:
        return answer(scenario, control, method="auto", **stop)

    def best(self, answers: Sequence[Result]) -> Result:
        return best_known(answers)

    def result(self, scenario: Scenario, answer: Result) -> Result:
        return answer

    def interim(self, progress: Progress) -> Result | None:
        return progress.result

    def needs_more_time(self, answer: Result) -> bool:
        return not answer.trusted and answer.bounds[1] > SMALLEST

    def card(self, scenario: Scenario, answer: Result) -> str:
        return result_markup(answer)

    def rows(self, answer: Result) -> list[dict[str, Any]]:
        return [answer.to_dict()]


def terminals_markup(scenario: Scenario) -> str:
    terminals = scenario.terminal_ids
    if len(terminals) > 4 or scenario.terminals == "all":
        return f"any of the {len(terminals):,} {'sites' if scenario.terminals == 'all' else 'terminals'}"
    *others, last = (f"<b>{escape(name)}</b>" for name in map(Names(scenario).node, terminals))
    return f"{', '.join(others)} and {last}"


def result_markup(result: Result, units: Sequence[tuple[str | None, str]] = ()) -> str:
    """The number, how far to believe it, and where it came from. Each unit is a figure and its caption."""
    is_range = has_bounds_alone(result)
    if is_range:
        badge = '<span class="badge warn">bounds only</span>'
    else:
        badge = standing_markup(result, precision_text(result) if result.trusted and not result.exact else "")
    beside = "".join(f"<span><b>{figure}</b>{caption}</span>" for figure, caption in units if figure)
    number = (
        f'<span class="number{" range" * is_range}" data-value="{result.estimate!r}">'
        f"{scientific(estimate_text(result))}</span>"
    )
    warnings = "".join(paragraph(warning, "detail warn") for warning in result.warnings)
    return (
        f'<div class="figure{"" if result.trusted else " untrusted"}">{number}{badge}'
        f'<span class="units">{beside if result.trusted else ""}</span></div>{warnings}{_grounds(result)}'
    )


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

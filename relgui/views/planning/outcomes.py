"""Answers side by side: the first is what the others are compared with."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

from relcore.front.runs import SMALLEST, Control, Halted, Result, downtime_text, estimate_text, number_text
from relcore.front.scenarios import Scenario
from relgui.state.question import QuestionPage
from relgui.state.workspace import Workspace
from relgui.widgets.basic import dot
from relgui.wording import precision_text, standing_markup


class Outcome(NamedTuple):
    name: str
    scenario: Scenario
    question: QuestionPage
    answer: Any
    colour: str = ""

    @property
    def result(self) -> Result:
        return self.question.result(self.scenario, self.answer)


class Solver(NamedTuple):
    """The card's question as it stands, to put to other designs on a job's thread."""

    question: QuestionPage
    choices: Mapping[str, Any]
    seed: int | None

    @classmethod
    def of(cls, workspace: Workspace) -> "Solver":
        return cls(workspace.question, workspace.document.choices, workspace.run_settings.seed)

    def outcome(
        self, name: str, scenario: Scenario, control: Control, precision: float = 1e-3, seconds: float = 5.0
    ) -> Outcome:
        stop = {"precision": precision, "seconds": seconds, "seed": self.seed}
        answer = self.question.solve(scenario, self.choices, control, **stop)
        if control.cancelled:
            raise Halted
        return Outcome(name, scenario, self.question, answer)


def change_text(before: float, after: float) -> str:
    """
    >>> change_text(4e-6, 1e-6), change_text(1.0, 1.25), change_text(1.0, 999.99), change_text(0.5, 0.5)
    ('4× lower', '25% higher', '1,000× higher', 'the same')
    """
    low, high = sorted((before, after))
    way = "lower" if after < before else "higher"
    if high - low <= 1e-9 * high:
        return "the same"
    if low < SMALLEST:
        return way
    if high < 2 * low:
        return f"{number_text(100 * (high - low) / before, 3)}% {way}"
    ratio = float(f"{high / low:.3g}")
    return f"{ratio:,g}× {way}" if ratio < 1e6 else f"{number_text(ratio, 3)}× {way}"


def outcomes_markup(outcomes: Sequence[Outcome]) -> str:
    question = outcomes[0].question
    headings = ("", question.quantity, "", *filter(None, [question.downtime]), "Change")
    titles = "".join(f"<th>{title}</th>" for title in headings)
    rows = "".join(_row(outcome, outcomes[0]) for outcome in outcomes)
    return f'<div class="wide"><table class="outcomes"><tr>{titles}</tr>{rows}</table></div>'


def outcome_rows(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    return [{"design": each.name, **row} for each in outcomes for row in each.question.rows(each.answer)]


def outcome_notes(outcomes: Sequence[Outcome]) -> list[str]:
    return list(dict.fromkeys(warning for outcome in outcomes for warning in outcome.result.warnings))


def _row(outcome: Outcome, first: Outcome) -> str:
    result, name = outcome.result, escape(outcome.name)
    downtime = (result.trusted and downtime_text(result.estimate)) or "–"
    cells = (
        f'<td title="{name}">{dot(outcome.colour) if outcome.colour else ""}{name}</td>',
        f'<td title="{precision_text(result)}">{escape(estimate_text(result))}</td>',
        f"<td>{standing_markup(result)}</td>",
        f"<td><b>{downtime}</b></td>" if outcome.question.downtime else "",
        "<td></td>" if outcome is first else _change_cell(first, outcome),
    )
    return f'<tr data-estimate="{result.estimate!r}">{"".join(cells)}</tr>'


def _change_cell(first: Outcome, outcome: Outcome) -> str:
    before, after = first.result, outcome.result
    if first.scenario.tiers != outcome.scenario.tiers:
        return '<td class="quiet">other tiers</td>'
    overlap = before.interval[0] <= after.interval[1] and after.interval[0] <= before.interval[1]
    is_certain = first.answer is outcome.answer or (before.exact and after.exact)
    if not is_certain and (overlap or not (before.trusted and after.trusted)):
        return '<td class="quiet">cannot tell</td>'
    words = change_text(before.estimate, after.estimate)
    look = "good" if words.endswith("lower") else "bad" if words.endswith("higher") else "quiet"
    return f'<td class="{look}">{words}</td>'

"""Answers side by side, as markup. The first is what the others are compared with."""

from collections.abc import Sequence
from html import escape

from relcore.front.answers import Answer, Budget, Names, Outcome, Question, change_from, changed_rows
from relcore.front.runs import Halted, downtime_text, estimate_text
from relcore.front.scenarios import Scenario
from relgui.state.question import QuestionPage
from relgui.widgets.basic import dot
from relgui.wording import precision_text, standing_markup

_PRECISION, _SECONDS = 1e-3, 5.0


def solve_to_compare(page: QuestionPage, question: Question, scenario: Scenario, budget: Budget) -> Answer:
    answer = question.solve(
        scenario, budget.part(at_most=_SECONDS, precision=page.precision(_PRECISION, _SECONDS))
    )
    if budget.control.cancelled:
        raise Halted
    return answer


def outcomes_markup(outcomes: Sequence[Outcome], colours: Sequence[str] = ()) -> str:
    question = outcomes[0].answer.question
    headings = ("", question.quantity, "", *filter(None, [question.downtime]), "Change")
    titles = "".join(f"<th>{title}</th>" for title in headings)
    dots = [dot(colour) for colour in colours] or [""] * len(outcomes)
    rows = "".join(_row(outcome, outcomes[0], mark) for outcome, mark in zip(outcomes, dots, strict=True))
    return f'<div class="wide"><table class="outcomes"><tr>{titles}</tr>{rows}</table></div>'


def changed_rows_markup(first: Outcome, last: Outcome) -> str:
    facts = changed_rows(first.answer, last.answer, Names(last.scenario))
    lines = (f'<b class="{fact.look}">{fact.name}:</b> {escape(fact.text)}.' for fact in facts)
    return f"<p>{' '.join(lines)}</p>" if facts else ""


def _row(outcome: Outcome, first: Outcome, mark: str) -> str:
    result, name = outcome.answer.result, escape(outcome.name)
    downtime = (result.trusted and downtime_text(result.estimate)) or "–"
    change, look = ("", "") if outcome is first else change_from(first, outcome)
    cells = (
        f'<td title="{name}">{mark}{name}</td>',
        f'<td title="{precision_text(result)}">{escape(estimate_text(result))}</td>',
        f"<td>{standing_markup(result)}</td>",
        f"<td><b>{downtime}</b></td>" if outcome.answer.question.downtime else "",
        f'<td class="{look or "quiet"}">{change}</td>',
    )
    return f'<tr data-estimate="{result.estimate!r}">{"".join(cells)}</tr>'

"""Answers side by side. The first is what the others are compared with."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from relcore.figures import SMALLEST, Figure
from relcore.model import Element, Scenario
from relcore.presenting.listings import Fact
from relcore.presenting.names import Names, first_few
from relcore.questions.harm import Sentence
from relcore.questions.question import Answer
from relcore.runs.wording import number_text

_MOST_NAMED = 4


class Outcome(NamedTuple):
    name: str
    scenario: Scenario
    answer: Answer


def change_from(first: Outcome, outcome: Outcome) -> Sentence:
    """Return how the figure has moved, as far as the evidence tells."""
    before, after = first.answer.result, outcome.answer.result
    if not first.answer.question.are_comparable(first.scenario, outcome.scenario):
        return Sentence("another quantity", "")
    overlap = before.interval[0] <= after.interval[1] and after.interval[0] <= before.interval[1]
    is_certain = first.answer is outcome.answer or (before.exact and after.exact)
    if not is_certain and (overlap or not (before.trusted and after.trusted)):
        return Sentence("cannot tell", "")
    words = change_text(before.estimate, after.estimate)
    if _are_equal(before.estimate, after.estimate):
        return Sentence(words, "")
    return Sentence(words, "good" if after.estimate < before.estimate else "bad")


def changed_rows(before: Answer, after: Answer, names: Names) -> list[Fact]:
    """Return the sites or circuits that are surely better or worse, since the worst row may be neither."""
    olds, news = before.row_figures, after.row_figures
    changed = {
        row: (olds[row].estimate, new.estimate)
        for row, new in news.items()
        if row and row in olds and _surely_differ(olds[row], new)
    }
    largest_first = sorted(changed, key=lambda row: min(changed[row]) / max(changed[row]))

    def listed(rows: Sequence[str]) -> str:
        kind, shown = after.question.row_kind, rows[:_MOST_NAMED]
        words = [f"{names(Element(kind, row))} ({change_text(*changed[row])})" for row in shown]
        return first_few(words, len(rows))

    better = [row for row in largest_first if changed[row][1] < changed[row][0]]
    worse = [row for row in largest_first if changed[row][1] > changed[row][0]]
    facts = Fact("Better", listed(better), "good"), Fact("Worse", listed(worse), "bad")
    return [fact for fact in facts if fact.text]


def _surely_differ(one: Figure, other: Figure) -> bool:
    lower, higher = sorted((one.possible_range, other.possible_range))
    are_apart = lower[1] < higher[0] and not _are_equal(one.estimate, other.estimate)
    return one.trusted and other.trusted and are_apart


def change_text(before: float, after: float) -> str:
    """
    >>> change_text(4e-6, 1e-6), change_text(1.0, 1.25), change_text(1.0, 999.99), change_text(0.5, 0.5)
    ('4× lower', '25% higher', '1,000× higher', 'the same')
    """
    low, high = sorted((before, after))
    way = "lower" if after < before else "higher"
    if _are_equal(before, after):
        return "the same"
    if low < SMALLEST:
        return way
    if high < 2 * low:
        return f"{number_text(100 * (high - low) / before, 3)}% {way}"
    ratio = float(f"{high / low:.3g}")
    return f"{ratio:,g}× {way}" if ratio < 1e6 else f"{number_text(ratio, 3)}× {way}"


def _are_equal(one: float, other: float) -> bool:
    return abs(one - other) <= 1e-9 * max(one, other)


def warnings_of(outcomes: Sequence[Outcome]) -> list[str]:
    return list(dict.fromkeys(warning for outcome in outcomes for warning in outcome.answer.result.warnings))


def outcome_records(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    """Return the lines of a CSV file."""
    return [{"design": each.name, **record} for each in outcomes for record in each.answer.records()]

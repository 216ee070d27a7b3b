"""What is left when some elements are forced down."""

from collections.abc import Iterable
from typing import NamedTuple

from relcore.model import Element, Scenario
from relcore.planning.outcomes import Outcome
from relcore.questions.harm import Harm
from relcore.questions.question import Question
from relcore.runs.budget import Budget


class WhatIf(NamedTuple):
    before: Outcome
    after: Outcome
    harm: Harm


def force_down(scenario: Scenario, elements: Iterable[Element]) -> Scenario:
    return scenario.with_probabilities(dict.fromkeys(elements, 1.0))


def work_out(question: Question, scenario: Scenario, elements: Iterable[Element], budget: Budget) -> WhatIf:
    forced = force_down(scenario, elements)
    question.require(scenario)
    harm = question.harm(forced, budget.control)
    before = Outcome("As it stands", scenario, question.solve(scenario, budget.for_one_of(2)))
    after = Outcome("With those down", forced, question.solve(forced, budget.for_one_of(1)))
    return WhatIf(before, after, harm)

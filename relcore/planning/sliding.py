"""Answers in a row that differ only in ε, from one structure. Numba loads only once that is recorded."""

from dataclasses import dataclass
from typing import Any

from relcore.figures import SMALLEST, exactly
from relcore.messages import as_checks
from relcore.methods.frontier.plain import plain_unreliability
from relcore.model import Scenario
from relcore.questions.contact.estimated import EstimatedQuestion
from relcore.questions.question import Answer, Question, Recording
from relcore.runs.budget import Budget
from relcore.runs.result import Result, result_of

_MOST_WORK = 0.3
_BASIS = "Solved exactly, by replaying the frontier sweep at this ε."


@dataclass
class _Structure:
    """Of a design that was solved. It is recorded when ε first changes."""

    question: Question
    design: Scenario  # at an ε of 0
    epsilon: float  # at which it was solved
    is_tried: bool = False
    replay: Any = None
    certain: tuple[tuple[int, float], ...] = ()  # the elements that were recorded as never or always down


class Slider:
    """It keeps the structure of the last design that it solved."""

    def __init__(self) -> None:
        self._structure: _Structure | None = None

    def solve(self, question: Question, scenario: Scenario, budget: Budget) -> Answer:
        """Return what `question.solve` does, or the exact answer where that would have stopped short."""
        if not isinstance(question, EstimatedQuestion) or scenario.layer or not scenario.depends_on_epsilon:
            self._structure = None
            return question.solve(scenario, budget)
        known, design = self._structure, scenario.at(0.0)
        if known and (known.question, known.design) != (question, design):
            known = self._structure = None
        if known and known.epsilon != scenario.epsilon and (result := _replayed(known, scenario, budget)):
            return question.answer_from(result)
        self._structure = known or _Structure(question, design, scenario.epsilon)
        return question.solve(scenario, budget)


def _replayed(known: _Structure, scenario: Scenario, budget: Budget) -> Result | None:
    chances = scenario.probabilities
    if not known.is_tried and plain_unreliability(scenario) is not None:
        known.is_tried = True  # so small a network is solved sooner than a kernel is loaded
    if (known.is_tried and not known.replay) or any(chances[at] != was for at, was in known.certain):
        return None

    import numpy as np

    from relcore.methods.replay.replay import steering
    from relcore.planning.replaying import replay_all
    from relcore.runs.runner import spending

    failure, figure = np.array([chances]), 0.0
    with spending(budget) as runner:
        if not known.is_tried:
            recording = Recording(steering(failure), _MOST_WORK, must_be_exact=True)
            replay = known.question.record(scenario, recording, runner)
            if budget.is_spent:
                return None
            known.certain = tuple((at, chance) for at, chance in enumerate(chances) if chance in (0, 1))
            known.replay, known.is_tried = replay, True
        if known.replay:
            figure = replay_all(runner, known.replay, 1, failure.__getitem__).value.item()
    if budget.is_spent or not SMALLEST <= figure < 1 - 1e-12:  # at the two ends, a fresh run says why
        return None
    return result_of(
        exactly(figure),
        "auto",
        scenario.epsilon,
        budget.seed,
        seconds=runner.seconds,
        warnings=as_checks(scenario.cautions),
        notes=(_BASIS,),
    )

"""A question's figure at many values of ε, or many scales, from one structure."""

from collections.abc import Mapping, Sequence

import numpy as np

from relcore.figures import SMALLEST, exactly
from relcore.messages import as_checks
from relcore.methods.replay.replay import steering
from relcore.model import Scenario
from relcore.planning.replaying import replay_all, worst_of
from relcore.questions.question import Question, Recording
from relcore.runs.budget import Budget
from relcore.runs.result import Result, result_of
from relcore.runs.runner import spending

_MOST_WORK = 0.3
_BASIS = "Solved exactly, by one structure that was replayed at every point."


def replay_points(
    question: Question,
    scenario: Scenario,
    variants: Mapping[float, Sequence[float]],
    is_scaled: bool,
    budget: Budget,
) -> dict[float, Result]:
    """`variants` are the elements' probabilities, by ε or scale. Points that are not exact are left out."""
    question.require(scenario)
    if not variants:
        return {}
    failure, checks = np.array(list(variants.values())), as_checks(scenario.cautions_for(question.key))
    with spending(budget) as runner:
        recording = Recording(steering(failure), min(_MOST_WORK, runner.time_limit / 4), must_be_exact=True)
        if replay := question.record(question.pose(scenario), recording, runner):
            rows = replay_all(runner, replay, len(failure), failure.__getitem__).value
            figures = worst_of(rows, question.rows(scenario)).tolist()
            more = {"seconds": runner.seconds / len(figures), "warnings": tuple(checks), "notes": (_BASIS,)}
            return {
                value: result_of(
                    exactly(figure), "auto", scenario.epsilon if is_scaled else value, budget.seed, **more
                )
                for value, figure in zip(variants, figures, strict=True)
                if SMALLEST <= figure < 1 - 1e-12  # at the two ends, a fresh run says why
            }
    return {}

"""A question's rows at many sets of probabilities."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from relcore.methods.replay.replay import LANES, Replay, Replayed
from relcore.model import Scenario
from relcore.model.network import Floats
from relcore.questions.question import Answer, Question, Rows
from relcore.runs.budget import Budget
from relcore.runs.runner import Runner

_TASK_WORK, _TASK_BYTES = 0.03, 2e7


def replay_all(runner: Runner, replay: Replay, count: int, failure_of: Callable[[slice], Floats]) -> Replayed:
    """`failure_of` gives the probabilities of some of the `count` sets, which may not all fit in memory."""
    elements = failure_of(slice(0, 1)).size
    size = LANES * max(1, int(min(_TASK_WORK / replay.work, _TASK_BYTES / 8 / elements) / LANES))
    tasks = ((failure_of(slice(start, start + size)),) for start in range(0, count, size))
    parts = []
    for part in runner.map(replay, tasks):
        parts.append(part)
        runner.fraction = min(1.0, len(parts) * size / count)
    values, lows, highs = zip(*parts, strict=True)
    value = np.concatenate(values)
    if replay.is_exact:
        return Replayed(value, value, value)
    return Replayed(value, np.concatenate(lows), np.concatenate(highs))


def answer_at(question: Question, scenario: Scenario, failure: Floats, budget: Budget) -> Answer:
    """Without repair times, so that no time goes into outages."""
    timeless = replace(scenario, mttr_hours=None, actions=())
    return question.solve(question.at_probabilities(timeless, failure.tolist()), budget)


def solve_rows(question: Question, scenario: Scenario, failure: Floats, budget: Budget) -> Replayed:
    """Solve one set of probabilities afresh. Only a row that is not trusted gets a range."""
    by_id = answer_at(question, scenario, failure, budget).row_figures
    figures = [by_id[name] for name in question.rows(scenario).ids]
    table = [(one.estimate,) * 3 if one.trusted else (one.estimate, *one.proven_range) for one in figures]
    return Replayed(*np.array(table).T[:, None])


def worst_of(values: Floats, rows: Rows) -> Floats:
    """Return the question's figure, from values whose last axis is by row."""
    return values[..., np.array(rows.counted)].max(axis=-1)


def sum_of(values: Floats, rows: Rows) -> Floats:
    return values @ np.array(rows.weights)

"""The chance that each site or circuit is down while some windows are open."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from relcore.figures import SMALLEST, between_bounds, exact_sum, fields_of_figure
from relcore.methods.replay.replay import steering
from relcore.model import Scenario
from relcore.model.network import Floats
from relcore.model.parts import elements_of
from relcore.planning.maintenance.results import PeriodRow
from relcore.planning.replaying import answer_at, replay_all
from relcore.questions.closures import Closed
from relcore.questions.question import Question, Recording
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

_RECORDING_WORK = 1.0
_LEAST_SHARE = 0.02  # of the time left, for one period that has to be solved afresh
Rows = tuple[PeriodRow, ...]


class PeriodRisks:
    def __init__(self, question: Question, scenario: Scenario) -> None:
        self._question, self._scenario = question, scenario
        self._ids, self._usual = question.rows(scenario).ids, np.array(question.probabilities(scenario))
        position = {element: at for at, element in enumerate(elements_of(question.parts(scenario)))}
        self._columns = [[position[element] for element in window.elements] for window in scenario.windows]
        unknown = fields_of_figure(between_bounds(0.0, 1.0))
        self.unsolved: Rows = tuple(PeriodRow(id=name, **unknown) for name in self._ids)

    def rows(self, sets: Sequence[Closed], budget: Budget) -> list[Rows]:
        """Return the rows for each set of open windows. Those that there was no time for are `unsolved`."""
        return self._replayed(sets, budget) or list(self._solved(sets, budget))

    def _failure(self, windows: Closed) -> Floats:
        failure = self._usual.copy()
        failure[[column for window in windows for column in self._columns[window]]] = 1.0
        return failure

    def _replayed(self, sets: Sequence[Closed], budget: Budget) -> list[Rows]:
        @cache
        def row(name: str, chance: float, can_fail: bool) -> PeriodRow:
            return PeriodRow(id=name, **fields_of_figure(exact_sum(chance, can_fail)))

        def failure_of(some: slice) -> Floats:
            return np.array(list(map(self._failure, sets[some])))

        extremes = np.array([self._usual, self._failure(frozenset().union(*sets))])
        with spending(budget) as runner:
            recording = Recording(steering(extremes, self._usual), _RECORDING_WORK, must_be_exact=True)
            replay = self._question.record(self._scenario, recording, runner)
            if not (replay and replay.is_exact):
                return []
            values = at_worst = replay_all(runner, replay, len(sets), failure_of).value
            if (values < SMALLEST).any():  # which of those are truly 0?
                at_worst = replay_all(runner, replay, len(sets), lambda some: np.sign(failure_of(some))).value
            lines = zip(values.tolist(), (at_worst > 0).tolist(), strict=True)
            return [tuple(map(row, self._ids, chances, can_fail)) for chances, can_fail in lines]
        return []

    def _solved(self, sets: Sequence[Closed], budget: Budget) -> Iterator[Rows]:
        for done, windows in enumerate(sets):
            if budget.is_spent:
                yield self.unsolved
                continue
            own = budget.part(max(_LEAST_SHARE, 1 / (len(sets) - done)), precision=budget.precision or 0.01)
            figures = answer_at(self._question, self._scenario, self._failure(windows), own).row_figures
            yield tuple(PeriodRow(id=name, **fields_of_figure(figures[name])) for name in self._ids)

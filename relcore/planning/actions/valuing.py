"""The question's rows after each purchase: by replays where the network is narrow, and else solved afresh."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from relcore.methods.replay.replay import Replay, steering
from relcore.model.network import Floats, Ints
from relcore.planning.actions.menu import Menu, Purchase
from relcore.planning.replaying import replay_all, solve_rows
from relcore.questions.question import Question, Recording
from relcore.runs.budget import Budget
from relcore.runs.runner import Halted, Runner

_WHOLE_WORK, _RECORDING_WORK = 0.01, 0.3  # the most for the network with every new link, and for any other
_LINK_WORK, _PURCHASE_WORK, _SOLVING_WORK = 1e-4, 5e-5, 0.1
_KEPT = 128
_PRECISION = 2e-3


class _Recorded(NamedTuple):
    replay: Replay
    columns: Ints  # of the menu's elements


class Valuer:
    def __init__(self, question: Question, menu: Menu, runner: Runner, budget: Budget) -> None:
        self._question, self._menu, self._runner, self._budget = question, menu, runner, budget
        self._steering = steering(menu.extremes(), np.minimum(menu.whole.probabilities, 0.5))
        self._recorded = lru_cache(_KEPT)(self._record)
        self.work, self.is_exact = 0.0, True
        self.recording_work = _LINK_WORK * len(menu.whole.links)
        self._whole = self._record(menu.builders, _WHOLE_WORK) if menu.builders else None
        own = self._whole or self._recorded(frozenset())
        self.purchase_work = _PURCHASE_WORK + own.replay.work if own else _SOLVING_WORK

    @property
    def records_each(self) -> bool:
        """Whether each set of new links needs a structure of its own."""
        return not self._whole

    def rows(self, purchases: Iterable[Purchase]) -> Iterable[tuple[list[Purchase], Floats]]:
        """Yield them in groups, with their rows. Raises `Halted`."""
        groups: dict[frozenset[int], list[Purchase]] = defaultdict(list)
        for purchase in purchases:
            groups[self._menu.builders.intersection(() if self._whole else purchase)].append(purchase)
        for builders, group in groups.items():
            if recorded := self._whole or self._recorded(builders):
                yield group, self._replayed(recorded, group)
            else:
                yield from (([purchase], self._solved(builders, purchase)) for purchase in group)

    def rows_at(self, failure: Floats) -> Floats | None:
        """Return the rows at these probabilities, with no new link built, if a replay can tell."""
        if not (recorded := self._whole or self._recorded(frozenset())):
            return None
        own = failure[:, recorded.columns]
        return replay_all(self._runner, recorded.replay, len(own), own.__getitem__).value

    def _replayed(self, recorded: _Recorded, group: list[Purchase]) -> Floats:
        def failure_of(some: slice) -> Floats:
            return np.array([self._menu.failure(purchase)[recorded.columns] for purchase in group[some]])

        self.work += len(group) * (_PURCHASE_WORK + recorded.replay.work)
        return replay_all(self._runner, recorded.replay, len(group), failure_of).value

    def _solved(self, builders: frozenset[int], purchase: Purchase) -> Floats:
        runner, network = self._runner, self._menu.network_with(builders)
        if runner.halted:
            raise Halted
        # A control of its own, since this runner's time is charged to the budget already.
        own = Budget(
            seconds=runner.time_limit - runner.seconds + 1e-3,
            precision=self._budget.precision or _PRECISION,
            seed=self._budget.seed,
            control=copy(runner.control),
        )
        found = solve_rows(
            self._question, network, self._menu.failure(purchase)[self._menu.columns_of(network)], own
        )
        if runner.halted:
            raise Halted
        self.work += _SOLVING_WORK
        self.is_exact = False
        return found.high

    def _record(self, builders: frozenset[int], work: float = _RECORDING_WORK) -> _Recorded | None:
        network = self._menu.network_with(builders)
        columns = self._menu.columns_of(network)
        self.work += self.recording_work
        replay = self._question.record(network, Recording(self._steering[columns], work, True), self._runner)
        return _Recorded(replay, columns) if replay else None

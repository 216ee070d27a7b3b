"""The question's rows after each purchase: by replays where the network is narrow, and else solved afresh."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from copy import copy
from typing import NamedTuple

import numpy as np

from relcore.methods.replay.replay import Replay, steering
from relcore.model.network import Floats, Ints
from relcore.planning.actions.menu import Menu, Purchase
from relcore.planning.replaying import replay_all, solve_rows
from relcore.questions.question import Question, Recording
from relcore.runs.budget import Budget
from relcore.runs.runner import Halted, Runner

_SHARED_WORK, _RECORDING_WORK = 0.02, 0.3  # the most for a structure that many choices share, and for any
_MOST_SHARING = 10  # further actions that build links, in one structure
_LINK_WORK, _PURCHASE_WORK, _SOLVING_WORK = 1e-4, 5e-5, 0.1
_KEPT = 64
_PRECISION = 2e-3
_IMPORTANCE_SHARE = 0.3  # of the time


class _Recorded(NamedTuple):
    builders: frozenset[int]  # it serves any purchase that builds no other links than theirs
    replay: Replay
    columns: Ints  # of the menu's elements


class Valuer:
    def __init__(self, question: Question, menu: Menu, runner: Runner, budget: Budget) -> None:
        self._question, self._menu, self._runner, self._budget = question, menu, runner, budget
        self._steering = steering(menu.extremes(), np.minimum(menu.probabilities, 0.5))
        self._kept: deque[_Recorded] = deque(maxlen=_KEPT)
        self._sharing = _MOST_SHARING
        self.work, self.is_exact = 0.0, True
        self.recording_work = _LINK_WORK * len(menu.whole.links)
        self._plain = self._record(frozenset(), _RECORDING_WORK)
        whole = self._record(menu.builders, _SHARED_WORK) if self._plain and menu.builders else self._plain
        self.records_each = not whole  # whether new links need further structures
        own = whole or self._plain
        self.purchase_work = _PURCHASE_WORK + own.replay.work if own else _SOLVING_WORK

    def rows(self, purchases: Iterable[Purchase]) -> Iterator[tuple[list[Purchase], Floats]]:
        """Yield them in groups, with their rows. Raises `Halted`."""
        waiting: dict[frozenset[int], list[Purchase]] = defaultdict(list)
        for purchase in purchases:
            waiting[self._menu.builders.intersection(purchase)].append(purchase)
        while waiting:
            first = next(iter(waiting))
            if recorded := self._kept_for(first) or self._record_for(list(waiting)):
                served = [builders for builders in waiting if builders <= recorded.builders]
                group = [purchase for builders in served for purchase in waiting.pop(builders)]
                yield group, self._replayed(recorded, group)
            else:
                yield from (([purchase], self._solved(first, purchase)) for purchase in waiting.pop(first))

    def rows_at(self, failure: Floats) -> Floats | None:
        """Return the rows at these probabilities, with no new link built, if a replay can tell."""
        if not self._plain:
            return None
        own = failure[:, self._plain.columns]
        return replay_all(self._runner, self._plain.replay, len(own), own.__getitem__).value

    def rough_gains(self) -> Floats | None:
        """Where every purchase must be solved, return what each action looks like gaining, by importance.

        That tells nothing of new links, which get infinity.
        """
        if self._plain:
            return None
        menu, network = self._menu, self._menu.network_with(frozenset())
        rows = self._question.importance(network, self._own_budget(_IMPORTANCE_SHARE))
        by_element = {row.element: row.birnbaum for row in rows}
        birnbaum = np.array([by_element.get(element, 0.0) for element in menu.elements])
        gains = [birnbaum @ (menu.before - menu.failure((at,))) for at in range(len(menu.actions))]
        return np.where([at in menu.builders or not rows for at in range(len(gains))], np.inf, gains)

    def _own_budget(self, share: float) -> Budget:
        """With a control of its own, since the runner's time is charged to the whole budget already."""
        runner = self._runner
        if runner.halted:
            raise Halted
        return Budget(
            seconds=share * (runner.time_limit - runner.seconds) + 1e-3,
            precision=self._budget.precision or _PRECISION,
            seed=self._budget.seed,
            control=copy(runner.control),
        )

    def _kept_for(self, builders: frozenset[int]) -> _Recorded | None:
        serving = (one for one in self._kept if builders <= one.builders)
        return min(serving, key=lambda one: one.replay.work, default=None)

    def _record_for(self, wanted: list[frozenset[int]]) -> _Recorded | None:
        """Return a structure for the first, which a few of the others share if it then stays narrow."""
        if not self._plain:
            return None
        while True:
            shared = wanted[0]
            for builders in wanted:
                if len((shared | builders) - wanted[0]) <= self._sharing:
                    shared |= builders
            if shared == wanted[0]:
                return self._record(shared, _RECORDING_WORK)
            if recorded := self._record(shared, _SHARED_WORK):
                return recorded
            self._sharing = self._sharing * 3 // 4

    def _replayed(self, recorded: _Recorded, group: list[Purchase]) -> Floats:
        def failure_of(some: slice) -> Floats:
            return np.array([self._menu.failure(purchase)[recorded.columns] for purchase in group[some]])

        self.work += len(group) * (_PURCHASE_WORK + recorded.replay.work)
        return replay_all(self._runner, recorded.replay, len(group), failure_of).value

    def _solved(self, builders: frozenset[int], purchase: Purchase) -> Floats:
        network = self._menu.network_with(builders)
        failure = self._menu.failure(purchase)[self._menu.columns_of(network)]
        found = solve_rows(self._question, network, failure, self._own_budget(1.0))
        if self._runner.halted:
            raise Halted
        self.work += _SOLVING_WORK
        self.is_exact = False
        return found.high

    def _record(self, builders: frozenset[int], work: float) -> _Recorded | None:
        network = self._menu.network_with(builders)
        columns = self._menu.columns_of(network)
        self.work += self.recording_work
        replay = self._question.record(network, Recording(self._steering[columns], work, True), self._runner)
        if not replay:
            return None
        self._kept.append(_Recorded(builders, replay, columns))
        return self._kept[-1]

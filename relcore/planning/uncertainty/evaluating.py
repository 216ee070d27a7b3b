"""A question's rows at draws of the rates: by a replay that is good enough, or else solved draw by draw."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relcore.figures import SMALLEST
from relcore.methods.replay.replay import Replay, Replayed, steering
from relcore.model import Scenario
from relcore.model.network import Bools, Floats
from relcore.planning.replaying import replay_all, solve_rows, sum_of, worst_of
from relcore.planning.uncertainty.rates import TAIL, UncertainRates
from relcore.questions.question import Question, Recording
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

ACCURACY = 0.05  # a range is trusted if it is computed to this share
FEWEST_DRAWS = 16
_USUAL_DRAWS, _MOST_DRAWS, _MOST_SOLVED = 2**10, 2**16, 128
_QUICK_WORK = 0.05  # more draws than usual are taken while they cost no more than this
_MOST_VALUES = 1e7
_RECORDING_SHARE, _CHECK_SHARE, _DRAWING_SHARE = 0.15, 0.15, 0.4  # of the time
_SOLVING_PRECISION = 0.02


class Evaluated(NamedTuple):
    """Values are by draw and row."""

    at_tails: Floats  # at `UncertainRates.alone_at_tails`
    draws: Floats
    values: Floats
    is_sound: Bools  # by row: its values are good to `ACCURACY`
    is_figure_sound: bool
    basis: str


def evaluations(
    question: Question, scenario: Scenario, rates: UncertainRates, budget: Budget
) -> Iterator[Evaluated]:
    """Yield ever more draws, as far as the budget's `seconds` allow."""
    evaluator = _Evaluator(question, scenario, rates, budget)
    if recorded := evaluator.record():
        yield from evaluator.by_replay(*recorded)
    elif solved := evaluator.by_solving():
        yield solved


class _Evaluator:
    def __init__(self, question: Question, scenario: Scenario, rates: UncertainRates, budget: Budget) -> None:
        self._question, self._scenario, self._rates, self._budget = question, scenario, rates, budget
        self._rows, self._seconds = question.rows(scenario), budget.seconds or 0.0

    def record(self) -> tuple[Replay, str] | None:
        """Return a replay that is good enough, and what that rests on."""
        rates, replay = self._rates, None
        probes = rates.failure(np.vstack((0 * rates.all_high, rates.all_high)))
        with spending(self._budget) as runner:
            recording = Recording(steering(probes), _RECORDING_SHARE * self._seconds, seed=self._budget.seed)
            if recorded := self._question.record(self._scenario, recording, runner):
                replay, probed = recorded, runner.call(recorded, probes)
        if not replay:
            return None
        basis = "one structure that is exact for any rates"
        if not replay.is_exact:
            basis = "one structure, with certain bounds"
            if not self._are_close(probed):
                basis = "one structure and its samples, borne out by fresh runs at two sets of rates"
                if not all(map(self._is_borne_out, probes, probed.value)):
                    return None
        return replay, basis

    def by_replay(self, replay: Replay, basis: str) -> Iterator[Evaluated]:
        for count in self._counts_for(replay):
            if not (evaluated := self._replayed(replay, count, basis)):
                return
            yield evaluated

    def _replayed(self, replay: Replay, count: int, basis: str) -> Evaluated | None:
        rates, tails = self._rates, len(self._rates.alone_at_tails)
        draws = np.vstack((rates.alone_at_tails, rates.draws(count, self._budget.seed)))
        with spending(self._budget) as runner:
            found = replay_all(runner, replay, len(draws), lambda some: rates.failure(draws[some]))
            # What is 0 even where failures are common is truly 0, and has not underflowed.
            given = np.array([self._question.probabilities(self._scenario)])
            is_never = runner.call(replay, np.where((given > 0) & (given < 1), 0.5, given)).high[0] == 0
            has_digits = is_never | (np.quantile(found.value[:_USUAL_DRAWS], TAIL, axis=0) >= SMALLEST)
            is_close = (
                replay.is_exact
                or np.quantile(found.high - found.low - ACCURACY * found.value, 0.9, axis=0) <= 0
            )
            counted = np.array(self._rows.counted)
            is_figure_sound = bool(is_never[counted].all() or (has_digits & ~is_never)[counted].any())
            values = found.value
            return Evaluated(
                values[:tails], draws[tails:], values[tails:], has_digits & is_close, is_figure_sound, basis
            )
        return None

    def by_solving(self) -> Evaluated | None:
        rates, budget = self._rates, self._budget
        tails = len(rates.alone_at_tails)
        draws = np.vstack((rates.alone_at_tails, rates.draws(_MOST_SOLVED, budget.seed)))
        fewest = tails + max(FEWEST_DRAWS, 3 * tails)
        solved: list[Replayed] = []
        for number, draw in enumerate(draws):
            if budget.is_spent or (number >= fewest and budget.seconds_used > 0.8 * self._seconds):
                break
            own = budget.part(1 / max(4, fewest - number), precision=budget.precision or _SOLVING_PRECISION)
            own.seed += number
            solved.append(solve_rows(self._question, self._scenario, rates.failure(draw[None])[0], own))
        if budget.control.cancelled or len(solved) < tails + FEWEST_DRAWS:
            return None
        found = Replayed(*map(np.concatenate, zip(*solved, strict=True)))
        is_sound = (found.high - found.low - ACCURACY * found.value).max(axis=0) <= 0
        values, basis = found.value, "a fresh run at each"
        return Evaluated(
            values[:tails],
            draws[tails : len(values)],
            values[tails:],
            is_sound,
            self._are_close(found),
            basis,
        )

    def _counts_for(self, replay: Replay) -> list[int]:
        each = replay.work + 2e-8 * (len(self._scenario.elements) + len(self._rows.ids))
        affordable = min(_DRAWING_SHARE * self._seconds / each, _MOST_VALUES / len(self._rows.ids))
        wanted = max(_USUAL_DRAWS, min(_MOST_DRAWS, _QUICK_WORK / each))
        first = int(2 ** np.floor(np.log2(max(FEWEST_DRAWS, min(wanted, affordable)))))
        return [first, *(count for count in (4 * first, 16 * first) if count <= min(affordable, _MOST_DRAWS))]

    def _are_close(self, found: Replayed) -> bool:
        totals = ([total(end, self._rows) for end in found] for total in (worst_of, sum_of))
        return all((high - low <= ACCURACY / 2 * value).all() for value, low, high in totals)

    def _is_borne_out(self, failure: Floats, replayed: Floats) -> bool:
        budget = self._budget.part(_CHECK_SHARE, precision=_SOLVING_PRECISION)
        fresh = solve_rows(self._question, self._scenario, failure, budget)
        totals = (
            (total(fresh.value[0], self._rows), total(replayed, self._rows)) for total in (worst_of, sum_of)
        )
        return self._are_close(fresh) and all(abs(one - other) <= ACCURACY * one for one, other in totals)

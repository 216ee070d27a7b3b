"""The provers of one run, and which of them takes the next step."""

import math
from dataclasses import replace
from functools import cached_property

from relcore.auto import tuning
from relcore.runs.context import Run
from relcore.runs.prover import Prover
from relcore.runs.result import Result


class Evidence:
    """Each step narrows the run's bounds, and may raise `Halted`."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.work = 0.0
        self._exact: Prover | None = None
        self._best: list[Prover | None] = [None, None]  # for the lower bound, and the upper

    @cached_property
    def provers(self) -> list[Prover]:
        provers = self._run.runner.call(self._run.measure.provers, self._run)
        for prover in provers:
            self._take_in(prover, 0.0)
        return provers

    @property
    def is_settled(self) -> bool:
        """Whether no work could tell more."""
        return bool(self.provers) and (bool(self._exact) or self._run.is_too_small)

    def tighten(self, most_work: float) -> bool:
        """Take one step that keeps the work in all within `most_work`, if there is one."""
        able = [prover for prover in self.provers if self.work + prover.next_work <= most_work]
        if not able or self.is_settled or self._run.bounds.gap <= tuning.FINEST:
            return False
        self._step(min(able, key=self._turn))
        return True

    def polish(self, most_work: float) -> None:
        """Go for an exact answer, or one as good, while that looks like coming within `most_work`."""
        for prover in self.provers:
            while not self.is_settled and prover.next_work < math.inf:
                is_polished = self._run.bounds.gap <= tuning.POLISHED
                if prover.work + prover.work_to_polish() > (tuning.GLANCE_WORK if is_polished else most_work):
                    break
                self._step(prover)

    def search_cuts(self) -> None:
        """See that the lower bound has looked for likely cuts, whatever that costs."""
        for prover in self.provers:
            if prover.searches_cuts and not prover.work:
                self._step(prover)

    def result(self, *doubts: str) -> Result:
        """The answer by the bounds alone. Its first note says what it rests on."""
        run = self._run
        if self._exact and not doubts:
            value = self._exact.bounds[0]
            result = run.exact_result(value) if self._exact.bounds[1] else run.certain_result(value)
            return with_basis(result, f"Solved exactly, by {self._exact.name}.")
        result = run.bounded_result(*doubts)
        return with_basis(result, f"It rests on {self.sources} alone, with no sampling.")

    @property
    def sources(self) -> str:
        lower, upper = (prover.name if prover else None for prover in self._best)
        if lower and upper and lower != upper:
            return f"a certain lower bound from {lower} and an upper one from {upper}"
        return f"certain bounds from {lower or upper}" if lower or upper else "trivial bounds"

    def _turn(self, prover: Prover) -> float:
        is_leading = prover is self._best[1] and self.work > tuning.LEADER_WORK
        return (prover.work + prover.next_work) * (tuning.LEADER if is_leading else prover.handicap)

    def _step(self, prover: Prover) -> None:
        before = prover.work
        self._run.runner.call(prover.step, self._run.bounds.interval)
        self._take_in(prover, before)

    def _take_in(self, prover: Prover, work_before: float) -> None:
        """Nothing else reads a prover's bounds, since a step that was halted may still be changing them."""
        bounds = self._run.bounds
        before = bounds.interval
        bounds.narrow(*prover.bounds)
        for end in range(2):
            if bounds.interval[end] != before[end]:
                self._best[end] = prover
        self.work += prover.work - work_before
        self._exact = prover if prover.is_exact else self._exact


def with_basis(result: Result, basis: str) -> Result:
    return replace(result, notes=(basis, *result.notes))

"""Seeded batches from a sampler, until a stop rule is met."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress

import numpy as np
from scipy.special import stdtrit

from relcore.figures import Interval, promised_limits
from relcore.jit import Flag
from relcore.methods.limits import PROOF_RISK, WithinLimits, binomial_limits, hits_of, proof_limits
from relcore.methods.sampler import Batch, Sampler
from relcore.runs.context import Run
from relcore.runs.result import Result, lacks_only_a_check
from relcore.runs.runner import Halted
from relcore.runs.trust import doubted, judge, too_small
from relcore.runs.wording import half_width

MAIN_STREAM = 0
_FIRST_UNKNOWN_BATCH, _UNKNOWN_SHARE = 16, 4
_NEARLY_NORMAL = 1000  # hits and misses


class Sampling:
    """The batches of one sampler on one random stream, merged in order whoever drew them."""

    def __init__(self, run: Run, sampler: Sampler, stream: int = MAIN_STREAM) -> None:
        self.run, self.sampler, self._stream = run, sampler, stream
        self.total = Batch()
        self.observations = 0
        self._batches = 0
        # Fewer than this can agree by luck, and stop a run for a precision that it does not have.
        self._fewest = max(16, min(1000, 4 * sampler.batch_size))

    @property
    def work(self) -> float:
        return self.observations * self.sampler.work

    def until(
        self,
        samples: int | None,
        precision: float | None,
        is_enough: Callable[[], bool] = lambda: False,
        shown: Callable[[Result], Result] | None = None,
    ) -> Result:
        """Draw until `samples` in all, `precision`, `is_enough` after some batch, or a halt.

        With `shown`, progress is reported, with what that makes of the result so far.
        """
        runner, reported = self.run.runner, 0
        if shown:
            runner.latest = lambda: shown(self.result()) if self.observations else None
        limit = 0 if self.sampler.is_exact else samples and -(-samples // self.sampler.points)
        with suppress(Halted), closing(self._draw(limit)) as batches:
            for _ in batches:
                if is_enough():
                    break
                share = max(self.observations / limit if limit else 0.0, self.share_of(precision))
                if share >= 1:
                    break
                if shown:
                    runner.fraction, grown = share, self.observations >= 1.25 * reported
                    runner.report(at_once=grown)
                    reported = self.observations if grown else reported
        return self.result()

    def result(self) -> Result:
        run, sampler, tally = self.run, self.sampler, self.total.value
        if sampler.is_exact:
            return run.exact_result(sampler.certain, sampler)
        estimate, std_error = sampler.figures(self.total) if self.observations else (0.0, 0.0)
        may_underflow = estimate > 0 and max(estimate, run.bounds.interval[0]) < run.measure.smallest
        if self.observations and (run.is_too_small or may_underflow):
            verdict = too_small(run.measure.smallest)
        elif self.total.doubt:
            verdict = doubted(self.total.doubt)
        else:
            risk = sampler.risk if isinstance(sampler, WithinLimits) else PROOF_RISK
            limits = proof_limits(sampler, tally, risk)
            verdict = judge(estimate, std_error, tally, run.bounds.interval, limits, not sampler.is_built_in)
            if isinstance(sampler, WithinLimits):  # they hold even where the estimate is doubted
                verdict = verdict._replace(limits=limits)
        if verdict.proven and isinstance(sampler, WithinLimits):
            verdict = verdict._replace(limits=promised_limits(estimate, std_error))
        interval, samples = self._interval(estimate, std_error), self.observations * sampler.points
        return run.result(estimate, std_error, interval, verdict, sampler, self.total, samples)

    def _draw(self, limit: int | None) -> Generator[None, None, None]:
        with closing(self.run.runner.map(_draw, self._tasks(limit))) as drawn:
            for count, batch in drawn:
                self.total += batch
                self.observations += count
                self._batches += 1
                yield

    def _tasks(self, limit: int | None) -> Iterator[tuple[Sampler, int, np.random.SeedSequence]]:
        planned, number = self.observations, self._batches
        while limit is None or planned < limit:
            count = self._batch_after(planned)
            count = count if limit is None else min(count, limit - planned)
            yield self.sampler, count, self.run.seeds(self._stream, number)
            planned, number = planned + count, number + 1

    def _batch_after(self, planned: int) -> int:
        """Batches start small, so that an easy run ends early and a plot has early points."""
        full = self.sampler.batch_size
        if self.sampler.is_built_in:
            return min(full, max(1, min(256, full // 16), planned))
        # No clock may size them, but however slow the function is, a batch is a small part of the run so far.
        return min(full, max(_FIRST_UNKNOWN_BATCH, planned // _UNKNOWN_SHARE))

    def share_of(self, precision: float | None) -> float:
        """How much of the work for `precision` is done: 1 or more when it is met and plausible."""
        if precision is None:
            return 0.0
        result = self.result()
        reached = half_width(result)
        if reached is None or not is_plausible(result):
            return 0.0
        return min(self.observations / self._fewest, (precision / max(reached, 1e-100)) ** 2)

    def _interval(self, estimate: float, std_error: float) -> Interval:
        sampler, tally, bounds = self.sampler, self.total.value, self.run.bounds
        highest = max(estimate, bounds.widest[1])
        if not self.observations:
            return bounds.interval
        if tally.mean == 0:
            if not sampler.ceiling:  # the samples set no limit of their own
                return estimate, max(estimate, bounds.interval[1])
            unseen = binomial_limits(0, float(self.observations * sampler.points), 0.05)[1]
            return estimate, min(highest, max(estimate, sampler.answer(unseen * sampler.ceiling)))
        if self.observations < 2:
            return min(0.0, estimate), highest
        hits = hits_of(tally, sampler.ceiling) if sampler.ceiling else None
        if sampler.ceiling and hits and min(hits, tally.count - hits) < _NEARLY_NORMAL:
            low, high = (
                sampler.answer(end * sampler.ceiling) for end in binomial_limits(hits, tally.count, 0.025)
            )
            if low <= estimate <= high:  # as it is unless the method is a ratio
                return low, min(highest, high)
        margin = float(stdtrit(min(tally.count, 1e9) - 1, 0.975)) * std_error
        return max(min(0.0, estimate), estimate - margin), min(highest, estimate + margin)


def is_plausible(result: Result) -> bool:
    """Trusted, or lacking only a second opinion."""
    return result.trusted or lacks_only_a_check(result)


def _draw(sampler: Sampler, count: int, seeds: np.random.SeedSequence, stop: Flag) -> tuple[int, Batch]:
    return count, sampler.draw(count, np.random.default_rng(seeds), stop)

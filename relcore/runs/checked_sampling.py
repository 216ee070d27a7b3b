"""The sampling route of `auto`: pilots choose a method, and other estimates check its answer.

Pilot samples are left out of the answer, so the choice cannot bias it.
"""

import math
from dataclasses import replace

from relcore.frontier.sweeper import NARROWEST
from relcore.runs.context import Run
from relcore.runs.pilots import FEWEST_SWEEPS, Pilots, Trial
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.result import Result
from relcore.runs.sampling import Sampling
from relcore.runs.trust import PROMISED_ERRORS, PROMISED_SHARE, confirmed
from relcore.runs.wording import half_width, number_text

_FIRST_WIDTH = 32
_PILOT_SWEEPS, _CHECK_SWEEPS = 4, 2
_LONGEST_SWEEP, _LONGEST_PILOT = 2.0, 0.5  # seconds
_FAILURES_TO_TELL = 50


def sample_and_check(run: Run) -> Result:
    return _Route(run).follow()


class _Route:
    def __init__(self, run: Run) -> None:
        self.run, self.sweeper, self.pilots = run, run.bounds.sweeper, Pilots(run)
        request = run.request
        self.precision = request.precision or (PROMISED_SHARE if request.has_stop_rule else DEFAULT_PRECISION)
        # Given only a time, the run goes on to use it.
        only_time = request.seconds and not (request.precision or request.samples)
        self.stop_at = 1e-9 if only_time else self.precision
        self.longest = min(_LONGEST_SWEEP, run.crew.time_limit / 20)

    def follow(self) -> Result:
        width = _FIRST_WIDTH if self.sweeper.seconds_at(_FIRST_WIDTH) <= self.longest / 4 else NARROWEST
        one_sweep = self.sweeper.seconds_at(width)
        if one_sweep > self.longest:
            return self._sample_fastest(self._pilot_others(math.inf))
        others = self._pilot_others(one_sweep)
        failed = False
        if min(map(self._seconds, others), default=math.inf) < FEWEST_SWEEPS * one_sweep:
            result = self._sample_fastest(others, self.pilots.sweeps(width, False, _CHECK_SWEEPS))
            if self._is_final(result):
                return result
            failed = True
        self.run.crew.call(self.sweeper.improve_orders, 30 * min(one_sweep, 0.1))
        while True:
            sweeps = self._pilot_sweeps(width)
            if not failed and self._seconds(sweeps[0]) > 16 * _LONGEST_PILOT:
                others = self._pilot_others(math.inf)
            # Once an estimate has failed its checks, only a wider sweep can do better.
            rivals, checks = ([], others) if failed else (others, [])
            result = self._sample_fastest([sweeps[0], *rivals], sweeps[1], *checks)
            width = 4 * sweeps[0].width
            if self._is_final(result) or not self._can_afford(width, 4 * self.longest):
                return result
            self.run.notes.append("An estimate failed its checks, so the sweep was widened and run afresh.")
            failed = True

    def _pilot_sweeps(self, width: int) -> list[Trial]:
        """Thinned sweeps in both directions, the better first. Variance falls faster than the width rises."""
        low = self.run.bounds.interval[0]
        best, other = sorted(
            (self.pilots.sweeps(width, backwards, _PILOT_SWEEPS) for backwards in (False, True)),
            key=lambda trial: trial.result.std_error + max(0.0, low - trial.result.estimate),
        )
        while self._seconds(best) > 5 * FEWEST_SWEEPS * best.seconds_each:
            if not self._can_afford(4 * best.width, self.longest):
                break
            wider = self.pilots.sweeps(4 * best.width, best.backwards, _PILOT_SWEEPS)
            if self._seconds(wider) > 2 * self._seconds(best):
                break
            best = wider
        return [best, other]

    def _pilot_others(self, seconds: float) -> list[Trial]:
        """Estimators that owe nothing to the sweep, for about `seconds` each; every one if infinite."""
        network, low, every = self.run.network, self.run.bounds.interval[0], seconds == math.inf
        seconds = min(seconds, _LONGEST_PILOT, self.run.crew.time_limit / 20)
        trials = []
        if every or (low > 1e-7 and low * self.pilots.samples_in(4 * seconds, "crude") >= _FAILURES_TO_TELL):
            trials.append(self.pilots.method("crude", min(4 * seconds, _LONGEST_PILOT)))
            if self._seconds(trials[0]) < 10 * seconds:
                return trials
        if network.has_shared_failures:
            # The pilot of gs moves every element at each level, and there is a level for each halving.
            moves = (network.element_failure > 0).sum() * -math.log2(max(low, 1e-300))
            methods = ["gs"] if every or moves * 1e-4 <= _LONGEST_PILOT else []
        else:
            methods = ["azvrd", "rvr"] if every else ["azvrd"]
        affordable = (name for name in methods if every or self.pilots.samples_in(_LONGEST_PILOT, name) >= 8)
        return trials + [self.pilots.method(name, seconds) for name in affordable]

    def _sample_fastest(self, candidates: list[Trial], *more_checks: Trial) -> Result:
        best = min(candidates, key=self._seconds)
        checks = [trial for trial in (*candidates, *more_checks) if trial is not best]
        if best.width:
            checks.append(self.pilots.sweeps(2 * best.width, best.backwards, _CHECK_SWEEPS))
        checked = any(check.width for check in checks)
        sampling = Sampling(self.run, best.sampler, next(self.pilots.streams), best.fewest, checked)
        return sampling.until(
            self.run.request.samples, self.stop_at, lambda result: _review(result, best, checks)
        )

    def _seconds(self, trial: Trial) -> float:
        return trial.seconds_to(self.precision)

    def _is_final(self, result: Result) -> bool:
        return result.trusted or self.run.crew.halted or result.samples == self.run.request.samples

    def _can_afford(self, width: int, seconds: float) -> bool:
        # The check at twice the width runs on two workers.
        fits = 2 * width <= self.sweeper.widest_within(self.run.memory_gb / 2)
        return fits and self.sweeper.seconds_at(width) <= seconds


def _review(result: Result, best: Trial, checks: list[Trial]) -> Result:
    notes = [*result.notes, f"The bounds stayed apart, so it sampled by {best.name}, the fastest in a pilot."]
    if confirmed(result.estimate, result.std_error, result.bounds):
        return replace(result, notes=(*notes, "The certain bounds confirm the estimate."))
    agreeing = []
    for check in checks:
        found = check.result
        gap = found.estimate - result.estimate
        allowed = (
            PROMISED_ERRORS * math.hypot(found.std_error, result.std_error)
            + PROMISED_SHARE / 2 * result.estimate
        )
        # Estimators of rare events err by missing something, so a lower figure tells against
        # the one that gave it. Only plain simulation is as good a witness on that side.
        if gap > allowed or (-gap > allowed and check.name == "crude" and found.trusted):
            doubt = f"A check by {check.name} gave {number_text(found.estimate, 5)}, which does not agree."
            return replace(result, notes=tuple(notes), trusted=False, warnings=(*result.warnings, doubt))
        if abs(gap) <= allowed and (width := half_width(found)) is not None and width < 1:
            agreeing.append(f"{check.name} (±{100 * max(width, abs(gap) / found.estimate, 1e-4):.2g}%)")
    if agreeing:
        return replace(result, notes=(*notes, f"These checks agree: {'; '.join(agreeing)}."))
    if best.width:
        doubt = "Neither the bounds nor a second estimate confirm the thinned sweep."
        return replace(result, notes=tuple(notes), trusted=False, warnings=(*result.warnings, doubt))
    return replace(result, notes=(*notes, "No second method was quick enough to check it."))

"""The method `auto`: certain bounds, then samples with finite-sample limits, then second opinions."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from relcore.auto import tuning
from relcore.auto.evidence import Evidence, with_basis
from relcore.auto.forecast import Forecast, forecast
from relcore.auto.second_opinions import by_agreement
from relcore.figures import CLOSE, PROMISED_SHARE
from relcore.jit import Flag
from relcore.methods.limits import PROOF_RISK, Looks, WithinLimits
from relcore.methods.sampler import Sampler
from relcore.runs.context import Run
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.result import Result
from relcore.runs.runner import Halted
from relcore.runs.sampling import Sampling
from relcore.runs.wording import half_width

_PILOT_STREAM, _SAMPLE_STREAM = 2, 3


@dataclass(frozen=True)
class Aim:
    precision: float
    horizon: float  # the work to plan for
    fine: float | None = None  # a precision to go on to, where that is quick
    samples: int | None = None
    is_side_job: bool = False  # it reports no progress, and ends at its horizon
    is_enough: Callable[[Result], bool] | None = None  # ends a side job early
    risk: float = PROOF_RISK  # that its limits are wrong, over all its looks


def solve_automatically(run: Run) -> Result:
    request, evidence = run.request, Evidence(run)
    horizon = min(run.runner.time_limit, math.inf if request.seconds else tuning.HORIZON)
    if request.precision:
        aim = Aim(request.precision, horizon, samples=request.samples)
    elif request.samples:
        aim = Aim(
            PROMISED_SHARE, min(horizon, tuning.SAMPLES_WORK / tuning.PROVING_SHARE), samples=request.samples
        )
    else:  # given only a time, the run goes on to use it
        aim = (
            Aim(tuning.POLISHED, horizon) if request.seconds else Aim(DEFAULT_PRECISION, horizon, tuning.FINE)
        )

    def so_far() -> Result:
        return evidence.result(*([] if run.bounds.are_close else ["The bounds are still far apart."]))

    run.runner.latest = lambda: so_far() if run.bounds.interval != run.bounds.widest else None
    try:
        if not request.precision:
            evidence.polish(min(tuning.POLISH_WORK, tuning.PROVING_SHARE * horizon))
        return Route(run, evidence, aim).answer()
    except Halted:
        return evidence.result()


class Route:
    def __init__(self, run: Run, evidence: Evidence, aim: Aim) -> None:
        self._run, self._evidence, self._aim = run, evidence, aim
        self._rng = np.random.default_rng(run.seeds(_PILOT_STREAM))

    def answer(self) -> Result:
        """Raises `Halted` only while the bounds are all that is known."""
        run, evidence, aim = self._run, self._evidence, self._aim
        time_at_start = self._time_left
        next_pilot = max(tuning.FIRST_PILOT_WORK, evidence.work)
        while not self._bounds_suffice():
            is_late = self._time_left < (1 - tuning.PROVING_SHARE) * time_at_start
            is_last = is_late or not evidence.tighten(tuning.PROVING_SHARE * aim.horizon)
            is_due = evidence.work >= next_pilot and not self._bounds_are_worth_more()
            if (is_last or is_due) and not self._bounds_suffice():
                next_pilot, best = tuning.PILOT_EVERY * evidence.work, self._best_forecast()
                if is_last:
                    return self._last_resort(best)
                if best and best.work_for(self._precision) <= tuning.SAMPLE_WHEN * evidence.work:
                    return self._sample(best)
        if not aim.is_side_job:
            run.measure.prepare_parts(run)
        return evidence.result()

    @property
    def _time_left(self) -> float:
        return self._run.runner.time_limit - self._run.runner.seconds

    @property
    def _precision(self) -> float:
        is_early = self._evidence.work < tuning.FINE_WORK / tuning.SAMPLE_WHEN
        return self._aim.fine if self._aim.fine and is_early else self._aim.precision

    def _bounds_suffice(self) -> bool:
        is_close = self._run.bounds.are_close and self._run.bounds.gap <= max(self._precision, tuning.FINEST)
        is_enough = self._aim.is_enough
        return self._evidence.is_settled or is_close or bool(is_enough and is_enough(self._evidence.result()))

    def _bounds_are_worth_more(self) -> bool:
        is_loose = self._run.bounds.gap > tuning.BOUNDS_SLACK * max(self._precision, PROMISED_SHARE)
        return is_loose and self._evidence.work < tuning.CLOSE_BOUNDS_WORK and not self._aim.is_side_job

    def _best_forecast(self) -> Forecast | None:
        run, work = self._run, tuning.PILOT_SHARE * self._evidence.work

        def pilot(stop: Flag) -> list[Forecast]:
            samplers = [sampler for prover in self._evidence.provers for sampler in prover.samplers(stop)]
            samplers += run.measure.plain_samplers(run, stop)
            return forecast(samplers, work, run.bounds.interval[0], self._rng, stop)

        precision = max(self._precision, tuning.FINE / 4)
        return min(run.runner.call(pilot), key=lambda each: each.work_for(precision), default=None)

    def _last_resort(self, best: Forecast | None) -> Result:
        """The bounds have had their share. Prove what can be, unless that is too rough to be of use."""
        run, aim = self._run, self._aim
        horizon = max(min(aim.horizon, self._time_left), tuning.FIRST_STEP_WORK)
        by_samples = best.precision_after(horizon) if best else math.inf
        if min(by_samples, run.bounds.gap) > max(aim.precision, tuning.ROUGHEST_PROOF):
            self._evidence.search_cuts()
            precision = max(aim.precision, PROMISED_SHARE) if not aim.fine else aim.precision
            agreed = by_agreement(run, precision, horizon, aim.samples)
            if agreed and (agreed.trusted or not run.bounds.are_close):
                return self._better_of(agreed)
        if best and (by_samples < run.bounds.gap or aim.samples):
            return self._sample(best)
        if best and not run.bounds.are_close and best.limit_after(horizon) < run.bounds.interval[1] / CLOSE:
            return self._sample(best, horizon * run.runner.workers)  # for an upper limit, if nothing more
        run.measure.prepare_parts(run)
        return self._evidence.result()

    def _sample(self, best: Forecast, most_work: float = math.inf) -> Result:
        run, aim, precision = self._run, self._aim, self._precision
        if aim.fine and best.work_for(aim.fine) <= tuning.FINE_WORK:
            precision = aim.fine
        drawn, sources = best.sampler.description, self._evidence.sources
        basis = f"It rests on samples of {drawn}, with 99.99% limits, and on {sources}."
        if aim.is_side_job:
            most_work = aim.horizon
        elif run.runner.time_limit < math.inf or aim.samples:
            most_work = math.inf
        else:  # with no limit but a precision that is out of reach, the run would never end
            most_work = min(most_work, 20 * aim.horizon)

        def shown(result: Result) -> Result:
            return self._better_of(with_basis(result, basis))

        if aim.is_enough:
            return shown(self._sample_until(best.sampler, aim.is_enough, precision))
        sampling = Sampling(run, WithinLimits(best.sampler, aim.risk), _SAMPLE_STREAM)
        progress = None if aim.is_side_job else shown
        return shown(sampling.until(aim.samples, precision, lambda: sampling.work > most_work, progress))

    def _sample_until(
        self, sampler: Sampler, is_enough: Callable[[Result], bool], precision: float
    ) -> Result:
        looks = Looks(self._aim.risk)
        sampling = Sampling(self._run, WithinLimits(sampler, looks.risk_each), _SAMPLE_STREAM)

        def is_done() -> bool:
            if sampling.work > self._aim.horizon:
                return True
            if not looks.take(sampling.observations):
                return False
            return is_enough(sampling.result()) or sampling.share_of(precision) >= 1

        return sampling.until(None, None, is_done)

    def _better_of(self, sampled: Result) -> Result:
        """The samples' result held within the bounds, or the bounds if they say more."""
        bounds, by_bounds = self._run.bounds, self._evidence.result()
        low, high = (bounds.clip(end) for end in sampled.interval)
        is_sharper = (half_width(sampled) or 0.0) < bounds.gap
        if sampled.exact:
            return sampled
        if low < high and (is_sharper if sampled.trusted else not by_bounds.trusted and sampled.samples):
            return replace(sampled, estimate=bounds.clip(sampled.estimate), interval=(low, high))
        return replace(by_bounds, samples=sampled.samples) if by_bounds.trusted else by_bounds

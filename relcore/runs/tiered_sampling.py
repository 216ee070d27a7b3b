"""Sampling the branches that conditioning has left open: which way, for how long, and how far to trust it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relcore.estimators.open_branches import Descents, FilledIn, OpenBranches
from relcore.estimators.tally import Tally
from relcore.hops.conditioning import Conditioning, Knowledge
from relcore.jit import Flag
from relcore.model import Tiers
from relcore.model.network import Floats
from relcore.runs.context import NORMAL_95, Run
from relcore.runs.result import Result, TierResult
from relcore.runs.sampling import Sampling
from relcore.runs.trust import HANDFUL, PROMISED_SHARE, confirmed

_PILOT_STREAM = 2
_PILOT_SHARE = 0.2  # of the work on the tree so far
_FEWEST_OBSERVATIONS = 1000
# An outcome that n samples all missed has a probability below this over n, 99 times in 100.
_UNSEEN = 4.6


@dataclass(frozen=True)
class Forecast:
    """What a pilot, whose samples are then thrown away, says of a sampler."""

    sampler: OpenBranches
    pilot: Tally

    def seconds_for(self, precision: float) -> float:
        """The work to a trusted `precision`, by count."""
        sampler, mean = self.sampler, self._mean
        for_precision = (NORMAL_95 * self._relative_error / max(precision, 1e-100)) ** 2
        to_see_enough = 2 * HANDFUL * sampler.total_risk / mean
        to_rule_out = 4 * _UNSEEN * sampler.total_risk / (PROMISED_SHARE * (sampler.certain + mean))
        return (
            max(_FEWEST_OBSERVATIONS, for_precision, min(to_see_enough, to_rule_out))
            * sampler.nanoseconds
            / 1e9
        )

    def precision_in(self, seconds: float) -> float:
        return NORMAL_95 * self._relative_error * math.sqrt(self.sampler.nanoseconds / 1e9 / seconds)

    @property
    def _mean(self) -> float:
        """As if one more observation had reached the ceiling, since a pilot misses what is rare."""
        return self.pilot.mean + self.sampler.total_risk / (self.pilot.count + 1)

    @property
    def _relative_error(self) -> float:
        error = math.hypot(self.pilot.std_error, self.sampler.total_risk / (self.pilot.count + 1))
        return error * math.sqrt(self.pilot.count + 1) / (self.sampler.certain + self._mean)


def forecast(run: Run, conditioning: Conditioning) -> Forecast:
    """Choose a sampler for the tree as it stands, and try it."""
    rng = np.random.default_rng(run.seeds(_PILOT_STREAM, conditioning.branch_count))
    return run.crew.call(_pilot, conditioning, rng)


def _pilot(conditioning: Conditioning, rng: np.random.Generator, stop: Flag) -> Forecast:
    # Both have the same mean, so their variances are about in proportion to their ceilings.
    rivals = (FilledIn(conditioning), Descents(conditioning, rng, stop))
    sampler = min(rivals, key=lambda rival: rival.total_risk * rival.nanoseconds)
    count = 2 + int(_PILOT_SHARE * conditioning.seconds * 1e9 / sampler.nanoseconds)
    pilot = Tally()
    while pilot.count < count and not stop[0]:
        pilot += sampler.draw(min(sampler.batch_size, count - int(pilot.count)), rng, stop).value
    return Forecast(sampler, pilot)


class BranchSampling(Sampling):
    """Knows the ceiling of every observation and certain bounds on every tier, and holds the samples to them."""

    sampler: OpenBranches

    def __init__(self, run: Run, sampler: OpenBranches, known: Knowledge) -> None:
        super().__init__(run, sampler)
        self._tier_bounds = known.tier_bounds

    def result(self) -> Result:
        result = super().result()
        if not self.observations:
            return result
        result = replace(result, tiers=self._bounded_tiers())
        hidden = _UNSEEN * self.sampler.total_risk / self.observations
        allowed = max(2 * result.std_error, PROMISED_SHARE / 2 * result.estimate)
        if (
            result.trusted
            and hidden > allowed
            and not confirmed(result.estimate, result.std_error, result.bounds)
        ):
            doubt = "A costly outcome, too rare for these samples to meet, could still matter. Draw more."
            return replace(result, trusted=False, warnings=(*result.warnings, doubt))
        return result

    def _bounded_tiers(self) -> tuple[TierResult, ...]:
        assert self.run.scenario.tiers
        moved = np.array([part.mean for part in self.total.parts])
        errors = np.array([part.std_error for part in self.total.parts])
        margins = np.maximum(NORMAL_95 * errors, 3 * self.sampler.tier_ceilings / self.observations)
        middle = np.clip(self.sampler.certain_tiers + moved, *self._tier_bounds)
        low, high = (np.clip(end, *self._tier_bounds) for end in (middle - margins, middle + margins))
        return tier_results(self.run.scenario.tiers, middle, low, high)


def tier_results(tiers: Tiers, chances: Floats, lows: Floats, highs: Floats) -> tuple[TierResult, ...]:
    rows = zip(tiers.names, tiers.all_costs, chances.tolist(), lows.tolist(), highs.tolist(), strict=True)
    return tuple(
        TierResult(name=name, cost=cost, probability=chance, interval=(low, high))
        for name, cost, chance, low, high in rows
    )

"""Which of the samplers with a ceiling would reach a precision soonest, from short pilots.

A pilot's samples are thrown away, so the choice cannot bias the answer.
"""

import math
from dataclasses import dataclass

import numpy as np

from relcore.figures import NORMAL_95
from relcore.jit import Flag
from relcore.methods.sampler import Sampler
from relcore.methods.tally import Tally

_FEWEST_IN_PILOT = 64
_UNSEEN = 4.0  # however alike the samples, the interval is about this many ceilings over their number
_UNSEEN_LIMIT = 12.0  # and the 99.99% limit about this many


@dataclass(frozen=True)
class Forecast:
    sampler: Sampler
    pilot: Tally
    lowest: float  # the certain lower bound

    def work_for(self, precision: float) -> float:
        ceiling, deviation = self._relative
        return self.sampler.work * max(
            1000, (NORMAL_95 * deviation / precision) ** 2, _UNSEEN * ceiling / precision
        )

    def precision_after(self, work: float) -> float:
        (ceiling, deviation), samples = self._relative, work / self.sampler.work
        return max(NORMAL_95 * deviation / math.sqrt(samples), _UNSEEN * ceiling / samples)

    def limit_after(self, work: float) -> float:
        """The upper limit that samples would give if none of them failed."""
        return self.sampler.answer(_UNSEEN_LIMIT * (self.sampler.ceiling or 0.0) * self.sampler.work / work)

    @property
    def _relative(self) -> tuple[float, float]:
        """The ceiling and the standard deviation, as shares of the answer."""
        pilot, ceiling = self.pilot, self.sampler.ceiling or 0.0
        answer = max(self.sampler.answer(pilot.mean), self.lowest, 1e-100 * ceiling)
        # As if one more observation had been as far from the mean as any can be: a pilot misses what is rare.
        deviation = math.hypot(pilot.std_error, min(ceiling / pilot.count, answer)) * math.sqrt(pilot.count)
        return ceiling / answer, min(deviation / answer, math.sqrt(ceiling / answer))


def forecast(
    samplers: list[Sampler], work: float, lowest: float, rng: np.random.Generator, stop: Flag
) -> list[Forecast]:
    """Pilots for `work` in all, of those samplers whose ceilings alone do not rule them out."""
    floors = [(sampler.ceiling or 0.0) * sampler.work for sampler in samplers]
    least = min((floor for floor in floors if floor), default=0.0)
    hopeful = [sampler for sampler, floor in zip(samplers, floors, strict=True) if 0 < floor <= 30 * least]
    forecasts = []
    for sampler in hopeful:
        pilot, count = Tally(), max(_FEWEST_IN_PILOT, int(work / len(hopeful) / sampler.work))
        while pilot.count < count and not stop[0]:
            pilot += sampler.draw(min(sampler.batch_size, count - int(pilot.count)), rng, stop).value
        forecasts.append(Forecast(sampler, pilot, lowest))
    return forecasts

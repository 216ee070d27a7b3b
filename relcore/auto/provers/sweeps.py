"""Sweeps of the whole network, ever wider. They are exact on narrow networks, which most real ones are.

What failed is a lower bound, and that plus what was dropped is an upper one. The dropped probability is also
given to the safest possible state, which raises the lower bound.
"""

import math

from relcore.auto import tuning
from relcore.figures import Interval
from relcore.jit import Flag
from relcore.methods.frontier.sweeper import NARROWEST, Sweeper
from relcore.runs.prover import Prover

_GROWTH = 4


class Sweeps(Prover):
    name = "reductions and the frontier sweep"

    def __init__(self, sweeper: Sweeper, memory_gb: float) -> None:
        self._sweeper, self._memory_gb = sweeper, memory_gb
        self._spreads = (math.inf, math.inf)  # of the last two sweeps' bounds, over the lower one
        self._look_ahead(max(5 * tuning.FIRST_STEP_WORK, sweeper.work_at(NARROWEST)))

    def step(self, known: Interval, stop: Flag) -> None:
        sweeper = self._sweeper
        sweeper.bound_within(self.next_work, self._memory_gb, stop)
        low, high = sweeper.bounds
        self._spreads = (self._spreads[1], (high - low) / low if low else math.inf)
        self._look_ahead(max(_GROWTH * self.next_work, sweeper.work_at(_GROWTH * sweeper.width)))

    def work_to_polish(self) -> float:
        """By an exact sweep, or by wider ones if their bounds keep closing as they did."""
        earlier, spread = self._spreads
        if self.next_work <= 2 * tuning.GLANCE_WORK and not spread <= tuning.POLISHED:
            return self.next_work
        steps = math.inf
        if tuning.POLISHED < spread < earlier:
            fall = spread / earlier if earlier < math.inf else min(0.5, spread)
            steps = math.log(tuning.POLISHED / spread) / math.log(fall)
        by_widening = self.next_work * _GROWTH ** min(20.0, max(0.0, steps - 1))
        return max(self.next_work, min(self._sweeper.exact_work / 2, by_widening))

    def _look_ahead(self, work: float) -> None:
        sweeper = self._sweeper
        self.bounds, self.work, self.is_exact = sweeper.bounds, sweeper.work, not sweeper.unsolved
        if self.is_exact:
            self.bounds = self.bounds[0], max(self.bounds[0], math.ulp(0.0))  # a 0 here has underflowed
        is_nearly_exact = sweeper.exact_work <= _GROWTH * work
        self.handicap = tuning.FAVOURITE if is_nearly_exact else tuning.OUTSIDER
        self.next_work = max(work, sweeper.exact_work) if is_nearly_exact else work
        if self.is_exact or (sweeper.width and sweeper.width >= sweeper.widest_within(self._memory_gb)):
            self.next_work = math.inf

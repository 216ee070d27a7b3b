"""Conditioning on pathsets within hop limits, and disjoint routes for each pair of terminals."""

import math

import numpy as np

from relcore.auto import tuning
from relcore.figures import Interval
from relcore.jit import Flag
from relcore.methods.sampler import Sampler
from relcore.methods.tiers.conditioning import TierConditioning
from relcore.methods.tiers.pairs import MOST_TERMINALS, PairRoutes
from relcore.methods.tiers.samplers import BrokenPairs, OpenBranches
from relcore.runs.prover import Prover


class TierProver(Prover):
    name = "conditioning on pathsets"

    def __init__(self, conditioning: TierConditioning) -> None:
        self._conditioning, self.next_work = conditioning, 0.8 * tuning.FIRST_STEP_WORK

    def step(self, known: Interval, stop: Flag) -> None:
        growth = self._conditioning.growth
        found = self._conditioning.narrow_cost(self.next_work, True, stop)
        self.bounds, self.work, self.is_exact = found.cost_bounds, growth.work, found.is_exact
        if self.is_exact:
            self.bounds = (found.certain_cost, found.certain_cost)
        is_spent = found.is_cost_exact or growth.is_full
        self.next_work = math.inf if is_spent else max(self.next_work, self.work / 2)

    def work_to_polish(self) -> float:
        return 0.0 if self.work < tuning.GLANCE_WORK else math.inf

    def samplers(self, stop: Flag) -> list[Sampler]:
        return [OpenBranches(self._conditioning)] if self._conditioning.known.cost_at_stake > 0 else []


class PairsProver(Prover):
    """Far better than pathsets for all terminals at once where the terminals are many and well joined."""

    name = "disjoint routes between pairs of terminals"
    handicap = 3.0

    def __init__(self, conditioning: TierConditioning, rng: np.random.Generator) -> None:
        self._conditioning, self._rng = conditioning, rng
        self._pairs: PairRoutes | None = None
        self._sampler: BrokenPairs | None = None
        is_few = len(conditioning.network.terminals) <= MOST_TERMINALS
        self.next_work = tuning.FIRST_PILOT_WORK / 6 if is_few else math.inf

    def step(self, known: Interval, stop: Flag) -> None:
        found = self._conditioning.known
        best_tier = int(np.flatnonzero(found.settled + found.open)[0])
        self.work += self.next_work
        if found.settled.any():  # before that, the best tier is not known
            if found.costs[best_tier] > found.floors[best_tier]:
                self.next_work = math.inf
                return
            self._pairs = self._pairs or PairRoutes(self._conditioning, best_tier)
            if self._pairs.search(self.next_work, self._rng, stop):
                self._sampler = BrokenPairs(self._conditioning, self._pairs)
                self.bounds = self._sampler.known.cost_bounds
        self.next_work = math.inf if self._pairs and self._pairs.is_finished else 2 * self.next_work

    def samplers(self, stop: Flag) -> list[Sampler]:
        return [self._sampler] if self._sampler else []

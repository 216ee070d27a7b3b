"""Conditioning on routes: for many terminals, and for shocks that are too scattered to sweep."""

import math

from relcore.auto import tuning
from relcore.auto.provers.remainder import Remainder, RemainderProver
from relcore.figures import Interval
from relcore.jit import Flag
from relcore.methods.conditioning.connectivity import Conditioning, FirstCutOff
from relcore.methods.reduced import InSeries
from relcore.methods.sampler import Sampler


class ConditioningProver(RemainderProver):
    name = "conditioning"

    def __init__(self, remainder: Remainder, handicap: float) -> None:
        super().__init__(remainder, handicap)
        self.conditioning: Conditioning | None = None
        network = self.network
        self.next_work = self._stage = (
            tuning.FIRST_STEP_WORK + 3e-7 * network.link_count + 3e-6 * len(network.terminals)
        )

    def step(self, known: Interval, stop: Flag) -> None:
        tree = self.conditioning = self.conditioning or Conditioning(self.network, 1e9 * self.memory_gb)
        before = tree.work
        tree.grow(self._stage, stop)
        self.found(tree.low, tree.high)
        self.work = tree.work + tuning.FIRST_STEP_WORK
        # Adding up the branches may cost more than growing them did, so go by what the last step took.
        self._stage, self.next_work = (
            2 * self._stage,
            math.inf if tree.is_finished else 2 * (tree.work - before),
        )

    def samplers(self, stop: Flag) -> list[Sampler]:
        return [InSeries(self.certain, FirstCutOff(self.conditioning))] if self.conditioning else []

    def state_source(self) -> FirstCutOff | None:
        return FirstCutOff(self.conditioning) if self.conditioning else None

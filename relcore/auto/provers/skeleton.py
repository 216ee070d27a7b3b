"""The skeleton and its core: for a few terminals in a network of any size."""

import math

from relcore.auto.provers.remainder import Remainder, RemainderProver
from relcore.figures import Interval
from relcore.graph.subnetworks import Subnetwork, contraction
from relcore.jit import Flag
from relcore.methods.reduced import InSeries
from relcore.methods.sampler import Sampler
from relcore.methods.skeleton.growth import Skeleton
from relcore.methods.skeleton.skeleton import SkeletonFailures


class SkeletonProver(RemainderProver):
    name = "the skeleton"

    def __init__(self, remainder: Remainder, handicap: float) -> None:
        super().__init__(remainder, handicap)
        self._skeleton = Skeleton(self.network, self.rng, self.memory_gb)
        self.next_work = self._skeleton.next_work

    def step(self, known: Interval, stop: Flag) -> None:
        skeleton = self._skeleton
        skeleton.step(stop)
        self.found(skeleton.low, skeleton.high)
        self.work, self.next_work = skeleton.work, math.inf if skeleton.is_stuck else skeleton.next_work

    def samplers(self, stop: Flag) -> list[Sampler]:
        sampler = SkeletonFailures(self._skeleton)
        return [] if sampler.is_exact else [InSeries(self.certain, sampler)]

    def core(self) -> Subnetwork:
        return contraction(self.network, self._skeleton.in_core)

    def state_source(self) -> SkeletonFailures:
        return SkeletonFailures(self._skeleton)

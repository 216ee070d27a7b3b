"""What the provers of connectivity share."""

from typing import NamedTuple

import numpy as np

from relcore.figures import Interval
from relcore.graph.reductions import either
from relcore.graph.subnetworks import Subnetwork
from relcore.methods.pivots import StateSource
from relcore.model.network import Network
from relcore.runs.prover import Prover


class Remainder(NamedTuple):
    """The terminals are apart with probability `certain`, or else if those of `network` are."""

    certain: float
    network: Network
    memory_gb: float
    seeds: np.random.SeedSequence


class RemainderProver(Prover):
    def __init__(self, remainder: Remainder, handicap: float) -> None:
        self.certain, self.network, self.memory_gb, seeds = remainder
        self.rng, self.handicap = np.random.default_rng(seeds.spawn(1)[0]), handicap

    def found(self, low: float, high: float = 1.0) -> None:
        """Take in bounds on the remainder."""
        low, high = (either(self.certain, min(1.0, end)) for end in (low, high))
        self.bounds = max(self.bounds[0], low), min(self.bounds[1], high)

    def core(self) -> Subnetwork | None:
        """Return the smaller network whose failures give the lower bound, if there is one."""
        return None

    def state_source(self) -> StateSource | None:
        return None

    def of_remainder(self, known: Interval) -> Interval:
        """Roughly: it only steers."""
        return max(0.0, known[0] - self.certain), max(0.0, known[1] - self.certain)

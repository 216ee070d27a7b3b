"""Merging well-tied clusters and sweeping what is left: for wide cuts between strong parts.

That is a lower bound. Adding the chance that a cluster falls apart gives an upper one.
"""

import math

from relcore.auto import tuning
from relcore.auto.provers.remainder import Remainder, RemainderProver
from relcore.figures import SMALLEST, Interval
from relcore.graph.subnetworks import Subnetwork
from relcore.jit import Flag
from relcore.methods.conditioning.clusters import merge_clusters
from relcore.methods.frontier.sweeper import swept_bounds

_LOSS_SHARE = 1e-4  # of the answer, which all the merging together may take off it
_MOST_STEPS = 7


class Clusters(RemainderProver):
    """What a merge may lose depends on the answer, so it is found by bisection."""

    name = "merged clusters"

    def __init__(self, remainder: Remainder, handicap: float, loss_share: float = _LOSS_SHARE) -> None:
        super().__init__(remainder, handicap)
        self._loss_share = loss_share
        self._merged: Subnetwork | None = None
        self._too_little, self._too_much, self._steps = 0.0, 1.0, 0
        self.next_work = 3 * tuning.FIRST_STEP_WORK + 1e-5 * self.network.link_count

    def step(self, known: Interval, stop: Flag) -> None:
        network, (low, high) = self.network, self.of_remainder(known)
        wanted = max(SMALLEST, self._loss_share * low / network.node_count)
        if wanted <= self._too_little or wanted >= self._too_much:
            wanted = math.sqrt(max(SMALLEST, self._too_little)) * math.sqrt(min(high, self._too_much))
        self._merged, loss, work = merge_clusters(network, wanted, 2 * self.next_work, stop)
        smaller = self._merged.network
        self.work += work + tuning.FIRST_STEP_WORK
        is_narrow, merged_low = True, 0.0
        if len(smaller.terminals) < 2:
            self.found(0.0, loss)
        elif smaller.link_count < network.link_count:
            swept = swept_bounds(smaller, self.next_work, self.memory_gb, stop)
            self.found(swept.low, swept.high + loss)
            self.work += swept.work
            is_narrow, merged_low = swept.high - swept.low <= loss, swept.low
        if is_narrow and loss > self._loss_share * merged_low:
            self._too_much = wanted
        else:
            self._too_little = wanted
        self._steps += 1
        self.next_work = 1.5 * self.next_work if self._steps < _MOST_STEPS else math.inf

    def core(self) -> Subnetwork | None:
        return self._merged

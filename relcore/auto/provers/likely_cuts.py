"""A lower bound from a search for likely cuts, however many members they have, and from their kin."""

import math

import numpy as np

from relcore.auto import tuning
from relcore.auto.provers.remainder import Remainder, RemainderProver
from relcore.figures import Interval
from relcore.graph.cuts import likeliest_cut
from relcore.graph.subnetworks import Subnetwork, contraction
from relcore.jit import Flag
from relcore.methods.cut_bounds.random_cuts import Members, contraction_work, random_cuts
from relcore.methods.cut_bounds.union import CutList, union_bound
from relcore.methods.frontier.sweeper import swept_bounds

_FIRST_CONTRACTIONS, _MOST_CONTRACTIONS = 16, 4096


class LikelyCuts(RemainderProver):
    name = "a search for likely cuts"
    searches_cuts = True

    def __init__(self, remainder: Remainder, handicap: float) -> None:
        super().__init__(remainder, handicap)
        self._cuts: set[Members] = set()
        self._contractions = _FIRST_CONTRACTIONS
        self._kin: Subnetwork | None = None
        self.next_work = 4 * tuning.FIRST_STEP_WORK + 2 * self._contractions * contraction_work(self.network)

    def step(self, known: Interval, stop: Flag) -> None:
        network, failure = self.network, self.network.element_failure
        if not self.work and len(links := likeliest_cut(network, stop)):
            self._cuts.add(tuple(links.tolist()))
        self._cuts |= random_cuts(network, self._contractions, self.rng, stop)
        self.work += self.next_work / 2
        if self._cuts:
            cuts = self.cuts
            union = union_bound(cuts, failure, self.next_work, stop)
            # A sweep of their members alone adds every other cut that is made of them: a whole family.
            self._kin = contraction(network, np.bincount(cuts.element, minlength=len(failure)) > 0)
            swept = swept_bounds(self._kin.network, self.next_work / 2, self.memory_gb, stop)
            self.found(max(union.low, swept.low))
            self.work += union.work + swept.work
        self._contractions *= 3
        self.next_work = 3 * self.next_work if self._contractions <= _MOST_CONTRACTIONS else math.inf

    def core(self) -> Subnetwork | None:
        return self._kin

    @property
    def cuts(self) -> CutList:
        return CutList.of(sorted(self._cuts))

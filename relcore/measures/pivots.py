"""The mean sum of the pivots' rates, Σ rate × probability × Birnbaum importance, on a wide network.

With repair rates, that is the frequency of outages. Evidence for the unreliability is none for this, since
a cut with little probability can have quick repairs. So `auto` runs again, and derives what it finds.
Nothing is reduced first, because every element must keep its place.
"""

import numpy as np

from relcore.auto import tuning
from relcore.auto.provers.clusters import Clusters
from relcore.auto.provers.conditioning import ConditioningProver
from relcore.auto.provers.likely_cuts import LikelyCuts
from relcore.auto.provers.remainder import Remainder, RemainderProver
from relcore.auto.provers.skeleton import SkeletonProver
from relcore.figures import Interval
from relcore.jit import Flag
from relcore.measures.contact import handicaps
from relcore.methods.conditioning.tree import apart_derivatives
from relcore.methods.cut_bounds.union import CutList
from relcore.methods.flows import RepairFlows
from relcore.methods.frontier.backward import Derivatives
from relcore.methods.frontier.cores import core_derivatives
from relcore.methods.pivots import PivotSampler
from relcore.methods.sampler import Sampler
from relcore.model.network import Floats, Network
from relcore.runs.context import Measure, Run
from relcore.runs.prover import Prover
from relcore.runs.result import Result

_PROVER_STREAM = 5
_LOSS_SHARE = 1e-4  # of the answer, which may be lost by counting no state for more than the fastest end
_WORTH_DERIVING = 0.1  # a lower bound is derived once it gains this share of what is unknown
_LEAST_DERIVING_WORK = 0.3


class PivotMeasure(Measure):
    question = "contact"

    def __init__(self, network: Network, rate: Floats, unreliability: Interval) -> None:
        """`unreliability` is its certain bounds."""
        self.network, self.rate = network, rate
        self.low, self.high = unreliability
        self.known = Derivatives(0.0, np.zeros(len(rate)), True)  # of the most failures that one prover found
        self._flows = RepairFlows(network.element_failure, rate)
        self.range = (0.0, self._flows.most)
        self._slowest = float(rate[rate > 0].min(initial=rate.max()))
        self.loss = _LOSS_SHARE * self.low * self._slowest
        self._provers: list[RemainderProver] = []

    @property
    def unknown(self) -> float:
        """The most that the failures which are not known can add up to."""
        return max(0.0, self.high - self.known.unreliability)

    @property
    def of_known(self) -> float:
        return float(self.known.birnbaum @ (self.network.element_failure * self.rate))

    @property
    def bounds(self) -> Interval:
        low, high = self._flows.range_around(np.array(self.of_known), np.array(self.unknown))
        return float(low), float(high)

    @property
    def cuts(self) -> CutList:
        """All that the provers have found."""
        found = CutList.of([])
        for prover in self._provers:
            if isinstance(prover, LikelyCuts):
                found = found.joined(prover.cuts)
            elif isinstance(prover, ConditioningProver) and prover.conditioning:
                found = found.joined(prover.conditioning.cuts)
        return found

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        network = self.network
        whole = Remainder(0.0, network, run.memory_gb / 3, run.seeds(_PROVER_STREAM))
        for_skeleton, for_conditioning = handicaps(network)
        self._provers = [
            SkeletonProver(whole, for_skeleton),
            ConditioningProver(whole, for_conditioning),
            LikelyCuts(whole, tuning.SPECIALIST),
            # What merging loses may all be of the quickest kind.
            Clusters(whole, tuning.SPECIALIST, _LOSS_SHARE / 10 * self._slowest / self.rate.max()),
        ]
        return [_Deriving(prover, self) for prover in self._provers]

    def plain_samplers(self, run: Run, stop: Flag) -> list[Sampler]:
        return list(self.pivot_samplers())

    def pivot_samplers(self) -> list[PivotSampler]:
        fastest_end = self._flows.fastest_end(self.loss)
        sources = [source for prover in self._provers if (source := prover.state_source()) and source.ceiling]
        return [PivotSampler(source, self.network, self.rate, fastest_end) for source in sources]

    def solve_exactly(self, run: Run) -> Result:
        raise NotImplementedError("Only `auto` runs this measure.")


class _Deriving(Prover):
    """Takes a step with a prover of the unreliability, and derives what that has found."""

    def __init__(self, inner: RemainderProver, measure: PivotMeasure) -> None:
        self._inner, self._measure = inner, measure
        self.name, self.handicap, self.next_work = inner.name, inner.handicap, inner.next_work
        self.bounds = measure.bounds
        self._deriving_work, self._last_low = 0.0, 0.0

    def step(self, known: Interval, stop: Flag) -> None:
        inner, measure = self._inner, self._measure
        inner.step((measure.low, measure.high), stop)
        if stop[0]:
            return
        low, high = inner.bounds
        measure.low, measure.high = max(measure.low, low), min(measure.high, high)
        if low - max(measure.known.unreliability, self._last_low) > _WORTH_DERIVING * (measure.high - low):
            self._last_low, found = low, self._derive(stop)
            if found and found.unreliability > measure.known.unreliability:
                measure.known = found
        self.bounds, self.work, self.next_work = (
            measure.bounds,
            inner.work + self._deriving_work,
            inner.next_work,
        )

    def _derive(self, stop: Flag) -> Derivatives | None:
        inner, failure = self._inner, self._measure.network.element_failure
        if isinstance(inner, ConditioningProver) and inner.conditioning and len(inner.network.terminals) == 2:
            return Derivatives(
                inner.conditioning.low, apart_derivatives(inner.conditioning.growth.tree, failure), True
            )
        if not (core := inner.core()):
            return None
        allowed = max(_LEAST_DERIVING_WORK, inner.work)
        found, work = core_derivatives(core, len(failure), allowed, inner.memory_gb, stop)
        self._deriving_work += work
        return found

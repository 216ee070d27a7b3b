"""Weighted states that stand for all, on which capacities can be tried without another run.

They only steer the search. Whatever it proposes is then checked by a fresh run.
"""

from dataclasses import dataclass, replace

import numpy as np

from relcore.jit import Flag
from relcore.methods.states.tree import StateTree
from relcore.methods.traffic.optimal import OptimalRouter
from relcore.methods.traffic.router import TOLERANCE, in_either_way
from relcore.model.network import Bools, Floats, Ints
from relcore.questions.traffic.problem import Problem

_NEGLIGIBLE = 0.003  # of the target
_MOST_LOADS, _MOST_STATES, _MOST_UNDER_OPTIMAL = 5_000_000, 30_000, 5000  # for the tree, and for the samples
_MOST_WORK = 2.5
_HITS_WANTED = 10_000  # of the samples, if they alone had to show a design at its target
_LEAST_MARGIN, _MOST_MARGIN, _ERRORS_OF_MARGIN = 0.01, 0.5, 3


@dataclass(frozen=True)
class DesignStates:
    """Those in which no demand is cut off."""

    weight: Floats
    down: Bools
    peak: Floats  # each way's load under shortest routing
    cut_off: float  # the probability of the others, which no capacity helps
    certainly_cut_off: float
    margin: float  # how far inside the target a design must be, as a share, for a fresh run to prove it
    optimal: OptimalRouter | None

    def apart(self) -> "DesignStates":
        """For a task that may be abandoned while it still runs."""
        return replace(self, optimal=self.optimal and self.optimal.with_capacity(self.optimal.capacity))

    def short(self, capacity: Floats, among: Ints, stop: Flag) -> Bools:
        is_short = np.asarray((self.peak[among] > capacity * (1 + TOLERANCE)).any(axis=1))
        if self.optimal:
            self.optimal.capacity, doubtful = capacity, np.flatnonzero(is_short)
            for start in range(0, len(doubtful), self.optimal.most_states):
                some = doubtful[start : start + self.optimal.most_states]
                is_short[some] = self.optimal.judge(self.down[among[some]], stop).fails
        return is_short

    def shortfall(self, capacity: Floats, stop: Flag) -> float:
        """Besides `cut_off`."""
        return float(self.weight @ self.short(capacity, np.arange(len(self.weight), dtype=np.int32), stop))


def design_states(problem: Problem, target: float, rng: np.random.Generator, stop: Flag) -> DesignStates:
    """The likeliest states until little is left open, and then samples of that."""
    router, tree = problem.shortest, StateTree(problem.elements)
    optimal = OptimalRouter(router) if isinstance(problem.router, OptimalRouter) else None
    most = min(
        _MOST_UNDER_OPTIMAL if optimal else _MOST_STATES, _MOST_LOADS // max(1, router.offered.link_count)
    )
    groups: list[tuple[Floats, Bools, Floats, Bools]] = []
    work = 0.0
    while tree.open_mass > _NEGLIGIBLE * target or not tree.count:
        if tree.count >= most or work > _MOST_WORK or (stop[0] and groups):
            break
        down = tree.take(router.most_states)
        loads = router.loads(down, stop)
        peak, work = loads.on_ways, work + loads.work
        # An optimal routing may need any link, and a demand that is cut off stays so.
        relied_on = (~down if optimal else in_either_way(peak > 0)) & ~loads.is_cut[:, None]
        groups.append((tree.settle(relied_on), down, peak, loads.is_cut))
    certainly_cut_off = sum(float(weight @ is_cut) for weight, _, _, is_cut in groups)
    unsampled = open_mass = tree.open_mass
    margin = _LEAST_MARGIN if open_mass else 0.0
    if open_mass > _NEGLIGIBLE * target and certainly_cut_off <= target:
        remainder, unsampled = tree.remainder(), 0.0
        count = max(100, int(min(most, tree.count * _MOST_WORK / work, _HITS_WANTED * open_mass / target)))
        margin = min(_MOST_MARGIN, margin + _ERRORS_OF_MARGIN * (open_mass / count / target) ** 0.5)
        for start in range(0, count, router.most_states):
            down = remainder.draw(min(router.most_states, count - start), rng)
            loads = router.loads(down, stop)
            groups.append((np.full(len(down), open_mass / count), down, loads.on_ways, loads.is_cut))
    weight, down, peak, is_cut = (np.concatenate(column) for column in zip(*groups, strict=True))
    cut_off, joined = float(weight @ is_cut) + unsampled, ~is_cut
    return DesignStates(
        weight[joined], down[joined], peak[joined], cut_off, certainly_cut_off, margin, optimal
    )

"""The best that traffic engineering could do: a state is short only if no split of the demands fits.

A further failure never helps, so a state that is short relies on no link.
"""

from copy import copy
from typing import Any, Self

import numpy as np

from relcore.jit import Flag
from relcore.methods.states.judge import Verdicts
from relcore.methods.traffic.detours import Known, broken_cut, new_flow, screen
from relcore.methods.traffic.program import Cut, Program, Solution
from relcore.methods.traffic.router import TOLERANCE, Router, either_way
from relcore.methods.traffic.shortest import ShortestRouter
from relcore.model.network import Bools, Floats

_MOST_ROUTINGS, _MOST_CUTS = 96, 192
_SEARCH_WORK = 3e-9  # for each way


class OptimalRouter(Router):
    """It learns from each program that it solves, which changes how soon it answers and never what."""

    def __init__(self, shortest: ShortestRouter) -> None:
        self.offered, self.capacity, self._shortest = shortest.offered, shortest.capacity, shortest
        none = np.empty((0, len(self.offered.way_tail)))
        self._known = Known(none, none, np.empty(0))
        self._program: Program | None = None
        self._basis: tuple[list, list] | None = None  # for copies to start from
        self.programs_solved = 0

    def __getstate__(self) -> dict[str, Any]:
        """A copy, here or on a cluster, sets up a solver of its own."""
        return self.__dict__ | {"_program": None}

    def with_capacity(self, capacity: Floats) -> Self:
        other = copy(self)
        other.capacity = capacity
        return other

    @property
    def limit(self) -> Floats:
        """No way needs room for more than all the traffic, which stands in for an unlimited capacity."""
        return np.minimum(super().limit, self.offered.volume.sum() * (1 + TOLERANCE))

    def judge(self, down: Bools, stop: Flag) -> Verdicts:
        loads, flow, limit = self._shortest.loads(down, stop), new_flow(self.offered), self.limit
        verdicts = Verdicts(loads.is_cut, np.zeros_like(down), loads.hits, 0.0)
        state, work = -1, loads.work
        while True:
            state = screen(
                self.offered, limit, self._known, down, loads.on_ways, state + 1, verdicts, flow, stop
            )
            if state == len(down):
                return verdicts._replace(work=work + int(flow.searches[0]) * len(limit) * _SEARCH_WORK)
            solution = self.solve(down[state], stop)
            work += solution.work
            if solution.routing is None:
                verdicts.fails[state] = True
            else:
                verdicts.relied_on[state] = either_way(solution.routing) > 0

    def bottleneck(self, down: Bools, stop: Flag) -> Cut | None:
        """Why this one state is short, where no demand is cut off."""
        cut = broken_cut(self._known, self._room(down))
        if cut < 0:
            return self.solve(down, stop).cut
        return Cut(self._known.cut_lengths[cut], float(self._known.cut_needs[cut]))

    def _room(self, down: Bools) -> Floats:
        return np.where(np.repeat(down, 2), 0.0, self.limit)

    def solve(self, down: Bools, stop: Flag) -> Solution:
        """One state, by a linear program."""
        self._program = self._program or Program(self.offered, self._basis)
        solution, known = self._program.solve(self._room(down), stop), self._known
        self.programs_solved += 1
        if solution.routing is not None:
            self._basis = self._basis or self._program.basis
            self._known = known._replace(routings=_joined(solution.routing, known.routings, _MOST_ROUTINGS))
        elif solution.cut:
            self._known = known._replace(
                cut_lengths=_joined(solution.cut.lengths, known.cut_lengths, _MOST_CUTS),
                cut_needs=_joined(solution.cut.need, known.cut_needs, _MOST_CUTS),
            )
        return solution


def _joined(latest: Floats | float, others: Floats, most: int) -> Floats:
    return np.concatenate((np.array([latest]), others[: most - 1]))

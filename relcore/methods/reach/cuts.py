"""The likeliest minimal sets of elements whose failure leaves a site no route within its limit.

A cut has some first member on any route, which splits the search. It also has a member on each of that
route's backups, which bounds its cost: −log of its probability.
"""

import heapq
from itertools import count as counter
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, int64, kernel
from relcore.methods.conditioning.branching import BACKUP_HEADER, Problem, split_on_pathset
from relcore.methods.conditioning.length_routes import LengthRouter
from relcore.methods.conditioning.partial_state import (
    HAZARD_IF_DOWN,
    HAZARD_IF_UP,
    PartialState,
    decide,
    undo,
)
from relcore.methods.cut_bounds.random_cuts import Members
from relcore.methods.reach.routes import Routes
from relcore.model.network import Floats, Ints

_NO_ELEMENTS = np.empty(0, np.int32)
_DIGITS = 9  # costs that agree to so many are tied, and the deepest of them goes first


class _Split(NamedTuple):
    failed: Members
    spared: Ints
    route: Ints  # its undecided elements, the cheapest first
    cost: float  # of `failed`, and the least that the backups add


class RouteCuts:
    """`best` is in order at every moment, and another thread may read it while the search goes on."""

    def __init__(self, routes: Routes, site: int, max_km: float) -> None:
        self._router, self._state = routes.router(site, max_km), routes.state.copy()
        self._problem = routes.problem(site)
        with np.errstate(divide="ignore"):
            self._cost = -np.log(routes.failure)
        self.best: list[Members] = []

    def search(self, count: int, most_tries: float, stop: Flag) -> list[Members]:
        serial, tries = counter(), 0
        queue: list[tuple[float, int, int, _Split, int]] = []

        def offer(split: _Split, place: int, least: float) -> None:
            if place < len(split.route):
                bound = max(least, round(split.cost + float(self._cost[split.route[place]]), _DIGITS))
                heapq.heappush(queue, (bound, -len(split.failed), -next(serial), split, place))

        failed: Members = ()
        spared, bound = _NO_ELEMENTS, 0.0
        while not stop[0]:
            if split := self._split(failed, spared, stop):
                offer(split, 0, bound)
            elif self._is_minimal(failed, stop) and not stop[0]:
                self.best = [*self.best, tuple(sorted(failed))]
            tries += 1
            if not queue or len(self.best) == count or tries >= most_tries:
                break
            bound, _, _, parent, place = heapq.heappop(queue)
            offer(parent, place + 1, bound)
            failed = (*parent.failed, int(parent.route[place]))
            spared = np.concatenate((parent.spared, parent.route[:place]))
        return self.best

    def _split(self, failed: Members, spared: Ints, stop: Flag) -> _Split | None:
        """Return None if `failed` leaves no route."""
        down = np.array(failed, np.int32)
        has_route, route, more = _route(
            self._problem, self._router, self._state, self._cost, down, spared, stop
        )
        if not has_route:
            return None
        route = route[np.argsort(self._cost[route], kind="stable")] if more < np.inf else _NO_ELEMENTS
        return _Split(failed, spared, route, float(self._cost[down].sum()) + more)

    def _is_minimal(self, cut: Members, stop: Flag) -> bool:
        """Without its last member, it was seen to leave a route."""
        return all(self._split(cut[:at] + cut[at + 1 :], _NO_ELEMENTS, stop) for at in range(len(cut) - 1))


@kernel
def _route(
    problem: Problem,
    router: LengthRouter,
    state: PartialState,
    cost: Floats,
    failed: Ints,
    spared: Ints,
    stop: Flag,
) -> tuple[bool, Ints, float]:
    """Return whether there is a route, its undecided elements, and the least cost of breaking its backups."""
    undo(state, 0)
    for element in failed:
        decide(state, element, HAZARD_IF_DOWN)
    for element in spared:
        decide(state, element, HAZARD_IF_UP)
    mark, tails = state.trail_size[0], np.empty(2)
    backups = np.empty(len(state.trail) + BACKUP_HEADER * problem.most_backups, np.int32)
    tier, written = split_on_pathset(problem, router, state, int64(0), int64(0), tails, backups, stop)
    least, place = 0.0 if tails[1] else np.inf, 0
    while place < written:
        first = place + BACKUP_HEADER
        place = first + backups[place + 1]
        cheapest = np.inf
        for member in range(first, place):
            cheapest = min(cheapest, cost[backups[member]])
        least += cheapest
    return tier == 0, state.trail[mark : state.trail_size[0]].copy(), least

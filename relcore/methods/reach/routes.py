"""A network with lengths and a goal, and the tree of one site's routes to that goal."""

import sys

import numpy as np

from relcore.graph.shortest import distances_from
from relcore.jit import Flag
from relcore.methods.conditioning.branching import ELSEWHERE, FAILURE, SHARED, Problem
from relcore.methods.conditioning.length_routes import LengthRouter, new_length_router
from relcore.methods.conditioning.partial_state import hazards, undecided_state
from relcore.methods.conditioning.tree import OPEN, GrowingTree, Tree
from relcore.model.network import Bools, Floats, Network

_TIE = 1e-11  # a route of just the limit counts, in whatever order its lengths are added
FIRST_WORK = 1e-4
_EXACT_WORK = 2e-3  # a tree that takes no more than this may as well be finished
_MOST_BACKUPS, _MOST_BYTES = 16, 1e8
_STEERING = 0.5  # more makes a search quicker, and its route use less of what is known to be up
_ONE_TIER = np.zeros(1, np.int32)  # the router holds the limit


def with_ties(max_km: Floats | float) -> Floats:
    """Return the limit to compare with. It is finite, so that no route at all is always beyond it."""
    with np.errstate(over="ignore"):
        return np.minimum(np.multiply(max_km, 1 + _TIE), sys.float_info.max)


class Routes:
    """What the sites that have one goal share. It never changes, so any thread may read it."""

    def __init__(self, network: Network, link_km: Floats, goal: int) -> None:
        self.network, self.link_km, self.goal = network, link_km, goal
        self.failure = network.element_failure
        self.state = undecided_state(network, hazards(self.failure))
        self._ranks = np.full(len(self.failure), ELSEWHERE, np.int32)
        self._ranks[network.link_count + network.node_count :] = SHARED
        self.usual_km, _ = distances_from(network, goal, link_km)  # even over what is down for certain
        self._hazard_left = _STEERING * distances_from(network, goal, self.state.link_hazard)[0]

    def km_without(self, lost: Bools) -> Floats:
        """Return each node's distance from the goal when these links are down."""
        return distances_from(self.network, self.goal, np.where(lost, np.inf, self.link_km))[0]

    def problem(self, site: int) -> Problem:
        """Backups need the two ends, and often a shock to be absent, so those are decided first."""
        ranks = self._ranks.copy()
        ranks[[self.network.link_count + site, self.network.link_count + self.goal]] = SHARED
        return Problem(_ONE_TIER, ranks, _MOST_BACKUPS)

    def router(self, site: int, max_km: float) -> LengthRouter:
        router = new_length_router(self.network, self.link_km, self.usual_km, self._hazard_left, self.goal)
        return router._replace(site=int(site), max_km=float(with_ties(max_km)))


class RouteTree:
    """The chance that the site has no route within the limit is `low`, plus `open_risk` at most."""

    def __init__(self, routes: Routes, site: int, max_km: float) -> None:
        self.routes, self.router = routes, routes.router(site, max_km)
        self._problem = routes.problem(site)
        self._growth = GrowingTree(self.router, routes.state.copy(), 2, 1, _MOST_BYTES)
        self.low, self.open_risk = 0.0, 1.0

    @property
    def tree(self) -> Tree:
        return self._growth.tree

    @property
    def work(self) -> float:
        return self._growth.work

    @property
    def is_full(self) -> bool:
        return self._growth.is_full

    def grow(self, work: float, stop: Flag) -> None:
        is_finished = self._growth.grow(self._problem, FAILURE, work, stop)
        self.low = min(1.0, float(self.tree.settled[:, 1].sum()))
        left = float(self.tree.by_split(OPEN) @ self.tree.tails[:, 1])
        # What is open may be too small for a float, and is still not nothing.
        self.open_risk = 0.0 if is_finished else max(left, sys.float_info.min)

    def grow_until(self, gap: float, work: float, stop: Flag) -> None:
        """Grow until what is open is within `gap` of `low`, as a share, or the tree has had `work` in all."""
        while self.open_risk and not self.is_full and self.work < work and not stop[0]:
            if self.work >= _EXACT_WORK and self.open_risk <= gap * self.low:
                return
            self.grow(max(FIRST_WORK, min(self.work / 3, work - self.work)), stop)

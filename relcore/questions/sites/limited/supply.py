"""A scenario's routes to its sources, and how long each site's may be."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.methods.reach.routes import Routes, with_ties
from relcore.model import Scenario
from relcore.model.network import Bools, Floats, network_of
from relcore.questions.sites.hub import with_hub


class Supply(NamedTuple):
    scenario: Scenario  # with the hub, which is the goal of its routes
    routes: Routes
    max_km: Floats  # by site

    def limits_of(self, sites: Sequence[int] | None = None) -> dict[int, float]:
        return {
            site: float(self.max_km[site]) for site in (range(len(self.max_km)) if sites is None else sites)
        }

    def unserved(self, failed: Bools) -> Bools:
        """Return which sites have no route within their limits when these elements are down."""
        km = self.routes.km_without(self.routes.network.links_lost(failed))
        return km[:-1] > with_ties(self.max_km)

    def at(self, failure: Floats) -> "Supply":
        """Return it with other probabilities for the elements of its own scenario."""
        routes = self.routes
        return self._replace(
            routes=Routes(with_failure(routes.network, failure), routes.link_km, routes.goal)
        )


def supply_of(scenario: Scenario, _stop: Flag) -> Supply:
    """A usual distance is with nothing failed, so it takes in links that are down for certain."""
    supplied = with_hub(scenario)
    link_km = np.array([link.length_km for link in scenario.links] + [0] * len(scenario.sources), np.float64)
    routes = Routes(network_of(supplied), link_km, len(scenario.nodes))
    max_km = np.full(len(scenario.nodes), np.inf if scenario.max_km is None else scenario.max_km)
    if scenario.max_stretch is not None:
        with np.errstate(over="ignore"):
            max_km = np.minimum(max_km, scenario.max_stretch * routes.usual_km[:-1])
    return Supply(supplied, routes, max_km)

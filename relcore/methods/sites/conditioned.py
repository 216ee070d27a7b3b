"""Bounds site by site, from conditioning on routes to the root. It suits sites that have a source nearby."""

import numpy as np

from relcore.graph.distances import NO_LIMIT
from relcore.jit import Flag
from relcore.methods.conditioning.branching import FAILURE, Problem, element_ranks
from relcore.methods.conditioning.nearest_routes import new_nearest_router
from relcore.methods.conditioning.partial_state import hazards, undecided_state
from relcore.methods.conditioning.tree import OPEN, GrowingTree, apart_derivatives
from relcore.methods.sites.bounds import SiteBounds, SlopeRequest
from relcore.model.network import Ints, Network

_MOST_BACKUPS, _MOST_BYTES = 16, 2e8
_FIRST_WORK = 1e-4


def condition_sites(
    network: Network, root: int, sites: Ints, gap: float, work: float, wanted: SlopeRequest, stop: Flag
) -> SiteBounds:
    """Each of `sites` gets `work`, or as much as brings its bounds within ±`gap` of their middle."""
    failure, nodes = network.element_failure, network.node_count
    known = SiteBounds(np.zeros(nodes), np.ones(nodes), np.zeros(nodes), np.zeros(len(failure)))
    state, ends = undecided_state(network, hazards(failure)), np.array([root, root], np.int32)
    router = new_nearest_router(network, ends[:1])._replace(ranked=ends)
    for site in sites.tolist():
        ends[1] = site
        ranks = element_ranks(network.with_terminals(ends))
        problem = Problem(np.array([NO_LIMIT], np.int32), ranks, _MOST_BACKUPS)
        growth, stage, spent = GrowingTree(router, state, 2, 1, _MOST_BYTES), _FIRST_WORK, 0.0
        while not stop[0]:
            is_finished = growth.grow(problem, FAILURE, min(stage, work - spent), stop)
            tree, spent, stage = growth.tree, spent + stage, 2 * stage
            low, left = tree.settled[:, 1].sum(), tree.by_split(OPEN) @ tree.tails[:, 1]
            known.low[site], known.high[site] = min(1.0, low), min(1.0, low + left)
            if is_finished or growth.is_full or spent >= work or left <= gap * (2 * low + left):
                break
        if wanted.direction is not None or wanted.weights is not None:
            birnbaum = apart_derivatives(growth.tree, failure)
            if wanted.direction is not None:
                known.slope[site] = (birnbaum * wanted.direction).sum()
            if wanted.weights is not None:
                known.birnbaum[:] += wanted.weights[site] * birnbaum
    return known

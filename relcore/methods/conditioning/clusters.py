"""Clusters of nodes that are so well tied together that making each one node changes almost nothing.

Merging two nodes can only lower the unreliability, and by no more than the chance that they are apart.
That is at most the chance that some disjoint routes between them are all broken. A node that can fail is not
merged but tied to its cluster by a perfect link, and its routes need hold only while it is up.
"""

import math

import numpy as np

from relcore.graph.subnetworks import Subnetwork, merged
from relcore.jit import Flag, inner, int64, kernel, stopped
from relcore.methods.conditioning.branching import product
from relcore.methods.conditioning.hop_routes import ALLOWED, DONE, WORK_PER_STEP, exhausted
from relcore.methods.conditioning.nearest_routes import (
    UNRANKED,
    NearestRouter,
    new_nearest_router,
    rely_on_nearest,
)
from relcore.methods.conditioning.partial_state import (
    HAZARD_IF_DOWN,
    HAZARD_IF_UP,
    PartialState,
    decide,
    hazard_since,
    hazards,
    set_hazard,
    undecided_state,
    undo,
)
from relcore.model.network import Floats, Ints, Network


def merge_clusters(
    network: Network, most_loss: float, most_work: float, stop: Flag
) -> tuple[Subnetwork, float, float]:
    """The network with its clusters merged; the most that this takes off the answer; and the work.

    Each node's merging takes off `most_loss` at most. All the terminals may have become one.
    """
    router = new_nearest_router(network, np.arange(network.node_count, dtype=np.int32))
    router.rank[:], router.work[ALLOWED] = UNRANKED, int(most_work / WORK_PER_STEP)
    state = undecided_state(network, hazards(network.element_failure))
    tails = np.repeat(np.arange(network.node_count), np.diff(network.first_arc))
    with np.errstate(divide="ignore"):
        log_alone = np.bincount(tails, np.log(network.link_failure[network.arc_link]), network.node_count)
    least_loss, seeds = np.exp(log_alone), np.argsort(log_alone, kind="stable").astype(np.int32)
    seeds = seeds[network.node_failure[seeds] == 0]
    loss = _grow_clusters(router, state, seeds, least_loss, most_loss, network.link_count, stop)
    return _with_clusters(network, router.rank), loss, int(router.work[DONE]) * WORK_PER_STEP


def _with_clusters(network: Network, cluster: Ints) -> Subnetwork:
    nodes = np.arange(network.node_count, dtype=np.int32)
    cluster, can_fail = np.where(cluster == UNRANKED, nodes, cluster), network.node_failure > 0
    tied = nodes[can_fail & (cluster != nodes)]
    needless = cluster[network.source] == cluster[network.target]
    with_ties = network._replace(
        source=np.append(network.source, tied),
        target=np.append(network.target, cluster[tied]),
        link_failure=np.append(np.where(needless, 1.0, network.link_failure), np.zeros(len(tied))),
    )
    smaller, elements = merged(with_ties, np.where(can_fail, nodes, cluster))
    # The ties have no place in the larger network. They never fail, so none is ever looked up.
    return Subnetwork(smaller, np.where(elements < network.link_count, elements, elements - len(tied)))


@kernel
def _grow_clusters(
    router: NearestRouter,
    state: PartialState,
    seeds: Ints,
    least_loss: Floats,
    most_loss: float,
    first_node: int,
    stop: Flag,
) -> float:
    """A node's rank becomes its cluster. It is tried again whenever a neighbour joins."""
    total, members = 0.0, router.ranked
    for seed in seeds:
        if router.rank[seed] != UNRANKED or least_loss[seed] > most_loss:
            continue
        router.rank[seed], members[0], taken, size = seed, seed, 0, 1
        while taken < size and not exhausted(router.work, stop):
            node = members[taken]
            taken += 1
            for head in router.arc_head[router.first_arc[node] : router.first_arc[node + 1]]:
                if router.rank[head] == UNRANKED and least_loss[head] <= most_loss and not stopped(stop):
                    decide(state, first_node + head, HAZARD_IF_UP)
                    loss = _all_routes_broken(router, state, head, int64(seed))
                    if loss <= most_loss:
                        router.rank[head], members[size] = seed, head
                        total, size = total + loss, size + 1
    return total


@inner
def _all_routes_broken(router: NearestRouter, state: PartialState, node: int, cluster: int) -> float:
    chance, taken = 1.0, state.trail_size[0]
    while chance > 0 and rely_on_nearest(router, state, node, cluster, cluster + 1):
        chance = product(chance, -math.expm1(-hazard_since(state, taken)))
        for place in range(taken, state.trail_size[0]):
            set_hazard(state, state.trail[place], HAZARD_IF_DOWN)
        taken = state.trail_size[0]
    undo(state, 0)
    return chance

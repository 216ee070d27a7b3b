"""Which nodes are joined, for questions that are asked once rather than once a sample."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from relcore.model.network import Bools, Ints, Network


def components(network: Network, lost: Bools) -> Ints:
    """A label for each node, equal where the links that are not `lost` join them."""
    ends = (network.source[~lost], network.target[~lost])
    graph = coo_array((np.ones(len(ends[0]), np.bool_), ends), shape=(network.node_count,) * 2)
    return connected_components(graph, directed=False)[1]


def cut_off(network: Network, failed: Bools) -> Ints:
    """The terminals outside the largest joined group of them, when the elements in `failed` have failed."""
    labels = components(network, network.links_lost(failed))[network.terminals]
    alive = ~failed[network.link_count + network.terminals]
    group_sizes = np.bincount(labels)[labels] * alive
    return network.terminals[labels != labels[np.argmax(group_sizes)]]

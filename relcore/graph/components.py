"""Which nodes are joined, for questions that are asked once rather than once a sample."""

import numpy as np

from relcore.jit import kernel
from relcore.model.network import Bools, Ints, Network


def components(network: Network, lost: Bools) -> Ints:
    """For each node, the first node that the links which are not `lost` join it to."""
    labels = np.full(network.node_count, -1, np.int32)
    _flood(network.first_arc, network.arc_link, network.arc_head, lost, labels, np.empty_like(labels))
    return labels


@kernel
def _flood(first_arc: Ints, arc_link: Ints, arc_head: Ints, lost: Bools, labels: Ints, stack: Ints) -> None:
    for start in range(len(labels)):
        if labels[start] >= 0:
            continue
        labels[start], stack[0], waiting = start, start, 1
        while waiting:
            waiting -= 1
            node = stack[waiting]
            for arc in range(first_arc[node], first_arc[node + 1]):
                if labels[arc_head[arc]] < 0 and not lost[arc_link[arc]]:
                    labels[arc_head[arc]], stack[waiting] = start, arc_head[arc]
                    waiting += 1


def cut_off(network: Network, failed: Bools) -> Ints:
    """The terminals outside the largest joined group of them, when the elements in `failed` have failed."""
    labels = components(network, network.links_lost(failed))[network.terminals]
    alive = ~failed[network.link_count + network.terminals]
    group_sizes = np.bincount(labels)[labels] * alive
    return network.terminals[labels != labels[np.argmax(group_sizes)]]

"""Whom each element cuts off by itself, where any route will do."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from relcore.graph.components import components
from relcore.graph.dependants import dependants
from relcore.jit import Flag
from relcore.model import Scenario
from relcore.model.network import Ints, network_of
from relcore.questions.sites.hub import weights_of, with_hub


class Loss(NamedTuple):
    weight: float
    site_count: int
    find_sites: Callable[[], Ints]  # in order. All the rows' together may not fit in memory


def losses(scenario: Scenario, _stop: Flag) -> Iterator[Loss]:
    """Yield one for each of the scenario's elements."""
    supplied = with_hub(scenario)
    network, weights = network_of(supplied), list(weights_of(supplied))
    failure = network.element_failure
    found = dependants(network, network.node_count - 1, network.links_lost(failure == 1), weights)
    order, own = np.array(found.order, np.int32), set(scenario.elements)

    def branch(top: int) -> Ints:
        return order[found.place[top] : found.place[top] + found.size[top]]

    def loss(place: int) -> tuple[list[Ints], float]:
        """Return the sites that this element cuts off, in groups, and their weight."""
        node = place - network.link_count
        if node < 0:
            top = found.behind_link.get(place)
            return ([], 0.0) if top is None else ([branch(top)], found.weight[top])
        if node >= network.node_count:
            failed = failure == 1
            failed[place] = True
            labels = components(network, network.links_lost(failed))
            sites = order[labels[order] != labels[-1]]
            return [sites], math.fsum(weights[site] for site in sites.tolist())
        if found.place[node] < 0:
            return [], 0.0
        tops = found.behind_node.get(node, [])
        weight = math.fsum([weights[node], *(found.weight[top] for top in tops)])
        return [branch(node)[:1], *map(branch, tops)], weight

    for place, element in enumerate(supplied.elements):
        if element in own:
            groups, weight = loss(place)
            yield Loss(float(weight), sum(map(len, groups)), partial(_in_order, groups))


def _in_order(groups: list[Ints]) -> Ints:
    return np.sort(np.concatenate([np.empty(0, np.int32), *groups]))

"""What is left when some elements are forced down."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relcore.graph.components import components, cut_off
from relcore.model import Element, Scenario
from relcore.model.network import network_of


@dataclass(frozen=True)
class Outage:
    scenario: Scenario  # with those elements down for certain: run it for the new answer
    lost_links: tuple[str, ...]
    cut_off_nodes: tuple[str, ...]  # those that the largest group of terminals no longer reaches
    cut_off_terminals: tuple[str, ...]


def force_down(scenario: Scenario, elements: Iterable[Element]) -> Outage:
    after = scenario.with_probabilities(dict.fromkeys(elements, 1.0))
    network = network_of(after)
    failed = network.element_failure == 1
    dead = [node for shock in after.shocks if after.probability(shock) == 1 for node in shock.nodes]
    failed[[network.link_count + after.node_index[node] for node in dead]] = True
    lost, apart = network.links_lost(failed), cut_off(network, failed)
    labels = components(network, lost)
    main = labels[np.setdiff1d(network.terminals, apart)[0]]
    unreached = (labels != main) | failed[network.link_count :][: network.node_count]
    return Outage(
        after,
        tuple(scenario.links[link].id for link in np.flatnonzero(lost)),
        tuple(scenario.nodes[node].id for node in np.flatnonzero(unreached)),
        tuple(scenario.nodes[node].id for node in network.terminals if unreached[node]),
    )

"""What is left when some elements are forced down."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relcore.graph.components import components
from relcore.model import Element, Scenario
from relcore.model.network import network_of
from relcore.questions.sites.hub import with_hub


@dataclass(frozen=True)
class Outage:
    scenario: Scenario  # with those elements down for certain: run it for the new answer
    lost_links: tuple[str, ...]
    cut_off_nodes: tuple[str, ...]  # those that the largest group of terminals no longer reaches
    cut_off_terminals: tuple[str, ...] | None  # None where it is the sources that count


def force_down(scenario: Scenario, elements: Iterable[Element]) -> Outage:
    after = scenario.with_probabilities(dict.fromkeys(elements, 1.0))
    network = network_of(after)
    failed = network.element_failure == 1
    dead = [node for shock in after.resolved_shocks if after.probability(shock) == 1 for node in shock.nodes]
    failed[[network.link_count + after.node_index[node] for node in dead]] = True
    lost, dead_nodes = network.links_lost(failed), failed[network.link_count :][: network.node_count]
    labels = components(network, lost)
    groups = labels[network.terminals]
    living = np.bincount(groups, ~dead_nodes[network.terminals])
    # Of groups with as many terminals, the one with most nodes: a lone site is cut off, not all the rest.
    main = groups[np.lexsort((-np.bincount(labels)[groups], -living[groups]))[0]]
    unreached = (labels != main) | dead_nodes
    return Outage(
        after,
        tuple(scenario.links[link].id for link in np.flatnonzero(lost)),
        tuple(scenario.nodes[node].id for node in np.flatnonzero(unreached)),
        tuple(scenario.nodes[node].id for node in network.terminals if unreached[node]),
    )


def unserved(scenario: Scenario, elements: Iterable[Element]) -> Outage:
    """Here a node is cut off if it is down, or reaches no source that is up."""
    after = scenario.with_probabilities(dict.fromkeys(elements, 1.0))
    outage = force_down(with_hub(after), ())
    lost = tuple(link for link in outage.lost_links if link in scenario.link_index)
    return Outage(after, lost, outage.cut_off_nodes, None)

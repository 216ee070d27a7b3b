"""Who is cut off from the largest group of terminals."""

from dataclasses import dataclass

import numpy as np

from relcore.graph.components import components
from relcore.model import Scenario
from relcore.model.network import network_of
from relcore.presenting.names import Names
from relcore.questions.harm import NOBODY, Harm, Sentence, cut_off_text


@dataclass(frozen=True)
class ContactHarm(Harm):
    terminals: tuple[str, ...]  # those among `cut_off`

    def sentences(self, names: Names) -> list[Sentence]:
        terminals = set(self.terminals)
        others = [name for name in self.cut_off if name not in terminals]
        also = [Sentence(cut_off_text(names, others, "other site"), "warn")] if others else []
        if terminals:
            return [Sentence(cut_off_text(names, self.terminals, "terminal"), "bad"), *also]
        return [Sentence("The terminals are still in contact.", "good"), *also] if others else [NOBODY]


def terminals_cut_off(scenario: Scenario, anchor: int | None = None) -> ContactHarm:
    """With an `anchor`, the position of a node, it is that node's group that the others are cut off from."""
    network = network_of(scenario)
    failed = network.element_failure == 1
    dead_nodes = failed[network.link_count :][: network.node_count]  # a view, so marking one marks both
    for shock in scenario.resolved_shocks:
        if scenario.probability(shock) == 1:
            dead_nodes[[scenario.node_index[node] for node in shock.nodes]] = True
    lost = network.links_lost(failed)
    labels = components(network, lost)
    groups = labels[network.terminals]
    living = np.bincount(groups, ~dead_nodes[network.terminals])
    # Of groups with as many terminals, the one with most nodes: a lone site is cut off, not all the rest.
    main = groups[np.lexsort((-np.bincount(labels)[groups], -living[groups]))[0]]
    unreached = (labels != (main if anchor is None else labels[anchor])) | dead_nodes
    return ContactHarm(
        tuple(scenario.links[link].id for link in np.flatnonzero(lost)),
        tuple(scenario.nodes[node].id for node in np.flatnonzero(unreached)),
        tuple(scenario.nodes[node].id for node in network.terminals if unreached[node]),
    )

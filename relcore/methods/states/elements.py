"""The links, nodes and shocks that may or may not fail, the likeliest first, and the links under each."""

from typing import NamedTuple

import numpy as np

from relcore.jit import kernel
from relcore.model.network import Bools, Floats, Ints, Network


class Elements(NamedTuple):
    """On the layer of circuits, its links are paths. A judge sees circuits, each up while any path is."""

    position: Ints  # among the scenario's elements
    failure: Floats
    first_link: Ints
    link: Ints
    always_down: Bools  # links
    circuit: Ints = np.empty(0, np.int32)  # of each link, if they are paths
    circuit_count: int = 0

    @property
    def nothing_failed(self) -> Bools:
        """One state, in which only what is down for certain is down."""
        return links_down(self, np.zeros((1, len(self.failure)), np.bool_))


def uncertain_elements(network: Network) -> Elements:
    failure = network.element_failure
    always_down = network.links_lost(failure == 1)
    first_node, first_shock = network.link_count, network.link_count + network.node_count

    def links_under(element: int) -> Ints:
        if element >= first_shock:
            return network.links_under(element - first_shock)
        return network.links_at(element - first_node) if element >= first_node else np.array([element])

    position = np.flatnonzero((failure > 0) & (failure < 1))
    position = position[np.argsort(-failure[position], kind="stable")]
    links = [links_under(element) for element in position.tolist()]
    return Elements(
        position.astype(np.int32),
        failure[position],
        np.cumsum([0, *map(len, links)]).astype(np.int32),
        np.concatenate([np.empty(0), *links]).astype(np.int32),
        always_down,
    )


def links_down(elements: Elements, failed: Bools) -> Bools:
    """A row of the judge's links for each row of elements."""
    down = _covered(elements, failed)
    return _all_paths_down(down, elements.circuit, elements.circuit_count) if elements.circuit_count else down


def elements_over(elements: Elements, links: Bools) -> Bools:
    """For each row of the judge's links, the elements whose failure could help to take one of them down."""
    return _covering(
        elements, np.ascontiguousarray(links[:, elements.circuit]) if elements.circuit_count else links
    )


@kernel
def _covered(elements: Elements, failed: Bools) -> Bools:
    down = np.empty((len(failed), len(elements.always_down)), np.bool_)
    for state in range(len(failed)):
        for link in range(down.shape[1]):
            down[state, link] = elements.always_down[link]
        for element in range(failed.shape[1]):
            if failed[state, element]:
                for place in range(elements.first_link[element], elements.first_link[element + 1]):
                    down[state, elements.link[place]] = True
    return down


@kernel
def _all_paths_down(paths: Bools, circuit: Ints, circuit_count: int) -> Bools:
    down = np.ones((len(paths), circuit_count), np.bool_)
    for state in range(len(paths)):
        for path in range(len(circuit)):
            down[state, circuit[path]] &= paths[state, path]
    return down


@kernel
def _covering(elements: Elements, links: Bools) -> Bools:
    over = np.zeros((len(links), len(elements.failure)), np.bool_)
    for state in range(len(links)):
        for element in range(over.shape[1]):
            for place in range(elements.first_link[element], elements.first_link[element + 1]):
                over[state, element] |= links[state, elements.link[place]]
    return over

"""What can take each link down."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relcore.model.network import Ints, Network


class Causes(NamedTuple):
    """Link k is taken down by element[first[k] : first[k + 1]]: itself, its ends and its shocks."""

    first: Ints
    element: Ints

    def over(self, links: Ints) -> tuple[Ints, Ints]:
        """Return the elements over each of these links in turn, and how many each link has."""
        sizes = self.first[links + 1] - self.first[links]
        places = np.repeat(self.first[links] - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
        return self.element[places], sizes

    def over_path(self, links: Sequence[int]) -> Ints:
        return np.unique(self.over(np.array(links, np.int32))[0])


def causes_of(network: Network) -> Causes:
    links, first_node = np.arange(network.link_count), network.link_count
    shock = np.repeat(np.arange(len(network.shock_failure)), np.diff(network.first_covered))
    link = np.concatenate((links, links, links, network.covered_link))
    element = np.concatenate(
        (
            links,
            first_node + network.source,
            first_node + network.target,
            first_node + network.node_count + shock,
        )
    )
    order = np.argsort(link, kind="stable")
    first = np.searchsorted(link[order], np.arange(network.link_count + 1))
    return Causes(first.astype(np.int32), element[order].astype(np.int32))

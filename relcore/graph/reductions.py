"""Reductions that keep the unreliability: irrelevant parts, blocks, series and parallel links.

A merged link keeps the shocks of its members, and blocks under a common shock stay together.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relcore.graph.blocks import relevant_blocks
from relcore.graph.components import components
from relcore.graph.series_parallel import merge_links
from relcore.graph.subnetworks import Cover, cover_of, in_series, merged, subnetwork, tied_together
from relcore.model.network import Ints, Network, make_network

_MOST_PASSES = 4  # a pass that takes shocks out may let the next merge more links


def either(first: float, second: float) -> float:
    """The probability of at least one of two independent events, with nothing cancelled."""
    return first + second * (1 - first)


def any_of(probabilities: ArrayLike) -> float:
    """The same for many."""
    with np.errstate(divide="ignore"):
        return 0.0 - float(np.expm1(np.log1p(-np.asarray(probabilities, float)).sum()))


@dataclass(frozen=True)
class Reduction:
    """The terminals are apart if an event of probability `fatal` occurs, or those of any part are.

    All of these are independent.
    """

    fatal: float
    parts: tuple[Network, ...]

    def combine(self, of_parts: Iterable[float]) -> float:
        total = self.fatal
        for unreliability in of_parts:
            total = either(total, unreliability)
        return total


def reduce_network(network: Network, in_one_part: bool = False) -> Reduction:
    """The terminals must not be apart for certain."""
    fatal = 0.0
    for _ in range(_MOST_PASSES):
        shocks = np.count_nonzero(network.shock_failure)
        taken_out, left = _reduce_once(network)
        fatal = either(fatal, taken_out)
        if left is None:
            return Reduction(fatal, ())
        blocks = left
        if len(blocks.shock_failure) == shocks:
            break
        network = tied_together(blocks)
    parts = _independent_parts(blocks)
    return Reduction(fatal, (in_series(parts),) if in_one_part else parts)


def _reduce_once(network: Network) -> tuple[float, Network | None]:
    """The chance of what was taken out, and the blocks that are left, which do not touch."""
    failure = network.element_failure
    if not network.link_failure.all() or (failure == 1).any():
        node_of = components(network, network.links_lost(failure > 0))
        if len(np.unique(node_of[network.terminals])) < 2:
            return 0.0, None
        link_failure = np.where(network.links_lost(failure == 1), 1.0, network.link_failure)
        network = merged(network._replace(link_failure=link_failure), node_of).network
    block, is_needed = relevant_blocks(network)
    fatal = any_of(network.node_failure[is_needed])
    network = network._replace(is_terminal=is_needed, node_failure=network.node_failure * ~is_needed)
    blocks = _apart(network, block)
    result = merge_links(blocks)

    shock, link = cover_of(blocks)
    link, chances = result.home[link], blocks.shock_failure.copy()
    on_bridge = np.unique(shock[result.is_bridge[link]])
    fatal = either(either(fatal, result.fatal), any_of(chances[on_bridge]))
    chances[on_bridge] = 0.0
    links = np.flatnonzero(result.is_left).astype(np.int32)
    if not len(links):
        return fatal, None
    left = subnetwork(result.network._replace(shock_failure=chances), links, Cover(shock, link)).network
    return fatal, _without_lone_shocks(left)


def _apart(network: Network, block: Ints) -> Network:
    """The relevant blocks, each with its own copy of the nodes that it shares."""
    links = np.flatnonzero(block >= 0).astype(np.int32)
    ends = block * np.int64(network.node_count) + np.stack((network.source, network.target))
    copies, places = np.unique(ends[:, links], return_inverse=True)
    ends[:, links], nodes = places.reshape(2, -1), copies % network.node_count
    copied = network._replace(
        source=ends[0],
        target=ends[1],
        is_terminal=network.is_terminal[nodes],
        node_failure=network.node_failure[nodes],
    )
    return subnetwork(copied, links).network


def _without_lone_shocks(network: Network) -> Network:
    """A shock over one link is one more way for that link to fail."""
    is_lone = np.diff(network.first_covered) == 1
    if not is_lone.any():
        return network
    links = network.covered_link[network.first_covered[:-1][is_lone]]
    hit = -np.expm1(np.bincount(links, np.log1p(-network.shock_failure[is_lone]), network.link_count))
    folded = network._replace(
        link_failure=network.link_failure + hit * (1 - network.link_failure),
        shock_failure=network.shock_failure * ~is_lone,
    )
    return subnetwork(folded, np.arange(network.link_count, dtype=np.int32)).network


def _independent_parts(blocks: Network) -> tuple[Network, ...]:
    """Blocks under a common shock are not independent, and stay together."""
    shock, link = cover_of(blocks)
    group = components(blocks, np.zeros(blocks.link_count, np.bool_))
    if not group.any():
        return (blocks,)
    if len(shock):
        ties = np.stack((group[blocks.source[link]], blocks.node_count + shock), 1)
        nodes = np.zeros(blocks.node_count + len(blocks.shock_failure))
        group = components(make_network(ties, np.zeros(len(ties)), nodes, ()), np.zeros(len(ties), np.bool_))[
            group
        ]
    of_link, names = group[blocks.source], np.unique(group)
    parts = (
        subnetwork(blocks, links, Cover(shock[pairs], link[pairs])).network
        for links, pairs in zip(_places_by(of_link, names), _places_by(of_link[link], names), strict=True)
    )
    return tuple(tied_together(part) if len(part.shock_failure) else part for part in parts)


def _places_by(keys: Ints, names: Ints) -> list[Ints]:
    """For each of `names`, the places where `keys` has it."""
    order = np.argsort(keys, kind="stable").astype(np.int32)
    return np.split(order, np.searchsorted(keys[order], names[1:]))

"""Reductions that keep the unreliability: irrelevant parts, series and parallel links, blocks."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from networkx.utils import UnionFind

from relcore.graph.blocks import relevant_blocks
from relcore.graph.components import components
from relcore.model.network import Network, make_network

Shocks = frozenset[int]
_End = tuple[int, Shocks]  # where a link leads, and the shocks over it
_NO_SHOCKS: Shocks = frozenset()


def either(first: float, second: float) -> float:
    """The probability of at least one of two independent events, with nothing cancelled."""
    return first + second * (1 - first)


class _Link(NamedTuple):
    source: int
    target: int
    shocks: Shocks
    failure: float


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
    whole = _contracted(network)
    whole.merge_locally()
    fatal, blocks = whole.fatal, []
    for nodes, terminals in relevant_blocks(whole.neighbours(), whole.terminals):
        block = _Graph(whole.node_failure, terminals, whole.links_among(nodes))
        block.merge_locally()
        fatal = either(fatal, block.fatal)
        if len(block.terminals) > 1:
            blocks.append(block)
    groups = [blocks] if in_one_part and blocks else _sharing_shocks(blocks)
    return Reduction(fatal, tuple(_as_network(group, network) for group in groups))


class _Graph:
    """A multigraph being reduced. Parallel links under the same shocks merge as they are added."""

    def __init__(self, node_failure: list[float], terminals: Iterable[int], links: Iterable[_Link]) -> None:
        self.fatal = 0.0
        self.node_failure = node_failure  # shared between blocks, so that a cut node is counted once
        self.terminals: set[int] = set()
        self.links_at: dict[int, dict[_End, float]] = defaultdict(dict)
        for terminal in terminals:
            self._make_terminal(terminal)
        for link in links:
            self._add(*link)

    def neighbours(self) -> dict[int, list[int]]:
        return {node: [other for other, _ in links] for node, links in self.links_at.items()}

    def links_among(self, nodes: Iterable[int]) -> list[_Link]:
        # The busiest node is skipped, since a hub may be in thousands of blocks.
        *others, hub = sorted(nodes, key=lambda node: len(self.links_at[node]))
        inside = set(others)
        return [
            _Link(node, other, shocks, failure)
            for node in others
            for (other, shocks), failure in self.links_at[node].items()
            if other == hub or (node < other and other in inside)
        ]

    def merge_locally(self) -> None:
        waiting = list(self.links_at)
        while waiting and len(self.terminals) > 1:
            node = waiting.pop()
            if 0 < len(self.links_at.get(node, ())) <= 2:
                links = list(self.links_at[node].items())
                if (
                    self._merge_terminal(links)
                    if node in self.terminals
                    else self._merge_passage(node, links)
                ):
                    self.terminals.discard(node)
                    for other, shocks in self.links_at.pop(node):
                        del self.links_at[other][node, shocks]
                        waiting.append(other)

    def _merge_passage(self, node: int, links: list[tuple[_End, float]]) -> bool:
        """A dead end is irrelevant. Two links in series, with the node between them, are one link."""
        if len(links) == 2:
            ((left, left_shocks), one), ((right, right_shocks), two) = links
            self._add(
                left, right, left_shocks | right_shocks, either(either(one, two), self.node_failure[node])
            )
        return True

    def _merge_terminal(self, links: list[tuple[_End, float]]) -> bool:
        ((left, left_shocks), one), ((right, right_shocks), two) = links[0], links[-1]
        if left_shocks or right_shocks:
            return False
        if len(links) == 1:
            self.fatal = either(self.fatal, one)
            self._make_terminal(left)
            return True
        both = one * two
        if both > 0.5 or left not in self.terminals or right not in self.terminals:
            return False
        # Between two terminals: given that one link works, the neighbours are joined if both do.
        self.fatal = either(self.fatal, both)
        self._add(left, right, _NO_SHOCKS, min(1.0, (one * (1 - two) + two * (1 - one)) / (1 - both)))
        return True

    def _make_terminal(self, node: int) -> None:
        self.terminals.add(node)
        self.fatal = either(self.fatal, self.node_failure[node])
        self.node_failure[node] = 0.0

    def _add(self, source: int, target: int, shocks: Shocks, failure: float) -> None:
        if source != target:
            failure *= self.links_at[source].get((target, shocks), 1.0)
            self.links_at[source][target, shocks] = self.links_at[target][source, shocks] = failure


def _contracted(network: Network) -> _Graph:
    """Without the links that are always down, and with the ends of those always up made one node."""
    failure = network.element_failure
    node_of = components(network, network.links_lost(failure > 0)).tolist()
    shocks_over: dict[int, list[int]] = defaultdict(list)
    for shock in network.shock_failure.nonzero()[0].tolist():
        for link in network.links_under(shock).tolist():
            shocks_over[link].append(shock)
    source, target, link_failure = (
        a.tolist() for a in (network.source, network.target, network.link_failure)
    )
    links = (
        _Link(
            node_of[source[link]],
            node_of[target[link]],
            frozenset(shocks_over.get(link, ())),
            link_failure[link],
        )
        for link in (~network.links_lost(failure == 1)).nonzero()[0].tolist()
    )
    return _Graph(
        network.node_failure.tolist(), [node_of[node] for node in network.terminals.tolist()], links
    )


def _sharing_shocks(blocks: list[_Graph]) -> list[list[_Graph]]:
    """Blocks under a common shock are not independent, and stay together."""
    groups = UnionFind(range(len(blocks)))
    first_under: dict[int, int] = {}
    for number, block in enumerate(blocks):
        for shock in {shock for links in block.links_at.values() for _, shocks in links for shock in shocks}:
            groups.union(number, first_under.setdefault(shock, number))
    return [[blocks[number] for number in sorted(group)] for group in sorted(groups.to_sets(), key=min)]


def _as_network(blocks: list[_Graph], original: Network) -> Network:
    """One network that fails when any of the blocks does."""
    links = [link for block in blocks for link in block.links_among(block.links_at)]
    # Blocks that do not touch are tied together, terminal to terminal, by links that never fail.
    pieces = UnionFind()
    for block in blocks:
        pieces.union(*block.terminals)
    anchors = sorted(min(piece) for piece in pieces.to_sets())
    links += [_Link(one, other, _NO_SHOCKS, 0.0) for one, other in pairwise(anchors)]
    links.sort(key=lambda link: sorted(link[:2]))

    link_failure = [link.failure for link in links]
    links_under: dict[int, list[int]] = defaultdict(list)
    for number, link in enumerate(links):
        for shock in link.shocks:
            links_under[shock].append(number)
    shocks = []
    for shock, covered in sorted(links_under.items()):
        if len(covered) == 1:
            link_failure[covered[0]] = either(link_failure[covered[0]], original.shock_failure[shock])
        else:
            shocks.append((original.shock_failure[shock], covered))

    place = {node: number for number, node in enumerate(sorted({end for link in links for end in link[:2]}))}
    return make_network(
        [(place[link.source], place[link.target]) for link in links],
        link_failure,
        [blocks[0].node_failure[node] for node in place],
        sorted({place[terminal] for block in blocks for terminal in block.terminals}),
        shocks,
    )

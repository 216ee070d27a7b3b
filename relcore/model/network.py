"""A scenario at one ε, as the arrays that kernels take."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relcore.errors import InputError
from relcore.model.scenario import Scenario

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


class Network(NamedTuple):
    """Links, nodes and shocks by position.

    There are always two terminals or more, so a node's failure is the same as the loss of
    all its links. A shock therefore lists links alone, those of its nodes included.
    A link may join a node to itself; it has no arcs and never matters.
    """

    source: Ints
    target: Ints
    # The arcs out of node v are first_arc[v] to first_arc[v + 1] − 1.
    first_arc: Ints
    arc_link: Ints
    arc_head: Ints
    terminals: Ints
    is_terminal: Bools
    link_failure: Floats
    node_failure: Floats
    shock_failure: Floats
    # Shock s takes down covered_link[first_covered[s] : first_covered[s + 1]].
    first_covered: Ints
    covered_link: Ints

    @property
    def link_count(self) -> int:
        return len(self.source)

    @property
    def node_count(self) -> int:
        return len(self.is_terminal)

    @property
    def element_failure(self) -> Floats:
        """Links, then nodes, then shocks, as in `Scenario.elements`."""
        return np.concatenate((self.link_failure, self.node_failure, self.shock_failure))

    @property
    def has_shared_failures(self) -> bool:
        return bool(self.node_failure.any() or self.shock_failure.any())

    def links_at(self, node: int) -> Ints:
        return self.arc_link[self.first_arc[node] : self.first_arc[node + 1]]

    def links_under(self, shock: int) -> Ints:
        return self.covered_link[self.first_covered[shock] : self.first_covered[shock + 1]]

    def links_lost(self, failed: Bools) -> Bools:
        """The links that are down when the elements marked in `failed` have failed."""
        first_node, first_shock = self.link_count, self.link_count + self.node_count
        nodes, shocks = failed[first_node:first_shock], failed[first_shock:]
        lost = failed[:first_node] | nodes[self.source] | nodes[self.target]
        if shocks.any():
            lost[self.covered_link[np.repeat(shocks, np.diff(self.first_covered))]] = True
        return lost

    def with_shocks(self, failure: Floats, shock: Ints, link: Ints) -> "Network":
        """With these shocks in place of its own. Shock `shock[i]` takes down link `link[i]`."""
        pairs = np.sort(shock * np.int64(self.link_count) + link)
        shock, link = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], max(1, self.link_count))
        return self._replace(
            shock_failure=np.ascontiguousarray(failure),
            first_covered=_starts(np.bincount(shock, minlength=len(failure))),
            covered_link=link.astype(np.int32),
        )

    def with_terminals(self, terminals: ArrayLike) -> "Network":
        chosen = np.array(terminals, np.int32)
        is_terminal = np.zeros(self.node_count, np.bool_)
        is_terminal[chosen] = True
        return self._replace(terminals=chosen, is_terminal=is_terminal)


def make_network(
    ends: ArrayLike,
    link_failure: ArrayLike,
    node_failure: ArrayLike,
    terminals: ArrayLike,
    shocks: Sequence[tuple[float, Iterable[int]]] = (),
) -> Network:
    """A network from each link's two ends, and each shock's probability and links."""
    source, target = np.array(ends, np.int32).reshape(-1, 2).T.copy()
    node_failure = np.array(node_failure, np.float64)
    links = np.flatnonzero(source != target).astype(np.int32)
    tails = np.column_stack((source[links], target[links])).ravel()
    heads = np.column_stack((target[links], source[links])).ravel()
    by_tail = np.argsort(tails, kind="stable")
    plain = Network(
        source=source,
        target=target,
        first_arc=_starts(np.bincount(tails, minlength=len(node_failure))),
        arc_link=links[by_tail // 2],
        arc_head=heads[by_tail],
        terminals=np.empty(0, np.int32),
        is_terminal=np.zeros(len(node_failure), np.bool_),
        link_failure=np.array(link_failure, np.float64),
        node_failure=node_failure,
        shock_failure=np.empty(0),
        first_covered=np.zeros(1, np.int32),
        covered_link=np.empty(0, np.int32),
    ).with_terminals(terminals)
    if not shocks:
        return plain
    chances, members = zip(*shocks, strict=True)
    return plain.with_shocks(np.array(chances, np.float64), *_pairs([list(links) for links in members]))


def network_of(scenario: Scenario, between: Sequence[str] = ()) -> Network:
    """The arrays of a scenario at its own ε, with every part in its position.

    `between` gives the ids of terminals in place of its own.
    """
    if scenario.layer:
        raise InputError("This cannot be asked of the layer of circuits. Ask it of the links.")
    if not between:
        scenario.require_terminals()
    nodes, links = scenario.node_index, scenario.link_index
    ends = [(nodes[link.source], nodes[link.target]) for link in scenario.links]
    link_failure, node_failure, shock_failure = np.split(
        np.array(scenario.probabilities), [len(links), len(links) + len(nodes)]
    )
    terminals = [nodes[terminal] for terminal in between or scenario.terminal_ids]
    plain = make_network(ends, link_failure, node_failure, terminals)
    if not scenario.shocks:
        return plain
    shock, link = _pairs([hit.links for hit in scenario.resolved_shocks], links)
    over, node = _pairs([hit.nodes for hit in scenario.resolved_shocks], nodes)
    degree = np.diff(plain.first_arc)[node]
    arcs = np.repeat(plain.first_arc[node] - _starts(degree)[:-1], degree) + np.arange(degree.sum())
    return plain.with_shocks(
        shock_failure, np.append(shock, np.repeat(over, degree)), np.append(link, plain.arc_link[arcs])
    )


def _pairs(lists: Sequence[Sequence], position: Mapping[str, int] | None = None) -> tuple[Ints, Ints]:
    """Every member of every list, beside the number of its list."""
    members = chain.from_iterable(lists)
    numbers = np.repeat(np.arange(len(lists), dtype=np.int32), np.fromiter(map(len, lists), int))
    return numbers, np.fromiter(map(position.__getitem__, members) if position else members, np.int32)


def _starts(sizes: ArrayLike) -> Ints:
    return np.concatenate(([0], np.cumsum(sizes))).astype(np.int32)

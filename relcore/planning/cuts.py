"""The likeliest minimal sets of links, nodes and shocks whose failure parts the terminals.

Lawler's branching: a minimal cut other than C lacks some first member of C, which splits a
subproblem into |C|. A minimum cut of the links bounds each subproblem, and is exact for it
unless nodes or shocks can fail.
"""

import heapq
import math
from bisect import insort
from dataclasses import dataclass
from itertools import count as counter

import numpy as np

from relcore.graph.components import components, cut_off
from relcore.graph.cuts import likeliest_cut
from relcore.jit import Flag
from relcore.model import Element, Scenario
from relcore.model.network import Bools, Floats, Ints, Network, network_of
from relcore.model.numbers import whole
from relcore.planning.findings import Findings, tier_notes
from relcore.runs.control import Control
from relcore.runs.crew import Crew

Members = tuple[int, ...]
_TIE = 1e-11


@dataclass(frozen=True)
class Cut:
    probability: float  # that all its members fail
    members: tuple[Element, ...]


def likeliest_cuts(scenario: Scenario, count: int = 10, control: Control | None = None) -> Findings[Cut]:
    """The likeliest first. A cut that cannot happen is left out."""
    network, notes, count = network_of(scenario), tier_notes(scenario), whole(count, "count", 1)
    with Crew(control or Control()) as crew:
        found = crew.call(minimal_cuts, network, count, math.inf)
    if found == [()]:
        notes.append("The terminals are already apart.")
    elif len(found) < count:
        notes.append("No other minimal cut can happen.")
    cuts = [
        Cut(
            math.prod(scenario.probabilities[at] for at in members),
            tuple(scenario.elements[at] for at in members),
        )
        for members in found
    ]
    if any(cut.probability == 0 for cut in cuts):
        notes.append("A probability given as 0 is below 1e-300, too small to compute.")
    return Findings(sorted(cuts, key=lambda cut: -cut.probability), notes)


def minimal_cuts(network: Network, count: int, most_tries: float, stop: Flag) -> list[Members]:
    """Positions of elements. After `most_tries` subproblems, the best that were found."""
    search = _Search(network)
    if search.is_cut(()):
        return [()]
    terminals = [
        network.link_count + node for node in network.terminals.tolist() if network.node_failure[node]
    ]
    best: list[tuple[float, Members]] = sorted(
        (search.cost_of((terminal,)), (terminal,)) for terminal in terminals
    )
    seen, serial = {members for _, members in best}, counter()
    # Entries: (a lower bound on the cost, newest first, failed, spared, its cut once it is known).
    queue: list[tuple[float, int, Members, Members, Members | None]] = [(0.0, 0, (), tuple(terminals), None)]
    while queue and not stop[0] and most_tries > 0:
        bound, _, failed, spared, cut = heapq.heappop(queue)
        if len(best) >= count and best[count - 1][0] <= bound + _TIE:
            break
        if cut is not None:
            open_members = [member for member in cut if member not in failed]
            for place, member in enumerate(open_members):
                branch = ((*failed, *open_members[:place]), (*spared, member))
                heapq.heappush(queue, (bound, -next(serial), *branch, None))
        elif solved := search.solve(failed, spared, stop):
            most_tries -= 1
            cost, cut = solved
            heapq.heappush(queue, (max(bound, cost), -next(serial), failed, spared, cut))
            if cut not in seen:
                seen.add(cut)
                insort(best, (search.cost_of(cut), cut))
    return [members for _, members in best[:count]]


class _Search:
    def __init__(self, network: Network) -> None:
        self._network = network
        with np.errstate(divide="ignore"):
            self._cost = -np.log(network.element_failure)
        degrees, sizes = np.diff(network.first_arc), np.diff(network.first_covered)
        spans = np.concatenate((np.ones(network.link_count, np.int32), degrees, sizes))
        # Each (element, link) says that the element takes the link down.
        element = np.repeat(np.arange(len(spans)), spans)
        link: Ints = np.concatenate((np.arange(network.link_count), network.arc_link, network.covered_link))
        # A dead node can be put on the side of most of its neighbours, so it cuts half its links at most.
        spans[network.link_count : network.link_count + network.node_count] //= 2
        share = self._cost[element] / np.maximum(spans[element], 1)
        cheapest_last = np.argsort(-share, kind="stable")[np.isinf(share).sum() :]
        self._element, self._link, self._share = (
            element[cheapest_last],
            link[cheapest_last],
            share[cheapest_last],
        )

    def cost_of(self, members: Members) -> float:
        return float(self._cost[list(members)].sum())

    def is_cut(self, members: Members) -> bool:
        return len(cut_off(self._network, self._mask(members))) > 0

    def solve(self, failed: Members, spared: Members, stop: Flag) -> tuple[float, Members] | None:
        """A lower bound for cuts with all of `failed` and none of `spared`, and a cut to branch on."""
        network = self._network
        lost, allowed = network.links_lost(self._mask(failed)), ~self._mask(spared)[self._element]
        capacity, breaker = np.full(network.link_count, np.inf), np.full(network.link_count, -1)
        capacity[self._link[allowed]], breaker[self._link[allowed]] = (
            self._share[allowed],
            self._element[allowed],
        )
        if failed and not self._can_all_matter(failed, capacity):
            return None
        capacity[lost] = 0.0
        links = likeliest_cut(network._replace(link_failure=np.exp(-capacity)), stop)
        members = {*failed, *breaker[links].tolist(), *breaker[(capacity == 0) & ~lost].tolist()}
        if not len(links) and not self.is_cut(tuple(members)):
            return None
        for member in sorted(members, key=lambda member: (-self._cost[member], member)):
            if self.is_cut(tuple(members - {member})):
                members.remove(member)
        return self.cost_of(failed) + float(capacity[links].sum()), tuple(sorted(members))

    def _can_all_matter(self, failed: Members, capacity: Floats) -> bool:
        """An element is in no minimal cut if links that cannot fail join the ends of all its links."""
        network = self._network
        labels = components(network, np.isfinite(capacity))
        crossing = labels[network.source[self._link]] != labels[network.target[self._link]]
        return bool(self._mask(tuple(self._element[crossing]))[list(failed)].all())

    def _mask(self, members: Members) -> Bools:
        mask = np.zeros(len(self._cost), np.bool_)
        mask[list(members)] = True
        return mask

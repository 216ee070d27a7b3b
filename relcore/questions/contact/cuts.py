"""The likeliest minimal sets of links, nodes and shocks whose failure parts the terminals.

Lawler's branching: a minimal cut other than C lacks some first member of C, which splits a
subproblem into |C|. A minimum cut of the links bounds each subproblem, and is exact for it
unless nodes or shocks can fail.
"""

import heapq
import math
from bisect import bisect_right, insort
from dataclasses import dataclass
from itertools import count as counter
from operator import itemgetter

import numpy as np

from relcore.graph.components import components, cut_off
from relcore.graph.cuts import likeliest_cut
from relcore.jit import Flag
from relcore.methods.cut_bounds.random_cuts import Members, random_cuts
from relcore.model import Element, Scenario
from relcore.model.network import Bools, Floats, Ints, Network, network_of
from relcore.model.numbers import whole
from relcore.questions.findings import Findings, scenario_notes
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

_APART = "The terminals are already apart."
_TIE = 1e-11
_TRIES_A_GUESS = 200


@dataclass(frozen=True)
class Cut:
    probability: float  # that all its members fail
    members: tuple[Element, ...]


def likeliest_cuts(scenario: Scenario, count: int, budget: Budget, if_apart: str = _APART) -> Findings[Cut]:
    """Return the likeliest first. A cut that cannot happen is left out."""
    count = whole(count, "count", 1)
    ranking = Ranking(network_of(scenario), count)
    with spending(budget) as runner:
        runner.fraction = lambda: ranking.certain / count
        runner.call(ranking.search, math.inf)
    certain, found = ranking.certain, ranking.best
    notes = scenario_notes(scenario)
    if runner.was_stopped:
        after = f" after the first {certain}" if certain else ""
        notes += runner.stop_notes(f"so likelier cuts may be missing{after}")
    elif found == [()]:
        notes.append(if_apart)
    elif len(found) < count:
        notes.append("No other minimal cut can happen.")
    return cuts_found(scenario, found, notes)


def cuts_found(scenario: Scenario, found: list[Members], notes: list[str]) -> Findings[Cut]:
    cuts = [
        Cut(
            math.prod(scenario.probabilities[at] for at in members),
            tuple(scenario.elements[at] for at in members),
        )
        for members in found
    ]
    if any(cut.probability == 0 for cut in cuts):
        notes = [*notes, "A probability given as 0 is below 1e-300, too small to compute."]
    return Findings(sorted(cuts, key=lambda cut: -cut.probability), notes, "contact")


def minimal_cuts(network: Network, count: int, most_tries: float, stop: Flag) -> list[Members]:
    """Positions of elements. After `most_tries` subproblems, the best that were found."""
    ranking = Ranking(network, count)
    ranking.search(most_tries, stop)
    return ranking.best


class Ranking:
    """The best cuts so far. Another thread may read them while the search goes on."""

    def __init__(self, network: Network, count: int) -> None:
        self._network, self._count = network, count
        self._ranked: list[tuple[float, Members]] = []
        self._seen: set[Members] = set()
        self._least_left = 0.0  # no cut that has not been found costs less

    @property
    def best(self) -> list[Members]:
        return [members for _, members in self._ranked[: self._count]]

    @property
    def certain(self) -> int:
        """How many of them nothing can displace."""
        return min(self._count, bisect_right(self._ranked, self._least_left + _TIE, key=itemgetter(0)))

    def search(self, most_tries: float, stop: Flag) -> None:
        network, search, serial = self._network, _Search(self._network), counter()
        if search.is_cut(()):
            return self._add(search, ())
        failing = network.terminals[network.node_failure[network.terminals] > 0]
        terminals = tuple((network.link_count + failing).tolist())
        for terminal in terminals:
            self._add(search, (terminal,))
        # Entries: (a lower bound on the cost, newest first, failed, spared, its cut once it is known).
        queue: list[tuple[float, int, Members, Members, Members | None]] = [(0.0, 0, (), terminals, None)]
        tries, rng = 0, np.random.default_rng(0)
        while queue and not stop[0] and tries < most_tries:
            bound, _, failed, spared, cut = heapq.heappop(queue)
            self._least_left = bound
            if self.certain == self._count:
                break
            if cut is not None:
                open_members = [member for member in cut if member not in failed]
                for place, member in enumerate(open_members):
                    branch = ((*failed, *open_members[:place]), (*spared, member))
                    heapq.heappush(queue, (bound, -next(serial), *branch, None))
            elif (solved := search.solve(failed, spared, stop)) and not stop[0]:
                tries, (cost, cut) = tries + 1, solved
                heapq.heappush(queue, (max(bound, cost), -next(serial), failed, spared, cut))
                self._add(search, cut)
                # Where shocks make the bounds weak, chance finds the likely cuts long before branching does.
                if network.has_shared_failures and tries % _TRIES_A_GUESS == 0:
                    for guess in sorted(random_cuts(network, _TRIES_A_GUESS, rng, stop)):
                        self._add(search, guess)

    def _add(self, search: "_Search", cut: Members) -> None:
        if cut not in self._seen:
            self._seen.add(cut)
            insort(self._ranked, (search.cost_of(cut), cut))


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

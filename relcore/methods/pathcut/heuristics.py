"""The search for each tier's likeliest region (Robledo and Sartor 2013, section 5.3).

A version spells the order in which disjoint sets are added: P for a pathset and C for a cutset.

Beyond the paper, three rounds in four draw the cutsets first and route the pathsets round them. The fourth,
for two terminals, starts from a random path as published.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np

from relcore.graph.cuts import likeliest_cut
from relcore.graph.distances import NO_LIMIT, farthest_pair
from relcore.graph.hop_limits import hop_limits, tier_of
from relcore.graph.paths import disjoint_paths
from relcore.jit import Flag
from relcore.methods.pathcut.generators import Generators
from relcore.methods.pathcut.regions import MOST_SETS, LinkSet, Region, make_region
from relcore.model import Tiers
from relcore.model.network import Bools, Network

VERSIONS = ("PC", "PCP", "PCC", "PCPP", "PCPC", "PCCP", "PCCC")
MOST_TRIES = 5
_MOST_PATHSETS, _MOST_CUTSETS = 32, 16  # in the outer regions
_NEGLIGIBLE = 1e-3  # a cutset that adds less than this share of its region is not worth its links
_WORK_PER_ITERATION = 8.3e6  # arcs looked at, over all regions: only large networks come up against it


class RegionSearch:
    def __init__(self, network: Network, tiers: Tiers, rng: np.random.Generator, stop: Flag) -> None:
        self._network, self._tiers, self._stop = network, tiers, stop
        self._limits = hop_limits(network, tiers).tolist()
        self._make = Generators(network, rng, stop)
        self._uncertain = (network.link_failure > 0) & (network.link_failure < 1)
        self._best_tier = tier_of(self._make.farthest.hops, hop_limits(network, tiers))

    def regions(self, versions: Sequence[str], iterations: int) -> list[Region]:
        """The best region found for each tier, in `iterations` of each version."""
        limits, best, last = self._limits, self._best_tier, len(self._limits)
        if best == last:
            return []
        middle = [tier for tier in range(best + 1, last) if limits[tier] > limits[tier - 1]]
        tiers = [best, *middle[: MOST_SETS // 2], last]
        found = []
        for tier in tiers:
            self._make.allow(iterations * _WORK_PER_ITERATION / len(tiers))
            found.append(self.best_region(tier, versions, iterations))
        regions = [region for region in found if region]
        while sum(len(region.sets) for region in regions) > MOST_SETS:
            regions.remove(min(regions, key=lambda region: region.odds))
        return regions

    def best_region(self, tier: int, versions: Sequence[str], iterations: int) -> Region | None:
        if tier == self._best_tier:
            candidates = self._only_pathsets(iterations)
        elif tier == len(self._limits):
            candidates = self._only_cutsets(iterations)
        else:
            candidates = self._both(tier, versions, iterations)
        return max(
            (region for region in candidates if region.sets), key=lambda region: region.odds, default=None
        )

    def _only_pathsets(self, iterations: int) -> Iterator[Region]:
        """PP…: pathsets while there is room. A flow finds the most, where no limit is in the way."""
        limit, tier = self._limits[self._best_tier], self._best_tier
        flow = [tuple(links.tolist()) for links in disjoint_paths(self._network, self._stop)[:_MOST_PATHSETS]]
        pathsets = [links for links in flow if limit == NO_LIMIT or self._span(links) <= limit]
        for iteration in range(iterations + 1):
            while len(pathsets) < _MOST_PATHSETS and all(
                self._uncertain[list(links)].any() for links in pathsets
            ):
                links = self._make.pathset(limit, self._taken(pathsets), shake=max(0, iteration - 1) % 3)
                if not links:
                    break
                pathsets.append(links)
            yield self._region(tier, pathsets, [])
            pathsets = []
            if self._make.exhausted:
                return

    def _only_cutsets(self, iterations: int) -> Iterator[Region]:
        """CC…: cutsets while they add much. The first iteration always takes the likeliest one left."""
        for iteration in range(iterations + 1):
            region = self._region(len(self._limits), [], [])
            while len(region.cutsets) < _MOST_CUTSETS and not self._make.exhausted:
                taken = self._taken(region.cutsets)
                links = self._make.cutset(NO_LIMIT, taken) if iteration else self._likeliest_cut(taken)
                larger = self._region(region.tier, [], [*region.cutsets, links or ()])
                if not links or (region.cutsets and larger.odds <= region.odds * (1 + _NEGLIGIBLE)):
                    break
                region = larger
            yield region

    def _both(self, tier: int, versions: Sequence[str], iterations: int) -> Iterator[Region]:
        """One round of the versions in four goes as published, for two terminals.

        A path that wanders at random seldom leaves room for a small cutset, so the other rounds draw
        their cutsets first and route the pathsets round them. Two of them keep some of the best so far.
        """
        best: Region | None = None
        for iteration, version in product(range(iterations), versions):
            if self._make.exhausted:
                return
            letters, cutsets = "".join(sorted(version)), []
            if iteration % 4 == 1 and len(self._network.terminals) == 2:
                letters = version
            elif iteration % 4 > 1 and best:
                kept = self._make.rng.permutation(len(best.cutsets))[: version.count("C") - 1]
                letters, cutsets = letters[len(kept) :], [best.cutsets[place] for place in kept]
            region = self._spell(letters, tier, cutsets)
            if region and (not best or region.odds > best.odds):
                best = region
                yield region

    def _spell(self, letters: str, tier: int, cutsets: list[LinkSet]) -> Region | None:
        pathsets: list[LinkSet] = []
        for letter in letters:
            if links := self._next_set(letter, tier, pathsets, cutsets):
                (pathsets if letter == "P" else cutsets).append(links)
            elif not cutsets:
                return None
        return self._region(tier, pathsets, cutsets) if pathsets else None

    def _next_set(
        self, letter: str, tier: int, pathsets: list[LinkSet], cutsets: list[LinkSet]
    ) -> LinkSet | None:
        too_near, limit, make = self._limits[tier - 1], self._limits[tier], self._make
        taken = self._taken(pathsets + cutsets)
        if letter == "P" and cutsets:
            # It avoids a cutset, so it cannot be too short.
            return make.pathset(limit, taken, shake=0.1)
        if letter == "P":
            return _first_found(lambda: make.wandering_path(too_near + 1, limit, taken))

        def cutset_with_a_way_round() -> LinkSet | None:
            links = make.cutset(too_near, taken)
            return (
                links
                if links and (pathsets or make.pathset(limit, taken | self._taken([links]), 0))
                else None
            )

        return _first_found(cutset_with_a_way_round)

    def _likeliest_cut(self, taken: Bools) -> LinkSet:
        failure = np.where(taken, 0.0, self._network.link_failure)
        self._make.count_work(100 * self._network.link_count)
        return tuple(likeliest_cut(self._network._replace(link_failure=failure), self._stop).tolist())

    def _span(self, links: LinkSet) -> int:
        lost = np.ones(self._network.link_count, np.bool_)
        lost[list(links)] = False
        return farthest_pair(self._network, lost, self._stop).hops

    def _taken(self, sets: Sequence[LinkSet]) -> Bools:
        taken = np.zeros(self._network.link_count, np.bool_)
        for links in sets:
            taken[list(links)] = True
        return taken & self._uncertain

    def _region(self, tier: int, pathsets: Sequence[LinkSet], cutsets: Sequence[LinkSet]) -> Region:
        return make_region(self._tiers, tier, pathsets, cutsets, self._network.link_failure)


def _first_found(attempt: Callable[[], LinkSet | None]) -> LinkSet | None:
    return next(filter(None, (attempt() for _ in range(MOST_TRIES))), None)

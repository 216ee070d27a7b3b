"""The best further path for one circuit, or the best two paths for a circuit that has none."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relcore.graph.causes import Causes
from relcore.graph.shortest import shortest_route, shortest_tree
from relcore.jit import Flag
from relcore.methods.circuits.labels import HazardGroups, Outlook, best_label, chances_with, new_labels
from relcore.methods.circuits.routes import Route, cheapest_routes, diverse_routes
from relcore.model.network import Floats, Network

_GAIN = 1 - 1e-12  # a smaller gain is rounding
_MOST_LABELS, _MOST_LABEL_BYTES, _MOST_STEPS = 300_000, 1e8, 50_000_000
_SHORTEST_TRIED = 100  # where the search is too large to finish
_LONGEST = 1e300


class NewPaths(NamedTuple):
    routes: list[Route]  # to add; none if nothing helps
    chance: float  # that the circuit is down with them
    is_optimal: bool


class Protector:
    def __init__(self, network: Network, causes: Causes, link_km: Floats, most_km: float, own: float) -> None:
        """The terminals are the circuit's ends, and `own` is the chance that it fails by itself."""
        self._network, self._causes, self._most_km = network, causes, min(most_km, _LONGEST)
        failure = network.element_failure
        self._is_lost = network.links_lost(failure == 1)
        self._km = np.where(self._is_lost, np.inf, link_km)
        self._counts_length = most_km < math.inf
        self._own_hazard = -math.log1p(-own) if own < 1 else _LONGEST
        self._hazard = -np.log1p(-np.where(failure < 1, failure, 0.0))
        self._first_shock = network.link_count + network.node_count
        self._shortest = self._route(self._km)
        self._is_unavoidable = np.zeros(len(failure), np.bool_)
        for element in causes.over_path(self._shortest or []).tolist():
            self._is_unavoidable[element] = self._hazard[element] > 0 and not self._has_route_without(element)
        self._avoidable = np.where(self._is_unavoidable, 0.0, self._hazard)

    def further_path(self, paths: Sequence[Route], ceiling: float, stop: Flag) -> NewPaths:
        """Return the best one to add to `paths`, if it brings the chance below `ceiling`."""
        best = NewPaths([], ceiling, True)
        if self._shortest is None:
            return best
        groups = self._groups([path for path in paths if not self._is_lost[path].any()])
        best = self._best_of(groups, [self._shortest, self._first_guess(groups)], best)
        shocks = len(self._hazard) - self._first_shock
        room = int(min(_MOST_LABELS, _MOST_LABEL_BYTES / (8 * len(groups.breaks) + shocks / 8)))
        labels, below = new_labels(room, len(groups.breaks), shocks), _GAIN * best.chance
        outlook = self._outlook(groups, below)
        label, is_sure = best_label(
            self._network, self._causes, groups, outlook, labels, below, _MOST_STEPS, stop
        )
        if not is_sure:
            others = [] if stop[0] else cheapest_routes(self._network, self._km, _SHORTEST_TRIED)
            return self._best_of(groups, others, best)._replace(is_optimal=False)
        route = []
        while label > 0:
            route.append(int(labels.link[label]))
            label = labels.parent[label]
        return self._best_of(groups, [route[::-1]], best)

    def both_paths(self, tries: int, stop: Flag) -> NewPaths:
        """Try the most reliable routes in turn as the first, each with its best second."""
        best, network = NewPaths([], math.inf, True), self._network
        if self._shortest is None:
            return best._replace(chance=1.0)
        hazard = self._link_hazard()
        reliable = cheapest_routes(network, hazard, tries)
        starts = diverse_routes(network, hazard, self._avoidable[network.link_count : self._first_shock])
        is_exhausted = len(reliable) < tries
        if self._counts_length:
            short = cheapest_routes(network, self._km, tries)
            starts += [*diverse_routes(network, self._km, np.zeros(network.node_count)), *short]
            is_exhausted |= not self._fits(short[-1])
        tried, are_all_sure = set(), True
        waiting = [*reliable[::-1], *starts[::-1]]
        while waiting and not stop[0]:
            first = waiting.pop()
            if tuple(first) in tried or not self._fits(first):
                continue
            tried.add(tuple(first))
            if not best.routes:
                best = self._best_of(self._groups([]), [first], best)
            second = self.further_path([first], best.chance, stop)
            are_all_sure &= second.is_optimal
            if second.routes:
                best = NewPaths([first, *second.routes], second.chance, True)
                waiting += second.routes  # which may have a better partner still
        is_closed = is_exhausted or self._least_with_both(hazard[reliable[-1]].sum()) >= _GAIN * best.chance
        routes = sorted(
            best.routes, key=lambda route: self._km[route].sum()
        )  # the shorter is the working path
        return NewPaths(routes, best.chance, bool(is_closed and are_all_sure and not stop[0]))

    def _least_with_both(self, hazard: float) -> float:
        """Two paths that each have this much avoidable hazard fail together no less often than by chance."""
        common = self._own_hazard + self._hazard[self._is_unavoidable].sum()
        return -math.expm1(-common) + math.exp(-common) * math.expm1(-hazard) ** 2

    def _link_hazard(self) -> Floats:
        """Return costs whose sum along a route is never more than its avoidable hazard."""
        network, shares = self._network, self._avoidable.copy()
        shares[network.link_count : self._first_shock] /= 2
        shares[self._first_shock :] /= np.maximum(1, np.diff(network.first_covered))
        return self._by_link(shares)

    def _by_link(self, by_element: Floats) -> Floats:
        sums = np.add.reduceat(by_element[self._causes.element], self._causes.first[:-1])
        return np.where(self._is_lost, np.inf, sums)

    def _groups(self, paths: Sequence[Route]) -> HazardGroups:
        all_paths, mask = (1 << len(paths)) - 1, np.zeros(len(self._hazard), np.int32)
        for number, path in enumerate(paths):
            mask[self._causes.over_path(path)] |= 1 << number
        mask[self._hazard == 0] = 0
        breaks = np.unique(np.append(mask, (0, all_paths))).astype(np.int32)
        of_element = np.searchsorted(breaks, mask).astype(np.int32)
        total = np.bincount(of_element, self._hazard, len(breaks)).astype(np.float64)
        unavoidable = np.bincount(of_element, self._hazard - self._avoidable, len(breaks)).astype(np.float64)
        total[-1] += self._own_hazard
        unavoidable[-1] += self._own_hazard
        return HazardGroups(all_paths, breaks, total, of_element, self._avoidable, unavoidable)

    def _best_of(self, groups: HazardGroups, routes: Sequence[Route | None], best: NewPaths) -> NewPaths:
        for route in routes:
            if route and self._fits(route):
                met = self._causes.over_path(route)
                amounts = np.bincount(groups.of_element[met], groups.hazard[met], len(groups.breaks))
                chance = chances_with(groups, (groups.unavoidable + amounts)[None]).item()
                if chance < _GAIN * best.chance:
                    best = NewPaths([route], chance, True)
        return best

    def _first_guess(self, groups: HazardGroups) -> Route | None:
        """Return the shortest route where each element costs about what it would add if it were alone."""
        steps = np.maximum(groups.total - groups.unavoidable, 1e-300)
        chances = chances_with(groups, groups.unavoidable + np.vstack((np.diag(steps), 0 * steps)))
        slopes = (chances[:-1] - chances[-1]).clip(0) / steps
        return self._route(self._by_link(slopes[groups.of_element] * groups.hazard))

    def _outlook(self, groups: HazardGroups, ceiling: float) -> Outlook:
        """Links that would pass the ceiling by themselves are left out, which makes the rest sharper."""
        network, causes, count = self._network, self._causes, len(groups.breaks)
        link = np.repeat(np.arange(network.link_count), np.diff(causes.first))
        cells = link * count + groups.of_element[causes.element]
        alone = np.bincount(cells, groups.hazard[causes.element], network.link_count * count)
        is_useful = ~self._is_lost & (
            chances_with(groups, groups.unavoidable + alone.reshape(-1, count)) < ceiling
        )
        link_km = np.where(is_useful, self._km if self._counts_length else 0.0, np.inf)
        # The search runs back from the target, so an arc's tail is the node that a label enters by its link.
        entered = network.link_count + np.repeat(np.arange(network.node_count), np.diff(network.first_arc))
        is_closed = np.where(is_useful, 0.0, np.inf)[network.arc_link]
        amounts = np.empty((network.node_count, count))
        for group in range(count):
            own = np.where(groups.of_element == group, groups.hazard, 0.0)
            amounts[:, group] = self._to_target(own[network.arc_link] + own[entered] + is_closed)
        return Outlook(amounts, self._to_target(link_km[network.arc_link]), link_km, self._most_km)

    def _to_target(self, arc_cost: Floats) -> Floats:
        network = self._network
        return shortest_tree(
            network.first_arc, network.arc_head, arc_cost, int(network.terminals[1])
        ).distance

    def _route(self, link_cost: Floats) -> Route | None:
        route = shortest_route(self._network, link_cost, *self._network.terminals)
        return route if route and self._fits(route) else None

    def _fits(self, route: Route) -> bool:
        return bool(self._km[route].sum() <= self._most_km)

    def _has_route_without(self, element: int) -> bool:
        failed = np.arange(len(self._hazard)) == element
        return self._route(np.where(self._network.links_lost(failed), np.inf, self._km)) is not None

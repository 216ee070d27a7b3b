"""Lengths for the links that have none, estimated from where their neighbours are."""

from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

import numpy as np

from relcore.model.assumptions import assume
from relcore.model.geography import EARTH_RADIUS_KM, route_km
from relcore.model.regions import Region
from relcore.model.scenario import Scenario
from relcore.model.touching import Floats, unit_vectors

ESTIMATED_LENGTHS = "The lengths of {links} are estimates from their neighbours: {ids}."
_SAME_PLACE_KM = 0.01


class EstimatedLengths(NamedTuple):
    scenario: Scenario  # with the estimates, marked as assumed
    estimated: tuple[str, ...]  # link ids
    left: tuple[str, ...]  # those with nothing to go by


def without_length(scenario: Scenario, links: Iterable[str]) -> tuple[str, ...]:
    chosen = set(links)
    return tuple(link.id for link in scenario.links if link.id in chosen and link.length_km is None)


def estimate_lengths(scenario: Scenario, links: Iterable[str]) -> EstimatedLengths:
    """Each node without a position is put amid its neighbours, and its links are measured from there.

    That tells nothing about a spur, which lands on its only neighbour and gets the median length instead.
    """
    wanted = without_length(scenario, links)
    known = [link.length_km for link in scenario.links if link.length_km]
    points, index, found = estimated_positions(scenario), scenario.node_index, {}
    for link in (scenario.links[scenario.link_index[name]] for name in wanted):
        ends = index[link.source], index[link.target]
        start, end = points[list(ends)]
        km = EARTH_RADIUS_KM * float(np.arctan2(np.linalg.norm(np.cross(start, end)), start @ end))
        if link.route:
            found[link.id] = route_km(link.route)
        elif km > _SAME_PLACE_KM or all(Region.position(scenario.nodes[end]) for end in ends):
            found[link.id] = km
        elif known:
            found[link.id] = median(known)
    if found:
        rounded = {name: float(f"{km:.3g}") for name, km in found.items()}
        scenario = scenario.with_assumed(assume("link", "length_km", rounded, ESTIMATED_LENGTHS))
    return EstimatedLengths(scenario, tuple(found), tuple(name for name in wanted if name not in found))


def estimated_positions(scenario: Scenario) -> Floats:
    """A direction in space for each node: its own, the mean of its neighbours', or else zero."""
    from scipy.sparse import coo_array, csgraph, eye_array, linalg

    places = [Region.position(node) for node in scenario.nodes]
    free = np.array([place is None for place in places])
    points = unit_vectors(np.array([place or (0, 0) for place in places], np.float64).reshape(-1, 2))
    if free.any():
        index = scenario.node_index
        pairs = {tuple(sorted((index[link.source], index[link.target]))) for link in scenario.links}
        ends = np.array(sorted(pairs), np.intp).reshape(-1, 2).T
        joined = coo_array((np.ones(len(pairs)), ends), shape=(len(free), len(free)))
        rows = csgraph.laplacian(joined + joined.T).tocsr()[free]
        # The tiny diagonal leaves a part with no position at all at zero, where it has no solution.
        among = rows[:, free] + 1e-12 * eye_array(free.sum())
        points[free] = linalg.splu(among.tocsc()).solve(-(rows[:, ~free] @ points[~free]))
    return points

"""Which nodes and links a region touches."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from relcore.model.geography import EARTH_RADIUS_KM
from relcore.model.parts import Link, Node, Shock
from relcore.model.regions import Circle, Point, Region

Floats = NDArray[np.float64]

_ROUNDING = 1e-12  # of the globe's radius, so that a region of no size still touches its own centre
_STEP_DEGREES = 0.5  # over which a great circle keeps within 30 m of a straight segment


class Ground:
    """Nodes and links as segments. A link follows its route, or else the line between its ends."""

    def __init__(self, nodes: Sequence[Node], links: Sequence[Link]) -> None:
        self._nodes, self._links = nodes, links
        self._segments: dict[type, tuple[NDArray[np.intp], Floats, Floats]] = {}

    def touched(self, region: Region | Circle) -> tuple[list[str], list[str]]:
        """The ids of the links, and of the nodes."""
        if type(region) not in self._segments:
            self._segments[type(region)] = self._laid_out(region)
        owners, starts, ends = self._segments[type(region)]
        if isinstance(region, Region):
            angles = angles_to_arcs(unit_vectors(np.array([region.lon, region.lat])), starts, ends)
            inside = angles <= region.radius_km / EARTH_RADIUS_KM + _ROUNDING
        else:
            inside = distances_to_lines(np.array([region.x, region.y]), starts, ends) <= region.radius
        found, first_node = np.unique(owners[inside]).tolist(), len(self._links)
        links = [self._links[at].id for at in found if at < first_node]
        return links, [self._nodes[at - first_node].id for at in found[len(links) :]]

    def resolved(self, shock: Shock) -> Shock:
        if shock.region is None:
            return shock
        links, nodes = self.touched(shock.region)
        return replace(
            shock,
            links=tuple(dict.fromkeys((*shock.links, *links))),
            nodes=tuple(dict.fromkeys((*shock.nodes, *nodes))),
        )

    def _laid_out(self, region: Region | Circle) -> tuple[NDArray[np.intp], Floats, Floats]:
        """Each segment's owner, among the links and then the nodes, and its two ends."""
        on_globe = isinstance(region, Region)
        at = {node.id: [point] if (point := region.position(node)) else [] for node in self._nodes}
        paths: list[Sequence[Point]] = [
            in_short_steps(link.route, _STEP_DEGREES)
            if on_globe and link.route
            else at[link.source] + at[link.target]
            for link in self._links
        ]
        segments = [
            (owner, *start, *end)
            for owner, path in enumerate([*paths, *at.values()])
            for start, end in pairwise([*path, *path] if len(path) == 1 else path)
        ]
        table = np.array(segments, np.float64).reshape(-1, 5)
        owners, starts, ends = table[:, 0].astype(np.intp), table[:, 1:3], table[:, 3:]
        return (owners, unit_vectors(starts), unit_vectors(ends)) if on_globe else (owners, starts, ends)


def in_short_steps(route: Sequence[Point], degrees: float) -> list[Point]:
    """Return the route with points put in, so that great circles between them follow it.

    Its segments are straight in longitude and latitude, as in GeoJSON, and go the short way round.
    """
    points = [route[0]]
    for (lon, lat), end in pairwise(route):
        east, north = (end[0] - lon + 180) % 360 - 180, end[1] - lat
        count = math.ceil(max(abs(east), abs(north)) / degrees)
        points += [(lon + east * step / count, lat + north * step / count) for step in range(1, count)]
        points.append(end)
    return points


def unit_vectors(degrees: Floats) -> Floats:
    """From [lon, lat] to points in space, where neither the date line nor the poles are special."""
    lon, lat = np.radians(degrees).T
    return np.stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)), axis=-1)


def angles_to_arcs(point: Floats, starts: Floats, ends: Floats) -> Floats:
    """The angle from a unit vector, or from one for each, to the nearest point of each great-circle arc."""

    def cosines(vectors: Floats) -> Floats:
        return (vectors * point).sum(axis=1)

    def sines(vectors: Floats) -> Floats:
        return np.linalg.norm(np.cross(vectors, point), axis=1)

    poles = np.cross(starts, ends - starts)  # the difference keeps short arcs accurate
    beside = (cosines(np.cross(poles, starts)) > 0) & (cosines(np.cross(ends, poles)) > 0)
    to_ends = np.minimum(*(np.arctan2(sines(end), cosines(end)) for end in (starts, ends)))
    return np.where(beside, np.arctan2(np.abs(cosines(poles)), sines(poles)), to_ends)


def distances_to_lines(point: Floats, starts: Floats, ends: Floats) -> Floats:
    along = ends - starts
    share = ((point - starts) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
    return np.hypot(*(starts + np.clip(share, 0, 1)[:, np.newaxis] * along - point).T)

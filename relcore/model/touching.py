"""Which nodes and links a region touches."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from relcore.errors import InputError, quoted
from relcore.model.geography import EARTH_RADIUS_KM
from relcore.model.limits import MAX_ROUTE_DEGREES
from relcore.model.parts import Link, Node, Shock
from relcore.model.regions import Circle, Point, Region

Floats = NDArray[np.float64]

_ROUNDING = 1e-12  # of the globe's radius, so that a region of no size still touches its own centre
_STEP_DEGREES = 0.5  # over which a great circle keeps within 30 m of a straight segment


class _Segments:
    def __init__(self, owners: NDArray[np.intp], starts: Floats, ends: Floats) -> None:
        """A segment's owner is counted among the links, and then the nodes."""
        self.owners, self.starts, self.ends = owners, starts, ends
        # No point of a segment, or of an arc, is further from its start than its end is.
        lengths = np.linalg.norm(ends - starts, axis=1)
        self._lows, self._highs = (starts.T - lengths).copy(), (starts.T + lengths).copy()

    def near(self, centre: Floats, radius: float) -> NDArray[np.intp]:
        """Return the segments whose boxes come within `radius`, which is quick to tell."""
        reach = radius * (1 + 1e-9)
        is_near = (self._lows <= centre[:, None] + reach) & (self._highs >= centre[:, None] - reach)
        return np.flatnonzero(is_near.all(axis=0))


class Ground:
    """Nodes and links as segments. A link follows its route, or else the line between its ends."""

    def __init__(self, nodes: Sequence[Node], links: Sequence[Link]) -> None:
        self._nodes, self._links = nodes, links
        self._segments: dict[type, _Segments] = {}

    def touched(self, region: Region | Circle) -> tuple[list[str], list[str]]:
        """The ids of the links, and of the nodes."""
        if type(region) not in self._segments:
            self._segments[type(region)] = self._laid_out(region)
        segments = self._segments[type(region)]
        if isinstance(region, Region):
            centre = unit_vectors(np.array([region.lon, region.lat]))
            radius, measure = region.radius_km / EARTH_RADIUS_KM + _ROUNDING, angles_to_arcs
        else:
            centre, radius, measure = np.array([region.x, region.y]), region.radius, distances_to_lines
        near = segments.near(centre, radius)
        inside = near[measure(centre, segments.starts[near], segments.ends[near]) <= radius]
        found, first_node = np.unique(segments.owners[inside]).tolist(), len(self._links)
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

    def _laid_out(self, region: Region | Circle) -> _Segments:
        on_globe = isinstance(region, Region)
        if on_globe:
            check_routes(self._links)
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
        if on_globe:
            starts, ends = unit_vectors(starts), unit_vectors(ends)
        return _Segments(owners, starts, ends)


def check_routes(links: Sequence[Link]) -> None:
    """Refuse routes that would take too many short steps to follow."""
    degrees = {link.id: degrees_along(link.route) for link in links if link.route}
    if (total := sum(degrees.values())) > MAX_ROUTE_DEGREES:
        longest = max(degrees, key=degrees.__getitem__)
        raise InputError(
            f"The routes are too long to follow: they cover {total:,.0f}° in all, and the limit is "
            f"{MAX_ROUTE_DEGREES:,}°, or about 5 million km. The longest is that of link {quoted(longest)}. "
            "Check that its points are in order."
        )


def degrees_along(route: Sequence[Point]) -> float:
    east, north = np.diff(route, axis=0).T
    return float(np.maximum(np.abs((east + 180) % 360 - 180), np.abs(north)).sum())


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

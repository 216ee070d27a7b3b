"""The plane that a geographic network is drawn in: Mercator's, in degrees at the equator."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relcore.model import Circle, Link, Region, Scenario
from relcore.model.geography import EARTH_RADIUS_KM, great_circle_km
from relcore.model.limits import MAX_ROUTE_DEGREES
from relcore.model.regions import Point
from relcore.model.touching import Floats, degrees_along, in_short_steps, unit_vectors

_TOP = 85.0
_STRAIGHT_KM = 250.0  # over which a great circle is drawn as straight
_STRAIGHT_DEGREES = 1.0  # and a segment of a route
_LONG_KM = 1500.0  # a link with no route is drawn along its great circle from this length up
_RIM_POINTS = 72


def mercator(degrees: ArrayLike) -> Floats:
    lon, lat = np.reshape(degrees, (-1, 2)).astype(np.float64).T
    return np.column_stack((lon, np.degrees(np.arcsinh(np.tan(np.radians(lat.clip(-_TOP, _TOP)))))))


def along_great_circles(degrees: Floats, longest_km: float) -> Floats:
    """A path as unit vectors, with points put in until no step is longer than `longest_km`."""
    points = unit_vectors(degrees)
    while len(
        long := np.flatnonzero(np.linalg.norm(np.diff(points, axis=0), axis=1) > longest_km / EARTH_RADIUS_KM)
    ):
        middles = points[long] + points[long + 1] + (0, 0, 1e-12)  # opposite points go by the north pole
        middles += (np.linalg.norm(middles, axis=1, keepdims=True) < 1e-9) * np.array([1e-13, 0, 0])
        points = np.insert(points, long + 1, middles / np.linalg.norm(middles, axis=1, keepdims=True), axis=0)
    return points


@dataclass(frozen=True)
class Sheet:
    centre: Point  # in the plane. Its x may be past 180, where the network spans the date line
    extent: float

    @classmethod
    def of(cls, scenario: Scenario, points: Floats) -> "Sheet | None":
        """None unless most nodes are drawn, at `points`, where their longitudes and latitudes put them."""
        places = np.array([Region.position(node) or (np.nan, np.nan) for node in scenario.nodes])
        off = mercator(places) - np.reshape(points, (-1, 2))
        is_in_place = np.hypot((off[:, 0] + 180) % 360 - 180, off[:, 1]) < 1e-4
        if 2 * is_in_place.sum() <= len(places):
            return None
        low, high = points[is_in_place].min(axis=0), points[is_in_place].max(axis=0)
        # In round steps, so that most edits leave the sheet as it is.
        extent = 2 ** (math.ceil(2 * math.log2(max(float((high - low).max()), 0.05))) / 2)
        x, y = (np.round((low + high) / 2 * 16 / extent) * extent / 16).tolist()
        return cls((x, y), extent)

    def point(self, lon: float, lat: float) -> Point:
        x, y = mercator((lon, lat))[0].tolist()
        return x + 360 * round((self.centre[0] - x) / 360), y

    @staticmethod
    def place(x: float, y: float) -> Point:
        """The longitude and latitude of a point of the plane."""
        return (x + 180) % 360 - 180, math.degrees(math.atan(math.sinh(math.radians(max(-180, min(180, y))))))

    def paths(self, scenario: Scenario, points: Floats) -> dict[str, list[Floats]]:
        """By id, for the links that are not straight. One that leaves the sheet's edge has two pieces."""
        index, paths = scenario.node_index, {}
        bundles = Counter(frozenset((link.source, link.target)) for link in scenario.links)
        can_follow = (
            sum(degrees_along(link.route) for link in scenario.links if link.route) <= MAX_ROUTE_DEGREES
        )
        for link in scenario.links:
            ends = points[[index[link.source], index[link.target]]]
            is_alone = bundles[frozenset((link.source, link.target))] == 1
            if link.route and can_follow:
                paths[link.id] = self._pieces(np.array(in_short_steps(link.route, _STRAIGHT_DEGREES)), ends)
            elif route := _long_way(scenario, link, is_alone, ends):
                paths[link.id] = self._pieces(np.array(route), ends)
        return paths

    def rim(self, region: Region) -> Floats:
        """Its outline. The first point is its centre, and the second is to the east of that."""
        centre = unit_vectors(np.array([region.lon, region.lat]))
        east = np.array([-math.sin(math.radians(region.lon)), math.cos(math.radians(region.lon)), 0.0])
        turns, angle = (
            np.linspace(0, 2 * np.pi, _RIM_POINTS + 1),
            min(region.radius_km / EARTH_RADIUS_KM, 3.1),
        )
        around = np.outer(np.cos(turns), east) + np.outer(np.sin(turns), np.cross(centre, east))
        line = _in_plane(np.vstack((centre, math.cos(angle) * centre + math.sin(angle) * around)))
        return shifted(line, (self.centre[0] - line[0, 0]) / 360)

    def region(self, centre: Point, edge: Point) -> Region:
        """The one about a point of the plane that reaches another."""
        lon, lat = self.place(*centre)
        return Region(
            round(lon, 5), round(lat, 5), float(f"{great_circle_km(lon, lat, *self.place(*edge)):.3g}")
        )

    def _pieces(self, route: Floats, ends: Floats) -> list[Floats]:
        line = _in_plane(along_great_circles(route, _STRAIGHT_KM))
        forwards, backwards = (
            unit_vectors(np.array([self.place(*end) for end in way])) for way in (ends, ends[::-1])
        )
        own = unit_vectors(route[[0, -1]])
        if (own * backwards).sum() > (own * forwards).sum():
            line = line[::-1]
        line = thinned(line, self.extent / 3000)
        from_source, to_target = (
            shifted(line, (end[0] - line[at, 0]) / 360) for at, end in zip((0, -1), ends, strict=True)
        )
        if from_source[0, 0] == to_target[0, 0]:
            return [np.vstack((ends[0], from_source, ends[1]))]
        half = len(line) // 2
        return [np.vstack((ends[0], from_source[: half + 1])), np.vstack((to_target[half:], ends[1]))]


def rim_of(region: Region | Circle, sheet: Sheet | None) -> Floats | None:
    """As `Sheet.rim`. None for a region on the globe where the drawing is not a map."""
    if isinstance(region, Region):
        return sheet.rim(region) if sheet else None
    turns = np.linspace(0, 2 * np.pi, _RIM_POINTS + 1)
    return np.vstack(((0, 0), np.column_stack((np.cos(turns), np.sin(turns))))) * region.radius + (
        region.x,
        region.y,
    )


def shifted(line: Floats, turns: float) -> Floats:
    """Eastwards, by the nearest whole number of turns round the globe."""
    return line + np.array([360 * round(turns), 0])


def thinned(line: Floats, cell: float | Floats) -> Floats:
    """Its ends, and a point for each `cell` of its length. `cell` may be given by step."""
    along = np.floor(np.cumsum(np.hypot(*np.diff(line, axis=0).T) / cell))
    is_kept = np.append(True, np.diff(along, prepend=0) > 0)
    is_kept[-1] = True
    return line[is_kept]


def _long_way(scenario: Scenario, link: Link, is_alone: bool, ends: Floats) -> tuple[Point, Point] | None:
    start, end = (
        Region.position(scenario.nodes[scenario.node_index[name]]) for name in (link.source, link.target)
    )
    if start is None or end is None:
        return None
    leaves_the_sheet = abs(ends[0, 0] - ends[1, 0]) > 180
    return (
        (start, end) if leaves_the_sheet or (is_alone and great_circle_km(*start, *end) > _LONG_KM) else None
    )


def _in_plane(vectors: Floats) -> Floats:
    """A line that does not jump at the date line."""
    x, y, z = vectors.T
    return mercator(np.degrees(np.column_stack((np.unwrap(np.arctan2(y, x)), np.arctan2(z, np.hypot(x, y))))))

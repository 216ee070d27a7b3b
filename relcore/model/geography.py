"""Distances on the globe."""

from collections.abc import Sequence
from itertools import pairwise
from math import asin, cos, pi, radians, sin, sqrt

from relcore.model.parts import Node
from relcore.model.regions import Point

EARTH_RADIUS_KM = 6371.0088
FARTHEST_KM = pi * EARTH_RADIUS_KM  # that two places can be apart


def distance_km(node: Node, other: Node) -> float | None:
    """The great-circle distance, or None unless both nodes have a longitude and a latitude."""
    if node.lon is None or node.lat is None or other.lon is None or other.lat is None:
        return None
    return great_circle_km(node.lon, node.lat, other.lon, other.lat)


def route_km(route: Sequence[Point]) -> float:
    return sum(great_circle_km(*start, *end) for start, end in pairwise(route))


def great_circle_km(lon: float, lat: float, other_lon: float, other_lat: float) -> float:
    north, east = radians(other_lat - lat), radians(other_lon - lon)
    haversine = sin(north / 2) ** 2 + cos(radians(lat)) * cos(radians(other_lat)) * sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(sqrt(min(1.0, haversine)))

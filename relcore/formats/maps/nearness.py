"""Points and routes that are as good as one and the same."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from relcore.model.geography import EARTH_RADIUS_KM
from relcore.model.regions import Point
from relcore.model.touching import Floats, unit_vectors

EARTH_METRES = 1000 * EARTH_RADIUS_KM
SAME_POINT_METRES = 0.01


def in_metres(points: Sequence[Point]) -> Floats:
    """Return them in space, where chords are as long as short arcs and the date line is nothing special."""
    return EARTH_METRES * unit_vectors(np.array(points, np.float64).reshape(-1, 2))


def gathered(points: Sequence[Point], metres: float) -> dict[Point, Point]:
    """Return, for each point, the one that stands for all those within reach of it."""
    distinct = list(dict.fromkeys(points))
    vectors = in_metres(distinct)
    tree, leaders = KDTree(vectors), dict[Point, Point]()
    for point, vector in zip(distinct, vectors, strict=True):
        if point not in leaders:
            for near in tree.query_ball_point(vector, metres):
                leaders.setdefault(distinct[near], point)
    return leaders


def run_together(route: Sequence[Point], other: Sequence[Point], metres: float) -> bool:
    """Whether neither strays from the other, whichever way they were drawn."""
    lon, lat = route[0]

    def flat(points: Sequence[Point]) -> shapely.LineString:
        east, north = np.array(points).T
        east = ((east - lon + 180) % 360 - 180) * np.cos(np.radians(lat))
        return shapely.LineString(EARTH_METRES * np.radians(np.column_stack((east, north))))

    # The distance takes as long as the product of their numbers of points.
    lines = (flat(points).simplify(metres / 10) for points in (route, other))
    return bool(shapely.hausdorff_distance(*lines) <= metres)

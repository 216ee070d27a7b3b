"""From any coordinate system to longitudes and latitudes."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.regions import Point

WGS_84 = "EPSG:4326"
_NAMES_A_FILE = re.compile(r"(?i)grids\W++(?!null\b)|PARAMETERFILE|GEOIDMODEL|\b(?:init|file|model)\s*=")


def named_crs(text: object) -> str | None:
    """
    >>> named_crs("epsg:32632"), named_crs("urn:ogc:def:crs:OGC:1.3:CRS84"), named_crs("local")
    ('EPSG:32632', 'EPSG:4326', None)
    """
    if code := re.fullmatch(r"(?i)(?:\+init=|urn:ogc:def:crs:)?epsg::?([0-9]{4,6})", str(text).strip()):
        return f"EPSG:{code[1]}"
    return WGS_84 if re.fullmatch(r"(?i)wgs ?84|[\w:.]*crs:?84", str(text).strip()) else None


def to_degrees(points: Sequence[Point], crs: str) -> list[Point]:
    """`crs` is a code or WKT. The points have their eastings first, as in every file."""
    found = list(points)
    if found and crs != WGS_84:
        found = list(zip(*_transformer(crs).transform(*zip(*points, strict=True)), strict=True))
    for point, (lon, lat) in zip(points, found, strict=True):
        if not (math.isfinite(lon) and abs(lon) <= 360 and abs(lat) <= 90):
            raise InputError(f"{quoted(list(point))} is no place on the Earth in {quoted(crs)}.")
    return found


@lru_cache(maxsize=8)
def _transformer(crs: str) -> Any:
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    if _NAMES_A_FILE.search(crs):
        raise InputError(f"The coordinate system {quoted(crs)} names another file, so it is refused.")
    try:
        system = CRS(crs)
        if system.is_projected or system.is_geographic:
            return Transformer.from_crs(system, WGS_84, always_xy=True)
    except ProjError:
        pass
    raise InputError(f"{quoted(crs)} is no known coordinate system for places on the Earth.")

"""The area that a shock strikes: on the globe, or on a drawing."""

from dataclasses import dataclass
from typing import Protocol

from relcore.model.numbers import real

Point = tuple[float, float]


class Placed(Protocol):
    """A node, as far as a region looks at it."""

    @property
    def x(self) -> float | None: ...
    @property
    def y(self) -> float | None: ...
    @property
    def lon(self) -> float | None: ...
    @property
    def lat(self) -> float | None: ...


@dataclass(frozen=True, slots=True)
class Region:
    """All that lies within `radius_km` of a point on the globe, given in degrees.

    Parameters
    ----------
    lon, lat, radius_km : float

    Examples
    --------
    >>> Region(lon=7, lat=51, radius_km=60).radius_km
    60.0
    """

    lon: float
    lat: float
    radius_km: float

    def __post_init__(self) -> None:
        for name, *limits in (("lon", -360, 360), ("lat", -90, 90), ("radius_km", 0)):
            object.__setattr__(self, name, real(getattr(self, name), f"The region's {name}", *limits))

    @staticmethod
    def position(node: Placed) -> Point | None:
        return None if node.lon is None or node.lat is None else (node.lon, node.lat)


@dataclass(frozen=True, slots=True)
class Circle:
    """All that lies within `radius` of a point on a drawing, in the units of the nodes' `x` and `y`."""

    x: float
    y: float
    radius: float

    def __post_init__(self) -> None:
        for name in ("x", "y"):
            object.__setattr__(self, name, real(getattr(self, name), f"The region's {name}"))
        object.__setattr__(self, "radius", real(self.radius, "The region's radius", 0))

    @staticmethod
    def position(node: Placed) -> Point | None:
        return None if node.x is None or node.y is None else (node.x, node.y)

"""Checks on the values of a part's fields, other than plain numbers. Each returns the value to keep."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.law_text import parse_law
from relcore.model.laws import Fixed, Law
from relcore.model.numbers import as_tuple, real
from relcore.model.records import read_law
from relcore.model.regions import Circle, Point, Region


def as_text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"the {name} must be text, not {quoted(value)}.")
    return value


def as_region(value: object, _name: str) -> Region | Circle:
    if not isinstance(value, Region | Circle):
        raise InputError(f"{quoted(value)} is not a region.")
    return value


def as_law(value: Any, _name: str) -> Law | None:
    if isinstance(value, Law):
        return value
    if isinstance(value, str):
        return parse_law(value)
    if isinstance(value, Mapping):
        return read_law(value)
    if isinstance(value, Real):
        return Fixed(value)  # type: ignore[arg-type]
    raise InputError(f"{quoted(value)} is not a failure law.")


class _Route(tuple[Point, ...]):
    """Checked already, so that editing a link does not go through its thousands of points again."""

    __slots__ = ()


def as_route(value: object, name: str) -> tuple[Point, ...]:
    if isinstance(value, _Route):
        return value
    points = [as_tuple(point, f"each point of the {name}") for point in as_tuple(value, name)]
    if len(points) < 2:
        raise InputError(f"the {name} needs two points or more, not {len(points)}.")
    for point in points:
        if len(point) != 2:
            raise InputError(f"each point of the {name} must be [lon, lat], not {quoted(list(point))}.")
    return _Route(
        (real(lon, "the route's lon", -360, 360), real(lat, "the route's lat", -90, 90))
        for lon, lat in points
    )

"""The points and lines of a map, as its reader finds them."""

from dataclasses import dataclass, field
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.headings import column_named
from relcore.model.limits import check_count
from relcore.model.regions import Point


@dataclass
class Site:
    id: str
    point: Point | None
    attributes: dict[str, Any]
    place: str
    mark: str = ""


@dataclass
class Line:
    route: list[Point]
    attributes: dict[str, Any]
    place: str
    mark: str = ""
    ends: list[str | None] = field(default_factory=lambda: [None, None])  # the sites' ids, once known
    more_parts: list[list[Point]] = field(default_factory=list)  # until they are joined up

    def piece(self, route: list[Point], number: int) -> "Line":
        """One of several links that the line makes. A stated length is that of them all."""
        attributes = without_lengths(self.attributes)
        for name, value in attributes.items():
            if column_named(name, {}).meaning == "id" and value not in (None, ""):
                attributes[name] = f"{value}.{number}"
        return Line(route, attributes, self.place, self.mark)


@dataclass
class Drawing:
    sites: list[Site] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)

    def add_site(self, site: Site) -> None:
        check_count("nodes", len(self.sites) + 1)
        self.sites.append(site)

    def add_lines(
        self, parts: list[list[Point]], attributes: dict[str, Any], place: str, mark: str = ""
    ) -> None:
        check_count("links", len(self.lines) + 1)
        drawn = [part for part in parts if len(part) > 1] or parts[:1]
        self.lines.append(Line(drawn[0], dict(attributes), place, mark, more_parts=drawn[1:]))


def without_lengths(attributes: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in attributes.items() if column_named(name, {}).meaning != "length"}


def point_of(position: Any, place: str) -> Point:
    try:
        lon, lat = map(float, [] if isinstance(position, str) else position[:2])
    except (TypeError, ValueError, KeyError, OverflowError):
        raise InputError(f"{place}: {quoted(position)} is not a longitude and a latitude.") from None
    if not (abs(lon) <= 360 and abs(lat) <= 90):
        raise InputError(
            f"{place}: {quoted(position)} is not a longitude and then a latitude, in degrees. "
            "Export the map in WGS 84 (EPSG:4326)."
        )
    return lon, lat

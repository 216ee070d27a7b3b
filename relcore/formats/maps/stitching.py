"""A cable that is drawn in parts is one line, in whatever order and direction they were drawn."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from relcore.errors import quoted
from relcore.formats.columns.headings import FAILURE_DATA, column_named
from relcore.formats.columns.signs import looks_like_failure_data
from relcore.formats.maps.drawing import Drawing, Line, without_lengths
from relcore.formats.maps.nearness import SAME_POINT_METRES, in_metres
from relcore.formats.notes import Notes, column_remedies, placed
from relcore.formats.options import ImportOptions
from relcore.model.geography import great_circle_km
from relcore.model.regions import Point
from relcore.model.touching import Floats

Part = list[Point]
NamedEnds = Callable[[Line], dict[str, Point | None]]  # the sites that a line names, and where they are

_AT_AN_END = 0.1  # of the distance between a link's ends
_TELLING = (*FAILURE_DATA, "status", "shared_risk", "capacity", "metric")


def join_parts(drawing: Drawing, named_ends: NamedEnds, options: ImportOptions, notes: Notes) -> None:
    """Leave each line with one route. Lines are one cable if they name the same ends, or are alike in all."""
    cables: dict[Hashable, list[Line]] = defaultdict(list)
    for line in drawing.lines:
        cables[_cable_of(line, named_ends, bool(drawing.sites))].append(line)
    in_parts = [lines for lines in cables.values() if lines[1:] or lines[0].more_parts]
    if not in_parts:
        return
    reach, joined = max(options.snap_metres, SAME_POINT_METRES), dict[int, list[Line]]()
    others = [tip for line in drawing.lines for tip in _tips(_parts_of([line]))]
    others += [site.point for site in drawing.sites if site.point and options.passing != "skip"]
    everything = KDTree(in_metres(others))
    for lines in in_parts:
        if len(ends := named_ends(lines[0])) == 2:
            found = _between_ends(lines, list(ends.values()), reach, options, notes)
        else:
            found = _wherever_they_meet(lines, everything, reach)
        if found is not lines:
            joined |= {id(line): [] for line in lines} | {id(lines[0]): found}
    drawing.lines = [one for line in drawing.lines for one in joined.get(id(line), [line])]


def one_route(parts: Sequence[Part], start: Point | None = None) -> Part:
    """Return the parts in the order in which they lead away from `start`, with any gaps bridged."""
    parts = _stitched(parts, set(), SAME_POINT_METRES)
    origin = start or _farthest_apart(_tips(parts))[0]

    def distance(point: Point) -> float:
        return great_circle_km(*origin, *point)

    outwards = (part if distance(part[0]) <= distance(part[-1]) else part[::-1] for part in parts)
    return [point for part in sorted(outwards, key=lambda part: distance(part[0])) for point in part]


def _cable_of(line: Line, named_ends: NamedEnds, has_sites: bool) -> Hashable:
    if len(line.route) < 2:
        return id(line)
    if len(ends := named_ends(line)) == 2:
        return frozenset(ends)
    names = (
        value for name, value in line.attributes.items() if column_named(name, {}).meaning in ("id", "label")
    )
    return _likeness(line) if has_sites and any(names) else id(line)


def _likeness(line: Line) -> Hashable:
    return repr(without_lengths(line.attributes)), line.mark


def _wherever_they_meet(lines: list[Line], everything: KDTree, reach: float) -> list[Line]:
    """A site, or the end of another line, keeps two parts apart."""
    parts = _parts_of(lines)
    tips = in_metres(_tips(parts))
    near_all, near_own = (
        tree.query_ball_point(tips, reach, return_length=True) for tree in (everything, KDTree(tips))
    )
    routes = _stitched(parts, set(np.flatnonzero(near_all > near_own).tolist()), reach)
    if len(routes) == len(lines) == len(parts):
        return lines
    if len(routes) == len(lines) == 1:
        return [replace(lines[0], route=routes[0], more_parts=[])]
    return [lines[0].piece(route, number) for number, route in enumerate(routes, 1)]


def _between_ends(
    lines: list[Line], sites: Sequence[Point | None], reach: float, options: ImportOptions, notes: Notes
) -> list[Line]:
    """Each route from the one end to the other is a link. What falls short of that is only part of one."""
    parts = _parts_of(lines)
    ends = _ends_of(parts, sites)
    slack = _AT_AN_END * _metres(*ends) + SAME_POINT_METRES

    def is_whole(part: Part) -> bool:
        return any(
            max(map(_metres, tips, ends)) <= slack for tips in ((part[0], part[-1]), (part[-1], part[0]))
        )

    if len(parts) == len(lines) and all(map(is_whole, parts)):
        return lines
    # The parts of lines that are alike go together first, so that two cables keep their own figures.
    alike: dict[Hashable, list[Line]] = defaultdict(list)
    for line in lines:
        alike[_likeness(line)].append(line)
    found, short = list[Line](), list[Line]()
    for own in alike.values():
        routes = _routes_between(_parts_of(own), ends, slack, reach)
        if not all(map(is_whole, routes)):
            short += own
        else:
            found += own if len(routes) == len(own) == len(_parts_of(own)) else _lines_along(own, routes)
    if not short:
        return found
    routes = _routes_between(_parts_of(short), ends, slack, reach)
    if found and not any(map(is_whole, routes)):  # they are the rest of a line that all but reaches
        short.insert(0, found.pop())
        routes = _routes_between(_parts_of(short), ends, slack, reach)
    if not all(map(is_whole, routes)):
        routes = [one_route(routes, ends[0])]
        notes.caution(
            f"The parts of {placed([line.place for line in short])} do not join up into routes from end to "
            "end. They were read as one link."
        )
    _ask_if_unlike(short, options, notes)
    return found + _lines_along(short, routes)


def _routes_between(parts: Sequence[Part], ends: Sequence[Point], slack: float, reach: float) -> list[Part]:
    """Two parts that meet at an end of the link are two routes, unless one of them goes nowhere else."""
    sides = [
        next((side for side in (0, 1) if _metres(tip, ends[side]) <= slack), None) for tip in _tips(parts)
    ]
    stubs = {tip for tip, side in enumerate(sides) if side is not None and side == sides[tip ^ 1]}
    joints = _joints(in_metres(_tips(parts)), set(), reach)
    stops = {
        tip for tip, side in enumerate(sides) if side is not None and stubs.isdisjoint((tip, joints.get(tip)))
    }
    return _stitched(parts, stops, reach)


def _lines_along(lines: Sequence[Line], routes: Sequence[Part]) -> list[Line]:
    first = lines[0]
    if len(routes) != 1:
        return [first.piece(route, number) for number, route in enumerate(routes, 1)]
    attributes = without_lengths(first.attributes) if lines[1:] else first.attributes
    return [Line(routes[0], attributes, first.place, first.mark)]


def _ask_if_unlike(lines: Sequence[Line], options: ImportOptions, notes: Notes) -> None:
    for name in {name: None for line in lines for name in line.attributes}:
        meaning = column_named(name, options.columns).meaning
        is_telling = meaning in _TELLING or (meaning is None and looks_like_failure_data(name))
        if is_telling and len({repr(line.attributes.get(name)) for line in lines}) > 1:
            notes.ask(
                f"The lines of {placed([line.place for line in lines])} are parts of one link, but differ in "
                f"{quoted(name)}. Give them one value, or name the place where they meet as their end.",
                *column_remedies(name, "ignore"),
            )


def _ends_of(parts: Sequence[Part], sites: Sequence[Point | None]) -> Sequence[Point]:
    """The sites, if the parts come to them, and otherwise as far as the parts go."""
    tips, (start, end) = _tips(parts), sites
    if start and end and start != end:
        slack = _AT_AN_END * _metres(start, end)
        if all(any(_metres(tip, site) <= slack for tip in tips) for site in (start, end)):
            return start, end
    return _farthest_apart(tips)


def _farthest_apart(points: Sequence[Point]) -> tuple[Point, Point]:
    """Or nearly so. The one nearer to the first point comes first."""
    end = max(points, key=lambda point: _metres(point, points[0]))
    return max(points, key=lambda point: _metres(point, end)), end


def _stitched(parts: Sequence[Part], stops: set[int], reach: float) -> list[Part]:
    """Tips 2k and 2k + 1 are those of part k. Parts that would close a ring stay as they are."""
    joints = _joints(in_metres(_tips(parts)), stops, reach)
    routes, used = [], set[int]()
    for tip in range(2 * len(parts)):
        if tip in joints or tip // 2 in used:
            continue
        route: Part = []
        entries = [tip]
        while entries[-1] ^ 1 in joints:
            entries.append(joints[entries[-1] ^ 1])
        for entry in entries:
            part = parts[entry // 2][::-1] if entry % 2 else parts[entry // 2]
            route += part[1:] if route[-1:] == part[:1] else part
            used.add(entry // 2)
        routes.append(
            (min(entries) // 2, route[::-1] if min(entries) % 2 else route)
        )  # as its first was drawn
    routes += [(at, part) for at, part in enumerate(parts) if at not in used]
    return [route for _, route in sorted(routes)]


def _joints(tips: Floats, stops: set[int], reach: float) -> dict[int, int]:
    """The tip that each one meets, where just two meet: at one point, or else within reach."""
    joints: dict[int, int] = {}
    for radius in (SAME_POINT_METRES, reach):
        free = [tip for tip in range(len(tips)) if tip not in joints]
        gaps, nearest = KDTree(tips[free]).query(tips[free], k=4, distance_upper_bound=radius)
        others = {
            tip: [free[at] for at in row[np.isfinite(near)] if free[at] // 2 != tip // 2]
            for tip, near, row in zip(free, gaps, nearest, strict=True)
        }
        for tip, found in others.items():
            if len(found) == 1 and others[found[0]] == [tip] and stops.isdisjoint((tip, found[0])):
                joints[tip] = found[0]
    return joints


def _parts_of(lines: Sequence[Line]) -> list[Part]:
    return [part for line in lines for part in (line.route, *line.more_parts) if part]


def _tips(parts: Sequence[Part]) -> list[Point]:
    return [tip for part in parts for tip in (part[0], part[-1])]


def _metres(point: Point, other: Point) -> float:
    return 1000 * great_circle_km(*point, *other)

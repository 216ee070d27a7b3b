"""The links' routes, from a column where the file is no map, and which of them run apart."""

from collections import defaultdict
from collections.abc import Sequence

from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.headings import Column
from relcore.formats.columns.routes import route_in
from relcore.formats.notes import column_remedies, placed
from relcore.formats.topology import ListedLink
from relcore.model.geography import route_km

_MOST_COMPARED = 10  # of the routes between two sites


def read_routes(attributes: Attributes, snap_metres: float) -> None:
    """Give the listed links their `route` and `course`."""
    links, written = attributes.topology.links, None
    for column in attributes.columns:
        if column.meaning == "route" or (column.meaning is None and _holds_routes(attributes, column)):
            for position, cell in attributes.cells(column).items():
                if route := route_in(cell):
                    attributes.use(column, "route")
                    written = column
                    links[position].route = links[position].route or route
    bundles = defaultdict(list)
    for link in links:
        if link.route:
            bundles[frozenset((link.source, link.target))].append(link)
    for bundle in bundles.values():
        if len(bundle) > 1 and not attributes.topology.is_ours:
            _tell_apart(bundle, snap_metres)
            if written and (part := next((link for link in bundle if _falls_short(link, bundle[0])), None)):
                attributes.notes.ask(
                    f"The routes of {placed([bundle[0].place, part.place])} name the same ends, but stop in "
                    "different places. If they are parts of one link, join them on one row.",
                    *column_remedies(written.name, "ignore"),
                )


def _falls_short(link: ListedLink, other: ListedLink) -> bool:
    """Whether the tips of two routes are far apart, for their length."""
    own, theirs = (link.route[0], link.route[-1]), (other.route[0], other.route[-1])
    gaps = (max(route_km(pair) for pair in zip(own, tips, strict=True)) for tips in (theirs, theirs[::-1]))
    return min(gaps) > max(route_km(link.route), route_km(other.route)) / 3


def _holds_routes(attributes: Attributes, column: Column) -> bool:
    """Whole numbers are more likely the ids of what a link passes."""
    return all("." in cell and route_in(cell) for cell in attributes.filled(column))


def _tell_apart(bundle: Sequence[ListedLink], metres: float) -> None:
    from relcore.formats.maps.nearness import SAME_POINT_METRES, run_together  # with SciPy and Shapely

    firsts: list[ListedLink] = []
    for link in bundle:
        reach = max(metres, SAME_POINT_METRES)
        same = (one for one in firsts[-_MOST_COMPARED:] if run_together(one.route, link.route, reach))
        if first := next(same, None):
            link.course = first.course
        else:
            link.course = len(firsts)
            firsts.append(link)

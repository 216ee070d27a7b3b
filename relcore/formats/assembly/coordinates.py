"""Where the nodes are, and whether their coordinates really are degrees."""

from collections.abc import Mapping
from itertools import islice
from statistics import median

from relcore.errors import InputError
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import is_blank, read_number
from relcore.formats.maps.projections import named_crs, to_degrees
from relcore.formats.notes import counted
from relcore.formats.topology import Topology
from relcore.model.geography import great_circle_km

Points = dict[int, tuple[float, float]]


def read_coordinates(
    topology: Topology, nodes: Attributes, lengths: Mapping[int, float]
) -> dict[int, dict[str, float]]:
    """The x and y, or lon and lat, of each node that has them."""
    axes = {axis: _axis(nodes, axis) for axis in ("x", "y", "lon", "lat")}
    if topology.settings is not None:
        return {
            node: {axis: values[node] for axis, values in axes.items() if node in values}
            for node in range(len(topology.nodes))
        }
    plane = _pairs(nodes) | _joined(axes["x"], axes["y"])
    globe = _joined(axes["lon"], axes["lat"])
    if plane and not globe and (crs := named_crs(topology.about.get("crs"))):
        plane, globe = {}, dict(zip(plane, to_degrees(list(plane.values()), crs), strict=True))
        nodes.notes.add(f"The coordinates are in {crs}.")
    elif globe and not _in_range(globe):
        nodes.notes.add("Some longitudes or latitudes are not degrees, so all were taken as plain positions.")
        plane, globe = globe, {}
    elif plane and not globe and _are_degrees(topology, plane, lengths):
        nodes.notes.add("The coordinates were taken as degrees of longitude and latitude.")
        plane, globe = {}, plane
    if len(plane) < len(globe):
        plane = {}  # a few positions in another frame would scatter the map
    placed = {topology.nodes[node].id for node in (*plane, *globe)}
    if placed and (missing := len({node.id for node in topology.nodes} - placed)):
        nodes.notes.add(f"No coordinates are given for {counted(missing, 'node')}.")
    places = {node: {"lon": lon, "lat": lat} for node, (lon, lat) in globe.items()}
    for node, (x, y) in plane.items():
        places.setdefault(node, {}).update(x=x, y=0.0 - y if topology.y_downwards else y)
    return places


def _axis(nodes: Attributes, axis: str) -> dict[int, float]:
    values: dict[int, float] = {}
    for column in nodes.meaning(axis):
        nodes.use(column)
        values = {node: _coordinate(nodes, cell) for node, cell in nodes.cells(column).items()} | values
    return {node: value for node, value in values.items() if value == value}


def _coordinate(nodes: Attributes, cell: object) -> float:
    """NaN for what cannot be read: a position is not worth refusing a file for."""
    try:
        return float(read_number(cell.removesuffix("°") if isinstance(cell, str) else cell, None, small=True))
    except InputError:
        nodes.notes.add("Coordinates that are not plain numbers were left out.")
        return float("nan")


def _pairs(nodes: Attributes) -> Points:
    points = {}
    for column in nodes.meaning("pos"):
        nodes.use(column)
        for node, cell in nodes.raw(column).items():
            parts = cell.strip("()[]! ").replace(",", " ").split() if isinstance(cell, str) else cell
            parts = parts.tolist() if hasattr(parts, "tolist") else parts
            if isinstance(parts, list | tuple) and len(parts) in (2, 3) and not any(map(is_blank, parts)):
                x, y = (_coordinate(nodes, part) for part in parts[:2])
                if x == x and y == y:
                    points[node] = (x, y)
    return points


def _joined(first: Mapping[int, float], second: Mapping[int, float]) -> Points:
    return {node: (value, second[node]) for node, value in first.items() if node in second}


def _in_range(points: Points) -> bool:
    return all(-180 <= lon <= 360 and abs(lat) <= 90 for lon, lat in points.values())


def _are_degrees(topology: Topology, points: Points, lengths: Mapping[int, float]) -> bool:
    """Only if the format says so or the links' own lengths bear it out: a drawing fits the ranges too."""
    if topology.xy_are_degrees is False or topology.y_downwards or not _in_range(points):
        return False
    if topology.xy_are_degrees:
        # SNDlib's native format calls pixels longitudes too.
        return not all(x.is_integer() and y.is_integer() for x, y in points.values())
    at = {topology.nodes[node].id: point for node, point in points.items()}
    detours = []
    for position, length in islice(lengths.items(), 1000):
        link = topology.links[position]
        if link.source in at and link.target in at:
            direct = great_circle_km(*at[link.source], *at[link.target])
            detours += [length / direct] if direct else []
    low, high = (0.95, 1.6) if len(detours) >= 3 else (0.99, 1.01)
    return bool(detours) and any(low <= median(detours) / unit <= high for unit in (1, 1000))  # km or m

"""GeoJSON: points are sites and lines are links. Ours also holds the rest of the scenario."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.headings import unnested
from relcore.formats.graphs.graphml_writing import SETTINGS, settings_of
from relcore.formats.maps.drawing import Drawing, Site, point_of
from relcore.formats.maps.map_reading import flattened, read_drawing
from relcore.formats.maps.ofds import features_of, part_networks, settle_spans
from relcore.formats.notes import Notes, counted
from relcore.formats.part_cells import cells_of
from relcore.formats.tables.end_headings import heading_pairs
from relcore.formats.topology import Source, Topology
from relcore.model import Region, Scenario
from relcore.model.regions import Point

_STRAIGHT = "straight"  # the line is only there to be seen: the link has no route


def read_geojson(document: dict[str, Any], source: Source) -> Topology:
    try:
        features = _features(document)
        if isinstance(document.get(SETTINGS), dict):
            return _read_ours(features, document[SETTINGS])
        part_networks(features, source.notes)
        drawing = Drawing()
        add_features(drawing, features, source.notes)
    except (AttributeError, TypeError, KeyError):
        raise InputError(
            "This is not valid GeoJSON: each feature needs a geometry and properties, as objects."
        ) from None
    settle_spans(drawing, source)
    topology = read_drawing(drawing, source.options, source.notes)
    topology.about = unnested(
        document, "features", "networks", "name", "geometry", "geometries", "properties", "coordinates"
    )
    topology.name = str(document.get("name") or "")
    return topology


def _features(document: dict[str, Any]) -> list[Any]:
    if "networks" in document:
        return list(features_of(document))
    return document.get("features", document.get("geometries", [document]))


def add_features(drawing: Drawing, features: Iterable[Any], notes: Notes, layer: str = "") -> None:
    others = 0
    for number, feature in enumerate(features, 1):
        properties = ({"id": feature["id"]} if "id" in feature else {}) | (feature.get("properties") or {})
        name = properties.get("name")
        place = f"Feature {number}" + (f" ({quoted(name, 40)})" if name else "")
        place += f" of {quoted(layer)}" if layer else ""
        shapes = list(_shapes(feature.get("geometry", feature), place))
        lines = [points for kind, points in shapes if kind == "LineString"]
        if properties.pop(_STRAIGHT, False) is True or (not shapes and _names_ends(properties)):
            lines = [[]]
        if lines:
            drawing.add_lines(lines, properties, place)
        for kind, points in shapes if not lines else ():
            if kind == "Point":
                own_id = str(properties["id"]) if properties.get("id") is not None else ""
                rest = flattened({key: value for key, value in properties.items() if key != "id"})
                drawing.add_site(Site(own_id, next(iter(points), None), rest, place))
        others += not lines and all(kind != "Point" for kind, _ in shapes)
    if others:
        notes.caution(f"Passed over {counted(others, 'feature')} with no point or line, such as areas.")


def _names_ends(properties: dict[str, Any]) -> bool:
    return bool(heading_pairs([name for name, value in properties.items() if value is not None], {}))


def _shapes(geometry: Any, place: str) -> Iterator[tuple[str, list[Point]]]:
    """Each simple shape in a geometry, with its points."""
    kind = geometry["type"] if geometry else "Feature"
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _shapes(part, place)
    elif kind.removeprefix("Multi") in ("Point", "LineString"):
        for part in geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]:
            positions = [part] if kind.endswith("Point") and part else part
            yield kind.removeprefix("Multi"), [point_of(position, place) for position in positions]
    elif kind != "Feature":
        yield kind, []


def _read_ours(features: list[Any], settings: dict[str, Any]) -> Topology:
    topology = Topology(settings=settings, undirected=True)
    for number, feature in enumerate(features, 1):
        place, attributes = f"Feature {number}", dict(feature["properties"])
        points = next(_shapes(feature["geometry"], place), ("", []))[1]
        if "source" in attributes:
            ends = attributes.pop("source"), attributes.pop("target", None)
            topology.add_link(
                *ends, attributes, place, route=() if attributes.pop(_STRAIGHT, False) else points
            )
        else:
            attributes |= dict(zip(("lon", "lat"), *points[:1], strict=False)) if points else {}
            topology.add_node(attributes.pop("id", None), attributes, place)
    return topology


def geojson_text(scenario: Scenario) -> str:
    points = {node.id: Region.position(node) for node in scenario.nodes}
    if not any(points.values()) and not any(link.route for link in scenario.links):
        raise InputError(
            "GeoJSON is for maps, and no node has a longitude and a latitude. Save as JSON instead."
        )
    features = []
    for node in scenario.nodes:
        properties = cells_of(node)
        if points[node.id]:  # the geometry holds them
            del properties["lon"], properties["lat"]
        features.append(_feature("Point", points[node.id], properties))
    for link in scenario.links:
        ends = [points[link.source], points[link.target]]
        properties = cells_of(link)
        straight = {} if link.route else {_STRAIGHT: True}
        features.append(_feature("LineString", link.route or (all(ends) and ends), properties | straight))
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    about = {"type": "FeatureCollection", "name": scenario.name, SETTINGS: settings_of(scenario)}
    head = "".join(f'"{key}": {encode(value)},\n' for key, value in about.items())
    return "{" + head + '"features": [\n' + ",\n".join(map(encode, features)) + "\n]}\n"


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "properties": properties, "geometry": geometry}

"""The layers of a GIS as one map: they are chosen as a workbook's sheets are."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from relcore.errors import InputError, quoted
from relcore.formats.layers.layer import Layer
from relcore.formats.layers.layer_files import read_layers
from relcore.formats.maps.drawing import Drawing
from relcore.formats.maps.geojson import add_features
from relcore.formats.maps.map_reading import read_drawing
from relcore.formats.maps.nearness import in_metres
from relcore.formats.maps.projections import WGS_84
from relcore.formats.notes import ROWS_SHOWN, Doubt, Remedy, Table, listed, sheet_remedies
from relcore.formats.topology import Source, Topology
from relcore.formats.workbooks.sheet_reader import SheetReader
from relcore.formats.workbooks.sheet_roles import role_with_ends
from relcore.formats.workbooks.workbook import only_link_sheet, read_other_sheets, sheet_named
from relcore.model.limits import check_count

_NEAR_METRES = 1000
_OF_THE_GIS = ("layer_styles", "qgis_projects")


def read_gis(source: Source) -> Topology:
    layers = {one.name: one for one in read_layers(source) if one.records and one.name not in _OF_THE_GIS}
    if not layers:
        raise InputError("The file has no layer with anything in it.")
    reader = _LayerReader(layers, source)
    try:
        return reader.read()
    finally:
        reader.show()


class _LayerReader:
    def __init__(self, layers: Mapping[str, Layer], source: Source) -> None:
        self._layers, self._options, self._notes = layers, source.options, source.notes
        self._told = {
            sheet_named(name, layers, "layer"): role for name, role in source.options.sheets.items()
        }
        self._drawing = Drawing()
        self._drawn: dict[str, str] = {}  # the role of each layer on the map

    def read(self) -> Topology:
        layers, told, notes = self._layers, self._told, self._notes
        roles = {name: told.get(name) or self._role(layer) for name, layer in layers.items()}
        of_links = [name for name in told if told[name] == "links"] or [
            only_link_sheet(roles, told, notes, "layer")
        ]
        self._draw(of_links, "links")
        of_points = [name for name in layers if roles[name] == "nodes" and 0 in layers[name].dimensions]
        self._draw([name for name in of_points if name in told] or self._met(of_points), "nodes")
        notes.add(f"The map is drawn from {listed(self._drawn)}.")
        rest = {name: role for name, role in roles.items() if name not in (*of_links, *of_points)}
        reader = SheetReader({name: layers[name].rows for name in rest}, self._options.columns, notes)
        reader.topology = read_drawing(self._drawing, self._options, notes)
        read_other_sheets(reader, rest, of_links)
        return reader.topology

    def show(self) -> None:
        shown, roles = {table.sheet for table in self._notes.tables}, self._told | self._drawn
        for name, layer in self._layers.items():
            if name not in shown:
                rows = [
                    ["" if cell is None else str(cell)[:200] for cell in record.values()]
                    for record in layer.records[:ROWS_SHOWN]
                ]
                self._notes.tables.append(
                    Table(name, roles.get(name, ""), layer.fields, rows, len(layer.records))
                )

    def _role(self, layer: Layer) -> str | None:
        if 1 in layer.dimensions:
            return "links"
        if 0 in layer.dimensions:
            return "nodes"
        return role_with_ends(layer.name, layer.rows, self._options.columns)

    def _draw(self, names: Sequence[str], role: str) -> None:
        self._drawn |= dict.fromkeys(names, role)
        for layer in (self._layers[name] for name in names):
            check_count(role, len(layer.records))
            features = (
                {"geometry": None if shape is None else shape.__geo_interface__, "properties": record}
                for shape, record in zip(self._in_degrees(layer), layer.records, strict=True)
            )
            add_features(self._drawing, features, self._notes, layer.name)

    def _in_degrees(self, layer: Layer) -> np.ndarray:
        points = shapely.get_coordinates(layer.shapes)
        if not len(points):
            return layer.shapes
        self._notes.lacks_crs |= layer.crs is None
        if crs := layer.crs or self._options.crs:
            self._notes.add(f"The coordinates are in {quoted(crs)}.")
            return layer.in_degrees(crs)
        likely = [one.crs for one in self._layers.values() if one.crs and one.crs.startswith("EPSG:")]
        likely += [WGS_84] if (np.abs(points) <= (180, 90)).all() else []
        raise Doubt(
            f"The layer {quoted(layer.name)} names no coordinate system, as a .prj file would. It starts at "
            f"{points[0, 0]:.10g}, {points[0, 1]:.10g}. Give the system's code, as in --crs EPSG:25832.",
            [
                Remedy("Degrees, WGS 84" if code == WGS_84 else code, "crs", code)
                for code in dict.fromkeys(likely)
            ],
        )

    def _met(self, of_points: Sequence[str]) -> list[str]:
        """Return the layer of points that the lines end at, if there is one."""
        met = [name for name in of_points if self._meets(self._layers[name])]
        if len(met) > 1:
            each = [Remedy(f"Only {name}", "sheets", {name: "nodes"}) for name in met[:5]]
            raise Doubt(
                f"The lines end at points of the layers {listed(met)}. Which of them are sites?",
                [Remedy("All of them", "sheets", dict.fromkeys(met, "nodes")), *each],
            )
        for name in (name for name in of_points if name not in met):
            text = f"No line ends at a point of the layer {quoted(name)}, so it was not read."
            self._notes.caution(text, *sheet_remedies(name, "nodes", "ignore"))
        return met

    def _meets(self, layer: Layer) -> bool:
        """Whether a line ends near one of its points or, where none has a route, names one."""
        lines = self._drawing.lines
        parts = (part for line in lines for part in (line.route, *line.more_parts))
        if not (tips := [tip for part in parts for tip in part[:1] + part[-1:]]):
            named = {value for line in lines for value in line.attributes.values()} - {None}
            return any(not named.isdisjoint(record.values()) for record in layer.records)
        points = shapely.get_coordinates(self._in_degrees(layer)).tolist()
        gaps, _ = KDTree(in_metres(tips)).query(in_metres(points))
        return bool((gaps <= max(_NEAR_METRES, self._options.snap_metres)).any())

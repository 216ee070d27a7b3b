"""One layer of a GIS: its shapes, and a record of fields for each."""

import re
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from relcore.errors import InputError, quoted
from relcore.formats.maps.projections import to_degrees
from relcore.formats.tables.table_header import Row, make_row

_NO_SYSTEM = re.compile(r'LOCAL_CS|ENGCRS|\w+\["Undefined')


class Layer:
    def __init__(self, name: str, found: dict[str, Any]) -> None:
        """`found` is what `gdal_process` gives."""
        self.name = name
        self.fields: list[str] = found["fields"]
        self.crs: str | None = found["crs"] if found["crs"] and not _NO_SYSTEM.match(found["crs"]) else None
        self._wkb = found["shapes"]
        rows = zip(*found["columns"], strict=True) if self.fields else [() for _ in self._wkb or ()]
        self.records = [dict(zip(self.fields, cells, strict=True)) for cells in rows]

    @cached_property
    def shapes(self) -> np.ndarray:
        """None for a record that has none."""
        try:
            with np.errstate(invalid="ignore"):
                return shapely.from_wkb(np.array(self._wkb or [None] * len(self.records), object))
        except shapely.errors.ShapelyError as error:
            raise InputError(
                f"The layer {quoted(self.name)} has a damaged shape ({str(error).strip()})."
            ) from None

    @cached_property
    def dimensions(self) -> set[int]:
        """0 for points, 1 for lines and 2 for areas."""
        return set(shapely.get_dimensions(self.shapes).tolist())

    @cached_property
    def rows(self) -> list[Row]:
        """As a sheet would have them, under a row of headings."""
        table = [self.fields, *(record.values() for record in self.records)]
        return [
            make_row(number, ["" if cell is None else str(cell) for cell in cells])
            for number, cells in enumerate(table, 1)
        ]

    def in_degrees(self, crs: str) -> np.ndarray:
        try:
            degrees = to_degrees(shapely.get_coordinates(self.shapes).tolist(), crs)
        except InputError as error:
            raise InputError(f"The layer {quoted(self.name)}: {error}") from None
        return shapely.set_coordinates(self.shapes.copy(), np.array(degrees))

"""A script: files are named on standard input, and their layers go to standard output as JSON.

It runs in a process of its own, so that GDAL has only two drivers, and a damaged file crashes nothing else.
Asked for nothing, it lists the drivers that must be skipped.
"""

import contextlib
import json
import math
import re
import sqlite3
import sys
from typing import Any

DRIVERS = {"ESRI Shapefile", "GPKG"}
_INDEX = re.compile(r'(?i)CREATE VIRTUAL TABLE (?:"[^"]+"|\w+) USING rtree ?\([\w\s,]+\)')
_MOST_BYTES = 2 * 2**30


def plain(value: Any) -> Any:
    """A field of whole numbers comes as floats if one is missing."""
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return int(value) if value.is_integer() and abs(value) < 1e16 else value
    return value if isinstance(value, str | int) else None


def refuse_virtual_tables(path: str) -> None:
    """Those of SQLite's extensions can name other files. A GeoPackage has only its spatial index."""
    with contextlib.closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT sql FROM sqlite_master WHERE type = 'table' AND rootpage = 0")
        if not all(_INDEX.fullmatch(sql) for (sql,) in tables):
            sys.exit("virtual table")


def layers_of(path: str, encoding: str, most_features: int) -> list[dict[str, Any]]:
    from pyogrio import list_layers, raw

    layers = []
    for name, _ in list_layers(path):
        about, _, shapes, columns = raw.read(
            path,
            layer=name,
            encoding=encoding or None,
            force_2d=True,
            max_features=most_features,
            datetime_as_string=True,
        )
        # Through text, so that a single-precision 0.001 stays that.
        columns = [one.astype(str).astype(float) if one.dtype == "float32" else one for one in columns]
        layers.append(
            {
                "name": name,
                "crs": about["crs"],
                "fields": about["fields"].tolist(),
                "columns": [[plain(value) for value in column.tolist()] for column in columns],
                "shapes": None if shapes is None else [shape and shape.hex() for shape in shapes],
            }
        )
    return layers


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    # pyogrio would load whichever of these is installed, which takes longer than the reading.
    sys.modules |= dict.fromkeys(("geopandas", "pandas", "pyarrow", "pyproj", "shapely"))  # type: ignore[arg-type]
    from pyogrio import list_drivers

    others, found = sorted(list_drivers().keys() - DRIVERS), []
    if request := json.load(sys.stdin):
        if others:
            sys.exit("GDAL has other drivers")
        for path, encoding in request["files"]:
            if path.endswith(".gpkg"):
                refuse_virtual_tables(path)
            found.append(layers_of(path, encoding, request["most_features"]))
    sys.stdout.write(json.dumps({"other_drivers": others, "files": found}))


if __name__ == "__main__":
    main()

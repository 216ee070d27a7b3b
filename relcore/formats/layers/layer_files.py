"""The layers of a GeoPackage, or of an archive of shapefiles or GeoPackages."""

import json
import os
import subprocess
import sys
import zipfile
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.layers.layer import Layer
from relcore.formats.layers.shapefiles import SHAPEFILE_PARTS, is_layer_file
from relcore.formats.safe_zip import checked_archive
from relcore.formats.topology import Source
from relcore.model.limits import MAX_COUNTS, MAX_FILE_BYTES

_MOST_SECONDS, _MOST_FILES = 60, 100
_DAMAGED = "This is not a shapefile or a GeoPackage that can be read. It may be cut short or damaged."


def read_layers(source: Source) -> list[Layer]:
    """The files get names of our own, so that GDAL sees nothing that the archive chose."""
    with TemporaryDirectory(prefix="relcore-") as folder:
        if source.data.startswith(b"PK"):
            with checked_archive(source.data) as archive:
                files = list(_unpacked(archive, Path(folder), source))
        else:
            files = [("", Path(folder, "0.gpkg"), "")]
            files[0][1].write_bytes(source.data)
        request = {
            "files": [(str(path), encoding) for _, path, encoding in files],
            "most_features": max(MAX_COUNTS.values()) + 1,
        }
        found = _run_gdal(request, skipped=_other_drivers())["files"]
    layers, names = [], Counter[str]()
    for (stem, _, _), own in zip(files, found, strict=True):
        for layer in own:
            name = stem or layer["name"]
            names[name] += 1
            layers.append(Layer(name if names[name] == 1 else f"{name} ({names[name]})", layer))
    return layers


def _unpacked(archive: zipfile.ZipFile, folder: Path, source: Source) -> Iterator[tuple[str, Path, str]]:
    """Each file's name if it is also its layer's, where it now lies, and the encoding of its fields."""
    members = {name.lower(): name for name in archive.namelist()}
    mains = list(filter(is_layer_file, archive.namelist()))
    if len(mains) > _MOST_FILES:
        raise InputError(f"The archive has too many layers: the limit is {_MOST_FILES}.")
    if sum(archive.getinfo(name).file_size for name in mains) > MAX_FILE_BYTES:
        raise InputError(f"The map is too large when unpacked: the limit is {MAX_FILE_BYTES // 10**6} MB.")
    for number, name in enumerate(mains):
        stem, _, suffix = name.lower().rpartition(".")
        suffixes = SHAPEFILE_PARTS if suffix == "shp" else (".gpkg",)
        parts = {one: archive.read(members[stem + one]) for one in suffixes if stem + one in members}
        for one, data in parts.items():
            (folder / f"{number}{one}").write_bytes(data)
        if suffix == "gpkg":
            yield "", folder / f"{number}.gpkg", ""
            continue
        _check_whole(name, parts, source)
        yield PurePosixPath(name).stem, folder / f"{number}.shp", source.options.encoding or _encoding(parts)


def _check_whole(name: str, parts: dict[str, bytes], source: Source) -> None:
    """GDAL reads what there is of a file that was cut short, and says nothing."""
    shapes, table = parts[".shp"], parts.get(".dbf")
    is_short = len(shapes) < max(100, 2 * int.from_bytes(shapes[24:28], "big"))
    if table is None:
        source.notes.caution(
            f"{quoted(name)} has no .dbf file beside it, so its names and figures are missing."
        )
    else:
        count, head, width = (int.from_bytes(table[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12)))
        is_short |= len(table) < max(32, head + count * width)
    if is_short:
        raise InputError(f"{quoted(name)} or its .dbf file is cut short or damaged.")


def _encoding(parts: dict[str, bytes]) -> str:
    """Without a .cpg file GDAL takes UTF-8 for Latin-1, though other encodings hardly ever pass for it."""
    table = parts.get(".dbf", b"")
    try:
        table[int.from_bytes(table[8:10], "little") :].decode()
    except UnicodeDecodeError:
        return ""
    return "" if ".cpg" in parts else "UTF-8"


@cache
def _other_drivers() -> str:
    return ",".join(_run_gdal(None, skipped="")["other_drivers"])


def _run_gdal(request: dict[str, Any] | None, skipped: str) -> Any:
    settings = {
        "GDAL_SKIP": skipped,
        "GDAL_DRIVER_PATH": "disable",
        "GDAL_PYTHON_DRIVER_PATH": "disable",
        "OGR_SQLITE_ALLOW_EXTERNAL_ACCESS": "NO",
        "PROJ_NETWORK": "OFF",
        "SHAPE_RESTORE_SHX": "YES",
        "OPENBLAS_NUM_THREADS": "1",
    }
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("gdal_process.py"))],
            input=json.dumps(request).encode(),
            env=os.environ | settings,
            capture_output=True,
            timeout=_MOST_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"The layers take too long to read: the limit is {_MOST_SECONDS} s.") from None
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError("Reading a shapefile or a GeoPackage needs the package pyogrio.")
    if b"virtual table" in done.stderr:
        raise InputError("The GeoPackage has a virtual table, which can name other files, so it is refused.")
    if b"UnicodeDecodeError" in done.stderr:
        raise InputError("The layers' text is damaged, or in another encoding. Name one, such as cp1252.")
    if done.returncode:
        raise InputError(_DAMAGED)
    if len(done.stdout) > 10 * MAX_FILE_BYTES:
        raise InputError("The layers hold too much to read.")
    return json.loads(done.stdout)

"""A shapefile is several files, and its sites are another shapefile. Readers take them as one archive."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from relcore.errors import InputError
from relcore.model.limits import MAX_FILE_BYTES

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SHAPEFILE_START = b"\0\0\x27\x0a"
_DIMENSIONS = {1: 0, 8: 0, 3: 1}  # by the last digit of the type of shape: points, groups of them, and lines


def is_layer_file(member: str) -> bool:
    """macOS adds a hidden namesake of each file."""
    path = PurePosixPath(member)
    return path.suffix.lower() in (".shp", ".gpkg") and not path.name.startswith("._")


def shapefiles_in(folder: Path) -> list[Path]:
    return sorted(
        path for path in folder.iterdir() if path.suffix.lower() == ".shp" and is_layer_file(path.name)
    )


def packed(path: Path, read: Callable[[Path], bytes]) -> bytes:
    """Return a folder's shapefiles, or one with those beside it that hold its sites or its lines."""
    if path.is_dir():
        folder, mains = path, shapefiles_in(path)
    else:
        folder, own = path.parent, _dimension(path)
        mains = [path, *(other for other in shapefiles_in(folder) if {own, _dimension(other)} == {0, 1})]
    stems = {main.stem for main in mains}
    parts = [
        part for part in folder.iterdir() if part.stem in stems and part.suffix.lower() in SHAPEFILE_PARTS
    ]
    if sum(part.stat().st_size for part in parts) > MAX_FILE_BYTES:
        raise InputError(
            f"The shapefiles here are too large: the limit is {MAX_FILE_BYTES // 10**6} MB in all. "
            "Put those of the network in a folder or a zip archive of their own."
        )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for part in sorted(parts):
            archive.writestr(part.name.encode(errors="replace").decode(), read(part))
    return data.getvalue()


def _dimension(path: Path) -> int | None:
    with path.open("rb") as file:
        return _DIMENSIONS.get(int.from_bytes(file.read(36)[32:], "little") % 10)

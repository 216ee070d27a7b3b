"""Workbooks, KMZ files and shapefiles come as zip archives. They are checked before anything unpacks them."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from relcore.errors import InputError
from relcore.model.limits import MAX_FILE_BYTES

MAX_UNPACKED_BYTES = 5 * MAX_FILE_BYTES  # a sheet's XML is several times the size of the same table as CSV
DAMAGED = "This is not a workbook that can be read, nor a zipped map. It may be cut short, damaged or locked."


@contextmanager
def checked_archive(data: bytes) -> Iterator[zipfile.ZipFile]:
    """Reading a part fails at its end if it is larger than it claims."""
    if data.count(b"PK\x01\x02") > 10_000:
        raise InputError("The archive has too many parts: the limit is 10,000.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = f"{MAX_UNPACKED_BYTES // 10**6} MB"
                raise InputError(f"The file is too large when unpacked: the limit is {limit}.")
            if any(
                one.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                for one in archive.infolist()
            ):
                raise InputError(DAMAGED)
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError):
        raise InputError(DAMAGED) from None

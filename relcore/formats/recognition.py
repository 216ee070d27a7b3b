"""The formats, and how each is told from its content. A new format is a reader and a row here."""

import re
from collections.abc import Callable
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.gml import read_gml
from relcore.formats.safe_xml import root_name
from relcore.formats.topology import Source, Topology


class Format(NamedTuple):
    name: str
    read: Callable[[Source], Topology] | None  # None for JSON, whose kind shows once it is parsed
    start: str = ""  # a pattern for the text after any comments


JSON = Format("JSON", None, r'\{\s*(?:["}]|$)|\[\s*[\[{\]]')
GML = Format("GML", read_gml, r'(?:\w+\s+(?:"[^"]*+"|[\d.]+)\s+){0,9}graph\s*\[')
_COMMENTS = re.compile(r"(?:\s++|[#%].*+|//.*+|/\*(?s:.*?)\*/)*+")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def recognise(text: str, extension: str) -> Format:
    for kind in (JSON, GML):
        if re.match(kind.start, text.lstrip()):
            return kind
    raise InputError("This format is not supported.")

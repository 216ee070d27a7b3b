"""The formats, and how each is told from its content. A new format is a reader and a row here."""

import re
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.signs import could_matter, doubt_remarks
from relcore.formats.graphs.dot import read_dot
from relcore.formats.graphs.gexf import read_gexf
from relcore.formats.graphs.gml import read_gml
from relcore.formats.graphs.graphml import read_graphml
from relcore.formats.graphs.node_link import SCENARIO_KEYS, is_cytoscape, read_cytoscape, read_node_link
from relcore.formats.graphs.pajek import read_pajek
from relcore.formats.graphs.records import key_of_links, read_records
from relcore.formats.layers.shapefiles import SHAPEFILE_START, is_layer_file
from relcore.formats.maps.geojson import read_geojson
from relcore.formats.maps.kml import read_kml, read_kmz
from relcore.formats.safe_xml import root_name
from relcore.formats.safe_zip import checked_archive
from relcore.formats.tables.text_table import read_text_table
from relcore.formats.tools.gnpy import gnpy_network, read_gnpy
from relcore.formats.tools.net2plan import read_net2plan
from relcore.formats.tools.sections import read_pyntm, read_repetita
from relcore.formats.tools.sndlib import read_sndlib, read_sndlib_xml
from relcore.formats.topology import Source, Topology
from relcore.formats.workbooks.workbook import read_workbook
from relcore.model import Scenario


class Format(NamedTuple):
    name: str
    read: Callable[[Source], Topology | Scenario] | None  # None for JSON, whose kind shows once parsed
    extensions: tuple[str, ...]
    start: str = ""  # a pattern for the text after any comments
    root: str = ""  # the outermost XML tag
    comment: str = ""  # a pattern whose group is the text of one, in a format that people edit


def _read_layers(source: Source) -> Topology:
    from relcore.formats.layers.layers import read_gis  # with SciPy and Shapely, which only maps need

    return read_gis(source)


_GML_HEAD = r'(?:[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}'
_HASH, _SLASHES = r'"[^"]*+"|#(.*)', r'"[^"]*+"|(?://|/\*|#)(.*)'
_XML_COMMENT = r"<!--\s*+([^<>]{0,200})"
WORKBOOK = Format("workbook", read_workbook, (".xlsx", ".xlsm", ".xls", ".ods"))
KMZ = Format("KMZ", read_kmz, ())
LAYERS = Format("GIS layers", _read_layers, ())
TABLE = Format("table of links", read_text_table, (".csv", ".tsv", ".txt"))
NET2PLAN = Format("Net2Plan", read_net2plan, (".n2p",), root="network")
SNDLIB_XML = Format("SNDlib XML", read_sndlib_xml, (".xml",))
FORMATS = (
    Format("JSON", None, (".json", ".geojson", ".cyjs"), r'\{\s*+(?:["}]|$)|\[\s*+(?:[\[{\]]|$)'),
    Format("GML", read_gml, (".gml",), rf"{_GML_HEAD}graph\s*+\[", comment=_HASH),
    Format(
        "DOT",
        read_dot,
        (".dot", ".gv"),
        r'(?:strict\s++)?(?:di)?graph\b\s*+(?:"[^"]*+"|[^\s{]*+)\s*+\{',
        comment=_SLASHES,
    ),
    Format("Pajek", read_pajek, (".net", ".paj"), r"\*\s*+(?:vertices|network)", comment=r"\n%(.*)"),
    Format("SNDlib", read_sndlib, (), r"\?SNDlib|(?:META|NODES)\s*+\(\s*?\n"),
    Format("Repetita", read_repetita, (), r"NODES[ \t]++\d++\s++label\b"),
    Format("pyNTM", read_pyntm, (), r'"?(?:INTERFACES|NODES)_TABLE\b'),
    Format("GraphML", read_graphml, (".graphml",), root="graphml", comment=_XML_COMMENT),
    Format("GEXF", read_gexf, (".gexf",), root="gexf"),
    NET2PLAN,
    Format("KML", read_kml, (".kml",), root="kml"),
    SNDLIB_XML,
    WORKBOOK,
    TABLE,
)
# Formats that are not read, by a line near their start. As tables they would be blamed, or misread.
_OTHERS = {
    "an EPANET or SWMM model": r"\[(?:TITLE|JUNCTIONS|PIPES|CONDUITS)\]",
    "a LEMON graph": r"@(?:nodes|arcs|edges)\b.*",
    "a MATPOWER case": r"function mpc ?=.*|mpc\.\w+ ?=.*",
    "a DIMACS graph": r"p (?:edge|sp|max|min|col) \d+ \d+",
    "a Matrix Market file": r"%%MatrixMarket.*",
    "a TNTP network": r"<NUMBER OF (?:ZONES|NODES)>.*",
    "a Mermaid diagram": r"(?:graph|flowchart) (?:TD|TB|LR|RL|BT);?",
    "YAML": r"[\w-]+:[ \t]*\n(?:[ \t]*\n)*(?:[ \t]*- [\w\[{]|[ \t]+[\w-]+:).*",
}
_COMMENTS = re.compile(r"(?:\s++|[#%].*+|//.*+|/\*(?s:.*?)\*/)*+")
_HEADINGS = re.compile(r"(?i)\W*(?:source|from)\W+(?:target|to)\b")


def packed_format(data: bytes) -> Format | None:
    """The format of a file that is not text."""
    if data.startswith(b"%PDF"):
        raise _not_read("a PDF")
    if data.startswith(SHAPEFILE_START):
        raise InputError(
            "This is only one part of a shapefile. Zip it with its .shx, .dbf and .prj files, and with "
            "the shapefile of its sites."
        )
    if data.startswith(b"SQLite format 3"):
        return LAYERS
    if not data.startswith(b"PK\x03\x04"):
        return WORKBOOK if data.startswith(b"\xd0\xcf\x11\xe0") else None
    with checked_archive(data) as archive:
        names = [name.lower() for name in archive.namelist()]
    if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(names):
        return WORKBOOK
    if any(map(is_layer_file, names)):
        return LAYERS
    if any(name.endswith(".kml") for name in names):
        return KMZ
    raise InputError("This is a zip archive, but not a workbook, a KMZ or a shapefile. Unpack it first.")


def text_format(text: str, extension: str) -> Format:
    comments = _COMMENTS.match(text)
    for kind in FORMATS:
        if kind.start and re.compile(kind.start, re.IGNORECASE).match(
            text, comments.end() if comments else 0
        ):
            return kind
    if _HEADINGS.match(text):
        return TABLE
    if re.match(r"\s*+<(?!NUMBER OF)[?!\w]", text):
        return _xml_format(text)
    for what, line in _OTHERS.items():
        if re.search(rf"^[ \t]*+(?:{line})[ \t]*$", text[:5000], re.MULTILINE):
            raise _not_read(what)
    # A damaged file gets its own format's message, and is not misread as a table of words.
    named = next((kind for kind in FORMATS if extension in kind.extensions), TABLE)
    return TABLE if named is WORKBOOK else named


def doubt_comments(kind: Format, source: Source) -> None:
    comments = filter(None, re.findall(kind.comment, source.text) if kind.comment else ())
    doubt_remarks(
        "in the comments", filter(could_matter, map(str.strip, islice(comments, 1000))), source.notes
    )


def read_json(document: Any, source: Source) -> tuple[str, Topology]:
    """The name of the format, and the topology, of any JSON but a scenario file."""
    keys = document if isinstance(document, dict) else {}
    if keys.get("type") == "Topology":
        raise _not_read("TopoJSON")
    if keys.get("type") in (
        "FeatureCollection",
        "Feature",
        "GeometryCollection",
        "MultiLineString",
        "LineString",
    ):
        return "GeoJSON", read_geojson(document, source)
    if "networks" in keys and '"spans"' in source.text:
        return "Open Fibre Data Standard", read_geojson(document, source)
    if len(keys) == 1 and isinstance(inner := next(iter(keys.values())), dict) and not is_cytoscape(keys):
        return read_json(inner, source)  # a mere wrapper
    if network := gnpy_network(document):
        return "GNPy", read_gnpy(network, source)
    if is_cytoscape(document):
        return "Cytoscape JSON", read_cytoscape(document)
    if (key := key_of_links(document)) and not keys.keys() & SCENARIO_KEYS:
        return "JSON records", read_records(document, key, source)
    return "node-link JSON", read_node_link(document, source.notes)


def _xml_format(text: str) -> Format:
    root = root_name(text)
    if root == "network" and "networkStructure" in text:
        return SNDLIB_XML
    for kind in FORMATS:
        if kind.root == root:
            return kind
    raise InputError(
        f"This XML starts with {quoted(root)}, and is not GraphML, GEXF, KML, SNDlib or Net2Plan."
    )


def _not_read(what: str) -> InputError:
    return InputError(
        f"This looks like {what}, a format that is not read. "
        "Export its links as a CSV table with the two ends on each row, or as GraphML or GeoJSON."
    )

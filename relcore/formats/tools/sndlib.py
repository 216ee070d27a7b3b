"""SNDlib's network files, native and XML. Capacities are those installed, without the modules on offer."""

import re
from collections.abc import Iterator
from decimal import Decimal

from relcore.errors import InputError, quoted
from relcore.formats.notes import Remedy
from relcore.formats.safe_xml import parse_xml
from relcore.formats.topology import Source, Topology, check_matches, line_at
from relcore.model.demands import ONE_WAY, lists_pairs_once

_ENTRIES = {
    "nodes": re.compile(r"([^\s()]+)\s*(?:\(\s*([^\s(),]+)[\s,]+([^\s(),]+)\s*\))?(?:\s*+\([^()]*+\))*"),
    "links": re.compile(
        r"([^\s()]+)\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\)\s*+([^\s()]*+)[^()]*(?:\([^()]*\))?"
    ),
    "demands": re.compile(r"([^\s()]+)\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\)\s*+(\S++)\s++(\S+).*"),
}
_CLOSING = re.compile(r"^[ \t]*\)", re.MULTILINE)


def read_sndlib(source: Source) -> Topology:
    name = re.search(r"^# network (.+)", source.text[:1000], re.MULTILINE)
    topology = Topology(name=name[1] if name else "", xy_are_degrees=True, undirected=True)
    nodes, links = _section(source.text, "nodes"), _section(source.text, "links")
    for place, (node, x, y) in _entries("nodes", *nodes):
        topology.add_node(node, {"x": x, "y": y}, place)
    for place, (link, one_end, other_end, capacity) in _entries("links", *links):
        topology.add_link(one_end, other_end, {"id": link, "capacity": capacity}, place)
    if re.search(r"^[ \t]*DEMANDS[ \t]*\(\s*?\n", source.text, re.MULTILINE):
        for place, (demand, start, end, unit, count) in _entries(
            "demands", *_section(source.text, "demands")
        ):
            topology.add_demand(start, end, {"id": demand, "volume": _volume(unit, count)}, place)
    _note_one_way(topology, source)
    return topology


def _section(text: str, what: str) -> tuple[int, str]:
    """The number of the section's first line, and its text."""
    opening = re.search(rf"^[ \t]*{what}[ \t]*\(", text, re.MULTILINE | re.IGNORECASE)
    if not opening:
        raise InputError(f"This SNDlib file has no {what.upper()} section.")
    closing = _CLOSING.search(text, opening.end())
    if not closing:
        raise InputError(f"{line_at(text, len(text))}: the file ends too soon, inside {what.upper()}.")
    body = text[opening.end() : closing.start()]
    check_matches(what, r"\n[ \t]*[^\s#]", body)
    return text.count("\n", 0, opening.end()) + 1, body


def _entries(what: str, first_line: int, body: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    for number, line in enumerate(body.split("\n"), first_line):
        if line := line.partition("#")[0].strip():
            if not (entry := _ENTRIES[what].fullmatch(line)):
                raise InputError(f"Line {number}: {quoted(line)} is not an entry of {what.upper()}.")
            yield f"Line {number}", entry.groups()


def read_sndlib_xml(source: Source) -> Topology:
    root = parse_xml(source.text, "link")
    structure = root.find("networkStructure")
    if structure is None:
        raise InputError("This SNDlib file has no <networkStructure>.")
    geographical = structure.find("nodes[@coordinatesType='geographical']") is not None
    topology = Topology(y_downwards=not geographical, undirected=True)
    axes = {"lon": "x", "lat": "y"} if geographical else {"x": "x", "y": "y"}
    for number, node in enumerate(structure.iterfind("nodes/node"), 1):
        place = {name: node.findtext(f"coordinates/{tag}") for name, tag in axes.items()}
        topology.add_node(node.get("id"), place, f"Node number {number}")
    for number, link in enumerate(structure.iterfind("links/link"), 1):
        ends = link.findtext("source"), link.findtext("target")
        topology.add_link(
            *ends,
            {"id": link.get("id", ""), "capacity": link.findtext("preInstalledModule/capacity", "0")},
            f"Link number {number}",
        )
    for number, demand in enumerate(root.iterfind("demands/demand"), 1):
        attributes = {
            "id": demand.get("id"),
            "volume": _volume(demand.findtext("routingUnit", "1"), demand.findtext("demandValue", "")),
        }
        topology.add_demand(
            demand.findtext("source"), demand.findtext("target"), attributes, f"Demand number {number}"
        )
    _note_one_way(topology, source)
    return topology


def _volume(routing_unit: str, count: str) -> str:
    """A demand's value counts its routing units. What is no number is pointed out later."""
    try:
        return str(Decimal(routing_unit) * Decimal(count))
    except ArithmeticError:
        return f"{count} of {routing_unit}"


def _note_one_way(topology: Topology, source: Source) -> None:
    if lists_pairs_once(topology.demands) and not source.options.demands_both_ways:
        source.notes.add(ONE_WAY, Remedy("Run them both ways", "demands_both_ways", True))

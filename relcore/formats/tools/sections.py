"""Repetita's and pyNTM's files, each a few tables under titles. Both list every link in both directions."""

import re
from collections.abc import Callable, Iterator
from itertools import zip_longest

from relcore.errors import InputError, quoted
from relcore.formats.topology import Source, Topology
from relcore.model.limits import check_count

Rows = list[tuple[str, dict[str, str]]]  # each row's place, and its cells by heading

_REPETITA_TITLE = re.compile(r"(NODES|EDGES|DEMANDS)[ \t]+([0-9]{1,9})")
_PYNTM_TITLE = re.compile(r'(?i)"?([A-Z_]+)_TABLE()["\s,;]*')
_OF_INTERFACES = re.compile("name|remote_interface_name|rsvp_enabled.*|percent_reservable_bandwidth.*")


def read_repetita(source: Source) -> Topology:
    tables, topology = (
        _tables(source.text, _REPETITA_TITLE, str.split, "EDGES"),
        Topology(xy_are_degrees=True),
    )
    for number, (place, row) in enumerate(tables.get("NODES", ())):
        is_placed = any(row.get(axis, "").strip("0.") for axis in "xy")  # 0, 0 stands for unknown
        topology.add_node(number, row if is_placed else {"label": row.get("label")}, place)
    for place, row in tables["EDGES"]:
        ends = row.pop("src", None), row.pop("dest", None)
        topology.add_link(
            *ends, _renamed(row, label="id", weight="metric", bw="capacity"), place, directed=True
        )
    for place, row in tables.get("DEMANDS", ()):
        topology.add_demand(
            row.get("src"), row.get("dest"), {"id": row.get("label"), "volume": row.get("bw")}, place
        )
    return topology


def read_pyntm(source: Source) -> Topology:
    def split(line: str) -> list[str]:
        separator = next((mark for mark in "\t,;" if mark in line), None)
        return [cell.strip(' "') for cell in line.split(separator)]

    tables, topology = _tables(source.text, _PYNTM_TITLE, split, "INTERFACES"), Topology(declares_nodes=False)
    nodes = tables.get("NODES", [])
    are_placed = any(row.get(axis, "").strip("0.") for _, row in nodes for axis in ("lon", "lat"))
    for place, row in nodes:
        topology.add_node(row.pop("name", None), row if are_placed else {}, place)
    for place, row in tables["INTERFACES"]:
        ends = row.pop("node_object_name", None), row.pop("remote_node_object_name", None)
        own = {name: cell for name, cell in row.items() if not _OF_INTERFACES.fullmatch(name)}
        topology.add_link(*ends, _renamed(own, cost="metric", circuit_id="id"), place, directed=True)
    for place, row in tables.get("DEMANDS", ()):
        topology.add_demand(
            row.get("source"), row.get("dest"), {"id": row.get("name"), "volume": row.get("traffic")}, place
        )
    if tables.get("RSVP_LSP"):
        source.notes.caution("The RSVP tunnels were not read: traffic follows the metrics.")
    return topology


def _renamed(row: dict[str, str], **names: str) -> dict[str, str]:
    return {names.get(heading, heading): cell for heading, cell in row.items()}


def _tables(
    text: str, title: re.Pattern[str], split: Callable[[str], list[str]], needed: str
) -> dict[str, Rows]:
    tables: dict[str, Rows] = {}
    for name, count, lines in _sections(text, title):
        if name not in (needed, "NODES", "DEMANDS"):  # it is not used, so its rows need not fit
            tables[name] = [(place, {}) for place, _ in lines[1:]]
            continue
        check_count({"NODES": "nodes", "DEMANDS": "demands"}.get(name, "links"), len(lines) - 1)
        headings = [heading.lower() for heading in split(lines[0][1])] if lines else []
        rows = tables.setdefault(name, [])
        for place, line in lines[1:]:
            if any((cells := split(line))[len(headings) :]) or (count and len(cells) < len(headings)):
                raise InputError(f"{place}: {quoted(line)} does not fit the headings of {name}.")
            rows.append((place, dict(zip_longest(headings, cells[: len(headings)], fillvalue=""))))
        if count and int(count) != len(rows):
            raise InputError(
                f"{name} announces {count} rows, but {len(rows):,} follow. The file may be cut short."
            )
    if needed not in tables:
        raise InputError(f"The file has no table of {needed}. It may be cut short.")
    return tables


def _sections(text: str, title: re.Pattern[str]) -> Iterator[tuple[str, str, list[tuple[str, str]]]]:
    """Each one's name, the count that it announces, and its lines with their places."""
    section = None
    for number, line in enumerate(text.split("\n"), 1):
        if found := title.fullmatch(line.strip()):
            yield from [section] if section else ()
            section = found[1].upper(), found[2], list[tuple[str, str]]()
        elif section and line.strip(' \t,;"') and not line.lstrip().startswith("#"):
            section[2].append((f"Line {number}", line.rstrip()))
    yield from [section] if section else ()

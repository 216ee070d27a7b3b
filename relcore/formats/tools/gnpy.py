"""GNPy's networks: ROADMs are the nodes, and each chain of fibres and amplifiers between two is a link."""

from collections import defaultdict
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_number, read_number
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.graphs.node_link import entries
from relcore.formats.notes import counted
from relcore.formats.topology import Source, Topology
from relcore.model.numbers import real

_KM = {"km": 1.0, "m": 0.001}


def gnpy_network(document: Any) -> dict[str, Any] | None:
    """Return the elements and their connections, which the YANG form wraps in one object or two."""
    level = [document]
    for _ in range(3):
        objects = [one for one in level if isinstance(one, dict)]
        for one in objects:
            plain = {key.rpartition(":")[2]: value for key, value in one.items()}
            if "elements" in plain and "connections" in plain:
                return plain
        level = [value for one in objects for value in one.values()]
    return None


def read_gnpy(document: dict[str, Any], source: Source) -> Topology:
    elements = {str(element.get("uid")): element for element in entries(document, "elements")}
    following: dict[str, list[str]] = defaultdict(list)
    for number, connection in enumerate(entries(document, "connections"), 1):
        start, end = (str(connection.get(key)) for key in ("from_node", "to_node"))
        for name in (name for name in (start, end) if name not in elements):
            raise InputError(
                f"Connection number {number} ends at {quoted(name)}, which is not among the elements."
            )
        following[start].append(end)
    kinds = {
        name: squashed(str(element.get("type")).rpartition(":")[2]) for name, element in elements.items()
    }
    # A transceiver on a ROADM is part of that site. Any other ends a line of its own.
    added = {
        name
        for name, kind in kinds.items()
        if kind == "transceiver" and any(kinds[n] == "roadm" for n in following[name])
    }
    added |= {
        end
        for name, kind in kinds.items()
        if kind == "roadm"
        for end in following[name]
        if kinds[end] == "transceiver"
    }
    sites = {
        name: None for name, kind in kinds.items() if kind in ("roadm", "transceiver") and name not in added
    }
    topology, walked, broken = Topology(name=str(document.get("network_name") or "")), set(), 0
    for name in sites:
        location = _part(_part(elements[name], "metadata"), "location")
        attributes = {
            "label": location.get("city"),
            "lon": location.get("longitude"),
            "lat": location.get("latitude"),
        }
        topology.add_node(
            name,
            attributes if attributes["lon"] or attributes["lat"] else {"label": attributes["label"]},
            f"The element {quoted(name)}",
        )
    for name in sites:
        for first in following[name]:
            step, km = first, 0.0
            while (
                step not in sites and step not in walked and step not in added and len(following[step]) == 1
            ):
                walked.add(step)
                km += _length(elements[step])
                step = following[step][0]
            if step in sites:
                topology.add_link(
                    name, step, {"length_km": km or None}, f"The line from {quoted(first)}", directed=True
                )
            else:
                broken += step not in added
    if broken:
        source.notes.caution(
            f"Left out {counted(broken, 'line')} that did not lead straight to another ROADM."
        )
    source.notes.add("Each line of fibres and amplifiers between two ROADMs became one link.")
    return topology


def _part(entry: dict[str, Any], key: str) -> dict[str, Any]:
    return entry[key] if isinstance(entry.get(key), dict) else {}


def _length(element: dict[str, Any]) -> float:
    params = _part(element, "params")
    unit = _KM.get(str(params.get("length_units", "km")).rpartition(":")[2])
    if unit is None:
        raise InputError(f"The element {quoted(element.get('uid'))} needs its length_units to be km or m.")
    length = params.get("length", 0)
    if isinstance(length, str) and is_number(length):  # YANG writes decimals as text
        length = float(read_number(length, "."))
    return unit * real(length, f"The length of {quoted(element.get('uid'))}", 0)

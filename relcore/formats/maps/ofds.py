"""What is peculiar to the Open Fibre Data Standard, in its CSV, GeoJSON and JSON forms."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from relcore.formats.columns.vocabulary import squashed
from relcore.formats.maps.drawing import Drawing
from relcore.formats.notes import Notes, listed
from relcore.formats.topology import Source, Topology
from relcore.model.geography import FARTHEST_KM

_SPAN_FIELD = re.compile(r"(?i)(?:networks/\d+/)?spans/\d+/(.+)")
_VERSION_IN_METRES = re.compile(r"open-fibre-data-standard\W+0__[12]__")
_NETWORK_ID = "network id"


def plain_headings(headings: list[str], rows: Sequence[Any]) -> list[str]:
    """A table of spans heads its columns "spans/0/start". The others then describe the whole network."""
    fields = [_SPAN_FIELD.fullmatch(heading) for heading in headings]
    if not any(fields):
        return headings
    owner = "network " if any(field and field[1].lower().startswith("start") for field in fields) else ""
    plain = [
        field[1].replace("/", " ") if field else owner + heading.removeprefix("networks/0/")
        for field, heading in zip(fields, headings, strict=True)
    ]
    for at, heading in enumerate(plain):
        if squashed(heading) == "fibrelength":
            plain[at] = _length_heading((row.cell(at) for row in rows), " ".join(rows[-1].cells))
    return ["geometry" if squashed(heading) == "route" else heading for heading in plain]


def features_of(package: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The nodes and spans of a JSON package, as GeoJSON has them."""
    for number, network in enumerate(package["networks"], 1):
        for key, shape, empty in (("nodes", "location", "Point"), ("spans", "route", "LineString")):
            for entry in network.get(key, ()):
                properties = {name: value for name, value in entry.items() if name != shape}
                yield {
                    "geometry": entry.get(shape) or {"type": empty, "coordinates": []},
                    "properties": properties,
                    "network": {"id": network.get("id", number)},
                }


def settle_spans(drawing: Drawing, source: Source) -> None:
    if spans := [line.attributes for line in drawing.lines if "fibreLength" in line.attributes]:
        heading = _length_heading((span["fibreLength"] for span in spans), source.text)
        for span in spans:
            span[heading] = span.pop("fibreLength")


def part_networks(features: Sequence[dict[str, Any]], notes: Notes) -> None:
    """Put its network's id before each id that several networks use for different things."""
    uses: list[tuple[str, Hashable, dict[str, Any], str, object]] = []
    for feature in features:
        properties = feature.get("properties") or {}
        if not isinstance(network := properties.get("network", feature.get("network")), dict):
            continue
        owner, is_span = str(network.get("id")), "start" in properties
        if "id" in properties:
            uses.append((owner, (is_span, str(properties["id"])), properties, "id", feature.get("geometry")))
        for key in ("start", "end") if is_span else ():
            end = properties.get(key)
            if isinstance(end, dict) and "id" in end:
                uses.append((owner, (False, str(end["id"])), end, "id", end.get("location")))
            elif end is not None:
                uses.append((owner, (False, str(end)), properties, key, None))
    owners, places = defaultdict(set), defaultdict(dict)  # type: ignore[var-annotated]
    for owner, name, _, _, shape in uses:
        owners[name].add(owner)
        if isinstance(shape, dict) and shape.get("type") == "Point" and shape.get("coordinates"):
            places[name][owner] = repr(shape["coordinates"])
    for owner, name, holder, key, _ in uses:
        is_one_site = places[name].keys() == owners[name] and len(set(places[name].values())) == 1
        if len(owners[name]) > 1 and not is_one_site:
            holder[key] = f"{owner}/{holder[key]}"
            notes.add("Ids are unique only within a network, so those that recur start with their network's.")


def part_table_networks(topology: Topology, notes: Notes) -> None:
    """The same for a table of spans, which has no places to show that two nodes are one."""
    owners = defaultdict(set)
    for link in topology.links:
        for end in (link.source, link.target) if link.attributes.get(_NETWORK_ID) else ():
            owners[end].add(link.attributes[_NETWORK_ID])
    if not (shared := {end: None for end, found in owners.items() if len(found) > 1}):
        return
    notes.caution(f"Several networks have nodes with the ids {listed(shared)}. They were read as separate.")
    for link in topology.links:
        owner = link.attributes.get(_NETWORK_ID)
        link.source, link.target = (
            f"{owner}/{end}" if end in shared else end for end in (link.source, link.target)
        )


def _length_heading(lengths: Iterable[object], text: str) -> str:
    """The field's name with its unit: km since version 0.3, and metres before. The map may overrule it."""
    numbers = [float(str(length)) for length in lengths if re.fullmatch(r"\d{1,15}(?:\.\d*)?", str(length))]
    is_older = _VERSION_IN_METRES.search(text) or max(numbers, default=0) > FARTHEST_KM
    return "fibreLength (m)" if is_older else "fibreLength (km)"

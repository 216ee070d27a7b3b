"""Net2Plan's .n2p designs: the physical layer, with risk groups as shocks and routes as circuits."""

import re
from collections import defaultdict
from xml.etree.ElementTree import Element

from relcore.errors import InputError, quoted
from relcore.formats.columns.headings import names_match
from relcore.formats.notes import Notes, Remedy, counted, listed
from relcore.formats.safe_xml import parse_xml
from relcore.formats.tools.net2plan_demands import read_demands
from relcore.formats.tools.net2plan_routes import layers_above, read_routes
from relcore.formats.topology import Source, Topology
from relcore.model import Repairable
from relcore.model.limits import check_count
from relcore.model.quantities import parse_float

Members = dict[str, list[str]]  # the groups of each node or link, by its id

_VIRTUAL = re.compile(r"\$+TAGNODE_INDICATIONVIRTUAL")


def read_net2plan(source: Source) -> Topology:
    root = parse_xml(source.text, "link")
    layer = _physical_layer(root, source.notes)
    topology = Topology(name=root.get("name", ""), description=root.get("description", ""))
    node_groups, link_groups = _read_groups(root, layer, topology, source.notes)
    virtual = set()
    # The oldest files number their nodes and links by position.
    for position, node in enumerate(root.findall("node") or layer.findall("node")):
        name = node.get("id", str(position))
        if any(_VIRTUAL.match(tag.get("value", "")) for tag in node.findall("tag")):
            virtual.add(name)
            continue
        drawn = {"label": node.get("name"), "x": node.get("xCoord"), "y": node.get("yCoord")}
        drawn |= {"population": node.get("population")} if node.get("population", "").strip("0.") else {}
        attributes = _attributes(node) | drawn | {"srg": node_groups.pop(name, [])}
        topology.add_node(name, attributes, f"Node number {position + 1}")
    if virtual:
        source.notes.add(f"Left out {counted(len(virtual), 'virtual node')}, Net2Plan's own bookkeeping.")
    topology.routes = read_routes(root, layer, source.notes)
    upper = _layer_of_demands(root, layer, source)
    capacity_heading = read_demands(root, layer if upper is None else upper, topology, source.notes)
    for position, link in enumerate(layer.findall("link")):
        name, ends = link.get("id", str(position)), (link.get("originNodeId"), link.get("destinationNodeId"))
        attributes = {
            "id": name,
            "lengthInKm": link.get("lengthInKm", link.get("linkLengthInKm")),
            capacity_heading: link.get("capacity", link.get("linkCapacityInErlangs"))
            if upper is None
            else None,
            **_attributes(link),
            "srg": link_groups.pop(name, []),
        }
        if virtual.isdisjoint(ends):
            topology.add_link(*ends, attributes, f"Link number {position + 1}", directed=True)
    if strays := len(node_groups) + len(link_groups):
        source.notes.caution(
            f"Left out {counted(strays, 'member')} of shared-risk groups, not in this layer."
        )
    if any(part.get("isUp") == "false" for part in (*root.findall("node"), *layer.findall("link"))):
        source.notes.caution("Some nodes or links are marked as down. They were read as working.")
    return topology


def _physical_layer(root: Element, notes: Notes) -> Element:
    layers = root.findall("layer") or root.findall("physicalTopology")
    if not layers:
        raise InputError("This <network> is neither SNDlib's nor Net2Plan's: it has no structure or layer.")
    # A link that a lower layer's demand carries is no cable of its own.
    carried = {coupling.get("upperLayerLinkId") for coupling in root.findall("layerCouplingDemand")} - {None}
    physical = (
        layer for layer in layers if not any(link.get("id") in carried for link in layer.findall("link"))
    )
    layer = next(physical, layers[0])
    if len(layers) > 1:
        notes.add(f"Of the {len(layers)} layers, the lowest was read: {quoted(layer.get('name', ''))}.")
    return layer


def _layer_of_demands(root: Element, physical: Element, source: Source) -> Element | None:
    """Return the layer above, if the user asked for its demands. A scenario has those of one layer only."""
    above = {
        layer.get("name") or f"layer {layer.get('id')}": layer
        for layer in layers_above(root, physical)
        if layer.find("demand") is not None
    }
    for given, role in source.options.sheets.items():
        name = next((name for name in above if names_match(given, name)), None)
        if role == "demands" and name is None:
            raise InputError(
                f"No layer above the links is called {quoted(given)}. There are: {listed(above) or 'none'}."
            )
        if role == "demands" and name is not None:
            source.notes.caution(
                f"The demands are those of {quoted(name)}, for the layer of circuits. The links' own demands "
                "and capacities were left out."
            )
            return above[name]
    for name in above:
        source.notes.caution(
            "The demands are those of the lowest layer. For traffic on the circuits, read those of "
            f"{quoted(name)}.",
            Remedy(f"The demands of {name}", "sheets", {name: "demands"}),
        )
    return None


def _read_groups(root: Element, layer: Element, topology: Topology, notes: Notes) -> tuple[Members, Members]:
    node_groups: Members = defaultdict(list)
    link_groups: Members = defaultdict(list)
    groups = list(root.iter("srg"))
    check_count("shocks", len(groups))
    for position, group in enumerate(groups):
        name = f"srg-{group.get('id', str(position)).strip()}"
        if name in topology.group_laws:
            raise InputError(f"Two shared-risk groups have the id {quoted(group.get('id'))}.")
        times = (
            group.get("meanTimeToFailInHours", group.get("mttf", "")),
            group.get("meanTimeToRepairInHours", group.get("mttr", "")),
        )
        try:
            topology.group_laws[name] = Repairable(*map(parse_float, times))
        except InputError as error:
            raise InputError(f"The MTTF or MTTR of shared-risk group {quoted(name)}: {error}") from None
        for node in group.get("nodes", "").split() + [node.get("id", "") for node in group.findall("node")]:
            node_groups[node].append(name)
        for link in group.get("links", "").split() + _listed_links(group, layer):
            link_groups[link].append(name)
    if groups:
        notes.caution(
            f"Each shared-risk group ({len(groups):,} in all) is a shock, with its MTTF and MTTR. "
            "Links also fail on their own: set ε to 0 to count the groups alone, as Net2Plan does."
        )
    return node_groups, link_groups


def _listed_links(group: Element, layer: Element) -> list[str]:
    """Older files list a group's links as elements, with ids that are unique within a layer only."""
    return [
        link.get("linkId", link.get("id", ""))
        for link in group.findall("link")
        if link.get("layerId") in (None, layer.get("id"))
    ]


def _attributes(element: Element) -> dict[str, str]:
    return {entry.get("key", ""): entry.get("value", "") for entry in element.findall("attribute")}

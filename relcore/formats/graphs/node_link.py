"""NetworkX's node-link data, Cytoscape's JSON, and NetworkX graphs themselves."""

from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.headings import unnested
from relcore.formats.notes import Notes
from relcore.formats.topology import Topology, note_one_ended
from relcore.model.limits import check_count

SCENARIO_KEYS = {"terminals", "shocks", "tiers", "epsilon"}


def read_node_link(document: Any, notes: Notes) -> Topology:
    keys = [key for key in ("links", "edges") if isinstance(document, dict) and key in document]
    if len(keys) != 1:
        raise InputError(
            'This JSON is neither a scenario file, with "format": "relcore-scenario", '
            'nor node-link data, with a list of either "links" or "edges".'
        )
    if document.keys() & SCENARIO_KEYS:
        raise InputError('This looks like a scenario file, but it lacks "format": "relcore-scenario".')
    about = document["graph"] if isinstance(document.get("graph"), dict) else {}
    nodes, links = entries(document, "nodes"), entries(document, keys[0])
    one_ended = {number for number, link in enumerate(links, 1) if _has_a_blank_end(link)}
    topology = Topology(
        name=str(about.get("name") or ""),
        undirected=document.get("directed") is False,
        declares_nodes=bool(nodes),
        about=unnested(document, "nodes", "graph", *keys) | unnested(about, "name", "demands", "stats"),
    )
    # Older NetworkX, and D3, give a link's ends as positions in the list of nodes.
    ids = [node.get("id") for node in nodes]
    by_position = all(
        type(link.get(end)) is int
        for link in links
        if not _has_a_blank_end(link)
        for end in ("source", "target")
    ) and not any(type(name) is int or str(name).isdigit() for name in ids)
    for position, node in enumerate(nodes):
        name = node.get("id", position if by_position else node.get("name"))
        ids[position] = name
        topology.add_node(name, unnested(node, "id"), f"Node number {position + 1}")
    for number, link in enumerate(links, 1):
        if number in one_ended:
            continue
        source, target = (
            ids[end] if by_position and 0 <= end < len(ids) else end  # type: ignore[operator, index]
            for end in (link.get("source", link.get("from")), link.get("target", link.get("to")))
        )
        attributes = unnested(link, "source", "target", "from", "to", "key")
        topology.add_link(
            source, target, attributes, f"Link number {number}", directed=document.get("directed") is True
        )
    note_one_ended([f"Link number {number}" for number in sorted(one_ended)], topology, notes)
    demands = about.get("demands")  # as TopoHub has them
    for source, volumes in demands.items() if isinstance(demands, dict) else ():
        for target, volume in volumes.items() if isinstance(volumes, dict) else ():
            topology.add_demand(source, target, {"volume": volume}, f"The demand {quoted((source, target))}")
    return topology


def _has_a_blank_end(link: dict[str, Any]) -> bool:
    ends = [link[key] for key in ("source", "target", "from", "to") if key in link]
    return len(ends) == 2 and sum(end in (None, "") for end in ends) == 1


def is_cytoscape(document: Any) -> bool:
    if isinstance(document, dict) and "elements" in document:
        return True
    edges = document.get("edges") if isinstance(document, dict) else document
    return isinstance(edges, list) and any(
        isinstance(one, dict) and "data" in one and "source" not in one for one in edges
    )


def read_cytoscape(document: Any) -> Topology:
    about = document if isinstance(document, dict) else {"elements": document}
    inner = about.get("elements", about)
    elements = (
        entries(inner, "nodes") + entries(inner, "edges")
        if isinstance(inner, dict)
        else entries(about, "elements")
    )
    for number, element in enumerate(elements, 1):
        if not isinstance(element.get("data"), dict):
            raise InputError(f'Element number {number} needs an object under "data".')
    for element in (element for element in elements if element.get("classes")):
        element["data"].setdefault("class", str(element["classes"]))
    links = [element["data"] for element in elements if {"source", "target"} <= element["data"].keys()]
    boxes = {str(element["data"]["parent"]) for element in elements if "parent" in element["data"]}
    boxes -= {str(link[end]) for link in links for end in ("source", "target")}
    nodes = [element for element in elements if not {"source", "target"} <= element["data"].keys()]
    name = about["data"].get("name") if isinstance(about.get("data"), dict) else ""
    topology = Topology(
        name=str(name or ""),
        undirected=about.get("directed") is False,
        declares_nodes=bool(nodes),
        y_downwards=True,
    )
    for number, node in enumerate(nodes, 1):
        if str(node["data"].get("id")) not in boxes:
            position = node["position"] if isinstance(node.get("position"), dict) else {}
            topology.add_node(
                node["data"].get("id"),
                position | unnested(node["data"], "id", "value", "SUID"),
                f"Node number {number}",
            )
    for number, link in enumerate(links, 1):
        attributes = unnested(link, "source", "target", "key", "SUID", "shared_name", "shared_interaction")
        topology.add_link(
            link["source"],
            link["target"],
            attributes,
            f"Edge number {number}",
            directed=about.get("directed") is True,
        )
    return topology


def read_graph(graph: Any) -> Topology:
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "is_directed", "graph")):
        raise InputError(f"from_networkx needs a NetworkX graph, not {quoted(graph)}.")
    check_count("nodes", len(graph.nodes))
    topology = Topology(name=str(graph.graph.get("name") or ""), undirected=not graph.is_directed())
    topology.about = unnested(graph.graph, "name", "demands", "stats")
    for node, attributes in graph.nodes(data=True):
        topology.add_node(node, unnested(attributes), f"Node {quoted(node)}")
    for source, target, attributes in graph.edges(data=True):
        topology.add_link(
            source,
            target,
            unnested(attributes),
            f"Edge {quoted((source, target))}",
            directed=graph.is_directed(),
        )
    return topology


def entries(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    entries = document.get(key, [])
    if not isinstance(entries, list):
        raise InputError(f'"{key}" must be a list, not {quoted(entries)}.')
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict):
            raise InputError(f'Entry {number} of "{key}" must be an object with keys, not {quoted(entry)}.')
    return entries

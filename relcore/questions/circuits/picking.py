"""A path that is picked click by click. Between two clicks it takes the shortest way."""

import networkx as nx

from relcore.errors import InputError
from relcore.model import Circuit, Element, Scenario
from relcore.model.circuits import Path
from relcore.presenting.names import Names


def sites_along(path: Path, scenario: Scenario, circuit: Circuit) -> list[str]:
    sites = [circuit.source]
    for link in map(scenario.links_by_id.__getitem__, path):
        sites.append(link.target if sites[-1] == link.source else link.source)
    return sites


def extended_path(path: Path, clicked: Element, scenario: Scenario, circuit: Circuit) -> Path:
    """Return it led on to a site or over a link. A click on what it has passed takes it back to there."""
    sites = sites_along(path, scenario, circuit)
    if clicked.kind == "node" and clicked.id in sites:
        return path[: sites.index(clicked.id)]
    if clicked.kind == "link" and clicked.id in path:
        return path[: path.index(clicked.id)]
    part = scenario.part(clicked)
    ends = (
        [(part.source, part.target), (part.target, part.source)]
        if clicked.kind == "link"
        else [(part.id, None)]
    )
    graph = nx.MultiGraph()
    graph.add_nodes_from(scenario.node_index)
    for link in scenario.links:
        graph.add_edge(
            link.source, link.target, link.id, km=1.0 if link.length_km is None else link.length_km
        )
    ways = []
    for near, far in ends:
        # It passes no site twice, and the circuit's far end only at the last.
        closed = {*sites[:-1], far, *([] if near == circuit.target and far is None else [circuit.target])}
        if far not in sites and near not in closed:
            left = nx.restricted_view(graph, closed, [])
            if nx.has_path(left, sites[-1], near):
                ways.append(nx.bidirectional_dijkstra(left, sites[-1], near, "km"))
    if not ways:
        names = Names(scenario)
        raise InputError(
            f"No way leads on from {names.node(sites[-1])} to {names(clicked)} without going back."
        )
    hops = nx.utils.pairwise(min(ways)[1])
    links = (min(graph[one][other].items(), key=lambda link: link[1]["km"])[0] for one, other in hops)
    return (*path, *links, *([clicked.id] if clicked.kind == "link" else []))

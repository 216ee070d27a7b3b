"""Edits of many parts at once: copying, merging and tidying."""

from collections.abc import Collection
from dataclasses import replace
from statistics import fmean
from typing import Any, Literal

from relcore.front.scenarios import PART_TYPES, Element, InputError, Node, Scenario, plural
from relgui.state.classing import with_links_settled
from relgui.state.edits import fresh_ids, ids, move, placed, placed_at, taken_down
from relgui.state.regions import sheet_of

Point = tuple[float, float]
_PASTED = [kind for kind in PART_TYPES if kind not in ("class", "action", "window")]  # it keeps its class
_PREFIXES = {"shock": "shock ", "circuit": "circuit "}


def excerpt(scenario: Scenario, selection: Collection[Element]) -> Scenario:
    """The selection with its links' ends and the links among its nodes, and the shocks wholly inside it.

    Circuits come along with all their paths or not at all. Planned works are on the original alone.
    """
    chosen = taken_down(scenario, selection)
    picked, links = ids(chosen, "node"), ids(chosen, "link")
    links |= {link.id for link in scenario.links if {link.source, link.target} <= picked}
    nodes = picked.union(*((link.source, link.target) for link in scenario.links if link.id in links))
    shocks = {
        shock.id
        for shock in scenario.shocks
        if not shock.region and links.issuperset(shock.links) and nodes.issuperset(shock.nodes)
    }
    inside = {"node": nodes, "link": links, "shock": shocks}
    whole = (one for one in scenario.circuits if all(map(links.issuperset, one.paths)))
    return replace(scenario, circuits=tuple(whole), windows=()).without(
        element for element in scenario.elements if element.id not in inside[element.kind]
    )


def paste(scenario: Scenario, copied: Scenario, centre: Point) -> Scenario:
    """Add a copy under new ids. It adds no terminal, and on a map its sites are where it is put."""
    new_ids = {
        kind: dict(
            zip(copied.index(kind), fresh_ids(scenario.index(kind), _PREFIXES.get(kind, "")), strict=False)
        )
        for kind in _PASTED
    }
    if copied.link_class not in (None, scenario.link_class):
        copied = with_links_settled(copied)
    copied = copied.remapped(new_ids)
    x, y = middle(copied.nodes)
    labels = {node.label for node in scenario.nodes if node.label}
    places, is_map = {(node.lon, node.lat) for node in scenario.nodes}, bool(sheet_of(scenario))

    def moved(node: Any) -> Node:
        label = f"{node.label} copy" if node.label in labels else node.label
        node = replace(node, label=label, x=node.x - x + centre[0], y=node.y - y + centre[1])
        if is_map:
            return placed_at(node)
        # A second site in the very same place would be joined to the first by 0 km, which never fail.
        return replace(node, lon=None, lat=None) if (node.lon, node.lat) in places else node

    nodes = tuple(map(moved, copied.nodes))
    elsewhere = {
        new.id
        for old, new in zip(copied.nodes, nodes, strict=True)
        if (old.lon, old.lat) != (new.lon, new.lat)
    }
    links = (
        replace(link, route=None) if {link.source, link.target} & elsewhere else link for link in copied.links
    )
    copied = replace(copied, nodes=nodes, links=tuple(links))
    lists = (*map(plural, _PASTED), "sources", "assumptions")
    classes = scenario.classes + tuple(one for one in copied.classes if one.id not in scenario.class_index)
    added = {name: getattr(scenario, name) + getattr(copied, name) for name in lists}
    return replace(scenario, **added, classes=classes)


def duplicate(scenario: Scenario, selection: Collection[Element]) -> Scenario:
    """Links alone get twins between the same nodes. Anything else is copied a little to the side."""
    if all(element.kind == "link" for element in selection):
        chosen = ids(selection, "link")
        originals = [name for name in scenario.link_index if name in chosen]
        twin_ids = dict(zip(originals, fresh_ids(scenario.link_index), strict=False))
        renamed = scenario.remapped({"link": twin_ids})
        twins = tuple(link for link in renamed.links if link.id not in scenario.link_index)
        assumptions = scenario.assumptions + renamed.assumptions
        return replace(scenario, links=scenario.links + twins, assumptions=assumptions)
    copied = excerpt(scenario, selection)
    xs, ys = _coordinates(scenario.nodes)
    (x, y), step = middle(copied.nodes), max(max(xs) - min(xs), max(ys) - min(ys)) / 12 or 0.5
    return paste(scenario, copied, (x + step, y - step))


def merge(scenario: Scenario, selection: Collection[Element]) -> Scenario:
    """The nodes become the first of them, with all their links, roles, shocks, demands and weight."""
    chosen = ids(selection, "node")
    nodes = [node for node in scenario.nodes if node.id in chosen]
    laws = {node.failure for node in nodes if node.failure}
    if len(laws) > 1:
        raise InputError("These nodes fail in different ways. Give them the same Node failure first.")
    weights = [1.0 if node.weight is None else node.weight for node in nodes]
    kept = replace(
        nodes[0],
        label=next((node.label for node in nodes if node.label), None),
        failure=next(iter(laws), None),
        weight=sum(weights) if any(node.weight is not None for node in nodes) else None,
    )
    scenario = replace(scenario, nodes=tuple(kept if node.id == kept.id else node for node in scenario.nodes))
    return scenario.remapped({"node": dict.fromkeys(chosen, kept.id)})


def align(scenario: Scenario, selection: Collection[Element], way: Literal["row", "column"]) -> Scenario:
    """Put the nodes on one line, evenly spaced and in the order that they had along it."""
    chosen, along = ids(selection, "node"), 0 if way == "row" else 1
    nodes = [node for node in scenario.nodes if node.id in chosen]
    both, across = _coordinates(nodes), middle(nodes)[1 - along]
    spots = both[along]
    length = max(spots) - min(spots) or max(both[1 - along]) - min(both[1 - along])
    places = {}
    for rank, at in enumerate(sorted(range(len(nodes)), key=spots.__getitem__)):
        spot = min(spots) + length * rank / (len(nodes) - 1)
        places[nodes[at].id] = (spot, across) if way == "row" else (across, spot)
    return move(scenario, places)


def tidy_places(scenario: Scenario) -> dict[str, Any]:
    """A new layout, as for a file without one: on the map where nodes have a longitude and a latitude."""
    laid_out = placed(move(scenario, dict.fromkeys(scenario.node_index, (None, None))))
    return {node.id: (node.x, node.y) for node in laid_out.nodes}


def middle(nodes: Collection[Node]) -> Point:
    xs, ys = _coordinates(nodes)
    return (fmean(xs), fmean(ys)) if nodes else (0.0, 0.0)


def _coordinates(nodes: Collection[Node]) -> tuple[list[float], list[float]]:
    return [node.x or 0.0 for node in nodes], [node.y or 0.0 for node in nodes]

"""Where a node is drawn, and where its site is. On a map the two agree until the node is dragged aside."""

import math
from collections.abc import Collection
from dataclasses import replace

from relcore.front.runs import Sheet
from relcore.front.scenarios import Element, Link, Node, Scenario, distance_km
from relgui.state.edits import ids, placed_at
from relgui.state.regions import sheet_of

_SAME_DEGREES = 1e-4


def drawn_aside(scenario: Scenario, elements: Collection[Element]) -> list[Node]:
    """Return those of these nodes that a map shows elsewhere than at their longitude and latitude."""
    chosen = ids(elements, "node")
    sheet = sheet_of(scenario) if chosen else None
    nodes = (node for node in scenario.nodes if node.id in chosen)
    return [node for node in nodes if _is_aside(node, sheet)] if sheet else []


def relocate(scenario: Scenario, elements: Collection[Element]) -> Scenario:
    """Move sites to where they are drawn.

    Their links lose their routes, and each length changes by as much as the distance between its ends.
    """
    moved = {node.id: placed_at(node) for node in drawn_aside(scenario, elements)}
    after = replace(scenario, nodes=tuple(moved.get(node.id, node) for node in scenario.nodes))

    def measured(link: Link) -> Link:
        if link.source not in moved and link.target not in moved:
            return link
        old, new = (
            distance_km(side.find_node(link.source), side.find_node(link.target))
            for side in (scenario, after)
        )
        if link.length_km is None or old is None or new is None:
            return replace(link, route=None)
        detour = max(0.0, link.length_km - old)
        return replace(link, route=None, length_km=round(new + detour, 1))

    return replace(after, links=tuple(map(measured, after.links)))


def _is_aside(node: Node, sheet: Sheet) -> bool:
    if node.lon is None or node.lat is None:
        return False
    x, y = sheet.point(node.lon, node.lat)
    return math.hypot(((node.x or 0.0) - x + 180) % 360 - 180, (node.y or 0.0) - y) > _SAME_DEGREES

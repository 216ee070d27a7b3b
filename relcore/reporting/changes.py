"""What a design changes from its baseline, and what that costs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from relcore.formats.notes import counted, listed
from relcore.model import Link, Node, Scenario, Shock
from relcore.model.geography import distance_km, route_km
from relcore.presenting.names import ends_text
from relcore.questions.traffic.wording import amount_text
from relcore.runs.wording import number_text


class Changes(NamedTuple):
    added: list[Link]
    prices: list[str]  # of each
    cost: str  # of them all; empty if unknown
    enlarged: list[str]  # a line for each link that has more capacity
    capacity_cost: str
    others: list[str]  # sentences


def changes(baseline: Scenario, design: Scenario, costs: Mapping[str, float]) -> Changes:
    """`costs` are by link id, in the planner's own unit. Without them, new links cost their length."""
    old, new = ({_identity(link): link for link in each.links} for each in (baseline, design))
    added = [link for key, link in new.items() if key not in old]
    is_priced = bool(added) and all(link.id in costs for link in added)
    amounts = [costs[link.id] if is_priced else _length_km(design, link) for link in added]
    unit, known = "" if is_priced else " km", [amount for amount in amounts if amount is not None]
    cost = f"{_amount(math.fsum(known))}{unit}" if added and len(known) == len(added) else ""

    pairs = [(old[key], link) for key, link in new.items() if old.get(key, link) != link]
    grown = [(before, link) for before, link in pairs if _is_enlarged(before, link)]

    others = []
    if removed := [
        ends_text(baseline, link.source, link.target) for key, link in old.items() if key not in new
    ]:
        others.append(f"{counted(len(removed), 'link')} removed: {listed(removed, 20)}.")
    if altered := len(pairs) - len(grown):
        others.append(f"{counted(altered, 'link')} given another law, length, route or capacity.")
    nodes = ({node.id: replace(node, x=None, y=None) for node in each.nodes} for each in (baseline, design))
    others += _differences("node", *nodes)
    others += _differences(
        "shock", *({shock.id: shock for shock in each.shocks} for each in (baseline, design))
    )
    settings = {
        "terminals": "terminals",
        "sources": "sources",
        "epsilon": "ε",
        "mttr_hours": "repair time",
        "demands": "demands",
    }
    if differing := [
        words for name, words in settings.items() if getattr(baseline, name) != getattr(design, name)
    ]:
        others.append(f"Also changed: {', '.join(differing)}.")
    prices = ["" if each is None else f"{_amount(each)}{unit}" for each in amounts]
    return Changes(added, prices, cost, *_enlargement(design, grown), others)


def _is_enlarged(before: Link, link: Link) -> bool:
    """And otherwise the same. A link with no capacity has no limit."""
    if before.capacity is None or link.capacity is None:
        return False
    return link.capacity > before.capacity and replace(link, capacity=before.capacity) == before


def _enlargement(design: Scenario, grown: list[tuple[Link, Link]]) -> tuple[list[str], str]:
    lines, extras, lengths = [], [], []
    for before, link in grown:
        was, now = before.capacity or 0, link.capacity or 0
        ends = ends_text(design, link.source, link.target)
        lines.append(f"Capacity of {ends} from {amount_text(was)} to {amount_text(now)}")
        extras.append(now - was)
        lengths.append(_length_km(design, link))
    cost = f"{amount_text(math.fsum(extras))} on {counted(len(grown), 'link')}"
    if None not in lengths:
        hauled = math.fsum(extra * (km or 0) for extra, km in zip(extras, lengths, strict=True))
        cost += f", or {amount_text(hauled)} as capacity × km"
    return lines, cost


def _differences(
    kind: str, before: Mapping[str, Node | Shock], after: Mapping[str, Node | Shock]
) -> Iterator[str]:
    for verb, parts in (
        ("added", [part for name, part in after.items() if name not in before]),
        ("removed", [part for name, part in before.items() if name not in after]),
        ("changed", [part for name, part in after.items() if before.get(name, part) != part]),
    ):
        if names := [part.name if isinstance(part, Node) else part.id for part in parts]:
            yield f"{counted(len(names), kind)} {verb}: {listed(names, 20)}."


def _identity(link: Link) -> tuple[str, frozenset[str]]:
    return link.id, frozenset((link.source, link.target))


def _length_km(scenario: Scenario, link: Link) -> float | None:
    if link.length_km is not None:
        return link.length_km
    if link.route:
        return route_km(link.route)
    return distance_km(scenario.find_node(link.source), scenario.find_node(link.target))


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else number_text(value, 3)

"""What a design changes from its baseline, and what that costs."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from relcore.formats.notes import counted, listed
from relcore.model import Link, Node, Scenario
from relcore.model.fields import fields_of
from relcore.model.geography import distance_km, route_km
from relcore.presenting.names import Names
from relcore.runs.wording import amount_text, number_text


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

    pairs = [(old[key], link) for key, link in new.items() if key in old]
    pairs = [pair for pair in pairs if pair[0] != pair[1]]
    grown = [(before, link) for before, link in pairs if _is_enlarged(before, link)]

    others = []
    names = Names(baseline)
    if removed := [names.ends(link.source, link.target) for key, link in old.items() if key not in new]:
        others.append(f"{counted(len(removed), 'link')} removed: {listed(removed, 20)}.")
    if altered := [pair for pair in pairs if not _is_enlarged(*pair)]:
        others.append(f"{counted(len(altered), 'link')} given another {_changed_fields(altered)}.")
    for kind in ("node", "shock"):
        others += _differences(kind, baseline, design)
    if settings := _changed_fields([(baseline, design)], but=("nodes", "links", "shocks")):
        others.append(f"Also changed: {settings}.")
    prices = ["" if each is None else f"{_amount(each)}{unit}" for each in amounts]
    return Changes(added, prices, cost, *_enlargement(design, grown), others)


def _is_enlarged(before: Link, link: Link) -> bool:
    """And otherwise the same. A link with no capacity has no limit."""
    resized = replace(link, capacity=before.capacity, capacity_back=before.capacity_back)
    ways = [(was, now) for was, now in zip(before.capacities, link.capacities, strict=True) if was != now]
    return bool(ways) and resized == before and all(was is not None and (now or 0) > was for was, now in ways)


def _capacity_text(link: Link) -> str:
    forth, back = ("unlimited" if one is None else amount_text(one) for one in link.capacities)
    return forth if forth == back else f"{forth} ({back} back)"


def _enlargement(design: Scenario, grown: list[tuple[Link, Link]]) -> tuple[list[str], str]:
    names = Names(design)
    lines, extras, lengths = [], [], []
    for before, link in grown:
        ends = names.ends(link.source, link.target)
        lines.append(f"Capacity of {ends} from {_capacity_text(before)} to {_capacity_text(link)}")
        ways = zip(before.capacities, link.capacities, strict=True)
        extras.append(max((now or 0) - (was or 0) for was, now in ways))
        lengths.append(_length_km(design, link))
    cost = f"{amount_text(math.fsum(extras))} on {counted(len(grown), 'link')}"
    if None not in lengths:
        hauled = math.fsum(extra * (km or 0) for extra, km in zip(extras, lengths, strict=True))
        cost += f", or {amount_text(hauled)} as capacity × km"
    return lines, cost


def _changed_fields(pairs: Sequence[tuple[Any, Any]], but: Collection[str] = ()) -> str:
    """Return the titles of the fields that differ within any pair, and that could change an answer."""
    titles = (
        field.title
        for name, field in fields_of(type(pairs[0][0])).items()
        if not field.is_cosmetic and name not in but
        if any(getattr(before, name) != getattr(after, name) for before, after in pairs)
    )
    return ", ".join(dict.fromkeys(titles))


def _differences(kind: str, baseline: Scenario, design: Scenario) -> Iterator[str]:
    before, after = ({part.id: part for part in each.parts_of(kind)} for each in (baseline, design))
    pairs = [(before[name], part) for name, part in after.items() if before.get(name, part) != part]
    pairs = [pair for pair in pairs if _changed_fields([pair])]
    changes = {
        "added": [part for name, part in after.items() if name not in before],
        "removed": [part for name, part in before.items() if name not in after],
        f"given another {_changed_fields(pairs) if pairs else ''}": [part for _, part in pairs],
    }
    for verb, parts in changes.items():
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

"""What a design changes from its baseline, and what that costs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from relcore.formats.notes import counted
from relcore.model import Action, Element, Link, Scenario
from relcore.model.classing import actions_bought, with_actions
from relcore.model.geography import distance_km, route_km
from relcore.model.law_text import law_text
from relcore.presenting.listings import Column, Fact, Listing
from relcore.presenting.names import Names
from relcore.presenting.plant import action_text
from relcore.reporting.differences import Difference, differences
from relcore.runs.wording import amount_text, number_text


class Changes(NamedTuple):
    added: list[Link]
    facts: list[Fact]  # the sums
    listings: list[Listing]  # every change


class _Enlarged(NamedTuple):
    before: Link
    link: Link

    @property
    def extra(self) -> float:
        """A link that had no capacity is bought whole."""
        ways = zip(self.before.capacities, self.link.capacities, strict=True)
        return max((now or 0) - (was or 0) for was, now in ways)

    @property
    def is_so(self) -> bool:
        """Whether it gains capacity, and loses none."""
        ways = zip(self.before.capacities, self.link.capacities, strict=True)
        changed = [(was, now) for was, now in ways if was != now]
        return bool(changed) and all(now is not None and now > (was or 0) for was, now in changed)


def changes(baseline: Scenario, design: Scenario, costs: Mapping[str, float]) -> Changes:
    """`costs` are the prices of new links by id, in the planner's own unit."""
    # What the actions did is listed with them, and not again among the other changes.
    bought = actions_bought(baseline, design)
    baseline = with_actions(baseline, (action for action in bought if not action.add))
    formers = _former_links(baseline, design)
    added = [link for link in design.links if link.id not in formers]
    pairs = (_Enlarged(formers[link.id], link) for link in design.links if link.id in formers)
    enlarged = [pair for pair in pairs if pair.is_so]
    for before, link in enlarged:  # or they would be listed twice
        formers[link.id] = replace(before, capacity=link.capacity, capacity_back=link.capacity_back)
    others = differences(baseline, design, formers)

    names, parts = Names(design), []
    if bought:
        parts.append(_actions(bought))
    paid_for = {link.id for action in bought for link in action.add}
    if unpaid := [link for link in added if link.id not in paid_for]:
        parts.append(_new_links(unpaid, costs, names))
    if enlarged:
        parts.append(_enlargement(enlarged, names))
    if others:
        parts.append(_others(others, is_all=not parts))
    return Changes(added, [fact for fact, _ in parts], [listing for _, listing in parts])


def _former_links(baseline: Scenario, design: Scenario) -> dict[str, Link]:
    """Return the baseline's link for each id of the design's that has one, facing the same way.

    It has the same ends, and the same id unless the file was numbered anew.
    """
    unmatched: dict[frozenset[str], dict[str, Link]] = {}
    for link in baseline.links:
        unmatched.setdefault(_ends(link), {})[link.id] = link
    formers = {}
    for is_by_id in (True, False):
        for link in design.links:
            bundle = unmatched.get(_ends(link), {})
            name = link.id if is_by_id else next(iter(bundle), None)
            if link.id not in formers and name is not None and name in bundle:
                former = bundle.pop(name)
                formers[link.id] = former if former.source == link.source else _turned(former)
    return formers


def _turned(link: Link) -> Link:
    turned = replace(link, source=link.target, target=link.source)
    if link.capacity_back is not None:
        turned = replace(turned, capacity=link.capacity_back, capacity_back=link.capacity)
    if link.metric_back is not None:
        turned = replace(turned, metric=link.metric_back, metric_back=link.metric or 1)
    return turned


def _actions(bought: Sequence[Action]) -> tuple[Fact, Listing]:
    total = f"{counted(len(bought), 'action')}, {_price(math.fsum(action.cost for action in bought))} in all"
    columns = (Column("Action"), Column("What it does"), Column("Price", _price, "number"))
    listing = Listing("Actions bought", columns, bought, lambda one: (one.id, action_text(one), one.cost))
    return Fact("Bought", total), listing


def _new_links(links: Sequence[Link], costs: Mapping[str, float], names: Names) -> tuple[Fact, Listing]:
    lengths = {link.id: _length_km(names.scenario, link) for link in links}
    prices = [costs[link.id] for link in links if link.id in costs]
    kms = [km for km in lengths.values() if km is not None]
    sums = [counted(len(links), "new link")]
    if prices:
        whose = "in all" if len(prices) == len(links) else f"for the {len(prices):,} with a price"
        sums.append(f"{_price(math.fsum(prices))} {whose}")
    if kms and len(prices) < len(links):
        whose = "in all" if len(kms) == len(links) else f"for the {len(kms):,} with a length"
        sums.append(f"{_km(math.fsum(kms))} km {whose}")

    def cells(link: Link) -> tuple[object, ...]:
        capacity = None if link.capacities == (None, None) else _capacity_text(link)
        return (
            _name(link, names),
            law_text(link.failure) or None,
            capacity,
            lengths[link.id],
            costs.get(link.id),
        )

    columns = (
        Column("Link"),
        Column("Fails with"),
        Column("Capacity", kind="number"),
        Column("km", _km, "number"),
        Column("Price", _price, "number"),
    )
    return Fact("Cost", ", ".join(sums)), Listing("New links", columns, links, cells)


def _enlargement(enlarged: Sequence[_Enlarged], names: Names) -> tuple[Fact, Listing]:
    """It is costed as sizing costs it."""
    known = [link.length_km for link in names.scenario.links if link.length_km is not None]
    usual = median(known) if known else None

    def km_of(link: Link) -> float | None:
        return usual if link.length_km is None else link.length_km

    def cells(one: _Enlarged) -> tuple[object, ...]:
        km = km_of(one.link)
        cost = None if km is None else one.extra * km
        return (
            _name(one.link, names),
            _capacity_text(one.before),
            _capacity_text(one.link),
            one.extra,
            km,
            cost,
        )

    total = f"{amount_text(math.fsum(one.extra for one in enlarged))} on {counted(len(enlarged), 'link')}"
    notes = []
    if usual is not None:
        hauled = math.fsum(one.extra * (km_of(one.link) or 0) for one in enlarged)
        total += f", or {amount_text(hauled)} as capacity × km"
        if any(one.link.length_km is None for one in enlarged):
            notes.append(f"Links with no length are costed at the median, {_km(usual)} km.")
    if any(one.before.capacity is None for one in enlarged):
        notes.append("Where the baseline gives no capacity, all of the new one is counted.")
    columns = (
        Column("Link"),
        Column("From", kind="number"),
        Column("To", kind="number"),
        Column("Added", amount_text, "number"),
        Column("km", _km, "number"),
        Column("Capacity × km", amount_text, "number"),
    )
    return Fact("Capacity added", total), Listing(
        "Enlarged links", columns, enlarged, cells, about=" ".join(notes)
    )


def _others(found: Sequence[Difference], is_all: bool) -> tuple[Fact, Listing]:
    subjects = ", ".join(dict.fromkeys(one.subject for one in found))
    columns = [Column(title) for title in ("What", "Change", "From", "To")]
    listing = Listing(
        "Changes" if is_all else "Other changes",
        columns,
        found,
        lambda one: (one.what, one.change, one.before, one.after),
        about="No cost is known for these.",
    )
    return Fact("Changed" if is_all else "Also changed", subjects), listing


def _name(link: Link, names: Names) -> str:
    return names(Element("link", link.id))


def _ends(link: Link) -> frozenset[str]:
    return frozenset((link.source, link.target))


def _capacity_text(link: Link) -> str:
    forth, back = ("none given" if one is None else amount_text(one) for one in link.capacities)
    return forth if forth == back else f"{forth} ({back} back)"


def _length_km(scenario: Scenario, link: Link) -> float | None:
    if link.length_km is not None:
        return link.length_km
    if link.route:
        return route_km(link.route)
    return distance_km(scenario.find_node(link.source), scenario.find_node(link.target))


def _km(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else number_text(value, 3)


def _price(value: float) -> str:
    return f"{round(value, 2) if value >= 1 else float(f'{value:.3g}'):,.12g}"

"""The links that might be added, and what each costs."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, count
from statistics import median

from relcore.errors import InputError, quoted
from relcore.formats.notes import listed
from relcore.formats.tables.pasted import Amount, PastedTable
from relcore.model import Law, Link, Node, Region, Scenario
from relcore.model.geography import distance_km, great_circle_km
from relcore.model.lengths import estimated_positions
from relcore.model.numbers import real

MOST_NODES_FOR_ALL_PAIRS = 800
_COST = Amount("cost", ("length",), ("cost", "costs", "price", "capex", "kosten", "preis", "prix", "precio"))


@dataclass(frozen=True, slots=True)
class Candidate:
    source: str
    target: str
    cost: float
    length_km: float | None = None
    failure: Law | None = None

    def as_link(self, name: str) -> Link:
        return Link(name, self.source, self.target, self.length_km, self.failure)


def cost_unit(scenario: Scenario) -> str:
    """What a cost by length is measured in: "km", "drawn length", or "links" where nodes have no places."""
    if 2 * len(_unplaced(scenario)) < len(scenario.nodes):
        return "km"
    return (
        "drawn length"
        if all(node.x is not None and node.y is not None for node in scenario.nodes)
        else "links"
    )


def cost_notes(scenario: Scenario) -> list[str]:
    if cost_unit(scenario) != "km" or not (unplaced := _unplaced(scenario)):
        return []
    names = listed([node.name for node in unplaced])
    return [f"The lengths of new links are estimates at the nodes that have no coordinates: {names}."]


def mixed_costs(given: Sequence[Sequence]) -> str:
    """Return a sentence if only some of the candidates have a cost, or else nothing."""
    bare = [row for row in given if len(row) < 3 or row[2] is None]
    if not 0 < len(bare) < len(given):
        return ""
    names = listed([f"{row[0]} – {row[1]}" for row in bare], 3)
    return f"Some candidates have a cost, but not {names}."


def _unplaced(scenario: Scenario) -> list[Node]:
    return [node for node in scenario.nodes if not Region.position(node)]


def _lengths_km(scenario: Scenario) -> Callable[[Node, Node], float | None]:
    """A node with no coordinates is put amid its neighbours, and no nearer to anything than a usual link."""
    if cost_unit(scenario) != "km" or not _unplaced(scenario):
        return distance_km
    points, index = estimated_positions(scenario).tolist(), scenario.node_index
    ends = (
        (scenario.nodes[index[link.source]], scenario.nodes[index[link.target]]) for link in scenario.links
    )
    usual = median([km for pair in ends if (km := distance_km(*pair))] or [1.0])
    places = [
        (math.degrees(math.atan2(y, x)), math.degrees(math.atan2(z, math.hypot(x, y)))) for x, y, z in points
    ]

    def length(one: Node, other: Node) -> float:
        if (known := distance_km(one, other)) is not None:
            return known
        if not (any(points[index[one.id]]) and any(points[index[other.id]])):
            return usual
        return max(usual, great_circle_km(*places[index[one.id]], *places[index[other.id]]))

    return length


def candidates_from(scenario: Scenario, given: Iterable[Sequence] | None, law: Law | None) -> list[Candidate]:
    """From (source, target) or (source, target, cost) rows, by id or label; or else every absent pair."""
    unit, length_km = cost_unit(scenario), _lengths_km(scenario)

    def between(one: Node, other: Node, cost: float | None = None) -> Candidate:
        length = length_km(one, other)
        if cost is None and unit == "drawn length":
            cost = math.dist((one.x or 0, one.y or 0), (other.x or 0, other.y or 0))
        elif cost is None:
            cost = length or 0.0 if unit == "km" else 1.0
        return Candidate(one.id, other.id, cost, length, law)

    if given is None:
        if len(scenario.nodes) > MOST_NODES_FOR_ALL_PAIRS:
            raise InputError(
                f"Past {MOST_NODES_FOR_ALL_PAIRS} nodes there are too many pairs to try. Give candidates."
            )
        linked = {frozenset((link.source, link.target)) for link in scenario.links}
        return [
            between(a, b) for a, b in combinations(scenario.nodes, 2) if frozenset((a.id, b.id)) not in linked
        ]
    candidates = []
    for number, row in enumerate(given, 1):
        try:
            if isinstance(row, str) or len(row) not in (2, 3):
                raise InputError(f"it needs a source, a target and perhaps a cost, not {quoted(row)}.")
            one, other = (scenario.find_node(str(name)) for name in row[:2])
            if one is other:
                raise InputError(f"it joins {quoted(one.name)} to itself.")
            cost = None if len(row) == 2 or row[2] is None else real(row[2], "Its cost", 0)
            candidates.append(between(one, other, cost))
        except InputError as error:
            raise InputError(f"Candidate {number}: {error}") from None
    return candidates


def parse_candidates(text: str) -> list[tuple]:
    """Rows of from, to and perhaps a cost, in that order unless they have headings."""
    try:
        entries = PastedTable(text, [_COST]).entries(("from to", "from to amount"))
    except InputError as error:
        raise InputError(f"Candidates, {str(error)[0].lower()}{str(error)[1:]}") from None
    return [(*entry.ends, *entry.amounts.values()) for entry in entries]


def failure_of(candidate: Candidate, scenario: Scenario) -> float:
    """With no law of its own, it is in the scenario's class for new links."""
    try:
        law = scenario.law(candidate.as_link("new"))
        return law.probability(scenario.epsilon, candidate.length_km) if law else scenario.epsilon
    except InputError as error:
        ends = f"{quoted(candidate.source)} to {quoted(candidate.target)}"
        raise InputError(f"The new link from {ends}: {error}") from None


def with_links(scenario: Scenario, added: Iterable[Candidate]) -> Scenario:
    """The scenario with these links built, numbered on from its own."""
    names = (
        str(number) for number in count(len(scenario.links) + 1) if str(number) not in scenario.link_index
    )
    return replace(
        scenario, links=(*scenario.links, *(candidate.as_link(next(names)) for candidate in added))
    )

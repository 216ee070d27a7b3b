"""Edits: each takes a scenario and returns a new one, or raises `InputError`."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from relcore.front.runs import Sheet
from relcore.front.scenarios import (
    EPSILON,
    Element,
    FibreCuts,
    InClass,
    InputError,
    Kind,
    Law,
    Link,
    Node,
    Part,
    Scenario,
    Shock,
    distance_km,
    law_text,
    quoted,
    without_length,
)
from relgui.state.regions import sheet_of


def ids(elements: Iterable[Element], kind: Kind) -> set[str]:
    return {element.id for element in elements if element.kind == kind}


def exists(scenario: Scenario, element: Element) -> bool:
    return element.id in getattr(scenario, f"{element.kind}_index", ())


def shown_law(scenario: Scenario, part: Part) -> str:
    """A part's law as text, with the default spelt out."""
    if name := scenario.class_of(part):
        return law_text(InClass(name))
    return law_text(part.failure) or ("ε" if isinstance(part, Link) else "0")


def placed(scenario: Scenario) -> Scenario:
    """With x and y on every node, so that moving one leaves the others where they are."""
    if all(node.x is not None and node.y is not None for node in scenario.nodes):
        return scenario
    from relcore.front.layout import positions

    return move(scenario, dict(zip(scenario.node_index, positions(scenario).tolist(), strict=True)))


def move(scenario: Scenario, places: Mapping[str, Any]) -> Scenario:
    nodes = (
        replace(node, x=places[node.id][0], y=places[node.id][1]) if node.id in places else node
        for node in scenario.nodes
    )
    return replace(scenario, nodes=tuple(nodes))


def placed_at(node: Node) -> Node:
    """Return it with the place at which a map shows it. Lengths and regions go by that."""
    lon, lat = Sheet.place(node.x or 0.0, node.y or 0.0)
    return replace(node, lon=round(lon, 6), lat=round(lat, 6))


def add_node(scenario: Scenario, x: float, y: float, linked_to: str | None = None) -> Scenario:
    node = Node(next(fresh_ids(scenario.node_index)), x=x, y=y)
    if sheet_of(scenario):
        node = placed_at(node)
    grown = replace(scenario, nodes=(*scenario.nodes, node))
    return grown if linked_to is None else add_link(grown, linked_to, node.id)


def add_link(scenario: Scenario, source: str, target: str, failure: Law | None = None) -> Scenario:
    if source == target:
        raise InputError("A link needs two different nodes.")
    length = distance_km(scenario.find_node(source), scenario.find_node(target))
    link = Link(next(fresh_ids(scenario.link_index)), source, target, length and round(length, 1), failure)
    return replace(scenario, links=(*scenario.links, link))


def change(scenario: Scenario, elements: Collection[Element], **fields: Any) -> Scenario:
    """Give all these elements the same `failure`, `label`, `length_km` or other field."""
    for field, value in fields.items():
        scenario = scenario.with_values(field, dict.fromkeys(elements, value))
    return scenario


def rename(scenario: Scenario, element: Element, new_id: str) -> Scenario:
    if new_id != element.id and new_id in scenario.index(element.kind):
        raise InputError(f"Two {element.kind}s have the id {quoted(new_id)}.")
    return scenario.remapped({element.kind: {element.id: new_id}})


def set_laws(scenario: Scenario, elements: Collection[Element], law: Law | None) -> Scenario:
    return set_each_law(scenario, dict.fromkeys(elements, law))


def set_each_law(scenario: Scenario, laws: Mapping[Element, Law | None]) -> Scenario:
    classes = {InClass(one.id) for one in scenario.classes if isinstance(one.failure, FibreCuts)}
    by_length = [element for element, law in laws.items() if isinstance(law, FibreCuts) or law in classes]
    if lack := missing_lengths(scenario, by_length):
        raise InputError(f"{lack} Under Network, type lengths in Links or estimate them in Rates.")
    return scenario.with_laws(laws)


def missing_lengths(scenario: Scenario, elements: Collection[Element]) -> str:
    """Which of these links have no length, or "" if all have one."""
    bare = without_length(scenario, ids(elements, "link"))
    if not bare:
        return ""
    link = scenario.links[scenario.link_index[bare[0]]]
    first = " – ".join(scenario.find_node(end).name for end in (link.source, link.target))
    who = f"The link {first} has" if len(bare) == 1 else f"{len(bare):,} links, such as {first}, have"
    return f"{who} no length."


def toggle_role(scenario: Scenario, field: str, nodes: Iterable[str]) -> Scenario:
    """Add nodes to the terminals or sources, or take them out. After "all", a pick starts a new list."""
    picked: Any = tuple(dict.fromkeys(nodes))
    if getattr(scenario, field) == "all":
        return replace(scenario, **{field: picked})
    have_it = set(picked) <= set(getattr(scenario, field))
    return set_role(scenario, field, dict.fromkeys(picked, not have_it))


def set_role(scenario: Scenario, field: str, has_it: Mapping[str, bool]) -> Scenario:
    """Say of some nodes whether they are terminals or sources. The others stay as they are."""
    current = getattr(scenario, field)
    if current == "all" and all(has_it.values()):
        return scenario
    nodes = dict.fromkeys(scenario.node_index if current == "all" else current, True) | dict(has_it)
    changed: Any = tuple(node for node, is_picked in nodes.items() if is_picked)
    return replace(scenario, **{field: changed})


def taken_down(scenario: Scenario, elements: Iterable[Element]) -> list[Element]:
    """The links and nodes that these stand for: a shock stands for its members."""
    down = []
    for element in elements:
        if element.kind == "shock":
            shock = scenario.resolved_shocks[scenario.shock_index[element.id]]
            down += [Element("link", name) for name in shock.links]
            down += [Element("node", name) for name in shock.nodes]
        else:
            down.append(element)
    return down


def add_shock(
    scenario: Scenario, members: Collection[Element], failure: Law = EPSILON, prefix: str = "shock "
) -> Scenario:
    shock = _with(scenario, Shock(next(fresh_ids(scenario.shock_index, prefix)), failure), members)
    if not shock.links and not shock.nodes:
        raise InputError("Select the links or nodes that fail together first.")
    return replace(scenario, shocks=(*scenario.shocks, shock))


def regroup(scenario: Scenario, shock_id: str, members: Collection[Element], inside: bool) -> Scenario:
    """Put `members` into a shock, or take them out."""
    element = Element("shock", shock_id)
    old = scenario.part(element)
    assert isinstance(old, Shock)
    new = (
        _with(scenario, old, members) if inside else _without(old, ids(members, "link"), ids(members, "node"))
    )
    if new.is_void:
        return scenario.without([element])
    return change(scenario, [element], links=new.links, nodes=new.nodes)


def _with(scenario: Scenario, shock: Shock, members: Collection[Element]) -> Shock:
    links, nodes = ids(members, "link").union(shock.links), ids(members, "node").union(shock.nodes)
    return replace(
        shock,
        links=tuple(sorted(links, key=scenario.link_index.__getitem__)),
        nodes=tuple(sorted(nodes, key=scenario.node_index.__getitem__)),
    )


def _without(shock: Shock, links: set[str], nodes: set[str]) -> Shock:
    return replace(
        shock,
        links=tuple(link for link in shock.links if link not in links),
        nodes=tuple(node for node in shock.nodes if node not in nodes),
    )


def fresh_ids(taken: Collection[str], prefix: str = "") -> Iterator[str]:
    return (name for number in count(len(taken) + 1) if (name := f"{prefix}{number}") not in taken)


def two_ends(selection: Collection[Element], nodes: Sequence[str], noun: str) -> tuple[str, str]:
    """Return the first two of these nodes that are selected, or else the first two."""
    chosen = [name for name in nodes if Element("node", name) in selection]
    ends = chosen if len(chosen) > 1 else nodes
    if len(ends) < 2:
        raise InputError(f"A {noun} needs two nodes. Draw them first.")
    return ends[0], ends[1]

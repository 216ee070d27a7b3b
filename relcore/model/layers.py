"""The circuits as a network of their own, whose failures come from the links, nodes and shocks beneath."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from relcore.errors import quoted
from relcore.model.circuits import Circuit, Path, path_km
from relcore.model.laws import EPSILON, Fixed, OwnLaw
from relcore.model.parts import Element, Kind, Link, Part, Shock
from relcore.model.scenario import Scenario

_NEVER = Fixed(0)


class Lifted(NamedTuple):
    """Each path is a link that cannot fail by itself, and each element beneath is a shock on its paths."""

    scenario: Scenario
    beneath: Mapping[Element, Element]  # what each of its shocks, and each node that can fail, stands for
    carrier: Mapping[str, str]  # the circuit of each of its links


def lift(scenario: Scenario) -> Lifted:
    ends = set(scenario.layer_node_ids)
    links, carrier = [], {}
    paths_over: dict[Element, list[str]] = defaultdict(list)
    for circuit in scenario.circuits:
        for number, path in enumerate(scenario.usable_paths[circuit.id], 1):
            name, length = f"{circuit.id}/{number}", path_km(path, scenario.links_by_id)
            links.append(Link(name, circuit.source, circuit.target, length, _NEVER))
            carrier[name] = circuit.id
            for element in _needed_between_ends(circuit, path, scenario):
                paths_over[element].append(name)

    nodes, shocks, beneath = [], [], {}
    for node in scenario.nodes:
        if node.id in ends:
            element = Element("node", node.id)
            is_passed = element in paths_over  # then it fails as a shock, which takes those paths too
            nodes.append(replace(node, failure=None if is_passed else scenario.law(node)))
            if not is_passed:
                beneath[element] = element

    def add_shock(part: Part | Circuit, covered: Iterable[Element], own_nodes: Iterable[str]) -> None:
        paths = tuple(dict.fromkeys(name for element in covered for name in paths_over.get(element, ())))
        sites = tuple(name for name in own_nodes if name in ends)
        if paths or sites:
            name, length = f"{part.kind} {part.id}", getattr(part, "length_km", None)
            shocks.append(Shock(name, _law_of(part, scenario), paths, sites, length_km=length))
            beneath[Element("shock", name)] = Element(part.kind, part.id)

    for part in scenario.parts_and_circuits:
        element = Element(part.kind, part.id)
        if element in paths_over:
            add_shock(part, [element], [part.id] if part.kind == "node" else [])
    for shock in scenario.resolved_shocks:
        members = [
            *(Element("link", one) for one in shock.links),
            *(Element("node", one) for one in shock.nodes),
        ]
        add_shock(shock, members, shock.nodes)
    return Lifted(_with_parts(scenario, nodes=nodes, links=links, shocks=shocks), beneath, carrier)


def routed_layer(scenario: Scenario) -> Scenario:
    """Return what traffic is routed on. Above the links, each circuit is a link, up or down for certain."""
    if not scenario.layer:
        return scenario
    ends, down = set(scenario.layer_node_ids), set(circuits_down_for_certain(scenario))
    links = [
        Link(
            one.id,
            one.source,
            one.target,
            path_km(one.paths[0], scenario.links_by_id),
            Fixed(1) if one.id in down else _NEVER,
            capacity=one.capacity,
            metric=one.metric,
        )
        for one in scenario.circuits
        if one.paths
    ]
    nodes = [replace(node, failure=None) for node in scenario.nodes if node.id in ends]
    return _with_parts(scenario, nodes=nodes, links=links, shocks=())


def routed_kind(scenario: Scenario) -> Kind:
    """Return the kind of part that traffic is routed on, and whose capacities count."""
    return "circuit" if scenario.layer else "link"


def routed_parts(scenario: Scenario) -> Sequence[Link | Circuit]:
    return [one for one in scenario.circuits if one.paths] if scenario.layer else scenario.links


def has_capacities(scenario: Scenario) -> bool:
    if scenario.layer:
        return any(one.capacity is not None for one in routed_parts(scenario))
    return "capacities" in scenario.features


def links_down_for_certain(scenario: Scenario) -> tuple[str, ...]:
    nodes = {node.id for node in scenario.nodes if scenario.probability(node) == 1}
    links = {link.id for link in scenario.links if scenario.probability(link) == 1}
    for shock in scenario.resolved_shocks:
        if scenario.probability(shock) == 1:
            nodes.update(shock.nodes)
            links.update(shock.links)
    return tuple(one.id for one in scenario.links if one.id in links or {one.source, one.target} & nodes)


def circuits_down_for_certain(scenario: Scenario) -> tuple[str, ...]:
    """Return those of the circuits with paths that are down with nothing else failed."""
    lost = set(links_down_for_certain(scenario))

    def is_up(circuit: Circuit) -> bool:
        paths = scenario.usable_paths[circuit.id]
        return scenario.probability(circuit) < 1 and any(map(lost.isdisjoint, paths))

    return tuple(one.id for one in scenario.circuits if one.paths and not is_up(one))


def missing_from_layer(scenario: Scenario, nodes: Iterable[str], role: str) -> str:
    """Return why these nodes cannot be asked about on the layer of circuits, or "" if they can."""
    ends = set(scenario.layer_node_ids)
    if scenario.unmeasured_path:
        return scenario.unmeasured_path
    if not ends:
        return "The layer of circuits is empty: no circuit has a path."
    for name in nodes:
        if name not in ends:
            who = quoted(scenario.find_node(name).name)
            return f"The {role} {who} is not on the layer of circuits: no circuit with a path ends there."
    return ""


def _needed_between_ends(circuit: Circuit, path: Path, scenario: Scenario) -> set[Element]:
    needed = {Element("link", name) for name in path}
    for link in map(scenario.links_by_id.__getitem__, path):
        needed.update((Element("node", link.source), Element("node", link.target)))
    if circuit.failure is not None:
        needed.add(Element("circuit", circuit.id))
    return needed - {Element("node", circuit.source), Element("node", circuit.target)}


def _law_of(part: Part | Circuit, scenario: Scenario) -> OwnLaw:
    return scenario.law(part) or (EPSILON if isinstance(part, Link) else _NEVER)


def _with_parts(scenario: Scenario, **parts: Iterable) -> Scenario:
    """Keep what is asked of the ends, and drop all that refers to the links."""
    ends = set(scenario.layer_node_ids)
    terminals = scenario.terminals
    return replace(
        scenario,
        **{name: tuple(group) for name, group in parts.items()},  # type: ignore[arg-type]
        terminals="all" if terminals == "all" else tuple(name for name in terminals if name in ends),
        sources=tuple(name for name in scenario.sources if name in ends),
        demands=tuple(one for one in scenario.demands if one.source in ends and one.target in ends),
        import_notes=tuple(map(str, scenario.cautions)),  # as they stand beneath
        assumptions=tuple(one for one in scenario.assumptions if one.kind == "demand"),
        layer=None,
        link_class=None,
        circuits=(),
        actions=(),
        windows=(),
    )

"""A tool's one-way routes as circuits, once the two directions of each link have become one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from relcore.formats.notes import Notes, counted, listed
from relcore.formats.topology import Topology
from relcore.model import Circuit, Scenario


def with_routes(
    scenario: Scenario, topology: Topology, link_ids: Mapping[int, str], notes: Notes
) -> Scenario:
    """`link_ids` are by position in the file. The scenario goes on asking what it did without circuits."""
    became = {
        str(link.attributes.get("id")): link_ids.get(topology.returns.get(at, at), "")
        for at, link in enumerate(topology.links)
    }
    routes, broken = [], []
    for route in topology.routes:
        paths = tuple(dict.fromkeys(tuple(became.get(name, "") for name in path) for path in route.paths))
        if any(route.fault_of(path, scenario.links_by_id) for path in paths):
            broken.append(route.id)
        else:
            routes.append(replace(route, paths=paths))
    if broken:
        notes.caution(f"Left out the routes that do not run over the links that were read: {listed(broken)}.")
    if not routes:
        return scenario
    circuits = _paired(routes, notes)
    notes.add(
        f"{counted(len(routes), 'route')} became {counted(len(circuits), 'circuit')}, with their backups."
    )
    changed = replace(scenario, circuits=tuple(circuits))
    return changed if changed.asked == scenario.asked else replace(changed, question=scenario.asked)


def _paired(routes: Sequence[Circuit], notes: Notes) -> list[Circuit]:
    """A route and one that runs back over the same links are one circuit."""
    circuits: list[Circuit] = []
    waiting: dict[object, list[int]] = defaultdict(list)
    for route in routes:
        if forth := waiting[route.target, frozenset(path[::-1] for path in route.paths)]:
            position = forth.pop(0)
            circuits[position] = _both_ways(circuits[position], route, notes)
        else:
            waiting[route.source, frozenset(route.paths)].append(len(circuits))
            circuits.append(route)
    _share_capacity(circuits, sorted(at for some in waiting.values() for at in some), notes)
    return circuits


def _both_ways(forth: Circuit, back: Circuit, notes: Notes) -> Circuit:
    if (forth.capacity, forth.metric) == (back.capacity, back.metric):
        return forth
    notes.add("Where a circuit's two directions differ, it has the lower capacity and the higher metric.")
    capacities, metrics = (
        filter(None, (forth.capacity, back.capacity)),
        filter(None, (forth.metric, back.metric)),
    )
    return replace(forth, capacity=min(capacities, default=None), metric=max(metrics, default=None))


def _share_capacity(circuits: list[Circuit], alone: Sequence[int], notes: Notes) -> None:
    """A circuit runs both ways, so two routes that run opposite ways on other links would count twice."""
    waiting: dict[tuple[str, str], list[int]] = defaultdict(list)
    halved = []
    for position in alone:
        one = circuits[position]
        if forth := waiting[one.target, one.source]:
            halved += [forth.pop(0), position]
        else:
            waiting[one.source, one.target].append(position)
    for position in halved:
        one = circuits[position]
        circuits[position] = replace(one, capacity=one.capacity and one.capacity / 2)
    if halved:
        notes.caution(
            f"The way back of the routes {listed([circuits[at].id for at in halved])} takes other links. "
            "Each is a circuit that runs both ways, with half its capacity."
        )
    if one_way := len(alone) - len(halved):
        notes.add(f"No route runs back for {counted(one_way, 'circuit')}, whose capacity counts both ways.")

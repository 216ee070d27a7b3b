"""A scenario's circuits and what is beneath them, as arrays."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from relcore.graph.causes import causes_of
from relcore.graph.shortest import shortest_route
from relcore.methods.circuits.exposure import exposure_of
from relcore.methods.circuits.routes import Route
from relcore.model import Circuit, Scenario
from relcore.model.circuits import LENGTH_ROUNDING
from relcore.model.network import Bools, Floats, Ints, network_of
from relcore.model.parts import elements_of


class Plant:
    """Elements are the scenario's `parts_and_circuits`, and circuits are known by their position."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.circuits = scenario, scenario.circuits
        self.beneath = replace(
            scenario, circuits=(), actions=(), windows=(), demands=(), tiers=None, layer=None, terminals="all"
        )
        self.network = network_of(self.beneath)
        self.causes = causes_of(self.network)
        parts, first_own = scenario.parts_and_circuits, len(scenario.elements)
        self.elements = elements_of(parts)
        self.failure = np.array([*scenario.probabilities, *map(scenario.probability, parts[first_own:])])
        own = {part.id: at for at, part in enumerate(parts[first_own:], first_own)}
        self.own = [own.get(circuit.id, -1) for circuit in self.circuits]  # the element of its own failure
        self.km = np.array(
            [math.nan if link.length_km is None else link.length_km for link in scenario.links]
        )
        self.paths = [
            [self.route_of(path) for path in scenario.usable_paths[circuit.id]] for circuit in self.circuits
        ]
        self.restored = [at for at, circuit in enumerate(self.circuits) if not circuit.paths]
        self.exposure = exposure_of(self.causes, self.paths, self.own)
        self.member_circuit = self.exposure.group_circuit[self.exposure.member_group]
        self.member_breaks = self.exposure.breaks[self.exposure.member_group]

    def route_of(self, path: Sequence[str]) -> Route:
        return list(map(self.scenario.link_index.__getitem__, path))

    def path_of(self, route: Route) -> tuple[str, ...]:
        return tuple(self.scenario.links[link].id for link in route)

    def ends(self, circuit: int) -> tuple[int, int]:
        one, index = self.circuits[circuit], self.scenario.node_index
        return index[one.source], index[one.target]

    def inevitable(self, circuit: int) -> set[int]:
        """Return its ends and its own failure, which no choice of paths can help."""
        return {*(self.network.link_count + end for end in self.ends(circuit)), self.own[circuit]} - {-1}

    @cached_property
    def is_certain(self) -> Bools:
        return self.failure == 1

    @cached_property
    def link_cost(self) -> Floats:
        """Lengths, where a link that has none counts as a usual one."""
        known = self.km[~np.isnan(self.km)]
        return np.nan_to_num(self.km, nan=float(np.median(known)) if len(known) else 1.0)

    def broken_paths(self, failed: Bools) -> Ints:
        """Return each circuit's mask of the paths that these elements break."""
        broken, is_hit = np.zeros(len(self.circuits), np.int32), failed[self.exposure.member]
        np.bitwise_or.at(broken, self.member_circuit[is_hit], self.member_breaks[is_hit])
        return broken

    def surviving_route(self, circuit: int, failed: Bools) -> Route | None:
        """Return the shortest route that is left for a restored circuit, if it is short enough."""
        if self.own[circuit] >= 0 and failed[self.own[circuit]]:
            return None
        lost = self.network.links_lost(failed[: len(self.scenario.elements)])
        route = shortest_route(self.network, np.where(lost, np.inf, self.link_cost), *self.ends(circuit))
        return route if route and self.link_cost[route].sum() <= most_km(self.circuits[circuit]) else None

    def down(self, failed: Bools) -> Bools:
        is_down = self.broken_paths(failed) == self.exposure.all_paths
        for circuit in self.restored:
            is_down[circuit] = self.surviving_route(circuit, failed) is None
        return is_down

    def fatal(self, failed: Bools) -> tuple[Ints, Ints]:
        """Return circuits that are still up, in order, each beside an element that would now take it down."""
        broken, everything = (
            self.broken_paths(failed)[self.member_circuit],
            self.exposure.all_paths[self.member_circuit],
        )
        is_fatal = (broken != everything) & ((broken | self.member_breaks) == everything)
        more = [(at, element) for at in self.restored for element in self.fatal_if_restored(at, failed)]
        circuit, element = np.array(more, np.int32).reshape(-1, 2).T
        circuit = np.append(self.member_circuit[is_fatal], circuit)
        element = np.append(self.exposure.member[is_fatal], element)
        order = np.lexsort((element, circuit))
        return circuit[order], element[order]

    def fatal_if_restored(self, circuit: int, failed: Bools) -> Iterator[int]:
        if (route := self.surviving_route(circuit, failed)) is None:
            return
        inevitable = self.inevitable(circuit)
        yield from inevitable
        suspects = set(self.causes.over_path(route).tolist()) - inevitable
        while suspects:
            element, with_it = suspects.pop(), failed.copy()
            with_it[element] = True
            if detour := self.surviving_route(circuit, with_it):
                suspects.intersection_update(self.causes.over_path(detour).tolist())  # it clears others too
            else:
                yield element

    def by_circuit(self, circuit: Ints, values: Sequence) -> list[Sequence]:
        """Split values that stand beside circuits in order."""
        starts = np.searchsorted(circuit, np.arange(len(self.circuits) + 1)).tolist()
        return [values[start:end] for start, end in pairwise(starts)]


def most_km(circuit: Circuit) -> float:
    return math.inf if circuit.max_km is None else circuit.max_km * (1 + LENGTH_ROUNDING)

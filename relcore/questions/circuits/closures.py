"""The circuits that are down, or hang by a thread, while some groups of elements are closed."""

from collections.abc import Sequence

import numpy as np

from relcore.model import Element
from relcore.model.network import Bools
from relcore.questions.circuits.plant import Plant
from relcore.questions.closures import Closed, Closures


class CircuitClosures(Closures):
    def __init__(self, plant: Plant, groups: Sequence[Sequence[Element]]) -> None:
        self._plant, position = plant, {element: at for at, element in enumerate(plant.elements)}
        self._groups = [[position[element] for element in group] for group in groups]
        self._usually_broken = plant.broken_paths(plant.is_certain)
        self._broken = np.zeros((len(groups), len(plant.circuits)), np.uint8)  # each group's masks of paths
        for group in range(len(groups)):
            self._broken[group] = plant.broken_paths(self._failed(frozenset([group]))) & ~self._usually_broken
        exposure = plant.exposure
        can_fail = np.unique(exposure.member_group[plant.failure[exposure.member] > 0])
        circuit, breaks = exposure.group_circuit[can_fail], exposure.breaks[can_fail]
        is_survived = (breaks | self._usually_broken[circuit]) != exposure.all_paths[circuit]
        self._survivor, self._survived = circuit[is_survived], breaks[is_survived]
        self._usual_threats = {at: self._threats(at, frozenset()) for at in plant.restored}

    def down(self, closed: Closed) -> Bools:
        is_down = self._broken_by(closed) == self._plant.exposure.all_paths
        for circuit in self._plant.restored:
            is_down[circuit] = self.is_down(circuit, closed)
        return is_down

    def unprotected(self, closed: Closed) -> Bools:
        broken, everything = self._broken_by(closed), self._plant.exposure.all_paths
        marks = np.zeros(len(broken), np.bool_)
        marks[self._survivor[(broken[self._survivor] | self._survived) == everything[self._survivor]]] = True
        marks &= broken != everything
        for circuit, usual in self._usual_threats.items():
            marks[circuit] = bool(self._threats(circuit, closed) - usual)
        return marks

    def is_down(self, row: int, closed: Closed) -> bool:
        if row in self._usual_threats:
            return self._plant.surviving_route(row, self._failed(closed)) is None
        broken = self._usually_broken.item(row)
        for group in closed:
            broken |= self._broken.item(group, row)
        return bool(broken == self._plant.exposure.all_paths.item(row))

    def bearing_on(self, row: int, closed: Closed) -> Closed:
        if row in self._usual_threats:
            return closed
        return frozenset(group for group in closed if self._broken.item(group, row))

    def _broken_by(self, closed: Closed) -> np.ndarray:
        return self._usually_broken | np.bitwise_or.reduce(self._broken[list(closed)], axis=0)

    def _threats(self, circuit: int, closed: Closed) -> set[int]:
        fatal = self._plant.fatal_if_restored(circuit, self._failed(closed))
        return {element for element in fatal if self._plant.failure[element]}

    def _failed(self, closed: Closed) -> Bools:
        failed = self._plant.is_certain.copy()
        for group in closed:
            failed[self._groups[group]] = True
        return failed

"""A tree that gives failure states in order of probability, and samples of those that it has not reached."""

from typing import NamedTuple

import numpy as np

from relcore.methods.states.branches import (
    DOWN,
    FREE,
    Branches,
    Fixings,
    add_likeliest,
    draw_open,
    new_branches,
    settle,
)
from relcore.methods.states.elements import Elements, elements_over, links_down
from relcore.model.network import Bools, Floats

FEWEST_IN_BATCH = 16


class StateTree:
    """Call `take` for the next likeliest states, and then `settle` with what they rely on."""

    def __init__(self, elements: Elements) -> None:
        self.elements, self.count = elements, 0
        self._tree = new_branches(1024, len(elements.failure))

    @property
    def open_mass(self) -> float:
        return float(self._tree.open_mass[: self.count].sum()) if self.count else 1.0

    @property
    def bytes(self) -> int:
        return sum(column.nbytes for column in self._tree)

    def take(self, most: int) -> Bools:
        """The links down in each new state. Few are taken at once, since their children may come next."""
        failure, count = self.elements.failure, self.count
        most = min(most, max(FEWEST_IN_BATCH, count // 4))
        if count + most > len(self._tree.parent):
            more = new_branches(count + most, len(failure))
            self._tree = Branches._make(
                np.concatenate((getattr(self._tree, name), getattr(more, name))) for name in more._fields
            )
        self._fixings: Fixings = np.zeros((1, len(failure)), np.int8)
        if count:
            parents = np.argpartition(-self._tree.next_mass[:count], min(most, count) - 1)[:most]
            self._fixings = add_likeliest(self._tree, failure, parents.astype(np.int32), count, most)
        return links_down(self.elements, self._fixings == DOWN)

    def settle(self, relied_on: Bools) -> Floats:
        """The probability that each of the states just taken stands for."""
        first, added = self.count, len(relied_on)
        matters = elements_over(self.elements, relied_on) & (self._fixings == FREE)
        self._tree.relied_on[first : first + added] = np.packbits(matters, axis=1, bitorder="little")
        self.count += added
        return settle(self._tree, self.elements.failure, first, added)

    def failed_in(self, state: int) -> frozenset[int]:
        """Places in `elements`."""
        failed = []
        while state:
            failed.append(int(self._tree.element[state]))
            state = self._tree.parent[state]
        return frozenset(failed)

    def remainder(self) -> "Remainder":
        tree = Branches._make(column[: self.count].copy() for column in self._tree)
        return Remainder(self.elements, tree, np.cumsum(tree.open_mass / (self.open_mass or 1.0)))


class Remainder(NamedTuple):
    """The states that a tree had left open at some moment."""

    elements: Elements
    tree: Branches
    shares: Floats  # running totals

    def draw(self, count: int, rng: np.random.Generator) -> Bools:
        """The links down in each of `count` independent states."""
        return links_down(self.elements, self.draw_elements(count, rng))

    def draw_elements(self, count: int, rng: np.random.Generator) -> Bools:
        states = np.searchsorted(self.shares, rng.random(count) * self.shares[-1], side="right")
        return draw_open(self.tree, self.elements.failure, states.astype(np.int32), rng)

"""A tree of failure states, which splits all probability into what is settled and what is open.

A state fixes some elements as down and some as up. It is judged with all the others up, and that verdict
stands unless one of the elements that it relies on fails. Its children are the cases of which of those is
the first to fail. So nothing is assumed to be monotone, and no probability is found by subtraction.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.jit import inner, kernel
from relcore.model.network import Bools, Floats, Ints

Fixings = NDArray[np.int8]
FREE, UP, DOWN = range(3)
_LEAST = 1e-320  # what can happen never gets a probability of 0


class Branches(NamedTuple):
    """A row for each state. The first has nothing fixed."""

    parent: Ints
    element: Ints  # the one that is down here, and was free in the parent
    relied_on: NDArray[np.uint8]  # a bit for each free element that the verdict relies on
    next_element: Ints  # the first of those that has no child yet
    mass: Floats  # the probability of the state's fixings, and that those before `next_element` are up
    next_mass: Floats  # that of its next child
    open_mass: Floats  # that of all the children to come


def new_branches(size: int, elements: int) -> Branches:
    parent, element, next_element = (np.full(size, -1, np.int32) for _ in range(3))
    bits = np.zeros((size, -(-elements // 8)), np.uint8)
    return Branches(parent, element, bits, next_element, np.ones(size), np.zeros(size), np.zeros(size))


@kernel
def add_likeliest(tree: Branches, failure: Floats, parents: Ints, count: int, most: int) -> Fixings:
    """Add up to `most` of the next children of `parents` to a tree of `count` states, the likeliest first."""
    fixings, added = np.zeros((most, len(failure)), np.int8), 0
    heap = [(-tree.next_mass[parent], parent) for parent in parents]
    heapq.heapify(heap)
    while added < most and heap[0][0] < 0:
        parent, child = heap[0][1], count + added
        element = tree.next_element[parent]
        tree.parent[child], tree.element[child], tree.mass[child] = parent, element, tree.next_mass[parent]
        _fix(tree, parent, element, fixings[added])
        tree.mass[parent] *= 1 - failure[element]
        _open_from(tree, failure, parent, element + 1)
        heapq.heapreplace(heap, (-tree.next_mass[parent], parent))
        added += 1
    return fixings[:added]


@kernel
def settle(tree: Branches, failure: Floats, first: int, count: int) -> Floats:
    """For new states whose `relied_on` is filled in: the probability with which each verdict stands."""
    weights = np.empty(count)
    for state in range(first, first + count):
        weights[state - first] = max(_LEAST, tree.mass[state] * _open_from(tree, failure, state, 0))
    return weights


@kernel
def draw_open(tree: Branches, failure: Floats, states: Ints, rng: np.random.Generator) -> Bools:
    """For each of `states`, the elements that are down in a draw from its children to come."""
    failed = np.zeros((len(states), len(failure)), np.bool_)
    fixings = np.empty(len(failure), np.int8)
    for row, state in enumerate(states):
        first = tree.next_element[state]
        left, all_up = rng.random() * (tree.open_mass[state] / tree.mass[state]), 1.0
        for element in range(tree.next_element[state], len(failure)):
            if left >= 0 and relies(tree, state, element):
                first = element
                left -= all_up * failure[element]
                all_up *= 1 - failure[element]
        fixings[:] = FREE
        _fix(tree, state, first, fixings)
        for element in range(len(failure)):
            is_free = fixings[element] == FREE
            failed[row, element] = rng.random() < failure[element] if is_free else fixings[element] == DOWN
    return failed


@inner
def relies(tree: Branches, state: int, element: int) -> bool:
    return (tree.relied_on[state, element >> 3] >> (element & 7)) & 1 == 1


@inner
def _fix(tree: Branches, state: int, first_down: int, fixings: Fixings) -> None:
    """The fixings of the child of `state` in which `first_down` is the first to fail."""
    while state >= 0:
        for element in range(first_down):
            if relies(tree, state, element):
                fixings[element] = UP
        fixings[first_down] = DOWN
        state, first_down = tree.parent[state], tree.element[state]


@inner
def _open_from(tree: Branches, failure: Floats, state: int, start: int) -> float:
    """Leave the children from element `start` on to come. Returns the chance that none of those fails."""
    first, any_down, all_up = -1, 0.0, 1.0
    for element in range(start, len(failure)):
        if relies(tree, state, element):
            first = element if first < 0 else first
            any_down += all_up * failure[element]
            all_up *= 1 - failure[element]
    mass = tree.mass[state] = max(_LEAST, tree.mass[state])
    tree.next_element[state] = first
    tree.next_mass[state] = max(_LEAST, mass * failure[first]) if first >= 0 else 0.0
    tree.open_mass[state] = max(_LEAST, mass * any_down) if first >= 0 else 0.0
    return all_up

"""Sizing under shortest routing, where loads do not depend on capacities: which states to give up.

It gives up the states that save the most for their probability, and then tries an integer program where
that is small.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint
from scipy.sparse import coo_array

from relcore.jit import Flag
from relcore.model.network import Floats, Ints
from relcore.questions.traffic.sizing.design_states import DesignStates
from relcore.questions.traffic.sizing.offer import Offer, cheapest

_MOST_NEEDS_IN_PROGRAM = 6000
_NEARLY_AS_GOOD = 0.7
_SOLVER_SLACK = 1e-5


class Needs(NamedTuple):
    """Each time that a state needs more steps on a link than its floor; by link, and the largest first."""

    link: Ints
    state: Ints
    steps: Floats
    floor: Floats  # for each link: with less, it alone would be overloaded too often


def size_by_loads(states: DesignStates, offer: Offer, budget: float, stop: Flag) -> Floats:
    """The steps to add to each link, so that the states that are short weigh `budget` at most."""
    wanted, weight = offer.steps_for(states.peak), states.weight
    needs = _needs(wanted, weight, budget)
    best = _by_descent(needs, weight, offer.price, budget, stop)
    if 0 < len(needs.link) <= _MOST_NEEDS_IN_PROGRAM:
        for allowed in (budget, budget * (1 - _SOLVER_SLACK)):
            found = _by_program(needs, weight / allowed, offer.price)
            if found is not None and weight @ (wanted > found).any(axis=1) <= budget:
                return min(best, found, key=offer.price.dot)
    return best


def _needs(wanted: Floats, weight: Floats, budget: float) -> Needs:
    floor, columns = np.zeros(wanted.shape[1]), []
    for link, steps in enumerate(wanted.T):
        order = np.flatnonzero(steps)
        order = order[np.argsort(-steps[order], kind="stable")]
        affordable = np.searchsorted(np.cumsum(weight[order]), budget, side="right")
        floor[link] = steps[order[affordable]] if affordable < len(order) else 0
        order = order[steps[order] > floor[link]]
        columns.append((np.full(len(order), link), order, steps[order]))
    links, states, needed = (np.concatenate(column) for column in zip(*columns, strict=True))
    return Needs(links, states, needed, floor)


def _by_descent(needs: Needs, weight: Floats, price: Floats, budget: float, stop: Flag) -> Floats:
    """Start by carrying every state, and give up those that save the most for their weight."""
    link, state, steps, floor = needs
    is_given_up = np.zeros(len(weight), np.bool_)
    while True:
        kept = ~is_given_up[state]
        link, state, steps = link[kept], state[kept], steps[kept]
        size = floor.copy()
        np.maximum.at(size, link, steps)
        # Giving up a link's states as far as each one brings it down to what the next one needs.
        first, totals = np.searchsorted(link, link), np.cumsum(weight[state])
        lost = np.maximum(totals - totals[first] + weight[state[first]], weight[state])
        lower = np.where(np.diff(link, append=-1) == 0, np.roll(steps, -1), floor[link])
        left = budget - weight @ is_given_up
        worth = np.where(
            lost <= left, price[link] * (size[link] - lower) * (budget / lost).clip(0, 1e200), 0.0
        )
        if stop[0] or not worth.any():
            return size
        good = np.flatnonzero(worth >= _NEARLY_AS_GOOD * worth.max())
        good = good[np.argsort(-worth[good], kind="stable")]
        for last in good[np.sort(np.unique(link[good], return_index=True)[1])]:
            if lost[last] <= left:
                is_given_up[state[first[last] : last + 1]] = True
                left -= lost[last]


def _by_program(needs: Needs, share: Floats, price: Floats) -> Floats | None:
    """A variable for each size that a link might have, and one for each state that might be given up."""
    sizes, size_of = np.unique(np.column_stack((needs.link, needs.steps)), axis=0, return_inverse=True)
    states, state_of = np.unique(needs.state, return_inverse=True)
    link, steps = sizes[:, 0].astype(np.intp), sizes[:, 1].astype(np.float64)
    above = np.flatnonzero(np.diff(link, prepend=-1) == 0)  # those with a smaller size before them
    rise = steps - needs.floor[link]
    rise[above] = steps[above] - steps[above - 1]
    count = len(sizes) + len(states)

    def pairs(first: np.ndarray, second: np.ndarray, sign: float) -> coo_array:
        rows, signs = np.tile(np.arange(len(first)), 2), np.repeat([1.0, sign], len(first))
        return coo_array((signs, (rows, np.concatenate((first, second)))), shape=(len(first), count))

    found = cheapest(
        np.concatenate((price[link] * rise, np.zeros(len(states)))),
        np.ones(count),
        np.arange(count) < len(sizes),
        LinearConstraint(pairs(size_of.ravel(), len(sizes) + state_of, 1.0), lb=1),
        LinearConstraint(pairs(above - 1, above, -1.0), lb=0),
        LinearConstraint(np.concatenate((np.zeros(len(sizes)), share[states])), ub=1),
    )
    return None if found is None else needs.floor + np.bincount(link, rise * found[: len(sizes)], len(price))

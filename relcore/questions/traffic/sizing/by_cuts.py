"""Sizing under optimal routing. What does for shortest routing does here too, so it starts from that.

It shrinks that design, and then buys capacity for each cut that is short, by Benders' decomposition.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import LinearConstraint
from scipy.sparse import coo_array, hstack

from relcore.jit import Flag
from relcore.methods.traffic.router import TOLERANCE
from relcore.model.network import Floats
from relcore.questions.traffic.sizing.design_states import DesignStates
from relcore.questions.traffic.sizing.offer import Offer, cheapest

_HALVINGS = 4
_MOST_ROUNDS, _ROWS_A_ROUND = 60, 60
_SOLVER_SLACK = 1e-5


def size_by_cuts(
    states: DesignStates,
    offer: Offer,
    budget: float,
    enough: Floats,
    keep: Callable[[Floats], None],
    stop: Flag,
) -> None:
    """Calls `keep` with each design that is cheaper than the last, starting from the steps `enough`."""
    found = _by_benders(states, offer, budget, stop, _shrunk(states, offer, budget, enough, keep, stop))
    if found is not None and not stop[0]:
        keep(found)


def _shrunk(
    states: DesignStates,
    offer: Offer,
    budget: float,
    enough: Floats,
    keep: Callable[[Floats], None],
    stop: Flag,
) -> Floats:
    """The least share of all those steps that will do: rough, but soon found."""
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        share = (low + high) / 2
        if states.shortfall(offer.capacity(np.ceil(share * enough)), stop) <= budget and not stop[0]:
            high = share
            keep(np.ceil(high * enough))
        else:
            low = share
    return np.ceil(high * enough)


def _by_benders(
    states: DesignStates, offer: Offer, budget: float, stop: Flag, rival: Floats
) -> Floats | None:
    """Buy the cheapest steps that mend every cut met so far, but for states given up; then look for more."""
    router, price, everything = states.optimal, offer.price, np.arange(len(states.weight), dtype=np.int32)
    assert router
    steps, given_up = np.zeros(len(price)), np.empty(0, np.int32)
    gains: list[Floats] = []  # a row for each cut: the share of what it lacks that a step on each link gives
    owners: list[int] = []
    most = offer.steps_for(np.full_like(offer.existing, router.offered.volume.sum()))
    for _ in range(_MOST_ROUNDS):
        short = np.flatnonzero(states.short(offer.capacity(steps), everything, stop))
        if states.weight[short].sum() <= budget:
            return steps
        short = np.setdiff1d(short, given_up)
        for state in short[np.argsort(-states.weight[short], kind="stable")][:_ROWS_A_ROUND]:
            if cut := router.bottleneck(states.down[state], stop):
                lengths = cut.lengths * np.repeat(~states.down[state], 2) * (1 + TOLERANCE)
                lacking = cut.need - lengths @ np.minimum(offer.existing, router.offered.volume.sum())
                gains.append(np.minimum(1.0, (lengths[::2] + lengths[1::2]) * offer.step / lacking))
                owners.append(state)
        if stop[0] or not gains:
            return None
        known, owner = np.unique(owners, return_inverse=True)
        excuses = coo_array((np.ones(len(owner)), (np.arange(len(owner)), owner)))
        share = states.weight[known] / (budget * (1 - _SOLVER_SLACK)) if budget else np.full(len(known), 2.0)
        found = cheapest(
            np.concatenate((price, np.zeros(len(known)))),
            np.concatenate((most, share <= 1)),
            np.ones(len(price) + len(known), np.bool_),
            LinearConstraint(hstack((coo_array(np.array(gains)), excuses)), lb=1),
            LinearConstraint(np.concatenate((np.zeros(len(price)), np.minimum(share, 2.0))), ub=1),
        )
        if found is None or price @ found[: len(price)] >= price @ rival:
            return None
        steps, given_up = found[: len(price)], known[found[len(price) :] > 0]
    return None

"""The largest factor on all demands that keeps the states that are short within a budget."""

import math

import numpy as np

from relcore.jit import Flag
from relcore.model.network import Floats
from relcore.questions.traffic.sizing.design_states import DesignStates

_DECADE = 900  # numbers of three digits
_FIRST_STRIDE, _FURTHEST = 25, 12 * _DECADE


def most_growth(states: DesignStates, capacity: Floats, budget: float, stop: Flag) -> float | None:
    """To three digits, rounded down. A state that is short at one factor is short at every larger one."""
    undecided = np.arange(len(states.weight), dtype=np.int32)
    met, missed, stride, place = -math.inf, math.inf, _FIRST_STRIDE, 0
    while missed - met > 1 and not stop[0]:
        if abs(place) > _FURTHEST:
            return math.inf if place > 0 else None
        is_short = states.short(capacity / _factor(place), undecided, stop)
        lost = float(states.weight[undecided] @ is_short)
        if lost <= budget:
            met, budget, undecided = place, budget - lost, undecided[~is_short]
        else:
            missed, undecided = place, undecided[is_short]
        if math.isinf(missed - met):
            place, stride = place + (stride if place == met else -stride), 2 * stride
        else:
            place = int(met + missed) // 2
    return None if stop[0] else _factor(int(met))


def _factor(place: int) -> float:
    """
    >>> [_factor(place) for place in (-1, 0, 1, 900)]
    [0.999, 1.0, 1.01, 10.0]
    """
    decade, digits = divmod(place, _DECADE)
    return float(f"{100 + digits}e{decade - 2}")

"""Every site's answer from one backward pass over a recorded sweep.

The pass carries, for each state and each node on the frontier, the chance that the node ends up cut off.
The idea is that of Nakamura, Inoue, Nishino and Yasuda. A layer's values have a column for each label,
then one for the weighted sum over the nodes still to leave; and a last row for the dropped states.
"""

import numpy as np
from numpy.typing import NDArray

from relcore.jit import Flag, kernel
from relcore.methods.sites.bounds import SiteBounds, SlopeRequest
from relcore.methods.sites.layers import BYTES_A_STATE, CUT_OFF, Layer, Plan
from relcore.model.network import Floats, Ints

_TOTAL = -1


def widest_within(plan: Plan, wanted: SlopeRequest, memory_gb: float) -> int:
    row = 8 * (plan.served + 2)
    recorded = BYTES_A_STATE + (0 if wanted.weights is None else row)
    return max(4, int(memory_gb * 1e9 / (recorded * int(plan.schedule.branches.sum()) + 8 * row)))


def sweep_sites(plan: Plan, root: int, width: int, wanted: SlopeRequest, stop: Flag) -> SiteBounds:
    """Exact if no layer has more than `width` states. A node with no link in the plan is cut off."""
    network, failure = plan.network, plan.schedule.failure
    layers, dropped = plan.layers(root, width, stop)
    low, slope = np.ones(network.node_count), np.zeros(network.node_count)
    values = np.zeros((3, plan.served + 2))
    values[:, CUT_OFF] = 1.0
    slopes, gains = 0 * values, []
    direction = wanted.direction
    weight_slopes = [] if direction is None else _weight_slopes(layers, failure, direction)
    for layer in reversed(layers):
        if stop[0]:
            break
        down = failure[layer.element]
        if wanted.weights is not None:
            gains.append(_earlier(layer, values, -1.0, 1.0))
        if direction is not None:
            change, weight_slope = direction[layer.element], weight_slopes.pop()
            slopes = _earlier(layer, slopes, 1 - down, down)
            slopes += _earlier(layer, values, -change, change)
        values = _earlier(layer, values, 1 - down, down)
        values[-1, CUT_OFF] = 1.0
        for node, label in zip(layer.leaving.tolist(), layer.labels.tolist(), strict=True):
            low[node] = _weighted(layer.weights, values, label)
            if direction is not None:
                slope[node] = _weighted(layer.weights, slopes, label) + _weighted(weight_slope, values, label)
            if wanted.weights is not None:
                values[:, _TOTAL] += wanted.weights[node] * values[:, label]
    birnbaum = np.zeros(len(failure))
    if wanted.weights is not None and gains and not stop[0]:
        _weigh_gains(layers, gains, failure, wanted.weights, birnbaum)
    return SiteBounds(np.minimum(low, 1.0), np.minimum(low + dropped, 1.0), slope, birnbaum)


def _weight_slopes(layers: list[Layer], failure: Floats, direction: Floats) -> list[Floats]:
    """By layer and state: the derivative of the state's probability."""
    slopes = [np.zeros(1)]
    for layer in layers[:-1]:
        down, change = failure[layer.element], direction[layer.element]
        shares = np.outer(slopes[-1], (1 - down, down)) + np.outer(layer.weights, (-change, change))
        slopes.append(np.bincount(layer.fates.ravel() + 1, shares.ravel())[1:].astype(np.float64))
    return slopes


def _weigh_gains(
    layers: list[Layer], gains: list[Floats], failure: Floats, weights: Floats, birnbaum: Floats
) -> None:
    """Go forwards with the weight that hangs on each label, which an element's gain is multiplied by."""
    hanging = np.zeros_like(gains[-1])
    hanging[0, _TOTAL] = 1.0
    for layer in layers:
        hanging[:, layer.labels] += np.outer(hanging[:, _TOTAL], weights[layer.leaving])
        birnbaum[layer.element] = (hanging * gains.pop()).sum()
        if gains:
            later = np.zeros_like(gains[-1])
            _hand_on(layer.fates, layer.labels, layer.heirs, hanging, failure[layer.element], later)
            hanging = later


def _earlier(layer: Layer, later: Floats, if_up: float, if_down: float) -> Floats:
    return _mix(layer.fates, layer.labels, layer.heirs, later, if_up, if_down)


@kernel
def _mix(
    fates: Ints, leaving: Ints, heirs: NDArray[np.int16], later: Floats, if_up: float, if_down: float
) -> Floats:
    """Each state's values, as this mix of those that follow with its element up and down."""
    values = np.empty((len(fates) + 1, later.shape[1]))
    for column in range(later.shape[1]):
        values[len(fates), column] = 0.0
    for state in range(len(fates)):
        up, down = later[fates[state, 0]], later[fates[state, 1]]
        for column in range(len(up)):
            values[state, column] = if_up * up[column] + if_down * down[column]
        for place, label in enumerate(leaving):
            values[state, label] = if_up * up[heirs[state, place, 0]] + if_down * down[heirs[state, place, 1]]
    return values


@kernel
def _hand_on(
    fates: Ints, leaving: Ints, heirs: NDArray[np.int16], hanging: Floats, failure: float, later: Floats
) -> None:
    """The transpose of `_mix`."""
    for state in range(len(fates)):
        for down in range(2):
            share, row = failure if down else 1 - failure, fates[state, down]
            for column in range(hanging.shape[1]):
                heir = column
                for place, label in enumerate(leaving):
                    heir = heirs[state, place, down] if label == column else heir
                later[row, heir] += share * hanging[state, column]


@kernel
def _weighted(weights: Floats, values: Floats, column: int) -> float:
    total = 0.0
    for state in range(len(weights)):
        total += weights[state] * values[state, column]
    return total

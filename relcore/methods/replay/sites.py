"""Every site's chance for many sets of probabilities, from one recorded sweep.

The passes are those of `relcore.methods.sites.passes`, with a lane for each set.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.replay.replay import LANES, Replay, Replayed, in_lanes
from relcore.methods.sites.layers import CUT_OFF, DROPPED, Layer, Plan
from relcore.model.network import Floats, Ints

_VALUE_WORK, _STATE_WORK, _LAYER_WORK = 3e-10, 2e-9, 2e-8


class _Layers(NamedTuple):
    element: Ints  # by layer
    first: NDArray[np.int64]  # by layer: its first state. Two more states end the sweep
    fates: Ints  # by state, as in `Layer`
    heirs: NDArray[np.int16]
    leaving: Ints  # by layer: up to two nodes, or −1
    labels: Ints


class _Work(NamedTuple):
    weights: Floats  # by state and lane
    values: Floats  # by parity of the layer; by state, with a last for the dropped; by label, then lane
    shares: Floats  # up and down: the element's chances, once for each label


class SitesReplay(Replay):
    def __init__(self, plan: Plan, layers: list[Layer], dropped: float, columns: Ints) -> None:
        """`columns` gives each of the network's elements its column in what is replayed, or −1 for never."""
        self.is_exact = not dropped
        self._labels, self._node_count, self._columns = plan.served + 1, plan.network.node_count, columns
        first = np.cumsum([0, *(len(layer.fates) for layer in layers), 2])
        heirs = np.zeros((first[-1], 2, 2), np.int16)
        leaving, labels = np.full((2, len(layers), 2), -1, np.int32)
        for place, layer in enumerate(layers):
            if count := len(layer.leaving):
                heirs[first[place] : first[place + 1], :count] = layer.heirs
                leaving[place, :count], labels[place, :count] = layer.leaving, layer.labels
        element = np.array([layer.element for layer in layers], np.int32)
        fates = np.concatenate([layer.fates for layer in layers])
        self._layers = _Layers(element, first, fates, heirs, leaving, labels)
        self.work = len(fates) * (_STATE_WORK + _VALUE_WORK * self._labels) + _LAYER_WORK * len(layers)

    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        """The hub is left out of the rows."""
        first, count = self._layers.first, len(failure)
        blocks = in_lanes(np.column_stack((failure, np.zeros(count)))[:, self._columns])
        row = self._labels * LANES
        values = np.zeros((2, int(np.diff(first).max()) + 1, row))
        work = _Work(np.empty((first[-1], LANES)), values, np.empty((2, row)))
        low, dropped = np.ones((len(blocks), self._node_count, LANES)), np.zeros((len(blocks), LANES))
        _replay(self._layers, blocks, work, low, dropped, stop)
        low = np.minimum(low.transpose(0, 2, 1).reshape(-1, self._node_count)[:count, :-1], 1.0)
        high = low if self.is_exact else np.minimum(low + dropped.reshape(-1, 1)[:count], 1.0)
        return Replayed(low, low, high)


@kernel
def _replay(layers: _Layers, blocks: Floats, work: _Work, low: Floats, dropped: Floats, stop: Flag) -> None:
    for block in range(len(blocks)):
        if stopped(stop):
            return
        _forward(layers, blocks[block], work.weights, dropped[block])
        _backward(layers, blocks[block], work, low[block])


@inner
def _forward(layers: _Layers, failure: Floats, weights: Floats, dropped: Floats) -> None:
    for lane in range(LANES):
        weights[0, lane] = 1.0
    for layer in range(len(layers.element)):
        chance, following = failure[layers.element[layer]], layers.first[layer + 1]
        for state in range(following, layers.first[layer + 2]):
            for lane in range(LANES):
                weights[state, lane] = 0.0
        for state in range(layers.first[layer], following):
            own, up, down = weights[state], layers.fates[state, 0], layers.fates[state, 1]
            if_up = dropped if up == DROPPED else weights[following + up]
            if_down = dropped if down == DROPPED else weights[following + down]
            for lane in range(LANES):
                if_up[lane] += own[lane] * (1 - chance[lane])
                if_down[lane] += own[lane] * chance[lane]


@inner
def _backward(layers: _Layers, failure: Floats, work: _Work, low: Floats) -> None:
    last = len(layers.element)
    for place in (0, 1, -1):
        for column in range(work.values.shape[2]):
            work.values[last % 2, place, column] = 1.0 if column // LANES == CUT_OFF else 0.0
            work.values[1 - last % 2, -1, column] = work.values[last % 2, place, column]
    for layer in range(last - 1, -1, -1):
        chance, first = failure[layers.element[layer]], layers.first[layer]
        for start in range(0, work.shares.shape[1], LANES):
            for lane in range(LANES):
                work.shares[0, start + lane], work.shares[1, start + lane] = 1 - chance[lane], chance[lane]
        values, later = work.values[layer % 2], work.values[1 - layer % 2]
        for state in range(first, layers.first[layer + 1]):
            _mix(
                values[state - first],
                later[layers.fates[state, 0]],
                later[layers.fates[state, 1]],
                work.shares,
            )
        for place in range(2):
            if layers.leaving[layer, place] >= 0:
                _leave(layers, layer, place, chance, work, low[layers.leaving[layer, place]])


@inner
def _mix(values: Floats, if_up: Floats, if_down: Floats, shares: Floats) -> None:
    up, down = shares[0], shares[1]
    for column in range(len(values)):
        values[column] = up[column] * if_up[column] + down[column] * if_down[column]


@inner
def _leave(layers: _Layers, layer: int, place: int, chance: Floats, work: _Work, low: Floats) -> None:
    """A node that leaves shares the fate of its heir. Its chance is the mean of that over the states."""
    first = layers.first[layer]
    values, later, own = (
        work.values[layer % 2],
        work.values[1 - layer % 2],
        layers.labels[layer, place] * LANES,
    )
    for lane in range(LANES):
        low[lane] = 0.0
    for state in range(first, layers.first[layer + 1]):
        if_up = later[layers.fates[state, 0], layers.heirs[state, place, 0] * LANES :]
        if_down = later[layers.fates[state, 1], layers.heirs[state, place, 1] * LANES :]
        value, weight = values[state - first, own:], work.weights[state]
        for lane in range(LANES):
            value[lane] = (1 - chance[lane]) * if_up[lane] + chance[lane] * if_down[lane]
            low[lane] += weight[lane] * value[lane]

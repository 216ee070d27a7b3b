"""The unreliability for many sets of probabilities, from one recorded sweep."""

import numpy as np

from relcore.jit import Flag, kernel, stopped
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.frontier.schedule import make_schedule
from relcore.methods.frontier.sweep import Diagram, recorded_sweep
from relcore.methods.replay.replay import LANES, Replay, Replayed, in_lanes
from relcore.model.network import Floats, Network

_STATE_WORK, _LAYER_WORK = 1e-9, 3e-9
_MEMORY_GB = 0.3
_FAILED, _FIRST_STATE = 1, 2  # places in a layer, which are fates plus 2


class ContactReplay(Replay):
    is_exact = True

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram._replace(fates=diagram.fates.copy(), factors=np.empty(0))
        self.work = _STATE_WORK * len(diagram.fates) + _LAYER_WORK * len(diagram.element)

    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        blocks, widest = in_lanes(failure), int(np.diff(self._diagram.first).max(initial=1))
        failed, weights = np.zeros((len(blocks), LANES)), np.zeros((2, 2 * widest + _FIRST_STATE, LANES))
        _replay(self._diagram, blocks, weights, failed, stop)
        value = np.minimum(failed.reshape(-1, 1)[: len(failure)], 1.0)
        return Replayed(value, value, value)


def record_contact(network: Network, most_work: float, stop: Flag) -> ContactReplay | None:
    """Return None if the network is too wide to sweep within `most_work`."""
    order = OrderSearch(network).improve(most_work, stop)
    if order.exact_work > most_work or not len(order.links):
        return None
    outcome, diagram = recorded_sweep(make_schedule(network, order.links), _MEMORY_GB, stop)
    return ContactReplay(diagram) if outcome.finished else None


@kernel
def _replay(diagram: Diagram, blocks: Floats, weights: Floats, failed: Floats, stop: Flag) -> None:
    layers = len(diagram.element)
    for block in range(len(blocks)):
        if stopped(stop):
            return
        for lane in range(LANES):
            weights[0, _FIRST_STATE, lane] = 1.0
        for layer in range(layers):
            now, later, element = layer % 2, 1 - layer % 2, diagram.element[layer]
            first, count = diagram.first[layer], diagram.first[layer + 1] - diagram.first[layer]
            # Any state that outlasts the links has failed.
            following = (
                diagram.first[layer + 2] - diagram.first[layer + 1] if layer + 1 < layers else 2 * count
            )
            for place in range(_FIRST_STATE + following):
                for lane in range(LANES):
                    weights[later, place, lane] = 0.0
            for state in range(count):
                up, down = diagram.fates[2 * (first + state)] + 2, diagram.fates[2 * (first + state) + 1] + 2
                for lane in range(LANES):
                    weight, chance = weights[now, _FIRST_STATE + state, lane], blocks[block, element, lane]
                    weights[later, up, lane] += weight * (1 - chance)
                    weights[later, down, lane] += weight * chance
            for place in range(_FAILED, _FIRST_STATE + (following if layer + 1 == layers else 0)):
                for lane in range(LANES):
                    failed[block, lane] += weights[later, place, lane]

"""Every circuit's chance of being down, for many sets of probabilities."""

import numpy as np

from relcore.jit import Flag
from relcore.methods.circuits.exposure import Exposure, down_chances
from relcore.methods.replay.replay import Replay, Replayed
from relcore.model.network import Floats
from relcore.questions.circuits.plant import Plant
from relcore.questions.circuits.restored import Restored
from relcore.questions.question import Recording
from relcore.runs.runner import Runner

_MEMBER_WORK, _GROUP_WORK = 2e-9, 2e-8


class CircuitsReplay(Replay):
    def __init__(self, exposure: Exposure, restored: dict[int, Replay]) -> None:
        self._exposure, self._restored = exposure, restored
        self.is_exact = all(replay.is_exact for replay in restored.values())
        own_work = _MEMBER_WORK * len(exposure.member) + _GROUP_WORK * (1 + len(exposure.breaks))
        self.work = own_work + sum(replay.work for replay in restored.values())

    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        value = down_chances(self._exposure, np.ascontiguousarray(failure), stop)
        found = Replayed(value, value.copy(), value.copy())
        for circuit, replay in self._restored.items():
            for table, own in zip(found, replay(failure, stop), strict=True):
                table[:, circuit] = own[:, 0]
        return found


def record_circuits(plant: Plant, recording: Recording, runner: Runner) -> CircuitsReplay | None:
    restored = {}
    for circuit in plant.restored:
        if not (replay := Restored(plant, circuit).record(recording, runner)):
            return None
        restored[circuit] = replay
    return CircuitsReplay(plant.exposure, restored)

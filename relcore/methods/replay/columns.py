"""A replay that was recorded on a variation of the scenario, whose elements are in another order."""

from collections.abc import Sequence

import numpy as np

from relcore.jit import Flag
from relcore.methods.replay.replay import Replay, Replayed
from relcore.model.network import Floats


class OtherColumns(Replay):
    def __init__(self, replay: Replay, columns: Sequence[int]) -> None:
        """`columns` has the scenario's column for each of the replay's own, or −1 for what never fails."""
        self._replay, self._columns = replay, columns
        self.is_exact, self.work = replay.is_exact, replay.work

    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        return self._replay(with_columns(failure, self._columns), stop)


def with_columns(failure: Floats, columns: Sequence[int]) -> Floats:
    chosen = np.array(columns, np.intp)
    return np.ascontiguousarray(np.where(chosen < 0, 0.0, failure[..., chosen]))

"""What every replay gives."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag
from relcore.model.network import Floats

LANES = 8  # sets of probabilities that go through a structure together, in vector registers
_LEAST_STEERING = 1e-6


class Replayed(NamedTuple):
    """By set of probabilities, and by row of the question. The bounds hold for certain."""

    value: Floats
    low: Floats
    high: Floats


class Replay(ABC):
    is_exact: bool  # if not, its bounds loosen as the probabilities rise past those that it was built for
    work: float  # for each set of probabilities

    @abstractmethod
    def __call__(self, failure: Floats, stop: Flag) -> Replayed:
        """`failure` has a row for each set, and a column for each of the scenario's elements."""


def steering(failure: Floats, usual: Floats | None = None) -> Floats:
    """Return probabilities at which to build a structure that must hold for each row of `failure`.

    They are 0 or 1 only for an element that is so in every row, and otherwise `usual` or the mean.
    """
    is_certain = (failure == 0).all(axis=0) | (failure == 1).all(axis=0)
    middling = np.clip(failure.mean(axis=0) if usual is None else usual, _LEAST_STEERING, 1 - _LEAST_STEERING)
    return np.where(is_certain, failure[0], middling)


def in_lanes(failure: Floats) -> Floats:
    """Return it by block, element and lane. The last block is filled up with its last row."""
    padded = np.concatenate((failure, np.repeat(failure[-1:], -len(failure) % LANES, axis=0)))
    return np.ascontiguousarray(padded.reshape(-1, LANES, failure.shape[1]).transpose(0, 2, 1))

"""Draws from a user's function. It has no ceiling and knows nothing for certain, so it can prove nothing."""

import inspect
from functools import cached_property, partial
from types import CodeType
from typing import Any

import numpy as np

from relcore.errors import InputError, quoted
from relcore.jit import Flag
from relcore.methods.sampler import Batch, Sampler, Setup
from relcore.methods.tally import Tally
from relcore.methods.users.blocks import columns_of
from relcore.methods.users.mistakes import showing_mistakes
from relcore.methods.users.network import Abandoned, UserNetwork, batch_under_way, user_network
from relcore.methods.users.sources import Function, Source

_CELLS = 3_000_000  # states × elements in a full batch: more, and each array of floats is fresh memory
_LEAST_WORK_A_CELL = 1e-9
_IGNORES_RNG = (
    "The function draws nothing from rng, so its batches may repeat one another, and no seed repeats the run."
)


class UserSampler(Sampler):
    is_built_in = False

    def __init__(self, name: str, source: Source, setup: Setup) -> None:
        self.name, self.source, self._graph = name, source, setup.network
        self._columns = int(columns_of(setup.network).sum())
        self.batch_size = max(16, _CELLS // self._columns)

    def __reduce__(self) -> tuple[type, tuple[str, Source, Setup]]:
        return UserSampler, (self.name, self.source, Setup(self._graph))

    @property
    def work(self) -> float:
        return _LEAST_WORK_A_CELL * self._columns

    @cached_property
    def loaded(self) -> tuple[Function, UserNetwork]:
        """Made in the process that draws, and in no other."""
        return self.source.load(self.name), user_network(self._graph)

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        function, network = self.loaded
        before, batch_under_way.stop = _progress_of(rng), stop
        try:
            with showing_mistakes(self.name, _code_of(function)):
                returned = function(network, count, rng)
        except Abandoned:
            return Batch()
        finally:
            del batch_under_way.stop
        tally = _tally(self._observations(returned, count))
        ignores_rng = tally.squares > 0 and _progress_of(rng) == before
        return Batch(tally, doubt=_IGNORES_RNG if ignores_rng else "")

    def _observations(self, returned: Any, count: int) -> np.ndarray:
        wanted = f"The method {self.name} must return one number for each of its {count:,} observations"
        try:
            values = np.asarray(returned)
        except (ValueError, TypeError):
            values = np.array(None)
        if values.dtype.kind not in "biuf":
            raise InputError(f"{wanted}, not {quoted(returned)}.")
        if values.shape != (count,):
            found = (
                f"an array of shape {values.shape}" if values.ndim else "a single number, such as their mean"
            )
            raise InputError(f"{wanted}, not {found}.")
        if values.dtype.kind == "f" and not np.isfinite(values).all():
            place = int(np.isfinite(values).argmin())
            raise InputError(
                f"The method {self.name} returned {values[place]}, at place {place} of a batch of {count:,}. "
                "Every observation must be finite."
            )
        return values


def _tally(values: np.ndarray) -> Tally:
    """Where failures are rare most observations are 0, and those are only counted."""
    if values.dtype == np.bool_:
        hits = np.count_nonzero(values)
        return Tally.of((1.0, 0.0), (hits, len(values) - hits))
    others = values[values != 0]
    return Tally.of(others) + Tally(float(len(values) - len(others)))


def _progress_of(rng: np.random.Generator) -> tuple[Any, int]:
    return rng.bit_generator.state, getattr(rng.bit_generator.seed_seq, "n_children_spawned", 0)


def _code_of(function: Any) -> CodeType | None:
    while isinstance(function, partial):
        function = function.func
    function = inspect.unwrap(function)
    return getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)

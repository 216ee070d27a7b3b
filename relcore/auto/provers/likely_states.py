"""Bounds on the chance that a judge finds a failure, from failure states in order of probability."""

import math

from relcore.auto import tuning
from relcore.figures import Interval
from relcore.jit import Flag
from relcore.methods.sampler import Sampler
from relcore.methods.states.enumeration import Enumeration, OpenStates
from relcore.runs.prover import Prover

_FEW_ELEMENTS = 22  # so few that going through every state is worth a try


class LikelyStates(Prover):
    name = "the likeliest failure states"

    def __init__(self, enumeration: Enumeration, memory_gb: float, exact_work: float) -> None:
        """On a small network the first step takes up to `exact_work`, for the sake of an exact answer."""
        self._enumeration, self._most_bytes = enumeration, 1e9 * memory_gb
        self.next_work = tuning.FIRST_STEP_WORK
        self._first_work = exact_work if len(enumeration.tree.elements.failure) <= _FEW_ELEMENTS else 0.0

    def step(self, known: Interval, stop: Flag) -> None:
        enumeration = self._enumeration
        enumeration.grow(max(self.next_work, self._first_work - self.work), self._most_bytes, stop)
        settled, self.work = enumeration.settled, enumeration.work
        low = min(1.0, settled.failed_mass)
        self.bounds, self.is_exact = (low, min(1.0, low + settled.open_mass)), not settled.open_mass
        is_spent = self.is_exact or enumeration.tree.bytes >= self._most_bytes
        self.next_work = math.inf if is_spent else max(self.next_work, self.work / 2)

    def work_to_polish(self) -> float:
        return 0.0 if self.work < tuning.GLANCE_WORK else math.inf

    def samplers(self, stop: Flag) -> list[Sampler]:
        enumeration = self._enumeration
        return [OpenStates(enumeration)] if enumeration.tree.count and enumeration.settled.open_mass else []

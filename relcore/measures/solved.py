"""Connectivity whose answer is already known, so that checking a method compiles nothing."""

import math

from relcore.figures import Interval
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.runs.context import Run
from relcore.runs.prover import Prover


class Solved(ContactMeasure):
    """The value bounds and judges a method's estimate, and has no part in it."""

    def __init__(self, value: float) -> None:
        self._value = value

    def obvious(self, run: Run) -> None:
        """The value is neither 0 nor 1."""

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        return [_Known(self._value)]


class _Known(Prover):
    name = "the frontier sweep"
    is_exact = True
    next_work = math.inf

    def __init__(self, value: float) -> None:
        self.bounds = value, value

    def step(self, known: Interval, stop: Flag) -> None:
        """Nothing is left to do."""

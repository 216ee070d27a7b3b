"""A design's answer as failures get rarer or commoner."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from relcore.errors import InputError
from relcore.measures.running import run
from relcore.model import Scenario
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Halted

EPSILONS = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6)
SCALES = (10.0, 3.0, 1.0, 0.3, 0.1, 0.01)


class Curves(NamedTuple):
    is_scaled: bool  # the axis multiplies every probability, since some design does not depend on ε
    points: list[list[tuple[float, Result]]]  # by design


def curves(designs: Sequence[Scenario], request: Request, control: Control) -> Curves:
    return curves_by(lambda variant: run(variant, request, control), designs, control)


def curves_by(solve: Callable[[Scenario], Result], designs: Sequence[Scenario], control: Control) -> Curves:
    """All designs on one axis. An ε at which a law would pass 1 is left out."""
    is_scaled = not all(design.depends_on_epsilon for design in designs)
    points: list[list[tuple[float, Result]]] = []
    for design in designs:
        variants = []
        for value in SCALES if is_scaled else sorted({*EPSILONS, design.epsilon} - {0}, reverse=True):
            with suppress(InputError):
                variants.append((value, design.scaled(value) if is_scaled else design.at(value)))
        points.append([(value, solve(variant)) for value, variant in variants])
        if control.cancelled:
            raise Halted
    return Curves(is_scaled, points)

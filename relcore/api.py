"""The public functions that compute."""

from collections.abc import Iterable
from typing import Any

from relcore.model import Scenario
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.run import run


def estimate(
    scenario: Scenario,
    method: str = "auto",
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    samples: int | None = None,
    precision: float | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    **options: Any,
) -> Result:
    """The probability that the terminals are apart or, with tiers, the expected cost.

    `epsilon` and `terminals` (ids, unique labels, or "all") replace the scenario's own. The run
    stops at the first of `samples`, `precision` (half the 95% interval over the estimate) and
    `seconds`; with none given, at 1% or 10 s. With `seed` and `samples`, the result is the same
    for any number of `workers`. `options` are the method's own, which `relcore list` shows.
    """
    request = Request(
        method=method, samples=samples, precision=precision, seconds=seconds, seed=seed, options=options
    )
    return run(scenario.at(epsilon, terminals), request, Control(workers=workers))

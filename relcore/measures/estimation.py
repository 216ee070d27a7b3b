"""A user's estimate. A small network is solved before Numba or SciPy is imported.

Which way a scenario goes depends on it alone, and never on what has been compiled.
"""

import time

from relcore.methods.frontier.plain import plain_unreliability
from relcore.model import Scenario
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result


def run_request(scenario: Scenario, request: Request, control: Control | None = None) -> Result:
    """Block until a stop rule is met. A cancelled run returns its result so far."""
    scenario.require_terminals()
    started = time.perf_counter()
    is_open = request.method != "exact" and not scenario.tiers and not (control and control.cancelled)
    value = plain_unreliability(scenario) if is_open else None
    if value is not None and request.method == "auto":
        return _exact_result(scenario, request.seeded(), value, time.perf_counter() - started)

    from relcore.measures.running import run
    from relcore.measures.solved import Solved

    return run(scenario, request, control, None if value is None else Solved(value))


def _exact_result(scenario: Scenario, request: Request, value: float, seconds: float) -> Result:
    return Result(
        method=request.method,
        epsilon=scenario.epsilon,
        seed=request.seed or 0,
        samples=0,
        seconds=seconds,
        estimate=value,
        std_error=0.0,
        interval=(value, value),
        relative_error=None,
        wnrv=0.0,
        exact=True,
        bounds=(value, value),
        trusted=True,
        proven=True,
        warnings=tuple(f"Check: {caution}" for caution in scenario.cautions),
        notes=("Solved exactly, by the frontier sweep.",),
    )

"""A user's estimate. A small network is solved before Numba or SciPy is imported.

Which way a scenario goes depends on it alone, and never on what has been compiled.
"""

import time

from relcore.errors import InputError
from relcore.figures import exactly
from relcore.messages import as_checks
from relcore.methods.frontier.plain import plain_unreliability
from relcore.model import Scenario
from relcore.model.layers import lift, missing_from_layer
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result, result_of


def needs_no_kernel(scenario: Scenario) -> bool:
    """Whether `auto` solves it in plain Python."""
    return not (scenario.layer or scenario.tiers) and plain_unreliability(scenario) is not None


def run_request(scenario: Scenario, request: Request, control: Control | None = None) -> Result:
    """Block until a stop rule is met. A cancelled run returns its result so far."""
    if scenario.layer:
        if missing := missing_from_layer(scenario, scenario.terminal_ids, "terminal"):
            raise InputError(missing)
        scenario = lift(scenario).scenario
    scenario.require_terminals()
    request.chosen.require_support(scenario)
    control = control or Control()
    control.begin_run()
    started = time.perf_counter()
    is_open = request.method != "exact" and not scenario.tiers and not control.cancelled
    value = plain_unreliability(scenario) if is_open else None
    if value is not None and request.method == "auto":
        seconds = time.perf_counter() - started
        control.end_run(seconds)
        return result_of(
            exactly(value),
            request.method,
            scenario.epsilon,
            request.seeded().seed or 0,
            seconds=seconds,
            wnrv=0.0,
            warnings=as_checks(scenario.cautions),
            notes=("Solved exactly, by the frontier sweep.",),
        )

    from relcore.measures.running import run
    from relcore.measures.solved import Solved

    return run(scenario, request, control, None if value is None else Solved(value))

"""From a scenario and a request to a result, by any method."""

from dataclasses import replace

from relcore.estimators.table import METHODS
from relcore.model import Scenario
from relcore.model.network import network_of
from relcore.runs.bounds import Bounds
from relcore.runs.context import Run
from relcore.runs.control import Control
from relcore.runs.crew import Crew, Halted
from relcore.runs.obvious import obvious_result
from relcore.runs.preparation import prepare
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.sampling import LEAST_BOUNDS_SECONDS, Sampling


def run(scenario: Scenario, request: Request, control: Control | None = None) -> Result:
    """Block until a stop rule is met. A cancelled run returns its result so far."""
    method = METHODS[request.method]
    network = network_of(scenario)
    method.require_support(scenario)
    # `exact` has nothing to show until it ends, so only a limit that was asked for cuts it short.
    seconds = request.seconds if method.name == "exact" else request.with_stop_rule().seconds
    with Crew(control or Control(), seconds) as crew:
        this = Run(scenario, network, request.seeded(), crew, Bounds(network, scenario.tiers, crew))
        result = obvious_result(this) or _compute(this)
        if crew.control.max_seconds and crew.seconds >= crew.control.max_seconds:
            capped = f"The run was stopped at this server's limit of {crew.control.max_seconds:g} s."
            result = replace(result, warnings=(*result.warnings, capped))
        return result


def _compute(this: Run) -> Result:
    try:
        if METHODS[this.request.method].is_sampler:
            return _sample(this)
        if this.scenario.tiers:
            from relcore.runs.tiered import solve_tiers

            return solve_tiers(this)
        raise NotImplementedError
    except Halted:
        return this.bounded_result(
            "The run was stopped before it had an estimate. Only the bounds are known."
        )


def _sample(this: Run) -> Result:
    request = this.request.with_stop_rule()
    this.bounds.afford(LEAST_BOUNDS_SECONDS)
    sampler = prepare(this, request.method, request.options)
    this.notes += sampler.notes
    sampling = Sampling(this, sampler)
    return sampling.result() if sampler.is_exact else sampling.until(request.samples, request.precision)

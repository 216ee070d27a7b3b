"""From a scenario and a request to a result, by any method."""

from dataclasses import replace

from relcore.auto.checking import sample_and_check
from relcore.auto.route import solve_automatically
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.measures.hops import HopsMeasure
from relcore.messages import Message, as_checks
from relcore.model import Scenario
from relcore.model.network import Network, network_of
from relcore.runs.context import Measure, Run
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result, sealed
from relcore.runs.runner import Halted, InlineRunner, Runner


def measure_of(scenario: Scenario) -> Measure:
    return HopsMeasure(scenario.tiers) if scenario.tiers else ContactMeasure()


def run(
    scenario: Scenario, request: Request, control: Control | None = None, measure: Measure | None = None
) -> Result:
    """Block until a stop rule is met. A cancelled run returns its result so far."""
    if measure is None:
        request.chosen.require_support(scenario)
        measure = measure_of(scenario)
    # `exact` has nothing to show until it ends, so only a limit that was asked for cuts it short.
    seconds = request.seconds if request.method == "exact" else request.with_stop_rule().seconds
    with Runner(control or Control(), seconds) as runner:
        return run_with(runner, scenario, request, measure)


def run_with(runner: Runner, scenario: Scenario, request: Request, measure: Measure) -> Result:
    """Return the result with the scenario's checks, and with the cause if something outside cut it short."""
    control = runner.control
    result = answer(Run(scenario, network_of(scenario), measure, request.seeded(), runner))
    warnings = [*result.warnings, *as_checks(scenario.cautions_for(measure.question))]
    if control.max_seconds and runner.seconds >= control.max_seconds:
        at_limit = f"The run was stopped at this server's limit of {control.max_seconds:g} s."
        warnings.append(Message(at_limit, "stopped"))
    if control.mishap:
        warnings.append(Message(control.mishap, "stopped"))
    return replace(result, warnings=tuple(warnings))


def contact_inside_task(scenario: Scenario, network: Network, request: Request, stop: Flag) -> Result:
    """Return the unreliability of a variation of the scenario's network, as one task of a larger job."""
    return answer(Run(scenario, network, ContactMeasure(), request.seeded(), InlineRunner(stop)))


def contact_with(runner: Runner, scenario: Scenario, network: Network, request: Request) -> Result:
    """Return the unreliability, as one step of a job that has its own runner and time limit."""
    result = answer(Run(scenario, network, ContactMeasure(), request.seeded(), runner))
    runner.latest = lambda: None
    runner.fraction = None
    return result


def answer(this: Run) -> Result:
    return sealed(_answer(this))


def _answer(this: Run) -> Result:
    method = this.request.chosen
    try:
        if obvious := this.measure.obvious(this):
            return obvious
        if method.is_sampler:
            return sample_and_check(this)
        return this.measure.solve_exactly(this) if method.name == "exact" else solve_automatically(this)
    except Halted:
        return this.bounded_result("The run was stopped early. Only the bounds are known.")

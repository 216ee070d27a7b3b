"""From a scenario and a request to a result, by any method."""

from dataclasses import replace

from relcore.auto.checking import sample_and_check
from relcore.auto.route import solve_automatically
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.measures.hops import HopsMeasure
from relcore.methods.table import METHODS
from relcore.model import Scenario
from relcore.model.network import Network, network_of
from relcore.runs.context import Measure, Run
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Halted, InlineRunner, Runner


def measure_of(scenario: Scenario) -> Measure:
    return HopsMeasure(scenario.tiers) if scenario.tiers else ContactMeasure()


def run(
    scenario: Scenario, request: Request, control: Control | None = None, measure: Measure | None = None
) -> Result:
    """Block until a stop rule is met. A cancelled run returns its result so far."""
    METHODS[request.method].require_support(scenario)
    # `exact` has nothing to show until it ends, so only a limit that was asked for cuts it short.
    seconds = request.seconds if request.method == "exact" else request.with_stop_rule().seconds
    with Runner(control or Control(), seconds) as runner:
        network = network_of(scenario)
        result = answer(Run(scenario, network, measure or measure_of(scenario), request.seeded(), runner))
        warnings = [*result.warnings, *(f"Check: {caution}" for caution in scenario.cautions)]
        if runner.control.max_seconds and runner.seconds >= runner.control.max_seconds:
            warnings.append(
                f"The run was stopped at this server's limit of {runner.control.max_seconds:g} s."
            )
        if runner.control.mishap:
            warnings.append(runner.control.mishap)
        return replace(result, warnings=tuple(warnings))


def run_inside_task(scenario: Scenario, network: Network, request: Request, stop: Flag) -> Result:
    """A whole run as one task of a larger job, on `network`: a variation of the scenario's own."""
    return answer(Run(scenario, network, measure_of(scenario), request.seeded(), InlineRunner(stop)))


def run_with(runner: Runner, scenario: Scenario, network: Network, seed: int, precision: float) -> Result:
    """`auto` as one step of a job that has its own runner and time limit."""
    result = answer(
        Run(scenario, network, measure_of(scenario), Request(precision=precision, seed=seed), runner)
    )
    runner.latest, runner.fraction = lambda: None, None
    return result


def answer(this: Run) -> Result:
    method = METHODS[this.request.method]
    try:
        if obvious := this.measure.obvious(this):
            return obvious
        if method.is_sampler:
            return sample_and_check(this)
        return this.measure.solve_exactly(this) if method.name == "exact" else solve_automatically(this)
    except Halted:
        return this.bounded_result("The run was stopped early. Only the bounds are known.")

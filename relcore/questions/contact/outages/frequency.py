"""The frequency of outages on a network that is too wide to sweep, with evidence of its own."""

from dataclasses import replace

from relcore.auto import tuning
from relcore.auto.evidence import Evidence
from relcore.auto.route import Aim, Route
from relcore.figures import OUTAGES_SHARE, Figure, within_limits
from relcore.measures.pivots import PivotMeasure
from relcore.model import Scenario
from relcore.model.network import Floats, Network
from relcore.runs.context import Run
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Halted, Runner

# At 95%. At 99.99% they are two and a half times as wide, and together still within `OUTAGES_SHARE`.
CHANCE_PRECISION, _FREQUENCY_PRECISION = 1.5e-3, 5e-3


def wide_frequency(
    runner: Runner,
    scenario: Scenario,
    network: Network,
    repair_rate: Floats,
    unreliability: Result,
    most_work: float = tuning.HORIZON,
) -> Figure:
    """Return it per hour. A halt leaves what is known by then."""
    measure = PivotMeasure(network, repair_rate, unreliability.bounds)
    run = Run(scenario, network, measure, Request(seed=unreliability.seed), runner)
    horizon = min(most_work, runner.time_limit - runner.seconds)
    try:
        result = Route(run, Evidence(run), Aim(_FREQUENCY_PRECISION, horizon, is_side_job=True)).answer()
    except Halted:
        result = run.bounded_result()
    estimate, known = result.estimate, measure.known.unreliability
    if known and not (result.samples and result.trusted):
        # The failures that are not known are taken to last as long as those that are.
        estimate = measure.of_known * unreliability.estimate / known
    low, high = result.limits
    figure = within_limits(estimate, result.bounds, (low, high + measure.loss))
    is_sharp = spread(figure) * spread(unreliability) <= 1 + OUTAGES_SHARE
    return replace(figure, trusted=is_sharp, proven=is_sharp)


def spread(figure: Figure) -> float:
    """Return the factor by which the estimate is proven to be off at most."""
    low, high = figure.proven_range
    return max(figure.estimate / low, high / figure.estimate) if low > 0 < figure.estimate else float("inf")

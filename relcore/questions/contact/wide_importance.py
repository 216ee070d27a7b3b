"""Birnbaum importances on a network that is too wide to sweep, each with a range of its own."""

from typing import NamedTuple

import numpy as np

from relcore.auto.evidence import Evidence
from relcore.jit import Flag
from relcore.measures.pivots import PivotMeasure
from relcore.methods.cut_bounds.union import union_bound
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.limits import PROOF_RISK, binomial_limits
from relcore.methods.sampler import BATCH_WORK
from relcore.model import Scenario
from relcore.model.network import Floats, Network
from relcore.questions.contact.thinned import thinned_birnbaum
from relcore.runs.context import Run
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Runner

_UNKNOWN_SHARE = 1e-3  # of the answer: the search for failures ends here, and past it samples help
_SEARCH_WORK, _UNION_WORK, _SAMPLING_WORK, _THINNING_WORK = 2.0, 0.5, 2.0, 0.1  # given ten seconds or more
_SAMPLE_STREAM = 6


class Slopes(NamedTuple):
    """Birnbaum importances by element, and the ranges that they are proven to lie in."""

    estimate: Floats
    low: Floats
    high: Floats

    def narrowed(self, other: "Slopes") -> "Slopes":
        """Each element keeps the estimate that came with the narrower range, unless that one is 0."""
        is_sharper = other.high - other.low < self.high - self.low
        is_taken = (other.estimate > 0) & (is_sharper | (self.estimate == 0))
        low = np.maximum(self.low, other.low)
        high = np.maximum(low, np.minimum(self.high, other.high))
        return Slopes(np.where(is_taken, other.estimate, self.estimate), low, high)


def around_known(known: Floats, unknown: float, failure: Floats) -> Slopes:
    """`known` is the exact derivative of some of the failures, and the others add up to `unknown` at most.

    q (1 − q) × Birnbaum is the covariance of failure with the element's being down. The others' part of it
    lies between −q × unknown and (1 − q) × unknown.
    """
    varies = (failure > 0) & (failure < 1)
    chance = np.where(varies, failure, 0.5)
    with np.errstate(over="ignore"):
        low = np.where(varies, np.maximum(0.0, known - unknown / (1 - chance)), 0.0)
        high = np.where(varies, np.maximum(low, known + unknown / chance), np.inf)
    return Slopes(np.where(varies, known.clip(0.0), 0.0), low, high)


def wide_slopes(
    runner: Runner, scenario: Scenario, network: Network, search: OrderSearch, answer: Result
) -> Slopes:
    """Raises `Halted`."""
    failure, share = network.element_failure, min(1.0, runner.time_limit / 10)
    thinned = thinned_birnbaum(runner, network, search, answer.seed, share * _THINNING_WORK)
    slopes = Slopes(thinned.clip(0.0, 1.0), np.zeros(len(failure)), np.ones(len(failure)))
    varies = (failure > 0) & (failure < 1)
    if varies.any() and answer.bounds[0] < 1:
        measure = PivotMeasure(network, varies.astype(np.float64), answer.bounds)
        run = Run(scenario, network, measure, Request(seed=answer.seed), runner)
        evidence = Evidence(run)
        while _lacks_failures(measure) and evidence.tighten(share * _SEARCH_WORK):
            pass
        slopes = slopes.narrowed(around_known(measure.known.birnbaum, measure.unknown, failure))
        if _lacks_failures(measure):
            slopes = slopes.narrowed(runner.call(_by_cuts, measure, share * _UNION_WORK))
            slopes = _with_samples(slopes, run, measure, share * _SAMPLING_WORK)
    return _with_terminals(slopes, network, answer)


def _lacks_failures(measure: PivotMeasure) -> bool:
    return measure.unknown > _UNKNOWN_SHARE * measure.high


def _by_cuts(measure: PivotMeasure, work: float, stop: Flag) -> Slopes:
    """The bound from cuts adds up disjoint events. In each, one cut is down and no likelier cut is."""
    failure = measure.network.element_failure
    union, varies = union_bound(measure.cuts, failure, work, stop), measure.rate > 0
    chance, share = np.where(varies, failure, 0.5), union.by_element
    # q (1 − q) × Birnbaum = P(failure, with the element down) − q × P(failure).
    low = (share - chance * measure.high) / (1 - chance) / chance
    high = (share + measure.high - union.low) / chance
    return Slopes(share / chance * varies, low.clip(0.0) * varies, np.where(varies, high, 1.0))


def _with_samples(slopes: Slopes, run: Run, measure: PivotMeasure, work: float) -> Slopes:
    samplers = run.runner.call(lambda _stop: measure.pivot_samplers())
    if not samplers:
        return slopes
    sampler = min(samplers, key=lambda each: each.scale * each.work)
    batches = max(1, int(work / BATCH_WORK))
    tasks = [(sampler.batch_size, run.seeds(_SAMPLE_STREAM, number)) for number in range(batches)]
    hits, count = (
        np.sum(list(run.runner.map_counted(sampler.count_pivots, tasks)), axis=0),
        batches * sampler.batch_size,
    )
    values, places = np.unique(hits, return_inverse=True)
    limits = np.array([binomial_limits(value, count, PROOF_RISK / (2 * len(hits))) for value in values])
    varies = measure.rate > 0
    unit = varies * sampler.scale / np.where(varies, measure.network.element_failure, 1.0)
    low, high = unit * limits[places].T
    return slopes.narrowed(Slopes(unit * hits / count, low, np.where(varies, high, 1.0)))


def _with_terminals(slopes: Slopes, network: Network, answer: Result) -> Slopes:
    """A terminal that is down is apart from the others for certain."""
    places = network.link_count + network.terminals
    places = places[network.element_failure[places] < 1]
    own = Slopes(np.zeros(len(slopes.low)), np.zeros(len(slopes.low)), np.ones(len(slopes.low)))
    low, high = answer.proven_range
    for column, unreliability in zip(own, (answer.estimate, high, low), strict=True):
        column[places] = (1 - unreliability) / (1 - network.element_failure[places])
    return slopes.narrowed(own)

"""How much each link, node and shock matters."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relcore.errors import InputError
from relcore.figures import PROMISED_ERRORS, SMALLEST, Rated
from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.measures.running import contact_with
from relcore.methods.frontier.backward import Derivatives, derivatives
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.frontier.schedule import Schedule, make_schedule
from relcore.methods.frontier.sweeper import NARROWEST, work_per_width
from relcore.model import Element, Kind, Scenario
from relcore.model.network import Bools, Floats, Network, network_of
from relcore.questions.contact.known_failures import known_failures
from relcore.questions.findings import Findings, scenario_notes
from relcore.runs.budget import Budget
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Runner, spending
from relcore.runs.wording import percent_text

_LONGEST_EXACT_WORK = 5.0
_SWEEPS, _SWEEP_WORK, _LONGEST_SWEEP_WORK = 8, 0.1, 2.0
_PRECISION = 1e-3
_ACCOUNTED = 0.02  # the figures must account for the answer to within this share


@dataclass(frozen=True, kw_only=True)
class Importance(Rated):
    """Its standing and its `std_error` are those of `birnbaum`."""

    PUBLIC = "kind id birnbaum criticality exact std_error trusted proven"

    kind: Kind
    id: str
    birnbaum: float  # the derivative of the answer by this element's probability
    criticality: float  # that, times its probability, over the answer
    std_error: float

    @property
    def element(self) -> Element:
        return Element(self.kind, self.id)


def by_criticality(rows: Iterable[Importance]) -> list[Importance]:
    return sorted(rows, key=lambda row: (-row.criticality, -row.birnbaum))


def rank_elements(scenario: Scenario, budget: Budget) -> Findings[Importance]:
    """Return every element, the most critical first."""
    notes, network = scenario_notes(scenario), network_of(scenario)
    with spending(budget) as runner:
        memory_gb = runner.memory_gb()
        search, found = runner.call(_best_order, network), None
        if search.best.exact_work <= min(_LONGEST_EXACT_WORK, runner.time_limit / 4):
            found = runner.call(derivatives, network, make_schedule(network, search.best.links), memory_gb)
        if found:
            is_proven, errors, is_trusted = np.ones(len(found.birnbaum), bool), 0 * found.birnbaum, True
        else:
            answer = contact_with(runner, scenario, network, Request(precision=_PRECISION, seed=budget.seed))
            found, errors, is_proven, is_trusted, note = _on_evidence(
                runner, network, search, answer, memory_gb
            )
            notes.append(note)
    if runner.was_stopped or not found:
        return Findings([], notes + runner.stop_notes("before any element was ranked"), "contact")
    if found.unreliability < SMALLEST:
        notes.append(f"The unreliability is 0 or below {SMALLEST:g}, so criticality is given as 0.")
    birnbaum = np.clip(found.birnbaum, 0.0, 1.0)
    share = network.element_failure / found.unreliability if found.unreliability >= SMALLEST else 0.0
    columns = birnbaum.tolist(), (birnbaum * share).tolist(), errors.tolist(), is_proven.tolist()
    rows = (
        Importance(
            kind=kind,
            id=name,
            birnbaum=slope,
            criticality=min(1.0, part),
            std_error=error,
            exact=found.exact,
            trusted=is_trusted,
            proven=proven,
        )
        for (kind, name), slope, part, error, proven in zip(scenario.elements, *columns, strict=True)
    )
    return Findings(by_criticality(rows), notes, "contact")


def _on_evidence(
    runner: Runner, network: Network, search: OrderSearch, answer: Result, memory_gb: float
) -> tuple[Derivatives, Floats, Bools, bool, str]:
    """The figures, their errors, which are proven, whether they are trusted, and what they rest on.

    Thinned sweeps speak for every element, but may miss the failures that matter most. Those are
    found apart, and overrule the sweeps wherever they account for more of the answer.
    """
    failure, enough = network.element_failure, (1 - _ACCOUNTED) * answer.estimate
    share = min(1.0, runner.time_limit / 10)
    known = runner.call(
        known_failures, network, (1 - _PRECISION) * answer.bounds[0], share, memory_gb, answer.seed
    )
    thinned, errors = _by_thinning(runner, network, search, memory_gb, answer.seed, share * _SWEEP_WORK)
    is_proven, birnbaum, total = np.zeros(len(failure), np.bool_), thinned.birnbaum, thinned.unreliability
    if known.unreliability >= min(enough, total):
        # The failures that it leaves out can add no more than their probability to q(1 − q) × Birnbaum.
        can_vary, total = (failure > 0) & (failure < 1), known.unreliability
        slack = max(0.0, answer.bounds[1] - total) / np.where(can_vary, failure * (1 - failure), 1.0)
        from_known = np.where(known.birnbaum > 0, known.birnbaum, np.minimum(birnbaum, slack))
        birnbaum = np.where(can_vary, from_known, birnbaum)
        errors = np.where(can_vary, np.minimum(slack, 1.0) / PROMISED_ERRORS, errors)
        is_proven = can_vary & known.exact & (total >= (1 - _ACCOUNTED) * answer.bounds[1])
    is_trusted = answer.trusted and abs(total - answer.estimate) <= _ACCOUNTED * answer.estimate
    note = "The network is too wide to sweep exactly, so these are estimates, and the small ones rough. "
    if is_proven.any():
        note += (
            f"Criticalities are proven to within {percent_text(1 - total / answer.bounds[1])} of the answer."
        )
    elif is_trusted:
        note += "They are checked but not proven: they account for the answer."
    elif answer.trusted:
        note += (
            f"They are not trusted: they account for {percent_text(total / answer.estimate)} of the answer."
        )
    else:
        note += "They are not trusted, since the answer itself is not."
    return Derivatives(total, birnbaum, False), errors, is_proven & is_trusted, is_trusted, note


def _best_order(network: Network, stop: Flag) -> OrderSearch:
    search = OrderSearch(network)
    search.improve(_LONGEST_EXACT_WORK / 2, stop)
    return search


def _by_thinning(
    runner: Runner, network: Network, search: OrderSearch, memory_gb: float, seed: int, work: float
) -> tuple[Derivatives, Floats]:
    """Means of thinned sweeps, and their standard errors.

    Thinning keeps no state of probability 0, so an element that never fails, or always does,
    gets its derivative from sweeps that are steered as if it were like the others.
    """
    each = work_per_width(network, search.best)
    failure, width = network.element_failure, max(NARROWEST, int(work / each))
    if each * NARROWEST > _LONGEST_SWEEP_WORK / _SWEEP_WORK * work:
        return Derivatives(0.0, 0 * failure, False), 1 + 0 * failure
    is_certain = (failure == 0) | (failure == 1)
    typical = float(np.median(failure[~is_certain])) if not is_certain.all() else 0.01
    steering = np.where(failure == 0, typical / 2, np.where(failure == 1, 0.5, failure))
    steered = with_failure(network, steering)

    schedules = [
        make_schedule(version, search.best.links) for version in (network, steered) for _ in range(_SWEEPS)
    ]
    seeds = np.random.SeedSequence(seed).spawn(len(schedules))
    tasks = [
        (network, schedule, memory_gb / runner.workers, width, own)
        for schedule, own in zip(schedules, seeds, strict=True)
    ]
    sweeps = [
        sweep for sweep in runner.map_counted(_thinned_derivatives, tasks) if sweep
    ]  # None once stopped
    plain, for_certain = np.split(np.array([sweep.birnbaum for sweep in sweeps]), 2)
    samples: Floats = np.where(is_certain, np.asarray(for_certain), np.asarray(plain))
    scale = np.maximum(np.abs(samples).max(axis=0), SMALLEST)
    errors = scale * (samples / scale).std(axis=0, ddof=1) / math.sqrt(_SWEEPS)
    unreliability = float(np.mean([sweep.unreliability for sweep in sweeps[:_SWEEPS]]))
    return Derivatives(unreliability, samples.mean(axis=0), all(sweep.exact for sweep in sweeps)), errors


def _thinned_derivatives(
    network: Network,
    schedule: Schedule,
    memory_gb: float,
    width: int,
    seeds: np.random.SeedSequence,
    stop: Flag,
) -> Derivatives | None:
    found = derivatives(network, schedule, memory_gb, stop, width, np.random.default_rng(seeds))
    if found is None and not stop[0]:
        raise InputError(f"Importance needs more than the {memory_gb:.2g} GB that each worker may use.")
    return found

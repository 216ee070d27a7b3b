"""How much each link, node and shock matters to the weight that is expected to be cut off."""

from collections.abc import Iterator

import numpy as np

from relcore.figures import PROMISED_ERRORS, SMALLEST
from relcore.methods.sites.bounds import SiteBounds, SlopeRequest
from relcore.methods.sites.conditioned import condition_sites
from relcore.model import Scenario
from relcore.model.network import Floats, Network, network_of
from relcore.questions.contact.importance import Importance, by_criticality
from relcore.questions.findings import Findings, scenario_notes
from relcore.questions.sites.evidence import WORK_BY_ROUND, conditioning_tasks, sweeps_for
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.budget import Budget
from relcore.runs.runner import Runner, spending
from relcore.runs.wording import percent_text

_AIM, _ACCOUNTED = 2e-3, 0.02  # shares of the answer that may be left unaccounted for


def rank_for_sites(scenario: Scenario, budget: Budget) -> Findings[Importance]:
    """Every element that may be up or down, the most critical first.

    The figures are the exact derivatives of a lower bound. The failures that it leaves out can add no more
    than their share of the answer to q(1 − q) × Birnbaum.
    """
    supplied, notes = with_hub(scenario), scenario_notes(scenario)
    network, weights = network_of(supplied), np.array(weights_of(supplied))
    birnbaum = None
    low, high = 0.0, float(weights.sum())
    with spending(budget) as runner:
        for known in _ever_better(runner, network, weights):
            high = min(high, float(weights @ known.high))
            if (total := float(weights @ known.low)) >= low:
                birnbaum, low = known.birnbaum, total
            if high - low <= _AIM * high:
                break
    if birnbaum is None:
        return Findings([], notes + runner.stop_notes("before any element was ranked"), "sites")
    notes += runner.stop_notes("so the figures are rougher than they could be")
    slack = max(0.0, high - low)
    is_trusted = slack <= _ACCOUNTED * high
    if slack:
        standing = "proven to within" if is_trusted else "not trusted: they may leave out"
        notes.append(f"Criticalities are {standing} {percent_text(slack / high)} of the answer.")
    if low < SMALLEST:
        notes.append(f"The answer is 0 or below {SMALLEST:g}, so criticality is given as 0.")
    rows = [
        Importance(
            kind=element.kind,
            id=element.id,
            birnbaum=slope,
            criticality=min(1.0, slope * down / low) if low >= SMALLEST else 0.0,
            std_error=slack / (down * (1 - down)) / PROMISED_ERRORS,
            exact=not slack,
            trusted=is_trusted,
            proven=is_trusted,
        )
        for element, down, slope in zip(
            supplied.elements, supplied.probabilities, birnbaum.clip(0).tolist(), strict=True
        )
        if 0 < down < 1
    ]
    return Findings(by_criticality(rows), notes, "sites")


def _ever_better(runner: Runner, network: Network, weights: Floats) -> Iterator[SiteBounds]:
    wanted, sites = SlopeRequest(weights=weights), np.flatnonzero(weights).astype(np.int32)
    sweeps, exact = sweeps_for(runner, network, wanted)
    yield from filter(None, [exact])
    for work in (*WORK_BY_ROUND, 5 * WORK_BY_ROUND[-1]):
        parts = list(runner.map(condition_sites, conditioning_tasks(network, sites, _AIM / 2, work, wanted)))
        low, high, slope, birnbaum = map(np.array, zip(*parts, strict=True))
        yield SiteBounds(low.max(axis=0), high.min(axis=0), slope[0], birnbaum.sum(axis=0))
        yield from filter(None, [runner.call(sweeps.within, work * len(sites))])

"""How much each link, node and shock matters to the weight that is expected to be cut off."""

from collections.abc import Iterator

import numpy as np

from relcore.figures import SMALLEST
from relcore.graph.alike_shocks import merge_alike_shocks, unmerged
from relcore.methods.sites.bounds import SiteBounds, SlopeRequest
from relcore.methods.sites.conditioned import condition_sites
from relcore.model import Scenario
from relcore.model.length_limits import has_length_limit
from relcore.model.network import Floats, Network, network_of
from relcore.questions.contact.importance import Importance, importance_rows, standing_note
from relcore.questions.contact.wide_importance import Slopes, around_known
from relcore.questions.findings import Findings, scenario_notes
from relcore.questions.sites.evidence import WORK_BY_ROUND, conditioning_tasks
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.questions.sites.limited.supply import supply_of
from relcore.questions.sites.limited.weak_points import ever_closer
from relcore.questions.sites.sweeps import sweeps_for
from relcore.runs.budget import Budget
from relcore.runs.runner import Runner, spending
from relcore.runs.wording import percent_text

_AIM = 2e-3  # the share of the answer that may be left unaccounted for


def rank_for_sites(scenario: Scenario, budget: Budget) -> Findings[Importance]:
    """Every element that may be up or down, the most critical first.

    The figures are the exact derivatives of a lower bound, and each has the range that the rest leaves open.
    """
    supplied, notes = with_hub(scenario), scenario_notes(scenario)
    whole, is_limited = network_of(supplied), has_length_limit(scenario)
    merged = unmerged(whole) if is_limited else merge_alike_shocks(whole)
    network, weights = merged.network, np.array(weights_of(supplied))
    birnbaum = None
    low, high = 0.0, float(weights.sum())
    with spending(budget) as runner:
        if is_limited:
            steps = ever_closer(runner, runner.call(supply_of, scenario), weights, _AIM / 2)
        else:
            steps = _ever_better(runner, network, weights)
        for known in steps:
            high = min(high, float(weights @ known.high))
            if (total := float(weights @ known.low)) >= low:
                birnbaum, low = known.birnbaum, total
            if high - low <= _AIM * high:
                break
    if birnbaum is None:
        return Findings([], notes + runner.stop_notes("before any element was ranked"), "sites")
    notes += runner.stop_notes("so the figures are rougher than they could be")
    slack = max(0.0, high - low)
    if low < SMALLEST:
        notes.append(f"The answer is 0 or below {SMALLEST:g}, so criticality is given as 0.")
    slopes = Slopes(*map(merged.birnbaum, around_known(birnbaum, slack, network.element_failure)))
    varies = {
        element
        for element, down in zip(supplied.elements, supplied.probabilities, strict=True)
        if 0 < down < 1
    }
    rows = importance_rows(supplied.elements, supplied.probabilities, slopes, low, is_exact=not slack)
    rows = [row for row in rows if row.element in varies]
    if slack:
        notes.append(
            f"Criticalities may leave out {percent_text(slack / high)} of the answer. {standing_note(rows)}"
        )
    return Findings(rows, notes, "sites")


def _ever_better(runner: Runner, network: Network, weights: Floats) -> Iterator[SiteBounds]:
    wanted, sites = SlopeRequest(weights=weights), np.flatnonzero(weights).astype(np.int32)
    sweeps, exact = sweeps_for(runner, network, wanted)
    yield from filter(None, [exact])
    for work in (*WORK_BY_ROUND, 5 * WORK_BY_ROUND[-1]):
        parts = list(runner.map(condition_sites, conditioning_tasks(network, sites, _AIM / 2, work, wanted)))
        low, high, slope, birnbaum = map(np.array, zip(*parts, strict=True))
        yield SiteBounds(low.max(axis=0), high.min(axis=0), slope[0], birnbaum.sum(axis=0))
        yield from filter(None, [runner.call(sweeps.within, work * len(sites))])

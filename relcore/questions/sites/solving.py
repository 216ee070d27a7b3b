"""Each site's chance of being cut off from every source, and how often that happens."""

from dataclasses import replace

import numpy as np

from relcore.figures import OUTAGES_SHARE, SMALLEST, Figure, fields_of_figure, weakest, weighted_sum
from relcore.graph.alike_shocks import merge_alike_shocks
from relcore.messages import Kind, Message
from relcore.model import Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.length_limits import has_length_limit
from relcore.model.network import network_of
from relcore.questions.contact.outages.repairs import missing_repairs, repair_rates
from relcore.questions.findings import scenario_notes
from relcore.questions.sites.answer import Site, Sites
from relcore.questions.sites.evidence import SiteEvidence
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.questions.sites.limited.chances import chances_within
from relcore.runs.budget import Budget
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.runner import Runner, spending
from relcore.runs.wording import percent_text

CONNECTIVITY_ALONE = "SAIFI and SAIDI count lost connectivity alone: switching is not modelled."


def solve_sites(scenario: Scenario, budget: Budget) -> Sites:
    """It stops when every site has the budget's precision, or its time is up; with neither, at 1% or 10 s."""
    budget = budget.with_stop_rule()
    missing, is_limited = missing_repairs(scenario), has_length_limit(scenario)
    figures, frequencies, runner = (chances_within if is_limited else _chances)(scenario, not missing, budget)
    weights = weights_of(scenario)
    rows = [
        Site(id=node.id, weight=weight, **fields_of_figure(figure))
        for node, weight, figure in zip(scenario.nodes, weights, figures, strict=True)
    ]
    if not missing:
        rows = list(map(_with_outages, rows, frequencies))
    cut_off, customers = weighted_sum(rows, weights), sum(weights)
    has_outages = customers > 0 and all(row.per_year is not None for row in rows if row.weight)
    notes = (
        scenario_notes(scenario)
        + runner.stop_notes("before every site had its precision")
        + _notes(rows, not missing, is_limited)
    )
    if has_outages:
        notes.append(CONNECTIVITY_ALONE)
    elif missing:
        notes.append(missing)
    return Sites(
        sites=tuple(sorted(rows, key=lambda row: -row.estimate)),
        cut_off=cut_off,
        saifi=sum(row.weight * (row.per_year or 0) for row in rows) / customers if has_outages else None,
        saidi=HOURS_A_YEAR * cut_off.estimate / customers if has_outages else None,
        notes=tuple(notes),
        **weakest(rows),
    )


def _chances(
    scenario: Scenario, has_repairs: bool, budget: Budget
) -> tuple[list[Figure], list[float], Runner]:
    """As `chances_within`, where any route will do."""
    supplied = with_hub(scenario)
    whole = network_of(supplied)
    merged = merge_alike_shocks(whole)
    rates = merged.repair_rates(whole.element_failure, repair_rates(supplied)) if has_repairs else None
    evidence = SiteEvidence(supplied, merged.network, rates)
    with spending(budget) as runner:
        evidence.gather(runner, budget.precision or DEFAULT_PRECISION, budget.seed)
    known = evidence.known
    return known.figures(), np.where(known.has_outages, known.frequency.value, 0.0)[:-1].tolist(), runner


def _with_outages(row: Site, frequency: float) -> Site:
    """`frequency` is per hour, or 0 where it is not proven."""
    if frequency and row.trusted:
        return replace(row, per_year=HOURS_A_YEAR * frequency, mean_hours=row.estimate / frequency)
    never_changes = row.exact and row.estimate in (0, 1)
    return replace(row, per_year=0.0) if never_changes else row


def _notes(rows: list[Site], has_repairs: bool, is_limited: bool) -> list[str]:
    def note(count: int, text: str, kind: Kind = "note") -> list[str]:
        return [Message(f"{count:,} of the {len(rows):,} sites {text}", kind)] if count else []

    share, within = percent_text(OUTAGES_SHARE), " within the limit" if is_limited else ""
    without_outages = [row for row in rows if has_repairs and row.per_year is None]
    doubted = [row for row in rows if not row.trusted]
    too_small = sum(row.bounds[1] <= 3 * SMALLEST for row in doubted)
    return [
        *note(len(doubted) - too_small, "are not trusted: only their bounds are certain.", "doubt"),
        *note(too_small, f"have a chance below {SMALLEST:g}, too small to compute."),
        *note(sum(row.trusted and not row.proven for row in rows), "are checked but not proven."),
        *note(sum(row.bounds[0] == 1 for row in rows), f"reach no source{within} even with everything up."),
        *note(
            sum(row.mean_hours is not None and not row.exact for row in rows),
            f"have outage figures that are estimates, proven to {share}.",
        ),
        *note(len(without_outages), f"have no outage figures, since those are not proven to {share}."),
    ]

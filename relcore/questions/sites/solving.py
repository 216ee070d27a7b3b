"""Each site's chance of being cut off from every source, and how often that happens."""

from dataclasses import replace

from relcore.figures import SMALLEST, fields_of_figure, weakest, weighted_sum
from relcore.messages import Kind, Message
from relcore.methods.sites.bounds import SlopeRequest
from relcore.model import Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import network_of
from relcore.questions.contact.outages.repairs import missing_repairs, repair_rates
from relcore.questions.findings import scenario_notes
from relcore.questions.sites.answer import Site, Sites
from relcore.questions.sites.evidence import SiteEvidence
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.budget import Budget
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.runner import spending

CONNECTIVITY_ALONE = "SAIFI and SAIDI count lost connectivity alone: switching is not modelled."
_KNOWN_SHARE = 0.9  # of a site's chance, which the failures that its outages are found from must make up


def solve_sites(scenario: Scenario, budget: Budget) -> Sites:
    """It stops when every site has the budget's precision, or its time is up; with neither, at 1% or 10 s."""
    budget = budget.with_stop_rule()
    supplied, missing = with_hub(scenario), missing_repairs(scenario)
    network = network_of(supplied)
    direction = None if missing else network.element_failure * repair_rates(supplied)
    evidence = SiteEvidence(network, SlopeRequest(direction))
    with spending(budget) as runner:
        evidence.gather(runner, supplied, budget.precision or DEFAULT_PRECISION, budget.seed)
    weights = weights_of(scenario)
    rows = [
        Site(id=node.id, weight=weight, **fields_of_figure(figure))
        for node, weight, figure in zip(scenario.nodes, weights, evidence.figures(), strict=True)
    ]
    if not missing:
        rows = [_with_outages(row, evidence.low[node], evidence.slope[node]) for node, row in enumerate(rows)]
    cut_off, customers = weighted_sum(rows, weights), sum(weights)
    has_outages = customers > 0 and all(row.per_year is not None for row in rows if row.weight)
    notes = scenario_notes(scenario) + runner.stop_notes("before every site had its precision") + _notes(rows)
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


def _with_outages(row: Site, known: float, frequency: float) -> Site:
    """The failures that are known give the length of an outage."""
    if row.exact and (row.estimate == 0 or (row.estimate == 1 and frequency <= 0)):
        return replace(row, per_year=0.0)
    is_lost_in_rounding = frequency <= 0 or row.estimate > 1 - 1e-8
    if not row.trusted or is_lost_in_rounding or known < _KNOWN_SHARE * row.estimate:
        return row
    hours = float(known / frequency)
    return replace(row, per_year=HOURS_A_YEAR * row.estimate / hours, mean_hours=hours)


def _notes(rows: list[Site]) -> list[str]:
    def note(count: int, text: str, kind: Kind = "note") -> list[str]:
        return [Message(f"{count:,} of the {len(rows):,} sites {text}", kind)] if count else []

    doubted = [row for row in rows if not row.trusted]
    too_small = sum(row.bounds[1] <= 3 * SMALLEST for row in doubted)
    return [
        *note(len(doubted) - too_small, "are not trusted: only their bounds are certain.", "doubt"),
        *note(too_small, f"have a chance below {SMALLEST:g}, too small to compute."),
        *note(sum(row.trusted and not row.proven for row in rows), "are checked but not proven."),
        *note(sum(row.bounds[0] == 1 for row in rows), "reach no source even with everything up."),
        *note(
            sum(row.mean_hours is not None and not row.exact for row in rows),
            "have outage figures that are estimates, from their likeliest failures.",
        ),
    ]

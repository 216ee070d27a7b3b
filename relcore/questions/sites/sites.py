"""Each site's chance of being cut off from every source, and how often that happens."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from relcore.methods.sites.bounds import SlopeRequest
from relcore.model import Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import network_of
from relcore.questions.contact.outages.repairs import missing_repairs, repair_rates
from relcore.questions.findings import scenario_notes
from relcore.questions.sites.evidence import SiteEvidence
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.bounds import Bounds
from relcore.runs.control import Control
from relcore.runs.request import DEFAULT_PRECISION, Request
from relcore.runs.result import SMALLEST, Interval, Result
from relcore.runs.runner import Halted, Runner
from relcore.runs.trust import NORMAL_95
from relcore.tabular import Tabular

CONNECTIVITY_ALONE = "SAIFI and SAIDI count lost connectivity alone: switching is not modelled."
_KNOWN_SHARE = 0.9  # of a site's chance, which the failures that its outages are found from must make up


@dataclass(frozen=True)
class Site:
    id: str
    estimate: float  # the chance that it is down, or reaches no source that is up
    bounds: Interval
    trusted: bool
    proven: bool
    exact: bool
    std_error: float
    weight: float
    per_year: float | None = None  # outages; None without repair times, or if too little is known of them
    mean_hours: float | None = None


@dataclass(frozen=True)
class Sites(Tabular):
    sites: tuple[Site, ...]  # the worst first
    expected_cut_off: float
    bounds: Interval  # on `expected_cut_off`
    saifi: float | None  # outages a year, as a mean over the weights
    saidi: float | None  # hours a year, likewise
    exact: bool
    trusted: bool
    proven: bool
    complete: bool  # false if it was stopped, or ran out of time
    notes: tuple[str, ...]

    @property
    def worst(self) -> Site:
        """Of those that have any weight."""
        return next((row for row in self.sites if row.weight), self.sites[0])

    def _rows(self) -> tuple[Site, ...]:
        return self.sites


def solve_sites(
    scenario: Scenario,
    control: Control | None = None,
    seed: int = 0,
    seconds: float | None = None,
    precision: float | None = None,
) -> Sites:
    """It stops when every site has `precision`, or after `seconds`; with neither, at 1% or 10 s."""
    request = Request(precision=precision, seconds=seconds, seed=seed).with_stop_rule()
    supplied, missing = with_hub(scenario), missing_repairs(scenario)
    network, is_complete = network_of(supplied), False
    direction = None if missing else network.element_failure * repair_rates(supplied)
    evidence = SiteEvidence(network, SlopeRequest(direction))
    with Runner(control or Control(), request.seconds) as runner, suppress(Halted):
        evidence.gather(runner, supplied, request.precision or DEFAULT_PRECISION, request.seed or 0)
        is_complete = True
    rows = site_rows(supplied, evidence)
    if not missing:
        rows = [_with_outages(row, evidence.low[node], evidence.slope[node]) for node, row in enumerate(rows)]
    customers, expected = (
        sum(row.weight for row in rows),
        math.fsum(row.weight * row.estimate for row in rows),
    )
    has_outages = customers > 0 and all(row.per_year is not None for row in rows if row.weight)
    low, high = (math.fsum(row.weight * row.bounds[end] for row in rows) for end in range(2))
    notes = scenario_notes(scenario) + _notes(rows, is_complete)
    if has_outages:
        notes.append(CONNECTIVITY_ALONE)
    elif missing:
        notes.append(missing)
    return Sites(
        sites=tuple(sorted(rows, key=lambda row: -row.estimate)),
        expected_cut_off=expected,
        bounds=(low, high),
        saifi=sum(row.weight * (row.per_year or 0) for row in rows) / customers if has_outages else None,
        saidi=HOURS_A_YEAR * expected / customers if has_outages else None,
        exact=all(row.exact for row in rows),
        trusted=all(row.trusted for row in rows),
        proven=all(row.proven for row in rows),
        complete=is_complete,
        notes=tuple(notes),
    )


def worst_site_result(found: Sites, epsilon: float) -> Result:
    """The largest chance of any site that has weight. Until all are trusted, any of them may be the worst."""
    rows = [row for row in found.sites if row.weight] or found.sites
    low, high = (max(row.bounds[end] for row in rows) for end in range(2))
    estimate, margin = found.worst.estimate, NORMAL_95 * found.worst.std_error
    interval = (max(low, estimate - margin), min(high, estimate + margin)) if found.trusted else (low, high)
    return Result(
        method="sites",
        epsilon=epsilon,
        seed=0,
        samples=0,
        seconds=0.0,
        estimate=estimate,
        std_error=found.worst.std_error,
        interval=interval,
        relative_error=None,
        wnrv=None,
        exact=found.exact,
        bounds=(low, high),
        trusted=found.trusted,
        proven=found.proven,
    )


def site_rows(supplied: Scenario, evidence: SiteEvidence) -> list[Site]:
    """By node, without the hub."""
    rows, weights = [], weights_of(supplied).tolist()
    for node, site in enumerate(supplied.nodes[:-1]):
        low, high, weight = float(evidence.low[node]), float(evidence.high[node]), weights[node]
        bounds, result = Bounds((0.0, 1.0)), evidence.results.get(node)
        bounds.narrow(low, high)
        if result:
            bounds.narrow(*result.bounds)
        if evidence.is_obvious[node] or SMALLEST <= low == high:
            rows.append(Site(site.id, low, (low, low), True, True, True, 0.0, weight))
        elif result and result.trusted:
            figures = bounds.clip(result.estimate), bounds.interval, True, result.proven, result.exact
            rows.append(Site(site.id, *figures, result.std_error, weight))
        else:
            (low, high), is_close = bounds.interval, bounds.are_close
            # Unless the bounds are close, their middle is no estimate: the truth is mostly near the lower.
            estimate = (low + high) / 2 if is_close else bounds.clip(result.estimate if result else low)
            error = (high - low) / 2 / NORMAL_95
            rows.append(Site(site.id, estimate, (low, high), is_close, is_close, False, error, weight))
    return rows


def _with_outages(row: Site, known: float, frequency: float) -> Site:
    """The failures that are known give the length of an outage."""
    if row.exact and (row.estimate == 0 or (row.estimate == 1 and frequency <= 0)):
        return replace(row, per_year=0.0)
    is_lost_in_rounding = frequency <= 0 or row.estimate > 1 - 1e-8
    if not row.trusted or is_lost_in_rounding or known < _KNOWN_SHARE * row.estimate:
        return row
    hours = float(known / frequency)
    return replace(row, per_year=HOURS_A_YEAR * row.estimate / hours, mean_hours=hours)


def _notes(rows: list[Site], is_complete: bool) -> list[str]:
    counts = {
        "are not trusted: only their bounds are certain.": sum(
            not row.trusted and row.bounds[1] > 3 * SMALLEST for row in rows
        ),
        f"have a chance below {SMALLEST:g}, too small to compute.": sum(
            not row.trusted and row.bounds[1] <= 3 * SMALLEST for row in rows
        ),
        "are checked but not proven.": sum(row.trusted and not row.proven for row in rows),
        "reach no source even with everything up.": sum(row.bounds[0] == 1 for row in rows),
        "have outage figures that are estimates, from their likeliest failures.": sum(
            row.mean_hours is not None and not row.exact for row in rows
        ),
    }
    notes = [] if is_complete else ["It was stopped before every site had its precision. Allow more seconds."]
    return notes + [f"{count:,} of the {len(rows):,} sites {text}" for text, count in counts.items() if count]

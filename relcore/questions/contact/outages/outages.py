"""How often the terminals lose contact, for how long, and whether that breaks an allowance.

Elements fail and are repaired independently, at exponential times, from the steady state. Contact then comes
back at the rate Σ Birnbaum importance × probability / repair time, and so is lost at that rate too.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from relcore.errors import InputError
from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.measures.running import run
from relcore.model import Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Floats, Network, network_of
from relcore.model.numbers import positive, real
from relcore.questions.contact.cuts import minimal_cuts
from relcore.questions.contact.importance import importance
from relcore.questions.contact.outages.breach import ACCURACY, Elements, breach_chance, doubts, mix_of
from relcore.questions.contact.outages.repairs import known_repair_rates
from relcore.questions.findings import scenario_notes
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import SMALLEST, Interval, Result
from relcore.runs.runner import Halted, Runner
from relcore.runs.wording import percent_text
from relcore.tabular import Tabular

_CUTS, _TRIES = 120, 600
_MOST_TICKS = 1e7
_LEAST_SECONDS = 0.2


@dataclass(frozen=True)
class Outages(Tabular):
    unreliability: float
    bounds: Interval  # on `unreliability`
    per_year: float | None  # None if it was stopped first
    mean_hours: float | None  # None if there are no outages, or none ends
    breach: float | None = None  # the chance of over `allow_hours` apart in `period_hours`
    period_hours: float | None = None
    allow_hours: float | None = None
    exact: bool = False  # these three are about `unreliability`, `per_year` and `mean_hours`
    trusted: bool = False
    proven: bool = False
    complete: bool = True  # false if it was stopped, or ran out of time
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def outages(
    scenario: Scenario,
    period_hours: float | None = None,
    allow_hours: float | None = None,
    control: Control | None = None,
    seed: int | None = 0,
    seconds: float | None = None,
    precision: float | None = None,
) -> Outages:
    if (period_hours is None) != (allow_hours is None):
        raise InputError("The chance of a breach needs both a period and an allowance, in hours.")
    if period_hours is not None:
        period_hours, allow_hours = (
            positive(period_hours, "The period"),
            real(allow_hours, "The allowance", 0),
        )
    plain, control = replace(scenario, tiers=None), control or Control()
    plain.require_terminals()
    rates, request = known_repair_rates(plain), Request(precision=precision, seconds=seconds, seed=seed)
    limit = request.with_stop_rule().seconds
    # Nothing is gained by waiting for more digits than the frequency will have.
    answer = run(plain, replace(request, precision=precision or 1e-3, seconds=limit and limit / 3), control)
    found = outages_of(plain, answer, control, limit and max(_LEAST_SECONDS, limit - answer.seconds) * 0.75)
    found = replace(found, period_hours=period_hours, allow_hours=allow_hours)
    found = replace(found, notes=(*scenario_notes(scenario), *found.notes))
    if period_hours is None or found.per_year is None:
        return found
    try:
        with Runner(control, limit and limit / 2) as runner:
            return runner.call(_with_breach, found, network_of(plain), rates)
    except Halted:
        late = "It was stopped before the chance of a breach was found. Allow more seconds."
        return replace(found, complete=False, warnings=(*found.warnings, late))


def outages_of(scenario: Scenario, answer: Result, control: Control, seconds: float | None) -> Outages:
    """For a scenario whose unreliability is known."""
    flows: dict[tuple[str, str], float] = dict(
        zip(scenario.elements, known_repair_rates(scenario) * scenario.probabilities, strict=True)
    )
    warnings = tuple(warning for warning in answer.warnings if not warning.startswith("Check: "))
    found = Outages(answer.estimate, answer.bounds, None, None, warnings=warnings)
    try:
        rows = importance(scenario, control, answer.seed, seconds)
    except Halted:
        rows = None
    if not rows:
        late = "It was stopped before the frequency was found. Allow more seconds."
        return replace(found, complete=False, warnings=(*warnings, late))
    frequency = math.fsum(row.birnbaum * flows[row.kind, row.id] for row in rows)
    error = math.fsum(row.std_error * flows[row.kind, row.id] for row in rows if row.birnbaum)
    is_trusted = answer.trusted and rows[0].trusted
    is_exact = is_trusted and rows[0].exact
    if is_exact and not answer.exact:  # the sweep behind the importances knows the answer too
        down = scenario.probabilities[scenario.elements.index((rows[0].kind, rows[0].id))]
        value = rows[0].birnbaum * down / rows[0].criticality if rows[0].criticality else answer.estimate
        found = replace(found, unreliability=value, bounds=(value, value))
    are_proven = all(row.proven for row in rows if flows[row.kind, row.id])
    notes = []
    if not is_exact and frequency:
        notes.append(
            "The network is too wide to sweep exactly, so the frequency is an estimate, "
            + ("from failures that account for the answer." if is_trusted else "and is not trusted.")
        )
    return replace(
        found,
        per_year=HOURS_A_YEAR * frequency,
        mean_hours=found.unreliability / frequency if frequency >= SMALLEST else None,
        exact=is_exact,
        trusted=is_trusted,
        # Certain bounds hold each importance within five of its errors, and so their sum.
        proven=is_exact or (is_trusted and answer.proven and are_proven and 5 * error <= 0.01 * frequency),
        notes=tuple(notes),
    )


def _with_breach(found: Outages, network: Network, rates: Floats, stop: Flag) -> Outages:
    period, allowance = found.period_hours or 0.0, found.allow_hours or 0.0
    if found.mean_hours is None or found.per_year is None:
        return replace(found, breach=found.unreliability * (allowance < period))
    elements, frequency = Elements(network.element_failure, rates), found.per_year / HOURS_A_YEAR
    # The likeliest cuts make most outages; those likeliest to stay down for the allowance make the long ones.
    lasting = with_failure(network, elements.failure * np.exp(-np.minimum(allowance * rates, 100)))
    cuts = sorted(
        {cut for version in (network, lasting) for cut in minimal_cuts(version, _CUTS, _TRIES, stop)}
    )
    if stop[0]:
        return found
    mix, factor = mix_of(cuts, elements, found.mean_hours)
    if mix.rate.max() * min(allowance, period) > _MOST_TICKS:
        vast = "The allowance is too many repair times long for the chance of a breach to be computed."
        return replace(found, warnings=(*found.warnings, vast))
    chance = breach_chance(mix, found.unreliability, frequency, period, allowance, stop)
    reasons = doubts(cuts, elements, factor, frequency, allowance / found.mean_hours, period)
    warnings = [
        f"The chance of a breach may be off by over {percent_text(ACCURACY)}: {why}." for why in reasons
    ]
    if chance < SMALLEST and allowance < period:
        warnings.append(f"The chance of a breach is below {SMALLEST:g}, too small to compute.")
    basis = "The chance of a breach takes outages as independent, each ending at the first repair in its cut."
    return replace(found, breach=chance, warnings=(*found.warnings, *warnings), notes=(*found.notes, basis))

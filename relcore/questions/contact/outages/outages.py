"""How often the terminals lose contact, for how long, and whether that breaks an allowance.

Elements fail and are repaired independently, at exponential times, from the steady state. Contact then comes
back at the rate Σ Birnbaum importance × probability / repair time, and so is lost at that rate too.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from relcore.figures import SMALLEST, Interval, Rated
from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.measures.running import run
from relcore.messages import of_kind, without_kind
from relcore.model import Scenario
from relcore.model.goals import Contract
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Floats, Network, network_of
from relcore.questions.contact.cuts import minimal_cuts
from relcore.questions.contact.importance import rank_elements
from relcore.questions.contact.outages.breach import ACCURACY, Elements, breach_chance, doubts, mix_of
from relcore.questions.contact.outages.repairs import known_repair_rates
from relcore.questions.findings import Noted, scenario_notes
from relcore.runs.budget import Budget
from relcore.runs.result import Result
from relcore.runs.runner import spending
from relcore.runs.wording import percent_text

_CUTS, _TRIES = 120, 600
_MOST_TICKS = 1e7
_ANSWER_SHARE, _FREQUENCY_SHARE = 1 / 3, 0.75  # of the time that is left at each step


@dataclass(frozen=True, kw_only=True)
class Outages(Rated, Noted):
    """Its standing is that of `unreliability`, `per_year` and `mean_hours`."""

    PUBLIC = (
        "unreliability bounds per_year mean_hours breach period_hours allow_hours exact trusted proven "
        "complete warnings notes question"
    )

    unreliability: float
    bounds: Interval  # on `unreliability`
    per_year: float | None = None  # None if it was stopped first
    mean_hours: float | None = None  # None if there are no outages, or none ends
    breach: float | None = None  # the chance of over `allow_hours` apart in `period_hours`
    period_hours: float | None = None
    allow_hours: float | None = None
    warnings: tuple[str, ...] = ()
    question: str = "contact"


def find_outages(scenario: Scenario, contract: Contract | None, budget: Budget) -> Outages:
    rates = known_repair_rates(scenario)
    # Nothing is gained by waiting for more digits than the frequency will have.
    precision = budget.precision or 1e-3
    budget = budget.with_stop_rule()
    request = budget.part(_ANSWER_SHARE, precision=precision).request()
    answer = run(scenario, request, budget.control, ContactMeasure())
    found = _with_frequency(scenario, answer, budget.part(_FREQUENCY_SHARE if contract else 1.0))
    found = replace(found, notes=(*scenario_notes(scenario), *found.notes))
    if contract is None:
        return found
    found = replace(found, period_hours=contract.period_hours, allow_hours=contract.allow_hours)
    if found.per_year is None:
        return found
    with spending(budget) as runner:
        return runner.call(_with_breach, found, network_of(scenario), rates)
    late = runner.stop_notes("before the chance of a breach was found")
    return replace(found, warnings=(*found.warnings, *late))


def _with_frequency(scenario: Scenario, answer: Result, budget: Budget) -> Outages:
    flows: dict[tuple[str, str], float] = dict(
        zip(scenario.elements, known_repair_rates(scenario) * scenario.probabilities, strict=True)
    )
    warnings = without_kind(answer.warnings, "check")
    found = Outages(unreliability=answer.estimate, bounds=answer.bounds, warnings=warnings)
    rows = rank_elements(scenario, budget)
    if not rows:
        return replace(found, warnings=(*warnings, *of_kind(rows.notes, "stopped")))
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
        return replace(found, breach=found.unreliability if allowance < period else 0.0)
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

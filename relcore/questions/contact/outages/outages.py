"""How often the terminals lose contact, for how long, and whether that breaks an allowance.

Elements fail and are repaired independently, at exponential times, from the steady state. Contact then comes
back at the rate Σ Birnbaum importance × probability / repair time, and so is lost at that rate too.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from relcore.figures import OUTAGES_SHARE, SMALLEST, Figure, Interval, Rated, exactly, weakest
from relcore.graph.alike_shocks import merge_alike_shocks
from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.measures.running import contact_inside_task, run
from relcore.messages import Message, without_kind
from relcore.methods.cut_bounds.random_cuts import Members
from relcore.model import Scenario
from relcore.model.goals import Contract
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Floats, network_of
from relcore.questions.contact.cuts import minimal_cuts
from relcore.questions.contact.outages.breach import (
    ACCURACY,
    MOST_TICKS,
    Elements,
    breach_chance,
    chance_of,
    doubts,
    mix_of,
    outages_by_cut,
)
from relcore.questions.contact.outages.frequency import CHANCE_PRECISION, wide_frequency
from relcore.questions.contact.outages.repairs import known_repair_rates
from relcore.questions.contact.swept import sweep_if_narrow
from relcore.questions.findings import Noted, scenario_notes
from relcore.runs.budget import Budget
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import spending
from relcore.runs.wording import interval_text, percent_text

_CUTS, _TRIES = 120, 600
_PRECISION = 1e-3  # nothing is gained by waiting for more digits than the frequency will have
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
    per_year: float | None = None  # None if it was stopped first, or nothing is known of it
    mean_hours: float | None = None  # None if there are no outages, or none ends
    breach: float | None = None  # the chance of over `allow_hours` apart in `period_hours`
    period_hours: float | None = None
    allow_hours: float | None = None
    warnings: tuple[str, ...] = ()
    question: str = "contact"


class Causes(NamedTuple):
    """What brings outages about. Both functions take the elements' probabilities."""

    elements: Elements
    cuts: Callable[[Floats, int, Flag], list[Members]]  # so many of the likeliest
    most_chance: Callable[[Floats, Flag], float]  # an upper limit on the chance of an outage


def find_outages(scenario: Scenario, contract: Contract | None, budget: Budget) -> Outages:
    rates = known_repair_rates(scenario)
    precision = min(budget.precision or _PRECISION, CHANCE_PRECISION)
    budget = budget.with_stop_rule()
    request = budget.part(_ANSWER_SHARE, precision=precision).request()
    answer = run(scenario, request, budget.control, ContactMeasure())
    found = _with_frequency(scenario, answer, rates, budget.part(_FREQUENCY_SHARE if contract else 1.0))
    found = replace(found, notes=(*scenario_notes(scenario), *found.notes))
    return with_contract(found, contract, partial(_causes, scenario, rates, budget.seed), budget)


def with_contract(
    found: Outages, contract: Contract | None, causes: Callable[[], Causes], budget: Budget
) -> Outages:
    """Return it with the chance of a breach. `causes` is called only where the frequency is known."""
    if contract is None:
        return found
    found = replace(found, period_hours=contract.period_hours, allow_hours=contract.allow_hours)
    if found.per_year is None:
        return found
    with spending(budget) as runner:
        return runner.call(_with_breach, found, causes())
    late = runner.stop_notes("before the chance of a breach was found")
    return replace(found, warnings=(*found.warnings, *late))


def _with_frequency(scenario: Scenario, answer: Result, rates: Floats, budget: Budget) -> Outages:
    warnings = without_kind(answer.warnings, "check")
    found = Outages(unreliability=answer.estimate, bounds=answer.bounds, warnings=warnings)
    whole = network_of(scenario)
    merged = merge_alike_shocks(whole)
    network, rates = merged.network, merged.repair_rates(whole.element_failure, rates)
    if answer.exact and (answer.estimate == 0 or not rates.any()):
        return _with_rate(found, exactly(0.0))
    with spending(budget) as runner:
        swept, _ = sweep_if_narrow(runner, network)
        if not swept:
            return _with_estimate(found, wide_frequency(runner, scenario, network, rates, answer))
        if answer.trusted and not answer.exact:  # the sweep knows the answer too
            found = replace(found, unreliability=swept.unreliability, bounds=(swept.unreliability,) * 2)
        frequency = exactly(math.fsum(swept.birnbaum.clip(0) * network.element_failure * rates))
        return _with_rate(found, frequency if answer.trusted else replace(frequency, **weakest([answer])))
    return replace(found, warnings=(*warnings, *runner.stop_notes("before the frequency was found")))


def _with_rate(found: Outages, frequency: Figure) -> Outages:
    hourly = frequency.estimate
    mean_hours = found.unreliability / hourly if hourly >= SMALLEST else None
    return replace(found, per_year=HOURS_A_YEAR * hourly, mean_hours=mean_hours, **weakest([frequency]))


def _with_estimate(found: Outages, frequency: Figure) -> Outages:
    low, high = (HOURS_A_YEAR * end for end in frequency.proven_range)
    between = f"{interval_text((low, high))} a year"
    if frequency.trusted:
        note = f"The network is too wide to sweep exactly. The frequency is proven to be {between}."
        return replace(_with_rate(found, frequency), notes=(note,))
    doubt = (
        f"The frequency and the length of the outages are not proven to {percent_text(OUTAGES_SHARE)}, "
        f"so they are not trusted. All that is proven is a frequency of {between}."
    )
    found = replace(found, warnings=(*found.warnings, Message(doubt, "doubt")))
    return _with_rate(found, frequency) if frequency.estimate else found


def _causes(scenario: Scenario, rates: Floats, seed: int) -> Causes:
    network = network_of(scenario)

    def cuts(failure: Floats, count: int, stop: Flag) -> list[Members]:
        return minimal_cuts(with_failure(network, failure), count, _TRIES, stop)

    def most_chance(failure: Floats, stop: Flag) -> float:
        request = Request(precision=ACCURACY / 5, seed=seed)
        return contact_inside_task(scenario, with_failure(network, failure), request, stop).proven_range[1]

    return Causes(Elements(network.element_failure, rates), cuts, most_chance)


def _with_breach(found: Outages, causes: Causes, stop: Flag) -> Outages:
    period, allowance = found.period_hours or 0.0, found.allow_hours or 0.0
    if found.mean_hours is None or found.per_year is None:
        return replace(found, breach=found.unreliability if allowance < period else 0.0)
    elements, frequency = causes.elements, found.per_year / HOURS_A_YEAR
    # The likeliest cuts make most outages; those likeliest to stay down for the allowance make the long ones.
    lasting = elements.failure * np.exp(-np.minimum(allowance * elements.repair_rate, 100))
    cuts = sorted(
        {cut for failure in (elements.failure, lasting) for cut in causes.cuts(failure, _CUTS, stop)}
    )
    if stop[0]:
        return found
    by_cut = outages_by_cut(cuts, elements)
    mix, factor = mix_of(by_cut, found.mean_hours)
    if mix.rate.max() * min(allowance, period) > MOST_TICKS:
        vast = "The allowance is too many repair times long for the chance of a breach to be computed."
        return replace(found, warnings=(*found.warnings, vast))
    chance = breach_chance(mix, found.unreliability, frequency, period, allowance, stop)
    reasons = doubts(cuts, by_cut, elements, factor, frequency, allowance / found.mean_hours, period)
    if not reasons and allowance < period:
        # The cuts that were listed may be right for the usual outage, and miss a rare family of long ones.
        long_ones = causes.most_chance(lasting, stop)
        listed = chance_of(cuts, lasting) / chance_of(cuts, elements.failure)
        if long_ones > max((1 + 2 * ACCURACY) * listed * found.unreliability, 3 * SMALLEST):
            reasons.append("the longest outages may come from cuts that are too many to list")
    warnings = [
        f"The chance of a breach may be off by over {percent_text(ACCURACY)}: {why}." for why in reasons
    ]
    if chance < SMALLEST and allowance < period:
        warnings.append(f"The chance of a breach is below {SMALLEST:g}, too small to compute.")
    basis = "The chance of a breach takes outages as independent, each ending at the first repair in its cut."
    return replace(found, breach=chance, warnings=(*found.warnings, *warnings), notes=(*found.notes, basis))

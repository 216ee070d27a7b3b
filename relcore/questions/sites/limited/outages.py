"""How often one site has no source within its limit, for how long, and whether that breaks an allowance."""

from dataclasses import replace
from functools import partial

from relcore.figures import OUTAGES_SHARE, weakest
from relcore.jit import Flag
from relcore.messages import Message
from relcore.methods.cut_bounds.random_cuts import Members
from relcore.methods.reach.cuts import RouteCuts
from relcore.methods.reach.routes import RouteTree
from relcore.model import Scenario
from relcore.model.goals import Contract
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Floats
from relcore.questions.contact.outages.breach import ACCURACY, Elements
from relcore.questions.contact.outages.outages import Causes, Outages, with_contract
from relcore.questions.contact.outages.repairs import known_repair_rates, repair_rates
from relcore.questions.findings import scenario_notes
from relcore.questions.sites.limited.rounds import Rounds
from relcore.questions.sites.limited.study import UNKNOWN, Repairs
from relcore.questions.sites.limited.supply import Supply, supply_of
from relcore.runs.budget import Budget
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.runner import spending
from relcore.runs.wording import percent_text

_FREQUENCY_SHARE = 0.75  # of the time, where a contract needs the rest
_OUTAGES_WORK, _BOUNDING_WORK = 5.0, 0.5
_TRIES_A_CUT = 100


def outages_within(scenario: Scenario, site: str, contract: Contract | None, budget: Budget) -> Outages:
    known_repair_rates(scenario)
    budget, position = budget.with_stop_rule(), scenario.node_index[scenario.find_node(site).id]
    known, supply = {position: UNKNOWN}, None
    with spending(budget.part(_FREQUENCY_SHARE if contract else 1.0)) as runner:
        supply = runner.call(supply_of, scenario)
        rates, rounds = repair_rates(supply.scenario), Rounds(supply.limits_of([position]), _OUTAGES_WORK)
        known, repairs = rounds.known, Repairs(supply.routes.failure, rates)
        rounds.gather(runner, supply.routes, repairs, budget.precision or DEFAULT_PRECISION, budget.seed)
    figure, frequency = known[position].figure, known[position].frequency
    warnings, notes = runner.stop_notes("before the frequency was proven"), scenario_notes(scenario)
    found, share = Outages(unreliability=figure.estimate, bounds=figure.bounds), percent_text(OUTAGES_SHARE)
    if frequency is None:
        doubt = (
            f"The frequency and the length of the outages are not proven to {share}, so they are not given."
        )
        warnings.append(Message(doubt, "doubt"))
    else:
        mean_hours = figure.estimate / frequency if frequency else None
        found = replace(found, per_year=HOURS_A_YEAR * frequency, mean_hours=mean_hours, **weakest([figure]))
        if not figure.exact:
            notes.append(f"The frequency and the length of the outages are estimates, proven to {share}.")
    found = replace(found, warnings=tuple(warnings), notes=tuple(notes))
    return with_contract(found, contract, partial(_causes, supply, position), budget) if supply else found


def _causes(supply: Supply, site: int) -> Causes:
    max_km = float(supply.max_km[site])

    def cuts(failure: Floats, count: int, stop: Flag) -> list[Members]:
        return RouteCuts(supply.at(failure).routes, site, max_km).search(count, _TRIES_A_CUT * count, stop)

    def most_chance(failure: Floats, stop: Flag) -> float:
        grown = RouteTree(supply.at(failure).routes, site, max_km)
        grown.grow_until(ACCURACY / 5, _BOUNDING_WORK, stop)
        return grown.low + grown.open_risk

    return Causes(Elements(supply.routes.failure, repair_rates(supply.scenario)), cuts, most_chance)

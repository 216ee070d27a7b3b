"""The best of a scenario's actions, as an `Improvement`."""

import math
from dataclasses import replace

from relcore.errors import InputError
from relcore.figures import ROUNDING, SMALLEST, exactly, maximum, weakest, weighted_sum
from relcore.messages import Message
from relcore.model import Scenario
from relcore.model.network import Floats
from relcore.model.numbers import real, whole
from relcore.planning.actions.bound import lowest_possible, most_gains
from relcore.planning.actions.menu import Menu, Purchase
from relcore.planning.actions.search import LEAST_GAIN, Search
from relcore.planning.actions.valuing import Valuer
from relcore.planning.improvement.candidates import Candidate
from relcore.planning.improvement.results import Brief, Contribution, Improvement, Proposal
from relcore.planning.replaying import worst_of
from relcore.questions.findings import scenario_notes
from relcore.questions.question import Question
from relcore.runs.budget import Budget
from relcore.runs.runner import spending
from relcore.runs.wording import number_text

SECONDS = 60.0
_SEARCH_SHARE, _BOUND_SECONDS = 0.8, 1.5


def choose_actions(
    question: Question, scenario: Scenario, brief: Brief, target: float | None, budget: Budget
) -> Improvement:
    if brief.law is not None:
        raise InputError("The actions give their own laws. A law for new links goes with candidates.")
    quantity = question.lowered(target)
    question.require(scenario)
    if obstacle := question.obstacle_to_actions(scenario):
        raise InputError(obstacle)
    money = math.inf if brief.money is None else real(brief.money, "The budget", 0)
    most = len(scenario.actions) if brief.add is None else whole(brief.add, "The number of actions", 1)
    budget = budget if budget.seconds else budget.part(at_most=SECONDS)
    menu, gains = Menu(question, question.pose(scenario), money, most), None
    search = Search(menu, question.rows(scenario), target)
    with spending(budget.part(_SEARCH_SHARE)) as runner:
        valuer = Valuer(question, menu, runner, budget)
        search.run(valuer)
        best = search.best
        search.weigh(best[:at] + best[at + 1 :] for at in range(len(best)))
        if not search.tried_all and target is None:
            gains = most_gains(question, menu, valuer)
    notes = scenario_notes(scenario)
    found = Improvement(cost_unit="cost", quantity=quantity, target=target, question=question.key)
    if not search.outcomes:
        return replace(found, notes=(*notes, *runner.stop_notes("before the network itself was solved")))
    notes += runner.stop_notes("so a better choice may exist")
    found = _with_choice(replace(found, notes=tuple(notes)), search)
    if valuer.is_exact and found.after >= SMALLEST:  # a 0 may have underflowed
        found = replace(found, **weakest([exactly(found.after)]), optimal=search.tried_all)
    else:
        found = _solved_afresh(found, question, scenario, search.tried_all and valuer.is_exact, budget)
    limits = None
    if not search.tried_all and not found.met and not budget.is_spent:
        limits = lowest_possible(question, menu, gains, budget.part(at_most=_BOUND_SECONDS))
    return _with_verdict(found, search, question, limits)


def _with_choice(found: Improvement, search: Search) -> Improvement:
    menu, outcomes, best = search.menu, search.outcomes, search.best

    def proposal(purchase: Purchase) -> Proposal:
        bought = [menu.actions[at] for at in purchase]
        links = tuple(
            Candidate(link.source, link.target, action.cost / len(action.add), link.length_km, link.failure)
            for action in bought
            for link in action.add
        )
        return Proposal(
            links, outcomes[purchase].cost, outcomes[purchase].value, tuple(one.id for one in bought)
        )

    steps: list[Purchase] = [()]
    for purchase in sorted(outcomes, key=lambda one: outcomes[one][:2]):
        is_better = outcomes[purchase].value < outcomes[steps[-1]].value * (1 - 10 * LEAST_GAIN)
        if (
            is_better
            and outcomes[purchase].cost < outcomes[best].cost
            and outcomes[purchase].value > outcomes[best].value
        ):
            steps.append(purchase)
    contributions = [
        Contribution(menu.actions[at].id, menu.actions[at].cost, outcomes[rest].value - outcomes[best].value)
        for at in best
        if (rest := tuple(other for other in best if other != at)) in outcomes
    ]
    is_met = None if search.target is None else search.meets(best)
    chosen = proposal(() if is_met is False else best)
    return replace(
        found,
        before=outcomes[()].value,
        after=chosen.unreliability,
        links=chosen.links,
        actions=chosen.actions,
        cost=chosen.cost,
        curve=tuple(map(proposal, dict.fromkeys([*steps, best]))),
        met=is_met,
        closest=proposal(best) if best and is_met is False else None,
        contributions=tuple(sorted(contributions, key=lambda one: -one.gain)),
    )


def _solved_afresh(
    found: Improvement, question: Question, scenario: Scenario, search_was_exact: bool, budget: Budget
) -> Improvement:
    """The best of many estimates is flattered by its luck, so the choice is solved again on other numbers."""
    rows, ends = question.rows(scenario), []
    for share, design in ((0.3, scenario), (0.5, found.chosen.applied_to(scenario))):
        own = replace(budget.part(share, precision=budget.precision or 2e-3), seed=budget.seed + 1)
        by_id = question.solve(question.pose(design), own).row_figures
        figures = [by_id[name] for name in rows.ids]
        counted = [figure for figure, counts in zip(figures, rows.counted, strict=True) if counts]
        ends.append(maximum(counted) if found.target else weighted_sum(figures, rows.weights))
    is_optimal = search_was_exact and all(end.exact for end in ends)
    found = replace(
        found, before=ends[0].estimate, after=ends[1].estimate, optimal=is_optimal, **weakest(ends)
    )
    if found.target and found.met and ends[1].grade(found.target) != "pass":
        closest = found.chosen if found.actions else None
        return replace(found, met=False, closest=closest, after=found.before, links=(), actions=(), cost=0.0)
    return found


def _with_verdict(
    found: Improvement, search: Search, question: Question, limits: Floats | None
) -> Improvement:
    tried, target, lowest = len(search.outcomes) - 1, found.target, None
    if found.met and not found.actions:
        return replace(found, notes=(*found.notes, "The target is met already."))
    if search.tried_all:
        notes = [f"Every allowed choice of actions was solved ({tried:,} in all)."]
        lowest = found.after if found.optimal and target is None else None
    else:
        notes = [f"The most promising {tried:,} choices of actions were solved; a better one may exist."]
        lowest = min(float(limits[-1]), found.after) if limits is not None and target is None else None
    if target is not None and not found.met:
        rows = question.rows(search.menu.whole)
        is_beyond = limits is not None and worst_of(limits[:-1], rows) > target * (1 + ROUNDING)
        opening = (
            "No allowed choice meets" if found.optimal or is_beyond else "No choice was found that meets"
        )
        best = number_text(search.outcomes[search.best].value)
        notes.append(Message(f"{opening} the target: the best gives {best}.", "obstacle"))
    elif not search.menu.actions:
        notes = ["Every action costs more than the budget."]
    elif not found.actions and found.complete:
        notes.append("No action that is allowed gains enough to matter.")
    return replace(found, best_possible=lowest, notes=(*found.notes, *notes))

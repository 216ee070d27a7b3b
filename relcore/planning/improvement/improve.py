"""The best links to add, or the cheapest that meet a target."""

import math
from dataclasses import replace

from relcore.errors import InputError
from relcore.figures import ROUNDING, weakest
from relcore.messages import Message
from relcore.model import Scenario
from relcore.model.goals import read_target
from relcore.model.numbers import real, whole
from relcore.planning.actions.choosing import choose_actions
from relcore.planning.improvement.candidates import (
    Candidate,
    candidates_from,
    cost_notes,
    cost_unit,
    mixed_costs,
    with_links,
)
from relcore.planning.improvement.offer import Design, Offer
from relcore.planning.improvement.results import Brief, Improvement, Proposal
from relcore.planning.improvement.search import Search
from relcore.presenting.names import Names
from relcore.questions.contact.cuts import minimal_cuts
from relcore.questions.findings import scenario_notes
from relcore.questions.question import Question
from relcore.runs.budget import Budget
from relcore.runs.runner import Runner, spending
from relcore.runs.wording import number_text

MOST_LINKS = 40
_MOST_BUILT_AT_ONCE, _MOST_NAMED = 200, 6


def find_improvement(question: Question, scenario: Scenario, brief: Brief, budget: Budget) -> Improvement:
    """Return the best that the brief allows or, with a target, the cheapest that meets it.

    The scenario's actions are the candidates, unless it has none or the brief gives links.
    """
    target = None if brief.target is None else read_target(brief.target)
    if brief.add is None and brief.money is None:
        target = target or scenario.target
        if target is None:
            raise InputError("Give the number of links to add, a budget, or a target.")
    if scenario.actions and brief.candidates is None:
        return choose_actions(question, scenario, brief, target, budget)
    most_links = MOST_LINKS if brief.add is None else whole(brief.add, "The number of links to add", 1)
    if most_links > MOST_LINKS:
        raise InputError(f"The number of links to add must be at most {MOST_LINKS}, not {most_links}.")
    objective = question.objective(scenario, target, budget)
    given = None if brief.candidates is None else list(brief.candidates)
    offered = candidates_from(scenario, given, brief.law)
    if given == []:
        raise InputError("The list of candidates is empty.")
    if not offered:
        raise InputError("There is no link to add: every two nodes are linked already. Give candidates.")
    money = math.inf if brief.money is None else real(brief.money, "The budget", 0)
    offer = Offer.of(scenario, offered, most_links, money)
    has_own_costs = any(len(row) > 2 and row[2] is not None for row in given or ())
    notes = scenario_notes(scenario) + ([] if has_own_costs else cost_notes(scenario))
    if mixed := mixed_costs(given or ()):
        notes.append(
            Message(f"Check: {mixed} Their lengths stand in, which is fair only if all are lengths.", "check")
        )
    tried_all = False
    with spending(budget) as runner:
        search = Search(runner, objective, offer, target)
        search.start()
        if target is None:
            is_exhaustive = search.try_all() or search.try_promising()
            search.try_parts_of_best()
            tried_all = is_exhaustive
            notes.append(_how_it_went(search, tried_all))
        else:
            tried_all = _meet(runner, search, offered, target, notes)
    if search.scores:
        notes += runner.stop_notes(f"so better links may exist (sets solved: {len(search.scores) - 1:,})")
    else:
        notes += runner.stop_notes("before the network itself was solved")
    found = Improvement(
        cost_unit="cost" if has_own_costs else cost_unit(scenario),
        quantity=objective.quantity,
        target=target,
        question=question.key,
        notes=tuple(notes),
    )
    return _conclude(found, search, offered, tried_all) if search.scores else found


def _meet(runner: Runner, search: Search, offered: list[Candidate], target: float, notes: list[str]) -> bool:
    """Return whether the outcome is the best there is."""
    if search.meets(()):
        notes.append("The target is met already.")
        return True
    # What uses up the whole target leaves nothing for links that can fail, however many are built.
    everything = tuple(range(len(offered)))
    can_all_fail = search.offer.built(search.network, everything).link_failure[-len(offered) :].all()
    if why := search.objective.beyond_links(target * (1 - 2 * ROUNDING) if can_all_fail else target):
        notes.append(Message(f"No links can meet the target: {why}.", "obstacle"))
        return True
    search.try_for_target(target)
    search.try_rebuilding(target)
    if search.meets(search.best):
        search.try_parts_of_best()
    tried_all = search.try_all()
    if search.meets(search.best):
        notes.append(_how_it_went(search, tried_all))
        return tried_all
    design, score = search.best, search.scores[search.best]
    if tried_all:
        outcome = f"No allowed set of links meets the target: the best gives {number_text(score.estimate)}."
    else:
        outcome = (
            f"No set of links was found that meets the target: the best gives {number_text(score.estimate)}."
        )
        if len(offered) <= _MOST_BUILT_AT_ONCE:
            [at_best] = runner.call(search.objective.scores, [search.offer.built(search.network, everything)])
            if tried_all := at_best.grade(target) == "fail":
                design, score = everything, at_best
                outcome = f"No links can meet the target: all on offer give {number_text(score.estimate)}."
    network, scenario = search.offer.built(search.network, design), search.objective.scenario
    if score.focus:
        network = network.with_terminals([network.terminals[0], score.focus[0]])
    built = with_links(scenario, (offered[place] for place in design))
    for cut in runner.call(minimal_cuts, network, 1, 50):
        names = Names(built, with_ids=True).some_elements([built.elements[at] for at in cut], _MOST_NAMED)
        whom = f"{scenario.nodes[score.focus[0]].name} is" if score.focus else "The terminals are"
        outcome += (
            f" {whom} then likeliest to be cut off by {names}." if cut else f" {whom} then still cut off."
        )
    notes.append(Message(outcome, "obstacle"))
    return tried_all


def _how_it_went(search: Search, tried_all: bool) -> str:
    tried, which = len(search.scores) - 1, "cheaper" if search.target else "allowed"
    if tried_all:
        return f"Every {which} set of links was solved ({tried:,} in all)."
    return f"The most promising {tried:,} sets of links were solved; a better one may exist."


def _conclude(found: Improvement, search: Search, offered: list[Candidate], tried_all: bool) -> Improvement:
    notes = list(found.notes)
    scores, cost_of = search.scores, search.offer.cost_of

    def proposal(design: Design) -> Proposal:
        return Proposal(tuple(offered[place] for place in design), cost_of(design), scores[design].estimate)

    best, curve = search.best, [proposal(())]
    is_met = None if search.target is None else search.meets(best)
    for design in sorted(
        scores, key=lambda design: (cost_of(design), design != best, scores[design].estimate)
    ):
        if design == best or scores[design].estimate < curve[-1].unreliability * (1 - 1e-9):
            curve += [proposal(design)] if design else []
        if design == best:
            break
    if unproven := sum(not score.proven for score in scores.values()):
        notes.append(f"{unproven:,} of the answers that were compared are not proven, so nor is the choice.")
    if not best and found.complete and is_met is None:
        notes.append("No link that is allowed lowers the unreliability.")
    elif len(best) == MOST_LINKS:
        notes.append(f"The search stops at {MOST_LINKS} links.")
    chosen = () if is_met is False else best
    ends = (scores[()], scores[chosen])
    notes += dict.fromkeys(warning for score in ends for warning in score.warnings)
    return replace(
        found,
        before=ends[0].estimate,
        after=ends[1].estimate,
        links=proposal(chosen).links,
        cost=cost_of(chosen),
        curve=tuple(curve),
        optimal=tried_all and not unproven,
        notes=tuple(notes),
        met=is_met,
        closest=proposal(best) if best and is_met is False else None,
        **weakest(ends),
    )

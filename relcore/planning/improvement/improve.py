"""The best links to add, or the cheapest that meet a target."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from relcore.errors import InputError
from relcore.model import Law, Scenario
from relcore.model.goals import read_target
from relcore.model.numbers import positive, real, whole
from relcore.planning.improvement.candidates import (
    Candidate,
    candidates_from,
    cost_notes,
    cost_unit,
    with_links,
)
from relcore.planning.improvement.offer import Design, Offer
from relcore.planning.improvement.search import Search
from relcore.presenting.names import element_text
from relcore.questions.contact.cuts import minimal_cuts
from relcore.questions.findings import scenario_notes, time_limit
from relcore.questions.objectives import Objective, Quantity
from relcore.questions.targets import grade
from relcore.runs.control import Control
from relcore.runs.runner import Halted, Runner
from relcore.runs.wording import number_text
from relcore.tabular import Tabular

MOST_LINKS = 40
_MOST_BUILT_AT_ONCE, _MOST_NAMED = 200, 6


@dataclass(frozen=True)
class Proposal:
    links: tuple[Candidate, ...]
    cost: float
    unreliability: float  # or whatever the improvement's `quantity` is


@dataclass(frozen=True)
class Improvement(Tabular):
    before: float
    after: float
    links: tuple[Candidate, ...]
    cost: float
    cost_unit: str
    curve: tuple[Proposal, ...]  # by rising cost: each is better than all that were tried for less
    optimal: bool  # every set that could be better was solved, and each of those answers is proven
    trusted: bool
    notes: tuple[str, ...]
    proven: bool = False  # `before` and `after` are
    complete: bool = True  # false if it was stopped, or ran out of time
    quantity: Quantity = "unreliability"  # what `before` and `after` are
    target: float | None = None
    met: bool | None = None  # if not, there are no `links`, and the notes say what stands in the way

    def _rows(self) -> tuple[Candidate, ...]:
        return self.links

    @property
    def knee(self) -> Proposal:
        """The proposal past which more money buys little: the furthest above the curve's chord, in nines."""
        first, last = self.curve[0], self.curve[-1]
        if len(self.curve) < 3 or not last.cost or not 0 < last.unreliability < first.unreliability:
            return last

        def lead(proposal: Proposal) -> float:
            gained, in_all = (math.log(first.unreliability / end.unreliability) for end in (proposal, last))
            return gained / in_all - proposal.cost / last.cost

        return max(reversed(self.curve[1:]), key=lead)


def improve(
    scenario: Scenario,
    add: int | None = None,
    budget: float | None = None,
    candidates: Iterable[Sequence] | None = None,
    law: Law | None = None,
    control: Control | None = None,
    seed: int = 0,
    seconds: float | None = None,
    *,
    target: float | str | None = None,
    sites: bool = False,
    precision: float | None = None,
) -> Improvement:
    """The best `add` links, or the best within `budget`; with a `target`, the cheapest of those that meet it.

    New links follow `law`, or fail with ε. With `sites`, the aim is the weight expected to be cut off
    from the sources, and a target binds every site that has any weight.
    """
    if add is None and budget is None and target is None:
        raise InputError("Give the number of links to add, a budget, or a target.")
    if add is not None and whole(add, "The number of links to add", 1) > MOST_LINKS:
        raise InputError(f"The number of links to add must be at most {MOST_LINKS}, not {add}.")
    limit = None if target is None else read_target(target)
    sites = sites or (bool(scenario.sources) and len(scenario.terminal_ids) < 2)
    quantity: Quantity = "unreliability" if not sites else "worst site" if limit else "expected cut off"
    objective = Objective.of(
        scenario, quantity, seed, None if precision is None else positive(precision, "precision")
    )
    objective.scenario.require_terminals()
    given = None if candidates is None else list(candidates)
    offered = candidates_from(scenario, given, law)
    if given == []:
        raise InputError("The list of candidates is empty.")
    if not offered:
        raise InputError("There is no link to add: every two nodes are linked already. Give candidates.")
    spending = math.inf if budget is None else real(budget, "The budget", 0)
    offer = Offer.of(scenario, offered, MOST_LINKS if add is None else int(add), spending)
    has_own_costs = any(len(row) > 2 and row[2] is not None for row in given or ())
    notes = scenario_notes(scenario) + ([] if has_own_costs else cost_notes(scenario))
    with Runner(control or Control(), time_limit(seconds)) as runner:
        search, tried_all, is_complete = Search(runner, objective, offer, limit), False, True
        try:
            search.start()
            if limit is None:
                tried_all = search.try_all() or search.try_promising()
                search.try_parts_of_best()
                notes.append(_how_it_went(search, tried_all))
            else:
                tried_all = _meet(runner, search, offered, limit, notes)
        except Halted:
            if runner.control.cancelled and not search.scores:
                raise
            if not search.scores:
                raise InputError(
                    "The time ran out before the network itself was solved. Allow more seconds."
                ) from None
            tried, is_complete = len(search.scores) - 1, False
            notes.append(
                f"The search was stopped early (sets of links solved: {tried:,}); a better one may exist."
            )
    unit = "cost" if has_own_costs else cost_unit(scenario)
    return _conclude(search, offered, unit, tried_all, is_complete, notes)


def _meet(runner: Runner, search: Search, offered: list[Candidate], target: float, notes: list[str]) -> bool:
    """Return whether the outcome is the best there is."""
    if search.meets(()):
        notes.append("The target is met already.")
        return True
    if why := search.objective.beyond_links(target):
        notes.append(f"No links can meet the target: {why}.")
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
            everything = tuple(range(len(offered)))
            [at_best] = runner.call(search.objective.scores, [search.offer.built(search.network, everything)])
            if tried_all := grade(at_best, target) == "fail":
                design, score = everything, at_best
                outcome = f"No links can meet the target: all on offer give {number_text(score.estimate)}."
    network, scenario = search.offer.built(search.network, design), search.objective.scenario
    if score.focus:
        network = network.with_terminals([network.terminals[0], score.focus[0]])
    built = with_links(scenario, (offered[place] for place in design))
    for cut in runner.call(minimal_cuts, network, 1, 50):
        names = ", ".join(element_text(built, built.elements[member]) for member in cut[:_MOST_NAMED])
        names += f" and {len(cut) - _MOST_NAMED} more" * (len(cut) > _MOST_NAMED)
        whom = f"{scenario.nodes[score.focus[0]].name} is" if score.focus else "The terminals are"
        outcome += (
            f" {whom} then likeliest to be cut off by {names}." if cut else f" {whom} then still cut off."
        )
    notes.append(outcome)
    return tried_all


def _how_it_went(search: Search, tried_all: bool) -> str:
    tried, which = len(search.scores) - 1, "cheaper" if search.target else "allowed"
    if tried_all:
        return f"Every {which} set of links was solved ({tried:,} in all)."
    return f"The most promising {tried:,} sets of links were solved; a better one may exist."


def _conclude(
    search: Search, offered: list[Candidate], unit: str, tried_all: bool, is_complete: bool, notes: list[str]
) -> Improvement:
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
    if not best and is_complete and is_met is None:
        notes.append("No link that is allowed lowers the unreliability.")
    elif len(best) == MOST_LINKS:
        notes.append(f"The search stops at {MOST_LINKS} links.")
    chosen = () if is_met is False else best
    ends = (scores[()], scores[chosen])
    notes += dict.fromkeys(warning for score in ends for warning in score.warnings)
    return Improvement(
        before=ends[0].estimate,
        after=ends[1].estimate,
        links=proposal(chosen).links,
        cost=cost_of(chosen),
        cost_unit=unit,
        curve=tuple(curve),
        optimal=tried_all and not unproven,
        trusted=all(score.trusted for score in ends),
        notes=tuple(notes),
        proven=all(score.proven for score in ends),
        complete=is_complete,
        quantity=search.objective.quantity,
        target=search.target,
        met=is_met,
    )

"""What `improve` is asked, and what it returns."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from relcore.figures import Rated
from relcore.model import Law, Scenario
from relcore.model.classing import with_actions
from relcore.planning.improvement.candidates import Candidate, with_links
from relcore.questions.findings import Noted


@dataclass(frozen=True)
class Proposal:
    links: tuple[Candidate, ...]
    cost: float
    unreliability: float  # or whatever the improvement's `quantity` is
    actions: tuple[str, ...] = ()  # ids. With these, `links` are those that they build

    def applied_to(self, scenario: Scenario) -> Scenario:
        if not self.actions:
            return with_links(scenario, self.links)
        return with_actions(
            scenario, (scenario.actions[scenario.action_index[name]] for name in self.actions)
        )


@dataclass(frozen=True)
class Contribution:
    id: str
    cost: float
    gain: float  # by how much the answer would rise if this action alone were left out


@dataclass(frozen=True, kw_only=True)
class Improvement(Rated, Noted):
    """Its standing is that of `before` and `after`. Both are NaN if it was stopped before there was one."""

    PUBLIC = (
        "before after links cost cost_unit curve optimal trusted notes proven complete quantity target met "
        "question closest actions contributions best_possible"
    )

    before: float = math.nan
    after: float = math.nan
    links: tuple[Candidate, ...] = ()
    cost: float = 0.0
    cost_unit: str
    curve: tuple[Proposal, ...] = ()  # by rising cost: each is better than all that were tried for less
    optimal: bool = False  # every set that could be better was solved, and each of those answers is proven
    quantity: (
        str  # what `before` and `after` are, such as "unreliability", "expected cut off" or "worst site"
    )
    target: float | None = None
    met: bool | None = None  # if not, there are no `links`, and the notes say what stands in the way
    closest: Proposal | None = None  # the best that was found, where that falls short of the target
    actions: tuple[str, ...] = ()  # the ids of those that were chosen
    contributions: tuple[Contribution, ...] = ()  # of those, or of `closest`'s; the largest first
    best_possible: float | None = None  # no allowed choice of actions brings `after` below this
    question: str

    def _rows(self) -> tuple[Candidate | Contribution, ...]:
        return self.contributions or self.links

    @property
    def chosen(self) -> Proposal:
        return Proposal(self.links, self.cost, self.after, self.actions)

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


@dataclass(frozen=True, kw_only=True)
class Brief:
    """What may be built, and what for."""

    add: int | None = None  # the most links, or actions
    money: float | None = None  # the most that they may cost
    target: float | str | None = None  # with none of these three, the scenario's own
    candidates: Iterable[Sequence] | None = None
    law: Law | None = None  # of the new links; ε unless given

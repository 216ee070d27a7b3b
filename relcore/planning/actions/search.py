"""The search among purchases: all of them if they are few, and otherwise greed and then exchanges."""

from collections.abc import Iterable
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from relcore.figures import ROUNDING, SMALLEST
from relcore.model.network import Bools, Floats
from relcore.planning.actions.menu import Menu, Purchase
from relcore.planning.actions.valuing import Valuer
from relcore.planning.replaying import sum_of, worst_of
from relcore.questions.question import Rows

_SEARCH_WORK = 4.0
# An action that lowers the answer by less than the first share is not bought, nor a purchase by the second.
LEAST_GAIN, _LEAST_GAIN_IN_ALL = 1e-4, 1e-3
_FREE = 1e-100  # stands for a cost of 0 in a ratio
_SHORTLIST, _SHORTLISTED_BUILDERS, _FORCED, _MOST_PAIRS = 40, 4, 8, 100


class Outcome(NamedTuple):
    cost: float
    value: float  # the weighted sum of the rows or, with a target, the worst of them
    loss: float  # what the search lowers: that sum, or how far all the rows are over the target


class Search:
    """Every step may raise `Halted`, which leaves `outcomes` as far as they got."""

    def __init__(self, menu: Menu, rows: Rows, target: float | None) -> None:
        self.menu, self._rows, self.target = menu, rows, target
        self.outcomes: dict[Purchase, Outcome] = {}
        self.tried_all = False
        self._worth = np.zeros(len(menu.actions))  # by action: the best gain for its cost that it has shown

    def run(self, valuer: Valuer) -> None:
        self._valuer = valuer
        self.weigh([()])
        if self.meets(()) or self._try_all():
            self.tried_all = True
            return
        if (gains := valuer.rough_gains()) is not None:
            self._pruned(self._filled_lazily(gains))
            return
        everything = np.ones(len(self.menu.actions), np.bool_)
        self._pruned(self._filled((), everything))
        while valuer.work < _SEARCH_WORK:
            best = self.best
            self._try_exchanges(best)
            if self.best == best:
                break
        self._pruned(self.best)

    def weigh(self, purchases: Iterable[Purchase]) -> None:
        new = [purchase for purchase in dict.fromkeys(purchases) if purchase not in self.outcomes]
        for group, rows in self._valuer.rows(new):
            losses = values = sum_of(rows, self._rows)
            if self.target:
                values, counted = worst_of(rows, self._rows), rows[:, np.array(self._rows.counted)]
                losses = np.log(np.maximum(counted / (self.target * (1 + ROUNDING)), 1.0)).sum(axis=1)
            outcomes = map(Outcome, map(self.menu.cost_of, group), values.tolist(), losses.tolist())
            self.outcomes.update(zip(group, outcomes, strict=True))

    def meets(self, purchase: Purchase) -> bool:
        return self.target is not None and not self.outcomes[purchase].loss

    @property
    def best(self) -> Purchase:
        """The cheapest that meets the target. Failing that, the cheapest of those as good as any."""
        outcomes = self.outcomes
        least = min(outcome.value for outcome in outcomes.values())
        chosen = list(filter(self.meets, outcomes))
        if not chosen and least >= (1 - _LEAST_GAIN_IN_ALL) * outcomes[()].value:
            return ()
        chosen = chosen or [one for one, own in outcomes.items() if own.value <= least * (1 + LEAST_GAIN)]
        return min(chosen, key=lambda one: (outcomes[one].cost, len(one), outcomes[one].value, one))

    def _try_all(self) -> bool:
        valuer, builders = self._valuer, self.menu.builders
        affordable = int(_SEARCH_WORK / valuer.purchase_work)
        # Any so many of the cheapest go together, alternatives aside, which is quicker to tell than to count.
        fitting = min(self.menu.most, int((np.cumsum(np.sort(self.menu.cost)) <= self.menu.money).sum()))
        if 2 ** min(fitting / 2, 99) > affordable or len(self.menu.cost) ** min(fitting, 3) > 50 * affordable:
            return False
        purchases = list(islice(self.menu.every_purchase(), affordable + 1))
        structures = len({builders.intersection(one) for one in purchases}) if valuer.records_each else 0
        if len(purchases) > affordable or structures * valuer.recording_work > _SEARCH_WORK:
            return False
        self.weigh(purchases)
        return True

    def _filled(self, purchase: Purchase, allowed: Bools) -> Purchase:
        """Add whatever gains most for its cost, again and again."""
        self.weigh([purchase])
        while not self.meets(purchase):
            addable = np.flatnonzero(self.menu.addable(purchase) & allowed).tolist()
            larger = self._best_addition(purchase, [(action,) for action in addable])
            larger = larger or self._best_addition(purchase, self._pairs_that_meet(purchase, addable))
            if not larger:
                break
            purchase = larger
        return purchase

    def _filled_lazily(self, rough_gains: Floats) -> Purchase:
        """As `_filled`, but an action is solved again only once its last known worth is the highest."""
        purchase: Purchase = ()
        worth = rough_gains / max(self.outcomes[()].value, SMALLEST) / np.maximum(self.menu.cost, _FREE)
        solved_with: dict[int, Purchase] = {}
        while not self.meets(purchase):
            hopes = np.where(self.menu.addable(purchase), worth, 0.0)
            action = int(hopes.argmax())
            if hopes[action] <= 0:
                break
            larger = tuple(sorted((*purchase, action)))
            if solved_with.get(action) == purchase:
                purchase = larger
                continue
            self.weigh([larger])
            worth[action], solved_with[action] = self._worth_of(purchase, larger), purchase
        return purchase

    def _worth_of(self, purchase: Purchase, larger: Purchase) -> float:
        """Return the share of the loss that it takes off, for each unit of cost."""
        now, then = self.outcomes[purchase], self.outcomes[larger]
        gain = (now.loss - then.loss) / now.loss if now.loss else 0.0
        return gain / max(then.cost - now.cost, _FREE) if gain > 1e-9 else 0.0

    def _best_addition(self, purchase: Purchase, additions: list[Purchase]) -> Purchase | None:
        larger = [tuple(sorted((*purchase, *added))) for added in additions]
        self.weigh(larger)
        best, best_worth = None, 0.0
        for added, one in zip(additions, larger, strict=True):
            worth = self._worth_of(purchase, one)
            self._worth[list(added)] = np.maximum(self._worth[list(added)], worth)
            if worth > best_worth:
                best, best_worth = one, worth
        return best

    def _pairs_that_meet(self, purchase: Purchase, addable: list[int]) -> list[Purchase]:
        """New links that share a node may help only together."""
        menu = self.menu
        ends = {
            at: {end for link in menu.actions[at].add for end in (link.source, link.target)}
            for at in menu.builders.intersection(addable)
        }
        pairs = ((one, other) for one, other in combinations(sorted(ends), 2) if ends[one] & ends[other])
        return list(
            islice((pair for pair in pairs if menu.addable((*purchase, pair[0]))[pair[1]]), _MOST_PAIRS)
        )

    def _pruned(self, purchase: Purchase) -> Purchase:
        """Take out the dearest action that is not needed, again and again."""
        while purchase:
            smaller = self._parts_of(purchase)
            now = self.outcomes[purchase]
            spare = [one for one in smaller if self.outcomes[one].loss <= now.loss * (1 + LEAST_GAIN / 10)]
            if not spare:
                break
            purchase = min(spare, key=lambda one: self.outcomes[one].cost)
        return purchase

    def _parts_of(self, purchase: Purchase) -> list[Purchase]:
        smaller = [purchase[:at] + purchase[at + 1 :] for at in range(len(purchase))]
        self.weigh([purchase, *smaller])
        return smaller

    def _try_exchanges(self, best: Purchase) -> None:
        """Force in an action that gains much, or leave out one that was bought, and fill up again."""
        menu, shortlist = self.menu, self._shortlist(best)
        gains = self._worth * menu.cost
        forced = [at for at in np.argsort(-gains, kind="stable").tolist() if at not in best and gains[at]]
        for action in forced[:_FORCED]:
            if self._valuer.work < _SEARCH_WORK:
                self._pruned(self._filled(self._with_room_for(best, action), shortlist))
        for action in sorted(best, key=lambda at: -menu.cost[at]):
            if self._valuer.work < _SEARCH_WORK:
                others = shortlist & (np.arange(len(shortlist)) != action)
                self._pruned(self._filled(tuple(at for at in best if at != action), others))

    def _shortlist(self, best: Purchase) -> Bools:
        ranked = [at for at in np.argsort(-self._worth, kind="stable").tolist() if at not in best]
        is_dear = self.menu.builders if self._valuer.records_each else frozenset()
        cheap, dear = ([at for at in ranked if (at in is_dear) == kind] for kind in (False, True))
        return np.isin(
            np.arange(len(self._worth)), [*best, *cheap[:_SHORTLIST], *dear[:_SHORTLISTED_BUILDERS]]
        )

    def _with_room_for(self, purchase: Purchase, action: int) -> Purchase:
        """Give up whatever loses least for its cost, until the action can be added."""
        purchase = self.menu.without_rivals(purchase, action)
        while not self.menu.addable(purchase)[action]:
            smaller, now = self._parts_of(purchase), self.outcomes[purchase]
            losses = [
                (self.outcomes[one].loss - now.loss) / max(now.cost - self.outcomes[one].cost, SMALLEST)
                for one in smaller
            ]
            purchase = smaller[int(np.argmin(losses))]
        return tuple(sorted((*purchase, action)))

"""How low any purchase could bring the weighted sum of a question's rows. More failure never helps there.

The bound is the better of two. One buys every action at once. The other builds all the new links for nothing,
and takes off the most that the money could gain from the other actions. A state that a purchase mends had
failed, with an element down that the purchase brings up, which limits each action's gain whatever else is
bought.
"""

import numpy as np

from relcore.model.network import Floats
from relcore.planning.actions.menu import Menu
from relcore.planning.actions.valuing import Valuer
from relcore.planning.replaying import answer_at, sum_of
from relcore.questions.question import Question
from relcore.runs.budget import Budget

_PRECISION = 0.01
_MOST_FORCED = 2000


def most_gains(question: Question, menu: Menu, valuer: Valuer) -> Floats | None:
    """Return, by action, the most that its law can add to the gain of any purchase.

    A state that a purchase mends failed before, and has an element down that the purchase brings up. For
    one element, the chance of that is the fall in its probability times the answer with it down.
    """
    falls = np.zeros((len(menu.actions), len(menu.before)))
    for at, change in enumerate(menu.changes):
        if at not in menu.builders:
            falls[at, change.elements] = menu.before[change.elements] - change.failure
        if len(change.classes):
            falls[at] = np.fmax(falls[at], menu.before - change.by_element)
    falls = falls.clip(0.0) * ~menu.is_new  # the bound gives new links their best law for nothing
    changed = np.flatnonzero(falls.any(axis=0))
    if not 0 < len(changed) <= _MOST_FORCED:
        return None
    forced = np.tile(menu.before, (len(changed), 1))
    forced[np.arange(len(changed)), changed] = 1.0
    rows = valuer.rows_at(forced)
    return None if rows is None else falls[:, changed] @ sum_of(rows, question.rows(menu.whole))


def lowest_possible(question: Question, menu: Menu, gains: Floats | None, budget: Budget) -> Floats:
    """Return certain limits on the rows with every action at once, and last on their sum within the money."""
    rows, least = question.rows(menu.whole), menu.extremes()[0]

    def lowest_at(failure: Floats, share: float) -> Floats:
        figures = answer_at(
            question, menu.whole, failure, budget.part(share, precision=_PRECISION)
        ).row_figures
        return np.array([figures[name].bounds[0] for name in rows.ids])

    at_best = lowest_at(least, 0.5)
    total = float(sum_of(at_best, rows))
    if gains is not None:
        with_links = lowest_at(np.where(menu.is_new, least, menu.before), 1.0)
        total = max(
            total, float(sum_of(with_links, rows)) - _fractional_knapsack(gains, menu.cost, menu.money)
        )
    return np.append(at_best, total)


def _fractional_knapsack(gains: Floats, costs: Floats, money: float) -> float:
    total = float(gains[costs == 0].sum())
    priced = np.flatnonzero(costs > 0)
    for at in priced[np.argsort(-gains[priced] / costs[priced])].tolist():
        share = min(1.0, money / costs[at])
        total, money = total + share * gains[at], max(0.0, money - share * costs[at])
    return total

"""The actions as arrays: which go together, and the probabilities that buying some of them gives."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from relcore.errors import InputError, quoted
from relcore.model import Action, Circuit, Element, Link, Scenario
from relcore.model.classing import law_bought
from relcore.model.network import Bools, Floats, Ints
from relcore.model.parts import Part, elements_of, place
from relcore.questions.question import Question

Purchase = tuple[int, ...]  # positions of actions, rising
_NO_CLASS = -1


class Change(NamedTuple):
    """What one action does."""

    elements: Ints  # those that it builds or names
    failure: Floats  # their probabilities then
    joined: Ints  # and their classes
    classes: Ints  # those that it names
    by_element: Floats  # what its law would give each element that could be in those


class Menu:
    """Elements are those of `whole`, the network with every new link. One not built is always down."""

    def __init__(self, question: Question, scenario: Scenario, money: float, most: int) -> None:
        self.actions = [action for action in scenario.actions if action.cost <= money * (1 + 1e-12)]
        self.cost = np.array([action.cost for action in self.actions])
        self.money, self.most = money * (1 + 1e-12), most
        self._plain = replace(scenario, actions=(), assumptions=())
        names = (name for number in count() if (name := f"new {number}") not in scenario.link_index)
        self._new = [[replace(link, id=next(names)) for link in action.add] for action in self.actions]
        self.builders = frozenset(at for at, links in enumerate(self._new) if links)
        self.whole = self.network_with(self.builders)
        self._question, self._parts = question, question.parts(self.whole)
        self.elements = elements_of(self._parts)
        self.probabilities = np.array(question.probabilities(self.whole))
        self._position = {element: at for at, element in enumerate(self.elements)}
        self._classes = np.array([self._class_of(part) for part in self._parts], np.int32)
        self.is_new = np.isin(
            np.arange(len(self._classes)), range(len(scenario.links), len(self.whole.links))
        )
        self.before = np.where(self.is_new, 1.0, self.probabilities)
        self._classes[self.is_new] = _NO_CLASS
        self.changes = [self._own_change(*pair) for pair in zip(self.actions, self._new, strict=True)]
        self.changes = [self._with_members(*pair) for pair in zip(self.actions, self.changes, strict=True)]
        self._rivals = _rivals(self.actions)

    def network_with(self, builders: frozenset[int]) -> Scenario:
        added = [link for at in sorted(builders) for link in self._new[at]]
        return replace(self._plain, links=(*self._plain.links, *added))

    def columns_of(self, network: Scenario) -> Ints:
        own = elements_of(self._question.parts(network))
        return np.array([self._position[element] for element in own], np.int32)

    def cost_of(self, purchase: Purchase) -> float:
        return float(self.cost[list(purchase)].sum())

    def failure(self, purchase: Purchase) -> Floats:
        failure, classes = self.before.copy(), self._classes.copy()
        changes = [self.changes[at] for at in purchase]
        for change in changes:
            failure[change.elements], classes[change.elements] = change.failure, change.joined
        for change in changes:
            for named in change.classes:
                np.copyto(failure, change.by_element, where=classes == named)
        return failure

    def extremes(self) -> Floats:
        """Return the least and the most that any purchase makes of each element's probability."""
        least, most = self.before.copy(), self.before.copy()
        for change in self.changes:
            members = np.flatnonzero(~np.isnan(change.by_element))
            for elements, failure in (
                (change.elements, change.failure),
                (members, change.by_element[members]),
            ):
                least[elements] = np.minimum(least[elements], failure)
                most[elements] = np.maximum(most[elements], failure)
        return np.array([least, most])

    def addable(self, purchase: Purchase) -> Bools:
        """Return which actions could be bought as well."""
        can_add = (self.cost <= self.money - self.cost_of(purchase)) & (len(purchase) < self.most)
        for at in purchase:
            can_add[self._rivals[at]] = False
        return can_add

    def without_rivals(self, purchase: Purchase, action: int) -> Purchase:
        return tuple(at for at in purchase if at not in self._rivals[action])

    def every_purchase(self, purchase: Purchase = ()) -> Iterator[Purchase]:
        yield purchase
        first = purchase[-1] + 1 if purchase else 0
        for added in (first + np.flatnonzero(self.addable(purchase)[first:])).tolist():
            yield from self.every_purchase((*purchase, added))

    def _class_of(self, part: Part | Circuit) -> int:
        return self.whole.class_index.get(self.whole.class_of(part) or "", _NO_CLASS)

    def _own_change(self, action: Action, links: list[Link]) -> Change:
        named = [Element(kind, name) for kind, name in action.changed if kind != "class"]
        parts = [*links, *(replace(self.whole.part(element), failure=action.failure) for element in named)]
        return Change(
            np.array([self._position[Element(part.kind, part.id)] for part in parts], np.int32),
            np.array([self.whole.probability(part) for part in parts]),
            np.array([self._class_of(part) for part in parts], np.int32),
            np.array([self.whole.class_index[name] for name in action.classes], np.int32),
            np.empty(0),
        )

    def _with_members(self, action: Action, change: Change) -> Change:
        """A class's members are those that it has now, and those that other actions would give it."""
        if not action.classes:
            return change
        is_member = np.isin(self._classes, change.classes)
        for other in self.changes:
            is_member[other.elements[np.isin(other.joined, change.classes)]] = True
        law, parts, by_element = (
            law_bought(self.whole, action),
            self._parts,
            np.full(len(is_member), np.nan),
        )
        for at in np.flatnonzero(is_member).tolist():
            try:
                by_element[at] = law.probability(self.whole.epsilon, getattr(parts[at], "length_km", None))
            except InputError as error:
                raise InputError(
                    f"{place(action)}, for the {parts[at].kind} {quoted(parts[at].id)}: {error}"
                ) from None
        return change._replace(by_element=by_element)


def _rivals(actions: list[Action]) -> list[list[int]]:
    """Return, for each action, itself and its alternatives."""
    naming: dict[tuple[str, str], list[int]] = {}
    for at, action in enumerate(actions):
        for thing in action.named:
            naming.setdefault(thing, []).append(at)
    return [sorted({other for thing in action.named for other in naming[thing]}) for action in actions]

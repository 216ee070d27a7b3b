"""The open design: its scenario, question, baselines and prices, their undo history, and the selection."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count, islice
from typing import Any, NamedTuple

import param

from relcore.front.answers import Question
from relcore.front.runs import check_options
from relcore.front.scenarios import Circle, Element, Scenario
from relgui.state.designs import Designs, with_baseline
from relgui.state.desk import Desk
from relgui.state.edits import exists
from relgui.state.question import QuestionPage

_MOST_UNDOS = 200
_MOST_RECOGNISED = 20  # going back by hand to one of so many versions keeps its results up to date
_MOST_PARTS_KEPT = 2_000_000  # over the whole history, so that huge networks keep fewer steps


class _Version(NamedTuple):
    scenario: Scenario
    question: QuestionPage
    choices: Mapping[str, Any]
    designs: Designs
    prices: Mapping[str, float]
    problem: int
    opening: int
    desk: Desk
    is_own: bool


class Document(param.Parameterized):
    scenario = param.Parameter(doc="Every node has x and y, and it asks `question`.")
    question = param.Parameter(doc="The `Question` being asked.")
    choices = param.Parameter(doc="A value for each of its options.")
    designs = param.Parameter((), doc="The `Designs` that are set aside to compare with it.")
    prices = param.Parameter(doc="By id: what a proposed link was to cost, in the planner's own unit.")
    problem = param.Integer(0, doc="Changes with anything that could change the answer.")
    opening = param.Integer(0, doc="Changes when another network takes this one's place.")
    desk = param.Parameter(doc="The `Desk` of this opening.")
    is_own = param.Boolean(False, doc="Whether it holds work that the catalogue could not give again.")
    selection = param.Parameter(frozenset(), doc="A frozenset of `Element`.")

    def __init__(self, scenario: Scenario, question: QuestionPage) -> None:
        super().__init__(
            scenario=asking(scenario, question),
            question=question,
            choices=checked_choices(question, {}),
            prices={},
            desk=Desk(),
        )
        self._numbers = count(1)
        self._past: deque[_Version] = deque()
        self._future: deque[_Version] = deque()
        self._gesture: object = None

    @property
    def asked(self) -> Question:
        """The library's question, with the choices."""
        return self.question.asks.with_choices(self.choices)

    @property
    def baseline(self) -> Scenario | None:
        return self.designs[0].scenario if self.designs else None

    @property
    def previous(self) -> Scenario | None:
        """The scenario before the last step, unless that step opened this one."""
        return self._past[-1].scenario if self._past and self._past[-1].opening == self.opening else None

    @property
    def earlier_designs(self) -> Designs:
        """Those that were set aside for the network that was open before this one."""
        return next((old.designs for old in reversed(self._past) if old.opening != self.opening), ())

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def commit(
        self,
        scenario: Scenario,
        cosmetic: bool = False,
        gesture: object = None,
        designs: Designs | None = None,
        prices: Mapping[str, float] = {},
    ) -> None:
        """Take an edited scenario and, in the same step, any other `designs` and its new links' `prices`.

        A `cosmetic` edit, such as a move, leaves results up to date. Edits in a row with the
        same `gesture`, such as one drag of a slider, are one step of the history.
        """
        scenario = asking(scenario, self.question)
        if scenario == self.scenario:
            return
        version = self._current()._replace(
            scenario=scenario,
            designs=self.designs if designs is None else designs,
            prices={
                name: cost for name, cost in {**self.prices, **prices}.items() if name in scenario.link_index
            },
            is_own=True,
        )
        moves_matter = any(isinstance(shock.region, Circle) for shock in scenario.shocks)
        if moves_matter or not cosmetic:
            version = self._numbered(version)
        (self._show if gesture is not None and gesture == self._gesture else self._advance)(version)
        self._gesture = gesture

    def set_aside(self, designs: Designs) -> None:
        if designs != self.designs:
            self._advance(self._current()._replace(designs=designs, is_own=True))

    def pin(self) -> None:
        self.set_aside(with_baseline(self.designs, self.scenario))

    def ask(self, question: QuestionPage, **choices: Any) -> None:
        """Turn to another question, or change some of this one's choices. Those that two share carry over."""
        shared = {
            name: value for name, value in self.choices.items() if name in checked_choices(question, {})
        }
        choices = checked_choices(question, {**shared, **choices})
        if (question, choices) != (self.question, self.choices):
            scenario = asking(self.scenario, question)
            asked = self._current()._replace(scenario=scenario, question=question, choices=choices)
            self._advance(self._numbered(asked))

    def open(
        self,
        scenario: Scenario,
        question: QuestionPage | None = None,
        *,
        choices: Mapping[str, Any] = {},
        designs: Designs = (),
        prices: Mapping[str, float] = {},
        desk: Desk | None = None,
        selection: Iterable[Element] = (),
        is_own: bool = False,
        undoable: bool = True,
    ) -> None:
        """Put another design in this one's place. It inherits nothing."""
        question, number = question or self.question, next(self._numbers)
        version = _Version(
            scenario=asking(scenario, question),
            question=question,
            choices=checked_choices(question, choices),
            designs=designs,
            prices=prices,
            problem=number,
            opening=number,
            desk=desk or Desk(),
            is_own=is_own,
        )
        (self._advance if undoable else self._show)(version, selection)

    def undo(self) -> None:
        self._step(self._past, self._future)

    def redo(self) -> None:
        self._step(self._future, self._past)

    def select(self, elements: Iterable[Element]) -> None:
        chosen = frozenset(element for element in elements if exists(self.scenario, element))
        if chosen != self.selection:
            self.selection = chosen

    def _current(self) -> _Version:
        return _Version(*(getattr(self, name) for name in _Version._fields))

    def _numbered(self, version: _Version) -> _Version:
        """Return it with a new number for its problem, unless a recent version posed the very same."""
        for old in islice(reversed(self._past), _MOST_RECOGNISED):
            is_asked_alike = (old.opening, old.choices) == (version.opening, version.choices)
            if is_asked_alike and old.scenario == version.scenario:
                return version._replace(problem=old.problem)
        return version._replace(problem=next(self._numbers))

    def _advance(self, version: _Version, selection: Iterable[Element] = ()) -> None:
        self._past.append(self._current())
        self._future.clear()
        kept = sum(_size(old.scenario) for old in self._past)
        while len(self._past) > _MOST_UNDOS or (kept > _MOST_PARTS_KEPT and len(self._past) > 1):
            kept -= _size(self._past.popleft().scenario)
        self._show(version, selection)

    def _step(self, origin: deque[_Version], destination: deque[_Version]) -> None:
        if origin:
            destination.append(self._current())
            self._show(origin.pop())

    def _show(self, version: _Version, selection: Iterable[Element] = ()) -> None:
        self._gesture = None
        kept = self.selection if version.opening == self.opening else selection
        selection = frozenset(element for element in kept if exists(version.scenario, element))
        # param takes objects that it cannot compare for changed, so only what differs is set.
        fields = {**version._asdict(), "selection": selection}
        self.param.update({name: new for name, new in fields.items() if new is not getattr(self, name)})


def asking(scenario: Scenario, question: QuestionPage) -> Scenario:
    """Return the scenario so that, saved or shared, it opens on this question."""
    return scenario if scenario.asked == question.key else replace(scenario, question=question.key)


def checked_choices(question: QuestionPage, choices: Mapping[str, Any]) -> dict[str, Any]:
    return check_options(question.key, question.options, choices)


def _size(scenario: Scenario) -> int:
    return len(scenario.nodes) + len(scenario.links) + len(scenario.shocks)

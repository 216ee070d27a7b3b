"""The open scenario, its undo history and the selection."""

from collections import deque
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

import param

from relcore.model import Element, Scenario
from relgui.state.edits import exists

_MOST_UNDOS = 200
_MOST_PARTS_KEPT = 2_000_000  # over the whole history, so that huge networks keep fewer steps


class _Version(NamedTuple):
    scenario: Scenario
    problem: int
    opening: int
    import_notes: tuple[str, ...]


class Document(param.Parameterized):
    scenario = param.Parameter(doc="Every node has x and y.")
    problem = param.Integer(
        0, doc="Names the question: it changes with any edit that could change the answer."
    )
    opening = param.Integer(0, doc="Changes when another network takes this one's place.")
    import_notes = param.Parameter((), doc="What was assumed when this network was read from a file.")
    selection = param.Parameter(frozenset(), doc="A frozenset of `Element`.")

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario=scenario)
        self._numbers = count(1)
        self._past: deque[_Version] = deque()
        self._future: deque[_Version] = deque()

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def commit(self, scenario: Scenario, cosmetic: bool = False) -> None:
        """Take an edited scenario. A `cosmetic` edit, such as a move, leaves results up to date."""
        if scenario != self.scenario:
            problem = self.problem if cosmetic else next(self._numbers)
            self._advance(self._current()._replace(scenario=scenario, problem=problem))

    def open(self, scenario: Scenario, undoable: bool = True, import_notes: tuple[str, ...] = ()) -> None:
        number = next(self._numbers)
        version = _Version(scenario, number, number, import_notes)
        if undoable:
            self._advance(version)
        else:
            self._show(version)

    def undo(self) -> None:
        self._step(self._past, self._future)

    def redo(self) -> None:
        self._step(self._future, self._past)

    def select(self, elements: Iterable[Element]) -> None:
        chosen = frozenset(element for element in elements if exists(self.scenario, element))
        if chosen != self.selection:
            self.selection = chosen

    def _current(self) -> _Version:
        return _Version(self.scenario, self.problem, self.opening, self.import_notes)

    def _advance(self, version: _Version) -> None:
        self._past.append(self._current())
        self._future.clear()
        kept = sum(_size(old.scenario) for old in self._past)
        while len(self._past) > _MOST_UNDOS or (kept > _MOST_PARTS_KEPT and len(self._past) > 1):
            kept -= _size(self._past.popleft().scenario)
        self._show(version)

    def _step(self, origin: deque[_Version], destination: deque[_Version]) -> None:
        if origin:
            destination.append(self._current())
            self._show(origin.pop())

    def _show(self, version: _Version) -> None:
        kept = self.selection if version.opening == self.opening else ()
        selection = frozenset(element for element in kept if exists(version.scenario, element))
        self.param.update(**version._asdict(), selection=selection)


def _size(scenario: Scenario) -> int:
    return len(scenario.nodes) + len(scenario.links) + len(scenario.shocks)

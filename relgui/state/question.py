"""What the page needs to know of a question. docs/page.md says how to add one."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from relcore.front.runs import Control, Option, Progress, Result, grade
from relcore.front.scenarios import InputError, Scenario
from relgui.state.overlay import Overlay

# A planner's three steps, then a teacher's two, each with its icon.
SECTIONS = {
    "Network": "hub",
    "Risks": "crisis_alert",
    "Improve": "construction",
    "Methods": "show_chart",
    "Learn": "school",
}


def imported(home: str) -> Any:
    """The class at "views.tables.LinksView", whose module need not load until it is shown."""
    module, _, name = home.rpartition(".")
    return getattr(importlib.import_module(f"relgui.{module}"), name)


class Tab(NamedTuple):
    key: str  # in shared links, so it can never change
    section: str
    title: str
    home: str  # of its `View`, under relgui


class Lesson(NamedTuple):
    """A network, what to run on it, and what to say. A shared link's note is one with only its text."""

    name: str = ""  # in its link, so it can never change
    title: str = ""
    summary: str = ""
    look_for: str = ""  # in both texts, `backticks` mark a method
    try_next: str = ""
    scenario: Callable[[], Scenario] = Scenario
    view: str = ""
    settings: Mapping[str, Any] = {}  # of `RunSettings`
    choices: Mapping[str, Any] = {}  # for the question's options


class Role(NamedTuple):
    """The nodes that a question has the visitor pick. They are drawn as diamonds."""

    field: str  # of `Scenario`
    noun: str
    hint: str

    def ids(self, scenario: Scenario) -> tuple[str, ...]:
        return scenario.terminal_ids if self.field == "terminals" else getattr(scenario, self.field)


TERMINALS = Role("terminals", "Terminal", "Click the sites that must stay in contact.")
SOURCES = Role("sources", "Source", "Click the sites that serve the others, such as data centres.")


class QuestionPage:
    """One instance serves every visitor, so it holds no state. An answer is whatever `solve` returns."""

    key: ClassVar[str]  # in shared links, so it can never change
    title: ClassVar[str]
    tabs: ClassVar[Sequence[Tab]]
    lessons: ClassVar[Sequence[Lesson]] = ()
    role: ClassVar[Role | None] = TERMINALS
    options: ClassVar[Sequence[Option]] = ()  # their values are the document's `choices`
    controls: ClassVar[Sequence[str]] = ()  # the homes of `Viewer`s for the card, each given the workspace
    quantity: ClassVar[str] = "Unreliability"  # what `result` measures
    downtime: ClassVar[str] = "Apart a year"  # the heading for it as a time, or "" if it is no probability

    @property
    def has_methods(self) -> bool:
        return any(tab.section == "Methods" for tab in self.tabs)

    def suits(self, scenario: Scenario) -> bool:
        """Whether a network that has just been opened was made for this question."""
        return False

    def first_view(self, scenario: Scenario) -> str:
        return self.tabs[0].key

    def pose(self, scenario: Scenario) -> Scenario:
        """The scenario without whatever would make the library answer another question."""
        return replace(scenario, tiers=None) if scenario.tiers else scenario

    def obstacle(self, scenario: Scenario) -> str:
        """Why nothing can be computed yet and what to do about it, or "" if something can."""
        try:
            scenario.require_terminals()
        except InputError as error:
            return f"{error} Pick them with the Terminals tool." if len(scenario.nodes) > 1 else str(error)
        return ""

    def solve(self, scenario: Scenario, choices: Mapping[str, Any], control: Control, **stop: Any) -> Any:
        """On a job's thread. `stop` has `precision`, `seconds` and `seed`, any of which may be None."""
        raise NotImplementedError

    def best(self, answers: Sequence[Any]) -> Any:
        """The best that is known from these answers to one problem, of which the last is the newest."""
        return answers[-1]

    def result(self, scenario: Scenario, answer: Any) -> Result:
        """The answer as one figure, by which designs are compared."""
        raise NotImplementedError

    def verdict(self, scenario: Scenario, answer: Any, target: float) -> tuple[str, str]:
        """Pass, fail or undecided, and any words on it."""
        outcome = grade(self.result(scenario, answer), target)
        return outcome, "allow more time" if outcome == "undecided" else ""

    def interim(self, progress: Progress) -> Any:
        """An answer to show while Run is still under way, if its progress holds one."""
        return None

    def needs_more_time(self, answer: Any) -> bool:
        """Whether the card should offer a longer run."""
        return False

    def sentence(self, scenario: Scenario) -> str:
        """Markup that leads up to the answer."""
        raise NotImplementedError

    def card(self, scenario: Scenario, answer: Any) -> str:
        """Markup for the answer itself."""
        raise NotImplementedError

    def rows(self, answer: Any) -> list[dict[str, Any]]:
        """The answer as the lines of a CSV file."""
        raise NotImplementedError

    def overlay(self, scenario: Scenario, answer: Any) -> Overlay | None:
        """What the canvas shows of the answer, unless the view on show has an overlay of its own."""
        return None

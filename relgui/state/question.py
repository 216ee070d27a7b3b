"""What the page adds to a question: its views, controls and lessons. docs/page.md says how to add one."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, ClassVar, NamedTuple

from relcore.front.answers import Names, Question
from relcore.front.runs import Option
from relcore.front.scenarios import Scenario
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
    unshared: str = ""  # what a link does not repeat of it, for the Share dialog
    retitle: Callable[[Scenario], str] | None = (
        None  # for a title that follows the scenario. A blank hides it
    )

    def title_for(self, scenario: Scenario) -> str:
        title = self.retitle(scenario) if self.retitle else self.title
        return title if scenario.depends_on_epsilon else title.replace("ε", "rarity")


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
    """What the page adds to one of the library's questions. One instance serves every visitor."""

    asks: ClassVar[type[Question]]
    tabs: ClassVar[Sequence[Tab]]
    lessons: ClassVar[Sequence[Lesson]] = ()
    options: ClassVar[
        Sequence[Option]
    ] = ()  # those that the card sets; their values are the document's `choices`
    controls: ClassVar[Sequence[str]] = ()  # the homes of `Viewer`s for the card, each given the workspace
    uptime: ClassVar[str] = "available"  # the caption for the figure as an availability

    @property
    def key(self) -> str:
        return self.asks.key

    @property
    def role(self) -> Role | None:
        return next((role for role in (TERMINALS, SOURCES) if role.field == self.asks.role), None)

    @property
    def has_methods(self) -> bool:
        return any(tab.section == "Methods" for tab in self.tabs)

    def first_view(self, scenario: Scenario) -> str:
        return self.tabs[0].key

    def obstacle(self, scenario: Scenario) -> str:
        """Return why nothing can be computed yet and what to do about it, or "" if something can."""
        question = self.asks()
        return self.remedy(scenario) if question.lack(scenario) else question.obstacle(scenario)

    def remedy(self, scenario: Scenario) -> str:
        """Return what the scenario lacks, with where on the page to give it."""
        lack = self.asks().lack(scenario)
        return f"{lack} Pick them with the Terminals tool." if len(scenario.nodes) > 1 else lack

    def precision(self, wanted: float | None, seconds: float | None) -> float | None:
        """Return the precision to ask for, given the one that is wanted and the time that there is."""
        return wanted

    def details(self, answer: Any, names: Names) -> str:
        """Return markup for the card's line under the figure, or "" for what the figure rests on."""
        return escape(" ".join(f"{fact.name}: {fact.text}." for fact in answer.facts(names)))

    def cautions(self, answer: Any) -> Sequence[str]:
        """Return what the card should warn of, besides the figure's own warnings."""
        return ()

    def overlay(self, scenario: Scenario, answer: Any) -> Overlay | None:
        """Return what the canvas shows of the answer, unless the view on show has an overlay of its own."""
        return None

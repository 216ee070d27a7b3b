"""The one seam for what is asked. docs/architecture.md says how to add a question.

This module and each question's own `question.py` load before the page's first answer. They therefore import
whatever needs Numba or SciPy inside their methods.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from relcore.errors import InputError
from relcore.figures import SMALLEST, Figure
from relcore.methods.options import Option, check_options
from relcore.model import Circuit, Element, Kind, Scenario
from relcore.model.asking import UPPER_LAYER
from relcore.model.goals import Contract
from relcore.model.layers import missing_from_layer
from relcore.model.parts import Part, elements_of
from relcore.model.scenario import SHARED_FAILURES
from relcore.presenting.listings import Fact, Listing
from relcore.presenting.names import Names
from relcore.questions.findings import Findings
from relcore.questions.harm import Harm
from relcore.questions.targets import Grading
from relcore.runs.budget import Budget
from relcore.runs.combining import roughness
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.wording import estimate_text

if TYPE_CHECKING:
    from relcore.methods.replay.replay import Replay
    from relcore.model.network import Floats
    from relcore.questions.closures import Closures
    from relcore.questions.objective import Objective
    from relcore.runs.runner import Runner

Emphasis = Callable[[str], str]  # marks up a node's name within a sentence


class Rows(NamedTuple):
    """What a question gives a figure for, such as each site. One that has no rows has one with no name."""

    ids: Sequence[str] = ("",)
    weights: Sequence[float] = (1.0,)  # in the sum that a budget lowers
    counted: Sequence[bool] = (True,)  # the question's figure is the largest among these

    @property
    def are_named(self) -> bool:
        return self.ids[0] != ""


class Recording(NamedTuple):
    """What is asked of a structure that is to be replayed."""

    failure: Floats  # by `Question.parts`: where to build it. Only what is 0 or 1 here must stay as it is
    work: float
    must_be_exact: bool = False
    seed: int = 0


@dataclass(frozen=True)
class Question(ABC):
    """It holds its options and nothing else, so the same one can be put to any scenario."""

    key: ClassVar[str]  # one of `model.asking.QUESTION_INPUTS`
    title: ClassVar[str]
    section: ClassVar[str] = ""  # the heading of its tables in a report
    quantity: ClassVar[str]  # what its figure measures
    aim: ClassVar[str] = "unreliability"  # what importance is of
    downtime: ClassVar[str] = ""  # the heading for the figure as a time, or "" if it is no probability
    role: ClassVar[str] = ""  # the field of the scenario that lists the nodes it is about, if one does
    row_kind: ClassVar[Kind] = "node"  # what its rows are, if it has rows
    follows_layer: ClassVar[bool] = True  # if not, it is asked of the links whatever the scenario's layer
    model_limits: ClassVar[str] = ""  # what a report should say of how it is modelled
    features: ClassVar[frozenset[str]] = frozenset(
        {SHARED_FAILURES, UPPER_LAYER}
    )  # it refuses any that is not here
    options: ClassVar[Sequence[Option]] = ()  # one for each field

    @classmethod
    def with_choices(cls, choices: Mapping[str, Any]) -> Question:
        return cls(**check_options(cls.key, cls.options, choices))

    @property
    def usual_precision(self) -> float:
        """What a report asks for."""
        return 0.001

    # What it needs

    @abstractmethod
    def lack(self, scenario: Scenario) -> str:
        """Return what the scenario lacks for this question, or "" if nothing."""

    def obstacle(self, scenario: Scenario) -> str:
        """Return why it cannot be put to the scenario, or "" if it can."""
        if unknown := sorted(scenario.features_for(self.key) - self.features):
            return f"The question {self.key} cannot take {' or '.join(unknown)}."
        return (self.lack_on_layer(scenario) if self.is_over_circuits(scenario) else "") or self.lack(
            scenario
        )

    def is_over_circuits(self, scenario: Scenario) -> bool:
        return self.follows_layer and bool(scenario.layer)

    def lack_on_layer(self, scenario: Scenario) -> str:
        """Return what keeps it from being asked of the circuits as a network, or "" if nothing."""
        nodes = scenario.sources if self.role == "sources" else scenario.terminal_ids
        return missing_from_layer(scenario, nodes, self.role.removesuffix("s"))

    def require(self, scenario: Scenario) -> None:
        if obstacle := self.obstacle(scenario):
            raise InputError(obstacle)

    def require_probability(self) -> None:
        if not self.downtime:
            gives = f"the question {self.key} gives the {self.quantity.lower()}"
            raise InputError(f"A target is an availability, and {gives}, which is no probability.")

    def pose(self, scenario: Scenario) -> Scenario:
        """Return the scenario without what would make `estimate` answer another question."""
        has_foreign_tiers = scenario.tiers and "tiers" not in self.features
        return replace(scenario, tiers=None) if has_foreign_tiers else scenario

    def fit_baseline(self, baseline: Scenario, design: Scenario) -> Scenario:
        """Return the baseline with whatever it may borrow from the design, so that both can be asked."""
        return baseline

    def are_comparable(self, one: Scenario, other: Scenario) -> bool:
        """Whether its figure is the same quantity for both."""
        return True

    def differences(self, designs: Sequence[Scenario]) -> list[str]:
        """Return a sentence for each way in which these designs are not asked the same thing."""
        return []

    # In words

    @abstractmethod
    def subject(self, names: Names) -> str:
        """Return whom it is about, such as "between Oslo and Bergen"."""

    @abstractmethod
    def sentence(self, names: Names, emphasis: Emphasis = str) -> str:
        """Return what the figure is, such as "The chance that Oslo and Bergen lose contact"."""

    def outages_subject(self, names: Names, emphasis: Emphasis = str) -> str:
        return "The outages between the terminals"

    def heading(self, names: Names) -> str:
        return f"Question: {self.key} ({self.subject(names)}{self.layer_words(names)})."

    def layer_words(self, names: Names) -> str:
        """Return what follows the `subject` or the `sentence` to say which layer they are about."""
        return " over the circuits" if self.is_over_circuits(names.scenario) else ""

    # Answering

    @abstractmethod
    def solve(self, scenario: Scenario, budget: Budget) -> Answer:
        """With no limit in the budget it stops at 1% or 10 s. Stopped early, it gives what it has."""

    def run(self, scenario: Scenario, request: Request, control: Control) -> Answer:
        """Answer by a named method."""
        self.require_method(scenario, request)
        stop: dict[str, Any] = {"seconds": request.seconds, "precision": request.precision}
        return self.solve(scenario, Budget(**stop, seed=request.seeded().seed or 0, control=control))

    def require_method(self, scenario: Scenario, request: Request) -> None:
        self.require(scenario)
        if request.method != "auto" or request.samples or request.options != Request().options:
            raise InputError(
                f"The question {self.key} has one method, auto, with no options and no number of samples."
            )

    def best(self, answers: Sequence[Answer]) -> Answer:
        """Return the best that is known from answers to one problem, of which the last is the newest."""
        return min(reversed(answers), key=lambda answer: roughness(answer.result))

    @abstractmethod
    def harm(self, scenario: Scenario, control: Control) -> Harm:
        """Return whom it hurts when all that is down for certain is down, and nothing else."""

    def parts(self, scenario: Scenario) -> Sequence[Part | Circuit]:
        """Return all that can fail, in the order of a replay's columns."""
        return scenario.parts_and_circuits if scenario.layer else scenario.parts

    def probabilities(self, scenario: Scenario, epsilon: float | None = None) -> list[float]:
        return [scenario.probability(part, epsilon) for part in self.parts(scenario)]

    def at_probabilities(self, scenario: Scenario, failure: Sequence[float]) -> Scenario:
        return scenario.with_probabilities(dict(zip(elements_of(self.parts(scenario)), failure, strict=True)))

    def rows(self, scenario: Scenario) -> Rows:
        return Rows()

    def record(self, scenario: Scenario, recording: Recording, runner: Runner) -> Replay | None:
        """Return what gives its rows at other probabilities, if it has such a thing for this network."""
        return None

    def report_sections(self, scenario: Scenario, is_asked: bool) -> list[Question]:
        """Return the forms of this question that get a section in a report on this scenario."""
        return []

    @property
    def stand_in(self) -> Question:
        """The question whose outages and weak points a report on this one shows."""
        return self

    # The analyses that only some questions serve. `serves` goes by which of these a subclass defines.

    def narrowed(self, scenario: Scenario, budget: Budget) -> Question:
        """Return it with the row chosen whose cuts or outages are meant, where it has rows."""
        return self

    def serves(self, analysis: str) -> bool:
        return getattr(type(self), analysis) is not getattr(Question, analysis)

    def importance(self, scenario: Scenario, budget: Budget) -> Findings[Any]:
        raise self.refusal("importance")

    def cuts(self, scenario: Scenario, count: int, budget: Budget) -> Findings[Any]:
        raise self.refusal("cuts")

    def pairs(self, scenario: Scenario, among: Sequence[str] | None, budget: Budget) -> Findings[Any]:
        raise self.refusal("pairs")

    def single_failures(self, scenario: Scenario, budget: Budget) -> Findings[Any]:
        raise self.refusal("single-failures")

    def single_failures_listing(self, rows: Sequence[Any], names: Names) -> Listing:
        raise self.refusal("single-failures")

    def outages(self, scenario: Scenario, contract: Contract | None, budget: Budget) -> Any:
        raise self.refusal("outages")

    def objective(self, scenario: Scenario, target: float | None, budget: Budget) -> Objective:
        """Return what new links are to lower, where `improve` has no actions to choose among."""
        raise self.refusal("improve", "New links are not searched for here: give the scenario some actions.")

    def lowered(self, target: float | None) -> str:
        """Return the name of what a budget lowers, or of what is held to the target."""
        raise self.refusal("improve")

    def obstacle_to_actions(self, scenario: Scenario) -> str:
        """Return why it cannot weigh the scenario's actions, or "" if it can."""
        return ""

    def closures(self, scenario: Scenario, groups: Sequence[Sequence[Element]]) -> Closures:
        """Return what tells which rows are down while some of these groups of elements are."""
        raise self.refusal("maintenance")

    def refusal(self, analysis: str, remedy: str = "") -> InputError:
        return InputError(f"{analysis} cannot serve the question {self.key}. {remedy}".strip())


class Shading(NamedTuple):
    """What a map shows of an answer."""

    caption: str = ""
    marked: Sequence[str] = ()  # the nodes that are drawn as squares
    links: Mapping[Element, float] | None = None  # how red each is; unless given, by criticality
    sites: Mapping[str, float] = {}  # each node's own chance


@dataclass(frozen=True)
class Answer:
    """One figure, by which designs are compared and graded. A subclass adds its rows."""

    question: Question
    result: Result
    notes: tuple[str, ...] = field(default=(), kw_only=True)  # about the rows

    @property
    def needs_more_time(self) -> bool:
        return not self.result.trusted and self.result.bounds[1] > SMALLEST

    @property
    def focus(self) -> Question:
        """The question narrowed to the row that gives the figure, for its cuts and its outages."""
        return self.question.stand_in

    @property
    def row_figures(self) -> Mapping[str, Figure]:
        """By the ids of `Question.rows`."""
        return {"": self.result}

    def graded(self, target: float) -> Grading:
        self.question.require_probability()
        grade = self.result.grade(target)
        return Grading(target, grade, "allow more time" if grade == "undecided" else "")

    def summary(self) -> str:
        """Return the answer in a few words, to set beside another's."""
        return estimate_text(self.result)

    def facts(self, names: Names) -> list[Fact]:
        """Return what stands beside the figure."""
        return []

    def listings(self, names: Names, target: float | None = None) -> list[Listing]:
        return []

    def shading(self, scenario: Scenario) -> Shading:
        return Shading()

    def records(self) -> list[dict[str, Any]]:
        """Return the answer as the lines of a CSV file."""
        return [self.result.to_dict()]

    def command(self, file: str, budget: Budget) -> str:
        """Return the command that gives this answer again."""
        point = f"--epsilons {self.result.epsilon:g}"
        return f"relcore sweep {file} --question {self.question.key} {point} {stop_flags(budget)}"


def stop_flags(budget: Budget) -> str:
    return f"--precision {budget.precision:g} --seconds {budget.seconds:.3g} --seed {budget.seed}"


def joined(names: Sequence[str], word: str = "and") -> str:
    """
    >>> joined(["a"]), joined(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    return f" {word} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))

"""The range of the card's answer, given how well the classes' rates are known."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import param

from relcore.front.answers import Budget, Question
from relcore.front.runs import Control
from relcore.front.scenarios import Scenario
from relgui.state.jobs import Job

if TYPE_CHECKING:
    from relcore.front.analyses import Uncertainty

_FIRST_SECONDS, _GROWTH = 8.0, 4
_MOST_KEPT = 8


class Ranged(NamedTuple):
    """With the words that the card needs, since it is drawn before the analyses are imported."""

    found: "Uncertainty"
    seconds: float  # that it was allowed
    digits: int = 2
    ends: str = ""  # blank if it was stopped before there was a range
    chance_met: str = ""


class Asking(NamedTuple):
    """All that a range depends on."""

    problem: int
    target: float | None
    seed: int


def has_spread(scenario: Scenario) -> bool:
    uncertain = {one.id for one in scenario.classes if one.is_uncertain}
    return bool(uncertain) and any(scenario.class_of(part) in uncertain for part in scenario.parts)


class Ranges(param.Parameterized):
    """The card and the Uncertainty view both show what is here, so they never differ."""

    revision = param.Integer(0, doc="Counts the news.")

    def __init__(self, job: Job, asking: Callable[[], Asking]) -> None:
        super().__init__()
        self.job, self._asking = job, asking
        self._started: Asking | None = None
        self._known: dict[Asking, Ranged] = {}

    @property
    def present(self) -> Ranged | None:
        """That of the design as it stands."""
        return self._known.get(self._asking())

    @property
    def next_seconds(self) -> float:
        return _GROWTH * self.present.seconds if self.present else _FIRST_SECONDS

    def follow(self, question: Question, scenario: Scenario, is_answered: bool) -> None:
        """It waits for the answer itself, which should not have to share the workers."""
        if self._started not in (None, self._asking()):
            self._started = None
            self.job.discard()
        if is_answered and not self._started and not self.present and has_spread(scenario):
            self.start(question, scenario)

    def start(self, question: Question, scenario: Scenario) -> None:
        self._started = asking = self._asking()
        seconds = self.next_seconds

        def work(control: Control) -> Ranged:
            return _ranged(question, scenario, Budget(seconds=seconds, seed=asking.seed, control=control))

        def keep(ranged: Ranged) -> None:
            if ranged.ends or asking not in self._known:
                self._known = dict([*self._known.items(), (asking, ranged)][-_MOST_KEPT:])
                self.revision += 1

        self.job.start(work, keep)


def _ranged(question: Question, scenario: Scenario, budget: Budget) -> Ranged:
    from relcore.front.analyses import chance_met_text, digits_for, find_uncertainty, range_text

    found, seconds = find_uncertainty(question, scenario, budget), budget.seconds or 0.0
    if math.isnan(found.nominal):
        return Ranged(found, seconds)
    chance = "" if found.chance_met is None else chance_met_text(found.chance_met)
    return Ranged(found, seconds, digits_for(found), range_text(found), chance)

"""Which question an analysis asks. docs/questions.md gives the rule."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relcore.errors import InputError
from relcore.messages import Message
from relcore.model import Scenario
from relcore.model.asking import as_question_key
from relcore.questions.question import Question, joined
from relcore.questions.registry import QUESTIONS


def _as_estimate_does(scenario: Scenario) -> str:
    return "hops" if scenario.tiers else "contact"


def _sites_or_circuits(scenario: Scenario) -> str:
    return "circuits" if scenario.circuits and not scenario.sources else "sites"


class Analysis(NamedTuple):
    name: str  # of its command
    usual: Callable[[Scenario], str] = lambda _scenario: "contact"  # what it asks where nothing else decides
    method: str = ""  # of `Question`, if only some questions serve it
    follows_page: bool = False  # where the terminals are merely "all"

    def is_served_by(self, key: str) -> bool:
        return not self.method or QUESTIONS[key]().serves(self.method)


ESTIMATE = Analysis("estimate", _as_estimate_does)
SWEEP = Analysis("sweep", _as_estimate_does)
WHAT_IF = Analysis("what-if", _as_estimate_does, follows_page=True)
COMPARE = Analysis("compare", _as_estimate_does, follows_page=True)
REPORT = Analysis("report", lambda one: "sites" if one.sources else _as_estimate_does(one), follows_page=True)
IMPORTANCE = Analysis("importance", method="importance")
CUTS = Analysis("cuts", method="cuts")
PAIRS = Analysis("pairs", method="pairs")
OUTAGES = Analysis("outages", method="outages")
IMPROVE = Analysis("improve", method="lowered")
UNCERTAINTY = Analysis("uncertainty", lambda scenario: scenario.asked)
SINGLE_FAILURES = Analysis("single-failures", _sites_or_circuits, "single_failures")
MAINTENANCE = Analysis("maintenance", _sites_or_circuits, "closures")


@dataclass(frozen=True, kw_only=True)
class Wish:
    """What the user said about the question, outright or by an option that implies one."""

    question: str | None = None
    has_terminals: bool = False
    has_sources: bool = False
    for_sites: bool = False
    options: Mapping[str, Any] = field(
        default_factory=dict
    )  # of questions, such as a routing; None if unsaid

    @property
    def given_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if value is not None}


class Choice(NamedTuple):
    question: Question
    notes: tuple[str, ...] = ()  # they say where the page would ask something else


def choose(analysis: Analysis, designs: Sequence[Scenario], wish: Wish) -> Choice:
    """Return the one question to put to all the designs. The last is the newest, and has the most say."""
    key = _wished(analysis, designs, wish) or _saved(designs)
    notes: tuple[str, ...] = ()
    if key is None:
        key = _by_default(analysis, designs)
        notes = contrast_with_page(analysis, designs[-1], key)
    question = QUESTIONS[key].with_choices(wish.given_options)
    if not analysis.is_served_by(key):
        served = joined(list(filter(analysis.is_served_by, QUESTIONS)), "or")
        raise question.refusal(analysis.name, f"Give --question {served}.")
    return Choice(question, notes)


def contrast_with_page(analysis: Analysis, scenario: Scenario, key: str) -> tuple[Message, ...]:
    """Return a note if the page would open this scenario on another question."""
    if scenario.asked == key:
        return ()
    if analysis is ESTIMATE:
        remedy = "" if scenario.asked in ("contact", "hops") else f"For that, run relcore {scenario.asked}."
    elif analysis.is_served_by(scenario.asked):
        remedy = f"For that, give --question {scenario.asked}."
    else:
        remedy = f"That is a question that {analysis.name} cannot serve."
    text = f"This answers the question {key}, and the page would ask {scenario.asked}. {remedy}"
    return (Message(text.strip(), "contrast", scenario.asked),)


def _wished(analysis: Analysis, designs: Sequence[Scenario], wish: Wish) -> str | None:
    # An option of one question's own makes no sense in another.
    demanded = {_owner_of(option): f"--{option}" for option in wish.given_options}
    if wish.for_sites:
        demanded["sites"] = "--sites"
    if wish.question is not None:
        demanded[as_question_key(wish.question)] = f"--question {wish.question}"
    if len(demanded) > 1:
        clash = " and ".join(f"{flag} asks {key}" for key, flag in demanded.items())
        raise InputError(f"One question is asked at a time, but {clash}.")
    if demanded:
        return next(iter(demanded))
    if wish.has_sources:
        return "sites"
    if wish.has_terminals:
        is_fined = any(design.tiers and design.question != "contact" for design in designs)
        return "hops" if is_fined and analysis.is_served_by("hops") else "contact"
    return None


def _owner_of(option: str) -> str:
    return next(key for key, one in QUESTIONS.items() if any(own.name == option for own in one.options))


def _saved(designs: Sequence[Scenario]) -> str | None:
    keys = sorted({design.question for design in designs if design.question})
    if len(keys) > 1:
        raise InputError(f"These designs ask different questions, {' and '.join(keys)}. Give --question.")
    return keys[0] if keys else None


def _by_default(analysis: Analysis, designs: Sequence[Scenario]) -> str:
    """Return the first that all the designs can answer, of the analysis's usual question and the page's."""
    # Any design's tiers count, so that a cost is never set beside a probability unasked.
    usual = max(map(analysis.usual, designs), key=lambda key: key != "contact")
    on_page = [design.asked for design in reversed(designs) if design.asked != "contact"]
    is_open = analysis.follows_page and all(design.terminals == "all" for design in designs)
    for key in [*on_page, usual] if is_open else [usual, *on_page]:
        question = QUESTIONS[key]()
        if analysis.is_served_by(key) and not any(map(question.lack, fitted(question, designs))):
            return key
    return usual


def fitted(question: Question, designs: Sequence[Scenario]) -> list[Scenario]:
    """Return the designs, each with what it may borrow from the newest one that can be asked."""
    lender = next((design for design in reversed(designs) if not question.lack(design)), designs[-1])
    return [question.fit_baseline(design, lender) for design in designs]

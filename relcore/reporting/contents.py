"""All that a report says, computed for any question within one budget."""

from dataclasses import dataclass, field
from typing import Any

from relcore.errors import InputError
from relcore.messages import of_kind
from relcore.model import Scenario
from relcore.model.goals import MONTH_HOURS, Contract
from relcore.planning.curves import Curves, trace_curves
from relcore.planning.maintenance.results import Maintenance
from relcore.planning.maintenance.reviewing import review_works
from relcore.planning.uncertainty.uncertainty import Uncertainty, find_uncertainty
from relcore.questions.choosing import MAINTENANCE
from relcore.questions.contact.outages.repairs import missing_repairs
from relcore.questions.findings import Findings
from relcore.questions.question import Answer, Question
from relcore.questions.registry import QUESTIONS
from relcore.runs.budget import Budget

ROWS = 10
# Each step gets this share of the time that is left, and never more than so many seconds.
_STEPS = {
    "answer": (0.4, 60),
    "uncertainty": (0.4, 25),
    "baseline": (0.3, 60),
    "section": (0.3, 30),
    "works": (0.3, 30),
    "outages": (0.25, 45),
    "importance": (0.4, 45),
    "cuts": (0.3, 15),
    "single failures": (0.3, 15),
    "curve": (1.0, 30),
}
_CURVE_PRECISION = 0.01  # finer than a logarithmic axis can show


@dataclass
class Section:
    """The tables of one question, from the first of its answers. The others are other forms of it."""

    question: Question
    answers: list[Answer] = field(default_factory=list)
    refusal: str = ""


@dataclass
class Contents:
    answer: Answer
    baseline: Answer | None = None
    uncertainty: Uncertainty | None = None  # where some class has a spread
    sections: list[Section] = field(default_factory=list)
    works: Maintenance | None = None
    no_works: str = ""  # why the scenario's windows were not reviewed
    outages: Any = None  # of `answer.focus`, as are the cuts; None where the question has no such analysis
    importance: Findings | None = None
    cuts: Findings | None = None
    single_failures: Findings | None = None
    curves: Curves | None = None
    commands: list[str] = field(default_factory=list)  # that give each answer again

    @property
    def stop_notes(self) -> list[str]:
        """What was left undone, if anything."""
        answers = [self.answer, self.baseline, *(one for section in self.sections for one in section.answers)]
        notes = [note for answer in answers if answer for note in answer.result.warnings]
        notes += self.outages.warnings if self.outages else ()
        for part in (
            self.uncertainty,
            self.works,
            self.importance,
            self.cuts,
            self.single_failures,
            self.curves,
        ):
            notes += () if part is None else part.notes
        return list(dict.fromkeys(of_kind(notes, "stopped")))


def gather_contents(
    question: Question, scenario: Scenario, baseline: Scenario | None, budget: Budget
) -> Contents:
    """The decision comes first, so that a report that is stopped early still has it."""
    commands = []

    def step(name: str, precision: float | None = None) -> Budget:
        share, most_seconds = _STEPS[name]
        return budget.part(share, at_most=most_seconds, precision=precision)

    def solve(asked: Question, name: str) -> Answer:
        part = step(name, budget.precision or asked.usual_precision)
        answer = asked.solve(scenario, part)
        commands.append(answer.command("scenario.json", part))
        return answer

    found = Contents(solve(question, "answer"), commands=commands)
    if any(one.is_uncertain for one in scenario.classes):
        found.uncertainty = find_uncertainty(question, scenario, step("uncertainty"))
        commands.append(f"relcore uncertainty scenario.json --seed {budget.seed}")
    if baseline:
        found.baseline = question.solve(
            baseline, step("baseline", budget.precision or question.usual_precision)
        )
    for each in (question, *(other() for key, other in QUESTIONS.items() if key != question.key)):
        section = Section(each)
        try:
            for form in each.report_sections(scenario, is_asked=each is question):
                section.answers.append(found.answer if form == question else solve(form, "section"))
        except InputError as error:  # it is too large, which is no reason to go without the rest
            section.refusal = str(error)
        if section.answers or section.refusal:
            found.sections.append(section)
    if scenario.windows:
        served = question if question.serves("closures") else QUESTIONS[MAINTENANCE.usual(scenario)]()
        try:
            found.works = review_works(served, scenario, step("works"))
            commands.append(f"relcore maintenance scenario.json --question {served.key}")
        except InputError as error:
            found.no_works = str(error)
    whole, focus = question.stand_in, found.answer.focus
    if focus.serves("outages") and not missing_repairs(scenario):
        found.outages = focus.outages(scenario, _contract(scenario), step("outages"))
    if whole.serves("importance"):
        found.importance = whole.importance(scenario, step("importance"))
    if focus.serves("cuts"):
        found.cuts = focus.cuts(scenario, ROWS, step("cuts"))
    if whole.serves("single_failures"):
        found.single_failures = whole.single_failures(scenario, step("single failures"))
    designs = [scenario, baseline] if baseline else [scenario]
    found.curves = trace_curves(
        question, designs, step("curve", max(_CURVE_PRECISION, question.usual_precision))
    )
    return found


def _contract(scenario: Scenario) -> Contract | None:
    """Return the scenario's own, or else its target as an allowance for each month."""
    if scenario.contract or not scenario.target:
        return scenario.contract
    return Contract(MONTH_HOURS, scenario.target * MONTH_HOURS)

"""The question `circuits`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from relcore.errors import InputError, quoted
from relcore.figures import Figure, Grade
from relcore.formats.notes import counted
from relcore.messages import Kind, of_kind, without_kind
from relcore.model import Circuit, Element, Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.layers import links_down_for_certain
from relcore.model.limits import MAX_RESTORED
from relcore.model.parts import Part
from relcore.presenting.listings import Fact, Listing
from relcore.presenting.names import Names, first_few
from relcore.presenting.times import hours_text, how_often_text
from relcore.questions.circuits import listings
from relcore.questions.circuits.answer import Circuits, Protection, SharedRisk
from relcore.questions.findings import Findings
from relcore.questions.harm import Harm, Sentence
from relcore.questions.question import Answer, Emphasis, Question, Recording, Rows, Shading, stop_flags
from relcore.questions.targets import GRADE_LOOKS, Grading, grading_of
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from relcore.runs.result import result_of
from relcore.runs.wording import amount_text, figure_text
from relcore.tabular import as_plain

if TYPE_CHECKING:
    from relcore.methods.replay.replay import Replay
    from relcore.questions.circuits.plant import Plant
    from relcore.questions.closures import Closures
    from relcore.questions.contact.importance import Importance
    from relcore.questions.sites.single_failures import SingleFailure
    from relcore.runs.runner import Runner

_MOST_NAMED = 8
_ON_THE_FIGURE: tuple[Kind, ...] = ("alarm", "check", "doubt", "stopped")
_SOLVING_SHARE = 0.4  # of the time, where circuits are protected too


@dataclass(frozen=True)
class CircuitsQuestion(Question):
    key = "circuits"
    title = "Circuits down"
    section = "Circuits"
    quantity = "Worst circuit"
    aim = "number of circuits expected to be down"
    downtime = "Down a year"
    row_kind = "circuit"
    follows_layer = False
    model_limits = (
        "A circuit is up while any of its paths is whole. The time that switching takes, and contention for "
        "shared spare capacity, are not modelled."
    )
    features = Question.features | {"circuits"}

    @property
    def usual_precision(self) -> float:
        return 0.01

    def lack(self, scenario: Scenario) -> str:
        if not scenario.circuits:
            return "The scenario has no circuits. Add some (relcore edit --circuits FILE)."
        restored = [one for one in scenario.circuits if not one.paths]
        if len(restored) > MAX_RESTORED:
            return f"Too many circuits have no path: the limit is {MAX_RESTORED:,}."
        limited = next((one for one in restored if one.max_km is not None), None)
        return scenario.unmeasured_path or (limited.missing_length(scenario.links) if limited else "")

    def differences(self, designs: Sequence[Scenario]) -> list[str]:
        are_alike = len({frozenset(design.circuit_index) for design in designs}) == 1
        return [] if are_alike else ["The designs have different circuits."]

    def subject(self, names: Names) -> str:
        return counted(len(names.scenario.circuits), "circuit")

    def sentence(self, names: Names, emphasis: Emphasis = str) -> str:
        circuits = names.scenario.circuits
        if len(circuits) == 1:
            return f"The chance that the circuit {emphasis(circuits[0].id)} is down"
        return f"The chance that the worst of the {len(circuits):,} circuits is down"

    def solve(self, scenario: Scenario, budget: Budget) -> CircuitsAnswer:
        from relcore.questions.circuits.solving import solve_circuits

        used_before = budget.seconds_used
        found = solve_circuits(self._plant(scenario), budget)
        warnings, seconds = of_kind(found.notes, *_ON_THE_FIGURE), budget.seconds_used - used_before
        result = result_of(
            found.figure, "auto", scenario.epsilon, budget.seed, seconds=seconds, warnings=warnings
        )
        return CircuitsAnswer(self, result, found, notes=without_kind(found.notes, *_ON_THE_FIGURE))

    def solve_and_advise(
        self, scenario: Scenario, protect: Iterable[str] | None, shared: Iterable[str] | None, budget: Budget
    ) -> CircuitsAnswer:
        """Also `protect` some circuits, or "all", and list what one or two have `shared`."""
        self.require(scenario)
        risks = None if shared is None else self.shared(scenario, shared)
        chosen = None if protect is None else _only(scenario, protect)
        answer = self.solve(scenario, budget.part(_SOLVING_SHARE) if chosen else budget)
        rows: Findings[Protection] = self.protect(chosen, "all", budget) if chosen else Findings([])
        found = replace(
            answer.found, protection=tuple(rows), shared=risks, notes=answer.found.notes + rows.notes
        )
        return replace(answer, found=found, notes=answer.notes + rows.notes)

    def protect(self, scenario: Scenario, ids: Iterable[str], budget: Budget) -> Findings[Protection]:
        from relcore.questions.circuits.protection import protect_circuits

        return protect_circuits(_only(scenario, ids), budget)

    def shared(self, scenario: Scenario, ids: Iterable[str]) -> tuple[SharedRisk, ...]:
        from relcore.questions.circuits.weak_points import shared_risks

        chosen = _only(scenario, ids)
        if len(chosen.circuits) > 2:
            raise InputError("Shared risks are listed for one circuit's paths, or for two circuits.")
        return shared_risks(self._plant(chosen))

    def best(self, answers: Sequence[Answer]) -> Answer:
        """The rows matter as much as the figure."""
        return min(reversed(answers), key=lambda one: sum(row.rank for row in one.row_figures.values()))

    def harm(self, scenario: Scenario, control: Control) -> CircuitsHarm:
        plant = self._plant(scenario)
        is_down, broken = plant.down(plant.is_certain), plant.broken_paths(plant.is_certain)
        down = tuple(one.id for one, is_so in zip(plant.circuits, is_down, strict=True) if is_so)
        switched = (one.id for one, mask in zip(plant.circuits, broken * ~is_down, strict=True) if mask)
        return CircuitsHarm(links_down_for_certain(scenario), (), tuple(switched), lost_circuits=down)

    def parts(self, scenario: Scenario) -> Sequence[Part | Circuit]:
        return scenario.parts_and_circuits

    def rows(self, scenario: Scenario) -> Rows:
        count = len(scenario.circuits)
        return Rows(tuple(scenario.circuit_index), [1.0] * count, [True] * count)

    def record(self, scenario: Scenario, recording: Recording, runner: Runner) -> Replay | None:
        from relcore.questions.circuits.recording import record_circuits

        return record_circuits(self._plant(scenario), recording, runner)

    def report_sections(self, scenario: Scenario, is_asked: bool) -> list[Question]:
        return [self] if scenario.circuits else []

    def importance(self, scenario: Scenario, budget: Budget) -> Findings[Importance]:
        from relcore.questions.circuits.weak_points import rank_for_circuits

        return rank_for_circuits(self._plant(scenario), budget)

    def single_failures(self, scenario: Scenario, budget: Budget) -> Findings[SingleFailure]:
        from relcore.questions.circuits.weak_points import fail_each

        return fail_each(self._plant(scenario), budget)

    def single_failures_listing(self, rows: Sequence[SingleFailure], names: Names) -> Listing:
        return listings.single_failures_listing(rows, names)

    def lowered(self, target: float | None) -> str:
        return "worst circuit" if target else "circuits expected down"

    def closures(self, scenario: Scenario, groups: Sequence[Sequence[Element]]) -> Closures:
        from relcore.questions.circuits.closures import CircuitClosures

        return CircuitClosures(self._plant(scenario), groups)

    def _plant(self, scenario: Scenario) -> Plant:
        from relcore.questions.circuits.plant import Plant

        self.require(scenario)
        return Plant(scenario)


def _only(scenario: Scenario, ids: Iterable[str]) -> Scenario:
    """Return it with these circuits alone, in this order."""
    if isinstance(ids, str) and ids == "all":
        return scenario
    if isinstance(ids, str) or not isinstance(ids, Iterable):
        raise InputError(f'Give a list of circuits, or "all", not {quoted(ids)}.')
    circuits = tuple(scenario.part(Element("circuit", name)) for name in dict.fromkeys(map(str, ids)))
    if not circuits:
        raise InputError("The list of circuits is empty.")
    return replace(scenario, circuits=circuits)


@dataclass(frozen=True)
class CircuitsAnswer(Answer):
    found: Circuits

    @property
    def needs_more_time(self) -> bool:
        return not self.found.complete

    @property
    def row_figures(self) -> Mapping[str, Figure]:
        return {row.id: row.figure for row in self.found.circuits}

    def graded(self, target: float) -> Grading:
        """A target binds every circuit, whatever its own SLA."""
        return grading_of(target, [row.figure.grade(target) for row in self.found.circuits], "circuit")

    def summary(self) -> str:
        return (
            f"Circuits expected to be down {figure_text(self.found.down)}, worst circuit {super().summary()}"
        )

    def facts(self, names: Names) -> list[Fact]:
        found, worst = self.found, self.found.circuits[0]
        facts = [Fact("The circuit", f"{worst.id} ({names.ends(worst.source, worst.target)})")]
        if worst.per_year and worst.mean_hours:
            facts.append(
                Fact("Its outages", f"{how_often_text(worst.per_year)}, for {hours_text(worst.mean_hours)}")
            )
        hours = f", or {amount_text(HOURS_A_YEAR * found.expected_down)} circuit-hours a year"
        facts.append(
            Fact("Circuits expected down", figure_text(found.down) + (hours if found.down.trusted else ""))
        )
        return [*facts, *self.sla_facts, *([Fact("Shared", "nothing", "good")] if found.shared == () else [])]

    @property
    def sla_facts(self) -> list[Fact]:
        grades = Counter(row.grade for row in self.found.circuits if row.grade)
        if not grades:
            return []
        worst: Grade = "fail" if grades["fail"] else "undecided" if grades["undecided"] else "pass"
        undecided = f", {grades['undecided']:,} undecided" if grades["undecided"] else ""
        return [Fact("SLAs", f"{grades['pass']:,} of {grades.total():,} met{undecided}", GRADE_LOOKS[worst])]

    def listings(self, names: Names, target: float | None = None) -> list[Listing]:
        found = self.found
        tables = [listings.circuits_listing(found, names, target)]
        if found.protection:
            tables.append(listings.protection_listing(found.protection, names))
        if found.shared:
            tables.append(listings.shared_listing(found.shared, names))
        return tables

    def shading(self, scenario: Scenario) -> Shading:
        return Shading("The redder a link, the more of the circuits' downtime it causes.")

    def records(self) -> list[dict[str, Any]]:
        return list(as_plain(self.found.circuits))

    def command(self, file: str, budget: Budget) -> str:
        return f"relcore circuits {file} {stop_flags(budget)}"


@dataclass(frozen=True)
class CircuitsHarm(Harm):
    weakened: tuple[str, ...]  # the circuits that have lost a path, and are up on another

    def sentences(self, names: Names) -> list[Sentence]:
        down, weakened = self.lost_circuits, self.weakened
        said = [Sentence(f"{counted(len(down), 'circuit')} down: {_some(down)}.", "bad")]
        if not down:
            said = [Sentence("No circuit is down.", "good")]
        if weakened:
            said.append(Sentence(f"Up, with a path lost: {_some(weakened)}.", "warn"))
        return said

    def record(self) -> dict[str, Any]:
        return {"cut_off": self.lost_circuits, "down": self.lost_circuits, "weakened": self.weakened}

    def facts(self, names: Names) -> list[Fact]:
        facts = [Fact("Down", ", ".join(self.lost_circuits) or "no circuit")]
        return [*facts, Fact("With a path lost", ", ".join(self.weakened))] if self.weakened else facts


def _some(ids: Sequence[str]) -> str:
    return first_few(ids[:_MOST_NAMED], len(ids))

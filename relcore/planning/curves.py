"""Designs' answers as failures get rarer or commoner."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from relcore.errors import InputError
from relcore.messages import Message, of_kind
from relcore.model import Scenario
from relcore.presenting.listings import Column, Listing, number_column
from relcore.questions.choosing import fitted
from relcore.questions.findings import Findings
from relcore.questions.question import Question
from relcore.runs.budget import Budget
from relcore.runs.result import Result
from relcore.runs.wording import estimate_text
from relcore.tabular import record_of

EPSILONS = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6)
SCALES = (10.0, 3.0, 1.0, 0.3, 0.1, 0.01)


class Curves(NamedTuple):
    is_scaled: bool  # the axis multiplies every probability, since some design does not depend on ε
    points: list[list[tuple[float, Result]]]  # by design
    notes: tuple[str, ...] = ()


def trace_curves(question: Question, designs: Sequence[Scenario], budget: Budget) -> Curves:
    """Return all designs on one axis. An ε at which a law would pass 1 is left out."""
    from relcore.planning.replayed_points import replay_points  # the first answer does not wait for Numba

    is_scaled = not all(design.depends_on_epsilon for design in designs)
    points: list[list[tuple[float, Result]]] = [[] for _ in designs]
    left = sum(len(_axis(design, is_scaled)) for design in designs)
    for line, design in zip(points, designs, strict=True):
        variants = {}
        for value in _axis(design, is_scaled):
            with suppress(InputError):
                variants[value] = _probabilities_at(question, design, value, is_scaled)
        replayed = replay_points(question, design, variants, is_scaled, budget.part(1 / len(designs) / 2))
        for value in variants:
            if value not in replayed and budget.is_spent:
                done = sum(map(len, points))
                stopped = Message(f"It was stopped early, after {done} of {done + left} points.", "stopped")
                return Curves(is_scaled, points, (stopped,))
            if value not in replayed:
                variant = design.scaled(value) if is_scaled else design.at(value)
                replayed[value] = question.solve(variant, budget.for_one_of(left)).result
            line.append((value, replayed[value]))
            left -= 1
    return Curves(is_scaled, points)


def _probabilities_at(question: Question, design: Scenario, value: float, is_scaled: bool) -> Sequence[float]:
    if is_scaled:
        return [min(1.0, value * chance) for chance in question.probabilities(design)]
    return question.probabilities(design, value)


def _axis(design: Scenario, is_scaled: bool) -> Sequence[float]:
    return SCALES if is_scaled else sorted({*EPSILONS, design.epsilon} - {0}, reverse=True)


@dataclass(frozen=True, kw_only=True)
class Point(Result):
    """One design's result at one ε or scale."""

    PUBLIC = f"design scale ratio {Result.PUBLIC} question"

    design: str
    scale: float  # the factor on every probability
    ratio: float | None  # to the baseline's estimate at the same point
    question: str


class Comparison(NamedTuple):
    points: Findings[Point]
    is_scaled: bool

    def listing(self, quantity: str) -> Listing:
        def place(point: Point) -> float:
            return point.scale if self.is_scaled else point.epsilon

        def cells(point: Point) -> tuple[object, ...]:
            return point.design, place(point), estimate_text(point), point.standing, point.ratio

        axis = number_column("Scale" if self.is_scaled else "ε")
        columns = (
            Column("Design"),
            axis,
            Column(quantity, kind="number"),
            Column("Evidence"),
            number_column("× baseline"),
        )
        return Listing("Designs", columns, sorted(self.points, key=place, reverse=True), cells)


def compare_designs(
    question: Question, names: Sequence[str], designs: Sequence[Scenario], budget: Budget
) -> Comparison:
    """Return each design's curve beside the first's."""
    designs = fitted(question, designs)
    for name, design in zip(names, designs, strict=True):
        if obstacle := question.obstacle(design):
            raise InputError(f"{name}: {obstacle} To compare by another question, give --question.")
    curves = trace_curves(question, designs, budget)
    baseline = {value: result.estimate for value, result in curves.points[0]}
    points = [
        Point(
            design=name,
            scale=value if curves.is_scaled else 1.0,
            ratio=result.estimate / baseline[value] if baseline.get(value) else None,
            question=question.key,
            limits=result.limits,
            **record_of(result),
        )
        for name, line in zip(names, curves.points, strict=True)
        for value, result in line
    ]
    checks = dict.fromkeys(check for point in points for check in of_kind(point.warnings, "check"))
    notes = (*question.differences(designs), *checks, *curves.notes)
    return Comparison(Findings(points, notes, question.key), curves.is_scaled)

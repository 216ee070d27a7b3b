"""Importance, added up by class of plant."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from relcore.errors import InputError
from relcore.figures import CLOSE, PROMISED_ERRORS, Rated, weakest
from relcore.model import Scenario
from relcore.presenting.listings import EVIDENCE, Column, Listing
from relcore.questions.contact.importance import Importance
from relcore.runs.wording import number_text


@dataclass(frozen=True, kw_only=True)
class ClassImportance(Rated):
    """`criticality` is the share by which the answer rises for each share by which the class's rate does."""

    PUBLIC = "kind id members birnbaum criticality exact std_error trusted proven"

    kind: str = "class"
    id: str
    members: int
    birnbaum: float
    criticality: float
    std_error: float  # of `birnbaum`


def require_classes(scenario: Scenario) -> None:
    if not scenario.classes:
        raise InputError("The scenario has no classes of plant to add up by.")


def by_class(rows: Sequence[Importance], scenario: Scenario) -> list[ClassImportance]:
    """Return the most critical first. Rough rows do no harm where they are a small part of the sum."""
    members: dict[str, list[Importance]] = {}
    for row in rows:
        if name := scenario.class_of(scenario.part(row.element)):
            members.setdefault(name, []).append(row)
    found = []
    for name, own in members.items():
        chances = [scenario.probability(scenario.part(row.element)) for row in own]
        total = math.fsum(row.birnbaum * chance for row, chance in zip(own, chances, strict=True))
        error = math.fsum(row.std_error * chance for row, chance in zip(own, chances, strict=True))
        standing = weakest(own)
        if PROMISED_ERRORS * error < total * (CLOSE - 1) / (CLOSE + 1):
            standing |= {"trusted": True, "proven": True}
        sums: dict[str, Any] = {
            key: math.fsum(getattr(row, key) for row in own)
            for key in ("birnbaum", "criticality", "std_error")
        }
        found.append(ClassImportance(id=name, members=len(own), **sums, **standing))
    return sorted(found, key=lambda row: -row.criticality)


def class_importance_listing(rows: Sequence[ClassImportance]) -> Listing:
    top = max((row.criticality for row in rows), default=0.0)

    def cells(row: ClassImportance) -> tuple[object, ...]:
        bar = round(row.criticality / top, 3) if top else 0
        return row.id, row.members, row.criticality, None if row.exact else row.standing, bar

    columns = (
        Column("Class"),
        Column("Members", "{:,}".format, "number"),
        Column("Criticality", lambda share: f"{number_text(100 * share, 3)}%", "number"),
        EVIDENCE,
        Column("", kind="bar"),
    )
    about = "The sum of its members'. It passes 100% where several of them must fail together."
    return Listing("By class", columns, rows, cells, lambda row: row.id, about)

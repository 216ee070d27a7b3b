"""The tables of an answer about circuits."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from relcore.model import Circuit, Element
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.path_text import path_text
from relcore.presenting.listings import (
    A_YEAR,
    EVIDENCE,
    Column,
    Evidence,
    FigureCell,
    Listing,
    chips_column,
    figure_column,
    number_column,
)
from relcore.presenting.names import Names
from relcore.presenting.times import hours_text, how_often_text
from relcore.questions.circuits.answer import CircuitRow, Circuits, Protection, SharedRisk
from relcore.runs.wording import amount_text, number_text, percent_text

if TYPE_CHECKING:
    from relcore.questions.sites.single_failures import SingleFailure

_MOST_NAMED = 3
ROUND_TRIP = Column("Round trip", lambda ms: f"{number_text(ms, 3)} ms", "number")


class _Rough(float):
    """A chance of a breach that may be off by over 5%."""


def scheme_of(circuit: Circuit) -> str:
    return {0: "restored", 1: "one path", 2: "1+1"}.get(len(circuit.paths), f"{len(circuit.paths)} paths")


def sla_text(sla: float) -> str:
    return f"{100 * sla:.12g}%"


def breach_text(chance: float, is_rough: bool) -> str:
    return ("≈ " if is_rough else "") + percent_text(chance)


def circuits_listing(found: Circuits, names: Names, target: float | None = None) -> Listing:
    scenario, evidence = names.scenario, Evidence([row.figure for row in found.circuits])

    def cells(row: CircuitRow) -> tuple[object, ...]:
        circuit = scenario.circuits[scenario.circuit_index[row.id]]
        # On one path, all of it is a single point, which needs no list.
        weak = [names.with_kind(one) for one in row.single_points] if len(circuit.paths) != 1 else ()
        return (
            row.id,
            names.ends(row.source, row.target),
            scheme_of(circuit),
            FigureCell(row.figure),
            row.estimate if row.trusted else None,
            row.per_year if row.estimate < 1 else None,
            row.mean_hours,
            row.round_trip_ms,
            row.sla,
            row.grade,
            _Rough(row.breach) if row.breach_is_rough and row.breach is not None else row.breach,
            row.figure.grade(target) if target else None,
            weak or None,
            evidence.cell(row.figure),
        )

    columns = (
        Column("Circuit"),
        Column("Between"),
        Column("Paths"),
        figure_column("Down"),
        A_YEAR,
        Column("Outages", how_often_text, "number"),
        Column("Each", hours_text, "number"),
        ROUND_TRIP,
        Column("SLA", sla_text, "number"),
        Column("Grade", kind="grade"),
        Column("Breach", lambda chance: breach_text(chance, isinstance(chance, _Rough)), "number"),
        Column("Target", kind="grade"),
        chips_column("Single points", _MOST_NAMED),
        EVIDENCE,
    )
    about = [evidence.sentence]
    if any(row.breach is not None for row in found.circuits):
        about.append(
            f"Breach is the chance of more downtime than the SLA allows in {hours_text(found.period_hours)}."
        )
    if any(row.breach_is_rough for row in found.circuits):
        about.append("One marked ≈ may be off by over 5%, since its outages come in bursts.")
    return Listing("Every circuit", columns, found.circuits, cells, _key, " ".join(about).strip())


def protection_listing(rows: Sequence[Protection], names: Names) -> Listing:
    scenario = names.scenario

    def cells(row: Protection) -> tuple[object, ...]:
        circuit = scenario.circuits[scenario.circuit_index[row.id]]
        added = "; ".join(path_text(path, scenario, circuit) for path in row.added)
        search = "the best there is" if row.optimal else "the best found"
        return row.id, row.before, FigureCell(row.figure), added or "nothing helps", row.round_trip_ms, search

    columns = (
        Column("Circuit"),
        number_column("Down now"),
        figure_column("Down then"),
        Column("Path to add"),
        ROUND_TRIP,
        Column("It is"),
    )
    return Listing("Protection", columns, rows, cells, _key)


def shared_listing(rows: Sequence[SharedRisk], names: Names) -> Listing:
    def cells(row: SharedRisk) -> tuple[object, ...]:
        return (
            names.with_kind(row.element),
            row.probability,
            row.probability or None,
            list(row.takes_down) or None,
        )

    columns = (Column("Shared"), number_column("Fails with", 3), A_YEAR, chips_column("Takes down alone"))
    return Listing("What they share", columns, rows, cells, lambda row: row.element)


def single_failures_listing(rows: Sequence["SingleFailure"], names: Names) -> Listing:
    def cells(row: "SingleFailure") -> tuple[object, ...]:
        hours = HOURS_A_YEAR * row.probability * row.weight
        name = names.with_kind(Element(row.kind, row.id))
        return name, row.probability, row.cut_off_count, hours, list(row.cut_off) or ["none"]

    columns = (
        Column("Failure"),
        number_column("Probability", 3),
        Column("Circuits", "{:,}".format, "number"),
        Column("Circuit-hours a year", amount_text, "number"),
        chips_column("Takes down", 2 * _MOST_NAMED),
    )
    has_perfect = any(not row.probability for row in rows)
    about = "Rows of probability 0 show what would happen if they could fail." if has_perfect else ""
    return Listing("Single failures", columns, rows, cells, lambda row: Element(row.kind, row.id), about)


def _key(row: CircuitRow | Protection) -> Element:
    return Element("circuit", row.id)

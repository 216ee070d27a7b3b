"""Circuits and windows from a table that was pasted or opened, with a preview of what was understood."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from relcore.errors import InputError
from relcore.formats.further_sheets import with_more
from relcore.formats.further_tables import read_circuit_table, read_window_table
from relcore.formats.notes import Doubt, Notes, counted, listed
from relcore.formats.plant.tables import without_options
from relcore.model import Circuit, Scenario, Window
from relcore.model.kinds import plural
from relcore.model.law_text import law_text
from relcore.model.path_text import path_text
from relcore.presenting.listings import Column, Listing, chips_column, exact_column
from relcore.presenting.names import Names
from relcore.questions.traffic.pasting import Offer, Pasted

_CIRCUIT_COLUMNS = (
    Column("Circuit"),
    Column("Between"),
    chips_column("Paths"),
    Column("SLA", lambda share: f"{100 * share:.12g}%", "number"),
    exact_column("Longest, km"),
    Column("Own failure"),
    exact_column("Capacity"),
    exact_column("Metric"),
)
_WINDOW_COLUMNS = Column("Window"), Column("Start"), Column("End"), chips_column("Down", 6)


def pasted_circuits(scenario: Scenario, data: bytes | str) -> Pasted:
    """A row for each circuit, path or hop. `data` is text, or a file's bytes."""
    notes, names = Notes(), Names(scenario)
    circuits = without_options(read_circuit_table, data, scenario, notes)

    def cells(one: Circuit) -> tuple[object, ...]:
        paths = [path_text(path, scenario, one) for path in one.paths] or ["any route"]
        terms = one.sla, one.max_km, law_text(one.failure) or None, one.capacity, one.metric
        return one.id, names.ends(one.source, one.target), paths, *terms

    listing = Listing("Pasted circuits", _CIRCUIT_COLUMNS, circuits, cells, about=_about(scenario, circuits))
    return Pasted(listing, _checks(notes), _offers(scenario, circuits))


def pasted_windows(scenario: Scenario, data: bytes | str) -> Pasted:
    """Rows of an id, a start, an end or a duration, and what is down. `data` is text, or a file's bytes."""
    notes, names = Notes(), Names(scenario)
    try:
        windows = read_window_table(data, scenario, notes)
        offers = _offers(scenario, windows)
    except Doubt as doubt:
        windows, offers = _in_each_order(data, scenario, doubt, notes)

    def cells(one: Window) -> tuple[object, ...]:
        down = [names.with_kind(element) for element in one.elements]
        return (
            one.id,
            *(f"{time.day} {time:%b %Y %H:%M %Z}".strip() for time in (one.opens, one.closes)),
            down,
        )

    listing = Listing("Pasted windows", _WINDOW_COLUMNS, windows, cells, about=_about(scenario, windows))
    return Pasted(listing, _checks(notes), offers)


def _in_each_order(
    data: bytes | str, scenario: Scenario, doubt: Doubt, notes: Notes
) -> tuple[list[Window], list[Offer]]:
    """Where day and month could be either way round, the user chooses by which offer they take."""
    orders = [remedy.value for remedy in doubt.remedies if remedy.option == "dates"]
    if len(orders) != 2:
        raise InputError(f"{doubt} Write each time like 2027-03-31 22:00, all with a zone or none.") from None
    readings, faults = {}, []
    for order in orders:
        try:
            readings[order] = read_window_table(data, scenario, notes, order)
        except InputError as error:
            faults.append(f"Read {order}: {error}")
    if not readings:
        raise InputError(" ".join([str(doubt), *faults])) from None
    notes.caution(f"{doubt} They are shown {next(iter(readings))}.")
    offers = [
        Offer(f"Use these, {order}", with_more(scenario, "window", found))
        for order, found in readings.items()
    ]
    return next(iter(readings.values())), offers


def _about(scenario: Scenario, parts: Sequence[Circuit | Window]) -> str:
    kind = parts[0].kind
    known = [part.id for part in parts if part.id in scenario.index(kind)]
    return f"{counted(len(parts), kind)} read." + (
        f" They take the place of {listed(known)}." if known else ""
    )


def _offers(scenario: Scenario, parts: Sequence[Circuit | Window]) -> list[Offer]:
    kind = parts[0].kind
    alone: dict[str, Any] = {plural(kind): tuple(parts)}
    if not (present := scenario.parts_of(kind)):
        return [Offer("Use these", replace(scenario, **alone))]
    return [
        Offer("Add these", with_more(scenario, kind, parts)),
        Offer(f"Replace {counted(len(present), kind)}", replace(scenario, **alone)),
    ]


def _checks(notes: Notes) -> list[str]:
    return [note.text for note in notes.at("check")]

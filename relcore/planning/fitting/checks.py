"""What the reader of a fit should know before trusting it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.notes import Notes, Remedy, counted, listed
from relcore.formats.tickets.options import COUNTABLE
from relcore.formats.tickets.tickets import REASONS, LeftOut, Log, rows_text
from relcore.messages import Message, as_checks
from relcore.model import Element, FibreCuts, Fixed, PlantClass, Power, Repairable, Scenario
from relcore.model.classing import members_of
from relcore.planning.fitting.outages import HOUR, Outage
from relcore.planning.fitting.rates import FittedClass
from relcore.presenting.times import hours_text
from relcore.runs.wording import number_text, percent_text

_FEW_OUTAGES = 10  # below this the spread is itself rough
_SURELY_SEEN = 3.0  # expected outages, of which a log shows none once in twenty times
_UNLIKELY_QUIET = 0.001
_OFTEN_DOWN = 0.05


def announce_left_out(left_out: Sequence[LeftOut], notes: Notes, any_counted: bool) -> None:
    said = []
    for reason, title in REASONS.items():
        if rows := [row for row in left_out if row.reason == reason]:
            text = f"{counted(len(rows), 'ticket')} not counted ({title.lower()}): {rows_text(rows)}."
            remedies = [Remedy("Count them", "count", [reason])] if reason in COUNTABLE else []
            notes.caution(text, *remedies)
            said.append(f"{text} {rows[0].detail}")
    if not any_counted:
        raise InputError(" ".join(["No ticket is left to count.", *said]))


def announce_pools(scenario: Scenario, pools: Sequence[PlantClass], notes: Notes) -> None:
    for pool in pools:
        members = [scenario.part(member) for member in members_of(scenario)[pool.id]]
        notes.add(f"{counted(len(members), members[0].kind)} in no class became the class {quoted(pool.id)}.")


def doubt_period(outages: Sequence[Outage], log: Log, notes: Notes) -> None:
    """A period longer than the log makes every rate too low."""
    hours = (log.end - log.start) / HOUR
    for side, quiet in (("first", outages[0].start), ("last", hours - outages[-1].start)):
        if quiet > 0.05 * hours and math.pow(max(0.0, 1 - quiet / hours), len(outages)) < _UNLIKELY_QUIET:
            notes.caution(
                f"No outage began in the period's {side} {hours_text(quiet)}. If the log does not cover "
                "those, shorten the period, or the rates are too low."
            )


def class_checks(scenario: Scenario, rows: Sequence[FittedClass]) -> Iterator[Message]:
    for row in rows:
        if row.members and not row.fitted:
            yield from as_checks([_why_kept(row)])
    if few := [row.id for row in rows if row.fitted and row.outages < _FEW_OUTAGES]:
        yield Message(f"With fewer than {_FEW_OUTAGES} outages, the spread is itself rough: {listed(few)}.")
    yield from as_checks(_not_by_length(scenario, rows))
    yield from as_checks(_often_down(scenario, rows))
    yield from as_checks(_stale_actions(scenario, {row.id for row in rows if row.fitted}))


def _why_kept(row: FittedClass) -> str:
    name = f"The class {quoted(row.id)}"
    if row.outages:
        lack = "its tickets take no time" if row.exposure else "its members have no length"
        return f"{name} keeps its law, since {lack}."
    if row.expected is not None and row.expected > _SURELY_SEEN:
        return (
            f"{name} has no ticket, and keeps its law, which expects {number_text(row.expected, 2)} outages. "
            "Either the log does not cover it, or that rate is too high."
        )
    return f"{name} has no ticket, and keeps its law."


def _not_by_length(scenario: Scenario, rows: Sequence[FittedClass]) -> Iterator[str]:
    members = members_of(scenario)
    for row in (row for row in rows if row.fitted and isinstance(row.before, Power | Fixed)):
        lengths = {getattr(scenario.part(member), "length_km", None) for member in members[row.id]}
        if None not in lengths and len(lengths) > 1:
            yield (
                f"Long and short links of {quoted(row.id)} get one rate. To fit by length, first give them a "
                "law by length, whatever its rate."
            )


def _often_down(scenario: Scenario, rows: Sequence[FittedClass]) -> Iterator[str]:
    """Exposure is the whole period, though what is down cannot fail."""
    members = members_of(scenario)
    for row in (row for row in rows if row.fitted):
        lengths = [getattr(scenario.part(member), "length_km", None) or 0 for member in members[row.id]]
        chance = row.failure.probability(scenario.epsilon, sum(lengths) / len(lengths))
        if chance > _OFTEN_DOWN:
            yield (
                f"The class {quoted(row.id)} is down {percent_text(chance)} of the time. Look for "
                "tickets that were closed long after the repair. If it is true, the fit understates it."
            )


def _stale_actions(scenario: Scenario, fitted: set[str]) -> Iterator[str]:
    """A quicker crew's law repeats the old rate of its class."""

    def is_fitted(kind: Any, name: str) -> bool:
        return (name if kind == "class" else scenario.class_of(scenario.part(Element(kind, name)))) in fitted

    stale = [
        action.id
        for action in scenario.actions
        if isinstance(action.failure, FibreCuts | Repairable)
        and any(is_fitted(*one) for one in action.changed)
    ]
    if stale:
        yield f"These actions give a law of their own, whose rate did not follow the fit: {listed(stale)}."

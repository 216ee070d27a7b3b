"""From a scenario and a log to the scenario with the log's rates."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.notes import Notes, listed
from relcore.formats.options import as_texts
from relcore.formats.tickets.log import read_log
from relcore.formats.tickets.options import LogOptions
from relcore.formats.tickets.period import Bound, PeriodDoubt
from relcore.formats.tickets.tickets import LeftOut, Log, rows_text
from relcore.formats.times.moments import moment_text
from relcore.messages import Message
from relcore.model import InClass, PlantClass, Scenario, Shock
from relcore.model.classing import members_of
from relcore.model.law_text import law_text
from relcore.planning.fitting.checks import announce_left_out, announce_pools, class_checks, doubt_period
from relcore.planning.fitting.outages import HOUR, Outage, known_events, outages_in, with_events
from relcore.planning.fitting.rates import FittedClass, fitted_class, with_pools
from relcore.planning.fitting.signals import Outlier, SuggestedShock, find_outliers, find_shocks
from relcore.questions.findings import Noted


class _Basis(NamedTuple):
    """What a fit was made from, so that it can be made again with shocks accepted."""

    scenario: Scenario  # with a class for all that is counted
    log: Log
    outages: Sequence[Outage]
    left_out: Sequence[LeftOut]
    shocks: Sequence[SuggestedShock]
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Fit(Noted):
    """`relcore.fit` describes it."""

    PUBLIC: ClassVar[str] = "classes start end tickets outages left_out outliers shocks notes"
    classes: tuple[FittedClass, ...]
    start: str
    end: str
    tickets: int
    outages: int
    left_out: tuple[LeftOut, ...] = field(repr=False)
    outliers: tuple[Outlier, ...]
    shocks: tuple[SuggestedShock, ...]
    scenario: Scenario
    _basis: _Basis = field(repr=False, compare=False)

    def accepting(self, shocks: str | Iterable[str] = "all") -> "Fit":
        """Return the fit with just these of its `shocks` added. Their outages then leave the links."""
        known = [shock.id for shock in self.shocks]
        chosen = known if shocks == "all" else as_texts(shocks, "accept")
        for name in chosen:
            if name not in known:
                raise InputError(
                    f"No shock {quoted(name)} is suggested. Suggested: {listed(known) or 'none'}."
                )
        marked = [replace(shock, accepted=shock.id in chosen) for shock in self.shocks]
        return _fitted(self._basis._replace(shocks=marked))

    def _rows(self) -> Sequence[Any]:
        return [class_record(row) for row in self.classes]


class Examined(NamedTuple):
    """All that came of a log, whether or not it gave a fit."""

    notes: Notes  # on reading it, with its questions and the top of its tables
    fit: Fit | None = None
    error: str = ""
    period: tuple[str, str] | None = None  # to offer, where none was given

    def settled(self) -> Fit:
        """Return the fit with the notes on reading too, or raise each question with its remedies."""
        if self.fit is None:
            questions = [f"{note.text} {note.advice}".strip() for note in self.notes.at("question")]
            raise InputError("\n".join(filter(None, [*questions, self.error])))
        said = [
            Message(f"Check: {note.text} {note.advice}".strip(), "check", note.text)
            if note.level == "check"
            else note.text
            for note in self.notes.entries.values()
        ]
        return _fitted(self.fit._basis._replace(notes=said))


def examine_log(
    scenario: Scenario, data: bytes, name: str, start: Bound, end: Bound, options: LogOptions | None = None
) -> Examined:
    """Fit the scenario's classes to the log in `data`, whose file has this `name`. Nothing is raised.

    A question's remedy is answered by calling again with `options.given(remedy.option, remedy.value)`.
    """
    notes = Notes()
    try:
        with notes.asking():
            try:
                log = read_log(data, scenario, start, end, options or LogOptions(), notes)
            except PeriodDoubt as doubt:
                notes.ask(str(doubt))
                return Examined(notes, period=doubt.period)
            return Examined(notes, fit_log(scenario, log, notes))
    except InputError as error:
        return Examined(notes, error=f"{name}: {error}")
    return Examined(notes)


def fit_log(scenario: Scenario, log: Log, notes: Notes) -> Fit:
    hours = (log.end - log.start) / HOUR
    left_out, within = list(log.left_out), []
    for outage in outages_in(log):
        if 0 <= outage.start < hours:
            within.append(outage)
        else:
            began = moment_text(log.start + round(outage.start * 60) * HOUR / 60)
            left_out += [LeftOut(*line, "outside", f"The outage began {began}.") for line in outage.lines]
    if repeats := [line for outage in within for line in outage.lines[1:]]:
        notes.add(
            f"Tickets that overlap an earlier one of their element were joined to it: {rows_text(repeats)}."
        )
    if events := known_events(scenario, within):
        within = with_events(within, events)
        names = listed(dict.fromkeys(shock for shock, _ in events))
        notes.add(f"Where all the links of a shock went down together, that is the shock's outage: {names}.")
    pooled = with_pools(scenario, {outage.element for outage in within})
    announce_pools(pooled, pooled.classes[len(scenario.classes) :], notes)
    outages = []
    for outage in within:
        if pooled.class_of(pooled.part(outage.element)) is not None:
            outages.append(outage)
        else:
            detail = f"The {outage.element.kind} {quoted(outage.element.id)} keeps a law of its own."
            left_out += [LeftOut(*line, "classless", detail) for line in outage.lines]
    left_out = sorted(dict.fromkeys(left_out), key=lambda row: (row.sheet, row.row))
    announce_left_out(left_out, notes, any_counted=bool(outages))
    doubt_period(outages, log, notes)
    return _fitted(_Basis(pooled, log, outages, left_out, find_shocks(pooled, outages, log.start, hours)))


def class_record(row: FittedClass) -> dict[str, Any]:
    """Return it for a flat table, with its laws as they are typed."""
    return vars(row) | {"failure": law_text(row.failure), "before": law_text(row.before)}


def _fitted(basis: _Basis) -> Fit:
    log, accepted = basis.log, [shock for shock in basis.shocks if shock.accepted]
    hours = (log.end - log.start) / HOUR
    scenario = _with_shocks(basis.scenario, accepted)
    outages = with_events(basis.outages, [(shock.id, event) for shock in accepted for event in shock.events])
    members, repairs = members_of(scenario), defaultdict(list)
    for outage in outages:
        repairs[scenario.class_of(scenario.part(outage.element))].append(outage.hours)
    rows = [fitted_class(scenario, one, members[one.id], repairs[one.id], hours) for one in scenario.classes]
    classes = tuple(
        PlantClass(row.id, row.failure, row.spread) if row.fitted else plant
        for row, plant in zip(rows, scenario.classes, strict=True)
    )
    return Fit(
        classes=tuple(rows),
        start=moment_text(log.start),
        end=moment_text(log.end),
        tickets=log.rows,
        outages=len(outages),
        left_out=tuple(basis.left_out),
        outliers=tuple(find_outliers(scenario, members, outages)),
        shocks=tuple(basis.shocks),
        scenario=replace(scenario, classes=classes),
        notes=(*basis.notes, *class_checks(scenario, rows)),
        _basis=basis,
    )


def _with_shocks(scenario: Scenario, shocks: Sequence[SuggestedShock]) -> Scenario:
    """Each has a class of its own, to hold its spread."""
    classes = (PlantClass(shock.id, shock.failure, shock.spread) for shock in shocks)
    added = (Shock(shock.id, InClass(shock.id), shock.links) for shock in shocks)
    return replace(scenario, classes=(*scenario.classes, *classes), shocks=(*scenario.shocks, *added))

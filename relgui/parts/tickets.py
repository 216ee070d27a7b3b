"""A log of tickets: the questions that it raises, and the rates that it gives, before they are used."""

from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from relcore.front.answers import Column, Listing, Names, kind_of
from relcore.front.scenarios import Scenario, counted, quoted
from relgui.parts.preview import Preview
from relgui.parts.preview_state import log_state
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Field, TabStrip, button, dialog, paragraph, text, wrapping_row
from relgui.widgets.table import Table

if TYPE_CHECKING:
    from relcore.front.tickets import Examined

_LOG = ("log", "The log")
_LISTED = ("classes", "outliers", "shocks", "left out")  # in the order of `fit_listings`
_ANSWERED = ("dates", "zone", "count", "log_columns", "log_sheets", "log_encoding")


class _Answers(NamedTuple):
    start: str = ""
    end: str = ""
    options: tuple[tuple[str, Any], ...] = ()  # for `LogOptions.given`, in turn
    accepted: frozenset[str] = frozenset()

    @property
    def zone(self) -> str:
        return dict(self.options).get("zone") or ""


class _Read(NamedTuple):
    scenario: Scenario
    examined: "Examined"
    state: dict[str, Any]
    listings: dict[str, Listing]
    summary: str = ""


def _options(answers: _Answers) -> Any:
    from relcore.front.tickets import LogOptions  # with all the parsers, which the page does not wait for

    options = LogOptions()
    for option, value in answers.options:
        options = options.given(option, value)
    return options


def _read(scenario: Scenario, data: bytes, name: str, answers: _Answers) -> _Read:
    from relcore.front.tickets import LOG_COLUMNS, examine_log, fit_facts, fit_listings

    options = _options(answers)
    examined = examine_log(scenario, data, name, answers.start, answers.end, options)
    state = log_state(examined.notes, options.log_columns, LOG_COLUMNS)
    state["error"] = examined.error
    if period := examined.period:
        remedy = {"label": f"From {period[0]} until {period[1]}", "option": "period", "value": period}
        state["questions"][-1]["remedies"] = [remedy]
    if not (fit := examined.fit):
        return _Read(scenario, examined, state, {})
    fit = fit.accepting([shock.id for shock in fit.shocks if shock.id in answers.accepted])
    for note in fit.notes:
        state["notes" if kind_of(note) == "note" else "checks"].append(
            {"text": note.removeprefix("Check: "), "remedies": []}
        )
    listings = dict(zip(_LISTED, fit_listings(fit, Names(fit.scenario)), strict=True))
    summary = " ".join(f"{fact.name}: {fact.text}." for fact in fit_facts(fit)[1:])
    return _Read(scenario, examined._replace(fit=fit), state, listings, summary)


class TicketsDialog:
    def __init__(
        self, workspace: Workspace, data: bytes, name: str, as_network: Callable[[], None] | None = None
    ) -> None:
        """`as_network` is the way back, for a file that was opened as a network."""
        self._as_network = as_network
        self._workspace, self._data, self._name = workspace, data, name
        self._history = [_Answers()]  # so that one can be taken back
        self._job = workspace.job()
        self._job.param.watch(self._refresh, "running")
        self._fields = [
            Field(
                workspace,
                label,
                partial(self._typed, key),
                partial(self._type, key),
                width=150,
                placeholder=example,
            )
            for label, key, example in (
                ("Kept from", "start", "2025-01-01"),
                ("Until", "end", "2026-01-01"),
                ("Time zone", "zone", "Europe/Oslo"),
            )
        ]
        self._doubts, self._log = (
            Preview(self._take, sizing_mode="stretch_width", margin=(0, 6)) for _ in range(2)
        )
        self._shown = TabStrip("row", "Show", [_LOG], sizing_mode="stretch_width", styles={"min-width": "0"})
        self._shown.param.watch(self._refresh, "value")
        self._table = Table("The fit", on_switch=self._toggle_shock, sizing_mode="stretch_width", height=190)
        self._about = text(margin=(4, 6))
        self._accept = button("Use these rates", self._use, variant="contained")
        self._advice = text(align="center", margin=(0, 6), min_width=180)
        self.dialog = dialog(
            "Rates from a log of tickets",
            self._doubts,
            wrapping_row(*self._fields, margin=(4, 1)),
            self._shown,
            self._table,
            self._about,
            self._log,
            wrapping_row(
                self._advice,
                button("It is a network", self._hand_back, visible=bool(as_network)),
                button("Cancel", self._close),
                self._accept,
                margin=(10, 4, 8, 0),
            ),
        )
        self.dialog.param.watch(self._release_when_closed, "open")
        self._reread()

    def _typed(self, key: str) -> str:
        return getattr(self._history[-1], key)

    def _type(self, key: str, typed: str) -> None:
        if key == "zone":
            self._answer("zone", typed.strip() or None)
        else:
            changes: dict[str, Any] = {key: typed.strip()}
            self._advance(self._history[-1]._replace(**changes))

    def _take(self, message: Any) -> None:
        match message:
            case {"option": "period", "value": [str(start), str(end)]}:
                self._advance(self._history[-1]._replace(start=start, end=end))
            case {"option": "columns", "value": value}:
                self._workspace.attempt(lambda: self._answer("log_columns", value))
            case {"option": str(option), "value": value} if option in _ANSWERED:
                self._workspace.attempt(lambda: self._answer(option, value))
            case "back" if len(self._history) > 1:
                self._history.pop()
                self._reread()

    def _answer(self, option: str, value: Any) -> None:
        answers = self._history[-1]
        answers = answers._replace(options=(*answers.options, (option, value)))
        _options(answers)  # which refuses a bad one
        self._advance(answers)

    def _toggle_shock(self, name: str) -> None:
        self._advance(self._history[-1]._replace(accepted=self._history[-1].accepted ^ {name}))

    def _advance(self, answers: _Answers) -> None:
        self._history.append(answers)
        self._reread()

    def _reread(self) -> None:
        work = partial(_read, self._workspace.scenario, self._data, self._name, self._history[-1])
        self._job.start(lambda _control: work())
        for field in self._fields:
            field.refresh()
        self._refresh()

    def _refresh(self, *_events: object) -> None:
        job = self._job
        read: _Read | None = job.value  # while it reads again, what it showed last stays in place
        state, listings = (read.state, read.listings) if read else ({"error": job.error}, {})
        top = {key: state[key] for key in ("error", "questions", "checks") if key in state}
        about = {"name": self._name, "summary": read and read.summary, "answered": len(self._history) > 1}
        self._doubts.show(top | about | {"busy": job.running})
        self._log.show({key: value for key, value in state.items() if key not in top} | {"name": ""})
        self._show_listing({key: one for key, one in listings.items() if one.rows})
        self._accept.visible = bool(listings) and not job.running
        whose = quoted(self._workspace.scenario.name or "Untitled network")
        advice = (
            "Answer the questions to go on."
            if state.get("questions")
            else f"It is read against the network {whose}."
        )
        self._advice.object = paragraph(advice, "quiet")

    def _show_listing(self, listings: dict[str, Listing]) -> None:
        items = [*((key, f"{one.title} ({len(one.rows):,})") for key, one in listings.items()), _LOG]
        keys = [key for key, _ in items]
        stays = self._shown.visible and self._shown.value in keys
        self._shown.visible = bool(listings)
        self._shown.offer(items, self._shown.value if stays else keys[0])
        listing = listings.get(self._shown.value)
        self._log.visible, self._table.visible = not listing, bool(listing)
        self._about.object = paragraph(listing.about if listing else "", "quiet small")
        if listing and self._shown.value == "shocks":
            self._table.fill(*_with_switches(listing, self._history[-1].accepted))
        elif listing:
            self._table.take(listing)

    def _use(self) -> None:
        workspace, read = self._workspace, self._job.value
        if self._job.running or not read or not (fit := read.examined.fit):
            return
        if read.scenario is not workspace.scenario:
            self._reread()
        elif workspace.edit(lambda _old: fit.scenario):
            self._close()
            fitted = counted(sum(one.fitted for one in fit.classes), "class")
            workspace.view = "rates"
            workspace.say(f"Fitted {fitted} to {counted(fit.outages, 'outage')}. Undo goes back.")

    def _hand_back(self) -> None:
        if self._as_network:
            self._close()
            self._as_network()

    def _release_when_closed(self, _event: object) -> None:
        if not self.dialog.open:
            self._workspace.release(self._job)

    def _close(self) -> None:
        self.dialog.open = False


def _with_switches(shocks: Listing, accepted: Collection[str]) -> tuple[list[Column], dict[str, Any]]:
    """In place of its last column, which only says whether a shock is accepted."""
    switch = Column("Accepted", lambda is_on: "◆ yes" if is_on else "Accept", "switch", True)
    cells = {shock.id: (*shocks.cells(shock)[:-1], shock.id in accepted) for shock in shocks.rows}
    return [*shocks.columns[:-1], switch], cells

"""Planned works on a timeline: who is down or unprotected, the clashes, and the moves that end them."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import partial
from html import escape
from typing import Any

import panel as pn

from relcore.front.analyses import (
    Clash,
    Maintenance,
    Period,
    clashes_listing,
    move_text,
    periods_listing,
    review_works,
    row_names,
)
from relcore.front.answers import Names, first_few
from relcore.front.plant_tables import pasted_windows
from relcore.front.scenarios import Element, Scenario
from relgui.state import edits
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD, MARKED, PATH_COLOURS
from relgui.views.analysis import AnalysisView
from relgui.views.planning.windows_table import WindowsTable
from relgui.widgets.basic import SHRINKS, TabStrip, button, column, wrapping_row
from relgui.widgets.paste_box import PasteBox
from relgui.widgets.table import Table
from relgui.widgets.timeline import Bar, PeriodColumn, Timeline

_SHOWN = (("timeline", "Timeline"), ("windows", "Windows"))
_MOST_NAMED = 6
_NO_WINDOWS = (
    "Who is down or unprotected during planned works, and which windows clash? "
    "Select links or nodes and add a window, or paste a list."
)


class WorksView(AnalysisView):
    action = "Check the works"
    purpose = "Who is down or unprotected during the planned works, and which windows clash?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._windows = WindowsTable(workspace)
        self._shown = TabStrip("switch", "Show", _SHOWN, align="center", margin=(0, 5))
        self._timeline = Timeline(
            self._pick_period,
            sizing_mode="stretch_width",
            margin=(0, 14, 6, 14),
            styles={**SHRINKS, "flex": "none"},
        )
        self._clashes = Table("Clashes", self._pick_clash, styles={**SHRINKS, "min-height": "70px"})
        self._move = button("", self._make_move, variant="contained")
        self._period = ""  # the start of the one that is chosen
        self._clash: tuple[str, ...] = ()  # the windows of the one that is chosen
        self._offered: Clash | None = None
        self.body.objects = [self._timeline, self._clashes]
        self._own, self._review = column(), self.layout()
        example = "name, start, end, link\nNight 1, 2027-03-02 22:00, 2027-03-03 04:00, 7"
        self._paste = PasteBox(
            workspace, self._own, "Rows of planned works", example, pasted_windows, takes_files=True
        )
        buttons = self._shown, button("Add", self._add), self._paste.opener, self._move
        self._own.objects = [wrapping_row(*buttons, margin=(8, 9, 0, 9)), self._review, self._windows.table]
        self.keep_looks(shown=self._shown)
        self.follow(self._shown, "value")
        self.follow(self._paste.area, "value_input")

    def __panel__(self) -> pn.Column:
        return column(self._paste, self._own)

    @property
    def obstacle(self) -> str:
        return super().obstacle or ("" if self.workspace.scenario.windows else _NO_WINDOWS)

    def settings(self) -> object:
        return self.workspace.scenario.windows

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(partial(review_works, self.workspace.asked, scenario))

    def refresh(self) -> None:
        has_windows = bool(self.workspace.scenario.windows)
        if not has_windows:
            self.forget()
        super().refresh()
        self._paste.refresh()
        self._windows.table.refresh()
        is_listed = has_windows and self._shown.value == "windows"
        self._shown.visible, self._windows.table.visible, self._review.visible = (
            has_windows,
            is_listed,
            not is_listed,
        )
        self._move.visible = bool(self.found and self._offered) and not (is_listed or self.job.stale)
        if is_listed:
            self.overlay = None

    def draw(self, scenario: Scenario, value: Maintenance) -> Iterable[str]:
        self._timeline.draw(*_timeline_of(value))
        self._clashes.take(clashes_listing(value, Names(scenario)), but=["From"])
        self._clashes.visible = bool(value.clashes)
        return [
            "Click a period. Each is drawn as wide as the next.",
            periods_listing(value, Names(scenario)).about,
            *value.notes,
        ]

    def paint(self, scenario: Scenario, value: Maintenance) -> Overlay | None:
        if not value.periods:
            self._offered = None
            return None
        usual = value.clashes[0].start if value.clashes else max(value.periods, key=_gravity).start
        starts = [period.start for period in value.periods]
        place = starts.index(self._period if self._period in starts else usual)
        period = value.periods[place]
        clashes = [one for one in value.clashes if set(one.windows) <= set(period.windows) and one.move]
        self._offered = next(
            (one for one in clashes if one.windows == self._clash), clashes[0] if clashes else None
        )
        self._timeline.chosen = place
        self._clashes.mark([self._offered.windows] if self._offered else [])
        if self._offered and self._offered.move:
            self._move.label = f"Move {move_text(self._offered.move)}"
        self.headline.object = _headline(value, period, Names(scenario))
        return _overlay(scenario, value, period)

    def rows(self) -> list[dict[str, Any]]:
        if self._windows.table.visible or not self.found:
            return self._windows.table.rows()
        return periods_listing(self.found.value, Names(self.found.scenario)).records()

    def _add(self) -> None:
        if self.workspace.attempt(self._windows.add):
            self._shown.value = "windows"

    def _pick_period(self, place: int) -> None:
        if self.found and 0 <= place < len(self.found.value.periods):
            self._period = self.found.value.periods[place].start
            self.refresh()

    def _pick_clash(self, keys: list[Any]) -> None:
        for clash in self.found.value.clashes if self.found else ():
            if clash.windows in keys:
                self._period, self._clash = clash.start, clash.windows
        self.refresh()

    def _make_move(self) -> None:
        move = self._offered.move if self._offered and not self.job.stale else None
        self._period = ""
        if move and self.workspace.edit(move.applied_to, cosmetic=True):
            self.workspace.say(f"Moved {move_text(move)}. Undo goes back.")


def _gravity(period: Period) -> tuple[int, int]:
    return len(period.down), len(period.unprotected)


def _moment_text(text: str) -> str:
    moment = datetime.fromisoformat(text)
    return f"{moment.day} {moment:%b %Y %H:%M %Z}".strip()


def _headline(found: Maintenance, period: Period, names: Names) -> str:
    def whom(ids: Sequence[str]) -> str:
        return escape(first_few(row_names(found, ids[:_MOST_NAMED], names), len(ids)))

    clashes = '<b class="good">No clash</b>.' if found.complete else ""
    if found.clashes:
        clashes = f'<b class="bad">{len(found.clashes):,} {"clashes" if found.clashes[1:] else "clash"}</b>.'
    said = [f'<span class="bad">down: {whom(period.down)}</span>' if period.down else "nothing is down"]
    if period.unprotected:
        said.append(f'<span class="warn">unprotected: {whom(period.unprotected)}</span>')
    return f"<p>{clashes} From {_moment_text(period.start)}, {'; '.join(said)}.</p>"


def _overlay(scenario: Scenario, found: Maintenance, period: Period) -> Overlay:
    windows = (scenario.windows[scenario.window_index[name]] for name in period.windows)
    closed = edits.taken_down(scenario, (element for window in windows for element in window.elements))

    def sites(ids: Sequence[str]) -> list[Element]:
        if found.question == "circuits":
            circuits = (scenario.part(Element("circuit", name)) for name in ids)
            ids = [end for circuit in circuits for end in (circuit.source, circuit.target)]
        return [Element("node", name) for name in ids]

    whose = "End of a circuit " if found.question == "circuits" else ""
    glows = [
        Highlight(closed, MARKED, "Works"),
        Highlight(sites(period.unprotected), PATH_COLOURS[0], f"{whose}unprotected".capitalize()),
        Highlight(sites(period.down), BAD, f"{whose}down".capitalize()),
    ]
    lost = [Element("circuit", name) for name in period.down if found.question == "circuits"]
    return Overlay(
        down=[*closed, *lost], highlights=[glow for glow in glows if glow.elements], fade_others=True
    )


def _timeline_of(found: Maintenance) -> tuple[list[PeriodColumn], list[Bar]]:
    clashing = [set(clash.windows) for clash in found.clashes]
    spans: dict[str, tuple[int, int]] = {}
    columns, last_day, last_end = [], "", None
    zone = datetime.fromisoformat(found.periods[0].start).tzinfo if found.periods else None
    for place, period in enumerate(found.periods):
        start = datetime.fromisoformat(period.start)
        start = start.astimezone(zone) if zone else start  # one clock for the whole line
        day = f"{start.day} {start:%b}"
        about = f"{_moment_text(period.start)}: {', '.join(period.windows)}"
        has_clash = any(windows <= set(period.windows) for windows in clashing)
        follows_gap = last_end not in (None, start)
        counts = len(period.down), len(period.unprotected)
        columns.append(
            PeriodColumn(
                "" if day == last_day else day, f"{start:%H:%M}", about, follows_gap, *counts, has_clash
            )
        )
        last_day, last_end = day, datetime.fromisoformat(period.end)
        for name in period.windows:
            spans[name] = spans.get(name, (place,))[0], place
    lane_ends: list[int] = []
    bars, in_clashes = [], set().union(*clashing)
    for name, (first, last) in spans.items():
        lane = next((at for at, end in enumerate(lane_ends) if end < first), len(lane_ends))
        lane_ends[lane : lane + 1] = [last]
        bars.append(Bar(name, first, last, lane, name in in_clashes))
    return columns, bars

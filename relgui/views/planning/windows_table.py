"""The windows of planned works, as a table to fill in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from relcore.front.answers import Column, Names, chips_column
from relcore.front.plant_tables import parse_moment
from relcore.front.scenarios import InputError, Scenario, Window
from relgui.state import edits
from relgui.state.workspace import Workspace
from relgui.widgets.parts_table import Cells, PartsTable, Typed

_MOST_NAMED = 4
_USUAL_HOURS = 4


class WindowsTable:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.table = PartsTable(workspace, "Windows", self)

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        names = Names(scenario)
        moments = (
            Column(title, lambda text: text.replace("T", " "), editable=True) for title in ("Start", "End")
        )
        return (Column("Name", editable=True), *moments, chips_column("Takes down", _MOST_NAMED)), {
            one.id: (one.id, one.start, one.end, list(map(names.with_kind, one.elements)))
            for one in scenario.windows
        }

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        """A new start alone moves the whole window, or it could seldom be put off."""

        def with_cells(window: Window) -> Window:
            cells = {title: typed[title][window.id] for title in typed if window.id in typed[title]}
            start, end = window.start, window.end
            if "Start" in cells:
                start = parse_moment(cells["Start"], scenario)
                end = _text(datetime.fromisoformat(start) + (window.closes - window.opens))
            if "End" in cells:
                end = parse_moment(cells["End"], scenario)
            return replace(window, id=cells.get("Name", window.id), start=start, end=end)

        return replace(scenario, windows=tuple(map(with_cells, scenario.windows)))

    def pick(self, keys: list[str]) -> None:
        self.table.mark(keys)
        windows = (one for one in self._workspace.scenario.windows if one.id in keys)
        self._workspace.document.select(element for window in windows for element in window.elements)

    def remove(self, keys: list[str]) -> None:
        self._workspace.edit(Scenario.remapped, {"window": dict.fromkeys(keys)}, cosmetic=True)

    def add(self) -> None:
        """For what is selected, on the night after the last window or after today."""
        scenario, selection = self._workspace.scenario, self._workspace.document.selection
        links, nodes, shocks = (
            tuple(sorted(edits.ids(selection, kind))) for kind in ("link", "node", "shock")
        )
        if not (links or nodes or shocks):
            raise InputError("Select the links or nodes that the works take down first.")
        last = max((one.closes for one in scenario.windows), default=datetime.combine(date.today(), time()))
        start = datetime.combine(last.date() + timedelta(days=1), time(), last.tzinfo)
        name, end = next(edits.fresh_ids(scenario.window_index, "W")), start + timedelta(hours=_USUAL_HOURS)
        window = Window(name, _text(start), _text(end), links, nodes, shocks)
        self._workspace.edit(replace, windows=(*scenario.windows, window), cosmetic=True)


def _text(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")

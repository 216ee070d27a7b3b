"""The likeliest ways for the terminals to be parted."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import panel as pn

from relcore.front.analyses import Cut, cuts_listing
from relcore.front.answers import Findings, Names
from relcore.front.scenarios import InputError, Scenario, counted, parse_count, whole
from relgui.state.edits import taken_down
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD, MARKED
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import Field, paragraph
from relgui.widgets.table import Table

_USUAL_CUTS, _MOST_CUTS = 10, 1000


class CutsView(AnalysisView):
    action = "Find cuts"
    purpose = "A cut is a set of links, nodes and shocks that part the terminals if they all fail at once."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._count = min(max(self.recall("count", _USUAL_CUTS), 1), _MOST_CUTS)
        self._field = Field(workspace, "How many", lambda: str(self._count), self._set_count, width=96)
        self._table = Table("Cuts", self._choose)
        self.body.objects = [self._table]
        self._listed: object = None
        self._chosen = 0

    def __panel__(self) -> pn.Column:
        return self.layout(self._field)

    def settings(self) -> object:
        return self._count

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(partial(self.workspace.asked.cuts, scenario, self._count))

    def draw(self, scenario: Scenario, value: Findings[Cut]) -> Iterable[str]:
        self._table.take(cuts_listing(value, Names(scenario)))
        if value is not self._listed:
            self._listed, self._chosen = value, 0
        return [*value.notes, "Click a row to see that cut on the canvas."]

    def paint(self, scenario: Scenario, value: Findings[Cut]) -> Overlay | None:
        if not value or not value[0].members:
            none = "No cut can happen." if value.complete else "No cut has been found yet."
            self.headline.object = paragraph("Nothing needs to fail." if value else none)
            return None
        singles = [cut.members[0] for cut in value if len(cut.members) == 1]
        chosen = value[self._chosen]
        self._table.mark([self._chosen])
        self.headline.object = (
            f'<p class="bad"><b>{counted(len(singles), "single point")} of failure</b> among these.</p>'
            if singles
            else paragraph("No single point of failure is among these.")
        )
        down = taken_down(scenario, chosen.members)
        highlights = [Highlight(down, MARKED, "This cut")]
        if others := taken_down(scenario, (single for single in singles if (single,) != chosen.members)):
            highlights.insert(0, Highlight(others, BAD, "Single point of failure"))
        return Overlay(down=down, highlights=highlights)

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def _choose(self, places: list[int]) -> None:
        self._chosen = places[-1] if places else self._chosen
        self.refresh()

    def _set_count(self, typed: str) -> None:
        count = whole(parse_count(typed), "The number of cuts", 1)
        if count > _MOST_CUTS:
            raise InputError(f"The page lists up to {_MOST_CUTS:,} cuts, not {count:,}.")
        self._count = count
        self.remember("count", count, _USUAL_CUTS)
        self.start()

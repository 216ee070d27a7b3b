"""The pathsets and cutsets that `pathcut` builds on, shown on the canvas."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import panel as pn

from relcore.front.analyses import LinkSet, find_sets
from relcore.front.answers import Column
from relcore.front.runs import number_text
from relcore.front.scenarios import Element, Scenario
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD, GOOD, group_colour
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import paragraph
from relgui.widgets.table import Table

_COLUMNS = (
    Column("Region"),
    Column("Its probability", number_text, "number"),
    Column("Set"),
    Column("Links", kind="chips"),
)


class RegionsView(AnalysisView):
    action = "Find the sets"
    purpose = (
        "While a pathset is up the route is short enough, and while a cutset is down it is not. "
        "The pathcut method samples only what they leave open."
    )

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._listed: Sequence[LinkSet] = ()
        self._chosen: list[int] = []
        self._table = Table("Pathsets and cutsets", self._choose)
        self.body.objects = [self._table]
        self.headline.object = paragraph(self.purpose)
        self.follow(workspace, "study")

    def __panel__(self) -> pn.Column:
        return self.layout()

    def settings(self) -> tuple[dict[str, Any], int | None]:
        """Those of the last run, so that the sets are the ones that it used."""
        workspace, settings = self.workspace, self.workspace.run_settings
        ran = workspace.study and not workspace.study_is_stale and workspace.study.latest.get("pathcut")
        return dict(settings.options.get("pathcut", {})), ran.seed if ran else settings.seed

    def work(self, scenario: Scenario) -> Work:
        return partial(find_sets, scenario, *self.settings())

    def draw(self, scenario: Scenario, value: Sequence[LinkSet]) -> Iterable[str]:
        if value is not self._listed:
            self._listed = value
            self._table.fill(_COLUMNS, dict(enumerate(value)))
            self._chosen = [at for at, found in enumerate(value) if found.region == value[0].region]
        return ["Click rows to see them on the canvas."]

    def paint(self, scenario: Scenario, value: Sequence[LinkSet]) -> Overlay | None:
        self._table.mark(self._chosen)
        glows, down = [], []
        for number, found in enumerate(value[at] for at in self._chosen):
            links, is_cut = [Element("link", link) for link in found.links], found.kind.startswith("cut")
            colour = group_colour(number) if self._chosen[1:] else BAD if is_cut else GOOD
            glows.append(Highlight(links, colour, found.kind))
            down += links * is_cut
        return Overlay(highlights=glows, down=down, fade_others=True) if glows else None

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def _choose(self, places: list[int]) -> None:
        self._chosen = places
        self.refresh()

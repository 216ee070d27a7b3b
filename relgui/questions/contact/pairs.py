"""The unreliability between every two nodes: a heat map, and the worst pairs."""

import math
from collections.abc import Iterable
from functools import partial
from html import escape
from typing import Any

import panel as pn

from relcore.front.analyses import MOST_NODES, Pair, pairs_listing
from relcore.front.answers import A_YEAR, Findings, Names, as_plain
from relcore.front.runs import downtime_text, figure_text
from relcore.front.scenarios import Element, Scenario
from relgui.plots.heat_map import HeatMap
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import MARKED
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import SHRINKS, TabStrip, column, paragraph
from relgui.widgets.plot import Plot
from relgui.widgets.table import Table
from relgui.wording import standing_markup

_AMONG = (("all", "All nodes"), ("terminals", "Terminals only"))
_MOST_PAIRS_FOLLOWED = 1500
_STACKED = {"height": "auto"}  # they share the height where a phone stacks them


class PairsView(AnalysisView):
    action = "Solve pairs"
    purpose = "Which two sites are the likeliest to lose contact? This solves every pair, for a heat map."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._among = TabStrip("switch", "Pairs among", _AMONG, align="center", margin=4)
        self.plot = Plot(workspace, self._tapped)
        self._table = Table("Pairs", lambda places: self._choose(places[-1] if places else self._chosen))
        self._places: dict[frozenset[str], int] = {}  # of each pair, by its names
        self._map = HeatMap([])
        self._listed: list[Pair] = []
        self._chosen = 0
        picture = column(
            self.plot, styles={"flex": "5 1 230px", "min-height": "min(340px, 42vh)", **_STACKED}
        )
        worst = column(self._table, styles={"flex": "4 1 190px", "min-height": "170px", **_STACKED})
        self.body.objects = [
            pn.Row(picture, worst, sizing_mode="stretch_both", styles=SHRINKS | {"flex-wrap": "wrap"})
        ]
        self.keep_looks(among=self._among)
        self.follow(self._among, "value")

    def __panel__(self) -> pn.Column:
        return self.layout(self._among)

    def settings(self) -> object:
        return self._among.value

    def follows_edits(self) -> bool:
        scenario = self.workspace.scenario
        count = len(scenario.nodes if self._among.value == "all" else scenario.terminal_ids)
        return self.workspace.is_small and math.comb(count, 2) <= _MOST_PAIRS_FOLLOWED

    def refresh(self) -> None:
        self._among.visible = self.workspace.scenario.terminals != "all"
        super().refresh()

    def invitation(self) -> str:
        if self._among.value == "all" and len(self.workspace.scenario.nodes) > MOST_NODES:
            return f"Past {MOST_NODES} nodes, make the sites that matter terminals and choose Terminals only."
        return super().invitation()

    def work(self, scenario: Scenario) -> Work:
        among = None if self._among.value == "all" else scenario.terminal_ids
        return self.budgeted(partial(self.workspace.asked.pairs, scenario, among))

    def draw(self, scenario: Scenario, value: Findings[Pair]) -> Iterable[str]:
        if value is not self._listed:
            self._listed, self._chosen = value, 0
        names = Names(scenario)
        named = [(names.node(pair.source), names.node(pair.target), pair.estimate) for pair in value]
        self._places = {frozenset(ends): place for place, (*ends, _) in enumerate(named)}
        listing = pairs_listing(value, names)
        self._table.take(listing, but=[A_YEAR.title])
        self._map = HeatMap(named)
        if value:
            self.plot.show(self._map)
        else:
            self.plot.clear()
        return [listing.about, *value.notes, "Click a cell or a row to see its pair on the canvas."]

    def paint(self, scenario: Scenario, value: Findings[Pair]) -> Overlay | None:
        if not value:
            self.headline.object = paragraph("No pair has been solved yet.")
            return None
        pair = value[self._chosen]
        self._table.mark([self._chosen])
        downtime = downtime_text(pair.estimate)
        self.headline.object = (
            f"<p><b>{escape(Names(scenario).ends(pair.source, pair.target))}</b>"
            f"{'' if self._chosen else ' is the worst pair'}: {figure_text(pair)}"
            f"{f', or {downtime} apart a year' if downtime else ''}. {standing_markup(pair)}</p>"
        )
        ends = [Element("node", pair.source), Element("node", pair.target)]
        return Overlay(highlights=[Highlight(ends, MARKED, "This pair")])

    def rows(self) -> list[dict[str, Any]]:
        if not self.found:
            return []
        names = Names(self.found.scenario)
        return [
            as_plain(pair) | {"source": names.node(pair.source), "target": names.node(pair.target)}
            for pair in self._listed
        ]

    def _tapped(self, x: float, y: float) -> None:
        names = self._map.names
        ends = frozenset(names[round(at)] for at in (x, y) if 0 <= round(at) < len(names))
        self._choose(self._places.get(ends, self._chosen))

    def _choose(self, place: int) -> None:
        if place != self._chosen:
            self._chosen = place
            self.refresh()

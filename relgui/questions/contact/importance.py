"""How much each element matters, as a ranking and as colours on the canvas."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import panel as pn
import panel_material_ui as pmui

from relcore.front.analyses import (
    Importance,
    by_class,
    class_importance_listing,
    importance_listing,
    importance_text,
)
from relcore.front.answers import Findings, Names
from relcore.front.scenarios import Element, Scenario, members_of
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay, log_colours
from relgui.state.workspace import Workspace
from relgui.views.analysis import AnalysisView
from relgui.views.classes import class_overlay
from relgui.widgets.basic import TabStrip, paragraph
from relgui.widgets.table import Table
from relgui.wording import standing_markup

_MEASURES = {"criticality": "Criticality", "birnbaum": "Birnbaum"}
_IN_A_SENTENCE = {"criticality": "criticality", "birnbaum": "Birnbaum importance"}
_COLOURED_RANGE = 1e-4  # smaller values share the safest colour, so that the weak ones differ
_MOST_MARKED = 6


def value_text(row: Importance, measure: str) -> str:
    return ("" if row.exact else "≈ ") + importance_text(getattr(row, measure), measure)


class ImportanceView(AnalysisView):
    action = "Rank"
    purpose = "Which links, nodes and shocks matter most? This ranks them, and colours the network to match."
    ranks_the_perfect = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._measure = TabStrip("switch", "Rank by", list(_MEASURES.items()), align="center", margin=4)
        self._perfect = pmui.Checkbox(
            label="Also what never fails",
            size="small",
            align="center",
            margin=(0, 4),
            visible=self.ranks_the_perfect,
        )
        self._by_class = pmui.Checkbox(label="By class", size="small", align="center", margin=(0, 4))
        self._table = Table("Importance", self._pick)
        self._classes: list[str] = []  # the most critical first, while they are on show
        self._ranked: dict[Element, Importance] = {}
        self._colouring: Overlay | None = None
        self.body.objects = [self._table]
        self.keep_looks(measure=self._measure, perfect=self._perfect, by_class=self._by_class)
        for control in (self._measure, self._perfect, self._by_class):
            control.param.watch(self.redraw, "value")

    def __panel__(self) -> pn.Column:
        return self.layout(self._measure, self._perfect, self._by_class)

    def refresh(self) -> None:
        self._by_class.visible = bool(self.workspace.scenario.classes)
        super().refresh()
        self._measure.visible = not self._classes
        self._perfect.visible = self.ranks_the_perfect and not self._classes

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(partial(self.workspace.asked.importance, scenario))

    def draw(self, scenario: Scenario, value: Findings[Importance]) -> Iterable[str]:
        sums = by_class(value, scenario) if self._by_class.value else []
        self._classes = [row.id for row in sums]
        if sums:
            listing = class_importance_listing(sums)
            self._table.take(listing)
            return [listing.about, *value.notes]
        measure = self._measure.value
        self._ranked = {
            row.element: row
            for row in sorted(value, key=lambda row: -getattr(row, measure))
            if self._perfect.value or scenario.probability(scenario.part(row.element))
        }
        rows = list(self._ranked.values())
        listing = importance_listing(rows, Names(scenario), self.workspace.asked.aim, measure)
        self._table.take(listing)
        values = [getattr(row, measure) for row in rows]
        are_estimates = not all(row.exact for row in rows)
        self._colouring = self._coloured(values, are_estimates) if any(values) else None
        return [listing.about, *value.notes]

    def paint(self, scenario: Scenario, value: Findings[Importance]) -> Overlay | None:
        self._table.mark(self.workspace.document.selection)
        if self._classes:
            self.headline.object = f"<p>The class <b>{escape(self._classes[0])}</b> matters most.</p>"
            return class_overlay(scenario)
        if not self._colouring:
            self.headline.object = paragraph("No element's failure changes the answer.")
            return None
        ranking, measure = list(self._ranked), self._measure.value
        chosen = self.workspace.document.selection & self._ranked.keys()
        element = next(iter(chosen)) if len(chosen) == 1 else ranking[0]
        place = ranking.index(element) + 1
        standing = "matters most" if place == 1 else f"ranks {place:,} of {len(ranking):,}"
        self.headline.object = (
            f"<p><b>{escape(Names(scenario).with_kind(element))}</b> {standing}: "
            f"{_IN_A_SENTENCE[measure]} {value_text(self._ranked[element], measure)}. "
            f"{standing_markup(self._ranked[element])}</p>"
        )
        return self._colouring

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def _pick(self, keys: list[Any]) -> None:
        if self._classes:
            members = members_of(self.workspace.scenario)
            keys = [element for name in keys for element in members.get(name, ())]
        self.workspace.document.select(keys)

    def _coloured(self, values: list[float], is_estimated: bool) -> Overlay:
        measure, top = self._measure.value, values[0]
        floor = top * _COLOURED_RANGE
        shown = [max(each, floor) if each or is_estimated else 0.0 for each in values]
        shades, legend = log_colours(_MEASURES[measure], shown)
        low = ("≤ " if floor in shown else "") + importance_text(min(filter(None, shown)), measure)
        legend = replace(legend, ends=(low, importance_text(top, measure)))
        # Equals are marked alike or not at all, as a symmetric network has many.
        least = values[_MOST_MARKED] if len(values) > _MOST_MARKED else 0.0
        leaders = {
            element: value_text(row, measure)
            for (element, row), each in zip(self._ranked.items(), values, strict=True)
            if each > max(1.01 * least, top / 50)
        }
        colours = dict(zip(self._ranked, shades, strict=True))
        glows = [Highlight([element], colours[element]) for element in leaders]
        return Overlay(colours=colours, labels=leaders, highlights=glows, legend=legend)

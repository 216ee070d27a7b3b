"""The range of the answer under uncertain rates: the target, which rate matters most, and the ranking."""

from html import escape
from typing import Any

import panel as pn

from relcore.front.analyses import Uncertainty, row_ranges_listing, swings_listing
from relcore.front.answers import Names, still_open, without_kind
from relcore.front.runs import number_text
from relcore.front.scenarios import Element
from relgui.plots.tornado import tornado_chart
from relgui.state.jobs import STAGE_TEXTS
from relgui.state.ranges import Ranged, has_spread
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import TabStrip, button, column, paragraph, text, wrapping_row
from relgui.widgets.plot import Plot
from relgui.widgets.table import Table
from relgui.wording import bold, unbroken

_SHOWN = (("rates", "Which rate matters"), ("ranking", "How sure the ranking is"))
_NO_SPREAD = (
    "How far could the answer be off, if the rates are? Under Network, in Rates, give a class that has "
    "members a spread: 3 says that its rate is known to a factor of three."
)


class UncertaintyView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._ranges = workspace.ranges
        self._shown = TabStrip("switch", "Show", _SHOWN, align="center", margin=(6, 5, 0, 5))
        self._longer = button("More time", lambda: self._ranges.start(workspace.asked, workspace.posed))
        self._headline, self._notes = text(margin=(8, 14, 0, 14)), text(margin=(2, 14, 8, 14))
        self.plot = Plot(workspace)
        self._table = Table("How sure the ranking is", self._pick)
        self._plotted = column(self.plot, styles={"min-height": "170px"})
        self._listed = column(self._table, styles={"min-height": "170px"})
        self._drawn: tuple[object, object] = (None, None)
        self.keep_looks(shown=self._shown)
        self.follow(self._shown, "value")
        self.follow(self._ranges, "revision")
        self.follow(self._ranges.job, "running", "progress")
        self.follow(workspace.document, "scenario", "selection", "problem")

    def __panel__(self) -> pn.Column:
        bar = wrapping_row(self._shown, self._longer, margin=(0, 9))
        return column(self._headline, bar, self._plotted, self._listed, self._notes, scroll=True)

    def refresh(self) -> None:
        workspace, ranged, job = self.workspace, self._ranges.present, self._ranges.job
        found = ranged.found if ranged and ranged.ends else None
        can_start = not workspace.obstacle and has_spread(workspace.scenario) and not job.running
        self._longer.visible = can_start and not (found and found.trusted)
        self._longer.label = f"Allow {self._ranges.next_seconds:,.0f} s"
        self._shown.visible = bool(found and len(found.rows) > 1)
        self._listed.visible = self._shown.visible and self._shown.value == "ranking"
        self._plotted.visible = not self._listed.visible
        self._table.mark(workspace.document.selection)
        if not ranged or not found:
            self._drawn, self._headline.object, self._notes.object = (None, None), "", ""
            self.plot.clear(self._why_empty())
        elif self._drawn[0] is not found or self._drawn[1] is not workspace.scenario:
            self._drawn = (found, workspace.scenario)
            self._draw(ranged)

    def rows(self) -> list[dict[str, Any]]:
        if self._listed.visible:
            return self._table.rows()
        return swings_listing(self._ranges.present.found).records() if self._ranges.present else []

    def _draw(self, ranged: Ranged) -> None:
        workspace, found = self.workspace, ranged.found
        self._headline.object = _headline(ranged)
        self.plot.show(tornado_chart(found, workspace.asked.quantity))
        self._table.take(row_ranges_listing(found, Names(workspace.scenario)))
        notes = " ".join(without_kind(still_open(found.notes, ()), "check"))
        self._notes.object = paragraph(notes, "quiet small" if found.trusted else "notice warn small")

    def _why_empty(self) -> str:
        workspace, job = self.workspace, self._ranges.job
        if workspace.obstacle or not has_spread(workspace.scenario):
            return workspace.obstacle or _NO_SPREAD
        if job.running:
            return STAGE_TEXTS[job.progress.stage]
        if self._ranges.present:
            return "The time ran out before there were enough draws of the rates."
        return job.error or "The range follows the answer."

    def _pick(self, keys: list[Any]) -> None:
        self.workspace.document.select(key for key in keys if isinstance(key, Element))


def _headline(ranged: Ranged) -> str:
    found: Uncertainty = ranged.found
    sentences = []
    if ranged.chance_met:
        look = "good" if (found.chance_met or 0) >= 0.95 else "warn"
        sentences.append(
            f'The target is met with a chance of <b class="{look}">{escape(ranged.chance_met)}</b>.'
        )
    if len(found.classes) > 1:
        sentences.append(f"The rate of {bold(found.classes[0].id)} matters most.")
    median, mean = (number_text(value, ranged.digits) for value in (found.median, found.mean))
    sentences.append(unbroken(f"The median is {median}, and the mean {mean}."))
    return f"<p>{' '.join(sentences)}</p>"

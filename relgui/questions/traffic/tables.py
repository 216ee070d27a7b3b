"""Demands and capacities, to edit, to paste or to assume."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn
import panel_material_ui as pmui

from relcore.front.answers import Column, Names
from relcore.front.runs import amount_text
from relcore.front.scenarios import Demand, Element, Link, Scenario, counted
from relcore.questions.traffic.assumptions import MATRICES, with_assumed_demands, with_demands
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.questions.traffic.pasting import amount, pasted_capacities, pasted_demands
from relcore.questions.traffic.question import TrafficQuestion
from relgui.questions.traffic.tracing import TracingView
from relgui.state import edits
from relgui.state.workspace import Workspace
from relgui.views.number_columns import NumberColumns
from relgui.views.view import View
from relgui.widgets.basic import button, column, paragraph, row, text, wrapping_row
from relgui.widgets.job_status import JobBar
from relgui.widgets.table import Table

_EXACTLY = "{:.12g}".format
_AMOUNTS = NumberColumns(Link, TrafficQuestion.features)


class PasteBox(pn.viewable.Viewer):
    """Hidden until `opener` is pressed. Text that is refused stays, to be mended."""

    def __init__(
        self, workspace: Workspace, label: str, example: str, change: Callable[[Scenario, str], Scenario]
    ) -> None:
        super().__init__()
        self._workspace, self._change = workspace, change
        self._text = pmui.TextAreaInput(
            label=label,
            placeholder=example,
            rows=3,
            max_length=5_000_000,
            size="small",
            sizing_mode="stretch_width",
        )
        use = button("Use these", self._use, variant="contained")
        self._box = row(self._text, use, visible=False, margin=(0, 10, 0, 4))
        self.opener = button("Paste", lambda: setattr(self._box, "visible", not self._box.visible))

    def __panel__(self) -> pn.Row:
        return self._box

    def _use(self) -> None:
        if self._workspace.edit(self._change, self._text.value_input or ""):
            self._text.value = self._text.value_input = ""
            self._box.visible = False


class DemandsView(TracingView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Demands", self.pick, self._edited)
        self._listed: Scenario | None = None
        self._advice = text(margin=(10, 14, 0, 14))
        label = "Rows of from, to and volume, or a matrix"
        self._paste = PasteBox(workspace, label, "Oslo, Bergen, 40", pasted_demands)
        self._remove = button("Remove", lambda: workspace.edit(_without_demands, self.picked))
        self._clear = button("Remove all", lambda: workspace.edit(with_demands, ()))
        self._matrices = [
            button(
                f"Assume a {name} matrix",
                partial(workspace.edit, with_assumed_demands, name),
                variant="outlined",
            )
            for name in MATRICES
        ]
        self.follow(workspace.document, "scenario")

    def __panel__(self) -> pn.Column:
        buttons = button("Add", self._add), self._paste.opener, self._remove, self._clear, *self._matrices
        return column(self._advice, wrapping_row(*buttons, margin=(4, 8)), self._paste, self.table)

    def refresh(self) -> None:
        scenario = self.workspace.scenario
        if scenario is not self._listed:
            self._listed, names = scenario, Names(scenario)
            ends = Column("From", editable=True), Column("To", editable=True)
            self.table.fill(
                (Column("Id"), *ends, Column("Volume", _EXACTLY, "number", True)),
                {
                    one.id: (one.id, names.node(one.source), names.node(one.target), one.volume)
                    for one in scenario.demands
                },
            )
        self.trace()
        total = amount_text(sum(demand.volume for demand in scenario.demands))
        advice = (
            f"{counted(len(scenario.demands), 'demand')}, {total} in all. Click an id to see its routes."
            if scenario.demands
            else "A demand is traffic one way between two nodes. A uniform matrix sends 1 between every two; "
            "a gravity matrix sends more between those with more weight, or with more links."
        )
        self._advice.object = paragraph(advice, "quiet")
        self._remove.visible, self._clear.visible = bool(self.picked), bool(scenario.demands)
        for offer in self._matrices:
            offer.visible = not scenario.demands

    def _add(self) -> None:
        """Between the two nodes that are selected, or else the first two."""
        scenario, selection = self.workspace.scenario, self.workspace.document.selection
        chosen = [name for name in scenario.node_index if Element("node", name) in selection]
        ends = chosen if len(chosen) > 1 else list(scenario.node_index)
        if len(ends) < 2:
            self.workspace.complain("A demand needs two nodes. Draw them first.")
            return
        demand = Demand(next(edits.fresh_ids(scenario.demand_index)), ends[0], ends[1], 1)
        self.workspace.edit(replace, demands=(*scenario.demands, demand))
        self.pick([demand.id])

    def _edited(self, name: str, title: str, typed: str) -> None:
        def change(scenario: Scenario) -> Scenario:
            field = {"From": "source", "To": "target", "Volume": "volume"}[title]
            new: dict[str, Any] = {
                field: amount(typed) if title == "Volume" else scenario.find_node(typed).id
            }
            demands = (replace(one, **new) if one.id == name else one for one in scenario.demands)
            return replace(scenario, demands=tuple(demands))

        self.workspace.edit(change)


def _without_demands(scenario: Scenario, names: list[str]) -> Scenario:
    return replace(scenario, demands=tuple(one for one in scenario.demands if one.id not in names))


class CapacitiesView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = Table("Capacities", workspace.document.select, self._edited)
        self._advice = text(margin=(10, 14, 0, 14))
        label = "Rows of link id and capacity, or of from, to and capacity"
        self._paste = PasteBox(workspace, label, "Oslo, Bergen, 100", pasted_capacities)
        self._job = workspace.job()
        self._assume = JobBar(self._job, "Size for any single failure", self._size).__panel__()
        self.follow(workspace.document, "scenario", "selection")

    def __panel__(self) -> pn.Column:
        buttons = wrapping_row(self._paste.opener, self._assume, margin=(4, 8))
        return column(self._advice, buttons, self._paste, self._table)

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def refresh(self) -> None:
        scenario = self.workspace.scenario
        names, missing = Names(scenario), sum(link.capacity is None for link in scenario.links)
        self._table.fill(
            (Column("Id"), Column("Link"), *_AMOUNTS.columns),
            {
                Element("link", link.id): (
                    link.id,
                    names.ends(link.source, link.target),
                    *_AMOUNTS.cells(link),
                )
                for link in scenario.links
            },
        )
        self._table.mark(self.workspace.document.selection)
        self._assume.visible = bool(missing) and not self.workspace.obstacle
        advice = "A capacity holds in each direction. In a selection, an edit changes all."
        lack = f"With no capacity, {counted(missing, 'link')} can carry any load. " if missing else ""
        self._advice.object = paragraph(lack + advice, "quiet")

    def _size(self) -> None:
        workspace, scenario = self.workspace, self.workspace.scenario

        def take(sized: Scenario) -> None:
            if workspace.scenario is scenario and workspace.edit(lambda _scenario: sized):
                self._job.discard()
                workspace.say("These capacities are assumed, and each answer says so. Undo goes back.")

        self._job.start(workspace.budgeted(partial(with_assumed_capacities, scenario, None), None), take)

    def _edited(self, link: Element, title: str, typed: str) -> None:
        workspace, selection = self.workspace, self.workspace.document.selection
        links = [other for other in selection if other.kind == "link"] if link in selection else [link]
        workspace.edit(
            lambda scenario: edits.change(
                scenario, links, **{_AMOUNTS.field(title): amount(typed) if typed else None}
            )
        )

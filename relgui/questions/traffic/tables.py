"""Demands and capacities, to edit, to paste or to assume."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from relcore.front.answers import Column, Names, exact_column
from relcore.front.runs import amount_text
from relcore.front.scenarios import (
    Circuit,
    Demand,
    Element,
    Link,
    Scenario,
    counted,
    lists_pairs_once,
    parse_number,
    routed_kind,
    routed_parts,
    with_demands_both_ways,
)
from relcore.questions.traffic.assumptions import MATRICES, with_assumed_demands, with_demands
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.questions.traffic.pasting import pasted_capacities, pasted_demands
from relcore.questions.traffic.question import TrafficQuestion
from relgui.editor.removing import delete
from relgui.questions.traffic.tracing import TracingView
from relgui.state import edits
from relgui.state.workspace import Workspace
from relgui.views.number_columns import NumberColumns
from relgui.views.view import View
from relgui.widgets.basic import button, column, paragraph, text, wrapping_row
from relgui.widgets.job_status import JobBar
from relgui.widgets.parts_table import Cells, PartsTable, Typed
from relgui.widgets.paste_box import PasteBox

_AMOUNTS = {
    "link": NumberColumns(Link, TrafficQuestion.features),
    "circuit": NumberColumns(Circuit, {""}, only=("capacity", "metric")),
}


class DemandsView(TracingView):
    table: PartsTable

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = PartsTable(workspace, "Demands", self)
        self._advice = text(margin=(10, 14, 0, 14))
        label = "Rows of from, to and volume, or a matrix"
        self._paste = PasteBox(workspace, self.table, label, "Oslo, Bergen, 40", pasted_demands)
        self._remove = button("Remove", lambda: self.remove(self.picked))
        self._clear = button("Remove all", lambda: workspace.edit(with_demands, ()))
        self._both_ways = button("Run both ways", lambda: workspace.edit(with_demands_both_ways))
        self._matrices = [
            button(
                f"Assume a {name} matrix",
                partial(workspace.edit, with_assumed_demands, name),
                variant="outlined",
            )
            for name in MATRICES
        ]
        self.follow(workspace.document, "scenario")
        self.follow(self._paste.area, "value_input")

    def __panel__(self) -> pn.Column:
        buttons = [
            button("Add", lambda: self.workspace.attempt(self._add)),
            self._paste.opener,
            self._both_ways,
        ]
        buttons += [self._remove, self._clear, *self._matrices]
        return column(self._advice, wrapping_row(*buttons, margin=(4, 8)), self._paste, self.table)

    def refresh(self) -> None:
        scenario = self.workspace.scenario
        self.table.refresh()
        self._paste.refresh()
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
        self._both_ways.visible = lists_pairs_once(scenario.demands)
        for offer in self._matrices:
            offer.visible = not scenario.demands

    def _add(self) -> None:
        scenario = self.workspace.scenario
        ends = edits.two_ends(self.workspace.document.selection, scenario.layer_node_ids, "demand")
        demand = Demand(next(edits.fresh_ids(scenario.demand_index)), *ends, 1)
        self.workspace.edit(replace, demands=(*scenario.demands, demand))
        self.pick([demand.id])

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        names, ends = Names(scenario), (Column("From", editable=True), Column("To", editable=True))
        return (Column("Id"), *ends, exact_column("Volume", editable=True)), {
            one.id: (one.id, names.node(one.source), names.node(one.target), one.volume)
            for one in scenario.demands
        }

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        names = Names(scenario)
        readers: dict[str, tuple[str, Callable[[str], object]]] = {
            "From": ("source", names.find_node),
            "To": ("target", names.find_node),
            "Volume": ("volume", parse_number),
        }
        values: dict[str, dict[str, Any]] = {}
        for title, cells in typed.items():
            field, read = readers[title]
            for name, words in cells.items():
                values.setdefault(name, {})[field] = read(words)
        # Both ends at once, since one alone may make a demand end where it starts.
        demands = tuple(
            replace(one, **values[one.id]) if one.id in values else one for one in scenario.demands
        )
        return replace(scenario, demands=demands)

    def remove(self, keys: list[str]) -> None:
        self.workspace.edit(Scenario.remapped, {"demand": dict.fromkeys(keys)})


class CapacitiesView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = PartsTable(workspace, "Capacities", self)
        self._advice = text(margin=(10, 14, 0, 14))
        label = "Rows of link id and capacity, or of from, to and capacity"
        self._paste = PasteBox(workspace, self._table, label, "Oslo, Bergen, 100", pasted_capacities)
        self._job = workspace.job()
        self._assume = JobBar(self._job, "Size for any single failure", self._size).__panel__()
        self.follow(workspace.document, "scenario", "selection")
        self.follow(self._paste.area, "value_input")

    def __panel__(self) -> pn.Column:
        buttons = wrapping_row(self._paste.opener, self._assume, margin=(4, 8))
        return column(self._advice, buttons, self._paste, self._table)

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def refresh(self) -> None:
        scenario = self.workspace.scenario
        missing = sum(link.capacity is None for link in routed_parts(scenario))
        self._table.refresh()
        self._paste.refresh()
        self._paste.opener.visible = not scenario.layer  # its rows name links
        self._table.mark(self.workspace.document.selection)
        self._assume.visible = bool(missing) and not self.workspace.obstacle
        advice = "A capacity holds each way, unless there is one back. In a selection, an edit changes all."
        lack = (
            f"With no capacity, {counted(missing, routed_kind(scenario))} can carry any load. "
            if missing
            else ""
        )
        self._advice.object = paragraph(lack + advice, "quiet")

    def _size(self) -> None:
        workspace, scenario = self.workspace, self.workspace.scenario

        def take(sized: Scenario) -> None:
            if workspace.scenario is scenario and workspace.edit(lambda _scenario: sized):
                self._job.discard()
                workspace.say("These capacities are assumed, and each answer says so. Undo goes back.")

        self._job.start(workspace.budgeted(partial(with_assumed_capacities, scenario, None), None), take)

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        names, kind = Names(scenario), routed_kind(scenario)
        return (Column("Id"), Column(kind.capitalize()), *_AMOUNTS[kind].columns), {
            Element(kind, one.id): (one.id, names.ends(one.source, one.target), *_AMOUNTS[kind].cells(one))
            for one in routed_parts(scenario)
        }

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        for title, cells in typed.items():
            scenario = _AMOUNTS[routed_kind(scenario)].changed(scenario, title, cells)
        return scenario

    def pick(self, keys: list[Element]) -> None:
        self.workspace.document.select(keys)

    def remove(self, keys: list[Element]) -> None:
        delete(self.workspace, keys)

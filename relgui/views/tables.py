"""The links, nodes and shocks as editable tables that share the canvas's selection."""

from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar

import panel as pn
import panel_material_ui as pmui

from relcore.front.runs import number_text
from relcore.front.scenarios import Element, Kind, Scenario, parse_failure, parse_number
from relgui.state import edits
from relgui.state.names import Names
from relgui.state.question import SOURCES
from relgui.state.regions import radius_of, resize_region
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import column, paragraph, row, text
from relgui.widgets.table import Column, Table

_MOST_MEMBERS_NAMED = 12
_FAILURE = (Column("Failure", editable=True), Column("Probability", partial(number_text, digits=3), "number"))


class PartsView(View):
    kind: ClassVar[Kind]
    advice: ClassVar[str] = "Click a blue cell to edit it. In a selection, Failure changes for all."
    when_empty: ClassVar[str] = "There are none yet. Use the Draw tool, or open a network."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._listed: tuple[object, ...] = ()
        self._table = Table(f"{self.kind.capitalize()}s", workspace.document.select, self._edited)
        self._search = pmui.TextInput(label="Search", size="small", width=130, margin=(10, 10, 4, 0))
        self._advice = text(align="center")
        self.follow(workspace.document, "scenario", "selection", "problem")
        self.follow(self._search, "value_input")

    def __panel__(self) -> pn.Column:
        return column(row(self._advice, self._search), self._table)

    def columns(self) -> Sequence[Column]:
        """Those before Failure and Probability, which all have."""
        raise NotImplementedError

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        """A row for each part, in the scenario's order."""
        raise NotImplementedError

    def edit(self, element: Element, title: str, typed: str) -> None:
        raise NotImplementedError

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def refresh(self) -> None:
        scenario, wanted = self.workspace.scenario, self._search.value_input.strip().casefold()
        if (
            not self._listed
            or self._listed[0] is not scenario
            or self._listed[1:] != (wanted, self.workspace.question)
        ):
            self._listed = (scenario, wanted, self.workspace.question)
            parts = getattr(scenario, f"{self.kind}s")
            rows = {
                Element(self.kind, part.id): (*cells, edits.shown_law(part), scenario.probability(part))
                for part, cells in zip(parts, self.cells(scenario, Names(scenario)), strict=True)
            }
            if wanted:
                rows = {
                    key: cells
                    for key, cells in rows.items()
                    if wanted in " ".join(map(str, cells[:-1])).casefold()
                }
            self._table.fill([*self.columns(), *_FAILURE], rows)
            self._advice.object = paragraph(self.advice if parts else self.when_empty, "quiet")
        self._table.mark(self.workspace.document.selection)

    def together(self, element: Element) -> list[Element]:
        """What an edit of this element changes: with it, any others of its kind in a selection."""
        selection = self.workspace.document.selection
        return (
            [other for other in selection if other.kind == self.kind] if element in selection else [element]
        )

    def _edited(self, element: Element, title: str, typed: str) -> None:
        workspace = self.workspace
        if title == "Failure":
            workspace.attempt(
                lambda: workspace.edit(edits.set_laws, self.together(element), parse_failure(typed))
            )
        else:
            workspace.attempt(lambda: self.edit(element, title, typed))


class LinksView(PartsView):
    kind = "link"

    def columns(self) -> Sequence[Column]:
        return Column("Id"), Column("From"), Column("To"), Column("km", "{:.5g}".format, "number", True)

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        return [
            (link.id, names.node(link.source), names.node(link.target), link.length_km)
            for link in scenario.links
        ]

    def edit(self, element: Element, title: str, typed: str) -> None:
        self.workspace.edit(edits.change, [element], length_km=parse_number(typed) if typed else None)


class NodesView(PartsView):
    kind = "node"
    advice = "Click a blue cell to edit it. Give a node a failure to let it fail."

    def columns(self) -> Sequence[Column]:
        role = self.workspace.question.role
        picked = [Column(role.noun, lambda has: "◆ yes" if has else "no", "switch", True)] if role else []
        weight = [Column("Weight", "{:,.7g}".format, "number", True)] * self._has_weights
        return Column("Id"), Column("Label", editable=True), *picked, *weight

    @property
    def _has_weights(self) -> bool:
        return self.workspace.question.role is SOURCES

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        role = self.workspace.question.role
        picked = set(role.ids(scenario) if role else ())
        return [
            (
                node.id,
                node.name,
                *[node.id in picked] * bool(role),
                *[1.0 if node.weight is None else node.weight] * self._has_weights,
            )
            for node in scenario.nodes
        ]

    def edit(self, element: Element, title: str, typed: str) -> None:
        if title == "Label":
            self.workspace.edit(edits.change, [element], label=typed or None, cosmetic=True)
        elif title == "Weight":
            self.workspace.edit(
                edits.change, self.together(element), weight=parse_number(typed) if typed else None
            )
        elif role := self.workspace.question.role:
            self.workspace.edit(edits.toggle_role, role.field, [element.id])


class ShocksView(PartsView):
    kind = "shock"
    advice = "Select a shock, then Shift-click links or nodes on the canvas to add them or take them out."
    when_empty = "A shock takes down several links or nodes at once. Select some, then press Group as shock."

    def columns(self) -> Sequence[Column]:
        def first_few(members: list[str]) -> list[str]:
            more = len(members) - _MOST_MEMBERS_NAMED
            return members if more <= 0 else [*members[:_MOST_MEMBERS_NAMED], f"and {more:,} more"]

        radius = [Column("Radius", "{:,.5g}".format, "number", True)] * self._has_regions
        return Column("Name", editable=True), Column("Takes down", first_few, "chips"), *radius

    @property
    def _has_regions(self) -> bool:
        return any(shock.region for shock in self.workspace.scenario.shocks)

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        members = (edits.taken_down(scenario, [Element("shock", shock.id)]) for shock in scenario.shocks)
        has_regions = self._has_regions
        return [
            (
                shock.id,
                [*map(names.with_kind, down)],
                *[shock.region and radius_of(shock.region)] * has_regions,
            )
            for shock, down in zip(scenario.shocks, members, strict=True)
        ]

    def edit(self, element: Element, title: str, typed: str) -> None:
        if title == "Radius":
            self.workspace.edit(resize_region, element.id, parse_number(typed.removesuffix("km")))
        else:
            self.workspace.edit(edits.rename, element, typed)

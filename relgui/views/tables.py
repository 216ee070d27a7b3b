"""The links, nodes and shocks as editable tables that share the canvas's selection."""

from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar

import panel as pn
import panel_material_ui as pmui

from relcore.front.answers import Column, Names, chips_column
from relcore.front.runs import number_text
from relcore.front.scenarios import Element, Kind, Link, Node, Scenario, parse_failure, parse_number
from relgui.state import edits
from relgui.state.regions import radius_of, resize_region
from relgui.state.workspace import Workspace
from relgui.views.number_columns import NumberColumns
from relgui.views.view import View
from relgui.widgets.basic import column, paragraph, row, text
from relgui.widgets.table import Table

_MOST_MEMBERS_NAMED = 12
_LINK_NUMBERS = NumberColumns(Link, {""})
_FAILURE = (Column("Failure", editable=True), Column("Probability", partial(number_text, digits=3), "number"))


def _set_number(workspace: Workspace, elements: list[Element], field: str, typed: str) -> None:
    values: dict[str, Any] = {field: parse_number(typed) if typed else None}
    workspace.edit(edits.change, elements, **values)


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
        return Column("Id"), Column("From"), Column("To"), *_LINK_NUMBERS.columns

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        return [
            (link.id, names.node(link.source), names.node(link.target), *_LINK_NUMBERS.cells(link))
            for link in scenario.links
        ]

    def edit(self, element: Element, title: str, typed: str) -> None:
        _set_number(self.workspace, [element], _LINK_NUMBERS.field(title), typed)


class NodesView(PartsView):
    kind = "node"
    advice = "Click a blue cell to edit it. Give a node a failure to let it fail."

    def columns(self) -> Sequence[Column]:
        role = self.workspace.question.role
        picked = [Column(role.noun, lambda has: "◆ yes" if has else "no", "switch", True)] if role else []
        return Column("Id"), Column("Label", editable=True), *picked, *self._numbers.columns

    @property
    def _numbers(self) -> NumberColumns:
        return NumberColumns(Node, {"", *self.workspace.asked.features})

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        role = self.workspace.question.role
        picked, numbers = set(role.ids(scenario) if role else ()), self._numbers
        return [
            (
                node.id,
                node.name,
                *([node.id in picked] if role else []),
                *numbers.cells(node),
            )
            for node in scenario.nodes
        ]

    def edit(self, element: Element, title: str, typed: str) -> None:
        if title == "Label":
            self.workspace.edit(edits.change, [element], label=typed or None, cosmetic=True)
        elif (role := self.workspace.question.role) and title == role.noun:
            self.workspace.edit(edits.toggle_role, role.field, [element.id])
        else:
            _set_number(self.workspace, self.together(element), self._numbers.field(title), typed)


class ShocksView(PartsView):
    kind = "shock"
    advice = "Select a shock, then Shift-click links or nodes on the canvas to add them or take them out."
    when_empty = "A shock takes down several links or nodes at once. Select some, then press Group as shock."

    def columns(self) -> Sequence[Column]:
        radius = [Column("Radius", "{:,.5g}".format, "number", True)] if self._has_regions else []
        return Column("Name", editable=True), chips_column("Takes down", _MOST_MEMBERS_NAMED), *radius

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
                *([shock.region and radius_of(shock.region)] if has_regions else []),
            )
            for shock, down in zip(scenario.shocks, members, strict=True)
        ]

    def edit(self, element: Element, title: str, typed: str) -> None:
        if title == "Radius":
            self.workspace.edit(resize_region, element.id, parse_number(typed.removesuffix("km")))
        else:
            self.workspace.edit(edits.rename, element, typed)

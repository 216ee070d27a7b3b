"""The links, nodes and shocks as editable tables that share the canvas's selection."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, ClassVar

import panel as pn
import panel_material_ui as pmui

from relcore.front.answers import Column, Names, chips_column
from relcore.front.files import yes_or_no
from relcore.front.runs import number_text
from relcore.front.scenarios import (
    Element,
    InputError,
    Kind,
    Link,
    Node,
    Scenario,
    parse_failure,
    parse_length,
    quoted,
)
from relgui.editor.removing import delete
from relgui.state import edits
from relgui.state.regions import radius_of, resize_region
from relgui.state.workspace import Workspace
from relgui.views.number_columns import NumberColumns
from relgui.views.view import View
from relgui.widgets.basic import column, paragraph, row, text
from relgui.widgets.parts_table import Cells, PartsTable, Typed

_MOST_MEMBERS_NAMED = 12
_LINK_NUMBERS = NumberColumns(Link, {""})
_FAILURE = (Column("Failure", editable=True), Column("Probability", partial(number_text, digits=3), "number"))


class PartsView(View):
    kind: ClassVar[Kind]
    advice: ClassVar[str] = "Type or paste into blue cells. In a selection, Failure changes for all."
    when_empty: ClassVar[str] = "There are none yet. Use the Draw tool, or open a network."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = PartsTable(workspace, f"{self.kind.capitalize()}s", self)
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

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def refresh(self) -> None:
        has_parts = bool(self.workspace.scenario.index(self.kind))
        self._advice.object = paragraph(self.advice if has_parts else self.when_empty, "quiet")
        self._table.refresh(self._search.value_input)
        self._table.mark(self.workspace.document.selection)

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        parts = scenario.parts_of(self.kind)
        return [*self.columns(), *_FAILURE], {
            Element(self.kind, part.id): (*cells, edits.shown_law(scenario, part), scenario.probability(part))
            for part, cells in zip(parts, self.cells(scenario, Names(scenario)), strict=True)
        }

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        for title in reversed(list(typed)):  # a new name takes away its row's key, so it comes last
            scenario = self.with_column(scenario, title, typed[title])
        return scenario

    def with_column(self, scenario: Scenario, title: str, typed: Typed) -> Scenario:
        """A subclass takes its own columns, and leaves Failure to this."""
        laws = {words: parse_failure(words) for words in dict.fromkeys(typed.values())}
        return edits.set_each_law(scenario, {element: laws[words] for element, words in typed.items()})

    def pick(self, keys: list[Element]) -> None:
        self.workspace.document.select(keys)

    def remove(self, keys: list[Element]) -> None:
        delete(self.workspace, keys)


class LinksView(PartsView):
    kind = "link"

    def columns(self) -> Sequence[Column]:
        return Column("Id"), Column("From"), Column("To"), *_LINK_NUMBERS.columns

    def cells(self, scenario: Scenario, names: Names) -> list[tuple[Any, ...]]:
        return [
            (link.id, names.node(link.source), names.node(link.target), *_LINK_NUMBERS.cells(link))
            for link in scenario.links
        ]

    def with_column(self, scenario: Scenario, title: str, typed: Typed) -> Scenario:
        if title == "Failure":
            return super().with_column(scenario, title, typed)
        return _LINK_NUMBERS.changed(scenario, title, typed)


class NodesView(PartsView):
    kind = "node"
    advice = "Type or paste into blue cells. Give a node a failure to let it fail."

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

    def with_column(self, scenario: Scenario, title: str, typed: Typed) -> Scenario:
        role = self.workspace.question.role
        if title == "Failure":
            return super().with_column(scenario, title, typed)
        if title == "Label":
            return scenario.with_values("label", {node: label or None for node, label in typed.items()})
        if role and title == role.noun:
            return edits.set_role(
                scenario, role.field, {node.id: is_yes(word) for node, word in typed.items()}
            )
        return self._numbers.changed(scenario, title, typed)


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

    def with_column(self, scenario: Scenario, title: str, typed: Typed) -> Scenario:
        if title == "Failure":
            return super().with_column(scenario, title, typed)
        for shock, words in typed.items():
            if title == "Radius":
                scenario = resize_region(scenario, shock.id, parse_length(words))
            else:
                scenario = edits.rename(scenario, shock, words)
        return scenario


def is_yes(word: str) -> bool:
    answer = yes_or_no(word or "no")
    if answer is None:
        raise InputError(f"{quoted(word)} is neither yes nor no.")
    return answer

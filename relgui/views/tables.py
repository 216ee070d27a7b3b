"""The links, nodes and shocks as editable tables that share the canvas's selection."""

from collections.abc import Sequence
from typing import Any, ClassVar

import panel as pn
import panel_material_ui as pmui

from relcore.formats.notes import counted
from relcore.model import Element, Kind, Link, Node, Scenario, Shock
from relcore.model.law_text import parse_law, parse_number
from relgui.parts.table import SharedSelection, fill, table
from relgui.parts.widgets import column, paragraph, row, text
from relgui.state import edits
from relgui.state.workspace import Workspace
from relgui.views.view import View

_MOST_MEMBERS_NAMED = 12


class _PartsView(View):
    kind: ClassVar[Kind]
    titles: ClassVar[tuple[str, ...]]  # before "Failure" and "Probability", which all have
    editable: ClassVar[tuple[str, ...]]
    look: ClassVar[dict[str, Any]]
    advice: ClassVar[str] = "Click a blue cell to edit it. In a selection, Failure changes for all."
    when_empty: ClassVar[str] = "There are none yet. Use the Draw tool, or open a network."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._listed: tuple[Scenario | None, str] = (None, "")
        titles = (*self.titles, "Failure", "Probability")
        self._table = table(titles, (*self.editable, "Failure"), ["Probability"], **self.look)
        self._table.on_edit(self._edited)
        self._rows = SharedSelection(self._table, workspace.document)
        self._search = pmui.TextInput(label="Search", size="small", width=150, margin=(10, 10, 4, 0))
        self._advice = text(align="center")
        self.follow(workspace.document, "scenario", "selection")
        self.follow(self._search, "value_input")

    def __panel__(self) -> pn.Column:
        return column(row(self._advice, self._search), self._table)

    def cells(self, scenario: Scenario, part: Any) -> tuple[Any, ...]:
        raise NotImplementedError

    def edit(self, element: Element, title: str, typed: str) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        scenario, wanted = self.workspace.scenario, self._search.value_input.strip().casefold()
        if self._listed[0] is not scenario or self._listed[1] != wanted:
            self._listed = (scenario, wanted)
            self._list(scenario, wanted)
        self._rows.show()

    def _list(self, scenario: Scenario, wanted: str) -> None:
        parts: Sequence[Any] = getattr(scenario, f"{self.kind}s")
        rows = [
            (*self.cells(scenario, part), edits.shown_law(part), scenario.probability(part)) for part in parts
        ]
        if wanted:
            rows = [cells for cells in rows if wanted in " ".join(map(str, cells[:-1])).casefold()]
        titles = enumerate(self._table.value.columns)
        with self._rows.listing([Element(self.kind, str(cells[0])) for cells in rows]):
            fill(self._table, {title: [cells[at] for cells in rows] for at, title in titles})
        self._advice.object = paragraph(self.advice if parts else self.when_empty, "quiet")

    def _edited(self, event: Any) -> None:
        element, typed = self._rows.elements[event.row], str(event.value or "")
        if event.column == "Failure":
            self.workspace.attempt(lambda: self._set_law(element, typed))
        else:
            self.workspace.attempt(lambda: self.edit(element, event.column, typed.strip()))
        self._listed = (None, "")  # a refused value must leave the cell
        self.refresh()

    def _set_law(self, element: Element, typed: str) -> None:
        selection = self.workspace.document.selection
        together = (
            [other for other in selection if other.kind == self.kind] if element in selection else [element]
        )
        self.workspace.edit(edits.set_laws, together, parse_law(typed))


class LinksView(_PartsView):
    kind = "link"
    titles = ("Id", "From", "To", "km")
    editable = ("km",)
    look: ClassVar = {"widths": {"Id": 56, "km": 66, "Probability": 100}}

    def cells(self, scenario: Scenario, part: Link) -> tuple[Any, ...]:
        ends = (scenario.nodes[scenario.node_index[end]].name for end in (part.source, part.target))
        return part.id, *ends, "" if part.length_km is None else f"{part.length_km:.5g}"

    def edit(self, element: Element, title: str, typed: str) -> None:
        self.workspace.edit(edits.change, [element], length_km=parse_number(typed) if typed else None)


class NodesView(_PartsView):
    kind = "node"
    titles = ("Id", "Label", "Terminal")
    editable = ("Label",)
    look: ClassVar = {"widths": {"Id": 70, "Terminal": 92, "Probability": 100}}
    advice = (
        "Click a blue cell to edit it, or a Terminal cell to switch it. Give a node a failure to let it fail."
    )

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._terminals: set[str] = set()
        self._table.on_click(self._switch_terminal, column="Terminal")

    def _list(self, scenario: Scenario, wanted: str) -> None:
        self._terminals = set(scenario.terminal_ids)
        super()._list(scenario, wanted)

    def cells(self, scenario: Scenario, part: Node) -> tuple[Any, ...]:
        return part.id, part.name, "◆ yes" if part.id in self._terminals else "no"

    def edit(self, element: Element, title: str, typed: str) -> None:
        self.workspace.edit(edits.change, [element], label=typed or None, cosmetic=True)

    def _switch_terminal(self, event: Any) -> None:
        self.workspace.edit(edits.toggle_terminals, [self._rows.elements[event.row].id])


class ShocksView(_PartsView):
    kind = "shock"
    titles = ("Name", "Takes down")
    editable = ("Name",)
    look: ClassVar = {"widths": {"Name": 100, "Failure": 100, "Probability": 100}}
    advice = "Select a shock, then Shift-click links or nodes on the canvas to add them or take them out."
    when_empty = "A shock takes down several links or nodes at once. Select some, then press Group as shock."

    def cells(self, scenario: Scenario, part: Shock) -> tuple[Any, ...]:
        members = [Element("node", name) for name in part.nodes] + [
            Element("link", name) for name in part.links
        ]
        names = ", ".join(edits.name_of(scenario, member) for member in members[:_MOST_MEMBERS_NAMED])
        return part.id, f"{_sizes(part)}: {names}{', …' if len(members) > _MOST_MEMBERS_NAMED else ''}"

    def edit(self, element: Element, title: str, typed: str) -> None:
        self.workspace.edit(edits.change, [element], id=typed)


def _sizes(shock: Shock) -> str:
    groups = {"node": shock.nodes, "link": shock.links}
    return ", ".join(counted(len(members), kind) for kind, members in groups.items() if members)

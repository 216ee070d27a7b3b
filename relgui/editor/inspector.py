"""The bar under the canvas: what is selected, and what can be done with it."""

from collections import Counter
from functools import partial
from html import escape

import panel as pn

from relcore.formats.notes import counted
from relcore.model import Element, Kind
from relcore.model.law_text import parse_law
from relgui.parts.widgets import Field, button, row, text
from relgui.state import edits
from relgui.state.workspace import Workspace

_KINDS: tuple[Kind, ...] = ("link", "node", "shock")


class Inspector(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._summary = text(align="center", margin=(0, 4, 0, 16), styles={"min-width": "0"})
        self._laws = {kind: self._law_field(kind) for kind in _KINDS}
        self._label = Field(workspace, "Label", self._read_label, self._write_label, width=120)
        self._buttons = {
            "links": button("Select all links", partial(self._select_all, "link")),
            "nodes": button("Select all nodes", partial(self._select_all, "node")),
            "join": button("Link them", self._join),
            "group": button("Group as shock", self._group),
            "add": button("Add to shock", partial(self._regroup, True)),
            "take": button("Take out", partial(self._regroup, False)),
            "remove": button("Remove shock", lambda: workspace.edit(edits.delete, self._document.selection)),
        }
        self._document.param.watch(self._refresh, ["scenario", "selection"])
        self._refresh()

    def __panel__(self) -> pn.Row:
        styles = {
            "border-top": "1px solid var(--mui-palette-divider)",
            "padding-right": "8px",
            "flex": "none",
        }
        controls = (self._label, *self._laws.values(), *self._buttons.values())
        return row(self._summary, *controls, height=62, styles=styles)

    def _chosen(self, kind: Kind) -> list[Element]:
        return sorted(element for element in self._document.selection if element.kind == kind)

    def _refresh(self, *_events: object) -> None:
        counts = Counter(element.kind for element in self._document.selection)
        links, nodes, shocks = (counts[kind] for kind in _KINDS)
        regrouping = shocks == 1 and links + nodes > 0
        shown = {
            "links": not counts and self._document.scenario.links,
            "nodes": not counts and self._document.scenario.nodes,
            "join": counts == {"node": 2},
            "group": links + nodes and not shocks,
            "add": regrouping,
            "take": regrouping,
            "remove": shocks and not links + nodes,
        }
        for name, widget in self._buttons.items():
            widget.visible = bool(shown[name])
        fields = [(field, counts[kind] and not regrouping) for kind, field in self._laws.items()]
        for field, visible in (*fields, (self._label, counts == {"node": 1})):
            field.widget.visible = bool(visible)
            field.refresh()
        title, detail = self._describe(counts)
        self._summary.object = (
            f'<p class="line"><b>{escape(title)}</b></p><p class="line quiet">{escape(detail)}</p>'
        )

    def _describe(self, counts: Counter) -> tuple[str, str]:
        scenario = self._document.scenario
        if not counts:
            sizes = {"node": len(scenario.nodes), "link": len(scenario.links), "shock": len(scenario.shocks)}
            listed = ", ".join(counted(size, kind) for kind, size in sizes.items() if size)
            return listed or "An empty network", "Select links or nodes to set how often they fail."
        if counts.total() > 1:
            return f"{counts.total():,} selected", ", ".join(
                counted(counts[k], k) for k in _KINDS if counts[k]
            )
        (element,) = self._document.selection
        detail = f"{element.kind.capitalize()} {element.id}"
        if element.kind == "shock":
            detail = "Shift-click links or nodes to add them or take them out."
        return edits.name_of(scenario, element), detail

    def _law_field(self, kind: Kind) -> Field:
        def read() -> str:
            scenario = self._document.scenario
            parts = {part.failure: part for part in map(partial(edits.find, scenario), self._chosen(kind))}
            laws = {edits.shown_law(part) for part in parts.values()}
            return laws.pop() if len(laws) == 1 else ""

        def write(typed: str) -> None:
            self._workspace.edit(edits.set_laws, self._chosen(kind), parse_law(typed))

        label = f"{kind.capitalize()} failure"
        room = {"sizing_mode": "stretch_width", "min_width": 130, "max_width": 290}  # a law in cuts is long
        return Field(self._workspace, label, read, write, **room, placeholder="1e-4, 2 eps^2, 0.1%")

    def _read_label(self) -> str:
        nodes = self._chosen("node")
        return edits.name_of(self._document.scenario, nodes[0]) if nodes else ""

    def _write_label(self, typed: str) -> None:
        self._workspace.edit(edits.change, self._chosen("node"), label=typed.strip() or None, cosmetic=True)

    def _select_all(self, kind: Kind) -> None:
        self._document.select(element for element in self._document.scenario.elements if element.kind == kind)

    def _join(self) -> None:
        if len(ends := self._chosen("node")) == 2:
            self._workspace.edit(edits.add_link, ends[0].id, ends[1].id)

    def _group(self) -> None:
        if self._workspace.edit(edits.add_shock, self._document.selection):
            self._document.select([Element("shock", self._document.scenario.shocks[-1].id)])

    def _regroup(self, inside: bool) -> None:
        shocks = self._chosen("shock")
        if shocks and self._workspace.edit(edits.regroup, shocks[0].id, self._document.selection, inside):
            self._document.select(shocks)

"""The canvas. The browser handles a gesture and sends one operation, which is checked like any input."""

import json
from dataclasses import replace
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from relcore.model import Element
from relgui.editor.drawing import drawing_of, elements_of, is_drawn, keys_of, overlay_data
from relgui.resources import script, style
from relgui.state import edits
from relgui.state.overlay import Overlay
from relgui.state.workspace import Workspace


class Canvas(JSComponent):
    # JSON texts, which Panel sends several times faster than it does dictionaries.
    drawing = param.String()
    overlay = param.String()
    selection = param.String()

    _esm = script("canvas")
    _stylesheets = [style("base"), style("canvas")]  # noqa: RUF012

    def __init__(self, workspace: Workspace, **layout: Any) -> None:
        super().__init__(**layout)
        self._workspace, self._document = workspace, workspace.document
        for owner, name, show in (
            (self._document, "scenario", self._show_drawing),
            (self._document, "selection", self._show_selection),
            (workspace, "overlay", self._show_overlay),
        ):
            owner.param.watch(show, name)
            show()

    def _show_drawing(self, *_events: object) -> None:
        document = self._document
        history = {"opening": document.opening, "canUndo": document.can_undo, "canRedo": document.can_redo}
        self.drawing = json.dumps({**drawing_of(document.scenario), **history}, separators=(",", ":"))

    def _show_selection(self, *_events: object) -> None:
        self.selection = json.dumps(keys_of(self._document.selection))

    def _show_overlay(self, *_events: object) -> None:
        overlay = self._workspace.overlay if is_drawn(self._document.scenario) else None
        self.overlay = json.dumps(overlay_data(overlay or Overlay()))

    def _handle_msg(self, data: Any) -> None:
        workspace, document = self._workspace, self._document
        with pn.io.hold():
            match data:
                case {"do": "select", "keys": [*keys]}:
                    document.select(elements_of(keys))
                case {"do": "move", "places": [*places]}:
                    workspace.edit(edits.move, {name: (x, y) for name, x, y in places}, cosmetic=True)
                case {"do": "add_node", "at": [x, y]}:
                    workspace.edit(edits.add_node, x, y, data.get("linked_to"))
                case {"do": "add_link", "source": str(source), "target": str(target)}:
                    workspace.edit(edits.add_link, source, target)
                case {"do": "terminals", "keys": [*keys]}:
                    workspace.edit(edits.toggle_terminals, [node.id for node in self._known(keys)])
                case {"do": "all_terminals"}:
                    workspace.edit(replace, terminals="all")
                case {"do": "no_terminals"}:
                    workspace.edit(replace, terminals=())
                case {"do": "delete"}:
                    workspace.edit(edits.delete, document.selection)
                case {"do": "undo"}:
                    document.undo()
                case {"do": "redo"}:
                    document.redo()
                case {"do": "pick", "keys": [*keys]} if workspace.overlay and workspace.overlay.pick:
                    workspace.attempt(lambda: workspace.overlay.pick.then(self._known(keys)))

    def _known(self, keys: list[Any]) -> list[Element]:
        return [element for element in elements_of(keys) if edits.exists(self._document.scenario, element)]

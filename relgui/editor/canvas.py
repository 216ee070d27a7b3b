"""The canvas. The browser handles a gesture and sends one operation, which is checked like any input."""

import json
import unicodedata
from dataclasses import replace
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from relcore.front.answers import Names
from relcore.front.scenarios import Element, Scenario, real
from relgui.editor import arranging, places
from relgui.editor.commands import add_and_select, commands
from relgui.editor.drawing import drawing_of, elements_of, ground_of, is_drawn, keys_of, overlay_data
from relgui.parts.saving import file_stem
from relgui.resources import script, styles
from relgui.state import edits, regions
from relgui.state.overlay import Overlay
from relgui.state.snapshot import MOST_KEPT_BYTES, Snapshot, pack, unpack
from relgui.state.workspace import Workspace

_MOST_MATCHES = 8


class Canvas(JSComponent):
    # JSON texts, which Panel sends several times faster than it does dictionaries.
    drawing = param.String()
    ground = param.String("null")
    overlay = param.String()
    selection = param.String()
    enlarged = param.String()

    _esm = script("canvas")
    _stylesheets = styles("canvas")

    def __init__(self, workspace: Workspace, **layout: Any) -> None:
        super().__init__(**layout)
        self._workspace, self._document = workspace, workspace.document
        self._sheet: object = None
        for owner, names, show in (
            (self._document, ["scenario", "problem", "designs"], self._show_drawing),
            (self._document, ["selection"], self._show_selection),
            (workspace, ["overlay"], self._show_overlay),
            (workspace, ["enlarged"], self._show_size),
        ):
            owner.param.watch(show, names)
            show()

    def _show_drawing(self, *_events: object) -> None:
        document = self._document
        scenario, role = document.scenario, document.question.role
        state = {
            "opening": document.opening,
            "canUndo": document.can_undo,
            "canRedo": document.can_redo,
            "title": scenario.name or "Untitled network",
            "stem": file_stem(scenario),
            "showsCircuits": document.desk.looks.recall(*self._layer_look()),
        }
        sheet = regions.sheet_of(scenario) if is_drawn(scenario) else None
        if sheet != self._sheet:
            self._sheet, self.ground = sheet, json.dumps(ground_of(sheet))
        self.drawing = json.dumps(drawing_of(scenario, role) | state, separators=(",", ":"))

    def _layer_look(self) -> tuple[str, bool]:
        """Return the key and the default of the choice to show the circuits. Each layer asked has its own."""
        document = self._document
        is_asked = document.asked.is_over_circuits(document.scenario)
        return f"canvas.circuits-over-{'circuits' if is_asked else 'links'}", is_asked

    def _show_selection(self, *_events: object) -> None:
        self.selection = json.dumps(keys_of(self._document.selection))

    def _show_overlay(self, *_events: object) -> None:
        overlay = self._workspace.overlay if is_drawn(self._document.scenario) else None
        self.overlay = json.dumps(overlay_data(overlay or Overlay()))

    def _show_size(self, *_events: object) -> None:
        self.enlarged = json.dumps(self._workspace.enlarged == "canvas")

    def _handle_msg(self, data: Any) -> None:
        # A gesture is for the design on which it was made. Undo and Redo may lead from one to another.
        if data.get("opening") != self._document.opening and data.get("do") not in ("undo", "redo"):
            return
        with pn.io.hold():
            self._workspace.attempt(lambda: self._take(data))

    def _take(self, message: Any) -> None:
        workspace, document = self._workspace, self._document
        role = document.question.role.field if document.question.role else ""
        match message:
            case {"do": "select", "keys": [*keys]}:
                document.select(elements_of(keys))
            case {"do": "move", "places": [*spots]}:
                self._move({name: (x, y) for name, x, y in spots})
            case {"do": "add_node", "at": [x, y]}:
                workspace.edit(edits.add_node, x, y, message.get("linked_to"))
            case {"do": "add_link", "source": str(source), "target": str(target)}:
                workspace.edit(edits.add_link, source, target)
            case {"do": "rename", "key": key, "typed": str(typed)}:
                workspace.edit(edits.change, self._nodes([key]), label=typed.strip() or None, cosmetic=True)
            case {"do": "toggle_role", "keys": [*keys]} if role:
                nodes, picked = [node.id for node in self._nodes(keys)], getattr(document.scenario, role)
                if not (message.get("adding") and picked != "all" and set(nodes) <= set(picked)):
                    workspace.edit(edits.toggle_role, role, nodes)
            case {"do": "set_role", "all": bool(every)} if role:
                picks: dict[str, Any] = {role: "all" if every else ()}
                workspace.edit(replace, **picks)
            case {"do": "complete", "typed": str(typed)}:
                self._send_msg({"do": "matches", "typed": typed, "nodes": matches(document.scenario, typed)})
            case {"do": "menu"}:
                offered = [(name, each.label, each.keys) for name, each in commands(workspace).items()]
                self._send_msg({"do": "menu", "commands": offered})
            case {"do": "command", "name": str(name)}:
                if (command := commands(workspace).get(name)) and command.do:
                    command.do()
            case {"do": "copy"} if document.selection:
                copied = arranging.excerpt(document.scenario, document.selection)
                self._send_msg({"do": "copied", "text": pack(Snapshot(copied))})
            case {"do": "paste", "text": str(text), "at": [x, y]} if text:
                copied = unpack(text, "What was copied", MOST_KEPT_BYTES).scenario
                add_and_select(workspace, arranging.paste, copied, _point((x, y)))
            case {"do": "paste"}:
                workspace.say("There is nothing to paste. Select some nodes and copy them first.")
            case {"do": "undo"}:
                document.undo()
            case {"do": "redo"}:
                document.redo()
            case {"do": "layer", "circuits": bool(is_shown)}:
                key, default = self._layer_look()
                document.desk.looks.remember(key, is_shown, default)
                self._show_drawing()
            case {"do": "enlarge"}:
                workspace.enlarged = "" if workspace.enlarged else "canvas"
            case {"do": "pick", "keys": [*keys]} if workspace.overlay and workspace.overlay.pick:
                workspace.overlay.pick.then(self._known(keys))
            case {"do": "circle", "points": [centre, edge]} if workspace.overlay and workspace.overlay.pick:
                workspace.overlay.pick.then(
                    regions.region_at(document.scenario, _point(centre), _point(edge))
                )
            case {"do": "move_region" | "stretch_region" as change, "key": str(key), "to": point}:
                workspace.edit(getattr(regions, change), key.removeprefix("shock:"), _point(point))

    def _move(self, spots: dict[str, tuple[float, float]]) -> None:
        workspace, nodes = self._workspace, [Element("node", name) for name in spots]
        was_on_map = regions.sheet_of(workspace.scenario) and not places.drawn_aside(
            workspace.scenario, nodes
        )
        if workspace.edit(edits.move, spots, cosmetic=True) and was_on_map:
            words = "Only the drawing changed: lengths and regions still go by the real place."
            if places.drawn_aside(workspace.scenario, nodes):
                workspace.document.select(nodes)
                workspace.say(f"{words} The bar under the drawing can move that too.")
            elif not regions.sheet_of(workspace.scenario):
                workspace.say(words)

    def _known(self, keys: list[Any]) -> list[Element]:
        return [element for element in elements_of(keys) if edits.exists(self._document.scenario, element)]

    def _nodes(self, keys: list[Any]) -> list[Element]:
        return [element for element in self._known(keys) if element.kind == "node"]


def _point(given: Any) -> tuple[float, float]:
    x, y = given
    return real(x, "x"), real(y, "y")


def matches(scenario: Scenario, typed: str) -> list[tuple[str, str]]:
    """The ids and names of the nodes that `typed` may stand for, whatever its case and accents."""
    wanted, names = _plain(typed.strip()), Names(scenario)
    found = sorted(
        (wanted != name, not name.startswith(wanted), len(name), name, node.id)
        for node in scenario.nodes
        if wanted and (wanted in (name := _plain(node.name)) or wanted == _plain(node.id))
    )
    return [(node_id, names.node(node_id)) for *_, node_id in found[:_MOST_MATCHES]]


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))

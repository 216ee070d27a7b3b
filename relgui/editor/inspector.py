"""The bar under the canvas: what is selected, and what can be done with it."""

from collections import Counter
from typing import Any, get_args

from relcore.front.answers import Names
from relcore.front.scenarios import Element, Kind, counted, parse_failure
from relgui.editor import places
from relgui.editor.commands import commands
from relgui.resources import script, styles
from relgui.state import edits
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component

_KINDS: tuple[Kind, ...] = get_args(Kind)


class Inspector(Component):
    _esm = script("inspector")
    _stylesheets = styles("inspector")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(self._take, sizing_mode="stretch_width", margin=0, styles={"flex": "none"})
        self._workspace, self._document = workspace, workspace.document
        self._typed_for: frozenset[Element] = frozenset()  # the selection when typing began
        self._document.param.watch(self._refresh, ["scenario", "selection", "opening"])
        self._refresh()

    def _chosen(self, kind: Kind) -> list[Element]:
        return sorted(element for element in self._document.selection if element.kind == kind)

    def _refresh(self, *_events: object) -> None:
        counts = Counter(element.kind for element in self._document.selection)
        offered = commands(self._workspace)
        kinds = [] if "add" in offered else [kind for kind in _KINDS if counts[kind]]
        fields: list[tuple[str, str, str, str]] = [
            (kind, f"{kind.capitalize()} failure", self._law(kind), "1e-4, 2 eps^2, 0.1%") for kind in kinds
        ]
        if counts == {"node": 1}:
            node = self._document.scenario.find_node(self._chosen("node")[0].id)
            fields.insert(0, ("label", "Label", node.name, ""))
        title, detail = self._describe(counts)
        buttons = [(name, command.label) for name, command in offered.items() if command.is_main]
        about = {"title": title, "detail": detail, "opening": self._document.opening}
        self.show({**about, "fields": fields, "buttons": buttons})

    def _describe(self, counts: Counter) -> tuple[str, str]:
        scenario = self._document.scenario
        if not counts:
            sizes = {
                kind: len(scenario.parts_of(kind)) for kind in ("node", "link", "shock", "circuit", "window")
            }
            listed = ", ".join(counted(size, kind) for kind, size in sizes.items() if size)
            return listed or "An empty network", "Select links or nodes to set how often they fail."
        if counts.total() > 1:
            listed = ", ".join(counted(counts[kind], kind) for kind in _KINDS if counts[kind])
            return f"{counts.total():,} selected", listed
        (element,) = self._document.selection
        detail = f"{element.kind.capitalize()} {element.id}"
        if element.kind == "shock":
            detail = "Shift-click links or nodes to add them or take them out."
        elif element.kind == "circuit":
            circuit = scenario.part(element)
            detail = f"A circuit, {Names(scenario).ends(circuit.source, circuit.target)}"
        elif places.drawn_aside(scenario, [element]):
            detail = f"{detail}, drawn away from its real place"
        return Names(scenario)(element), detail

    def _law(self, kind: Kind) -> str:
        scenario = self._document.scenario
        parts = (scenario.part(element) for element in self._chosen(kind))
        laws = {edits.shown_law(scenario, part) for part in {part.failure: part for part in parts}.values()}
        return laws.pop() if len(laws) == 1 else ""

    def _take(self, message: Any) -> None:
        if message.get("opening") == self._document.opening:
            self._workspace.attempt(lambda: self._take_edit(message))
        if "typed" in message:
            self._send_msg("taken")

    def _take_edit(self, message: Any) -> None:
        workspace = self._workspace
        match message:
            case {"begin": True}:
                self._typed_for = self._document.selection
            case {"field": "label", "typed": str(typed)}:
                workspace.edit(edits.change, self._meant("node"), label=typed.strip() or None, cosmetic=True)
            case {"field": "link" | "node" | "shock" | "circuit" as kind, "typed": str(typed)}:
                workspace.edit(edits.set_laws, self._meant(kind), parse_failure(typed))
            case {"command": str(name)} if name in (offered := commands(workspace)):
                if do := offered[name].do:
                    do()

    def _meant(self, kind: Kind) -> list[Element]:
        return [element for element in self._typed_for if element.kind == kind]

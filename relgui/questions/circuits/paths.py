"""The circuits and their paths: to type, to paste, or to pick on the canvas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import panel as pn

from relcore.front.answers import Column, Names, exact_column
from relcore.front.plant_tables import pasted_circuits, read_sla, typed_limit
from relcore.front.scenarios import (
    MAX_PATHS,
    Circuit,
    Element,
    Scenario,
    counted,
    law_text,
    parse_failure,
    parse_number,
    parse_path,
    path_text,
)
from relcore.questions.circuits.listings import sla_text
from relcore.questions.circuits.picking import extended_path, sites_along
from relgui.editor.removing import delete
from relgui.questions.circuits.overlays import chosen_circuits, path_title, paths_overlay
from relgui.state import edits
from relgui.state.overlay import Pick
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import button, column, paragraph, text, wrapping_row
from relgui.widgets.parts_table import Cells, PartsTable, Typed
from relgui.widgets.paste_box import PasteBox

_INVITATION = (
    "A circuit joins two sites, on paths of its own or, with none, over any route. "
    "Select its two ends on the canvas and press Add, or paste a list."
)
_HINT = "Click sites or links along the way, and last the far end. It takes the shortest way between clicks."
_TERMS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "Max km": ("max_km", typed_limit),
    "SLA": ("sla", read_sla),
    "Failure": ("failure", parse_failure),
    "Capacity": ("capacity", parse_number),
    "Metric": ("metric", parse_number),
}


class PathsView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = PartsTable(workspace, "Paths", self)
        self._advice = text(margin=(10, 14, 0, 14))
        self._own = column()
        example = "circuit, from, to, working, protection, SLA"
        self._paste = PasteBox(
            workspace, self._own, "Rows of circuits", example, pasted_circuits, takes_files=True
        )
        self._picker = button("Pick a path", self._toggle_picking)
        self._remove = button("Remove", lambda: self.remove(list(workspace.document.selection)))
        self._picking: tuple[Circuit, tuple[str, ...]] | None = None  # the circuit, and its path so far
        self._pick = Pick("Pick a path", _HINT, self._take_click)
        buttons = (
            button("Add", lambda: workspace.attempt(self._add)),
            self._picker,
            self._paste.opener,
            self._remove,
        )
        self._own.objects = [self._advice, wrapping_row(*buttons, margin=(4, 8)), self._table]
        self.follow(workspace.document, "scenario", "selection")
        self.watch(workspace.document, self._stop_picking, "problem")
        self.follow(self._paste.area, "value_input")

    def __panel__(self) -> pn.Column:
        return column(self._paste, self._own)

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def refresh(self) -> None:
        scenario, chosen = self.workspace.scenario, chosen_circuits(self.workspace)
        if self._picking and [self._picking[0]] != chosen:
            self._picking = None
        self._table.refresh()
        self._table.mark(self.workspace.document.selection)
        self._paste.refresh()
        self._table.visible, self._remove.visible = bool(scenario.circuits), bool(chosen)
        self._picker.visible = len(chosen) == 1 and len(chosen[0].paths) < MAX_PATHS
        self._picker.label = "Stop picking" if self._picking else "Pick a path"
        advice = (
            f"{counted(len(scenario.circuits), 'circuit')}. Type a path as its sites or links, or click a "
            "name and pick one. With no path, a circuit is restored over any route."
        )
        if self._picking:
            circuit, path = self._picking
            sites = " > ".join(map(Names(scenario).node, sites_along(path, scenario, circuit)))
            advice = f"So far: {sites}. Click on, as far as {Names(scenario).node(circuit.target)}."
            self.overlay = replace(
                paths_overlay(scenario, chosen, new=[path]), pick=self._pick, fade_others=False
            )
        else:
            self.overlay = paths_overlay(scenario, chosen) if 0 < len(chosen) <= 2 else None
        self._advice.object = paragraph(advice if scenario.circuits else _INVITATION, "quiet")

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        names, count = Names(scenario), max([2, *(len(one.paths) for one in scenario.circuits)])
        texts = ("Name", "From", "To", *map(path_title, range(1, count + 1)))
        columns = (
            *(Column(title, editable=True) for title in texts),
            exact_column("Max km", editable=True),
            Column("SLA", sla_text, "number", True),
            Column("Failure", editable=True),
            exact_column("Capacity", editable=True),
            exact_column("Metric", editable=True),
        )

        def cells(one: Circuit) -> tuple[object, ...]:
            paths = [path_text(path, scenario, one) for path in one.paths]
            terms = one.max_km, one.sla, law_text(one.failure) or None, one.capacity, one.metric
            return (
                one.id,
                names.node(one.source),
                names.node(one.target),
                *paths,
                *[None] * (count - len(paths)),
                *terms,
            )

        return columns, {Element("circuit", one.id): cells(one) for one in scenario.circuits}

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        rows: dict[str, dict[str, str]] = {}
        for title, cells in typed.items():
            for key, words in cells.items():
                rows.setdefault(key.id, {})[title] = words
        names = Names(scenario)
        circuits = (
            _with_cells(one, rows[one.id], names) if one.id in rows else one for one in scenario.circuits
        )
        return replace(scenario, circuits=tuple(circuits))

    def pick(self, keys: list[Element]) -> None:
        self.workspace.document.select(keys)

    def remove(self, keys: list[Element]) -> None:
        delete(self.workspace, [key for key in keys if key.kind == "circuit"])

    def _add(self) -> None:
        workspace, scenario = self.workspace, self.workspace.scenario
        ends = edits.two_ends(workspace.document.selection, list(scenario.node_index), "circuit")
        circuit = Circuit(next(edits.fresh_ids(scenario.circuit_index, "C")), *ends)
        if workspace.edit(replace, circuits=(*scenario.circuits, circuit)):
            self.pick([Element("circuit", circuit.id)])

    def _toggle_picking(self) -> None:
        chosen = chosen_circuits(self.workspace)
        self._picking = (chosen[0], ()) if chosen and not self._picking else None
        self.refresh()

    def _stop_picking(self, _event: object) -> None:
        self._picking = None

    def _take_click(self, clicked: list[Element]) -> None:
        if not (self._picking and clicked):
            return
        workspace, (circuit, path) = self.workspace, self._picking
        path = extended_path(path, clicked[0], workspace.scenario, circuit)
        self._picking = circuit, path
        if sites_along(path, workspace.scenario, circuit)[-1] == circuit.target:
            self._picking = None
            workspace.edit(edits.change, [Element("circuit", circuit.id)], paths=(*circuit.paths, path))
        self.refresh()


def _with_cells(circuit: Circuit, cells: Mapping[str, str], names: Names) -> Circuit:
    """The ends come first, since the paths are read between them."""
    values = {
        field: read(cells[title]) if cells[title] else None
        for title, (field, read) in _TERMS.items()
        if title in cells
    }
    ends = {
        field: names.find_node(cells[title])
        for title, field in (("From", "source"), ("To", "target"))
        if title in cells
    }
    circuit = replace(circuit, id=cells.get("Name", circuit.id), **ends, **values)  # type: ignore[arg-type]
    paths = dict(enumerate(circuit.paths, 1))
    for number in range(1, MAX_PATHS + 1):
        if (words := cells.get(path_title(number))) is not None:
            paths[number] = parse_path(words, names.scenario, circuit) if words else ()
    return replace(circuit, paths=tuple(filter(None, paths.values())))

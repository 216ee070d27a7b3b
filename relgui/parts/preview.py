"""What was read from a file, and the questions that it raises, before it replaces the drawing."""

from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING, Any

import panel as pn
import panel_material_ui as pmui

from relcore.formats.options import COLUMN_MEANINGS, ImportOptions
from relcore.model import Scenario
from relcore.runs.wording import number_text
from relgui.parts.widgets import button, column, dialog, paragraph, row, text
from relgui.state.edits import shown_law
from relgui.state.workspace import Workspace

if TYPE_CHECKING:
    from relcore.formats.reading import Imported

_DIRECTIONS = {"Decide from the file": "guess", "One link": "pair", "Two parallel links": "keep"}
_UNDECIDED = "Not sure: leave it out"
_ROWS_SHOWN = 5
_MOST_QUESTIONS = 12


def _read(data: bytes, name: str, options: ImportOptions) -> "Imported":
    from relcore.formats.reading import read_bytes  # with all the parsers, which the page does not wait for

    return read_bytes(data, name, options)


class PreviewDialog:
    def __init__(self, workspace: Workspace, data: bytes, name: str) -> None:
        self._workspace, self._data, self._name = workspace, data, name
        self._options = ImportOptions()
        self._asked: set[str] = set()
        self._job = workspace.job()
        self._job.param.watch(self._refresh, "running")
        self._report = text(margin=(0, 6))
        self._direction = self._question(
            "A link listed in both directions is", _DIRECTIONS, self._set_direction
        )
        self._questions = column(self._direction, sizing_mode="stretch_width", margin=(8, 0))
        self._accept = button("Use this network", self._use, variant="contained")
        advice = text(
            paragraph("Undo brings the present drawing back.", "quiet"), align="center", margin=(0, 6)
        )
        actions = row(advice, button("Cancel", self._close), self._accept, margin=(6, 4, 8, 0))
        self.dialog = dialog(
            "Before it replaces the drawing", self._report, self._questions, actions, width="sm"
        )
        self.dialog.param.watch(self._release_when_closed, "open")
        self._reread()

    def _question(self, words: str, choices: dict[str, str], take: Any) -> pn.Row:
        select = pmui.Select(options=choices, label="Meaning", size="small", width=270, margin=(6, 6))
        select.param.watch(lambda event: take(event.new), "value")
        return row(text(paragraph(words), align="center", margin=(0, 6)), select)

    def _set_direction(self, choice: Any) -> None:
        self._options = replace(self._options, both_directions=choice)
        self._reread()

    def _ask_about(self, name: str) -> None:
        def take(meaning: str) -> None:
            others = {column: known for column, known in self._options.columns.items() if column != name}
            self._options = replace(self._options, columns=others | ({name: meaning} if meaning else {}))
            self._reread()

        self._asked.add(name)
        choices = {_UNDECIDED: "", **{label: key for key, label in COLUMN_MEANINGS.items()}}
        self._questions.append(self._question(f"The column “{name}” holds", choices, take))

    def _reread(self) -> None:
        options = self._options
        self._job.start(lambda _control: _read(self._data, self._name, options))

    def _refresh(self, _event: object) -> None:
        job = self._job
        imported = None if job.running else job.value
        # Not `disabled`: a Material widget misses a change that arrives while it is first being drawn.
        self._accept.visible = imported is not None
        heading = f"<h2>{escape(self._name)}</h2>"
        if imported is None:
            state = paragraph("Reading…", "quiet") if job.running else paragraph(job.error, "notice bad")
            self._report.object = heading + state
            self._direction.visible = job.value is not None or self._options != ImportOptions()
            return
        notes = "".join(
            f'<li class="{"warn" if note in imported.cautions else ""}">{escape(note)}</li>'
            for note in imported.notes
        )
        self._report.object = f"{heading}<ul>{notes}</ul>{_first_links(imported.scenario)}"
        self._direction.visible = imported.format != "relcore scenario"
        for name in imported.unclear_columns:
            if name not in self._asked and len(self._asked) < _MOST_QUESTIONS:
                self._ask_about(name)

    def _use(self) -> None:
        if not self._job.running and (imported := self._job.value):
            self._close()
            self._workspace.open(lambda: imported.scenario, import_notes=imported.notes)

    def _release_when_closed(self, _event: object) -> None:
        if not self.dialog.open:
            self._workspace.release(self._job)

    def _close(self) -> None:
        self.dialog.open = False


def _first_links(scenario: Scenario) -> str:
    rows = []
    for link in scenario.links[:_ROWS_SHOWN]:
        ends = " – ".join(scenario.find_node(end).name[:30] for end in (link.source, link.target))
        cells = (ends, number_text(link.length_km), shown_law(link))
        rows.append("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>")
    return (
        f"<table><tr><th>First links</th><th>km</th><th>Failure</th></tr>{''.join(rows)}</table>"
        if rows
        else ""
    )

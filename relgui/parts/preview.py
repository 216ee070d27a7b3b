"""What was read from a file, and the questions that it raises, before it replaces the drawing."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from relcore.front.scenarios import ImportOptions, InputError
from relgui.parts.preview_state import preview_state
from relgui.resources import script, style
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component, button, dialog, paragraph, row, text

if TYPE_CHECKING:
    from relcore.front.files import Reading


class Preview(Component):
    _esm = script("preview")
    _stylesheets = [style("base"), style("preview")]  # noqa: RUF012


def _read(data: bytes, name: str, options: ImportOptions) -> "Reading":
    from relcore.front.files import examine  # with all the parsers, which the page does not wait for

    return examine(data, name, options, draft=True)


class PreviewDialog:
    def __init__(
        self, workspace: Workspace, data: bytes, name: str, on_log: Callable[[], None] | None = None
    ) -> None:
        """`on_log` takes over if the file turns out to be a log of tickets."""
        self._on_log = on_log
        self._workspace, self._data, self._name = workspace, data, name
        self._answers = [ImportOptions()]  # the options after each answer, so that one can be taken back
        self._state: dict[str, Any] = {"name": name}
        self._job = workspace.job()
        self._job.param.watch(self._refresh, "running")
        self._preview = Preview(self._answer, sizing_mode="stretch_width", margin=(0, 6))
        self._accept = button("Use this network", self._use, variant="contained")
        self._advice = text(align="center", margin=(0, 6))
        actions = row(self._advice, button("Cancel", self._close), self._accept, margin=(10, 4, 8, 0))
        self.dialog = dialog("Before it replaces the drawing", self._preview, actions)
        self.dialog.param.watch(self._release_when_closed, "open")
        self._reread()

    def _answer(self, message: Any) -> None:
        match message:
            case {"option": str(option), "value": value} if option in ImportOptions.__dataclass_fields__:
                try:
                    self._answers.append(self._answers[-1].given(option, value))
                except InputError as error:
                    self._workspace.complain(str(error))
            case "back" if len(self._answers) > 1:
                self._answers.pop()
        self._reread()

    def _reread(self) -> None:
        options = self._answers[-1]
        self._job.start(lambda _control: _read(self._data, self._name, options), self._pass_on)
        self._refresh()

    def _pass_on(self, reading: "Reading") -> None:
        if self._on_log and reading.notes.is_log and not reading.imported:
            self._close()
            self._on_log()

    def _refresh(self, *_events: object) -> None:
        job = self._job
        if not job.running:  # while it reads again, what it showed last stays in place
            found = preview_state(job.value, self._answers[-1]) if job.value else {}
            self._state = {"name": self._name, **found, **({"error": job.error} if job.error else {})}
        self._preview.show(self._state | {"busy": job.running, "answered": len(self._answers) > 1})
        # Not `disabled`: a Material widget misses a change that arrives while it is first being drawn.
        self._accept.visible = bool(not job.running and job.value and job.value.imported)
        advice = (
            "Answer the questions to go on."
            if self._state.get("questions")
            else "Undo brings the present drawing back."
        )
        self._advice.object = paragraph(advice, "quiet")

    def _use(self) -> None:
        if not self._job.running and self._job.value and (imported := self._job.value.imported):
            self._close()
            self._workspace.open(lambda: imported.scenario, import_notes=imported.notes)

    def _release_when_closed(self, _event: object) -> None:
        if not self.dialog.open:
            self._workspace.release(self._job)

    def _close(self) -> None:
        self.dialog.open = False

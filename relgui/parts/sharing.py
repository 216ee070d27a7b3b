"""The Share dialog: a link that repeats the screen, with a note. It says what will not be repeated."""

from typing import Any

import panel_material_ui as pmui

from relgui.resources import script, styles
from relgui.state.resuming import snapshot_to_share
from relgui.state.snapshot import MOST_LINK_LETTERS, MOST_NOTE_LETTERS, Snapshot, pack
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component, dialog

_WITHOUT_BASELINES = "The baseline is left out, since the link would be too long."


class ShareForm(Component):
    _esm = script("share")
    _stylesheets = styles("share")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(self._make_link, sizing_mode="stretch_width", margin=(4, 6, 12, 6))
        self.job = workspace.job(announce_errors=True)
        self._snapshot, self._caveats = snapshot_to_share(workspace), caveats(workspace)
        self.show({"longest": MOST_NOTE_LETTERS, "note": self._snapshot.note, "caveats": self._caveats})
        self._make_link(self._snapshot.note)

    def _make_link(self, note: Any) -> None:
        def offer(made: tuple[str, list[str]]) -> None:
            text, left_out = made
            about = {"longest": MOST_NOTE_LETTERS, "note": note, "caveats": self._caveats + left_out}
            self.show({**about, "text": text, "tooLong": not text})

        words = str(note).strip()[:MOST_NOTE_LETTERS]
        snapshot = self._snapshot._replace(note=words, lesson="" if words else self._snapshot.lesson)
        self.job.start(lambda _control: link_text(snapshot), offer)


def link_text(snapshot: Snapshot) -> tuple[str, list[str]]:
    """Return the text, which is blank if it cannot fit, and what was left out to make it fit."""
    if len(text := pack(snapshot)) <= MOST_LINK_LETTERS:
        return text, []
    if snapshot.designs and len(text := pack(snapshot._replace(designs=()))) <= MOST_LINK_LETTERS:
        return text, [_WITHOUT_BASELINES]
    return "", []


def caveats(workspace: Workspace) -> list[str]:
    """Return a sentence for each way in which the reader's screen may differ, or show more than is meant."""
    results, found = workspace.results, []
    if workspace.runner.running or workspace.follower.running:
        found.append("A run is still under way, so the reader's may end on other last digits.")
    elif any(solved.is_by_clock for solved in results.solved(workspace.document.problem)):
        found.append("The answer was stopped by the clock, so the reader's may differ within its error.")
    if workspace.tab.section == "Methods" and workspace.study:
        if workspace.study_is_stale:
            found.append("This view is out of date. The link runs the methods afresh.")
        elif not results.is_study_whole and not workspace.runner.running:
            found.append("The run was stopped. The link runs the methods afresh, and to the end.")
        found.append("Times, and with them WNRV, are measured again.")
    if workspace.document.prices or "improve.candidates" in workspace.desk.entries.values:
        found.append("Whoever has the link can read your candidates and their prices.")
    if workspace.tab.unshared:
        found.append(workspace.tab.unshared)
    return found


def share_dialog(workspace: Workspace) -> pmui.Dialog:
    form = ShareForm(workspace)
    made = dialog("Share a link", form, width="sm")
    made.param.watch(lambda event: None if event.new else workspace.release(form.job), "open")
    return made

"""What a job is doing, for any part of the page that starts one."""

from collections.abc import Callable

import panel as pn

from relcore.runs.control import Progress
from relgui.parts.run_button import RunButton
from relgui.parts.widgets import paragraph, row, text
from relgui.state.jobs import STAGE_TEXTS, Job


def progress_markup(progress: Progress) -> str:
    percent = round(100 * (progress.fraction or 0))
    return (
        f'<div class="progress"><span role="status">{STAGE_TEXTS[progress.stage]}</span>'
        f'<div class="track" role="progressbar" aria-label="Progress" aria-valuenow="{percent}">'
        f'<div style="width: {percent}%"></div></div></div>'
    )


class JobBar(pn.viewable.Viewer):
    """A button that starts and stops a job, beside its progress, its error, or that it is out of date."""

    def __init__(self, job: Job, label: str, start: Callable[[], object]) -> None:
        super().__init__()
        self._job = job
        self._button = RunButton(job, label, start, width=max(72, 28 + 7 * len(label)), margin=2)
        self._status = text(align="center", margin=(0, 10))
        job.param.watch(self._refresh, ["running", "progress", "error", "stopped", "stale"])
        self._refresh()

    def __panel__(self) -> pn.Row:
        return row(self._button, self._status, margin=(8, 12))

    def _refresh(self, *_events: object) -> None:
        job = self._job
        if job.running:
            self._status.object = progress_markup(job.progress)
        elif job.error:
            self._status.object = paragraph(job.error, "bad")
        elif job.stale:
            self._status.object = paragraph("Out of date since the last change.", "warn")
        else:
            self._status.object = paragraph("Stopped early." if job.stopped else "", "quiet")

"""A button that starts a job, and stops it while it runs."""

from collections.abc import Callable
from typing import Any

from relgui.parts.widgets import Component
from relgui.resources import script, style
from relgui.state.jobs import Job


class RunButton(Component):
    """Not a Material button, which can be left saying Stop when its label changes twice in a moment."""

    _esm = script("run_button")
    _stylesheets = [style("base"), style("run_button")]  # noqa: RUF012

    def __init__(
        self, job: Job, label: str, start: Callable[[], object], main: bool = False, **layout: Any
    ) -> None:
        super().__init__(lambda stop: job.stop() if stop else start(), align="center", **layout)
        self._job, self._look = job, {"label": label, "main": main}
        job.param.watch(self._refresh, "running")
        self._refresh()

    def _refresh(self, *_events: object) -> None:
        self.show({**self._look, "running": self._job.running})

"""Work in the background. Its thread only leaves plain data; the page picks that up at its next tick."""

import logging
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import param

from relcore.front.runs import Control, Halted, Progress
from relcore.front.scenarios import InputError
from relgui.state.ticker import Ticker

Work = Callable[[Control], Any]

STAGE_TEXTS = {
    "waiting": "Waiting for a free worker…",
    "compiling": "Compiling, the first time only…",
    "working": "Running…",
}


def explain(error: Exception) -> str:
    """What to tell the visitor. The details of a fault go to the server's log alone."""
    if isinstance(error, Halted):
        return "The job was stopped at this server's limit on time."
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory for this job."
    logging.getLogger("relgui").error("A job failed", exc_info=error)
    return f"This job failed unexpectedly ({type(error).__name__}). The server's log has the details."


class _Attempt:
    """One start of a job: all that its thread may touch."""

    def __init__(self, control: Control, problem: int, then: Callable[[Any], None] | None) -> None:
        self.control = replace(control, on_progress=self._note)
        self.problem, self.then = problem, then
        self.progress = Progress("working")
        self.value: Any = None
        self.error = ""
        self.ended = False

    def perform(self, work: Work, wake: Callable[[], None]) -> None:
        try:
            self.value = work(self.control)
        except Exception as error:
            # Work that is stopped halfway may end with any exception.
            self.error = "" if self.control.cancelled else explain(error)
        self.ended = True
        wake()

    def _note(self, progress: Progress) -> None:
        self.progress = progress


class Job(param.Parameterized):
    """One piece of work at a time, from `Workspace.job`. Its parameters change on the page's thread."""

    running = param.Boolean(False)
    progress = param.Parameter(None, doc="The latest `Progress` while it runs.")
    value = param.Parameter(None, doc="What the last work to end returned.")
    error = param.String("", doc="Why it failed, in words for the visitor.")
    stopped = param.Boolean(False, doc="Whether Stop cut it short.")
    stale = param.Boolean(False, doc="Whether the scenario was edited since `value` was asked for.")

    def __init__(
        self, problem: Callable[[], int], ticker: Ticker, new_control: Callable[[], Control]
    ) -> None:
        super().__init__()
        self._present_problem, self._ticker, self._new_control = problem, ticker, new_control
        self._attempt: _Attempt | None = None
        self.problem: int | None = None  # the document's, when `value` was asked for

    def start(self, work: Work, then: Callable[[Any], None] | None = None) -> None:
        """Call `work(control)` on a thread, in place of any under way, and `then(value)` on the page."""
        self.stop()
        self._attempt = attempt = _Attempt(self._new_control(), self._present_problem(), then)
        self.param.update(running=True, progress=attempt.progress, error="", stopped=False)
        self._ticker.add(self.poll)
        arguments = (work, self._ticker.wake)
        threading.Thread(target=attempt.perform, args=arguments, name="relgui-job", daemon=True).start()

    def stop(self) -> None:
        if self._attempt:
            self._attempt.control.cancel()

    def discard(self) -> None:
        """Stop, and forget all that it gave."""
        self.stop()
        self._attempt = self.problem = None
        self.param.update(running=False, progress=None, value=None, error="", stopped=False, stale=False)

    def poll(self) -> bool:
        """Publish what the thread left, and say whether there is more to come."""
        attempt = self._attempt
        if attempt and self._ticker.abandoned:
            self.stop()
        if attempt and not attempt.ended:
            if attempt.progress != self.progress:
                self.progress = attempt.progress
        elif attempt:
            self._attempt, self.problem = None, attempt.problem
            self.param.update(
                running=False,
                progress=None,
                value=attempt.value,
                error=attempt.error,
                stopped=attempt.control.cancelled,
                stale=self._is_stale(),
            )
            if attempt.then and attempt.value is not None:
                attempt.then(attempt.value)
        return self._attempt is not None

    def mark_stale(self) -> None:
        self.stale = self._is_stale()

    def _is_stale(self) -> bool:
        return self.problem not in (None, self._present_problem())

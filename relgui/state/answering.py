"""One run on the shared pool, whose time limit is not lost to the queue."""

import time
from collections.abc import Iterable
from concurrent.futures import wait
from dataclasses import replace
from typing import Any

from relcore.model import Scenario
from relcore.runs.control import Control, Progress
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.wording import half_width

_MOST_TRIES = 4


def answer(scenario: Scenario, control: Control, **request: Any) -> Result:
    """A run's clock goes on while its tasks wait. One that mostly waited, in vain, is run again."""
    from relcore.runs.run import run  # brings in Numba, which the page does not wait for

    for _ in range(_MOST_TRIES):
        _await_turn(control)
        queue = _QueueTime(control)
        result = run(scenario, Request(**request), replace(control, on_progress=queue.note))
        starved = not result.samples and not result.trusted and queue.seconds > result.seconds / 2
        if control.cancelled or not starved:
            break
    return result


def best_of(results: Iterable[Result]) -> Result | None:
    """Exact before sampled, trusted before untrusted, narrow before wide."""

    def rank(result: Result) -> tuple[bool, bool, float]:
        width = half_width(result)
        return not result.exact, not result.trusted, float("inf") if width is None else width

    return min(results, key=rank, default=None)


def _await_turn(control: Control) -> None:
    if control.executor:
        turn = control.executor.submit(lambda: None)
        while not control.cancelled and not wait([turn], 0.1).done:
            if control.on_progress:
                control.on_progress(Progress("waiting"))


class _QueueTime:
    """Passes progress on, and adds up the time for which it says "waiting"."""

    def __init__(self, control: Control) -> None:
        self.seconds = 0.0
        self._control, self._noted = control, time.monotonic()

    def note(self, progress: Progress) -> None:
        earlier, self._noted = self._noted, time.monotonic()
        if progress.stage == "waiting":
            self.seconds += self._noted - earlier
        if self._control.on_progress:
            self._control.on_progress(progress)

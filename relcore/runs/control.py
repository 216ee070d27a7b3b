"""The caller's handle on a job: where it runs, how it reports, and how it is stopped."""

import os
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from typing import Literal

from relcore.model.numbers import whole
from relcore.runs.result import Result

Stage = Literal["waiting", "compiling", "working"]


class Halted(Exception):
    """The job was cancelled, or its time ran out."""


@dataclass(frozen=True)
class Progress:
    """A snapshot, sent from the job's thread ten times a second, and as the samples grow by a quarter."""

    stage: Stage
    fraction: float | None = None  # of the way to the nearest stop rule, where that is known
    result: Result | None = None  # the answer so far


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class RemoteExecutor(Executor, ABC):
    """Runs tasks in other processes, any of which may be lost."""

    @abstractmethod
    def check(self, future: Future) -> None:
        """Called while a task is awaited. Ends the job, with a message, if it cannot be finished."""

    @abstractmethod
    def release(self) -> None:
        """Let the workers drop what a set of tasks shared."""


@dataclass(kw_only=True)
class Control:
    """One job may be many runs in a row; `cancel` ends them all within half a second."""

    workers: int | None = None  # tasks under way at once; all cores unless given
    executor: Executor | None = None  # threads of this process; each run starts its own unless given
    cluster: RemoteExecutor | None = None  # takes batches in place of `executor`, in other processes
    on_progress: Callable[[Progress], None] | None = None
    max_seconds: float | None = None  # an operator's caps on each run, whatever the request says
    max_memory_gb: float | None = None
    mishap: str | None = None  # why the job was cancelled, if its caller did not do that
    _charged: float = field(default=0.0, repr=False)
    _last_run_ended: float | None = field(default=None, repr=False)
    _cancelled: threading.Event = field(default_factory=threading.Event, repr=False)

    def __post_init__(self) -> None:
        if self.workers is not None:
            self.workers = whole(self.workers, "workers", 1)

    @property
    def seconds_used(self) -> float:
        """By the runs that have ended and the work between them, but not by compiling or queueing."""
        ended = self._last_run_ended
        return self._charged + (0.0 if ended is None else time.perf_counter() - ended)

    def begin_run(self) -> None:
        self._charged, self._last_run_ended = self.seconds_used, None

    def end_run(self, seconds: float) -> None:
        self._charged = self.seconds_used + seconds
        # Beside other jobs, the calling thread may starve between runs, which is no work of its own.
        self._last_run_ended = None if self.executor else time.perf_counter()

    def cancel(self, mishap: str | None = None) -> None:
        self.mishap = self.mishap or mishap
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

"""Wall and CPU time with Numba's compilation left out."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event


class Stopwatch:
    """It pauses while a task compiles, and while all its tasks wait for a worker."""

    def __init__(self, from_first_task: bool = False) -> None:
        self._has_begun = not from_first_task
        self._lock = threading.Lock()
        self._submitted = self._running = self._compiling = 0
        self._counted = 0.0
        self._changed = self._compiling_since = time.perf_counter()

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return Stopwatch, ()  # a task in another process gets one of its own

    @property
    def seconds(self) -> float:
        with self._lock:
            return self._seconds_at(time.perf_counter())

    @property
    def compiling_for(self) -> float:
        return time.perf_counter() - self._compiling_since if self._compiling else 0.0

    @property
    def is_waiting(self) -> bool:
        return self._submitted > 0 and not self._running

    def timed(self, function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
        """Call `function` in this thread; return its value and the CPU seconds that it took."""
        _task.stopwatch, _task.depth, _task.uncounted_cpu = self, 0, 0.0
        started = time.thread_time()
        self.count(running=+1)
        try:
            return function(*arguments), time.thread_time() - started - _task.uncounted_cpu
        finally:
            _task.stopwatch = None
            self.count(running=-1)

    def count(self, submitted: int = 0, running: int = 0, compiling: int = 0) -> None:
        with self._lock:
            now = time.perf_counter()
            self._counted, self._changed = self._seconds_at(now), now
            self._has_begun = True
            if not self._compiling:
                self._compiling_since = now
            self._submitted += submitted
            self._running += running
            self._compiling += compiling

    def _seconds_at(self, now: float) -> float:
        is_paused = self._compiling or self.is_waiting or not self._has_begun
        return self._counted + (0.0 if is_paused else now - self._changed)


class _Task(threading.local):
    stopwatch: Stopwatch | None = None
    depth = 0
    uncounted_cpu = 0.0


def note_compiling(begins: bool) -> None:
    """This thread's task begins to wait for a compilation, or has done so."""
    if _task.stopwatch:
        step = 1 if begins else -1
        _task.depth += step
        if _task.depth == (1 if begins else 0):
            _task.uncounted_cpu -= step * time.thread_time()
            _task.stopwatch.count(compiling=step)


def count_cpu_elsewhere(seconds: float) -> None:
    """Another process has worked for this thread's task."""
    _task.uncounted_cpu -= seconds


@contextmanager
def queueing() -> Iterator[None]:
    """Within this, the thread's task counts as waiting for a worker."""
    stopwatch = _task.stopwatch or Stopwatch()
    stopwatch.count(running=-1)
    try:
        yield
    finally:
        stopwatch.count(running=+1)


class _CompilerListener(event.Listener):
    def on_start(self, _event: Any) -> None:
        note_compiling(True)

    def on_end(self, _event: Any) -> None:
        note_compiling(False)


_task = _Task()
event.register("numba:compiler_lock", _CompilerListener())

"""Wall and CPU time with Numba's compilation left out."""

import threading
import time
from collections.abc import Callable
from typing import Any

from numba.core import event


class Stopwatch:
    """Runs from its creation, and pauses while any of its tasks compiles or loads a kernel."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._compilers = 0
        self._counted = 0.0
        self._changed = time.perf_counter()
        self.tasks_running = 0

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return Stopwatch, ()  # a task in another process gets one of its own

    @property
    def seconds(self) -> float:
        with self._lock:
            return self._counted + (0.0 if self._compilers else time.perf_counter() - self._changed)

    @property
    def compiling_for(self) -> float:
        with self._lock:
            return time.perf_counter() - self._changed if self._compilers else 0.0

    def timed(self, function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
        """Call `function` in this thread; return its value and the CPU seconds that it took."""
        _task.stopwatch, _task.depth, _task.compile_cpu = self, 0, 0.0
        started = time.thread_time()
        with self._lock:
            self.tasks_running += 1
        try:
            return function(*arguments), time.thread_time() - started - _task.compile_cpu
        finally:
            _task.stopwatch = None
            with self._lock:
                self.tasks_running -= 1

    def count_compilers(self, change: int) -> None:
        with self._lock:
            now = time.perf_counter()
            if not self._compilers:
                self._counted += now - self._changed
                self._changed = now
            self._compilers += change
            if not self._compilers:
                self._changed = now


class _Task(threading.local):
    stopwatch: Stopwatch | None = None
    depth = 0
    compile_cpu = 0.0


class _CompilerListener(event.Listener):
    def on_start(self, _event: Any) -> None:
        if _task.stopwatch:
            _task.depth += 1
            if _task.depth == 1:
                _task.compile_cpu -= time.thread_time()
                _task.stopwatch.count_compilers(+1)

    def on_end(self, _event: Any) -> None:
        if _task.stopwatch:
            _task.depth -= 1
            if _task.depth == 0:
                _task.compile_cpu += time.thread_time()
                _task.stopwatch.count_compilers(-1)


_task = _Task()
event.register("numba:compiler_lock", _CompilerListener())

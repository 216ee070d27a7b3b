"""Runs one run's tasks on an executor, while the calling thread watches the clock and reports."""

import math
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any, Self, TypeVar

from relcore.jit import Flag, new_flag
from relcore.kernel_cache import announce_compiling
from relcore.messages import Message
from relcore.runs.budget import Budget
from relcore.runs.control import Control, Progress, RemoteExecutor, Stage, core_count
from relcore.runs.control import Halted as Halted
from relcore.runs.result import Result
from relcore.runs.stopwatch import Stopwatch

Value = TypeVar("Value")

_POLL_SECONDS = 0.02
_REPORT_SECONDS = 0.1
_LOADING_SECONDS = 0.5  # a shorter pause is a kernel loading from disk, and not worth announcing


class Runner:
    """A task is `function(*arguments, stop)`, and returns soon after `stop` is set."""

    def __init__(self, control: Control, seconds: float | None = None) -> None:
        self.control = control
        self.workers = control.workers or core_count()
        self.time_limit = min(seconds or math.inf, control.max_seconds or math.inf)
        self.cpu_seconds = 0.0
        self.was_stopped = False
        self.fraction: float | Callable[[], float] | None = None
        self.latest: Callable[[], Result | None] = lambda: None
        self._executor = control.executor or ThreadPoolExecutor(self.workers, "relcore")
        # In a busy room the calling thread may starve for seconds before it can ask for anything.
        self._stopwatch = Stopwatch(from_first_task=control.executor is not None)
        self._reported = -math.inf

    def __enter__(self) -> Self:
        self.control.begin_run()
        return self

    def __exit__(self, *_error: object) -> None:
        self.control.end_run(self.seconds)
        if self._executor is not self.control.executor:
            self._executor.shutdown(wait=False, cancel_futures=True)

    @property
    def seconds(self) -> float:
        return self._stopwatch.seconds

    @property
    def halted(self) -> bool:
        return self.control.cancelled or self.seconds >= self.time_limit

    def memory_gb(self, wanted: float = 2.0) -> float:
        return min(wanted, self.control.max_memory_gb or wanted)

    def stop_notes(self, undone: str) -> list[str]:
        """Return the message that marks a partial result, if this is one. `undone` says what is missing."""
        if not self.was_stopped:
            return []
        control = self.control
        if control.cancelled:
            cause = control.mishap or ""
        elif control.max_seconds and self.time_limit >= control.max_seconds:
            cause = f"This server's limit is {control.max_seconds:g} s."
        else:
            cause = "Allow more seconds."
        return [Message(f"It was stopped early, {undone}. {cause}".strip(), "stopped")]

    def call(self, function: Callable[..., Value], *arguments: Any) -> Value:
        """Run one task in this process and return its value."""
        stop = new_flag()
        future = self._submit(self._executor, function, *arguments, stop)
        try:
            return self._value_of(future)
        finally:
            _abandon([future], stop)

    def map(self, function: Callable[..., Value], tasks: Iterable[tuple]) -> Generator[Value, None, None]:
        """Run tasks side by side and yield their values in order. Close it to drop those under way."""
        cluster = self.control.cluster
        executor = cluster or self._executor
        stop, waiting = new_flag(), iter(tasks)
        pending: deque[Future] = deque()
        # Queued tasks keep workers busy, unless the executor is wider than this run may be.
        window = self.workers if executor is self.control.executor else 2 * self.workers
        try:
            while True:
                for arguments in islice(waiting, window - len(pending)):
                    pending.append(self._submit(executor, function, *arguments, stop))
                if not pending:
                    return
                value = self._value_of(pending[0], cluster)
                pending.popleft()
                yield value
        finally:
            _abandon(pending, stop)
            if cluster:
                cluster.release()

    def map_counted(self, function: Callable[..., Value], tasks: Sequence[tuple]) -> Iterator[Value]:
        """`map`, reporting the share of the tasks that is done."""
        for done, value in enumerate(self.map(function, tasks), 1):
            self.fraction = done / len(tasks)
            self.report()
            yield value

    def report(self, at_once: bool = False) -> None:
        now = time.perf_counter()
        if self.control.on_progress and (at_once or now - self._reported >= _REPORT_SECONDS):
            self._reported = now
            fraction = self.fraction() if callable(self.fraction) else self.fraction
            if self.time_limit < math.inf:
                fraction = max(fraction or 0.0, self.seconds / self.time_limit)
            self.control.on_progress(Progress(self._stage(), fraction and min(1.0, fraction), self.latest()))

    def _submit(self, executor: Executor, function: Callable[..., Any], *arguments: Any) -> Future:
        stopwatch = self._stopwatch
        future = executor.submit(stopwatch.timed, function, *arguments)
        if executor is self.control.executor:  # others share it, so the task may have to queue
            stopwatch.count(submitted=+1)
            future.add_done_callback(lambda _done: stopwatch.count(submitted=-1))
        return future

    def _value_of(self, future: Future, cluster: RemoteExecutor | None = None) -> Any:
        while True:
            if self.halted:
                raise Halted
            is_done = bool(wait([future], _POLL_SECONDS).done)
            if cluster:
                cluster.check(future)
            if is_done:
                value, cpu_seconds = future.result()
                self.cpu_seconds += cpu_seconds
                return value
            if not self.control.on_progress and self._stage() == "compiling":
                announce_compiling()
            self.report()

    def _stage(self) -> Stage:
        if self._stopwatch.compiling_for > _LOADING_SECONDS:
            return "compiling"
        return "waiting" if self._stopwatch.is_waiting else "working"


class InlineRunner(Runner):
    """Runs every task at once, in the thread of the larger task that it is part of."""

    def __init__(self, stop: Flag) -> None:
        super().__init__(Control(workers=1))
        self._stop = stop

    @property
    def halted(self) -> bool:
        return bool(self._stop[0])

    def call(self, function: Callable[..., Value], *arguments: Any) -> Value:
        value = function(*arguments, self._stop)
        if self.halted:
            raise Halted
        return value

    def map(self, function: Callable[..., Value], tasks: Iterable[tuple]) -> Generator[Value, None, None]:
        return (self.call(function, *arguments) for arguments in tasks)


@contextmanager
def spending(budget: Budget) -> Iterator[Runner]:
    """Give a runner for what is left of the budget. A halt ends the block, and the caller goes on."""
    with Runner(budget.control, budget.seconds_left) as runner:
        try:
            yield runner
        except Halted:
            runner.was_stopped = True


def _abandon(futures: Iterable[Future], stop: Flag) -> None:
    stop[0] = 1
    for future in futures:
        future.cancel()

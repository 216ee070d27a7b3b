"""One bounded set of threads that all visitors share fairly.

Most tasks are batches of a few hundredths of a second, and visitors take turns at them. But
`exact`, a preparation or a compilation is one long task that cannot be paused. So that those do
not hold up the room, there are spare threads, for visitors who have nothing running.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any, NamedTuple

LONG_SECONDS = 0.25
_IDLE_SECONDS = 2.0


class _Task(NamedTuple):
    share: "Share"
    lane: int  # the thread that asked: a visitor's runs side by side each have their own
    future: Future
    call: Callable[[], Any]


class Share(Executor):
    """One visitor's way into the pool."""

    def __init__(self, pool: "FairPool") -> None:
        self._pool = pool

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future:
        task = _Task(self, threading.get_ident(), Future(), partial(function, *arguments, **keywords))
        self._pool.enqueue(task)
        return task.future


class FairPool:
    def __init__(self, workers: int) -> None:
        self.workers = workers
        self.most_threads = workers + max(2, workers)
        self._changed = threading.Condition()
        self._queues: dict[Share, list[_Task]] = {}  # in the order of their turns
        self._running: dict[_Task, float] = {}  # with the time at which each began
        self._threads = 0

    def share(self) -> Share:
        return Share(self)

    def enqueue(self, task: _Task) -> None:
        with self._changed:
            self._queues.setdefault(task.share, []).append(task)
            wanted = len(self._running) + sum(map(len, self._queues.values()))
            if self._threads < min(wanted, self.most_threads):
                self._threads += 1
                threading.Thread(target=self._serve, name="relgui-worker", daemon=True).start()
            self._changed.notify()

    def _serve(self) -> None:
        while self._run_one():
            pass

    def _run_one(self) -> bool:
        task = self._await_turn()
        if task is None:
            return False
        try:
            if task.future.set_running_or_notify_cancel():
                task.future.set_result(task.call())
        except Exception as error:
            task.future.set_exception(error)
        finally:
            with self._changed:
                del self._running[task]
        return True

    def _await_turn(self) -> _Task | None:
        """The next task, or None once this thread has been idle long enough to end."""
        idle_until = time.monotonic() + _IDLE_SECONDS
        with self._changed:
            while (share := self._whose_turn()) is None:
                if not self._queues and time.monotonic() > idle_until:
                    self._threads -= 1
                    return None
                self._changed.wait(LONG_SECONDS)
            queue = self._queues.pop(share)
            busy = [task.lane for task in self._running]
            task = min(queue, key=lambda task: busy.count(task.lane))
            queue.remove(task)
            if queue:
                self._queues[share] = queue
            self._running[task] = time.monotonic()
            return task

    def _whose_turn(self) -> Share | None:
        now = time.monotonic()
        if (
            not self._queues
            or sum(now - began < LONG_SECONDS for began in self._running.values()) >= self.workers
        ):
            return None
        served = [task.share for task in self._running]
        share = min(self._queues, key=served.count)
        return share if len(served) < self.workers or share not in served else None

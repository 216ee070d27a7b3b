"""A user's function in a process of its own, so that it cannot hold up or bring down a server.

A thread could not be killed, and compiled code that keeps the GIL would freeze every page.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from relcore.errors import InputError
from relcore.jit import Flag
from relcore.methods.sampler import Batch, Sampler, Setup, Wrapped
from relcore.runs import stopwatch

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 1.0  # for a batch that nobody waits for: most end sooner than a process would start
_MOST_LOADING_SECONDS = 120  # the run's own clock stands still meanwhile


class Isolated(Wrapped):
    def __init__(self, name: str, prepare: Callable[[Setup], Sampler], setup: Setup) -> None:
        super().__init__(prepare(setup))
        self._process = _processes.setdefault(name, _Process(name))
        self._pickled = pickle.dumps(self.inner, 4)

    @property
    def work(self) -> float:
        return self.inner.work

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        return self._process.draw((self._pickled, count, rng), stop)


class _Process:
    """One method's process, which all its runs take turns at. It starts when it is needed."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._turn = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._loading_since: float | None = None

    def draw(self, task: tuple[bytes, int, np.random.Generator], stop: Flag) -> Batch:
        with stopwatch.queueing():
            while not self._turn.acquire(timeout=_POLL_SECONDS):
                if stop[0]:
                    return Batch()
        try:
            if stop[0]:
                return Batch()
            self._send(task)
            return self._await_batch(stop)
        finally:
            self._note_loading(False)
            self._turn.release()

    def end(self) -> None:
        child, self._child = self._child, None
        if child:
            child.kill()
            with suppress(OSError), child:  # closes its pipes, and waits for it
                pass

    def _send(self, task: object) -> None:
        if self._child is None or self._child.poll() is not None:
            self.end()
            self._note_loading(True)
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-m", "relcore.runs.isolated"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
            )
            self._replies = queue.SimpleQueue()
            threading.Thread(target=_listen, args=(self._child, self._replies), daemon=True).start()
        assert self._child.stdin
        with suppress(OSError):  # the listener reports a process that has ended
            pickle.dump(task, self._child.stdin)
            self._child.stdin.flush()

    def _await_batch(self, stop: Flag) -> Batch:
        wanted_at = time.monotonic()
        while time.monotonic() - wanted_at < _GRACE_SECONDS:
            with suppress(queue.Empty):
                match self._replies.get(timeout=_POLL_SECONDS):
                    case "loading", is_loading:
                        self._note_loading(is_loading)
                    case "batch", (batch, cpu_seconds):
                        stopwatch.count_cpu_elsewhere(cpu_seconds)
                        return batch
                    case "mistake", text:
                        raise InputError(text)
                    case "ended", status:
                        self.end()
                        raise InputError(
                            f"The method {self._name} crashed its process, with status {status}. In compiled "
                            "code, look for an index out of range: numba.njit(boundscheck=True) finds it."
                        )
            if not stop[0]:
                wanted_at = time.monotonic()
            if self._loading_since and time.monotonic() - self._loading_since > _MOST_LOADING_SECONDS:
                self.end()
                raise InputError(
                    f"The method {self._name} was still loading after {_MOST_LOADING_SECONDS} s."
                )
        self.end()
        return Batch()

    def _note_loading(self, is_loading: bool) -> None:
        if is_loading != (self._loading_since is not None):
            self._loading_since = time.monotonic() if is_loading else None
            stopwatch.note_compiling(is_loading)


def _listen(child: "subprocess.Popen[bytes]", replies: queue.SimpleQueue) -> None:
    assert child.stdout
    with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
        while True:
            replies.put(pickle.load(child.stdout))
    replies.put(("ended", child.wait()))


_processes: dict[str, _Process] = {}


@atexit.register
def end_processes() -> None:
    for process in list(_processes.values()):
        process.end()

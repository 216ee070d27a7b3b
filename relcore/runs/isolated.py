"""The other end of `isolation`: a process that draws the batches asked for on its input."""

import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress
from typing import Any, BinaryIO

from relcore.errors import InputError
from relcore.jit import new_flag
from relcore.methods.users.sampler import UserSampler
from relcore.runs.stopwatch import Stopwatch

_MOST_SAMPLERS = 8


class _Parent(Stopwatch):
    """It passes the pauses for compiling on to the run's own stopwatch."""

    def __init__(self, replies: BinaryIO) -> None:
        super().__init__()
        self._replies = replies

    def tell(self, kind: str, value: Any) -> None:
        pickle.dump((kind, value), self._replies)
        self._replies.flush()

    def count(self, submitted: int = 0, running: int = 0, compiling: int = 0) -> None:
        if compiling:
            self.tell("loading", compiling > 0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The user's own prints go to the server's terminal, and not among the replies.
    requests, parent = os.fdopen(os.dup(0), "rb"), _Parent(os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
    samplers: dict[bytes, UserSampler] = {}  # the latest last
    while True:
        pickled, count, rng = tasks.get()
        try:
            samplers[pickled] = sampler = samplers.pop(pickled, None) or _load(pickled, parent)
            parent.tell("batch", parent.timed(sampler.draw, count, rng, new_flag()))
        except InputError as error:
            parent.tell("mistake", str(error))
        if len(samplers) > _MOST_SAMPLERS:
            del samplers[next(iter(samplers))]


def _load(pickled: bytes, parent: _Parent) -> UserSampler:
    parent.tell("loading", True)
    sampler = pickle.loads(pickled)
    _ = sampler.loaded
    parent.tell("loading", False)
    return sampler


def _listen(requests: BinaryIO, tasks: queue.SimpleQueue) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(requests))
    os._exit(0)  # the parent is done, or dead


if __name__ == "__main__":
    main()

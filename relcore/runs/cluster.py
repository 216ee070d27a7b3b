"""Dask distributed behind the executor that threads also stand behind."""

import functools
import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

from relcore.errors import InputError, quoted
from relcore.runs.control import Control, Halted, RemoteExecutor

_CONNECT_SECONDS = 10  # to reach a scheduler, and for a worker to join one that has none
_ASK_EVERY_SECONDS, _REPLY_SECONDS = 1.0, 0.3
_CLOSED = "The Dask cluster closed"

_log = logging.getLogger("relcore")


class Cluster(RemoteExecutor):
    """A task carries its own seed, so Dask may rerun it anywhere when a worker dies.

    Arguments go as pickles: Dask's own transport makes arrays read-only, which kernels would be compiled
    again for. Dask's own executor is not used: it fails on a value whose worker dies as it is fetched, and
    waits for ever on a fetch that breaks.
    """

    def __init__(self, client: Any, control: Control) -> None:
        self._client, self._control = client, control
        self._sent: dict[int, tuple[Any, Any]] = {}  # by id: a sampler, and its Dask future
        self._heard = time.monotonic()
        self._empty_since: float | None = None
        self._has_worked = False

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_unused: Any) -> Future:
        from relcore.methods.sampler import Sampler

        call = pickle.dumps((function, [None if isinstance(one, Sampler) else one for one in arguments]), 4)
        future: Future = Future()
        with self._giving_up_if_closed():
            shared = {at: self._send(one) for at, one in enumerate(arguments) if isinstance(one, Sampler)}
            task = self._client.submit(_run_pickled, call, shared, pure=False)
            self._client.loop.add_callback(_fetch, task, future)
        future.add_done_callback(lambda _done: task.release())  # which also drops it if it has not begun
        return future

    def release(self) -> None:
        self._sent.clear()

    def check(self, future: Future) -> None:
        from distributed import KilledWorker

        if future.done():
            if isinstance(future.exception(), KilledWorker):
                self._give_up("The Dask workers kept dying")
            with self._giving_up_if_closed():
                future.result()
            self._heard, self._empty_since, self._has_worked = time.monotonic(), None, True
        elif self._client.status != "running":
            self._give_up(_CLOSED)
        elif time.monotonic() - self._heard > _ASK_EVERY_SECONDS:
            # A busy scheduler is asked again, and a lost one closes the client.
            with self._giving_up_if_closed(), suppress(OSError):
                self._note_workers(bool(self._client.nthreads(callback_timeout=_REPLY_SECONDS)))
            self._heard = time.monotonic()

    def _send(self, sampler: Any) -> Any:
        if id(sampler) not in self._sent:
            # As a task's value, since scattered data dies with its worker.
            held = self._client.submit(bytes, pickle.dumps(sampler, 4), pure=False)
            self._sent[id(sampler)] = sampler, held
        return self._sent[id(sampler)][1]

    def _note_workers(self, has_workers: bool) -> None:
        if has_workers:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            _log.warning("The Dask cluster has no workers. Waiting for one to join.")
        elif time.monotonic() - self._empty_since > _CONNECT_SECONDS and not self._expects_workers:
            if not self._has_worked:
                raise InputError("The Dask cluster has no workers. Start some, or leave the client out.")
            self._give_up("The Dask cluster lost all its workers")

    @property
    def _expects_workers(self) -> bool:
        """Whether it has asked for some, as from a batch queue, which may take any time."""
        return bool(getattr(self._client.cluster, "plan", None))

    @contextmanager
    def _giving_up_if_closed(self) -> Iterator[None]:
        """A client may close at any moment, and what it raises then depends on the moment."""
        try:
            yield
        except Exception as error:
            if isinstance(error, CancelledError) or self._client.status != "running":
                self._give_up(_CLOSED)
            raise

    def _give_up(self, cause: str) -> NoReturn:
        message = f"{cause} before the work was done. This is the result so far."
        _log.warning("%s", message)
        self._control.cancel(message)
        raise Halted from None


async def _fetch(task: Any, future: Future) -> None:
    """Runs in the client's loop, and settles `future` however the fetch ends."""
    with suppress(InvalidStateError):  # the run has dropped it meanwhile
        try:
            value = await task.client.gather(task, asynchronous=True)
        except Exception as error:
            is_cut_off = isinstance(error, OSError) and task.status != "error"
            future.set_exception(CancelledError() if is_cut_off else error)
        else:
            future.set_result(value)


def _run_pickled(call: bytes, shared: dict[int, bytes]) -> Any:
    function, arguments = pickle.loads(call)
    for place, sampler in shared.items():
        arguments[place] = _unpickled(sampler)
    return function(*arguments)


_unpickled = functools.lru_cache(maxsize=2)(pickle.loads)


def use_client(control: Control, client: Any) -> Control:
    """Send `control`'s batches to a `distributed.Client`, if there is one."""
    if client is not None:
        if not hasattr(client, "gather"):
            raise InputError(f"client must be a distributed.Client, not {quoted(client)}.")
        if client.status != "running":
            raise InputError(f"The Dask client is {client.status}. Give one that is running.")
        control.cluster = Cluster(client, control)
        control.workers = control.workers or sum(client.nthreads().values()) or None
    return control


@contextmanager
def use_scheduler(control: Control, address: str | None) -> Iterator[None]:
    """The same for a scheduler's address, with a client that lasts as long as the block."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise InputError('--scheduler needs Dask: install relcore with its "dask" extra.') from None
    try:
        get_address_host_port(address)  # a client that is given a malformed one hangs as it closes
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, NotImplementedError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {quoted(address)}: {error}") from None
    with client:
        if not client.nthreads():
            raise InputError(f"The Dask scheduler at {quoted(address)} has no workers.")
        use_client(control, client)
        yield

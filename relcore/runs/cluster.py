"""Dask distributed behind the executor that threads also stand behind."""

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any

from relcore.errors import InputError, quoted
from relcore.runs.control import Control

_CONNECT_SECONDS = 10


class _Cluster(Executor):
    """A task carries its own seed, so Dask may rerun it anywhere when a worker dies."""

    def __init__(self, client: Any) -> None:
        self._executor = client.get_executor(pure=False)

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_unused: Any) -> Future:
        # Dask's own transport makes arrays read-only, which kernels would be compiled again for.
        return self._executor.submit(_run_pickled, pickle.dumps((function, arguments), protocol=4))


def _run_pickled(task: bytes) -> Any:
    function, arguments = pickle.loads(task)
    return function(*arguments)


def use_client(control: Control, client: Any) -> Control:
    """Send `control`'s batches to a `distributed.Client`, if there is one."""
    if client is not None:
        if not hasattr(client, "get_executor"):
            raise InputError(f"client must be a distributed.Client, not {quoted(client)}.")
        control.cluster = _Cluster(client)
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

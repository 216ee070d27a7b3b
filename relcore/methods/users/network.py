"""The `network` that a user's function gets. Its methods work alike from Python and inside `numba.njit`."""

import pickle
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload_method, register_jitable
from numpy.typing import ArrayLike

from relcore.jit import Flag, new_flag
from relcore.methods.users.blocks import Wiring, columns_of, find_apart, find_cuts, find_paths, wiring_of
from relcore.model.network import Bools, Floats, Ints, Network

_STATES = "an array of booleans with a column for each element of network.failure"
_NOT_STATES = f"down and up must each be {_STATES}."
_UNLIKE = "down and up must have the same shape."


class UserNetwork(NamedTuple):
    """Each method takes one state, or an array with a row for each, and answers likewise.

    `down` marks the elements that have failed and `up` those that work. The others are undecided.
    """

    failure: Floats  # of each link, and then of each node and shock that can fail
    ends: Ints  # a row for each link, with the numbers of its two nodes
    terminals: Ints
    node_count: int
    wiring: Wiring  # not public

    def apart(self, down: ArrayLike) -> Bools:
        """Whether the terminals are apart when `down` fails and all else works."""
        down = self._checked(down, "down")
        found = find_apart(self.wiring, _rows(self, down))
        return found if down.ndim == 2 else found[0]

    def likeliest_cut(self, down: ArrayLike, up: ArrayLike) -> Bools:
        """Mark the undecided elements that are likeliest to part the terminals by all failing.

        None is marked if they are already apart, or cannot be parted. Where nodes or shocks can fail,
        a likelier cut may exist.
        """
        return _marks(find_cuts, self, self._checked(down, "down"), self._checked(up, "up"))

    def likeliest_path(self, down: ArrayLike, up: ArrayLike) -> Bools:
        """Mark the undecided elements that are likeliest to join the terminals by all working.

        None is marked if they are already joined, or cannot be. With shocks, or with more than two
        terminals but not all, a likelier path may exist.
        """
        return _marks(find_paths, self, self._checked(down, "down"), self._checked(up, "up"))

    def __repr__(self) -> str:
        return f"<network of {self.node_count} nodes, {len(self.ends)} links, {len(self.failure)} elements>"

    def _checked(self, given: ArrayLike, name: str) -> Bools:
        if batch_under_way.stop[0]:
            raise Abandoned
        states, columns = np.asarray(given), len(self.failure)
        if states.dtype != np.bool_ or states.ndim not in (1, 2) or states.shape[-1] != columns:
            raise ValueError(
                f"{name} must be {_STATES}: of shape (states, {columns}) or ({columns},). "
                f"This is {states.dtype}, of shape {states.shape}."
            )
        return states


class Abandoned(BaseException):
    """Ends a batch that nobody waits for any more. The user's `except Exception` lets it pass."""


class _BatchUnderWay(threading.local):
    stop: Flag = new_flag()


batch_under_way = _BatchUnderWay()


def user_network(graph: Network) -> UserNetwork:
    """It shares no array with `graph`, from which the evidence on the user's estimate comes."""
    graph = pickle.loads(pickle.dumps(graph, 4))
    return UserNetwork(
        failure=_read_only(graph.element_failure[columns_of(graph)]),
        ends=_read_only(np.column_stack((graph.source, graph.target))),
        terminals=_read_only(graph.terminals),
        node_count=graph.node_count,
        wiring=wiring_of(graph),
    )


def _read_only(array: np.ndarray) -> np.ndarray:
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


@register_jitable
def _rows(network: UserNetwork, states: Bools) -> Bools:
    if states.shape[-1] != len(network.failure):
        raise ValueError(_NOT_STATES)
    return np.ascontiguousarray(states).reshape(-1, len(network.failure))


@register_jitable
def _marks(find: Callable[..., Bools], network: UserNetwork, down: Bools, up: Bools) -> Bools:
    if down.shape != up.shape:
        raise ValueError(_UNLIKE)
    return find(network.wiring, _rows(network, down), _rows(network, up)).reshape(down.shape)


# The same methods for Numba, which calls these with the types of the arguments. It compares their
# signatures with those of the functions that they return, so neither may have annotations.


def _is_ours(network: Any, *states: Any) -> bool:
    if network.instance_class is not UserNetwork:
        return False
    for one in states:
        if not (isinstance(one, types.Array) and one.dtype == types.boolean and one.ndim in (1, 2)):
            raise TypingError(_NOT_STATES)
    return True


@overload_method(types.NamedTuple, "apart")
def _apart(network, down):  # type: ignore[no-untyped-def]
    if not _is_ours(network, down):
        return None
    if down.ndim == 1:
        return lambda network, down: find_apart(network.wiring, _rows(network, down))[0]
    return lambda network, down: find_apart(network.wiring, _rows(network, down))


@overload_method(types.NamedTuple, "likeliest_cut")
def _likeliest_cut(network, down, up):  # type: ignore[no-untyped-def]
    if not _is_ours(network, down, up):
        return None
    return lambda network, down, up: _marks(find_cuts, network, down, up)


@overload_method(types.NamedTuple, "likeliest_path")
def _likeliest_path(network, down, up):  # type: ignore[no-untyped-def]
    if not _is_ours(network, down, up):
        return None
    return lambda network, down, up: _marks(find_paths, network, down, up)

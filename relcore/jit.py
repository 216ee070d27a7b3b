"""The decorators for compiled kernels, and the flag that stops them."""

import functools
import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

Flag = NDArray[np.uint8]
Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
_IMPORTED = re.compile(r"^from (relcore[\w.]*) import", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and keep the machine code on disk."""
    compiled = numba.njit(nogil=True, cache=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    if not numba.config.DISABLE_JIT:
        # Numba stamps a cached kernel with its own file alone, and would miss a change in one that it calls.
        compiled._cache._cache_file._source_stamp = _source_stamp(Path(function.__code__.co_filename))
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """A step that only kernels call and that allocates nothing.

    It is inlined, has no Python wrapper to compile, and counts no references to its arrays,
    which would cost more than a small step's own work.
    """
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def new_flag() -> Flag:
    """A stop flag: `flag[0] = 1` from any thread makes `stopped(flag)` true inside a kernel."""
    return np.zeros(1, np.uint8)


@intrinsic
def _read_afresh(_typing: Any, flag: Any) -> Any:
    # A plain read could be hoisted out of the loop that polls it.
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 1)

    return numba.uint8(flag), generate


@inner
def stopped(flag: Flag) -> bool:
    return _read_afresh(flag) != 0


@functools.cache
def _source_stamp(path: Path) -> bytes:
    """A digest of this file and of every file of kernels or arrays that it imports, however indirectly."""
    digest = hashlib.sha256()
    files = [path, Path(__file__), _ROOT / "relcore" / "model" / "network.py"]
    for file in files:
        source = file.read_text(encoding="utf-8")
        digest.update(source.encode())
        imported = (_ROOT / (name.replace(".", "/") + ".py") for name in _IMPORTED.findall(source))
        files += [other for other in imported if other not in files and _holds_kernels(other)]
    return digest.digest()


@functools.cache
def _holds_kernels(path: Path) -> bool:
    return path.is_file() and bool(re.search(r"^@(kernel|inner)|NamedTuple", path.read_text("utf-8"), re.M))

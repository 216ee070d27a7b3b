"""Where a user's function comes from: the caller, or a file. Either can be sent to another process."""

import functools
import importlib
import linecache
import pickle
import sys
import threading
import tokenize
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from relcore.errors import InputError, quoted
from relcore.methods.users.mistakes import showing_mistakes

Function = Callable[..., Any]


@dataclass(frozen=True)
class GivenFunction:
    function: Function

    def load(self, _method: str) -> Function:
        return self.function

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        import cloudpickle  # it comes with Dask, and takes lambdas and a notebook's functions

        try:
            return SentFunction, (cloudpickle.dumps(self.function),)
        except Exception as error:
            raise InputError(f"The function cannot be sent to Dask's workers: {error}.") from error


@dataclass(frozen=True)
class SentFunction:
    pickled: bytes

    def load(self, method: str) -> Function:
        with showing_mistakes(method):
            return pickle.loads(self.pickled)


@dataclass(frozen=True)
class FileFunction:
    """One reading of a file. Each process runs that text once, whatever becomes of the file."""

    path: Path
    name: str
    text: str = field(repr=False)
    reading: str = field(default_factory=lambda: uuid.uuid4().hex)

    @classmethod
    def read(cls, path: Path, name: str) -> "FileFunction":
        try:
            with tokenize.open(path) as file:
                return cls(path, name, file.read())
        except OSError as error:
            raise InputError(f"Cannot read {quoted(path.name)}: {error.strerror}.") from None
        except (SyntaxError, UnicodeError):
            raise InputError(f"Cannot read {quoted(path.name)}: save it as UTF-8 text.") from None

    def compiled(self, method: str) -> CodeType:
        """It finds syntax errors, and runs nothing."""
        file = str(self.path)
        linecache.cache[file] = len(self.text), None, self.text.splitlines(keepends=True), file
        with showing_mistakes(method):
            return compile(self.text, file, "exec", dont_inherit=True)

    def load(self, method: str) -> Function:
        with _running:
            names = vars(_run(self, method))
        if not callable(names.get(self.name)):
            own = [name for name, one in names.items() if getattr(one, "__module__", 0) == names["__name__"]]
            others = f" It has: {', '.join(own)}." if own else ""
            raise InputError(f"{self.path.name} has no function {quoted(self.name)}.{others}")
        return names[self.name]


Source = GivenFunction | SentFunction | FileFunction

_running = threading.RLock()
_neighbours: set[str] = set()  # the modules that users' files have imported from their own folders


@functools.lru_cache(maxsize=16)
def _run(source: FileFunction, method: str) -> ModuleType:
    """Run the file as a module. It may import those beside it, which are also read afresh."""
    code, folder = source.compiled(method), source.path.parent
    module = ModuleType(f"relcore_user_{source.path.stem}")
    module.__file__ = str(source.path)
    while _neighbours:
        sys.modules.pop(_neighbours.pop(), None)
    importlib.invalidate_caches()
    sys.modules[module.__name__] = module  # dataclasses and Numba's cache look it up
    before, wrote_bytecode = set(sys.modules), sys.dont_write_bytecode
    sys.dont_write_bytecode = True  # which would hide an edit made within the same second
    sys.path.insert(0, str(folder))
    try:
        with showing_mistakes(method):
            exec(code, vars(module))
    finally:
        sys.path.remove(str(folder))
        sys.dont_write_bytecode = wrote_bytecode
        for name in set(sys.modules) - before:
            file = getattr(sys.modules[name], "__file__", None)
            if file and Path(file).parent == folder:
                _neighbours.add(name)
                linecache.checkcache(file)
    return module

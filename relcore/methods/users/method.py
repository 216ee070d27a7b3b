"""A user's function as a method, under a name that no other has. Importing this loads no Numba."""

import inspect
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from relcore.errors import InputError, quoted
from relcore.methods.options import REDUCE, Option
from relcore.methods.table import METHODS, Method, find_method
from relcore.methods.users.sources import FileFunction, Function, GivenFunction, Source

if TYPE_CHECKING:
    from relcore.methods.sampler import Sampler, Setup

_DEEPEST = 4  # functions within closures within closures


@dataclass(frozen=True, kw_only=True)
class UserMethod(Method):
    source: Source
    family: str = "users"
    summary: str = ""
    takes_shocks: bool = True

    @property
    def options(self) -> tuple[Option, ...]:
        return (REDUCE,)

    @property
    def prepare(self) -> "Callable[[Setup], Sampler]":
        from relcore.methods.users.sampler import UserSampler

        return partial(UserSampler, self.name, self.source)

    @property
    def function_key(self) -> int:
        source = self.source
        return 1 + zlib.crc32(
            (_identity(source.function) if isinstance(source, GivenFunction) else self.name).encode()
        )

    def check_syntax(self) -> None:
        if isinstance(self.source, FileFunction):
            self.source.compiled(self.name)

    def reloaded(self) -> Self:
        if not isinstance(self.source, FileFunction):
            return self
        return replace(self, source=FileFunction.read(self.source.path, self.source.name))


def method_from(given: str | Function) -> Method:
    """Return a built-in method by its name, or the method of a function. A text never loads a file."""
    if not callable(given):
        return find_method(given)
    return UserMethod(name=_unlike_built_in(_name_of(given)), source=GivenFunction(given))


def methods_typed(texts: Sequence[str]) -> list[Method]:
    """Return the methods of a command line: names, and FILE.py:NAME. Files are read, and not yet run."""
    places = {text: _place(text) for text in texts if ":" in text or text.endswith(".py")}
    users = {
        (path, function): UserMethod(
            name=name, summary=f"From {path.name}.", source=FileFunction.read(path, function)
        )
        for (path, function), name in _names(list(dict.fromkeys(places.values()))).items()
    }
    methods = (users[places[text]] if text in places else find_method(text) for text in texts)
    return list(dict.fromkeys(methods))


def _place(text: str) -> tuple[Path, str]:
    file, _, function = text.rpartition(":")
    if not (file.endswith(".py") and function.isidentifier()):
        raise InputError(f"A method of your own is given as FILE.py:NAME, not {quoted(text)}.")
    return Path(file).expanduser().absolute(), function


def _names(places: list[tuple[Path, str]]) -> dict[tuple[Path, str], str]:
    """Functions that share a name get as much of their files' paths as tells them apart."""

    def named(path: Path, function: str, parts: int) -> str:
        if not parts:
            return _unlike_built_in(function)
        return f"{'/'.join(path.with_suffix('').parts[-parts:])}:{function}"

    parts = dict.fromkeys(places, 0)
    while True:
        names = {place: named(*place, parts[place]) for place in places}
        uses = Counter(names.values())
        if len(uses) == len(places):
            return names
        for place in places:
            parts[place] += uses[names[place]] > 1


def _unlike_built_in(name: str) -> str:
    return f"user-{name}" if name in METHODS else name


def _name_of(function: Any) -> str:
    if hasattr(function, "__name__"):
        return str(function.__name__).strip("<>")
    if not isinstance(function, partial):
        return type(function).__name__
    settings = [quoted(value, 20) for value in function.args]
    settings += [f"{name}={quoted(value, 20)}" for name, value in function.keywords.items()]
    return f"{_name_of(function.func)}({', '.join(settings)})"


def _identity(value: Any, depth: int = 0) -> str:
    """Return its code and settings as text, which is the same each time one lambda or closure is made."""
    value = getattr(value, "py_func", value)
    if depth == _DEEPEST or not callable(value):
        is_setting = isinstance(value, int | float | str | tuple) or hasattr(value, "tobytes")
        return repr(value) if is_setting else type(value).__name__
    if isinstance(value, partial):
        parts = [value.func, *value.args, *value.keywords.values()]
    elif inspect.ismethod(value):
        parts = [value.__func__, *getattr(value.__self__, "__dict__", {}).values()]
    elif inspect.isfunction(value):
        parts = [hash(value.__code__), value.__defaults__, *inspect.getclosurevars(value).nonlocals.values()]
    else:
        parts = [type(value).__name__, *getattr(value, "__dict__", {}).values()]
    return " ".join(_identity(part, depth + 1) for part in parts)

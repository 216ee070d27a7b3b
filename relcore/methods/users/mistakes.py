"""What went wrong in a user's code, with the user's own line."""

import linecache
import re
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from textwrap import shorten
from types import CodeType

from relcore.errors import InputError

_LIBRARIES = (
    *(sysconfig.get_path(kind) for kind in ("stdlib", "platstdlib", "purelib", "platlib")),
    str(Path(__file__).parents[2] / "_")[:-1],
    "<frozen",
)
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_LONGEST_REASON = 300


@contextmanager
def showing_mistakes(name: str, code: CodeType | None = None) -> Iterator[None]:
    """Raise an `InputError` for whatever the block raises. `code` is that of the function which it calls."""
    try:
        yield
    except (Exception, SystemExit) as error:
        raise InputError(f"The method {name} failed{_place(error, code)}. {_reason(error)}") from error


def _place(error: BaseException, code: CodeType | None) -> str:
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return f" at {_line(error.filename, error.lineno)}"
    places = [(frame.filename, frame.lineno or 0) for frame in traceback.extract_tb(error.__traceback__)]
    if _is_numbas(error):  # it was compiling, so the user's line has no frame
        named = re.findall(r'File "([^"]+)", line ([1-9]\d*)', str(error))
        places += [(str(Path(file).resolve()), int(number)) for file, number in reversed(named)]
    own_file = code and code.co_filename
    for file, number in reversed(places):
        if file == own_file or not (file.startswith(_LIBRARIES) or file.endswith((".pyx", ".pxd"))):
            return f" at {_line(file, number)}"
    # Compiled code leaves no frames, and nor does a call with the wrong arguments.
    return f" in the function at {_line(code.co_filename, code.co_firstlineno)}" if code else ""


def _line(file: str, number: int) -> str:
    text = linecache.getline(file, number).strip()
    is_cell = "ipykernel_" in file or file.startswith("<")
    return f"line {number}{'' if is_cell else f' of {Path(file).name}'}{text and f', `{text}`'}"


def _reason(error: BaseException) -> str:
    text = error.msg if isinstance(error, SyntaxError) else _COLOUR.sub("", str(error))
    if _is_numbas(error):
        lines = [line for line in text.splitlines() if not line.startswith("Failed in")]
        causes = re.findall(r"raised a specific error:\s+(?:TypingError: )?(.*)", text)
        text = causes[0] if causes else " ".join(lines).partition("File ")[0].partition("During: ")[0]
        text = re.sub(r"type UserNetwork\(.*", "network", text)  # its full type would fill a screen
    reason = shorten(f"{type(error).__name__}{text and ': '}{text}", _LONGEST_REASON, placeholder="…")
    if re.search(r"is read-only|modify readonly|setitem\(readonly", text):
        return f"{reason}. The network cannot be changed: work on a copy."
    if isinstance(error, TypeError) and re.search("positional argument|(many|enough) arguments", text):
        return f"{reason}. An estimator is called as function(network, count, rng)."
    return reason if reason.endswith((".", "?", "…")) else f"{reason}."


def _is_numbas(error: BaseException) -> bool:
    return type(error).__module__.startswith("numba")

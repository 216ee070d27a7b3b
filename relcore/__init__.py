"""How likely is it that chosen sites lose contact when links fail?"""

import importlib
from typing import TYPE_CHECKING, Any

from relcore.errors import InputError
from relcore.model import Scenario
from relcore.version import __version__ as __version__

if TYPE_CHECKING:
    from relcore.api import cuts, estimate, importance, improve, pairs, report, what_if
    from relcore.files import from_networkx, load, save
    from relcore.runs.result import Result

__all__ = [
    "InputError",
    "Result",
    "Scenario",
    "cuts",
    "estimate",
    "from_networkx",
    "importance",
    "improve",
    "load",
    "pairs",
    "report",
    "save",
    "what_if",
]

# Imported on first use: reading a file should not wait for Numba, nor a run for the file readers.
_HOMES = {
    "Result": "relcore.runs.result",
    **dict.fromkeys(
        ("cuts", "estimate", "importance", "improve", "pairs", "report", "what_if"), "relcore.api"
    ),
    **dict.fromkeys(("from_networkx", "load", "save"), "relcore.files"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'relcore' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

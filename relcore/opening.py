"""What the public functions take in place of a scenario."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

from relcore.errors import InputError, quoted
from relcore.model import Scenario

if TYPE_CHECKING:
    from networkx import Graph

ScenarioLike: TypeAlias = "Scenario | str | os.PathLike[str] | Graph"


def as_scenario(
    given: ScenarioLike,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    layer: str | None = None,
) -> Scenario:
    """A scenario, a catalogue name, a path or a NetworkX graph, at this ε and with these terminals."""
    return _opened(given).at(epsilon, terminals).on_layer(layer)


def _opened(given: ScenarioLike) -> Scenario:
    if isinstance(given, Scenario):
        return given
    from relcore.files import from_networkx, load

    if isinstance(given, str | os.PathLike):
        return load(given)
    if hasattr(given, "is_directed"):
        return from_networkx(given)
    raise InputError(f"Give a scenario, a catalogue name, a path or a NetworkX graph, not {quoted(given)}.")

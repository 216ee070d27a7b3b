"""Notes on how a file was read that say what they rest on, and so lapse once edits have overtaken them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self

from relcore.errors import InputError, quoted
from relcore.model.connected import parts_of
from relcore.model.laws import EPSILON, Fixed

Names = tuple[tuple[str, ...], ...]


def _has_nodes(scenario: Any, groups: Names) -> bool:
    known = scenario.node_index.keys() | {node.label for node in scenario.nodes}
    return any(known.issuperset(group) for group in groups)


def _has_shocks_by_epsilon(scenario: Any, groups: Names) -> bool:
    named = {name for group in groups for name in group}
    return any(shock.id in named and shock.failure == EPSILON for shock in scenario.shocks)


def _has_classes_without_rates(scenario: Any, groups: Names) -> bool:
    named = {name for group in groups for name in group}
    return any(one.id in named and one.failure in (EPSILON, Fixed(0.0)) for one in scenario.classes)


def _is_in_parts(scenario: Any, _groups: Names) -> bool:
    ends = ((link.source, link.target) for link in scenario.links)
    return len(set(parts_of(scenario.node_index, ends).values())) > 1


# These keys are in saved files.
_CONDITIONS: dict[str, Callable[[Any, Names], bool]] = {
    "no link has a law": lambda scenario, _: not any(map(scenario.law, scenario.links)),
    "a link has no law": lambda scenario, _: not all(map(scenario.law, scenario.links)),
    "a shock has no law": _has_shocks_by_epsilon,
    "a class has no law": _has_classes_without_rates,
    "nodes exist": _has_nodes,  # all those of any one group
    "in parts": _is_in_parts,
}


class Remark(str):
    condition: str
    groups: Names

    def __new__(cls, text: str, condition: str, groups: Iterable[Sequence[str]] = ()) -> Self:
        remark = super().__new__(cls, text)
        remark.condition = condition
        remark.groups = tuple(map(tuple, groups))
        return remark

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.condition, self.groups


def holding(notes: Iterable[str], scenario: Any) -> tuple[str, ...]:
    """Return the notes that are still true of the scenario. A plain string always is."""
    return tuple(
        note
        for note in notes
        if not isinstance(note, Remark) or _CONDITIONS[note.condition](scenario, note.groups)
    )


def plain_note(note: str) -> Any:
    """Return it as the data that JSON holds."""
    if not isinstance(note, Remark):
        return note
    return {"text": str(note), "while": note.condition, "names": [list(group) for group in note.groups]}


def read_note(plain: Any) -> str:
    match plain:
        case str():
            return plain
        case {"text": str(text), "while": str(condition), "names": [*groups]} if condition in _CONDITIONS:
            if all(
                isinstance(group, list) and all(isinstance(name, str) for name in group) for group in groups
            ):
                return Remark(text, condition, groups)
    raise InputError(f"{quoted(plain)} is not a note.")

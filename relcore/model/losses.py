"""What circuits and windows lose when links, nodes or shocks go."""

from collections.abc import Collection, Sequence

from relcore.errors import quoted
from relcore.model.kinds import PART_TYPES
from relcore.model.parts import Element
from relcore.model.scenario import Scenario

_NAMED = ("circuit", "window")
_MOST_NAMED = 8


def others_gone(before: Scenario, after: Scenario, chosen: Collection[Element]) -> dict[str, int]:
    """Return how many parts went beside those that were `chosen`, by kind. `losses` names the rest."""
    counts = {kind: len(_gone(before, after, kind, chosen)) for kind in PART_TYPES if kind not in _NAMED}
    return {kind: count for kind, count in counts.items() if count}


def losses(before: Scenario, after: Scenario, chosen: Collection[Element] = ()) -> list[str]:
    """Return a sentence for each kind of loss, with the names of those that suffer it."""
    found = []
    for kind, fate, count in (
        ("circuit", "lost a path", lambda circuit: len(circuit.paths)),
        ("window", "lost members", lambda window: len(window.elements)),
    ):
        left = {part.id: count(part) for part in after.parts_of(kind)}
        gone = _gone(before, after, kind, chosen)
        lesser = [
            part.id for part in before.parts_of(kind) if part.id in left and left[part.id] < count(part)
        ]
        found += [f"{_named(kind, gone)} went altogether."] if gone else []
        found += [f"{_named(kind, lesser)} {fate}."] if lesser else []
    return found


def _gone(before: Scenario, after: Scenario, kind: str, chosen: Collection[Element]) -> list[str]:
    expected = {*after.index(kind), *(element.id for element in chosen if element.kind == kind)}
    return [name for name in before.index(kind) if name not in expected]


def _named(kind: str, ids: Sequence[str]) -> str:
    more = f" and {len(ids) - _MOST_NAMED:,} more" if len(ids) > _MOST_NAMED else ""
    return f"The {kind}{'s' * (len(ids) > 1)} {', '.join(map(quoted, ids[:_MOST_NAMED]))}{more}"

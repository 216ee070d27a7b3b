"""Edits that take more away than was pointed at say so."""

from collections.abc import Callable, Collection

from relcore.front.scenarios import PART_TYPES, Element, Scenario, counted, elements_counted
from relgui.state.workspace import Workspace


def delete(workspace: Workspace, elements: Collection[Element]) -> None:
    edit_with_losses(workspace, Scenario.without, elements, "Deleted")


def edit_with_losses(
    workspace: Workspace, change: Callable[..., Scenario], elements: Collection[Element], verb: str
) -> None:
    before = workspace.scenario
    if not workspace.edit(change, elements):
        return
    pointed_at: set[tuple[str, str]] = set(elements)
    gone = {
        kind: sum(
            (kind, name) not in pointed_at
            for name in before.index(kind).keys() - workspace.scenario.index(kind).keys()
        )
        for kind in PART_TYPES
    }
    if losses := [counted(count, kind) for kind, count in gone.items() if count]:
        workspace.say(
            f"{verb} {elements_counted(elements)}, which took away {' and '.join(losses)}. Undo goes back."
        )

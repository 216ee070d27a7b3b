"""Edits that take more away than was pointed at say so."""

from collections.abc import Callable, Collection

from relcore.front.scenarios import Element, Scenario, counted, elements_counted, losses, others_gone
from relgui.state.workspace import Workspace


def delete(workspace: Workspace, elements: Collection[Element]) -> None:
    edit_with_losses(workspace, Scenario.without, elements, "Deleted")


def edit_with_losses(
    workspace: Workspace, change: Callable[..., Scenario], elements: Collection[Element], verb: str
) -> None:
    before = workspace.scenario
    if not workspace.edit(change, elements):
        return
    gone = [counted(count, kind) for kind, count in others_gone(before, workspace.scenario, elements).items()]
    broken = losses(before, workspace.scenario, elements)
    if gone or broken:
        also = f", which took away {' and '.join(gone)}" if gone else ""
        workspace.say(" ".join([f"{verb} {elements_counted(elements)}{also}.", *broken, "Undo goes back."]))

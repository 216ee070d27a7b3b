"""What can be done with the selection: one list for the keys, the context menu and the inspector."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from relcore.front.scenarios import Element, Kind, Scenario, counted, losses
from relgui.editor import arranging, places, removing
from relgui.state import edits
from relgui.state.question import Role
from relgui.state.workspace import Workspace


class Command(NamedTuple):
    label: str
    do: Callable[[], object] | None = None  # None where the browser does it, in assets/js/editing.js
    keys: str = ""
    is_main: bool = False  # whether the inspector has a button for it


def commands(workspace: Workspace) -> dict[str, Command]:
    """Those that apply now, in the order of the menu."""
    document, edit, role = workspace.document, workspace.edit, workspace.question.role
    scenario, selection = document.scenario, document.selection
    counts = Counter(element.kind for element in selection)
    nodes, parts = sorted(edits.ids(selection, "node")), counts["link"] + counts["node"]
    shocks = [element for element in selection if element.kind == "shock"]
    regrouping = len(shocks) == 1 and parts > 0

    def select_all(kind: Kind) -> None:
        document.select(element for element in scenario.elements if element.kind == kind)

    def regroup(inside: bool) -> None:
        if edit(edits.regroup, shocks[0].id, selection, inside):
            document.select(shocks)
            if broken := losses(scenario, document.scenario):
                workspace.say(" ".join(["The shock went with its last member.", *broken, "Undo goes back."]))

    def relocate() -> None:
        if edit(places.relocate, selection):
            workspace.say("Moved, and the lengths of the links there changed to match.")

    def align(way: str) -> None:
        edit(arranging.align, selection, way, cosmetic=True)

    def grow(change: Callable[..., Scenario]) -> Callable[[], None]:
        return partial(add_and_select, workspace, change, selection)

    def toggle(role: Role) -> Command:
        has_it = getattr(scenario, role.field) != "all" and set(nodes) <= set(role.ids(scenario))
        label = f"{'Drop as' if has_it else 'Make'} {role.noun.lower()}"
        return Command(label, partial(edit, edits.toggle_role, role.field, nodes))

    delete, main = partial(removing.delete, workspace, selection), partial(Command, is_main=True)
    merge = partial(removing.edit_with_losses, workspace, arranging.merge, selection, "Merged")
    aside = places.drawn_aside(scenario, selection)
    offered = {
        "rename": (counts == {"node": 1}, Command("Rename", keys="F2")),
        "role": (nodes, role and toggle(role)),
        "relocate": (aside, main(f"Move the {'site' if len(aside) == 1 else 'sites'} here", relocate)),
        "join": (counts == {"node": 2}, main("Link them", partial(edit, edits.add_link, *nodes))),
        "group": (parts and not shocks, main("Group as shock", grow(edits.add_shock))),
        "add": (regrouping, main("Add to shock", partial(regroup, True))),
        "take": (regrouping, main("Take out", partial(regroup, False))),
        "merge": (len(nodes) > 1, Command("Merge nodes", merge)),
        "row": (len(nodes) > 1, Command("Align in a row", partial(align, "row"))),
        "column": (len(nodes) > 1, Command("Align in a column", partial(align, "column"))),
        "copy": (parts, Command("Copy", keys="Ctrl+C")),
        "paste": (True, Command("Paste", keys="Ctrl+V")),
        "duplicate": (parts, Command("Duplicate", grow(arranging.duplicate), "Ctrl+D")),
        "delete": (
            selection,
            Command("Delete" if parts or not shocks else "Remove shock", delete, "Del", not parts),
        ),
        "links": (scenario.links and not selection, main("Select all links", partial(select_all, "link"))),
        "nodes": (scenario.nodes and not selection, main("Select all nodes", partial(select_all, "node"))),
        "tidy": (scenario.nodes, Command("Tidy the layout", partial(_tidy, workspace))),
        "help": (True, Command("Keys and gestures", keys="?")),
    }
    return {name: command for name, (applies, command) in offered.items() if applies and command}


def add_and_select(workspace: Workspace, change: Callable[..., Scenario], *arguments: object) -> None:
    before, circuits = set(workspace.scenario.elements), len(workspace.scenario.circuits)
    if workspace.edit(change, *arguments):
        added: list[Element] = [element for element in workspace.scenario.elements if element not in before]
        workspace.document.select([element for element in added if element.kind != "shock"] or added)
        if copies := len(workspace.scenario.circuits) - circuits:
            workspace.say(f"The copy has {counted(copies, 'circuit')} of its own.")


def _tidy(workspace: Workspace) -> None:
    scenario, opening = workspace.scenario, workspace.document.opening

    def move(spots: dict[str, object]) -> None:
        if workspace.document.opening == opening:
            workspace.document.select([])
            workspace.edit(edits.move, spots, cosmetic=True)

    workspace.opener.start(lambda _control: arranging.tidy_places(scenario), move)

"""The classes of plant, as a table under Rates."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple
from functools import partial
from typing import Any

import panel as pn

from relcore.front.answers import Column
from relcore.front.scenarios import (
    Element,
    FibreCuts,
    InClass,
    Law,
    Repairable,
    Scenario,
    counted,
    elements_counted,
    law_text,
    members_of,
    parse_failure,
    parse_number,
    quoted,
)
from relgui.state import classing, edits
from relgui.state.overlay import Highlight, Legend, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import NEUTRAL, group_colour
from relgui.views.tables import is_yes
from relgui.widgets.basic import Action, Actions, column, paragraph, text, wrapping_row
from relgui.widgets.parts_table import Cells, PartsTable, Typed

_MOST_IN_LEGEND = 8
_COLUMNS = (
    Column("Name", editable=True),
    Column("Failure", editable=True),
    Column("Spread", "{:.4g}".format, "number", True),
    Column("Members", "{:,}".format, "number"),
    Column("New links", lambda is_default: "◆ yes" if is_default else "no", "switch", True),
)
_ADVICE = "One edit changes all the members. A spread of 3 says that the rate is known to a factor of three."


def class_overlay(scenario: Scenario, marked: Sequence[str] = ()) -> Overlay:
    """Each element in the colour of its class, and a glow round the members of those that are `marked`."""
    members = members_of(scenario)
    shades = {name: group_colour(number) for number, name in enumerate(members)}
    colours = {element: shades[name] for name, own in members.items() for element in own}
    drawn = [name for name, own in members.items() if any(element.kind != "shock" for element in own)]
    swatches = [(name, shades[name]) for name in drawn[:_MOST_IN_LEGEND]]
    if any(scenario.class_of(link) is None for link in scenario.links):
        swatches.append(("no class", NEUTRAL))
    glows = [Highlight(members[name], shades[name]) for name in marked if name in members]
    return Overlay(colours=colours, highlights=glows, legend=Legend("Class", swatches))


class ClassesTable(pn.viewable.Viewer):
    """`redraw` is called when the rows that are chosen change."""

    def __init__(self, workspace: Workspace, redraw: Callable[[], None]) -> None:
        super().__init__()
        self._workspace, self._redraw = workspace, redraw
        self.table = PartsTable(workspace, "Classes", self)
        self.picked: list[str] = []
        self._doomed: list[str] = []  # while it asks what their members become
        self._putter, self._selecter, self._deleter, self._heirs = (
            Actions(workspace, "link") for _ in range(4)
        )
        self._words = text(margin=(2, 14))

    def __panel__(self) -> pn.Column:
        menus = wrapping_row(self._putter, self._selecter, self._deleter, self._heirs, margin=(0, 8))
        return column(self._words, menus, self.table)

    def refresh(self) -> None:
        scenario = self._workspace.scenario
        self.picked = [name for name in self.picked if name in scenario.class_index]
        self._doomed = [name for name in self._doomed if name in scenario.class_index]
        self.table.refresh()
        self.table.mark(self.picked)
        for menu in (self._putter, self._selecter, self._deleter):
            menu.visible = not self._doomed
        self._heirs.visible = bool(self._doomed)
        if self._doomed:
            self._ask_for_heirs()
            return
        self._words.object = paragraph(_ADVICE, "quiet")
        targets = self._targets()
        whom = elements_counted(targets) if self._workspace.document.selection else "all links"
        self._putter.offer(*([self._menu(f"Put {whom} in…", self._put)] if targets else []))
        self._selecter.offer(self._menu("Select…", self._select))
        self._deleter.offer(self._menu("Delete…", lambda name: self.remove([name])))

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        members = members_of(scenario)
        return _COLUMNS, {
            one.id: (
                one.id,
                _short_text(one.failure),
                one.spread or 1.0,
                len(members[one.id]),
                one.id == scenario.link_class,
            )
            for one in scenario.classes
        }

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        for title in reversed(list(typed)):  # a new name takes away its row's key, so it comes last
            for name, words in typed[title].items():
                scenario = _with_cell(scenario, name, title, words)
        return scenario

    def pick(self, keys: list[Any]) -> None:
        self.picked = keys
        self._redraw()

    def remove(self, keys: list[Any]) -> None:
        scenario = self._workspace.scenario
        users = (*scenario.parts, *scenario.circuits, *scenario.actions)
        if any(scenario.class_of(part) in keys for part in users):
            self._doom(keys)
        else:
            self._delete(keys, None)

    def _menu(self, label: str, do: Callable[[str], object]) -> Action:
        return Action(
            label, [Action(name, partial(do, name)) for name in self._workspace.scenario.class_index]
        )

    def _targets(self) -> list[Element]:
        links = [Element("link", name) for name in self._workspace.scenario.link_index]
        return sorted(self._workspace.document.selection) or links

    def _put(self, name: str) -> None:
        targets = self._targets()
        if self._workspace.edit(edits.set_laws, targets, InClass(name)):
            self._workspace.say(f"Put {elements_counted(targets)} in {quoted(name)}.")

    def _select(self, name: str) -> None:
        self._workspace.document.select(members_of(self._workspace.scenario)[name])

    def _doom(self, names: list[str]) -> None:
        self._doomed = names
        self._redraw()

    def _ask_for_heirs(self) -> None:
        scenario, doomed = self._workspace.scenario, self._doomed
        members = [element for name, own in members_of(scenario).items() if name in doomed for element in own]
        subject = quoted(doomed[0]) if len(doomed) == 1 else counted(len(doomed), "class")
        users = elements_counted(members) if members else "actions or circuits"
        self._words.object = paragraph(f"Deleting {subject}, used by {users}. What do they become?", "warn")
        others = [
            Action(name, partial(self._delete, doomed, InClass(name)))
            for name in scenario.class_index
            if name not in doomed
        ]
        self._heirs.offer(
            Action("Keep the law", partial(self._delete, doomed, None)),
            *([Action("Join…", others)] if others else []),
            Action("Cancel", partial(self._doom, [])),
        )

    def _delete(self, names: list[str], heir: Law | None) -> None:
        before = self._workspace.scenario
        if self._workspace.edit(classing.delete_classes, names, heir):
            lost = len(before.actions) - len(self._workspace.scenario.actions)
            also = f", which took away {counted(lost, 'action')}" if lost else ""
            self._workspace.say(f"Deleted {', '.join(map(quoted, names))}{also}. Undo goes back.")


def _short_text(law: Law) -> str:
    """A fitted rate has all the digits of a division."""
    if isinstance(law, FibreCuts | Repairable):
        law = type(law)(*(float(f"{number:.6g}") for number in astuple(law)))
    return law_text(law)


def _with_cell(scenario: Scenario, name: str, title: str, words: str) -> Scenario:
    if title == "Name":
        return classing.rename_part(scenario, "class", name, words)
    if title == "Failure":
        return classing.change_part(scenario, "class", name, failure=parse_failure(words))
    if title == "Spread":
        factor = words.strip("×x ")  # as the table of a fit prints it
        return classing.change_part(scenario, "class", name, spread=parse_number(factor) if factor else None)
    if is_yes(words):
        return classing.with_new_links_in(scenario, name)
    return classing.with_new_links_in(scenario, None) if name == scenario.link_class else scenario

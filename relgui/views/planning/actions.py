"""What money can buy: a table of actions, and the ways to fill it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import panel as pn

from relcore.front.answers import Column, Names
from relcore.front.plant_tables import actions_for_each, pasted_actions, with_more_actions
from relcore.front.scenarios import (
    Action,
    Element,
    InputError,
    Scenario,
    counted,
    elements_counted,
    law_text,
    members_of,
    parse_failure,
    parse_hours,
    parse_number,
)
from relgui.state import edits
from relgui.state.overlay import ExtraLink, Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import GOOD
from relgui.views.view import View
from relgui.widgets.basic import TabStrip, button, column, entry, paragraph, text, wrapping_row
from relgui.widgets.parts_table import Cells, PartsTable, Typed
from relgui.widgets.paste_box import PasteBox

_PRICED = (("each", "each"), ("km", "per km"))
_MOST_NAMED = 3
_REPAIR_ALONE = re.compile(r"mttr[ :=]*([^,;]+)", re.IGNORECASE)
_COLUMNS = (
    Column("Name", editable=True),
    Column("Cost", lambda cost: f"{round(cost, 2) if cost >= 1 else cost:,.12g}", "number", True),
    Column("Failure", editable=True),
    Column("Of"),
)
_INVITATION = (
    "An action gives something another law, at a price: burying a span, a generator, a quicker crew. "
    "Select links or nodes and make one for each, or paste a list. The search then chooses among them."
)


def actions_overlay(scenario: Scenario, actions: Iterable[Action]) -> Overlay:
    """A glow round all that they change, and the links that they build."""
    members, changed, built = members_of(scenario), set(), []
    for action in actions:
        built += [ExtraLink(link.source, link.target) for link in action.add]
        for kind, name in action.changed:
            changed.update(members[name] if kind == "class" else [Element(kind, name)])
    glow = Highlight(edits.taken_down(scenario, changed), GOOD, "Gets another law" if changed else "")
    return Overlay(highlights=[glow], extra_links=built)


class ActionsView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = PartsTable(workspace, "Actions", self)
        self._picked: list[str] = []
        self._advice = text(margin=(10, 14, 0, 14))
        self._name = entry("Called", "", width=96, placeholder="Bury")
        self._law = entry(
            "Gives the law",
            "",
            sizing_mode="stretch_width",
            min_width=150,
            placeholder="class buried, or MTTR 2 h",
        )
        self._price = entry("Price", "", width=84)
        self._priced = TabStrip("switch", "Priced", _PRICED, align="center", margin=(8, 5))
        typed = {"name": self._name, "law": self._law, "price": self._price, "priced": self._priced}
        for name, widget in typed.items():
            workspace.desk.entries.bind(f"actions.{name}", widget)
        self._form = wrapping_row(*typed.values(), margin=(4, 9, 0, 9))
        self._make = button("", lambda: workspace.attempt(self._make_for_each), variant="contained")
        self._remove = button("Remove", lambda: self.remove(self._picked))
        self._clear = button("Remove all", lambda: workspace.edit(replace, actions=(), cosmetic=True))
        self._own = column()
        label, example = (
            "Rows of name, cost, element and law",
            "name, cost, link, law\nBury 7, 120, 7, class buried",
        )
        self._paste = PasteBox(workspace, self._own, label, example, pasted_actions, takes_files=True)
        buttons = wrapping_row(
            self._make, self._paste.opener, self._remove, self._clear, margin=(0, 12, 4, 12)
        )
        self._own.objects = [self._advice, self._form, buttons, self._table]
        self.follow(workspace.document, "scenario", "selection")
        self.follow(self._paste.area, "value_input")

    def __panel__(self) -> pn.Column:
        return column(self._paste, self._own)

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def refresh(self) -> None:
        scenario, selection = self.workspace.scenario, self.workspace.document.selection
        self._picked = [name for name in self._picked if name in scenario.action_index]
        self._table.refresh()
        self._table.mark(self._picked)
        self._paste.refresh()
        self._table.visible = self._clear.visible = bool(scenario.actions)
        self._remove.visible = bool(self._picked)
        self._make.label = f"Make for {elements_counted(selection) if selection else 'all links'}"
        advice = f"{counted(len(scenario.actions), 'action')}. Best buys chooses among them."
        self._advice.object = paragraph(advice if scenario.actions else _INVITATION, "quiet")
        picked = [action for action in scenario.actions if action.id in self._picked]
        self.overlay = actions_overlay(scenario, picked) if picked else None

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]:
        names = Names(scenario)
        return _COLUMNS, {
            one.id: (one.id, one.cost, _shown_law(scenario, one), _subjects(one, names))
            for one in scenario.actions
        }

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        actions = {one.id: one for one in scenario.actions}
        for title, cells in typed.items():
            for name, words in cells.items():
                actions[name] = _with_cell(actions[name], title, words)
        return replace(scenario, actions=tuple(actions.values()))

    def pick(self, keys: list[str]) -> None:
        self._picked = keys
        self.refresh()

    def remove(self, keys: list[str]) -> None:
        self.workspace.edit(Scenario.remapped, {"action": dict.fromkeys(keys)}, cosmetic=True)

    def _make_for_each(self) -> None:
        workspace, scenario = self.workspace, self.workspace.scenario
        selection = workspace.document.selection
        elements = [
            one for one in scenario.elements if (one in selection if selection else one.kind == "link")
        ]
        typed, price, name = (one.value_input.strip() for one in (self._law, self._price, self._name))
        if not typed or not price:
            raise InputError("Give the law that it brings, such as class buried or MTTR 2 h, and its price.")
        repair = _REPAIR_ALONE.fullmatch(typed)
        law, hours = (None, parse_hours(repair[1])) if repair else (parse_failure(typed), None)
        is_per_km = self._priced.value == "km"
        made = actions_for_each(scenario, elements, law, parse_number(price), is_per_km, name, hours)
        if workspace.edit(with_more_actions, made, cosmetic=True):
            workspace.say(f"Made {counted(len(made), 'action')}.")


def _with_cell(action: Action, title: str, words: str) -> Action:
    if title == "Name":
        return replace(action, id=words)
    if title == "Cost":
        return replace(action, cost=parse_number(words))
    law = parse_failure(words)
    if action.add:
        return replace(action, add=tuple(replace(link, failure=law) for link in action.add))
    return replace(action, failure=law)


def _shown_law(scenario: Scenario, action: Action) -> str:
    laws = dict.fromkeys(edits.shown_law(scenario, link) for link in action.add)
    return "; ".join(laws) or law_text(action.failure)


def _subjects(action: Action, names: Names) -> str:
    built = [f"a new link {names.ends(link.source, link.target)}" for link in action.add]
    changed = [
        f"class {name}" if kind == "class" else names.with_kind(Element(kind, name))
        for kind, name in action.changed
    ]
    first, rest = (built + changed)[:_MOST_NAMED], len(action.named) - _MOST_NAMED
    return ", ".join(first) + (f" and {rest:,} more" if rest > 0 else "")

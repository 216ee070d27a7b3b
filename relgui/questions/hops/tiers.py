"""The small table in which hop limits and their costs are set."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from relcore.front.scenarios import Tiers, parse_count, parse_number
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import Field, button, column, paragraph, row, text

_FIRST = Tiers((5,), (0, 1))
_WITHOUT = (
    "A contract may set a fine for a long route. With tiers, the answer is the expected cost of the largest "
    "number of hops between two terminals, in place of the chance that they lose contact."
)
_WITH = "The answer is the expected cost of the largest number of hops between two terminals."


def with_another_tier(tiers: Tiers | None) -> Tiers:
    if not tiers:
        return _FIRST
    limit = tiers.max_hops[-1] + 2 if tiers.max_hops else _FIRST.max_hops[0]
    return replace(tiers, max_hops=(*tiers.max_hops, limit), costs=(*tiers.costs, tiers.costs[-1]))


def without_tier(tiers: Tiers, number: int) -> Tiers | None:
    limits = tiers.max_hops[:number] + tiers.max_hops[number + 1 :]
    costs = tiers.costs[:number] + tiers.costs[number + 1 :]
    return replace(tiers, max_hops=limits, costs=costs) if limits else None


class TiersView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._advice = text(margin=(12, 14, 4, 14))
        self._rows = column(sizing_mode="stretch_width", margin=(0, 9))
        self._fields: list[Field] = []
        self._count: int | None = None
        self._add = button(
            "Add a hop limit", partial(self._change, with_another_tier), variant="outlined", icon="add"
        )
        self._clear = button("Remove all tiers", partial(self._change, lambda _tiers: None))
        self.follow(workspace.document, "scenario")

    def __panel__(self) -> pn.Column:
        return column(self._advice, self._rows, row(self._add, self._clear, margin=(8, 12)), scroll=True)

    @property
    def _tiers(self) -> Any:
        return self.workspace.scenario.tiers

    def refresh(self) -> None:
        count = len(self._tiers.max_hops) if self._tiers else None
        self._advice.object = paragraph(_WITH if self._tiers else _WITHOUT, "quiet")
        self._clear.visible = count is not None
        if count != self._count:
            self._count, self._fields = count, []
            self._rows.objects = [] if count is None else self._build(count)
        for field in self._fields:
            field.refresh()

    def _build(self, count: int) -> list[pn.Row]:
        limited = [
            row(
                self._number(f"Tier {number + 1}: hops up to", "max_hops", number),
                self._number(f"Tier {number + 1}: cost", "costs", number),
                button("Remove", partial(self._change, partial(without_tier, number=number)), size="small"),
            )
            for number in range(count)
        ]
        no_path = self._field(
            "No path: cost",
            lambda: self._tiers.all_costs[-1],
            lambda typed: replace(
                self._tiers, disconnected_cost=parse_number(typed) if typed.strip() else None
            ),
        )
        longer = self._number("Longer: cost", "costs", count)
        return [*limited, row(_caption("A longer route"), longer), row(_caption("No path at all"), no_path)]

    def _number(self, label: str, name: str, number: int) -> Field:
        def changed(typed: str) -> Tiers:
            values = list(getattr(self._tiers, name))
            values[number] = parse_count(typed, "hops") if name == "max_hops" else parse_number(typed)
            return replace(self._tiers, **{name: values})

        return self._field(label, lambda: getattr(self._tiers, name)[number], changed)

    def _field(self, label: str, value: Callable[[], float], changed: Callable[[str], Tiers]) -> Field:
        def write(typed: str) -> None:
            self._change(lambda _tiers: changed(typed))

        self._fields.append(Field(self.workspace, label, lambda: f"{value():.12g}", write, width=136))
        return self._fields[-1]

    def _change(self, change: Callable[[Any], Tiers | None]) -> None:
        self.workspace.edit(lambda scenario: replace(scenario, tiers=change(scenario.tiers)))


def _caption(words: str) -> pn.pane.HTML:
    return text(paragraph(words), sizing_mode="fixed", width=124, align="center", margin=(0, 5, 0, 17))

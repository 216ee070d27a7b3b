"""Routes that run side by side, for the visitor to accept as shocks."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import panel as pn

from relcore.front.analyses import (
    CLEAR_KM,
    FOR_KM,
    WITHIN_METRES,
    Duct,
    ducts_listing,
    shared_ducts,
    with_ducts,
)
from relcore.front.answers import Column, Findings, Names
from relcore.front.scenarios import Element, Scenario, counted, parse_length, real
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import MARKED
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import Field, button, paragraph
from relgui.widgets.table import Table

_LIMITS = {"Within (m)": WITHIN_METRES, "For at least (km)": FOR_KM, "Clear of shared sites (km)": CLEAR_KM}


class DuctsView(AnalysisView):
    action = "Find shared ducts"
    purpose = "Routes that run side by side may lie in one duct, where one digger cuts them all."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._limits = {name: self.recall(name, float(usual)) for name, usual in _LIMITS.items()}
        self._fields = [
            Field(
                workspace,
                name,
                partial(self._shown, name),
                partial(self._set, name),
                width=44 + 6 * len(name),
            )
            for name in _LIMITS
        ]
        self._table = Table("Shared ducts", self._choose, lambda duct: self._accept([duct]))
        self._all = button("Accept all", lambda: self._accept(self.found.value if self.found else []))
        self._chosen: Duct | None = None
        self.body.objects = [self._table]

    def __panel__(self) -> pn.Column:
        return self.layout(*self._fields, actions=[self._all])

    @property
    def obstacle(self) -> str:
        has_routes = any(link.route for link in self.workspace.scenario.links)
        return "" if has_routes else f"{self.purpose} That needs routes: open a GeoJSON or KML file."

    def settings(self) -> object:
        return tuple(self._limits.values())

    def refresh(self) -> None:
        super().refresh()
        self._all.visible = self._is_current() and self.found is not None and len(self.found.value) > 1

    def work(self, scenario: Scenario) -> Work:
        within, length, clear = self._limits.values()
        return self.budgeted(partial(shared_ducts, scenario, within, length, clear))

    def draw(self, scenario: Scenario, value: Findings[Duct]) -> Iterable[str]:
        listing = ducts_listing(value, Names(scenario))
        columns, cells = listing.table()
        accept = Column("Shock", lambda _: "Accept", "switch", True)
        self._table.fill([*columns, accept], {duct: (*row, False) for duct, row in cells.items()})
        return [listing.about, *value.notes]

    def paint(self, scenario: Scenario, value: Findings[Duct]) -> Overlay | None:
        if not value:
            self.headline.object = paragraph("No more routes run together that closely, for that long.")
            return None
        chosen = self._chosen if self._chosen and self._chosen in value else value[0]
        self._table.mark([chosen])
        self.headline.object = paragraph(f"{counted(len(value), 'group')} of routes may share a duct.")
        return Overlay(highlights=[Highlight(_links(chosen), MARKED, "Run together")])

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def _is_current(self) -> bool:
        return not self.job.stale and not self.job.running

    def _shown(self, name: str) -> str:
        return f"{self._limits[name]:g}"

    def _set(self, name: str, typed: str) -> None:
        self._limits[name] = real(parse_length(typed, "m" if name.endswith("(m)") else "km"), name, 0)
        self.remember(name, self._limits[name], _LIMITS[name])
        self.start()

    def _choose(self, ducts: list[Duct]) -> None:
        self._chosen = ducts[-1] if ducts else self._chosen
        self.refresh()

    def _accept(self, ducts: Sequence[Duct]) -> None:
        if self._is_current() and self.workspace.edit(with_ducts, ducts):
            self.workspace.say(f"Added {counted(len(ducts), 'shock')}. Undo goes back.")
            self.start()


def _links(duct: Duct) -> list[Element]:
    return [Element("link", name) for name in duct.links]

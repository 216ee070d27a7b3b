"""A view whose table lists demands: clicking one shows its routes."""

from typing import Any

from relcore.front.scenarios import routed_kind
from relcore.questions.traffic.loads import routes_of
from relgui.questions.traffic.overlays import routes_overlay
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.table import Table


class TracingView(View):
    """A subclass makes `table` with `pick` for its clicks, and calls `trace` as it refreshes."""

    table: Table

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.picked: list[str] = []  # demands' ids
        self._tracer = workspace.job(announce_errors=True)
        self._traced: object = None

    def pick(self, names: list[str]) -> None:
        self.picked = [] if names == self.picked else names
        self.refresh()

    def trace(self) -> None:
        scenario = self.workspace.scenario
        self.picked = [name for name in self.picked if name in scenario.demand_index]
        self.table.mark(frozenset(self.picked))
        wanted = (self.workspace.document.problem, *self.picked)
        if wanted != self._traced:
            self._traced, self.overlay = wanted, None
            self._tracer.discard()
            if len(self.picked) == 1:
                demand = scenario.demands[scenario.demand_index[self.picked[0]]]
                self._tracer.start(
                    lambda _control: routes_of(scenario, demand),
                    lambda shares: setattr(
                        self, "overlay", routes_overlay(routed_kind(scenario), demand, shares)
                    ),
                )

    def rows(self) -> list[dict[str, Any]]:
        return self.table.rows()

"""Force elements down, and see the traffic move and what overflows."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import panel as pn

from relcore.front.answers import Column, Names, force_down
from relcore.front.runs import Control, amount_text
from relcore.front.scenarios import Element, Scenario
from relcore.questions.traffic.question import TrafficHarm, TrafficQuestion
from relcore.questions.traffic.wording import share_text, utilisation
from relgui.questions.traffic.overlays import utilisation_overlay
from relgui.state.jobs import Work
from relgui.state.overlay import Overlay
from relgui.state.workspace import Workspace
from relgui.views.planning.forcing import ForcingView
from relgui.widgets.basic import paragraph
from relgui.widgets.table import Table


class ReroutingView(ForcingView):
    action = "Reroute"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = Table("Traffic moved")
        self.body.objects = [self._table]

    def __panel__(self) -> pn.Column:
        return self.layout(self.restore)

    @property
    def _routing(self) -> str:
        return self.workspace.document.choices.get("routing", "shortest")

    def follows_edits(self) -> bool:
        return True

    def work(self, scenario: Scenario) -> Work:
        down, question = self.forced, TrafficQuestion(self._routing)

        def reroute(control: Control) -> tuple[TrafficHarm, TrafficHarm]:
            return question.harm(scenario, control), question.harm(force_down(scenario, down), control)

        return reroute

    def draw(self, scenario: Scenario, value: tuple[TrafficHarm, TrafficHarm]) -> Iterable[str]:
        before, now = (harm.carried for harm in value)
        names = Names(scenario)
        moved = [
            link
            for link in scenario.links
            if abs(now.loads[link.id] - before.loads[link.id]) > 1e-9 * now.loads[link.id]
            or link.id in now.overloaded
            or not self.forced
        ]
        moved.sort(
            key=lambda link: (utilisation(now.loads[link.id], link.capacity) or 0, now.loads[link.id]),
            reverse=True,
        )
        over = "overloaded" if self._routing == "shortest" else "bottleneck"
        states = dict.fromkeys(now.lost, "down") | dict.fromkeys(now.overloaded, over)
        amounts = (Column(title, amount_text, "number") for title in ("Before", "Now", "Capacity"))
        self._table.fill(
            (Column("Link"), *amounts, Column("Used", share_text, "number"), Column("State", kind="warning")),
            {
                link.id: (
                    names(Element("link", link.id)),
                    before.loads[link.id],
                    now.loads[link.id],
                    link.capacity,
                    utilisation(now.loads[link.id], link.capacity),
                    states.get(link.id),
                )
                for link in moved
            },
            drop_blank=True,
        )
        if now.trouble and self._routing == "optimal":
            return ["No routing carries it all, so the loads shown are those of shortest routing."]
        return []

    def paint(self, scenario: Scenario, value: tuple[TrafficHarm, TrafficHarm]) -> Overlay:
        now, forced = value[1].carried, self.resting_overlay()
        [verdict] = value[1].sentences(Names(scenario))
        self.headline.object = paragraph(*verdict) if now.trouble or self.forced else paragraph(self.purpose)
        loads = utilisation_overlay(scenario, now)
        glows = [*forced.highlights, *loads.highlights]
        return replace(loads, down=[*loads.down, *forced.down], highlights=glows, pick=forced.pick)

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

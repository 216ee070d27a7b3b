"""Force elements down, and see the traffic move and what overflows."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import panel as pn

from relcore.front.answers import Column, Names, force_down
from relcore.front.runs import Control, amount_text
from relcore.front.scenarios import Scenario, routed_kind, routed_layer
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
        kind, routed = routed_kind(scenario), routed_layer(scenario)
        names = Names(routed)
        lost, overloaded, is_shortest = set(now.lost), set(now.overloaded), self._routing == "shortest"
        rows: dict[tuple[str, int], tuple[Any, ...]] = {}
        for link in routed.links:
            ends = names.node(link.source), names.node(link.target)
            needs_id = scenario.layer or len(names.links_between(link.source, link.target)) > 1
            twin = f" ({kind} {link.id})" if needs_id else ""
            ways = zip(
                (ends, ends[::-1]),
                before.both_ways[link.id],
                now.both_ways[link.id],
                link.capacities,
                strict=True,
            )
            for way, ((start, end), old, new, capacity) in enumerate(ways):
                used = utilisation(new, capacity)
                state = "down" if link.id in lost else None
                if link.id in overloaded and (used or 0) > 1:
                    state = "overloaded" if is_shortest else "bottleneck"
                elif link.id in overloaded and not is_shortest and new == now.loads[link.id]:
                    state = "bottleneck"
                has_moved = not math.isclose(old, new, rel_tol=1e-9)
                if has_moved or state not in (None, "down") or (new and not self.forced):
                    rows[link.id, way] = (f"{start} → {end}{twin}", old, new, capacity, used, state)
        amounts = (Column(title, amount_text, "number") for title in ("Before", "Now", "Capacity"))
        self._table.fill(
            (
                Column(kind.capitalize()),
                *amounts,
                Column("Used", share_text, "number"),
                Column("State", kind="warning"),
            ),
            dict(sorted(rows.items(), key=_fullness, reverse=True)),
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


def _fullness(row: tuple[object, tuple[Any, ...]]) -> tuple[float, float]:
    _, (_name, _before, now, _capacity, used, _state) = row
    return used or 0.0, now

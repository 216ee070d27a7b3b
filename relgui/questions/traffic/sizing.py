"""The capacities that meet an availability target, today or in a later year, and when it is first missed."""

from collections.abc import Iterable
from html import escape
from typing import Any, NamedTuple

import panel as pn

from relcore.front.answers import Budget, Names
from relcore.front.runs import amount_text
from relcore.front.scenarios import Element, Scenario, counted, parse_count, parse_number, routed_kind
from relcore.questions.traffic.answers import GrowthForecast, Sizing
from relcore.questions.traffic.forecast import in_year
from relcore.questions.traffic.listings import sizing_listing
from relcore.questions.traffic.question import TrafficQuestion
from relcore.questions.traffic.sizing.search import SECONDS
from relcore.questions.traffic.wording import forecast_text, sizing_facts
from relgui.state.jobs import Work
from relgui.state.overlay import Legend, Overlay
from relgui.state.workspace import FIRST_EXTRA_SECONDS, Workspace
from relgui.theme import GOOD
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import button, entry, paragraph
from relgui.widgets.table import Table

_MOST_LABELLED = 24


class _Plan(NamedTuple):
    sizing: Sizing
    forecast: GrowthForecast | None
    year: int

    @property
    def complete(self) -> bool:
        return self.sizing.complete and (self.forecast is None or self.forecast.complete)


class SizingView(AnalysisView):
    action = "Size the links"
    purpose = "Which links need more capacity to meet a target, and how far can the demands grow?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._entries = {
            "step": entry("Capacity step", "", width=120, placeholder="automatic"),
            "growth": entry("Growth, % a year", "", width=140, placeholder="none"),
            "year": entry("For year", "", width=90, placeholder="0"),
        }
        self._table = Table("Links to enlarge", workspace.document.select)
        self._apply = button("Apply", self._enlarge, variant="contained")
        self.body.objects = [self._table]
        for name, widget in self._entries.items():
            workspace.desk.entries.bind(f"sizing.{name}", widget)
            self.follow(widget, "value_input")

    def __panel__(self) -> pn.Column:
        return self.layout(*self._entries.values(), actions=[self._apply])

    @property
    def obstacle(self) -> str:
        is_set = self.workspace.scenario.target
        return super().obstacle or ("" if is_set else f"{self.purpose} Type a target above, such as 99.99%.")

    def settings(self) -> tuple[Any, ...]:
        return *(
            widget.value_input.strip() for widget in self._entries.values()
        ), self.workspace.scenario.target

    def follows_edits(self) -> bool:
        return False

    def work(self, scenario: Scenario) -> Work:
        typed_step, typed_growth, typed_year, target = self.settings()
        question = TrafficQuestion(**self.workspace.document.choices)

        def size(budget: Budget) -> _Plan:
            step = parse_number(typed_step) if typed_step else None
            if not typed_growth:
                return _Plan(question.size(scenario, target, step, budget), None, 0)
            growth = parse_number(typed_growth.removesuffix("%")) / 100
            year = parse_count(typed_year) if typed_year else 0
            design = in_year(scenario, growth, year)
            forecast = question.forecast(scenario, growth, target, budget.part(0.5))
            return _Plan(question.size(design, target, step, budget), forecast, year)

        return self.workspace.budgeted(size, SECONDS * self.seconds / FIRST_EXTRA_SECONDS)

    def refresh(self) -> None:
        super().refresh()
        self._entries["year"].visible = bool(self._entries["growth"].value_input.strip())
        is_current = not (self.job.stale or self.job.running)
        self._apply.visible = bool(self.found and self.found.value.sizing.links) and is_current

    def draw(self, scenario: Scenario, value: _Plan) -> Iterable[str]:
        sizing, forecast, year = value
        self._table.take(sizing_listing(sizing, Names(scenario)))
        lines = [f"<b>{escape(forecast_text(forecast, Names(scenario)))}.</b>"] if forecast else []
        lines += [f"For the demands of year {year}:"] if year else []
        lines += [f"<b>{name}:</b> {escape(fact)}." for name, fact, _ in sizing_facts(sizing)]
        notes = "".join(paragraph(note, "quiet" if sizing.met else "bad") for note in sizing.notes)
        self.headline.object = "".join(f"<p>{line}</p>" for line in lines) + notes
        return forecast.notes if forecast else ()

    def paint(self, scenario: Scenario, value: _Plan) -> Overlay | None:
        self._table.mark(self.workspace.document.selection)
        added = {Element(routed_kind(scenario), link.id): link.added for link in value.sizing.links}
        largest = sorted(added, key=added.__getitem__, reverse=True)[:_MOST_LABELLED]
        labels = {link: f"+{amount_text(added[link])}" for link in largest}
        legend = Legend("Capacity", [("To add", GOOD)])
        return Overlay(colours=dict.fromkeys(added, GOOD), labels=labels, legend=legend) if added else None

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def target_met(self) -> float | None:
        return self.found.value.sizing.target if self.found and self.found.value.sizing.met else None

    def _enlarge(self) -> None:
        if self.found and not self.job.stale:
            sizing, kind = self.found.value.sizing, routed_kind(self.found.scenario)
            self.build(sizing.applied_to, f"Enlarged {counted(len(sizing.links), kind)}.")

"""The capacities that meet an availability target, and how far the demands can grow."""

from collections.abc import Iterable
from html import escape
from typing import Any

import panel as pn

from relcore.front.answers import Budget, Names
from relcore.front.runs import amount_text
from relcore.front.scenarios import Element, Scenario, counted, parse_number
from relcore.questions.traffic.answers import Sizing
from relcore.questions.traffic.listings import sizing_listing
from relcore.questions.traffic.question import TrafficQuestion
from relcore.questions.traffic.sizing.search import SECONDS
from relcore.questions.traffic.wording import sizing_facts
from relgui.state.jobs import Work
from relgui.state.overlay import Legend, Overlay
from relgui.state.workspace import FIRST_EXTRA_SECONDS, Workspace
from relgui.theme import GOOD
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import button, entry, paragraph
from relgui.widgets.table import Table

_MOST_LABELLED = 24


class SizingView(AnalysisView):
    action = "Size the links"
    purpose = "Which links need more capacity to meet a target, and how far can the demands grow?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._step = entry("Capacity step", "", width=130, placeholder="automatic")
        self._table = Table("Links to enlarge", workspace.document.select)
        self._apply = button("Apply", self._enlarge, variant="contained")
        self.body.objects = [self._table]
        workspace.desk.entries.bind("sizing.step", self._step)
        self.follow(self._step, "value_input")

    def __panel__(self) -> pn.Column:
        return self.layout(self._step, actions=[self._apply])

    @property
    def obstacle(self) -> str:
        is_set = self.workspace.scenario.target
        return super().obstacle or ("" if is_set else f"{self.purpose} Type a target above, such as 99.99%.")

    def settings(self) -> tuple[str, Any]:
        return self._step.value_input.strip(), self.workspace.scenario.target

    def follows_edits(self) -> bool:
        return False

    def work(self, scenario: Scenario) -> Work:
        step, target = self.settings()
        question = TrafficQuestion(**self.workspace.document.choices)

        def size(budget: Budget) -> Sizing:
            return question.size(scenario, target, parse_number(step) if step else None, budget)

        return self.workspace.budgeted(size, SECONDS * self.seconds / FIRST_EXTRA_SECONDS)

    def refresh(self) -> None:
        super().refresh()
        self._apply.visible = bool(self.found and self.found.value.links) and not (
            self.job.stale or self.job.running
        )

    def draw(self, scenario: Scenario, value: Sizing) -> Iterable[str]:
        self._table.take(sizing_listing(value, Names(scenario)))
        facts = "".join(f"<p><b>{name}:</b> {escape(fact)}.</p>" for name, fact, _ in sizing_facts(value))
        self.headline.object = facts + "".join(
            paragraph(note, "quiet" if value.met else "bad") for note in value.notes
        )
        return []

    def paint(self, scenario: Scenario, value: Sizing) -> Overlay | None:
        self._table.mark(self.workspace.document.selection)
        added = {Element("link", link.id): link.added for link in value.links}
        largest = sorted(added, key=added.__getitem__, reverse=True)[:_MOST_LABELLED]
        labels = {link: f"+{amount_text(added[link])}" for link in largest}
        legend = Legend("Capacity", [("To add", GOOD)])
        return Overlay(colours=dict.fromkeys(added, GOOD), labels=labels, legend=legend) if added else None

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def target_met(self) -> float | None:
        return self.found.value.target if self.found and self.found.value.met else None

    def _enlarge(self) -> None:
        if self.found and not self.job.stale:
            sizing = self.found.value
            self.build(sizing.applied_to, f"Enlarged {counted(len(sizing.links), 'link')}.")

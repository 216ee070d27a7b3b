"""The analyses of the sites: single failures, and those that the terminals have too."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import panel as pn

from relcore.front.answers import Findings, Names, Question
from relcore.front.scenarios import Element, Scenario, counted
from relcore.questions.sites.question import SitesQuestion
from relcore.questions.sites.single_failures import SingleFailure
from relgui.questions.contact.importance import ImportanceView
from relgui.questions.contact.outages import OutagesView
from relgui.questions.sites.ranking import chosen_site
from relgui.state.edits import taken_down
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD, MARKED
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import paragraph
from relgui.widgets.table import Table


class SiteImportanceView(ImportanceView):
    ranks_the_perfect = False


class SiteOutagesView(OutagesView):
    purpose = "How often is a site cut off, for how long, and will that break a contract?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.follow(workspace, "answers")

    @property
    def obstacle(self) -> str:
        return super().obstacle or ("" if self._site() else "Click a site.")

    def settings(self) -> object:
        return super().settings(), self._site()

    def narrowed(self) -> Question:
        return SitesQuestion(site=self._site())

    def draw(self, scenario: Scenario, value: Any) -> Iterable[str]:
        return ["Click another site for its outages.", *super().draw(scenario, value)]

    def _site(self) -> str | None:
        answer = self.workspace.answer
        return chosen_site(self.workspace) or (answer.found.worst.id if answer else None)


class SingleFailuresView(AnalysisView):
    action = "List them"
    purpose = "Whom does each link, node and shock cut off by itself?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = Table("Single failures", workspace.document.select)
        self.body.objects = [self._table]

    def __panel__(self) -> pn.Column:
        return self.layout()

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(partial(self.workspace.asked.single_failures, scenario))

    def draw(self, scenario: Scenario, value: Findings[SingleFailure]) -> Iterable[str]:
        listing = self.workspace.asked.single_failures_listing(value, Names(scenario))
        self._table.take(listing)
        return ["Click a row to see it on the canvas.", listing.about, *value.notes]

    def paint(self, scenario: Scenario, value: Findings[SingleFailure]) -> Overlay | None:
        selection, harmful = (
            self.workspace.document.selection,
            [row for row in value if row.probability and row.cut_off_count],
        )
        self._table.mark(selection)
        self.headline.object = (
            f'<p class="bad"><b>{counted(len(harmful), "failure")}</b> can cut off a site unaided.</p>'
            if harmful
            else paragraph("No failure that can happen cuts off a site by itself." if value.complete else "")
        )
        for row in [row for row in value if (row.kind, row.id) in selection] or harmful:
            down = taken_down(scenario, [Element(row.kind, row.id)])
            lost = Highlight([Element("node", site) for site in row.cut_off], BAD, "Cut off")
            return Overlay(down=down, highlights=[Highlight(down, MARKED, "This failure"), lost])
        return None

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

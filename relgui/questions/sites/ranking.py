"""Every site, the worst first, and the likeliest cuts of the one that is chosen."""

from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import panel as pn

from relcore.front.analyses import Cut, cuts_listing
from relcore.front.answers import A_YEAR, Findings, Names, of_kind, still_open, without_kind
from relcore.front.scenarios import Element, Scenario, has_length_limit
from relcore.questions.sites.answer import SitesAnswer
from relcore.questions.sites.question import SitesQuestion
from relgui.questions.sites.length_limit import LengthLimit
from relgui.state import edits
from relgui.state.overlay import Highlight
from relgui.state.workspace import Workspace
from relgui.theme import BAD, MARKED
from relgui.views.view import View
from relgui.widgets.basic import SHRINKS, column, paragraph, row, text
from relgui.widgets.table import Table

_CUTS, _CUT_SECONDS = 10, 5.0


def chosen_site(workspace: Workspace) -> str | None:
    selection = workspace.document.selection
    return next(iter(edits.ids(selection, "node")), None) if len(selection) == 1 else None


class SitesView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = workspace.job()
        self._sites = Table("Sites", workspace.document.select)
        self._cuts = Table("Cuts of the site", self._choose_cut, styles={**SHRINKS, "max-height": "32%"})
        self._headline, self._notes = text(margin=(8, 14, 4, 14)), text(margin=(2, 14, 8, 14))
        self._limit = LengthLimit(workspace)
        self._listed: tuple[object, object] = (None, None)
        self._asked: tuple[int, str | None] = (-1, None)
        self._cut = 0
        self.follow(workspace, "answers")
        self.follow(workspace.document, "scenario", "selection", "problem")
        self.follow(self._job, "running")

    def __panel__(self) -> pn.Column:
        return column(
            self._sites, self._limit, row(self._headline, self._limit.opener), self._cuts, self._notes
        )

    def rows(self) -> list[dict[str, Any]]:
        return self._sites.rows()

    def refresh(self) -> None:
        workspace, scenario, answer = self.workspace, self.workspace.posed, self.workspace.answer
        site, target = chosen_site(workspace) if answer else None, scenario.target
        self._limit.refresh()
        self._sites.styles = {**self._sites.styles, "opacity": "1" if answer else "0.45"}
        self._sites.visible = not workspace.obstacle
        self._cuts.visible, self._notes.visible = site is not None, bool(answer) and site is None
        if not answer:
            self._headline.object = paragraph(workspace.obstacle, "empty")
            self.overlay = None
            return
        if self._listed[0] is not answer or self._listed[1] is not scenario:
            self._listed = answer, scenario
            self._list(scenario, answer)
        self._sites.mark(workspace.document.selection)
        overlay = workspace.question.overlay(scenario, answer)
        sites = answer.found.sites if target else ()
        failing = [Element("node", row.id) for row in sites if row.weight and row.grade(target) == "fail"]
        down = self._show_cuts(scenario, site)
        glows = [Highlight(failing, BAD, "Misses the target"), Highlight(down, MARKED, "This cut")]
        glows = [glow for glow in glows if glow.elements]
        self.overlay = overlay and replace(overlay, highlights=glows, down=down)

    def _list(self, scenario: Scenario, answer: SitesAnswer) -> None:
        [listing] = answer.listings(Names(scenario), scenario.target)
        has_outages = answer.found.saifi is not None
        self._sites.take(listing, but=[A_YEAR.title] if has_outages else [])  # there is no room for both
        notes = [
            "Weights are set under Network, in Nodes.",
            *without_kind(still_open(answer.notes, self.workspace.checks), "missing"),
        ]
        if of_kind(answer.notes, "missing"):
            notes.append("Give repair times under Outages to see how often and how long.")
        self._notes.object = paragraph(" ".join(notes), "quiet small")

    def _show_cuts(self, scenario: Scenario, site: str | None) -> list[Element]:
        """Returns what the chosen cut takes down."""
        names, asked = Names(scenario), (self.workspace.document.problem, site)
        if site is None:
            self._headline.object = paragraph("Click a site for its likeliest cuts.")
            return []
        if asked != self._asked:
            self._asked, self._cut = asked, 0
            find = partial(SitesQuestion(site=site).cuts, scenario, _CUTS)
            self._job.start(self.workspace.budgeted(lambda budget: (asked, find(budget)), _CUT_SECONDS))
        is_answered = bool(self._job.value) and self._job.value[0] == asked
        cuts: Findings[Cut] = self._job.value[1] if is_answered else Findings([])
        name = f"<b>{escape(names.node(site))}</b>"
        if not is_answered:
            self._headline.object = paragraph(self._job.error, "bad") or f"<p>Finding the cuts of {name}…</p>"
        elif cuts and cuts[0].members:
            self._headline.object = (
                f"<p>The likeliest cuts of {name}{'' if cuts.complete else ', so far'}:</p>"
            )
        else:
            within = " within the limit" if has_length_limit(scenario) else ""
            why = f"reaches no source{within} even with everything up" if cuts else "cannot be cut off"
            self._headline.object = f"<p>{name} {why if cuts.complete else 'has no cut found yet'}.</p>"
        rows = [cut for cut in cuts if cut.members]
        self._cuts.take(cuts_listing(rows, names), but=[A_YEAR.title, "Warning"])
        self._cuts.mark([self._cut])
        return edits.taken_down(scenario, cuts[self._cut].members) if rows else []

    def _choose_cut(self, places: list[int]) -> None:
        self._cut = places[-1] if places else self._cut
        self.refresh()

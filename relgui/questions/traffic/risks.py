"""The card's answer in detail: each link, each demand, and the likeliest failures that lose traffic."""

from dataclasses import replace
from typing import Any

import panel as pn

from relcore.front.answers import Names, force_down
from relcore.front.scenarios import Element, Scenario
from relcore.questions.traffic.answers import Carried
from relcore.questions.traffic.listings import demands_listing, failures_listing, links_listing
from relcore.questions.traffic.loads import carried
from relcore.questions.traffic.question import TrafficAnswer
from relgui.questions.traffic.overlays import utilisation_overlay
from relgui.questions.traffic.tracing import TracingView
from relgui.state import edits
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import MARKED
from relgui.views.view import View
from relgui.widgets.basic import column, paragraph, text
from relgui.widgets.table import Table


class AnswerView(View):
    """A subclass makes `table`, and fills it in `draw`."""

    table: Table

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._advice = text(margin=(10, 14, 6, 14))
        self._drawn: tuple[object, object] = (None, None)
        self.follow(workspace, "answers")
        self.follow(workspace.document, "scenario", "selection")

    def __panel__(self) -> pn.Column:
        return column(self._advice, self.table)

    def draw(self, scenario: Scenario, answer: TrafficAnswer) -> str:
        """Fill the table, and return what to say above it."""
        raise NotImplementedError

    def mark(self) -> None:
        self.table.mark(self.workspace.document.selection)

    def rows(self) -> list[dict[str, Any]]:
        return self.table.rows() if self.workspace.answers else []

    def refresh(self) -> None:
        workspace, answer = self.workspace, self.workspace.answer
        if not isinstance(answer, TrafficAnswer):
            self._drawn = (None, None)
            self._advice.object = paragraph(workspace.obstacle or "This follows the answer above.", "quiet")
        elif self._drawn[0] is not answer or self._drawn[1] is not workspace.posed:
            self._drawn = (answer, workspace.posed)
            self._advice.object = paragraph(self.draw(workspace.posed, answer), "quiet")
        self.table.styles = {**self.table.styles, "opacity": "1" if self._drawn[0] else "0.45"}
        self.mark()


class LoadsView(AnswerView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Link loads", workspace.document.select)

    def draw(self, scenario: Scenario, answer: TrafficAnswer) -> str:
        listing = links_listing(answer.found, answer.usual, Names(scenario))
        self.table.take(listing)
        return listing.about


class HitView(AnswerView, TracingView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Demands hit", self.pick)

    def mark(self) -> None:
        self.trace()

    def draw(self, scenario: Scenario, answer: TrafficAnswer) -> str:
        listing = demands_listing(answer.found, Names(scenario))
        self.table.take(listing)
        return f"{listing.about} Click for its routes." if listing.rows else listing.about


class FailuresView(AnswerView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Failures that lose traffic", self._pick)
        self._picked: tuple[Element, ...] = ()
        self._router = workspace.job(announce_errors=True)
        self._routed: object = None

    def draw(self, scenario: Scenario, answer: TrafficAnswer) -> str:
        listing = failures_listing(answer.found, Names(scenario))
        self.table.take(listing)
        if all(failure.members != self._picked for failure in listing.rows):
            self._picked = ()
        return f"{listing.about} Click one to see it." if listing.rows else listing.about

    def mark(self) -> None:
        self.table.mark({self._picked})
        workspace, picked = self.workspace, self._picked if self.workspace.answers else ()
        if (workspace.document.problem, picked) == self._routed:
            return
        self._routed, self.overlay = (workspace.document.problem, picked), None
        self._router.discard()
        if not picked:
            return
        scenario, routing = workspace.scenario, workspace.document.choices.get("routing", "shortest")
        down = edits.taken_down(scenario, picked)
        self.overlay = fails = Overlay(down=down, highlights=[Highlight(down, MARKED, "Fails")])

        def show(state: Carried) -> None:
            loads = utilisation_overlay(scenario, state)
            self.overlay = replace(
                loads, down=[*loads.down, *down], highlights=[*fails.highlights, *loads.highlights]
            )

        self._router.start(lambda control: carried(force_down(scenario, picked), routing, control), show)

    def _pick(self, keys: list[tuple[Element, ...]]) -> None:
        self._picked = keys[-1] if keys and keys[-1] != self._picked else ()
        self.refresh()

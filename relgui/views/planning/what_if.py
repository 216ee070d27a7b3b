"""Force elements down, and see who is cut off and what the answer becomes."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from relcore.front.answers import (
    Budget,
    Column,
    Harm,
    Names,
    Outcome,
    force_down,
    outcome_records,
    warnings_of,
)
from relcore.front.scenarios import Element, Scenario
from relgui.state.designs import with_another, with_baseline
from relgui.state.jobs import Work
from relgui.state.overlay import Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD
from relgui.views.planning.forcing import ForcingView
from relgui.views.planning.outcomes import outcomes_markup, solve_to_compare
from relgui.views.tabs import COMPARE
from relgui.widgets.basic import button, paragraph, text
from relgui.widgets.table import Table


class WhatIfView(ForcingView):
    action = "Work it out"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._tracer = workspace.job()  # who is cut off is known long before a large network's answer
        self._answers = text(margin=(0, 8, 6, 8))
        self._table = Table("Forced down", on_switch=lambda element: self.toggle([element]))
        self._keep = button("Keep to compare", self._keep_design)
        self.follow(self._tracer, "running")

    def __panel__(self) -> pn.Column:
        return self.layout(self._keep, self.restore)

    def refresh(self) -> None:
        super().refresh()
        self._keep.visible = bool(self.forced)

    def invitation(self) -> str:
        harm = self._harm()
        if not (harm and self.forced):
            return self.purpose
        return " ".join(words for words, _ in harm.sentences(Names(self.workspace.scenario)))

    def work(self, scenario: Scenario) -> Work:
        down, found = self.forced, self.found
        solve = partial(solve_to_compare, self.workspace.question, self.workspace.asked)
        known = found.value[0] if found and found.scenario is scenario else None

        def compare(budget: Budget) -> list[Outcome]:
            usual = known or Outcome("As it stands", scenario, solve(scenario, budget))
            if not down:
                return [usual]
            after = force_down(scenario, down)
            return [usual, Outcome(f"With {len(down):,} down", after, solve(after, budget))]

        return self.workspace.budgeted(compare, None)

    def start(self) -> None:
        super().start()
        scenario, down, question = self.workspace.scenario, self.forced, self.workspace.asked
        if not self.workspace.obstacle:
            self._tracer.start(lambda control: question.harm(force_down(scenario, down), control))

    def draw(self, scenario: Scenario, value: list[Outcome]) -> Iterable[str]:
        self._answers.object = outcomes_markup(value)
        return warnings_of(value)

    def paint(self, scenario: Scenario, value: list[Outcome]) -> Overlay:
        present, down = self.workspace.scenario, set(self.forced)
        shocks = [Element("shock", shock.id) for shock in present.shocks]
        listed, names = (
            [*(element for element in self.forced if element.kind != "shock"), *shocks],
            Names(present),
        )
        states = {True: "Down: click to restore", False: "Click to force down"}
        columns = Column("Element"), Column("State", states.get, "switch", True)
        self._table.fill(
            columns, {element: (names.with_kind(element), element in down) for element in listed}
        )
        parts = [self._answers, self._table] if listed else [self._answers]
        if self.body.objects != parts:
            self.body.objects = parts
        harm = self._harm()
        if not down:
            self.headline.object = paragraph(self.purpose)
        elif harm:
            self.headline.object = "".join(paragraph(*line) for line in harm.sentences(names))
        return self.resting_overlay()

    def resting_overlay(self) -> Overlay:
        forced, harm = super().resting_overlay(), self._harm()
        if not (harm and self.forced):
            return forced
        lost = [Element("link", name) for name in harm.lost_links]
        lost += [Element("circuit", name) for name in harm.lost_circuits]
        cut_off = [Element("node", name) for name in harm.cut_off]
        glows = [Highlight(cut_off, BAD, "Cut off")] if cut_off else []
        return replace(forced, down=[*forced.down, *lost], highlights=[*forced.highlights, *glows])

    def _harm(self) -> Harm | None:
        # Not `stale`, which the tracer may not have heard of yet.
        is_current = self._tracer.problem == self.workspace.document.problem
        return self._tracer.value if is_current and not self._tracer.running else None

    def rows(self) -> list[dict[str, Any]]:
        return outcome_records(self.found.value) if self.found else []

    def _keep_design(self) -> None:
        workspace, scenario = self.workspace, self.workspace.scenario
        names = ", ".join(map(Names(scenario).with_kind, self.forced))
        after = force_down(scenario, self.forced)
        designs = workspace.document.designs or with_baseline((), scenario)
        if workspace.attempt(
            lambda: workspace.document.set_aside(with_another(designs, after, f"Without {names}"))
        ):
            workspace.view = COMPARE.key

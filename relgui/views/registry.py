"""Every view, in the order of its tab. A section shows once it has a view."""

import importlib
from collections.abc import Callable
from typing import NamedTuple

from relcore.model import Scenario
from relgui.state.workspace import Workspace
from relgui.views.view import View

SECTION_ICONS = {"Results": "show_chart", "Network": "hub", "Plan": "construction", "Learn": "school"}


class Entry(NamedTuple):
    key: str
    section: str
    title: str
    home: str  # module and class under relgui.views, imported when the view is first shown
    applies: Callable[[Scenario], object] = lambda _scenario: True  # whether it has a tab

    def build(self, workspace: Workspace) -> View:
        module, _, name = self.home.rpartition(".")
        return getattr(importlib.import_module(f"relgui.views.{module}"), name)(workspace)


VIEWS = (
    Entry("convergence", "Results", "Convergence", "convergence.ConvergenceView"),
    Entry("error", "Results", "Error vs ε", "sweep.ErrorView"),
    Entry("curve", "Results", "Answer vs ε", "sweep.CurveView"),
    Entry("results", "Results", "Table", "results.ResultsView"),
    Entry("shares", "Results", "Tier shares", "shares.SharesView", lambda scenario: scenario.tiers),
    Entry("links", "Network", "Links", "tables.LinksView"),
    Entry("nodes", "Network", "Nodes", "tables.NodesView"),
    Entry("shocks", "Network", "Shocks", "tables.ShocksView"),
    Entry("tiers", "Network", "Tiers", "tiers.TiersView"),
    Entry("regions", "Network", "Paths and cuts", "regions.RegionsView"),
    Entry("about", "Network", "About", "about.AboutView"),
    Entry("rates", "Plan", "Rates", "planning.rates.RatesView"),
    Entry("importance", "Plan", "Importance", "planning.importance.ImportanceView"),
    Entry("cuts", "Plan", "Cuts", "planning.cuts.CutsView"),
    Entry("pairs", "Plan", "Pairs", "planning.pairs.PairsView"),
    Entry("what-if", "Plan", "What if", "planning.what_if.WhatIfView"),
    Entry("improve", "Plan", "Improve", "planning.improve.ImproveView"),
    Entry("compare", "Plan", "Compare", "planning.compare.CompareView"),
    Entry("report", "Plan", "Report", "planning.report.ReportView"),
    Entry("lessons", "Learn", "Lessons", "lessons.LessonsView"),
    Entry("steps", "Learn", "Step through", "steps.StepsView"),
    Entry("levels", "Learn", "Splitting levels", "levels.LevelsView"),
)

"""The tabs that several questions share."""

from relgui.state.question import Tab

PARTS = (
    Tab("links", "Network", "Links", "views.tables.LinksView"),
    Tab("nodes", "Network", "Nodes", "views.tables.NodesView"),
    Tab("shocks", "Network", "Shocks", "views.tables.ShocksView"),
    Tab("rates", "Network", "Rates", "views.rates.RatesView"),
)
DUCTS = Tab("ducts", "Network", "Ducts", "views.planning.ducts.DuctsView")
NETWORK = (*PARTS, DUCTS)
LESSONS = Tab("lessons", "Learn", "Lessons", "views.lessons.LessonsView")
WHAT_IF = Tab("what-if", "Risks", "What if", "views.planning.what_if.WhatIfView")
UNCERTAINTY = Tab(
    "uncertainty",
    "Risks",
    "Uncertainty",
    "views.uncertainty.UncertaintyView",
    retitle=lambda scenario: "Uncertainty" if scenario.classes else "",
)
# For a question that `improve` serves.
IMPROVE = (
    Tab(
        "improve",
        "Improve",
        "New links",
        "questions.contact.improve.ImproveView",
        retitle=lambda scenario: "Best buys" if scenario.actions else "New links",
    ),
    Tab("actions", "Improve", "Actions", "views.planning.actions.ActionsView"),
)
WORKS = Tab("works", "Improve", "Planned works", "views.planning.works.WorksView")
COMPARE = Tab("compare", "Improve", "Compare", "views.planning.compare.CompareView")
REPORT = Tab("report", "Improve", "Report", "views.planning.report.ReportView")

# For a question whose answer is a `Result` of `estimate`.
METHODS = (
    Tab("convergence", "Methods", "Convergence", "views.methods.convergence.ConvergenceView"),
    Tab("error", "Methods", "Error vs ε", "views.methods.sweep.ErrorView"),
    Tab("curve", "Methods", "Answer vs ε", "views.methods.sweep.CurveView"),
    Tab("results", "Methods", "Table", "views.methods.results.ResultsView"),
)

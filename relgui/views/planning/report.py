"""The report, made in the background and then downloaded."""

import panel as pn
import panel_material_ui as pmui

from relcore.front.analyses import Report, make_report
from relcore.front.answers import Budget, Choice, seed_or_drawn
from relcore.front.runs import Control
from relgui.parts.saving import file_stem
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import button, column, paragraph, text, wrapping_row
from relgui.widgets.job_status import JobBar

_CONTENTS = (
    "<h2>One file to hand on</h2>"
    "<p>The report is a single HTML page that opens offline and prints. It has:</p>"
    "<ul><li>the decision: the target, pass or fail, what changed from the baseline, and its cost;</li>"
    "<li>the map, the sites and their outages, the weak points and the traffic;</li>"
    "<li>the assumptions, with those made on import;</li>"
    "<li>the version, seed and scenario that reproduce it.</li></ul>"
)


class ReportView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = workspace.job()
        self._with_baseline = pmui.Checkbox(
            label="Compare with the baseline", value=True, size="small", margin=(0, 14)
        )
        self._advice = text()
        self._pin = button("Pin as baseline", workspace.document.pin)
        self.follow(self._job, "running")
        self.follow(workspace.document, "scenario", "designs")
        self.watch(workspace.document, self._forget_download, "scenario", "designs")
        self.keep_looks(with_baseline=self._with_baseline)

    def __panel__(self) -> pn.Column:
        bar = JobBar(self._job, "Download the report", self._make)
        return column(
            text(_CONTENTS, margin=(14, 14, 4, 14)),
            self._with_baseline,
            wrapping_row(bar, self._pin, margin=(2, 10)),
            self._advice,
            scroll=True,
        )

    def refresh(self) -> None:
        workspace, baseline = self.workspace, self.workspace.document.baseline
        self._with_baseline.visible = baseline is not None
        if workspace.obstacle:
            advice = workspace.obstacle
        elif self._job.value and not self._job.running:
            advice = f"Downloaded as {self._job.value}."
        elif baseline is None:
            advice = "Pin a baseline, or apply a proposal, and the report says what changed from it."
        elif workspace.asked.are_comparable(baseline, workspace.scenario):
            advice = ""
        else:
            advice = "The baseline has other tiers, so the changes are listed but its answer is left out."
        self._advice.object = paragraph(advice, "quiet")

    def _forget_download(self, *_events: object) -> None:
        self._job.value = None

    def _make(self) -> None:
        workspace = self.workspace
        if workspace.obstacle:
            workspace.complain(workspace.obstacle)
            return
        scenario, seed, choice = workspace.scenario, workspace.run_settings.seed, Choice(workspace.asked)
        baseline = workspace.document.baseline if self._with_baseline.value else None
        notes, costs = workspace.import_notes, workspace.document.prices

        def make(control: Control) -> Report | None:
            budget = Budget(seed=seed_or_drawn(seed), control=control)
            made = make_report(choice, scenario, budget, baseline=baseline, import_notes=notes, costs=costs)
            return None if control.cancelled else made

        def offer(made: Report) -> None:
            self._job.value = name = f"{file_stem(scenario)}-report.html"  # the page need not stay in memory
            workspace.tell_browser(do="download", name=name, data=made.html.encode())
            self.refresh()

        self._job.start(make, offer)

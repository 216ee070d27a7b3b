"""Beside the answer card's target: the terminals' outages, where repair times are known."""

from functools import partial

from relcore.front.answers import missing_repairs
from relcore.front.runs import hours_text, how_often_text
from relgui.questions.repairs import why_no_outages
from relgui.questions.target import TargetBar
from relgui.state.workspace import Workspace
from relgui.wording import paragraph

_SECONDS = 3.0


class ServiceBar(TargetBar):
    def __init__(self, workspace: Workspace) -> None:
        self._job, self._asked = workspace.job(), -1
        self._lacking = ""
        super().__init__(workspace)
        self._job.param.watch(self.refresh, "running")

    def markup(self) -> str:
        return super().markup() + (self._outages() if self.workspace.answers else "")

    def _outages(self) -> str:
        scenario, problem = self.workspace.posed, self.workspace.document.problem
        if self._asked != problem:
            self._asked = problem
            self._lacking = why_no_outages(scenario)
            if missing_repairs(scenario):
                self._job.discard()
            else:
                find = partial(self.workspace.asked.outages, scenario, None)
                self._job.start(self.workspace.budgeted(lambda budget: (problem, find(budget)), _SECONDS))
        if self._lacking:
            return paragraph(self._lacking, "warn small")
        if not self._job.value or self._job.value[0] != problem:
            return ""
        found = self._job.value[1]
        if not found.mean_hours:
            return "" if found.complete else paragraph("See Outages, under Risks.", "quiet")
        about = "" if found.exact else "about " if found.trusted else "not trusted: "
        return (
            f"<p>Outages: {about}<b>{how_often_text(found.per_year)}</b>, "
            f"for <b>{hours_text(found.mean_hours)}</b> on average.</p>"
        )

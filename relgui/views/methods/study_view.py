"""What the plots of a study have in common."""

from typing import Any

import panel as pn

from relcore.front.runs import METHODS
from relcore.front.scenarios import Scenario
from relgui.plots.chart import Chart
from relgui.state.study import Study
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import column, paragraph, text, wrapping_row
from relgui.widgets.plot import Plot

STALE = paragraph("Out of date. Press Run.", "notice warn")
_WORTH_WATCHING = ("zva", "gs", "pathcut", "crude")


class StudyView(View):
    invitation = "Press Run to fill this in, point by point."

    def __init__(self, workspace: Workspace, *controls: Any) -> None:
        super().__init__(workspace)
        self.plot = Plot(workspace)
        self._note = text(margin=(2, 4), align="center", min_width=160)
        self._errors = text(margin=(6, 10, 0, 10), styles={"contain": "inline-size"}, visible=False)
        self._bottom = wrapping_row(
            self._note, *controls, margin=(0, 10, 6, 10), min_height=34, visible=False
        )
        self.follow(workspace, "study")
        self.follow(workspace.runner, "running")
        self.follow(workspace.document, "problem")

    def __panel__(self) -> pn.Column:
        return column(self._errors, self.plot, self._bottom)

    @property
    def plotted_scenario(self) -> Scenario:
        study = self.workspace.study
        return study.scenario if study and self.workspace.study_is_stale else self.workspace.scenario

    def chart(self, study: Study) -> Chart:
        raise NotImplementedError

    def note(self, study: Study) -> str:
        raise NotImplementedError

    def why_empty(self, study: Study) -> str:
        if self.workspace.runner.running:
            return "Waiting for the first samples…"
        able = [name for name in _WORTH_WATCHING if not METHODS[name].unsupported(study.scenario)]
        others = " or ".join([name for name in able if name not in study.methods][:2])
        return f"Nothing was sampled.{f' Add a method such as {others}, and press Run.' if others else ''}"

    def refresh(self) -> None:
        workspace, study = self.workspace, self.workspace.study
        chart = study and self.chart(study)
        has_marks = bool(chart and any(series.marks for series in chart.series if series.shape != "level"))
        if has_marks or (chart and self.plot.chart and workspace.runner.running):  # no blink between two runs
            self.plot.show(chart)
            self._note.object = STALE if workspace.study_is_stale else paragraph(self.note(study), "quiet")
        else:
            self.plot.clear(self.why_empty(study) if study else self.invitation)
        errors = dict.fromkeys(study.errors.values()) if study and not workspace.study_is_stale else {}
        self._errors.object = "".join(
            paragraph(error, "notice bad") for error in list(filter(None, errors))[:2]
        )
        self._errors.visible = bool(self._errors.object)
        self._bottom.visible = self.plot.chart is not None

"""The sweep over ε: each method's error, and the answer itself."""

from relgui.plots.chart import Chart
from relgui.plots.sweep import answers_chart, errors_chart
from relgui.state.study import Study
from relgui.state.workspace import Workspace
from relgui.views.methods.study_view import StudyView
from relgui.widgets.basic import TabStrip


class CurveView(StudyView):
    advice = "Methods that agree lie on top of one another."
    sweeps_epsilon = True

    def chart(self, study: Study) -> Chart:
        return answers_chart(study.swept(), study.sweep_values, study.scales)

    def note(self, study: Study) -> str:
        return " ".join(study.sweep_notes[:2]) or self.advice

    def why_empty(self, study: Study) -> str:
        if not study.sweep_values:
            return "The sweep is switched off under Advanced."
        return " ".join(study.sweep_notes[:2]) or super().why_empty(study)


class ErrorView(CurveView):
    advice = "Lower is better. Flat means that rarity costs nothing."

    def __init__(self, workspace: Workspace) -> None:
        measures = [("relative_error", "RE"), ("wnrv", "WNRV")]
        self._measure = TabStrip("switch", "Measure of error", measures, align="center")
        super().__init__(workspace, self._measure)
        self.keep_looks(measure=self._measure)
        self.follow(self._measure, "value")

    def chart(self, study: Study) -> Chart:
        return errors_chart(study.swept(), self._measure.value, study.sweep_values, study.scales)

"""Each method's estimate and 95% band as its samples grow."""

import math
import time

from relgui.plots.chart import Chart
from relgui.plots.converging import Traces, estimates_chart, widths_chart, work_done
from relgui.state.answering import exact_value
from relgui.state.study import Study
from relgui.state.workspace import Workspace
from relgui.views.methods.study_view import StudyView
from relgui.widgets.basic import Action, Actions, TabStrip

# Many runs end within a blink. Their history is drawn no faster than this, so that it can be watched.
_DECADES_A_SECOND = 1.6
_FRAME_SECONDS = 0.1


class ConvergenceView(StudyView):
    invitation = "Press Run to watch the methods converge."

    def __init__(self, workspace: Workspace) -> None:
        settings = workspace.run_settings
        self._against = TabStrip(
            "switch", "Against", [("samples", "Samples"), ("seconds", "Time")], align="center"
        )
        shown = [("estimate", "Estimate"), ("width", "Half-width")]
        self._plotted = TabStrip("switch", "Plotted", shown, align="center", margin=(0, 6))
        self._plotted.param.watch(lambda event: setattr(settings, "plotted", event.new), "value")
        replay = Actions(workspace, "icons", Action("Replay", self._rewind, "replay"))
        super().__init__(workspace, replay, self._plotted, self._against)
        self._replayed: tuple[Study | None, float] = (None, 0.0)  # and when its replay began
        self._behind, self._drawn = False, 0.0
        self.keep_looks(against=self._against)
        self.follow(self._against, "value")
        self.follow(settings, "plotted")
        self.follow(workspace, "answers")

    def chart(self, study: Study) -> Chart:
        workspace, against = self.workspace, self._against.value
        self._plotted.value = workspace.run_settings.plotted
        traces = {name: study.trace(name) for name in study.plotted}
        traces = {name: trace for name, trace in traces.items() if trace or name in study.samplers}
        reach = self._reach(study, traces)
        known = workspace.results.figures(study.problem)
        if self._plotted.value == "width":
            return widths_chart(traces, against, reach, known)
        return estimates_chart(traces, against, exact_value(known), reach, known)

    def note(self, study: Study) -> str:
        if self._plotted.value == "estimate":
            return "Bands are 95% intervals."
        return "Each point is a new run." if study.afresh else "Lower is better."

    def _reach(self, study: Study, traces: Traces) -> float:
        self._behind, self._drawn = False, time.monotonic()
        done = [work_done(result, self._against.value) for trace in traces.values() for result in trace]
        if not done:
            return math.inf
        if self._replayed[0] is not study:
            self._replayed = (study, time.monotonic())
        reach = min(done) * 10 ** min(30.0, (time.monotonic() - self._replayed[1]) * _DECADES_A_SECOND)
        self._behind = max(done) > reach
        if self._behind:
            self.workspace.ticker.add(self._advance)
        return reach if self._behind else math.inf

    def _advance(self) -> bool:
        if self.on_show and self._behind and time.monotonic() - self._drawn > _FRAME_SECONDS:
            self.refresh()
        return self.on_show and self._behind

    def _rewind(self) -> None:
        self._replayed = (None, 0.0)
        self.refresh()

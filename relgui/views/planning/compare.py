"""The design on the canvas beside a pinned baseline and other kept designs."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import panel as pn

from relcore.front.answers import Budget, Curves, Outcome, fitted, outcome_records, trace_curves, warnings_of
from relcore.front.scenarios import Scenario
from relgui.plots.sweep import answers_chart
from relgui.state.designs import with_another
from relgui.state.jobs import Work
from relgui.state.workbench import MOST_PARTS_ANALYSED, size_of
from relgui.state.workspace import Workspace
from relgui.theme import NEUTRAL, RAMP, group_colour
from relgui.views.analysis import AnalysisView
from relgui.views.planning.outcomes import changed_rows_markup, outcomes_markup, solve_to_compare
from relgui.widgets.basic import button, paragraph, text
from relgui.widgets.plot import Plot

_CURVE_PRECISION, _CURVE_SECONDS = 1e-2, 12.0  # for each design


class _Compared(NamedTuple):
    outcomes: list[Outcome]
    colours: list[str]
    curves: Curves
    left_out: list[str]  # the names of designs that cannot be asked


class CompareView(AnalysisView):
    action = "Compare"
    purpose = "Pin this design as the baseline, change the network, and see here what the change is worth."
    sweeps_epsilon = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        document = workspace.document
        self._pin = button("Pin as baseline", document.pin)
        self._keep = button("Keep this too", lambda: workspace.attempt(self._keep_design))
        self._clear = button("Clear", lambda: document.set_aside(()))
        self._bring = button(
            "Use the last network's baseline", lambda: document.set_aside(document.earlier_designs)
        )
        self._answers = text(margin=(0, 8))
        self.plot = Plot(workspace)
        self.body.objects = [self._answers, self.plot]
        self.follow(document, "designs")

    def __panel__(self) -> pn.Column:
        return self.layout(self._pin, self._keep, self._clear, self._bring)

    def settings(self) -> object:
        return self.workspace.document.designs

    def follows_edits(self) -> bool:
        kept = self.workspace.document.designs
        return self.workspace.is_small and all(
            size_of(design.scenario) <= MOST_PARTS_ANALYSED for design in kept
        )

    def refresh(self) -> None:
        self._pin.visible = not self.workspace.obstacle
        self._clear.visible = bool(self.workspace.document.designs)
        self._keep.visible = self._pin.visible and self._clear.visible
        self._bring.visible = not self._clear.visible and bool(self.workspace.document.earlier_designs)
        super().refresh()

    def invitation(self) -> str:
        if self.job.running:
            return "Solving each design, and its curve."
        names = ", ".join(design.name for design in self.workspace.document.designs)
        return f"Press Compare to set the design on the canvas beside {names}." if names else self.purpose

    def work(self, scenario: Scenario) -> Work:
        page, question, kept = self.workspace.question, self.workspace.asked, self.workspace.document.designs
        designs = fitted(question, [*(question.pose(design.scenario) for design in kept), scenario])
        names = [*(design.name for design in kept), "On the canvas"]
        colours = [*(group_colour(at) if at else NEUTRAL for at in range(len(kept))), RAMP[0]]
        able = [at for at, design in enumerate(designs) if not question.obstacle(design)]
        left_out = [name for at, name in enumerate(names) if at not in able]
        scenarios = [designs[at] for at in able]

        def compare(budget: Budget) -> _Compared:
            # The design on the canvas is often one that was just kept.
            solved = {
                each: solve_to_compare(page, question, each, budget) for each in dict.fromkeys(scenarios)
            }
            outcomes = [Outcome(names[at], designs[at], solved[designs[at]]) for at in able]
            rough = budget.part(at_most=_CURVE_SECONDS * len(scenarios), precision=_CURVE_PRECISION)
            return _Compared(
                outcomes, [colours[at] for at in able], trace_curves(question, scenarios, rough), left_out
            )

        return self.workspace.budgeted(compare, None)

    def draw(self, scenario: Scenario, value: _Compared) -> Iterable[str]:
        outcomes, colours, curves, left_out = value
        question, designs = outcomes[0].answer.question, [outcome.scenario for outcome in outcomes]
        self._answers.object = outcomes_markup(outcomes, colours) + changed_rows_markup(
            outcomes[0], outcomes[-1]
        )
        lines = {outcome.name: line for outcome, line in zip(outcomes, curves.points, strict=True)}
        self.plot.show(answers_chart(lines, (), curves.is_scaled, colours, question.quantity))
        notes = [f"{name} is left out: it lacks what this question needs." for name in left_out]
        if len({design.epsilon for design in designs if design.depends_on_epsilon}) > 1:
            notes.append("The table gives each design at its own ε, and these differ.")
        return [*notes, *question.differences(designs), *warnings_of(outcomes), *curves.notes]

    def paint(self, scenario: Scenario, value: _Compared) -> None:
        baseline = self.workspace.document.baseline
        unchanged = "The baseline is pinned. Now change the network, or apply a proposal."
        advice = unchanged if baseline == self.workspace.scenario and len(value.outcomes) == 2 else ""
        self.headline.object = paragraph(advice if baseline else self.purpose)

    def rows(self) -> list[dict[str, Any]]:
        return outcome_records(self.found.value.outcomes) if self.found else []

    def _keep_design(self) -> None:
        document = self.workspace.document
        document.set_aside(with_another(document.designs, document.scenario))

"""The answer card's target, with pass or fail."""

from dataclasses import replace

import panel as pn

from relcore.front.answers import GRADE_LOOKS
from relcore.front.runs import availability_text, number_text
from relcore.front.scenarios import read_target
from relgui.state.ranges import has_spread
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Field, text

TARGET_BAR = "questions.target.TargetBar"


def typed_target(target: float | None) -> str:
    """As an availability, if that reads back as the same figure."""
    if target is None:
        return ""
    availability = availability_text(target)
    return availability if availability and read_target(availability) == target else number_text(target, 6)


class TargetBar(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self._question = workspace, workspace.question
        self._field = Field(
            workspace, "Target", self._typed, self._set, width=124, margin=(5, 4), placeholder="99.999%"
        )
        self._words = text(align="center", margin=(0, 4), sizing_mode=None, styles={"max-width": "225px"})
        self._row = pn.Row(self._field, self._words, align="center")
        workspace.document.param.watch(self.refresh, ["scenario", "problem", "question"], precedence=3)
        workspace.param.watch(self.refresh, ["answers", "view"])
        self.refresh()

    def __panel__(self) -> pn.Row:
        return self._row

    def markup(self) -> str:
        workspace = self.workspace
        target, answer = workspace.scenario.target, workspace.answer
        if not target or not answer:
            return ""
        _, grade, remark = answer.graded(target)
        met = workspace.results.targets_met.get(workspace.document.problem)
        if grade == "undecided" and met and met <= target:
            grade, remark = "pass", "by the search that proposed it"
        if not remark and has_spread(workspace.scenario):
            remark = "at these rates"
        return f'<p><span class="badge {GRADE_LOOKS[grade]}" data-grade>{grade}</span> {remark}</p>'

    def refresh(self, *_events: object) -> None:
        workspace = self.workspace
        if workspace.question is not self._question:
            return
        self._field.refresh()
        self._field.widget.visible = not workspace.compares_methods and not workspace.obstacle
        self._words.object = words = self.markup()
        self._words.visible = bool(words)
        self._row.visible = self._field.widget.visible or bool(words)

    def _typed(self) -> str:
        return typed_target(self.workspace.scenario.target)

    def _set(self, typed: str) -> None:
        self.workspace.edit(replace, cosmetic=True, target=typed.strip() or None)

"""The answer card: the question, its answer and how far to believe it, and the controls that bear on it."""

from collections.abc import Sequence
from functools import partial
from textwrap import shorten
from typing import Any

import panel as pn

from relcore.front.answers import Names
from relcore.front.scenarios import Scenario, counted
from relgui.parts.advanced import advanced_dialog
from relgui.parts.card import Doubt, card_markup
from relgui.parts.controls import EpsilonSlider, MethodPicker
from relgui.parts.dialogs import Dialogs
from relgui.parts.layer_switch import LayerSwitch
from relgui.state.question import QuestionPage, imported
from relgui.state.ranges import has_spread
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Action, Actions, column, row, text, wrapping_row
from relgui.widgets.job_status import RunButton, progress_markup
from relgui.wording import bold, paragraph

_LONGEST_ITEM = 48
_CONTAINED = {"contain": "inline-size"}  # or a long line of text would widen its card


class AnswerCard(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace, dialogs: Dialogs) -> None:
        super().__init__()
        self._workspace = workspace
        self._last = ""  # what to show as out of date
        self._questions = Actions(workspace, "title")
        self._status = text(align="center", margin=(0, 6), styles=_CONTAINED)
        advanced = Action("Advanced", lambda: dialogs.show(advanced_dialog(workspace)), "tune")
        run = RunButton(workspace.runner, "Run", self._run, main=True, width=92, margin=(0, 0, 0, 6))
        self._longer, self._accepter = Actions(workspace, "link"), Actions(workspace, "link")
        self._accepter.param.update(align="start", margin=(0, 8))
        self._top = row(
            self._questions,
            self._status,
            self._longer,
            Actions(workspace, "icons", advanced),
            run,
            margin=(8, 12, 0, 8),
        )
        self._body = text(margin=(0, 16), styles=_CONTAINED)
        self._epsilon, self._methods = EpsilonSlider(workspace), MethodPicker(workspace)
        self._layer = LayerSwitch(workspace).__panel__()
        self._controls = wrapping_row(margin=(2, 10, 4, 10))
        self._own_controls: dict[QuestionPage, list[Any]] = {}
        workspace.document.param.watch(self._change_question, ["opening", "question"], precedence=1)
        workspace.document.param.watch(self._refresh, ["scenario", "problem"], precedence=2)
        workspace.param.watch(self._refresh, ["answers", "ready", "view"])
        for job in (workspace.runner, workspace.follower, workspace.opener):
            job.param.watch(self._refresh, ["running", "progress"])
        workspace.ranges.param.watch(self._refresh, "revision")
        workspace.ranges.job.param.watch(self._refresh, "error")
        self._change_question()

    def __panel__(self) -> pn.Column:
        # Room for the usual lines, so that the plot below seldom jumps as the words change.
        room = {"min-height": "84px", "max-height": "26vh"}
        body = column(
            self._body,
            self._accepter,
            scroll=True,
            sizing_mode="stretch_width",
            styles=room,
            margin=(0, 0, 4, 0),
        )
        return column(self._top, body, self._controls, sizing_mode="stretch_width")

    def _run(self) -> None:
        self._workspace.run()
        if self._workspace.compares_methods and self._workspace.runner.running:
            self._workspace.tell_browser(do="reveal")

    def _change_question(self, *_events: object) -> None:
        workspace, asked, self._last = self._workspace, self._workspace.question, ""
        others = [
            Action(each.asks.title, partial(workspace.ask, each)) for each in workspace.questions.values()
        ]
        self._questions.offer(Action(asked.asks.title, others))
        if asked not in self._own_controls:
            self._own_controls[asked] = [imported(home)(workspace).__panel__() for home in asked.controls]
        controls = [self._epsilon, self._methods, self._layer, *self._own_controls[asked]]
        if self._controls.objects != controls:
            self._controls.objects = controls
        self._refresh()

    def _refresh(self, *_events: object) -> None:
        workspace = self._workspace
        self._epsilon.visible = workspace.scenario.depends_on_epsilon
        self._methods.visible = workspace.compares_methods
        self._longer.offer(*self._more_time())
        acceptance = self._acceptance()
        self._accepter.offer(*acceptance)
        self._accepter.visible = bool(acceptance)
        self._body.object = self._markup()
        self._status.object = self._status_markup()

    def _more_time(self) -> list[Action]:
        workspace = self._workspace
        is_idle = not (workspace.runner.running or workspace.follower.running)
        if is_idle and workspace.answers and workspace.answer.needs_more_time:
            return [Action(f"Allow {workspace.extra_seconds:,.0f} s", workspace.run_longer)]
        return []

    def _acceptance(self) -> list[Action]:
        checks = self._workspace.checks if self._workspace.answers else ()
        if len(checks) < 2:
            return [Action("Accept the check", partial(self._accept, checks))] if checks else []
        each = [
            Action(
                f"{number}. {shorten(check, _LONGEST_ITEM, placeholder='…')}", partial(self._accept, [check])
            )
            for number, check in enumerate(checks, 1)
        ]
        return [Action("Accept checks", [Action("All of them", partial(self._accept, checks)), *each])]

    def _accept(self, checks: Sequence[str]) -> None:
        if self._workspace.edit(Scenario.accepting, checks, cosmetic=True):
            self._workspace.say(
                f"Accepted {counted(len(checks), 'check')}, for the report to list as assumed."
            )

    def _markup(self) -> str:
        workspace = self._workspace
        if obstacle := workspace.obstacle:
            return f'<div class="answer">{paragraph(obstacle, "prompt")}</div>'
        names = Names(workspace.scenario)
        sentence = f"<p>{workspace.asked.sentence(names, bold)}{workspace.asked.layer_words(names)} is</p>"
        if workspace.answers:
            self._last = sentence + card_markup(
                workspace.question, workspace.answer, names, workspace.checks, self._doubt()
            )
            return f'<div class="answer">{self._last}</div>'
        is_coming = workspace.runner.running or workspace.follower.running or not workspace.ready
        if self._last:
            passing = " passing" if workspace.follower.running else ""
            return f'<div class="answer stale{passing}">{self._last}</div>'
        if is_coming:
            return f'<div class="answer">{sentence}<p class="number quiet">…</p></div>'
        return f'<div class="answer">{paragraph("Press Run for the answer.", "prompt")}</div>'

    def _doubt(self) -> Doubt | None:
        ranges = self._workspace.ranges
        if not has_spread(self._workspace.scenario):
            return None
        if ranges.present:
            return Doubt(ranges.present, "Their range needs more time: see Uncertainty, under Risks.")
        return Doubt(None, ranges.job.error or "Working out the range…")

    def _status_markup(self) -> str:
        workspace = self._workspace
        runner, follower = workspace.runner, workspace.follower
        if workspace.opener.running:
            return paragraph("Laying out the network…", "progress late")
        if runner.running or follower.running:
            return progress_markup((runner if runner.running else follower).progress, late=not runner.running)
        errors = workspace.study.errors if workspace.study and not workspace.study_is_stale else {}
        if error := (not runner.stale and runner.error) or follower.error:
            return paragraph(error, "small bad")
        if failed := ", ".join(name for name, error in errors.items() if error):
            return paragraph(f"{failed} failed: see Methods.", "small bad")
        if self._last and not workspace.answers and not workspace.obstacle:
            return paragraph("Out of date. Press Run.", "small warn")
        return paragraph("Stopped." if runner.stopped and not runner.stale else "", "progress")

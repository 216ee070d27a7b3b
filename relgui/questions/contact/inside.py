"""What the views that look inside one method have in common."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

import panel as pn

from relcore.front.answers import seed_or_drawn
from relcore.front.runs import METHODS
from relgui.state.answering import exact_value
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import TabStrip, column, paragraph, text, wrapping_row
from relgui.widgets.job_status import RunButton, progress_markup


class InsideView(View):
    """A choice of method, and a job that draws from it. On a small network it draws by itself."""

    def __init__(
        self,
        workspace: Workspace,
        methods: Sequence[str],
        first: str,
        again: str,
        inspect: Callable[..., Any],
    ) -> None:
        super().__init__(workspace)
        self._methods, self._again, self._inspect = methods, again, inspect
        self.job = workspace.job()
        self._asked: tuple[int, str] | None = None  # the problem and method that the job is for
        self._draws = count()
        self._kept_seed = self.recall("seed", -1)  # of what was on show when the design was kept or shared
        self.method = TabStrip(
            "switch", "Method", [(name, name) for name in methods], align="center", margin=(3, 2)
        )
        self.method.value = first
        self.keep_looks(method=self.method)
        self._button = RunButton(self.job, again, self.draw, width=96, margin=2)
        self._status = text(margin=(8, 14))
        self.body = column(visible=False)
        self.leading: list[Any] = [self.method, pn.HSpacer()]
        self.buttons = [self._button]
        self.follow(self.job, "running", "progress")
        self.follow(self.method, "value")
        self.follow(workspace.document, "problem")
        self.follow(workspace, "answers")

    def __panel__(self) -> pn.Column:
        top = wrapping_row(*self.leading, *self.buttons, margin=(8, 10, 2, 12))
        return column(top, self._status, self.body)

    def present(self, found: Any) -> None:
        """Fill `body` with what `inspect` returned."""
        raise NotImplementedError

    @property
    def exact_value(self) -> float | None:
        return exact_value(answer.result for answer in self.workspace.answers)

    def refresh(self) -> None:
        self._keep_up()
        job = self.job
        self._status.object = "" if job.value else self._why_empty()
        self._status.visible, self.body.visible = not job.value, bool(job.value)
        if job.value:
            self.present(job.value)
        else:
            self.overlay = None

    def _keep_up(self) -> None:
        scenario, problem = self.workspace.posed, self.workspace.document.problem
        if not self._asked or self._asked[0] != problem:
            able = [name for name in self._methods if not METHODS[name].unsupported(scenario)]
            if able and self.method.value not in able:
                self.method.value = able[0]
        if self._asked != (problem, self.method.value):
            self._asked = (problem, self.method.value)
            self.job.discard()
            if self.workspace.is_small or self._kept_seed >= 0:
                self.draw()

    def next_seed(self) -> int:
        seed = self.workspace.run_settings.seed
        return seed_or_drawn(None) if seed is None else seed + next(self._draws)

    def draw(self) -> None:
        scenario, settings, method = self.workspace.posed, self.workspace.run_settings, self.method.value
        seed = self.next_seed()
        if self._kept_seed >= 0:
            seed, self._kept_seed = self._kept_seed, -1
        self.remember("seed", seed, -1)
        options = settings.options.get(method, {})
        if not self.workspace.obstacle:
            self.job.start(lambda control: self._inspect(scenario, method, seed, control, options))

    def _why_empty(self) -> str:
        if self.job.running:
            return progress_markup(self.job.progress)
        if self.job.value is not None:
            return paragraph("The answer is plain without this method, so there is nothing to show.", "empty")
        return paragraph(self.workspace.obstacle or self.job.error or f"Press “{self._again}”.", "empty")

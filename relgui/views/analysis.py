"""What the planner's analyses share: a job that follows edits, a headline, notes and an empty state."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple

import panel as pn

from relcore.front.answers import Budget, still_open
from relcore.front.scenarios import Action, Scenario
from relgui.state.classing import offering
from relgui.state.designs import with_baseline
from relgui.state.desk import STARTED
from relgui.state.jobs import Work
from relgui.state.overlay import Overlay
from relgui.state.workspace import EXTRA_GROWTH, FIRST_EXTRA_SECONDS, Workspace
from relgui.views.tabs import COMPARE
from relgui.views.view import View
from relgui.widgets.basic import column, paragraph, text, wrapping_row
from relgui.widgets.job_status import JobBar


class Found(NamedTuple):
    inputs: tuple[int, object]  # the problem and the view's settings
    scenario: Scenario
    value: Any


class AnalysisView(View):
    """A subclass gives the `work`, fills `body` in `draw`, and says what the canvas shows in `paint`."""

    action: str  # on the button
    purpose: str  # shown until there is a result

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.job = workspace.job()
        self._bar = JobBar(self.job, self.action, self.start)
        self.found: Found | None = None
        self.headline = text(margin=(4, 14, 6, 14), styles={"max-height": "24vh", "overflow-y": "auto"})
        self.body = column(styles={"min-height": "170px"})
        self._empty = text(sizing_mode="stretch_both")
        self._slot = column(styles={"min-height": "170px"})
        self._notes = text(margin=(2, 14, 8, 14))
        self._asked: object = None
        self.seconds = FIRST_EXTRA_SECONDS  # for `work`, which should return what it has by then
        self._drawn: tuple[object, object] = (None, None)
        self.follow(self.job, "running")
        self.follow(workspace.document, "scenario", "selection", "problem")
        self.watch(workspace.document, self._drop_unseen, "problem")
        self._resumes = self._desk.looks.recall(STARTED, "") == self._key

    @property
    def obstacle(self) -> str:
        """Why it cannot start, or "" if it can."""
        return self.workspace.obstacle

    @property
    def plotted_scenario(self) -> Scenario:
        return self.found.scenario if self.found and self.job.stale else self.workspace.scenario

    def work(self, scenario: Scenario) -> Work:
        raise NotImplementedError

    def draw(self, scenario: Scenario, value: Any) -> Iterable[str]:
        """Fill the body from what the work returned, and return its notes."""
        raise NotImplementedError

    def paint(self, scenario: Scenario, value: Any) -> Overlay | None:
        """Write the headline, and return the overlay. Called again for each change of selection."""
        raise NotImplementedError

    def settings(self) -> object:
        """Whatever the result depends on, besides the scenario."""
        return None

    def follows_edits(self) -> bool:
        return self.workspace.is_small

    def budgeted(self, work: Callable[[Budget], Any]) -> Work:
        return self.workspace.budgeted(work, self.seconds)

    def layout(self, *controls: Any, actions: Iterable[Any] = (), above: Iterable[Any] = ()) -> pn.Column:
        """The `controls` set the work, and the `actions` act on its result."""
        # The row is no frame of reference, so that a spare bar floats at the foot of the view.
        bar = wrapping_row(*controls, self._bar, *actions, margin=(6, 9, 0, 9))
        bar.styles = {**bar.styles, "position": "static"}
        return column(*above, bar, self.headline, self._slot, self._notes, scroll=True)

    def start(self) -> None:
        if self.obstacle:
            self.workspace.complain(self.obstacle)
            return
        scenario, inputs = self.workspace.posed, self._inputs()
        wants_more = self._is_partial() and self._asked == inputs and not self.job.stopped
        self.seconds = EXTRA_GROWTH * self.seconds if wants_more else FIRST_EXTRA_SECONDS
        self._asked, work = inputs, self.work(scenario)
        self.job.start(lambda control: Found(inputs, scenario, work(control)))

    def build(
        self,
        change: Callable[[Scenario], Scenario],
        done: str,
        prices: Mapping[str, float] = {},
        bought: Collection[Action] = (),
    ) -> None:
        """Apply a proposal, and show what it is worth beside the design that it changes."""
        workspace, document, target = self.workspace, self.workspace.document, self.target_met()
        baseline, *others = document.designs or with_baseline((), document.scenario)
        designs = (
            baseline._replace(scenario=offering(baseline.scenario, document.scenario, bought)),
            *others,
        )

        def commit() -> None:
            changed = change(document.scenario)
            self.forget()
            document.commit(changed, designs=designs, prices=prices)

        if workspace.attempt(commit):
            if target:
                workspace.results.targets_met[document.problem] = target
            workspace.say(f"{done} Undo goes back.")
            workspace.view = COMPARE.key

    def target_met(self) -> float | None:
        """Return the target that the proposal on show is known to meet, if there is one."""
        return None

    def forget(self) -> None:
        self._asked = self.found = None
        self.job.discard()

    def redraw(self, *_events: object) -> None:
        self._drawn = (None, None)
        with pn.io.hold():
            self.refresh()

    def refresh(self) -> None:
        workspace, job = self.workspace, self.job
        if self._asked != self._inputs() and not self.obstacle and (self._resumes or self.follows_edits()):
            self._resumes = False
            self.start()
        if self._asked != self._inputs():
            job.error = ""  # it was about other inputs
        self.found = found = job.value
        job.stale = stale = found is not None and found.inputs != self._inputs()
        is_cut_short = self._is_partial() and not stale and not job.running
        is_settled = job.running or (found is not None and not (stale or job.stopped or is_cut_short))
        label = "More time" if is_cut_short and not job.stopped else self.action
        self._bar.restyle(label, is_spare=bool(self.obstacle) or (self.follows_edits() and is_settled))
        is_superseded = job.running and self._is_partial()  # its words would say that it was stopped
        self.headline.visible = self._notes.visible = found is not None and not is_superseded
        is_wanted = job.running or (found is not None and not (stale or job.stopped))
        self._desk.looks.remember(STARTED, self._key if is_wanted and not self.follows_edits() else "", "")
        if found is None:
            self._empty.object = paragraph(self.obstacle or self.invitation(), "empty")
            self.overlay = self.resting_overlay()
            self._mount(self._empty)
            return
        # The present scenario has the newest labels, but may lack what an old result names.
        scenario = found.scenario if stale else workspace.posed
        if self._drawn[0] is not found or self._drawn[1] is not scenario:
            self._drawn = (found, scenario)
            notes = " ".join(filter(None, still_open(self.draw(scenario, found.value), workspace.checks)))
            self._notes.object = (
                paragraph(f"Incomplete. {notes}", "notice warn small")
                if self._is_partial()
                else paragraph(notes, "quiet small")
            )
        overlay = self.paint(scenario, found.value)
        # An old result stays bright while a quick job replaces it, or each edit would flicker.
        dimmed = is_superseded or (stale and not (job.running and self.follows_edits()))
        self.overlay = self.resting_overlay() if dimmed else overlay
        for part in (self.headline, self.body):
            part.styles = {**part.styles, "opacity": "0.45" if dimmed else "1"}
        self._mount(self.body)

    def invitation(self) -> str:
        """What to say while there is no result."""
        return self.purpose if self.job.running else f"{self.purpose} Press {self.action}."

    def resting_overlay(self) -> Overlay | None:
        """What the canvas shows while there is no result that is up to date."""
        return None

    def _is_partial(self) -> bool:
        return self.found is not None and not getattr(self.found.value, "complete", True)

    def _mount(self, part: Any) -> None:
        if self._slot.objects != [part]:
            self._slot.objects = [part]

    def _drop_unseen(self, _event: object) -> None:
        """A result that would be replaced the moment that it came into view."""
        if not self.on_show and self.follows_edits():
            self.forget()

    def _inputs(self) -> tuple[int, object]:
        return self.workspace.document.problem, self.settings()

"""All that one tab holds, and all that its parts and views may ask for."""

from collections.abc import Callable, Sequence
from typing import Any

import param

from relcore.front.answers import Answer, Budget, EstimatedQuestion, Slider, seed_or_drawn
from relcore.front.runs import Control, Result
from relcore.front.scenarios import Scenario, holding
from relgui.server.room import Room
from relgui.state.desk import STARTED, Desk
from relgui.state.document import Document
from relgui.state.edits import placed
from relgui.state.jobs import Job, Work
from relgui.state.question import QuestionPage, Tab
from relgui.state.ranges import Asking, Ranges
from relgui.state.results import Results, Run, Solved
from relgui.state.run_settings import RunSettings
from relgui.state.study import Study
from relgui.state.workbench import Workbench, size_of

MOST_PARTS_FOLLOWED = 25_000  # up to this many links and shocks, the answer follows each edit
FIRST_EXTRA_SECONDS, EXTRA_GROWTH = 30.0, 4  # what asking for more time gives, and how that grows
_FOLLOWING_PRECISION, _FOLLOWING_SECONDS = 0.001, 2.0
_NEARLY_SPENT = 0.75  # of its time: past this, a solve begins to go by the clock


class Workspace(Workbench):
    """It turns from one design to another in one step, and knows the answers of the one on show."""

    view = param.String("", doc="The key of the tab on show.")
    overlay = param.Parameter(None, doc="The `Overlay` on the canvas, if there is one.")
    answers = param.Parameter((), doc="All that is known for the document's problem, the newest last.")
    study = param.Parameter(None, doc="The latest `Study`. It is triggered whenever that has news.")
    lesson = param.Parameter(None, doc="The `Lesson` whose text is on show.")
    enlarged = param.String("", doc='What fills the screen: "canvas", "view" or nothing.')
    turning = param.Event(doc="Comes just before the page turns to another network or question.")
    ready = param.Boolean(False, doc="Set once the page has loaded and kept work is back.")

    def __init__(self, room: Room, scenario: Scenario, questions: Sequence[QuestionPage]) -> None:
        by_key = {question.key: question for question in questions}
        super().__init__(room, Document(placed(scenario), by_key[scenario.asked]))
        self.questions = by_key
        self._revision_shown = 0
        self._running_for: int | None = None  # the problem that Run is answering, unless it is a study
        self.extra_seconds = FIRST_EXTRA_SECONDS
        self._gathered: list[Answer | Result] = []  # what `answers` was made from
        self.posed = self.asked.pose(self.scenario)  # what the library is given
        self.view = self.question.first_view(self.scenario)
        self.desk: Desk = self.document.desk
        self.run_settings = RunSettings(room.methods)
        self.run_settings.choose([*self.run_settings.methods, *room.own_methods])
        self._seed_followed: int | None = None
        self._afterwards: dict[Callable[[], object], None] | None = None
        self.runner, self.follower, self.opener = self.job(), self.job(), self.job(announce_errors=True)
        self.ranges, self._slider = Ranges(self.job(), self._asking), Slider()
        self.document.param.watch(self._take_change, ["scenario", "question", "problem", "opening"])
        self.document.param.watch(self._follow, "problem", precedence=1)
        self.document.param.watch(self._follow_range, ["scenario", "problem"], precedence=1)
        self.param.watch(self._follow_range, "answers")
        self.param.watch(self.dismiss, "view")
        self.param.watch(self._follow, "ready")
        self.runner.param.watch(self._end_run, "running")
        self.runner.param.watch(self._gather_answers, "progress")
        self.run_settings.param.watch(self._reseed, "seed")

    @property
    def results(self) -> Results:
        return self.desk.results

    @property
    def tab(self) -> Tab:
        tabs = self.question.tabs
        return next((tab for tab in tabs if tab.key == self.view), tabs[0])

    @property
    def compares_methods(self) -> bool:
        """Whether Run compares the chosen methods, rather than only answering."""
        return self.question.has_methods and self.tab.section in ("Methods", "Learn")

    @property
    def answer(self) -> Any:
        """The best that is known for the document as it stands, or None."""
        return self.asked.best(self.answers) if self.answers else None

    @property
    def import_notes(self) -> tuple[str, ...]:
        """All that reading the file assumed and that still holds. The scenario has only the checks."""
        return holding(dict.fromkeys((*self.desk.notes, *self.scenario.import_notes)), self.scenario)

    @property
    def study_is_stale(self) -> bool:
        return self.study is not None and self.study.problem != self.document.problem

    def question_for(self, scenario: Scenario) -> QuestionPage:
        return self.questions[scenario.asked]

    def budgeted(
        self, work: Callable[[Budget], Any], seconds: float | None, precision: float | None = None
    ) -> Work:
        """Return work for a job, which gets a budget with the visitor's seed."""
        seed = self.run_settings.seed or 0
        return lambda control: work(Budget(seconds=seconds, precision=precision, seed=seed, control=control))

    def ask(self, question: QuestionPage) -> None:
        self.document.ask(question)

    def open(
        self, make: Callable[[], Scenario], import_notes: tuple[str, ...] = (), is_own: bool = True
    ) -> None:
        """Make and lay out a network in the background, and put it in the drawing's place."""

        def prepare(_control: Control) -> Scenario:
            return placed(make())

        def show(scenario: Scenario) -> None:
            question, desk = self.question_for(scenario), Desk(import_notes)
            if self.compares_methods and not scenario.depends_on_epsilon:  # a planner's network
                desk.view = question.first_view(scenario)
            self.document.open(scenario, question, desk=desk, is_own=is_own)

        self.opener.start(prepare, show)

    def run(self) -> None:
        self.dismiss()
        if self.obstacle:
            self.complain(self.obstacle)
        else:
            self._start(self.new_run(self.compares_methods))

    def run_longer(self) -> None:
        seconds = max(self.extra_seconds, self.run_settings.seconds or 0)
        self.extra_seconds = EXTRA_GROWTH * seconds
        self._start(self.new_run(False, seconds=seconds))

    def new_run(self, compares: bool, **changes: Any) -> Run:
        settings = self.run_settings
        return Run({**settings.values(), "seed": seed_or_drawn(settings.seed), **changes}, compares)

    def keep(self, solved: Solved) -> None:
        """Add an answer to those that the card draws on."""
        self.results.add(solved)
        self._gather_answers()

    def after_change(self, action: Callable[[], object]) -> None:
        """Do it now or, while the page is turning to another design, once that is done."""
        if self._afterwards is None:
            action()
        else:
            self._afterwards[action] = None

    def _take_change(self, *events: Any) -> None:
        self._afterwards = {}
        try:
            self._catch_up({event.name for event in events})
        finally:
            afterwards, self._afterwards = self._afterwards, None
        for action in afterwards:
            action()

    def _catch_up(self, changed: set[str]) -> None:
        is_turning = bool(changed & {"opening", "question"})
        if is_turning:
            self.turning = True
        self.posed = self.asked.pose(self.scenario)
        # All at once, so that nothing is ever asked to show one design's answer as another's.
        with param.parameterized.batch_call_watchers(self):
            self.dismiss()
            if "opening" in changed:
                self._change_desks()
            elif "question" in changed:
                self.results.study, self.results.waiting = None, []
                self.desk.looks.remember(STARTED, "", "")
                self.view = self.question.first_view(self.scenario)
            elif "problem" in changed:
                self.results.waiting = []
            if is_turning:
                self.study, self._running_for = self.results.study, None
            if "problem" in changed:
                self.extra_seconds = FIRST_EXTRA_SECONDS
                self._gather_answers()
        if is_turning:
            self.runner.discard()
        if "problem" in changed:
            self.follower.discard()
            for job in self._jobs:
                job.mark_stale()
        if "opening" in changed:
            self._run_next()

    def _change_desks(self) -> None:
        left, settings = self.desk, self.run_settings
        left.view, left.lesson = self.view, self.lesson
        left.settings, left.own_settings = settings.values(), settings.own
        self.desk = desk = self.document.desk
        self.lesson = desk.lesson
        self.view = desk.view or self.view
        if self.tab.key != self.view:
            self.view = self.question.first_view(self.scenario)
        # A lesson's stop rules would give poor answers on another network.
        values = settings.own_values() if desk.settings is None else desk.settings
        self._seed_followed = values.get("seed")
        settings.take(values, desk.own_settings)

    def _reseed(self, event: Any) -> None:
        if event.new != self._seed_followed:
            self._seed_followed = event.new
            self.results.forget_answers()
            self._follow(event)

    def _follow(self, _event: object) -> None:
        """Its seed is never drawn, so one design has one answer: after Undo, a reload or a link too."""
        is_known = any(not solved.run for solved in self.results.solved(self.document.problem))
        if (
            self.ready
            and not is_known
            and not self.obstacle
            and size_of(self.scenario) <= MOST_PARTS_FOLLOWED
        ):
            self._solve(self.follower, _FOLLOWING_PRECISION, _FOLLOWING_SECONDS, self.run_settings.seed or 0)

    def _asking(self) -> Asking:
        return Asking(self.document.problem, self.scenario.target, self.run_settings.seed or 0)

    def _follow_range(self, *_events: object) -> None:
        self.ranges.follow(self.asked, self.posed, bool(self.answers) and not self.obstacle)

    def _start(self, run: Run) -> None:
        self.results.waiting = [run]
        self._run_next()

    def _run_next(self) -> None:
        if self.obstacle or not self.results.waiting:
            self.results.waiting = []
            return
        run = self.results.waiting[0]
        settings = RunSettings(self.run_settings.offered)
        settings.take(run.settings)
        if not run.compares:
            self._running_for = self.document.problem
            self._solve(self.runner, settings.precision, settings.seconds, seed_or_drawn(settings.seed), run)
        elif settings.able_methods(self.posed):
            study = Study(self.asked, self.posed, self.document.problem, settings, run.samples)
            self._running_for, self._revision_shown = None, 0
            self.runner.start(study.perform)
            self.results.study, self.results.is_study_whole = study, False
            self.study = study
            self.ticker.add(self._publish_study)
        else:
            self.results.waiting = []
            unable = "None of the chosen methods can take this scenario. " if settings.methods else ""
            if settings.missing_methods:
                unable = f"{settings.missing_text} "
            self.complain(f"{unable}Choose a method: auto takes any scenario.")

    def _end_run(self, _event: object) -> None:
        runner, results = self.runner, self.results
        if runner.running or runner.problem is None:  # begun, or discarded with its network
            return
        if runner.value is results.study:
            results.is_study_whole = not runner.stopped
        results.waiting = [] if runner.stopped else results.waiting[1:]
        self.ticker.add(self._run_next_when_free)

    def _run_next_when_free(self) -> bool:
        if not self.runner.running:
            self._run_next()
        return False

    def _solve(
        self, job: Job, precision: float | None, seconds: float | None, seed: int, run: Run | None = None
    ) -> None:
        asked, scenario, problem = self.asked, self.posed, self.document.problem
        precision = self.question.precision(precision, seconds)

        def solve(control: Control) -> Solved:
            budget = Budget(seconds=seconds, precision=precision, seed=seed, control=control)
            answer = asked.solve(scenario, budget) if run else self._slider.solve(asked, scenario, budget)
            is_late = seconds is not None and budget.seconds_used > _NEARLY_SPENT * seconds
            is_by_clock = (is_late or control.cancelled) and not answer.result.exact
            return Solved(problem, answer, None if control.cancelled else run, is_by_clock)

        job.start(solve, self.keep)

    def _gather_answers(self, *_events: object) -> None:
        present, progress, asked = self.document.problem, self.runner.progress, self.asked
        known: list[Any] = self.results.known(present)
        # Only where one run is the whole answer does its progress hold an answer so far.
        if isinstance(asked, EstimatedQuestion):
            if progress and progress.result and self._running_for == present:
                known.append(progress.result)
            answers = [asked.answer_from(one) if isinstance(one, Result) else one for one in known]
        else:
            answers = known
        if list(map(id, known)) != list(map(id, self._gathered)):
            self._gathered = known
            self.answers = tuple(answers)

    def _publish_study(self) -> bool:
        if self.study and self.study.revision != self._revision_shown:
            self._revision_shown = self.study.revision
            self._gather_answers()
            self.param.trigger("study")
        return self.runner.running

"""A tab's document, and the means to work on it: edits, jobs, notices and downloads."""

from collections.abc import Callable
from typing import Any, NamedTuple

import param

from relcore.front.answers import Question
from relcore.front.runs import Control
from relcore.front.scenarios import InputError, Scenario
from relgui.server.room import Room
from relgui.state.document import Document
from relgui.state.jobs import Job
from relgui.state.question import QuestionPage
from relgui.state.ticker import Ticker

MOST_PARTS_ANALYSED = 400  # up to this many links and shocks, the view on show follows each edit


class Notice(NamedTuple):
    text: str
    is_error: bool


class Workbench(param.Parameterized):
    notice = param.Parameter(None, doc="The `Notice` on show.")
    errand = param.Parameter(None, doc="A message on its way to assets/js/browser.js.")

    def __init__(self, room: Room, document: Document) -> None:
        super().__init__()
        self.document, self.ticker = document, Ticker()
        self._caps, self._share = room.settings, room.pool.share()
        self._jobs: list[Job] = []
        self._downloader = self.job(announce_errors=True)
        document.param.watch(self.dismiss, "selection")

    @property
    def scenario(self) -> Scenario:
        return self.document.scenario

    @property
    def question(self) -> QuestionPage:
        return self.document.question

    @property
    def asked(self) -> Question:
        return self.document.asked

    @property
    def checks(self) -> tuple[str, ...]:
        """Those that are open now. Accepting one changes no figure, so a result's own may be out of date."""
        return self.scenario.cautions_for(self.question.key)

    @property
    def is_small(self) -> bool:
        return size_of(self.scenario) <= MOST_PARTS_ANALYSED

    @property
    def obstacle(self) -> str:
        """Why nothing can be computed yet, or "" if something can."""
        return (
            self.question.obstacle(self.scenario) if self.scenario.nodes else "Draw a network, or open one."
        )

    def job(self, announce_errors: bool = False) -> Job:
        job = Job(lambda: self.document.problem, self.ticker, self.new_control)
        self._jobs.append(job)
        if announce_errors:
            job.param.watch(self._announce_error, "error")
        return job

    def release(self, job: Job) -> None:
        """Be done with a job whose owner goes before the tab does."""
        job.discard()
        self._jobs.remove(job)

    def new_control(self) -> Control:
        caps = self._caps
        return Control(
            workers=caps.workers,
            executor=self._share,
            max_seconds=caps.max_seconds,
            max_memory_gb=caps.max_memory_gb,
        )

    def say(self, text: str) -> None:
        self.notice = Notice(text, False)

    def complain(self, text: str) -> None:
        self.notice = Notice(text, True)

    def dismiss(self, *_events: object) -> None:
        """A complaint goes as soon as the visitor has moved on."""
        if self.notice and self.notice.is_error:
            self.notice = None

    def attempt(self, action: Callable[[], object]) -> bool:
        """Do something that bad input may refuse, and tell the visitor if it does."""
        self.dismiss()
        try:
            action()
        except InputError as error:
            self.complain(str(error))
            return False
        return True

    def edit(
        self, change: Callable[..., Scenario], *arguments: Any, cosmetic: bool = False, **fields: Any
    ) -> bool:
        """Apply `change(scenario, ...)` as one step of the history. A refused edit changes nothing."""
        return self.attempt(
            lambda: self.document.commit(change(self.scenario, *arguments, **fields), cosmetic)
        )

    def download(self, name: str, make: Callable[[], bytes]) -> None:
        def offer(data: bytes) -> None:
            self.tell_browser(do="download", name=name, data=data)
            self._downloader.value = None

        self._downloader.start(lambda _control: make(), offer)

    def tell_browser(self, **message: Any) -> None:
        self.errand = message
        self.errand = None

    def close(self) -> None:
        for job in self._jobs:
            job.stop()
        self.ticker.close()

    def _announce_error(self, event: Any) -> None:
        if event.new:
            self.complain(event.new)


def size_of(scenario: Scenario) -> int:
    return len(scenario.links) + len(scenario.shocks) + len(scenario.circuits) // 10  # those are quick

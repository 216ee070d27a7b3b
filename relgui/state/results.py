"""What has been computed for one network. Each result knows the edit that it was computed for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from relcore.front.answers import Answer
from relcore.front.runs import Result
from relgui.state.study import Study

_MOST_SOLVED = 8


class Run(NamedTuple):
    """A press of Run, with all that it takes to repeat it. Its fields are in links."""

    settings: Mapping[str, Any]  # of `RunSettings`, with the seed that was drawn
    compares: bool  # whether it is a study of the methods
    samples: Mapping[str, int] = {}  # where a study's runs ended, as `Study.samples_taken` gives it


class Solved(NamedTuple):
    problem: int
    answer: Answer
    run: Run | None = None  # None if it followed an edit by itself
    is_by_clock: bool = False  # its time ran out, so it would end elsewhere another time


class Results:
    def __init__(self) -> None:
        self.study: Study | None = None
        self.is_study_whole = True  # unless it was stopped
        self.waiting: list[Run] = []  # for the present edit; the first is under way if any is
        self.targets_met: dict[int, float] = {}  # by problem, as the search that proposed it has shown
        self._solved: list[Solved] = []

    def add(self, solved: Solved) -> None:
        """Older answers go, but not those that the study is drawn against."""
        studied = self.study.problem if self.study else None
        older, newer = self._solved[:-_MOST_SOLVED], self._solved[-_MOST_SOLVED:]
        self._solved = [*(one for one in older[-_MOST_SOLVED:] if one.problem == studied), *newer, solved]

    def forget_answers(self) -> None:
        self._solved = []

    def solved(self, problem: int) -> list[Solved]:
        return [one for one in self._solved if one.problem == problem]

    def known(self, problem: int) -> list[Answer | Result]:
        studied = self.study.results if self.study and self.study.problem == problem else []
        return [*studied, *(one.answer for one in self.solved(problem))]

    def figures(self, problem: int) -> list[Result]:
        return [one if isinstance(one, Result) else one.result for one in self.known(problem)]

    def runs(self, problem: int) -> tuple[Run, ...]:
        """Return the runs that would give this edit's results again: a study, and the longest other."""
        others = [one.run for one in self.solved(problem) if one.run]
        runs = [max(reversed(others), key=_seconds_allowed)] if others else []
        study = self.study
        if study and study.problem == problem and self.is_study_whole:
            runs.insert(0, Run(study.settings, True, study.samples_taken))
        superseded = {run.compares for run in self.waiting}
        return (*(run for run in runs if run.compares not in superseded), *self.waiting)


def _seconds_allowed(run: Run) -> float:
    return run.settings["seconds"] or float("inf")

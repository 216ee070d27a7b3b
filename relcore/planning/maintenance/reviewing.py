"""What a scenario's planned works do to the sites or the circuits."""

from dataclasses import replace
from datetime import timedelta
from itertools import compress

from relcore.errors import InputError
from relcore.figures import weakest
from relcore.formats.notes import counted
from relcore.jit import Flag
from relcore.messages import Message, as_checks
from relcore.model import Scenario
from relcore.planning.maintenance.clashing import MOST_SETS, ClashFinder
from relcore.planning.maintenance.results import Clash, Maintenance, Move, Period
from relcore.planning.maintenance.risks import PeriodRisks
from relcore.planning.maintenance.timetable import Timetable, iso_text
from relcore.questions.closures import Closed
from relcore.questions.question import Question
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

SECONDS = 60.0
MOST_ROWS = 2_000_000  # in all the periods together
_MOST_MOVES_TRIED = 40
_CLASHES_SHARE = 0.7  # of the time


def review_works(question: Question, scenario: Scenario, budget: Budget) -> Maintenance:
    question.require(scenario)
    if not scenario.windows:
        raise InputError("The scenario has no windows of planned works. Give some (--windows FILE).")
    budget = budget if budget.seconds else budget.part(at_most=SECONDS)
    review = _Review(question, scenario)
    stretches = review.timetable.stretches
    if len(stretches) * len(review.ids) > MOST_ROWS:
        raise InputError(
            f"{len(stretches):,} periods with {len(review.ids):,} {question.key} are too many: "
            f"the product may be {MOST_ROWS:,} at most. Take a shorter stretch of the calendar."
        )
    with spending(budget.part(_CLASHES_SHARE)) as runner:
        runner.fraction = lambda: len(review.periods) / len(stretches)
        runner.call(review.run)
    periods, clashes = review.periods[:], review.clashes.copy()  # a task that was abandoned may still write
    notes = [*as_checks(scenario.cautions_for(question.key)), *review.notes]
    notes += runner.stop_notes(f"after {len(periods):,} of {counted(len(stretches), 'period')}")

    risks = PeriodRisks(question, scenario)
    sets = list(dict.fromkeys(stretch.windows for stretch in stretches[: len(periods)]))
    rows = dict(zip(sets, risks.rows(sets, budget) if sets else (), strict=True))
    if left := sum(own is risks.unsolved for own in rows.values()):
        notes.append(
            Message(f"It was stopped early, without the chances in {counted(left, 'period')}.", "stopped")
        )
    return Maintenance(
        periods=tuple(
            replace(one, rows=rows[at.windows]) for one, at in zip(periods, stretches, strict=False)
        ),
        clashes=tuple(clashes.values()),
        question=question.key,
        notes=tuple(notes),
        **weakest([row for own in rows.values() for row in own] or risks.unsolved),
    )


class _Review:
    """All that needs no probabilities. Another thread may read what it has so far."""

    def __init__(self, question: Question, scenario: Scenario) -> None:
        self._question, self._scenario = question, scenario
        self.timetable, self.ids = Timetable(scenario.windows), question.rows(scenario).ids
        self.periods: list[Period] = []
        self.clashes: dict[Closed, Clash] = {}
        self.notes: list[str] = []

    def run(self, stop: Flag) -> None:
        timetable = self.timetable
        closures = self._question.closures(self._scenario, [window.elements for window in timetable.windows])
        finder = ClashFinder(closures, stop)
        for start, end, windows in timetable.stretches:
            if stop[0]:
                return
            period = Period(
                start=timetable.text(start),
                end=timetable.text(end),
                windows=self._named(windows),
                down=tuple(compress(self.ids, closures.down(windows).tolist())),
                unprotected=tuple(compress(self.ids, closures.unprotected(windows).tolist())),
            )
            for clash, rows in finder.among(windows).items():
                first, last = map(timetable.text, timetable.common_span(clash))
                down = tuple(self.ids[row] for row in sorted(rows))
                self.clashes[clash] = Clash(windows=self._named(clash), down=down, start=first, end=last)
            self.periods.append(period)
        if not finder.is_complete:
            too_many = f"Some clashes are not listed: the limit is {MOST_SETS} for one row in one period."
            self.notes.append(Message(too_many, "stopped"))
        for clash, found in self.clashes.items():
            self.clashes[clash] = replace(found, move=self._smallest_move(clash, finder))

    def _named(self, windows: Closed) -> tuple[str, ...]:
        return tuple(self.timetable.windows[at].id for at in sorted(windows))

    def _smallest_move(self, clash: Closed, finder: ClashFinder) -> Move:
        """Return the smallest that starts no other clash, or else the smallest."""
        shifts = self.timetable.shifts_to_part(clash)
        for shift, window in shifts[:_MOST_MOVES_TRIED]:
            together = (others | {window} for others in self.timetable.met_if_shifted(window, shift))
            if all(finder.among(windows).keys() <= self.clashes.keys() for windows in together):
                return self._move(shift, window, is_clear=True)
        return self._move(*shifts[0], is_clear=False)

    def _move(self, shift: timedelta, window: int, is_clear: bool) -> Move:
        start, end = (iso_text(moment + shift) for moment in self.timetable.spans[window])
        name, hours = self.timetable.windows[window].id, shift / timedelta(hours=1)
        return Move(window=name, hours=hours, start=start, end=end, is_clear=is_clear)

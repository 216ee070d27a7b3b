"""Which windows are open when."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from relcore.model import Window
from relcore.questions.closures import Closed


class Stretch(NamedTuple):
    start: datetime
    end: datetime
    windows: Closed  # their positions


class Timetable:
    def __init__(self, windows: Sequence[Window]) -> None:
        self.windows = windows
        self.spans = [(window.opens, window.closes) for window in windows]
        self._written = {
            datetime.fromisoformat(text): text for one in windows for text in (one.end, one.start)
        }
        self.stretches = list(self._stretches())

    def text(self, moment: datetime) -> str:
        """Return it as a window has it, where one does."""
        return self._written.get(moment) or iso_text(moment)

    def common_span(self, windows: Closed) -> tuple[datetime, datetime]:
        return max(self.spans[at][0] for at in windows), min(self.spans[at][1] for at in windows)

    def shifts_to_part(self, windows: Closed) -> list[tuple[timedelta, int]]:
        """Return the moves that keep one of these windows clear of the rest, the smallest first.

        Each puts the window against the start or the end of another, since nothing changes in between.
        """
        shifts = set()
        for at in windows:
            (opens, closes), (first, last) = self.spans[at], self.common_span(windows - {at})
            for other, (start, end) in enumerate(self.spans):
                if other != at and start <= first:
                    shifts.add((start - closes, at))
                if other != at and end >= last:
                    shifts.add((end - opens, at))
        # In a tie, putting off is easier than bringing forward, and the newer booking gives way.
        return sorted(shifts, key=lambda move: (abs(move[0]), -move[0], -move[1]))

    def met_if_shifted(self, window: int, shift: timedelta) -> set[Closed]:
        """Return the sets of other windows that would be open along with this one."""
        opens, closes = (moment + shift for moment in self.spans[window])
        return {one.windows - {window} for one in self.stretches if one.start < closes and opens < one.end}

    def _stretches(self) -> Iterator[Stretch]:
        changing: dict[datetime, set[int]] = {}
        for at, span in enumerate(self.spans):
            for moment in span:
                changing.setdefault(moment, set()).add(at)
        now_open: Closed = frozenset()
        for start, end in pairwise(sorted(changing)):
            now_open ^= changing[start]
            if now_open:
                yield Stretch(start, end, now_open)


def iso_text(moment: datetime) -> str:
    return moment.isoformat(timespec="auto" if moment.second or moment.microsecond else "minutes")

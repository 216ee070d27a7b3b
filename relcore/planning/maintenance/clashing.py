"""The least sets of open windows that take something down."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from relcore.jit import Flag
from relcore.questions.closures import Closed, Closures
from relcore.runs.control import Halted

MOST_SETS = 200  # for one site or circuit in one period
_MOST_WAYS_OUT = 2000


class ClashFinder:
    def __init__(self, closures: Closures, stop: Flag) -> None:
        self._closures, self._stop = closures, stop
        self._known: dict[tuple[int, Closed], list[Closed]] = {}
        self.is_complete = True

    def among(self, windows: Closed) -> dict[Closed, set[int]]:
        """Return each clash among these windows, with the rows that it takes down."""
        clashes = defaultdict(set)
        for row in np.flatnonzero(self._closures.down(windows)).tolist() if len(windows) > 1 else ():
            key = row, self._closures.bearing_on(row, windows)
            if key not in self._known:
                self._known[key] = self._least_sets(*key)
            for least in self._known[key]:
                clashes[least].add(row)
        return clashes

    def _least_sets(self, row: int, windows: Closed) -> list[Closed]:
        """A *way out* drops a window of each set found so far. If the row stays down, there is another."""

        def is_down(closed: Closed) -> bool:
            if self._stop[0]:
                raise Halted
            return self._closures.is_down(row, closed)

        if len(windows) < 2 or is_down(frozenset()):
            return []
        windows = frozenset(one for one in windows if not is_down(frozenset([one])))
        found: list[Closed] = []
        ways_out: list[Closed] = [frozenset()]  # those that have not been tried
        while ways_out:
            if not is_down(left := windows - ways_out[-1]):
                ways_out.pop()
            elif len(found) == MOST_SETS or len(ways_out) > _MOST_WAYS_OUT:
                self.is_complete = False
                break
            else:
                found.append(_shrunk(left, is_down))
                ways_out = _also_dropping_one_of(found[-1], ways_out)
        return found


def _shrunk(windows: Closed, is_down: Callable[[Closed], bool]) -> Closed:
    for window in sorted(windows):
        if is_down(windows - {window}):
            windows -= {window}
    return windows


def _also_dropping_one_of(windows: Closed, ways_out: list[Closed]) -> list[Closed]:
    kept = [way for way in ways_out if way & windows]
    grown = dict.fromkeys(way | {one} for way in ways_out if not way & windows for one in sorted(windows))
    return kept + [way for way in grown if not any(other <= way for other in kept)]

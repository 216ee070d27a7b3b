"""What `maintenance` returns."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from relcore.figures import Figure, Rated
from relcore.model import Scenario
from relcore.questions.findings import Noted
from relcore.tabular import Plain, as_plain


@dataclass(frozen=True, kw_only=True)
class PeriodRow(Figure):
    """The chance that a site or a circuit is down during the works. Periods share the rows that agree."""

    PUBLIC = "id estimate bounds exact trusted proven"

    id: str

    @cached_property
    def plain(self) -> dict[str, Any]:
        return as_plain(self)


@dataclass(frozen=True, kw_only=True)
class Period:
    """A stretch of time with the same windows open."""

    start: str
    end: str
    windows: tuple[str, ...]
    down: tuple[str, ...]
    unprotected: tuple[str, ...]  # one element that can fail would now take each down, and usually would not
    rows: tuple[PeriodRow, ...] = ()

    def record(self) -> dict[str, Any]:
        return vars(self) | {"rows": Plain(row.plain for row in self.rows)}


@dataclass(frozen=True, kw_only=True)
class Move:
    """A window at another time, and as long as before."""

    window: str
    hours: float  # negative if it is brought forward
    start: str
    end: str
    is_clear: bool  # it starts no other clash

    def applied_to(self, scenario: Scenario) -> Scenario:
        windows = (
            replace(window, start=self.start, end=self.end) if window.id == self.window else window
            for window in scenario.windows
        )
        return replace(scenario, windows=tuple(windows))


@dataclass(frozen=True, kw_only=True)
class Clash:
    """Windows that together take something down, which no fewer of them do."""

    windows: tuple[str, ...]
    down: tuple[str, ...]
    start: str  # of the time in which all of them are open
    end: str
    move: Move | None = None  # the smallest that ends it; None if the work was stopped first


@dataclass(frozen=True, kw_only=True)
class Maintenance(Rated, Noted):
    """Its standing is the weakest of its rows'."""

    PUBLIC = "periods clashes exact trusted proven complete notes question"

    periods: tuple[Period, ...]
    clashes: tuple[Clash, ...]
    question: str

    def _rows(self) -> list[dict[str, Any]]:
        return [{name: value for name, value in vars(one).items() if name != "rows"} for one in self.periods]

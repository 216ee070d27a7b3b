"""Windows of planned works as bars over their periods. Each period is as wide as the next."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import param

from relgui.resources import script, styles
from relgui.widgets.basic import Component


class PeriodColumn(NamedTuple):
    day: str  # blank where it is the same as the last one's
    clock: str
    about: str  # for a reader who cannot see it
    follows_gap: bool
    down: int
    unprotected: int
    has_clash: bool


class Bar(NamedTuple):
    name: str
    first: int  # periods
    last: int
    lane: int
    clashes: bool


class Timeline(Component):
    chosen = param.Integer(-1)

    _esm = script("timeline")
    _stylesheets = styles("timeline")

    def __init__(self, on_pick: Callable[[int], object], **layout: Any) -> None:
        super().__init__(lambda place: isinstance(place, int) and on_pick(place), **layout)
        self.draw([], [])

    def draw(self, periods: Sequence[PeriodColumn], bars: Sequence[Bar]) -> None:
        self.show({"periods": [one._asdict() for one in periods], "bars": [one._asdict() for one in bars]})

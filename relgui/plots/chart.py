"""What a plot shows, as plain data. `layers` makes HoloViews elements of it."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

Extent = tuple[float, float]

# Series differ in shape as well as colour. The two counts share no factor.
_MARKERS = ("circle", "square", "triangle", "diamond", "inverted_triangle", "hex", "star")
_DASHES = ("solid", "solid", "solid", "solid", "dashed", "dotdash", "dashed", "dotdash")


class Mark(NamedTuple):
    x: float
    y: float
    about: str = ""  # on pointing at it
    solid: bool = True  # hollow where it is not to be trusted
    span: Extent | None = None  # its band's bottom and top, or its bar's left and right
    interval: Extent | None = None  # of its height, where that is an estimate


class Series(NamedTuple):
    name: str
    colour: str
    marks: Sequence[Mark]
    shape: Literal["line", "steps", "points", "ring", "bars", "spans", "level", "upright"] = "line"
    remark: str = ""  # beside its name in the legend
    label: str = ""  # beside its last solid mark
    in_doubt: bool = False


class Axis(NamedTuple):
    title: str
    log: bool = False
    # Always worked out here, since automatic ranges break across hundreds of powers of ten.
    extent: Extent | Callable[[Sequence[Series]], Extent] | None = None
    ticks: Literal["usual", "percent", "short"] | tuple[str, ...] = "usual"  # or a name for 0, 1, 2…


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    hidden: Collection[str] = ()
    reach: float = math.inf  # marks past this x are left out for now, though the axes hold them
    scale: float = 1.0  # of its lines, marks and type, for a projector
    hollow: str = "not trusted"  # what a hollow mark means

    @property
    def frame(self) -> object:
        """All that cannot change without drawing the plot afresh."""
        return self.x.log, self.x.ticks, self.y.log, self.y.ticks

    def seen(self, hidden: Collection[str], scale: float) -> "Chart":
        return replace(self, hidden=hidden, scale=scale)

    def extents(self) -> tuple[Extent, Extent]:
        shown = [series for series in self.series if series.name not in self.hidden]

        def extent(axis: Axis, values: Iterable[float]) -> Extent:
            if axis.extent:
                return axis.extent(shown) if callable(axis.extent) else axis.extent
            return log_extent(values) if axis.log else linear_extent(values)

        xs = (mark.x for series in shown if series.shape != "level" for mark in series.marks)
        ys = (mark.y for series in shown if series.shape != "upright" for mark in series.marks)
        return extent(self.x, xs), extent(self.y, ys)

    def look(self, series: Series) -> tuple[str, str]:
        """Its marker and its dashes."""
        if series.shape not in ("line", "points"):
            return "circle", "dashed" if series.shape in ("level", "upright") else "solid"
        number = [each.name for each in self.series].index(series.name)
        return _MARKERS[number % len(_MARKERS)], _DASHES[number % len(_DASHES)]

    def legend(self) -> list[dict[str, Any]]:
        entries = [
            series._asdict()
            | dict(zip(("marker", "dash"), self.look(series), strict=True))
            | {"shape": "bars" if series.shape == "spans" else series.shape}
            | {"marks": len(series.marks), "hidden": series.name in self.hidden}
            for series in self.series
        ]
        shown = (series for series in self.series if series.name not in self.hidden)
        is_hollow = any(not mark.solid and mark.x <= self.reach for series in shown for mark in series.marks)
        return entries + [{"name": self.hollow, "shape": "hollow"}] * is_hollow

    def titled(self, title: str) -> "Chart":
        return replace(self, title=title)

    def rows(self) -> list[dict[str, Any]]:
        has_intervals = any(mark.interval for series in self.series for mark in series.marks)
        ends = ("95% interval, low", "95% interval, high") if has_intervals else ()
        return [
            {"series": series.name, self.x.title: mark.x, self.y.title: mark.y}
            | dict(zip(ends, mark.interval or (None, None), strict=False))
            | {"about": mark.about}
            for series in self.series
            for mark in series.marks
        ]


def log_extent(values: Iterable[float], least_decades: float = 1.0) -> Extent:
    logs = [math.log10(value) for value in values if value > 0] or [0.0]
    low, high = min(logs), max(logs)
    margin = max(0.06 * (high - low), (least_decades - (high - low)) / 2)
    return 10 ** max(low - margin, -307), 10 ** min(high + margin, 307)


def linear_extent(values: Iterable[float]) -> Extent:
    known = list(values) or [0.0]
    margin = 0.06 * (max(known) - min(known)) or 0.1 * abs(known[0]) or 1.0
    return min(known) - margin, max(known) + margin

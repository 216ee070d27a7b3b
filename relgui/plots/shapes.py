"""A chart's marks as the rows of its four layers."""

import math
from itertools import pairwise
from typing import Any

from relgui.plots.chart import Axis, Chart, Extent, Mark, Series

Row = dict[str, Any]

_CLEAR = "#00000000"
_LABEL_GAP = 0.07  # of the plot's height
_SPAN_REACH = 0.3  # half the thickness of a bar that lies on its side
_FAR = 50  # heights outside the plot; farther, a browser draws lines wrongly or not at all


def layer_rows(chart: Chart, xlim: Extent, ylim: Extent) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {"areas": [], "lines": [], "points": []}
    shown = [
        series._replace(marks=[_near(mark, chart.y, ylim) for mark in series.marks if mark.x <= chart.reach])
        for series in chart.series
        if series.name not in chart.hidden
    ]
    bands = sum(series.shape == "line" and any(mark.span for mark in series.marks) for series in shown)
    for series in shown:
        marker, dash = chart.look(series)
        rows["areas"] += _areas(series, ylim, 0.2 / math.sqrt(bands or 1))
        rows["lines"] += [
            row | {"width": row["width"] * chart.scale} for row in _lines(series, dash, xlim, ylim)
        ]
        rows["points"] += [row | {"size": row["size"] * chart.scale} for row in _points(series, marker)]
    rows["labels"] = _labels(shown, chart.y, ylim)
    # HoloViews cannot style an empty element, so each layer ends with a row that shows nothing.
    x, y = xlim[0], ylim[0]
    rows["areas"].append({"x": [x] * 3, "y": [y] * 3, "colour": _CLEAR, "alpha": 0.0})
    rows["lines"].append({"x": [x] * 2, "y": [y] * 2, "colour": _CLEAR, "dash": "solid", "width": 0.0})
    rows["points"] = rows["points"] or _points(Series("", _CLEAR, [Mark(x, y)], "bars"), "circle")
    rows["labels"].append({"x": x, "y": y, "text": "", "colour": _CLEAR})
    return rows


def _near(mark: Mark, axis: Axis, ylim: Extent) -> Mark:
    margin = math.inf if axis.log else _FAR * (ylim[1] - ylim[0])
    return mark._replace(y=min(max(mark.y, ylim[0] - margin), ylim[1] + margin))


def _areas(series: Series, ylim: Extent, alpha: float) -> list[Row]:
    spans = [(mark, *mark.span) for mark in series.marks if mark.span]
    look = {"colour": series.colour, "alpha": 0.85}
    if series.shape == "spans":
        sides = (-_SPAN_REACH, -_SPAN_REACH, _SPAN_REACH, _SPAN_REACH)
        return [{"x": [a, b, b, a], "y": [mark.y + side for side in sides], **look} for mark, a, b in spans]
    if series.shape == "bars":
        return [{"x": [a, b, b, a], "y": [ylim[0]] * 2 + [mark.y] * 2, **look} for mark, a, b in spans]
    # A band that is mostly taller than the plot would flood it, and say nothing.
    if sum(high - low <= ylim[1] - ylim[0] for _, low, high in spans) < max(2, len(spans) / 2):
        return []
    xs, lows, highs = (
        [mark.x for mark, _, _ in spans],
        [low for _, low, _ in spans],
        [high for *_, high in spans],
    )
    return [{"x": xs + xs[::-1], "y": lows + highs[::-1], "colour": series.colour, "alpha": alpha}]


def _lines(series: Series, dash: str, xlim: Extent, ylim: Extent) -> list[Row]:
    def line(points: list[tuple[float, float]], dash: str = dash, width: float = 2.0) -> Row:
        xs, ys = zip(*points, strict=True)
        return {"x": list(xs), "y": list(ys), "colour": series.colour, "dash": dash, "width": width}

    marks = series.marks
    if series.shape == "level":
        return [line([(x, mark.y) for x in xlim], width=1.5) for mark in marks]
    if series.shape == "upright":
        return [line([(mark.x, y) for y in ylim], width=1.5) for mark in marks]
    if series.shape == "steps":
        return [line([(a.x, a.y), (b.x, a.y), (b.x, b.y)], width=1.5) for a, b in pairwise(marks)]
    # A stretch that touches a hollow mark is faint, so that the eye does not take it for a trend.
    stretches: list[tuple[bool, list[tuple[float, float]]]] = []
    for a, b in pairwise(marks if series.shape == "line" else ()):
        if not stretches or stretches[-1][0] != (a.solid and b.solid):
            stretches.append((a.solid and b.solid, [(a.x, a.y)]))
        stretches[-1][1].append((b.x, b.y))
    return [line(points) if solid else line(points, "dotted", 1.0) for solid, points in stretches]


def _points(series: Series, marker: str) -> list[Row]:
    if series.shape in ("level", "upright"):
        return []
    size = {"ring": 22.0, "steps": 10.0}.get(series.shape, 7.0 if marker in ("circle", "square") else 9.0)
    # A bar's point is there to be pointed at.
    colour = _CLEAR if series.shape in ("bars", "spans") else series.colour
    fill = 0.2 if series.shape == "ring" else 1.0
    look = {"colour": colour, "marker": marker, "size": size}
    return [
        {"x": x, "y": y, "about": about, "fill": fill * solid, **look}
        for x, y, about, solid, *_ in series.marks
    ]


def _labels(shown: list[Series], axis: Axis, ylim: Extent) -> list[Row]:
    """From the top down, each pushed clear of the one above and of the plot's bottom."""
    there, back = (math.log, math.exp) if axis.log else (float, float)
    bottom, top = map(there, ylim)
    gap, ceiling = _LABEL_GAP * (top - bottom), top + _LABEL_GAP * (top - bottom) / 2
    ends = [
        (solid[-1], series)
        for series in shown
        if series.label and (solid := [m for m in series.marks if m.solid])
    ]
    rows: list[Row] = []
    for mark, series in sorted(ends, key=lambda end: -end[0].y):
        ceiling = min(max(there(mark.y), bottom + gap * (len(ends) - len(rows) - 0.5)), ceiling - gap)
        rows.append({"x": mark.x, "y": back(ceiling), "text": series.label, "colour": series.colour})
    return rows

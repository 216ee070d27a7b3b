"""Each method's estimate, or the width of its interval, as its samples grow."""

import math
from collections.abc import Mapping, Sequence
from statistics import linear_regression

from relcore.front.runs import SMALLEST, Result, best_known, estimate_text, half_width, number_text
from relgui.plots.chart import Axis, Chart, Extent, Mark, Series
from relgui.plots.solidity import HOLLOW, about_point, certain_range, is_solid
from relgui.theme import NEUTRAL, method_colour
from relgui.wording import precision_text, quantity

Traces = Mapping[str, Sequence[Result]]

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NO_WIDTH = 1e-12  # below this, a half-width is rounding error


def work_done(result: Result, against: str) -> float:
    return result.samples if against == "samples" else max(result.seconds, 1e-4)


def estimates_chart(
    traces: Traces,
    against: str = "samples",
    exact: float | None = None,
    reach: float = math.inf,
    known: Sequence[Result] = (),
) -> Chart:
    """`known` are any other results for the same problem."""
    lasts = [trace[-1] for trace in traces.values() if trace]
    truth = certain_range([*known, *lasts]) if exact is None else (exact, exact)
    best = best_known(lasts) if lasts else None
    centre = exact or max((best.estimate or best.interval[1]) if best else 1.0, SMALLEST)
    power = 0 if 0.01 <= centre < 1e4 else math.floor(math.log10(centre))
    unit = 10.0**power

    def mark(result: Result) -> Mark:
        x, band = (
            work_done(result, against),
            (_scaled(result.interval[0], unit), _scaled(result.interval[1], unit)),
        )
        return Mark(
            x, _scaled(result.estimate, unit), about_point(result, truth), is_solid(result, truth), band, band
        )

    def series(name: str, trace: Sequence[Result]) -> Series:
        marks = [mark(result) for result in trace]
        drawn = [result for result in trace if work_done(result, against) <= reach][-1:]
        remark = "".join(map(_legend_text, drawn))
        doubted = any(not is_solid(result, truth) for result in drawn)
        return Series(
            name, method_colour(name), marks, remark=remark if trace else "no samples", in_doubt=doubted
        )

    lines = [series(name, trace) for name, trace in traces.items()]
    if exact is not None:
        lines.append(Series("exact value", NEUTRAL, [Mark(0, exact / unit)], "level", number_text(exact, 7)))
    scale = f" (× 10{str(power).translate(_RAISED)})" if power else ""
    heights = Axis(quantity(lasts) + scale, extent=lambda shown: _value_extent(shown, centre / unit))
    return Chart(
        "Estimates and their 95% bands",
        Axis(against.capitalize(), True),
        heights,
        lines,
        reach=reach,
        hollow=HOLLOW,
    )


def widths_chart(
    traces: Traces, against: str = "samples", reach: float = math.inf, known: Sequence[Result] = ()
) -> Chart:
    truth = certain_range([*known, *(trace[-1] for trace in traces.values() if trace)])

    def series(name: str, trace: Sequence[Result]) -> Series:
        widths = [(result, width) for result in trace if (width := half_width(result) or 0) > _NO_WIDTH]
        marks = [
            Mark(work_done(result, against), width, about_point(result, truth), is_solid(result, truth))
            for result, width in widths
        ]
        drawn = [mark for mark in marks if mark.x <= reach]
        remark = (
            precision_text(widths[len(drawn) - 1][0]) + _slope_text(drawn) if drawn else "no width to draw"
        )
        return Series(name, method_colour(name), marks, remark=remark)

    widths = Axis("Half-width of the 95% interval", True, ticks="percent")
    lines = [series(name, trace) for name, trace in traces.items()]
    return Chart(
        "Rates of convergence", Axis(against.capitalize(), True), widths, lines, reach=reach, hollow=HOLLOW
    )


def _legend_text(result: Result) -> str:
    """A legend has room only for the digits that the interval supports."""
    width, text = half_width(result), estimate_text(result)
    if width and result.samples and result.estimate >= SMALLEST:
        text = min(text, number_text(result.estimate, max(3, 2 - math.floor(math.log10(width)))), key=len)
    return f"{text} {precision_text(result)}"


def _scaled(value: float, unit: float) -> float:
    return max(-1e300, min(value / unit, 1e300))


def _value_extent(shown: Sequence[Series], centre: float) -> Extent:
    """Holds each last estimate, and the trusted bands past their start, within twice the answer."""
    values = [centre]
    any_trusted = any(mark.solid and mark.span for series in shown for mark in series.marks)
    for series in shown:
        # One wild method must not flatten the others.
        banded = [mark for mark in series.marks if mark.solid] if any_trusted else series.marks[-1:]
        values += [min(end, 2 * centre) for mark in banded[len(banded) // 8 :] for end in mark.span or ()]
        values += [mark.y for mark in series.marks[-1:] if mark.y <= (2 if any_trusted else 20) * centre]
    low, high = max(0.0, min(values)), max(values)
    margin = 0.08 * (high - low) if high - low > 1e-9 * centre else 0.1 * centre
    return low - margin, high + margin


def _slope_text(marks: Sequence[Mark]) -> str:
    """The power of the samples, or of the time, that the trusted half-widths follow."""
    heights = {math.log10(mark.x): math.log10(mark.y) for mark in marks if mark.solid}
    if len(heights) < 3:
        return ""
    return f", slope {linear_regression(list(heights), list(heights.values())).slope:.2f}".replace("-", "−")

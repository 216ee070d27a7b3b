"""Each method's error, and the answer itself, as failures get rarer."""

import math
from collections.abc import Mapping, Sequence
from statistics import linear_regression

from relcore.front.runs import SMALLEST, Result, number_text
from relgui.plots.chart import Axis, Chart, Extent, Mark, Series, log_extent
from relgui.plots.solidity import HOLLOW, about_point, certain_range, is_solid
from relgui.state.answering import doubts
from relgui.theme import method_colour
from relgui.wording import quantity

Sweep = Sequence[tuple[float, Result]]  # from the commonest failures to the rarest

MEASURES = {"relative_error": "Relative error of one sample", "wnrv": "Work-normalised variance"}
_POINTS_FITTED = 4  # the rarest: the classes are about the limit
_FLAT = 0.2  # crude's slope is −0.5 or steeper, and a vanishing error's is about 0.5 or more
_STRAY_ERRORS = 4
_LABEL_ROOM = 0.35  # kept free past the last point, as a share of the axis: enough on a phone


def rarity_axis(values: Sequence[float], is_scaled: bool, room: float = 0.0) -> Axis:
    rarest, commonest = log_extent(values)
    extent = commonest, max(rarest * (rarest / commonest) ** room, SMALLEST)
    return Axis(f"{'Factor on every probability' if is_scaled else 'ε'} (rarer failures →)", True, extent)


def errors_chart(
    sweeps: Mapping[str, Sweep],
    measure: str = "relative_error",
    values: Sequence[float] = (),
    is_scaled: bool = False,
) -> Chart:
    def series(name: str, sweep: Sweep) -> Series:
        believed = _believed(sweep)
        errors = ((x, getattr(result, measure) or 0, result) for x, result in sweep if result.samples)
        marks = [
            Mark(
                x,
                y,
                about_point(result, _truth_at(sweeps, x)),
                x in believed and is_solid(result, _truth_at(sweeps, x)),
            )
            for x, y, result in errors
            if y >= SMALLEST
        ]
        return Series(name, method_colour(name), marks, remark=_remark(sweep), label=trend(sweep))

    errors = Axis(
        MEASURES[measure], True, lambda shown: log_extent((m.y for s in shown for m in s.marks), 2.0)
    )
    lines = [series(name, sweep) for name, sweep in sweeps.items()]
    across = rarity_axis(values or _values(sweeps), is_scaled, _LABEL_ROOM)
    return Chart("Error as failures get rarer", across, errors, lines, hollow=HOLLOW)


def answers_chart(
    sweeps: Mapping[str, Sweep],
    values: Sequence[float] = (),
    is_scaled: bool = False,
    colours: Sequence[str] = (),
    title: str = "",
) -> Chart:
    """A line for each method or, with `colours`, for each design."""

    def mark(name: str, x: float, result: Result) -> Mark:
        truth = certain_range([result]) if colours else _truth_at(sweeps, x)
        about, solid = about_point(result, truth, name), is_solid(result, truth)
        return Mark(x, result.estimate, about, solid, interval=result.interval)

    def series(name: str, colour: str) -> Series:
        points = ((x, result) for x, result in sweeps[name] if result.estimate >= SMALLEST)
        return Series(name, colour, [mark(name, x, result) for x, result in points])

    lines = list(map(series, sweeps, colours or map(method_colour, sweeps)))
    title = title or quantity(result for sweep in sweeps.values() for _, result in sweep)
    across = rarity_axis(values or _values(sweeps), is_scaled)
    return Chart(f"{title} as failures get rarer", across, Axis(title, True), lines, hollow=HOLLOW)


def trend(sweep: Sweep) -> str:
    """Growing, bounded or vanishing, from the slope of log RE on log ε; blank where that is not known."""
    errors = {x: error for x, error in _believed(sweep).items() if error}
    rarest = sorted(errors)[:_POINTS_FITTED]
    if len(rarest) < 2:
        return ""
    slope = linear_regression([math.log(x) for x in rarest], [math.log(errors[x]) for x in rarest]).slope
    if slope < -_FLAT:
        return "growing"
    # An error that can no longer be measured may be growing unseen.
    return "" if _lost_at(sweep) else "vanishing" if slope > _FLAT else "bounded"


def _believed(sweep: Sweep) -> dict[float, float | None]:
    """The relative errors that can be believed, by ε.

    Any warning, even on a trusted result, means that the variance was underestimated. And once an estimate
    has strayed from the certain bounds, the outcomes that it missed only get rarer.
    """
    errors = {}
    for x, result in sweep:
        low, high = result.bounds
        stray = max(low - result.estimate, result.estimate - high)
        if doubts(result) and result.estimate and stray > _STRAY_ERRORS * result.std_error:
            break
        if result.trusted and not doubts(result):
            errors[x] = result.relative_error
    return errors


def _lost_at(sweep: Sweep) -> float | None:
    """Where the rarest points stop showing their error, if they do."""
    last = min(_believed(sweep), default=math.inf)
    return next((x for x, _ in sweep if x < last), None)


def _remark(sweep: Sweep) -> str:
    """The trend, and why points are missing."""
    if sweep and not any(result.samples for _, result in sweep):
        return "exact, no error" if all(result.exact for _, result in sweep) else "nothing sampled"
    sampled = [(x, result) for x, result in sweep if result.samples]
    blind = next((f"no failure seen at {number_text(x)}" for x, result in sampled if not result.estimate), "")
    flat = next(
        (f"no variance seen at {number_text(x)}" for x, result in sampled if result.relative_error == 0), ""
    )
    lost = f"error unknown from {number_text(at)}" if (at := _lost_at(sweep)) else ""
    return "; ".join(filter(None, [trend(sweep), blind or lost or flat]))


def _truth_at(sweeps: Mapping[str, Sweep], x: float) -> Extent:
    return certain_range(result for sweep in sweeps.values() for at, result in sweep if at == x)


def _values(sweeps: Mapping[str, Sweep]) -> list[float]:
    return [x for sweep in sweeps.values() for x, _ in sweep]

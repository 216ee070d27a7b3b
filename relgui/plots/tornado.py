"""How far each class's rate alone can move the answer."""

from typing import TYPE_CHECKING

from relcore.front.runs import number_text
from relgui.plots.chart import Axis, Chart, Mark, Series, linear_extent, log_extent
from relgui.theme import MARKED, NEUTRAL, RAMP

if TYPE_CHECKING:
    from relcore.front.analyses import Uncertainty

_MOST_CLASSES, _LONGEST_NAME = 8, 18


def tornado_chart(found: "Uncertainty", quantity: str) -> Chart:
    swings, nominal = found.classes[:_MOST_CLASSES][::-1], found.nominal  # the widest on top

    def bars(side: str, colour: str) -> Series:
        ends = [getattr(swing, side) for swing in swings]
        marks = [
            Mark(end, at, f"{swing.id} at its {side} rate: {number_text(end, 2)}", span=(end, nominal))
            for at, (swing, end) in enumerate(zip(swings, ends, strict=True))
        ]
        return Series(f"{side} rate (1 in 20)", colour, marks, "spans")

    series = [bars("low", RAMP[0]), bars("high", RAMP[-1])]
    series.append(Series("as given", NEUTRAL, [Mark(nominal, 0)], "upright"))
    if found.target:
        series.append(Series("target", MARKED, [Mark(found.target, 0)], "upright"))
    values = [mark.x for one in series for mark in one.marks]
    is_log = min(values) > 0
    names = tuple(
        swing.id if len(swing.id) <= _LONGEST_NAME else f"{swing.id[: _LONGEST_NAME - 1]}…"
        for swing in swings
    )
    return Chart(
        "Which rate matters most",
        Axis(quantity, is_log, log_extent(values, 0.3) if is_log else linear_extent(values), "short"),
        Axis("Class", extent=(-0.6, len(swings) - 0.4), ticks=names),
        series,
    )

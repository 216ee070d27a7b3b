"""A square of colours, one for each two nodes."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from copy import copy
from typing import Any

import numpy as np

from relcore.front.runs import number_text
from relgui.theme import NEUTRAL, RAMP, ramp_colour

_SHADES, _LONGEST_NAME = 64, 11
_ABOUT = """const name = (at) => names[Math.round(at)]
    const pair = `${name(special_vars.y)} – ${name(special_vars.x)}`
    const chance = value < floor ? 0 : 10 ** value
    return Number.isNaN(value) ? name(special_vars.x) : `${pair}: ${chance.toExponential(2)}`"""


class HeatMap:
    """Goes wherever a `Chart` does. The worst-served nodes come first."""

    title = "The chance that two nodes lose contact"

    def __init__(self, pairs: Sequence[tuple[str, str, float]]) -> None:
        totals: dict[str, float] = defaultdict(float)
        for one, other, value in pairs:
            totals[one] += value
            totals[other] += value
        self._pairs, self.names = pairs, sorted(totals, key=lambda name: -totals[name])
        positive = [value for _, _, value in pairs if value > 0] or [1.0]
        self._low = min(positive)
        self._high = max(*positive, min(2 * self._low, 1.0))  # or near equals would look far apart
        self.frame = object()

    def seen(self, _hidden: Collection[str], _scale: float) -> "HeatMap":
        return self

    def titled(self, title: str) -> "HeatMap":
        named = copy(self)
        named.title = title
        return named

    def legend(self) -> list[dict[str, Any]]:
        ends = [number_text(end, 2) for end in (self._low, self._high)]
        return [{"shape": "ramp", "colours": RAMP, "ends": ends}] * any(value for _, _, value in self._pairs)

    def rows(self) -> list[dict[str, Any]]:
        return [{"from": one, "to": other, "unreliability": value} for one, other, value in self._pairs]

    def elements(self, bare: bool = False) -> Any:
        import holoviews as hv
        from bokeh.models import CustomJSHover, CustomJSTickFormatter, HoverTool

        from relgui.plots.layers import dress, frame_options, name_ticks

        side, place = len(self.names), {name: at for at, name in enumerate(self.names)}
        low, high = math.log10(self._low) - 1e-6, math.log10(self._high) + 1e-6
        powers = np.full((side, side), np.nan)
        for one, other, value in self._pairs:
            power = math.log10(value) if value > 0 else low - 1
            powers[place[one], place[other]] = powers[place[other], place[one]] = power
        short = tuple(
            name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in self.names
        )

        def finish(plot: Any, _element: Any) -> None:
            figure = plot.state
            for axis in figure.axis:
                name_ticks(short, axis)
            about = CustomJSHover(args={"names": self.names, "floor": low}, code=_ABOUT)
            figure.add_tools(HoverTool(tooltips="@image{custom}", formatters={"@image": about}))
            dress(figure, bare)

        return hv.Image((range(side), range(side), powers)).opts(
            cmap=[ramp_colour(step / _SHADES) for step in range(_SHADES + 1)],
            clim=(low, high),
            clipping_colors={"min": NEUTRAL, "NaN": "transparent"},
            colorbar=not bare,
            cformatter=CustomJSTickFormatter(code="return (10 ** tick).toExponential(1)"),
            clabel="Unreliability",
            invert_yaxis=True,
            xrotation=0 if max(map(len, short)) * min(side, 20) <= 24 else 90,
            xlabel="" if bare else "Node",
            ylabel="" if bare else "Node",
            hooks=[finish],
            **frame_options(self.title, bare),
        )

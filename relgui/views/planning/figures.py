"""The look that the planner's plots share."""

from typing import Any

import panel as pn
from bokeh.models import Range1d
from bokeh.plotting import figure

from relgui.parts.widgets import SHRINKS


def new_figure(**options: Any) -> Any:
    """Its ranges are set by hand, since automatic ones break across hundreds of powers of ten."""
    return figure(
        name="plot",
        x_range=Range1d(1, 10),
        y_range=Range1d(1, 10),
        tools="",
        toolbar_location=None,
        sizing_mode="stretch_both",
        outline_line_color=None,
        min_border_right=16,
        min_border_top=8,
        **options,
    )


def pane(plot: Any) -> pn.pane.Bokeh:
    return pn.pane.Bokeh(plot, sizing_mode="stretch_both", margin=(0, 4), styles=SHRINKS)

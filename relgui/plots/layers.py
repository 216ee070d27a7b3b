"""A chart as four HoloViews elements, however many series it has: areas, lines, points and labels.

The page, exports and notebooks all draw these. To stay quick at five updates a second, the page then
writes the same rows into the figure's data sources.
"""

import math
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh
from bokeh.models import BoxZoomTool, CustomJS, CustomJSTicker, CustomJSTickFormatter, FixedTicker, HoverTool

from relgui.plots.chart import Axis, Chart
from relgui.plots.shapes import Row, layer_rows
from relgui.resources import script
from relgui.theme import NEUTRAL

_TICKS = {
    "percent": "return `${Number((100 * tick).toPrecision(2))}%`",
    "short": "const v = Number(tick.toPrecision(4)); return v >= 0.01 || !v ? `${v}` : v.toExponential()",
}
# For each layer, the columns that its glyph's properties are drawn from.
_FIELDS = {
    "areas": {"fill_color": "colour", "fill_alpha": "alpha"},
    "lines": {"line_color": "colour", "line_dash": "dash", "line_width": "width"},
    "points": {
        "line_color": "colour",
        "fill_color": "colour",
        "fill_alpha": "fill",
        "marker": "marker",
        "size": "size",
    },
    "labels": {"text_color": "colour"},
}


def elements(chart: Chart, bare: bool) -> hv.Overlay:
    xlim, ylim = chart.extents()
    rows = layer_rows(chart, xlim, ylim)

    def layer(kind: Any, name: str, **look: Any) -> Any:
        values = [column for column in rows[name][0] if column not in ("x", "y")]
        data = rows[name] if name in ("areas", "lines") else _columns(rows[name])
        return kind(data, ["x", "y"], values).opts(backend="bokeh", **_FIELDS[name], **look)

    def finish(plot: Any, _element: Any) -> None:
        figure = plot.state
        for renderer, name in zip(figure.renderers, _FIELDS, strict=False):
            renderer.data_source.name = name
        figure.renderers[3].glyph.x_offset = 12
        figure.add_tools(HoverTool(renderers=[figure.renderers[2]], tooltips="@about"), BoxZoomTool())
        for axis, drawn, grid in (
            (chart.x, figure.xaxis, figure.xgrid),
            (chart.y, figure.yaxis, figure.ygrid),
        ):
            _set_ticks(axis, drawn[0], grid[0])
        # After the zoom tool's own step back, which may lead to an extent that the data has outgrown.
        reset = CustomJS(args={"plot": figure}, code="setTimeout(() => plot.reset.emit())")
        figure.js_on_event("doubletap", reset)
        dress(figure, bare)

    plain = {"show_legend": False, "default_tools": []}
    layers = [
        layer(hv.Polygons, "areas", color="colour", line_alpha=0, **plain),
        layer(hv.Contours, "lines", color="colour", **plain),
        layer(hv.Points, "points", line_width=1.5, **plain),
        layer(
            hv.Labels, "labels", text_align="left", text_font_size="1.1em", text_font_style="bold", **plain
        ),
    ]
    keys = [] if bare else [key for entry in chart.legend() if not entry.get("hidden") for key in _key(entry)]
    return hv.Overlay(layers + keys).opts(
        xlim=xlim,
        ylim=ylim,
        logx=chart.x.log,
        logy=chart.y.log,
        xlabel=chart.x.title,
        ylabel=chart.y.title,
        show_grid=True,
        show_legend=not bare,
        legend_position="right",
        legend_limit=40,
        hooks=[finish],
        **frame_options(chart.title, bare),
    )


def update(chart: Chart, figure: Any) -> None:
    xlim, ylim = chart.extents()
    for renderer, (name, rows) in zip(figure.renderers, layer_rows(chart, xlim, ylim).items(), strict=True):
        source = renderer.data_source
        # Bokeh may paint halfway through an update, and throws if lines or texts have just become fewer.
        fewer = 0 if name == "points" else len(next(iter(source.data.values()))) - len(rows)
        columns = _columns(rows + rows[-1:] * fewer)
        if name in ("areas", "lines"):
            for one, many in (("x", "xs"), ("y", "ys")):
                columns[many] = [[[path]] if name == "areas" else path for path in columns.pop(one)]
        if columns != getattr(source, "_written", None):
            source.data = source._written = columns
            renderer.glyph.update(**{field: {"field": column} for field, column in _FIELDS[name].items()})
    for axis, (start, end) in ((figure.x_range, xlim), (figure.y_range, ylim)):
        if (axis.reset_start, axis.reset_end) != (start, end):  # else the visitor's zoom is left alone
            axis.update(start=start, end=end, reset_start=start, reset_end=end)
    figure.xaxis.axis_label, figure.yaxis.axis_label = chart.x.title, chart.y.title
    figure.axis.axis_label_text_font_size = f"{chart.scale:g}em"
    figure.axis.major_label_text_font_size = f"{0.925 * chart.scale:g}em"  # the theme's own, scaled
    figure.renderers[3].glyph.text_font_size = f"{1.1 * chart.scale:g}em"


def frame_options(title: str, bare: bool) -> dict[str, Any]:
    size = {"responsive": True} if bare else {"frame_width": 620, "frame_height": 400}
    title = "" if bare else literal(title).replace("{", "{{").replace("}", "}}")
    return {
        "title": title,
        "toolbar": None,
        "default_tools": [],
        "show_frame": False,
        "backend": "bokeh",
        **size,
    }


def dress(figure: Any, bare: bool) -> None:
    figure.update(
        name="plot", output_backend="canvas", min_border_right=16, min_border_top=10, outline_line_color=None
    )
    if not bare:
        figure.sizing_mode = None
        font = "Roboto, Helvetica, Arial, sans-serif"
        figure.title.update(text_font=font, text_font_size="16px", standoff=12)
        for axis in figure.axis:
            axis.update(
                axis_label_text_font=font,
                axis_label_text_font_style="normal",
                axis_label_text_font_size="14px",
            )
            axis.update(major_label_text_font=font, major_label_text_font_size="12px")
        for legend in figure.legend:
            legend.update(
                label_text_font=font, border_line_color=None, click_policy="none", location="top_left"
            )


def literal(text: str) -> str:
    """Bokeh would typeset $$x$$ and its kin in a title."""
    return text.replace("$", "$\u200b").replace("\\", "\\\u200b")


def name_ticks(names: tuple[str, ...], axis: Any, most: int = 20) -> None:
    """Through a formatter, whose words are never typeset."""
    axis.ticker = FixedTicker(ticks=list(range(0, len(names), math.ceil(len(names) / most) or 1)))
    axis.formatter = CustomJSTickFormatter(args={"names": list(names)}, code='return names[tick] ?? ""')


def _set_ticks(axis: Axis, drawn: Any, grid: Any) -> None:
    if isinstance(axis.ticks, tuple):
        name_ticks(axis.ticks, drawn)
        grid.visible = False
        return
    if axis.log:
        drawn.ticker = grid.ticker = CustomJSTicker(major_code=script("log_ticks"))
    else:
        drawn.ticker.update(desired_num_ticks=5, num_minor_ticks=0)
    if axis.ticks in _TICKS:
        drawn.formatter = CustomJSTickFormatter(code=_TICKS[axis.ticks])
    elif axis.log:
        drawn.formatter = CustomJSTickFormatter(code=script("log_labels"))


def _columns(rows: list[Row]) -> dict[str, list[Any]]:
    return {column: [row[column] for row in rows] for column in rows[0]}


def _key(entry: dict[str, Any]) -> list[Any]:
    """Elements that draw nothing, and give the legend its entry."""
    shape, colour, nowhere = entry["shape"], entry.get("colour", NEUTRAL), [(math.nan, math.nan)]
    label = "  ".join(filter(None, [entry["name"], entry.get("remark")]))
    look = {"color": colour, "backend": "bokeh", "default_tools": [], "show_legend": True}
    keys = []
    if shape in ("line", "steps", "level", "upright"):
        keys.append(hv.Curve(nowhere, label=label).opts(line_dash=entry["dash"], line_width=2, **look))
    if shape not in ("level", "upright"):
        marker = "square" if shape == "bars" else entry.get("marker", "circle")
        fill = float(shape not in ("hollow", "ring"))
        keys.append(hv.Scatter(nowhere, label=label).opts(marker=marker, size=9, fill_alpha=fill, **look))
    return keys

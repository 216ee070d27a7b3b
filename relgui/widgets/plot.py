"""A chart on the page: its legend, which hides and isolates series, above its Bokeh figure."""

import importlib
import threading
from collections.abc import Callable
from typing import Any

import panel as pn
from bokeh.embed import json_item
from bokeh.events import Tap

from relgui.plots.chart import Chart
from relgui.plots.heat_map import HeatMap
from relgui.resources import script, styles
from relgui.state.workspace import Workspace
from relgui.widgets.basic import SHRINKS, Component, column, text
from relgui.wording import paragraph

_ENLARGED = 1.6  # as in assets/css/layout.css
_imported = threading.Event()


def import_holoviews(_control: object = None) -> bool:
    """It takes seconds, so it is done on a thread, and only once the first answer is out."""
    importlib.import_module("relgui.plots.layers")
    _imported.set()
    return True


def _rendered(chart: Chart | HeatMap, bare: bool) -> Any:
    import holoviews as hv

    from relgui.plots.layers import elements

    return hv.render(
        elements(chart, bare) if isinstance(chart, Chart) else chart.elements(bare), backend="bokeh"
    )


def _update(chart: Chart | HeatMap, figure: Any) -> None:
    """Write a chart into a figure with the same frame. A heat map is always drawn afresh."""
    from relgui.plots.layers import update

    if isinstance(chart, Chart):
        update(chart, figure)


class PlotKey(Component):
    """Not named as a legend: the Material theme would take it for one of Bokeh's, and throw."""

    _esm = script("plot_legend")
    _stylesheets = styles("plot_legend")


class Plot(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace, on_tap: Callable[[float, float], None] | None = None) -> None:
        super().__init__()
        self.chart: Chart | HeatMap | None = None
        self._workspace, self._on_tap = workspace, on_tap
        self._looks, self._key = workspace.desk.looks, f"{workspace.view}.hidden"
        self._hidden = set(map(str, self._looks.recall(self._key, [])))
        self._frame: object = None
        self._figure: Any = None
        self._importer = workspace.job(announce_errors=True)
        self._legend = PlotKey(self._hide, sizing_mode="stretch_width", margin=(6, 12, 0, 12))
        self._empty = text(sizing_mode="stretch_both")
        # A figure keeps its old size until the next layout, and must not cover its neighbours meanwhile.
        self._slot = column(self._empty, styles={"overflow": "hidden"})
        self._panel = column(self._legend, self._slot, styles={"min-height": "150px"})
        self._watcher = workspace.param.watch(self._redraw, "enlarged")

    def __panel__(self) -> pn.Column:
        return self._panel

    def close(self) -> None:
        self._workspace.param.unwatch(self._watcher)
        self._workspace.release(self._importer)

    def clear(self, words: str = "") -> None:
        self.chart = self._frame = None
        self._legend.show([])
        self._empty.object = paragraph(words, "empty plotless")
        if self._slot.objects != [self._empty]:
            self._slot.objects = [self._empty]

    def show(self, chart: Chart | HeatMap) -> None:
        self.chart = chart = chart.seen(
            frozenset(self._hidden), _ENLARGED if self._workspace.enlarged else 1.0
        )
        self._legend.show(chart.legend())
        if not _imported.is_set():
            self._empty.object = paragraph("Drawing…", "empty plotless")
            if not self._importer.running:
                self._importer.start(import_holoviews, self._redraw)
        elif chart.frame == self._frame:
            _update(chart, self._figure)
        else:
            self._frame, self._figure = chart.frame, _rendered(chart, bare=True)
            _update(chart, self._figure)
            if self._on_tap:
                self._figure.on_event(Tap, self._tapped)
            look = {"sizing_mode": "stretch_both", "margin": (0, 4), "styles": SHRINKS}
            self._slot.objects = [pn.pane.Bokeh(self._figure, **look)]

    def save(self, stem: str, kind: str, subject: str) -> None:
        """The browser draws the whole figure out of sight, with its titles and legend, and saves that."""
        assert self.chart
        import_holoviews()
        figure = _rendered(self.chart.titled(f"{self.chart.title}\n{subject}"), bare=False)
        figure.output_backend = "svg"
        self._workspace.tell_browser(do="figure", stem=stem, kind=kind, item=json_item(figure))

    def _tapped(self, event: Any) -> None:
        if self._on_tap:
            with pn.io.hold():
                self._on_tap(event.x, event.y)

    def _hide(self, names: Any) -> None:
        self._hidden = set(map(str, names))
        self._looks.remember(self._key, sorted(self._hidden), [])
        self._redraw()

    def _redraw(self, _cause: object = None) -> None:
        if self.chart:
            self.show(self.chart)

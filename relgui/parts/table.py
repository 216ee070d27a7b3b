"""A sortable table in the page's style. Cells show text literally; titles must not come from users."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import panel as pn
from bokeh.models import ScientificFormatter

from relcore.model import Element
from relgui.parts.widgets import SHRINKS
from relgui.resources import style
from relgui.state.document import Document

_PAGE_ROWS = 200


def table(
    titles: Sequence[str], editable: Collection[str] = (), small: Collection[str] = (), **look: Any
) -> pn.widgets.Tabulator:
    """`editable` columns take typed text, and `small` ones hold numbers such as 1e-9."""
    look = {"sizing_mode": "stretch_both", "margin": (0, 4, 4, 4), "pagination": "remote", **look}
    return pn.widgets.Tabulator(
        pd.DataFrame({title: pd.Series(dtype=float if title in small else object) for title in titles}),
        editors={
            title: {"type": "input", "selectContents": True} if title in editable else None
            for title in titles
        },
        formatters={title: _small_number() for title in small} | look.pop("formatters", {}),
        show_index=False,
        layout="fit_columns",
        page_size=_PAGE_ROWS,
        stylesheets=[style("base"), style("table")],
        styles=SHRINKS,
        **look,
    )


def _small_number() -> ScientificFormatter:
    """A power of ten all the way up to 1: two plain decimals would show 0.004 as 0."""
    return ScientificFormatter(precision=2, power_limit_low=0)


def fill(widget: pn.widgets.Tabulator, columns: Mapping[str, Sequence[Any]]) -> None:
    types = widget.value.dtypes
    frame = pd.DataFrame({title: pd.Series(values, dtype=types[title]) for title, values in columns.items()})
    if not frame.equals(widget.value):
        widget.value = frame


class SharedSelection:
    """Keeps a table of elements and the canvas on the same selection."""

    def __init__(self, widget: pn.widgets.Tabulator, document: Document) -> None:
        self.elements: Sequence[Element] = ()  # by row
        self._widget, self._document = widget, document
        self._updating = False
        widget.param.watch(self._picked, "selection")

    @contextmanager
    def listing(self, elements: Sequence[Element]) -> Iterator[None]:
        """Fill the table inside this, so that rows which move are not taken for a click."""
        self.elements, self._updating = elements, True
        try:
            yield
        finally:
            self._updating = False

    def show(self) -> None:
        selection = self._document.selection
        rows = [number for number, element in enumerate(self.elements) if element in selection]
        if rows != sorted(self._widget.selection):
            with self.listing(self.elements):
                self._widget.selection = rows

    def _picked(self, event: Any) -> None:
        if not self._updating:
            self._document.select(self.elements[at] for at in event.new if at < len(self.elements))

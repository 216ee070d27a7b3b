"""A sortable table in the page's style. Cells show text literally; titles must not come from users."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pandas as pd
import panel as pn
from bokeh.models import ScientificFormatter

from relgui.parts.widgets import SHRINKS
from relgui.resources import style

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
        formatters={title: ScientificFormatter(precision=2) for title in small} | look.pop("formatters", {}),
        show_index=False,
        layout="fit_columns",
        page_size=_PAGE_ROWS,
        stylesheets=[style("base"), style("table")],
        styles=SHRINKS,
        **look,
    )


def fill(widget: pn.widgets.Tabulator, columns: Mapping[str, Sequence[Any]]) -> None:
    types = widget.value.dtypes
    frame = pd.DataFrame({title: pd.Series(values, dtype=types[title]) for title, values in columns.items()})
    if not frame.equals(widget.value):
        widget.value = frame

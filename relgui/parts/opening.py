"""The Open dialog: recent designs, the catalogue, a file, or a pasted table."""

import functools
from typing import Any

import panel as pn
import panel_material_ui as pmui

from relcore.front.scenarios import MAX_FILE_BYTES, catalogue
from relgui.parts.dialogs import Dialogs
from relgui.parts.keeper import Keeper
from relgui.parts.preview import PreviewDialog
from relgui.parts.tickets import TicketsDialog
from relgui.resources import script, styles
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component, button, dialog, paragraph, row, text, wrapping_row
from relgui.widgets.upload import Upload

_FORMATS = (
    "CSV, Excel, GeoJSON, KML, zipped shapefiles, GeoPackage, GML, GraphML, GEXF, DOT, Pajek, JSON, "
    "SNDlib, Net2Plan, GNPy, Repetita, pyNTM"
)


class CatalogueList(Component):
    _esm = script("catalogue")
    _stylesheets = styles("catalogue")


@functools.cache
def _cards() -> list[dict[str, Any]]:
    entries = [entry._asdict() for entry in catalogue.entries()]
    generated = [
        {
            "name": name,
            "title": generator.title,
            "group": "Generated",
            "description": f"Sizes {generator.smallest:,} to {generator.largest:,}",
            "size": [generator.smallest, generator.largest, generator.default],
        }
        for name, generator in catalogue.GENERATORS.items()
    ]
    examples = [entry for entry in entries if entry["group"] == entries[0]["group"]]
    return examples + generated + entries[len(examples) :]


class OpenDialog:
    def __init__(self, workspace: Workspace, dialogs: Dialogs, keeper: Keeper) -> None:
        self._workspace, self._dialogs, self._keeper = workspace, dialogs, keeper
        cards = CatalogueList(self._open_entry, sizing_mode="stretch_width", margin=(10, 6, 8, 6))
        cards.show(_cards())
        upload = Upload(workspace, self._preview, margin=(0, 6), align="center")
        paste = button("Paste a table", self._ask_for_text, variant="outlined", icon="content_paste")
        formats = text(
            paragraph(f"{_FORMATS}, up to {MAX_FILE_BYTES // 10**6} MB.", "quiet"),
            align="center",
            min_width=200,
        )
        self.dialog = dialog("Open a network", wrapping_row(upload, paste, formats), cards)

    def _open_entry(self, chosen: Any) -> None:
        """The name of an entry, or a design that the browser has kept."""
        self.dialog.open = False
        if isinstance(chosen, dict):
            self._keeper.reopen(chosen)
        else:
            self._workspace.open(lambda: catalogue.open_entry(str(chosen)), is_own=False)

    def _ask_for_text(self) -> None:
        area = pmui.TextAreaInput(
            label="Links",
            placeholder="from,to,availability\nOslo,Bergen,99.9%",
            rows=10,
            max_length=MAX_FILE_BYTES // 4,
            sizing_mode="stretch_width",
            margin=(10, 6),
        )
        advice = text(
            paragraph("One link a row, as copied from a spreadsheet, or the text of a graph file.", "quiet"),
            margin=(0, 6),
        )
        read = button(
            "Read",
            lambda: self._preview(area.value_input.encode(errors="replace"), "Pasted"),
            variant="contained",
        )
        self._dialogs.show(
            dialog("Paste a table", advice, area, row(pn.HSpacer(), read, margin=(0, 4, 8, 4)), width="sm")
        )

    def _preview(self, data: bytes, name: str) -> None:
        def read_anyway() -> None:
            self._dialogs.show(PreviewDialog(self._workspace, data, name).dialog)

        def fit() -> None:
            self._dialogs.show(TicketsDialog(self._workspace, data, name, read_anyway).dialog)

        self._dialogs.show(PreviewDialog(self._workspace, data, name, fit).dialog)

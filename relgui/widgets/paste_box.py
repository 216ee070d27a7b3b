"""A box for pasted rows, which shows how they were understood and what they replace before they are used."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

import panel as pn
import panel_material_ui as pmui

from relcore.front.scenarios import InputError, Scenario
from relgui.state.workspace import Workspace
from relgui.widgets.basic import button, column, paragraph, text, wrapping_row
from relgui.widgets.table import Table
from relgui.widgets.upload import Upload

if TYPE_CHECKING:
    from relcore.front.plant_tables import Pasted

_MOST_OFFERS = 2


class PasteBox(pn.viewable.Viewer):
    """It takes the place of `table` once `opener` is pressed. Text that is refused stays, to be mended."""

    def __init__(
        self,
        workspace: Workspace,
        table: pn.viewable.Viewable,
        label: str,
        example: str,
        read: Callable[[Scenario, Any], "Pasted"],
        takes_files: bool = False,
    ) -> None:
        super().__init__()
        self._workspace, self._table, self._read = workspace, table, read
        self._pasted: Pasted | None = None
        self._read_from: tuple[Scenario | None, str | bytes] = (None, "")
        self._file = b""  # until something is typed
        self.job = workspace.job()
        self.job.param.watch(self._show_file, "running")
        self.area = pmui.TextAreaInput(
            label=label,
            placeholder=example,
            rows=2,
            max_length=5_000_000,
            size="small",
            sizing_mode="stretch_width",
            margin=(8, 14, 2, 14),
        )
        self._words = text(margin=(2, 14))
        self._preview = Table("What was pasted")
        self._offers = [
            button("", partial(self._use, place), variant="outlined" if place else "contained", visible=False)
            for place in range(_MOST_OFFERS)
        ]
        uploads = (
            [Upload(workspace, self._take_file, "Upload a sheet", False, align="center")]
            if takes_files
            else []
        )
        buttons = wrapping_row(*self._offers, *uploads, button("Cancel", self._close), margin=(2, 12, 4, 12))
        self._box = column(self.area, self._words, buttons, self._preview, visible=False)
        self.opener = button(
            "Paste or upload" if takes_files else "Paste", lambda: self._show(not self._box.visible)
        )

    def __panel__(self) -> pn.Column:
        return self._box

    def refresh(self) -> None:
        if self.area.value_input:
            self._file = b""
        scenario, given = self._workspace.scenario, self.area.value_input or self._file
        if self._read_from[0] is scenario and self._read_from[1] == given:
            return
        self._read_from = (scenario, given)
        self.job.discard()
        if self._file:  # a workbook may take seconds
            self.job.start(lambda _control: self._read(scenario, given))
            return
        try:
            self._show_pasted(self._read(scenario, given) if given.strip() else None)
        except InputError as error:
            self._show_pasted(None, str(error))

    def _empty(self) -> None:
        """`value_input` cannot be set, but follows any change of `value`."""
        self.area.value = self.area.value_input
        self.area.value = ""

    def _take_file(self, data: bytes, _name: str) -> None:
        self._empty()
        self._file = data
        self.refresh()
        if not data:
            self._show_pasted(None, "The file is empty.")

    def _show_file(self, _event: object) -> None:
        self._show_pasted(None if self.job.running else self.job.value, self.job.error)

    def _show_pasted(self, pasted: "Pasted | None", error: str = "") -> None:
        self._pasted = pasted
        advice = "Reading…" if self.job.running else "With headings, the columns may be in any order."
        markup = paragraph(error, "bad") or paragraph(advice, "quiet")
        if self._pasted:
            markup = paragraph(self._pasted.listing.about) + paragraph(" ".join(self._pasted.notes), "warn")
            self._preview.take(self._pasted.listing)
        else:
            self._preview.fill((), {})
        self._words.object, self._preview.visible = markup, bool(self._pasted)
        labels = [offer.label for offer in self._pasted.offers] if self._pasted else []
        for widget, label in zip_longest(self._offers, labels):
            widget.param.update(label=label or "", visible=bool(label))

    def _use(self, place: int) -> None:
        offers = (
            self._pasted.offers if self._pasted and self._read_from[0] is self._workspace.scenario else ()
        )
        if place < len(offers) and self._workspace.edit(lambda _old: offers[place].scenario):
            self._close()

    def _close(self) -> None:
        self._file = b""
        self._empty()
        self.refresh()
        self._show(False)

    def _show(self, is_open: bool) -> None:
        self._box.visible, self._table.visible = is_open, not is_open

"""The card that shows one view at a time."""

from typing import Any

import panel as pn

from relgui.parts.widgets import CARD, SHRINKS, TabStrip, column
from relgui.state.workspace import Workspace
from relgui.views.registry import SECTION_ICONS, VIEWS
from relgui.views.view import View

_ENTRIES = {entry.key: entry for entry in VIEWS}


class ViewHost(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._built: dict[str, tuple[View, Any]] = {}
        self._last_in = {entry.section: entry.key for entry in reversed(VIEWS)}
        sections = [(name, name, icon) for name, icon in SECTION_ICONS.items() if name in self._last_in]
        rule = {"border-left": "1px solid var(--mui-palette-divider)", "flex": "none"}
        self._rail = TabStrip(
            "rail", "Sections", sections, width=66, sizing_mode="stretch_height", styles=rule
        )
        self._tabs = TabStrip("row", "Views", [("", "")], sizing_mode="stretch_width")
        self._slot = column()
        self._show()
        self._rail.param.watch(lambda event: setattr(workspace, "view", self._last_in[event.new]), "value")
        self._tabs.param.watch(lambda event: setattr(workspace, "view", event.new), "value")
        workspace.param.watch(self._show, "view")
        workspace.document.param.watch(self._offer_tabs, "problem")

    def __panel__(self) -> pn.Row:
        body = column(self._tabs, self._slot)
        return pn.Row(body, self._rail, sizing_mode="stretch_both", styles=CARD | SHRINKS)

    def _show(self, *_events: object) -> None:
        entry = _ENTRIES[self._workspace.view]
        if entry.key not in self._built:
            view = entry.build(self._workspace)
            view.param.watch(self._lay_overlay, "overlay")
            self._built[entry.key] = view, view.__panel__()
        for key, (other, _) in self._built.items():
            other.on_show = key == entry.key
        view, panel = self._built[entry.key]
        view.refresh()
        self._slot.objects = [panel]
        self._lay_overlay()
        self._last_in[entry.section] = entry.key
        self._rail.value = entry.section
        self._offer_tabs()

    def _offer_tabs(self, *_events: object) -> None:
        shown, scenario = _ENTRIES[self._workspace.view], self._workspace.scenario
        tabs = [
            tab for tab in VIEWS if tab is shown or (tab.section == shown.section and tab.applies(scenario))
        ]
        self._tabs.offer([(tab.key, tab.title) for tab in tabs], shown.key)

    def _lay_overlay(self, *_events: object) -> None:
        self._workspace.overlay = self._built[self._workspace.view][0].overlay

"""The card that shows one of the question's views at a time."""

from functools import partial
from typing import Any

import panel as pn

from relcore.front.scenarios import InputError
from relgui.parts.saving import file_stem, save_rows
from relgui.resources import style
from relgui.state.desk import STARTED
from relgui.state.question import SECTIONS, imported
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import SHRINKS, Action, Actions, TabStrip, column, row


class ViewHost(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._built: dict[str, tuple[View, Any]] = {}  # by home
        self._view: View | None = None
        self._last_in: dict[str, str] = {}
        self._rail = TabStrip("rail", "Sections", [("", "")], css_classes=["rail-side"])
        self._tabs = TabStrip("row", "Views", [("", "")], sizing_mode="stretch_width", styles=SHRINKS)
        self._actions = Actions(workspace, "icons")
        self._slot = column()
        self._show()
        self._rail.param.watch(self._enter_section, "value")
        self._tabs.param.watch(lambda event: setattr(workspace, "view", event.new), "value")
        workspace.param.watch(self._show, ["view", "enlarged", "answers"])
        workspace.param.watch(self._close_views, "turning")
        workspace.document.param.watch(self._show, "problem", precedence=1)
        workspace.document.param.watch(self._offer_tabs, "scenario", precedence=2)

    def __panel__(self) -> pn.Row:
        rule = {
            "box-shadow": "inset 0 -1px var(--mui-palette-divider)",
            "padding-right": "6px",
            "flex": "none",
        }
        body = column(row(self._tabs, self._actions, styles=rule), self._slot)
        look = {"css_classes": ["host"], "stylesheets": [style("layout")], "styles": SHRINKS}
        return pn.Row(body, self._rail, sizing_mode="stretch_both", **look)

    def _enter_section(self, event: Any) -> None:
        if event.new != self._workspace.tab.section:
            keys = [tab.key for tab in self._workspace.question.tabs if tab.section == event.new]
            last = self._last_in.get(event.new)
            self._workspace.view = last if last in keys else keys[0]

    def _close_views(self, _event: object) -> None:
        for view, _ in self._built.values():
            view.close()
        self._built, self._view = {}, None

    def _show(self, *_events: object) -> None:
        workspace, shown = self._workspace, self._workspace.tab
        if shown.home not in self._built:
            view = imported(shown.home)(workspace)
            view.param.watch(self._lay_overlay, "overlay")
            self._built[shown.home] = view, view.__panel__()
        view, panel = self._built[shown.home]
        if view is not self._view:
            workspace.desk.looks.remember(STARTED, "", "")
            for other, _ in self._built.values():
                other.on_show = other is view
            self._view = view
            view.refresh()
            self._slot.objects = [panel]
        self._lay_overlay()
        self._last_in[shown.section] = shown.key
        tabs = workspace.question.tabs
        sections = [
            (name, name, icon) for name, icon in SECTIONS.items() if any(tab.section == name for tab in tabs)
        ]
        self._rail.offer(sections, shown.section)
        self._rail.visible = not workspace.enlarged
        self._offer_tabs()
        self._actions.offer(*self._actions_of(view))

    def _offer_tabs(self, *_events: object) -> None:
        workspace, shown = self._workspace, self._workspace.tab
        siblings = (tab for tab in workspace.question.tabs if tab.section == shown.section)
        titles = {tab.key: tab.title_for(workspace.scenario) for tab in siblings}
        titles[shown.key] = titles[shown.key] or shown.title
        self._tabs.offer([(key, title) for key, title in titles.items() if title], shown.key)

    def _actions_of(self, view: View) -> list[Action]:
        workspace, saves = self._workspace, []
        if hasattr(view, "plot"):
            saves = [
                Action(f"Plot as {kind.upper()}", partial(self._save_plot, view, kind))
                for kind in ("svg", "png")
            ]
        if saves or type(view).rows is not View.rows:
            saves.append(Action("Table as CSV", lambda: save_rows(workspace, workspace.view, view.rows())))
        if workspace.enlarged == "view":
            size = Action("Leave full screen", partial(setattr, workspace, "enlarged", ""), "fullscreen_exit")
        else:
            size = Action(
                "Fill the screen with this view",
                partial(setattr, workspace, "enlarged", "view"),
                "fullscreen",
            )
        return [Action("Save this view", saves, "download"), size] if saves else [size]

    def _save_plot(self, view: View, kind: str) -> None:
        if not view.plot.chart:
            raise InputError("There is no plot to save yet.")
        view.plot.save(
            f"{file_stem(view.plotted_scenario)}-{self._workspace.view}", kind, view.plot_subject()
        )

    def _lay_overlay(self, *_events: object) -> None:
        workspace = self._workspace
        overlay = self._view and self._view.overlay
        if not overlay and workspace.answers:
            overlay = workspace.question.overlay(workspace.posed, workspace.answer)
        if overlay is not workspace.overlay:
            workspace.overlay = overlay

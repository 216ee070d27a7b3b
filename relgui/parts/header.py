"""The top bar: the network's name, and New, Open, Save and Lessons."""

import re
from functools import partial
from html import escape
from typing import Any

import panel as pn
import panel_material_ui as pmui

from relcore.model import Scenario
from relgui.parts.dialogs import Dialogs
from relgui.parts.opening import OpenDialog
from relgui.parts.widgets import button, row, text
from relgui.state.workspace import Workspace

_SAVES = {"Scenario (JSON)": "json", "GraphML": "graphml", "Links (CSV)": "csv", "Results (CSV)": "results"}


def file_name(scenario: Scenario, ending: str) -> str:
    return (re.sub(r"\W+", "-", scenario.name).strip("-")[:60].lower() or "network") + ending


class Header(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace, dialogs: Dialogs) -> None:
        super().__init__()
        self._workspace = workspace
        # Contained, or a long description would push the theme's switch off the screen.
        self._name = text(align="center", margin=(0, 16), styles={"contain": "inline-size"})
        plain = {"color": "default", "sx": {"px": 1.5, "color": "text.primary"}}
        save = pmui.MenuButton(
            label="Save",
            icon="download",
            items=[{"label": label} for label in _SAVES],
            variant="text",
            margin=(0, 2),
            align="center",
            **plain,
        )
        save.on_click(self._save)
        self._buttons = [
            button("New", lambda: workspace.document.open(Scenario()), icon="add", **plain),
            button(
                "Open",
                lambda: dialogs.show(OpenDialog(workspace, dialogs).dialog),
                icon="folder_open",
                **plain,
            ),
            save,
            button("Lessons", lambda: setattr(workspace, "view", "lessons"), icon="school", **plain),
        ]
        workspace.document.param.watch(self._refresh, "scenario")
        self._refresh()

    def __panel__(self) -> pn.Row:
        return row(*self._buttons, self._name, margin=(0, 0, 0, 20))

    def _refresh(self, *_events: object) -> None:
        scenario = self._workspace.scenario
        name, description = escape(scenario.name or "Untitled network"), escape(scenario.description[:600])
        words = f'<b>{name}</b>&ensp;<span class="quiet">{description}</span>'
        self._name.object = f'<p class="line" title="{description}">{words}</p>'

    def _save(self, item: Any) -> None:
        self._workspace.attempt(partial(save, self._workspace, _SAVES[item["label"]]))


def save(workspace: Workspace, kind: Any) -> None:
    from relcore.formats.writing import lost_in_csv, results_csv, scenario_bytes

    scenario = workspace.scenario
    if kind == "results":
        study, followed = workspace.study, workspace.follower.value
        rows = study.rows() if study else [followed.to_dict()] if followed else []
        if rows:
            workspace.download(file_name(scenario, "-results.csv"), partial(results_csv, rows))
        else:
            workspace.complain("There are no results to save yet. Press Run first.")
        return
    if scenario.terminals != "all":
        scenario.require_terminals()  # or the file could not be opened again
    workspace.download(file_name(scenario, f".{kind}"), partial(scenario_bytes, scenario, kind))
    if kind == "csv" and (lost := lost_in_csv(scenario)):
        workspace.say(f"A table of links leaves out {', '.join(lost)}. The scenario file keeps everything.")

"""The answer card's controls for ε and for the methods."""

from dataclasses import replace
from typing import Any

from relcore.front.scenarios import Fixed, law_text, parse_share
from relgui.resources import script, styles
from relgui.state.workspace import Workspace
from relgui.theme import NEUTRAL, method_colour
from relgui.widgets.basic import Component

_SHARING = {"sizing_mode": "stretch_width", "margin": (5, 4), "align": "center"}


class EpsilonSlider(Component):
    _esm = script("epsilon")
    _stylesheets = styles("controls")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(self._take, **_SHARING, min_width=165, max_width=420)
        self._workspace = workspace
        workspace.document.param.watch(self._refresh, "scenario")
        self._refresh()

    def _refresh(self, *_events: object) -> None:
        self.show(law_text(Fixed(self._workspace.scenario.epsilon)))

    def _take(self, message: Any) -> None:
        def change() -> None:
            changed = replace(workspace.scenario, epsilon=parse_share(str(message["typed"])))
            workspace.document.commit(changed, gesture=message.get("drag"))

        workspace = self._workspace
        workspace.attempt(change)
        self._send_msg("taken")


class MethodPicker(Component):
    _esm = script("methods")
    _stylesheets = styles("controls")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(self._tick, **_SHARING, min_width=215, styles={"flex-grow": "1.4"})
        self._workspace = workspace
        workspace.run_settings.param.watch(self._refresh, "methods")
        workspace.document.param.watch(self._refresh, "problem", precedence=2)
        self._refresh()

    def _refresh(self, *_events: object) -> None:
        scenario, settings = self._workspace.posed, self._workspace.run_settings
        offered = settings.offered
        self.show(
            [
                {
                    "name": name,
                    "colour": method_colour(name) if name in offered else NEUTRAL,
                    "summary": offered[name].summary if name in offered else "",
                    "reason": settings.why_unable(name, scenario),
                    "chosen": name in settings.methods,
                }
                for name in (*settings.missing_methods, *offered)
            ]
        )

    def _tick(self, message: Any) -> None:
        ticked, wanted = message
        settings = self._workspace.run_settings
        others = [name for name in settings.methods if name != ticked]
        settings.choose([*others, ticked] if wanted and ticked in settings.offered else others)

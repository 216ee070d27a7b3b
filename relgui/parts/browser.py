"""What only the browser can do: show a passing notice, save a file, fill the screen, and miss the server."""

import base64
from typing import Any

from relgui.resources import script, styles
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component


class Browser(Component):
    _esm = script("browser")
    _stylesheets = styles("browser")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(self._take, margin=0)
        self._workspace = workspace
        workspace.param.watch(self._notify, "notice", onlychanged=False)
        workspace.param.watch(self._pass_on, "errand")
        workspace.param.watch(
            lambda event: self._send_msg({"do": "enlarge", "on": bool(event.new)}), "enlarged"
        )

    def _take(self, message: Any) -> None:
        if message == "ping":
            self._send_msg({"do": "pong"})
        else:
            self._workspace.enlarged = ""

    def _notify(self, event: Any) -> None:
        notice = event.new
        self._send_msg(
            {"do": "notify", "text": notice.text, "error": notice.is_error} if notice else {"do": "dismiss"}
        )

    def _pass_on(self, event: Any) -> None:
        if errand := event.new:
            data = {"data": base64.b64encode(errand["data"]).decode()} if "data" in errand else {}
            self._send_msg(errand | data)

"""A button that takes a file from the browser, in pieces."""

import base64
from collections.abc import Callable
from typing import Any

from relcore.front.scenarios import MAX_FILE_BYTES, quoted
from relgui.resources import script, styles
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component


class Upload(Component):
    """The Material file input refuses a large file without a word, and only in the browser."""

    _esm = script("upload")
    _stylesheets = styles()

    def __init__(
        self,
        workspace: Workspace,
        then: Callable[[bytes, str], None],
        label: str = "Upload a file",
        is_main: bool = True,
        **layout: Any,
    ) -> None:
        super().__init__(self._receive, **layout)
        self._workspace, self._then = workspace, then
        self._pieces: dict[int, bytes] = {}
        self.show({"most": MAX_FILE_BYTES, "label": label, "isMain": is_main})

    def _receive(self, message: Any) -> None:
        match message:
            case {"name": str(name), "size": int(size), "start": int(start), "piece": str(piece)}:
                self._pieces[start] = base64.b64decode(piece)
                received = sum(map(len, self._pieces.values()))
                if max(size, received) > MAX_FILE_BYTES:
                    self._refuse(f"{quoted(name)} is too large: the limit is {MAX_FILE_BYTES // 10**6} MB.")
                elif received >= size:
                    pieces, self._pieces = self._pieces, {}
                    self._then(b"".join(pieces[place] for place in sorted(pieces)), name)
            case {"unreadable": name}:
                self._refuse(f"The browser could not read {quoted(name)}.")

    def _refuse(self, reason: str) -> None:
        self._pieces = {}
        self._workspace.complain(reason)

"""An analysis of the network with some elements forced down, which are picked on the canvas."""

from collections.abc import Sequence

from relcore.front.scenarios import Element
from relgui.state import edits
from relgui.state.overlay import Highlight, Overlay, Pick
from relgui.state.snapshot import elements_from
from relgui.state.workspace import Workspace
from relgui.theme import MARKED
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import button

_HINT = "Click a link, node or shock to force it down, and again to restore it."


class ForcingView(AnalysisView):
    purpose = "Click links and nodes on the canvas to force them down. The scenario itself stays as it is."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.forced = elements_from(self.recall("down", []))
        self.restore = button("Restore all", lambda: self.toggle(self.forced))
        self._pick = Pick("Force down", _HINT, self.toggle, kinds=("link", "node", "shock"))

    def settings(self) -> object:
        return self.forced

    def refresh(self) -> None:
        self.forced = tuple(each for each in self.forced if edits.exists(self.workspace.scenario, each))
        self.remember("down", [list(each) for each in self.forced], [])
        self.restore.visible = bool(self.forced)
        super().refresh()

    def resting_overlay(self) -> Overlay:
        down = edits.taken_down(self.workspace.scenario, self.forced)
        glows = [Highlight(down, MARKED, "Forced down")] if down else []
        return Overlay(down=down, highlights=glows, pick=self._pick)

    def toggle(self, elements: Sequence[Element]) -> None:
        kept = (each for each in self.forced if each not in elements)
        self.forced = (*kept, *(each for each in elements if each not in self.forced))
        self.start()
        self.refresh()

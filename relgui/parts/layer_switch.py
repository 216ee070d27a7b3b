"""The answer card's choice of the layer that is asked about. It shows only where there are circuits."""

from dataclasses import replace

import panel as pn

from relgui.state.workspace import Workspace
from relgui.widgets.basic import TabStrip

_LAYERS = (("links", "Over links"), ("circuits", "Over circuits"))


class LayerSwitch(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._switch = TabStrip("switch", "Layer", _LAYERS, align="center", margin=4)
        self._show()
        self._switch.param.watch(self._choose, "value")
        workspace.document.param.watch(self._show, ["scenario", "question"])

    def __panel__(self) -> TabStrip:
        return self._switch

    def _show(self, *_events: object) -> None:
        scenario = self._workspace.scenario
        has_layer = bool(scenario.layer) or any(circuit.paths for circuit in scenario.circuits)
        self._switch.param.update(
            value=scenario.layer or "links", visible=has_layer and self._workspace.asked.follows_layer
        )

    def _choose(self, event: object) -> None:
        if self._switch.value != (self._workspace.scenario.layer or "links"):
            self._workspace.edit(replace, layer=self._switch.value)

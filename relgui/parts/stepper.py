"""Buttons, a slider and keys that move through numbered steps."""

from typing import Any

import param

from relgui.parts.widgets import Component
from relgui.resources import script, style


class Stepper(Component):
    position = param.Integer(0, doc="From 0, before the first step, to the number of steps.")

    _esm = script("stepper")
    _stylesheets = [style("base"), style("stepper")]  # noqa: RUF012

    def __init__(self, **layout: Any) -> None:
        super().__init__(self._move, **layout)
        self.start(0)

    def start(self, count: int) -> None:
        self._count, self.position = count, 0
        self.show(count)

    def _move(self, message: Any) -> None:
        # Moves by one are relative, so that none is lost while the last is on its way.
        match message:
            case {"by": int(change)}:
                self.position = min(max(self.position + change, 0), self._count)
            case {"to": int(place)}:
                self.position = min(max(place, 0), self._count)

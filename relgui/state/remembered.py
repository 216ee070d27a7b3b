"""What the views of one design are set to, as plain data that is kept and shared with it."""

from collections.abc import Mapping
from typing import Any

import param


class Remembered(param.Parameterized):
    """Values by key. They may come from a link, so one of another type than its default is passed over."""

    revision = param.Integer(0, doc="Counts the changes.")

    def __init__(self, values: Mapping[str, Any] = {}) -> None:
        super().__init__()
        self.values = dict(values)

    def recall(self, key: str, default: Any) -> Any:
        value = self.values.get(key)
        return value if type(value) is type(default) else default

    def remember(self, key: str, value: Any, default: Any) -> None:
        """A default is not stored, so that looking at a view changes nothing."""
        if value == self.values.get(key, default):
            return
        others = {name: known for name, known in self.values.items() if name != key}
        self.values = others if value == default else {**others, key: value}
        self.revision += 1

    def bind(self, key: str, widget: Any) -> None:
        """Set a switch, a checkbox or an entry as it was left, and remember its changes from now on."""
        default = widget.value
        value = self.recall(key, default)
        if value in getattr(widget, "choices", [value]):
            widget.value = value
        changing = "value_input" if "value_input" in widget.param else "value"
        widget.param.watch(lambda event: self.remember(key, event.new, default), changing)

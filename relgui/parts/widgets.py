"""Small widgets in the page's style. Users' text must go through `escape` before it meets `text`."""

import json
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import panel as pn
import panel_material_ui as pmui
import param
from panel.custom import JSComponent

from relgui.resources import script, style
from relgui.state.workspace import Workspace

CARD = {
    "background": "var(--mui-palette-background-paper)",
    "border": "1px solid var(--mui-palette-divider)",
    "border-radius": "12px",
    "overflow": "hidden",
}
# Without these, a flex item refuses to be smaller than its contents.
SHRINKS = {"min-height": "0", "min-width": "0"}


def text(markup: str = "", **layout: Any) -> pn.pane.HTML:
    layout = {"sizing_mode": "stretch_width", "margin": (4, 14), **layout}
    sheets = [style("base"), style("text")]
    return pn.pane.HTML(markup, stylesheets=sheets, disable_math=True, **layout)


def paragraph(words: str, classes: str = "") -> str:
    return f'<p class="{classes}">{escape(words)}</p>' if words else ""


def dot(colour: str) -> str:
    return f'<span class="dot" style="background: {colour}"></span>'


def button(label: str, action: Callable[[], object], **look: Any) -> pmui.Button:
    look = {"variant": "text", "margin": (0, 2), "align": "center", "disable_elevation": True, **look}
    sx = {"whiteSpace": "nowrap", **look.pop("sx", {})}

    def click(_event: object) -> None:
        with pn.io.hold():
            action()

    return pmui.Button(label=label, on_click=click, sx=sx, **look)


def entry(label: str, value: str, **look: Any) -> pmui.TextInput:
    """Text for a later click to read. Read `value_input`, which does not wait for Enter."""
    look = {"size": "small", "margin": (8, 5), "align": "center", **look}
    widget = pmui.TextInput(label=label, **look)
    widget.value = value  # which sets `value_input` too, as the constructor does not
    return widget


def row(*items: Any, **layout: Any) -> pn.Row:
    return pn.Row(*items, **{"sizing_mode": "stretch_width", **layout})


def column(*items: Any, scroll: bool = False, **layout: Any) -> pn.Column:
    """Fills the room that it is given, unless `sizing_mode` says otherwise."""
    styles = {**SHRINKS, **({"overflow-y": "auto"} if scroll else {}), **layout.pop("styles", {})}
    return pn.Column(*items, styles=styles, **{"sizing_mode": "stretch_both", **layout})


def dialog(title: str, *items: Any, width: str = "md") -> pmui.Dialog:
    look: dict[str, Any] = {"title_variant": "h6", "show_close_button": True, "close_on_click": True}
    look["sx"] = {"& [aria-label=close]": {"m": 1.5, "color": "text.secondary"}}
    return pmui.Dialog(*items, title=title, width_option=width, sizing_mode="stretch_width", margin=0, **look)


class Field(pn.viewable.Viewer):
    """Text that Python parses. If `write` raises `InputError`, the page keeps the old value and says why."""

    def __init__(
        self,
        workspace: Workspace,
        label: str,
        read: Callable[[], str],
        write: Callable[[str], object],
        **look: Any,
    ) -> None:
        super().__init__()
        self._workspace, self._read, self._write = workspace, read, write
        self._shown = read()
        look = {"size": "small", "margin": (8, 5), "align": "center", **look}
        self.widget = pmui.TextInput(label=label, value=self._shown, **look)
        self.widget.param.watch(self._take, "value")

    def __panel__(self) -> pmui.TextInput:
        return self.widget

    def refresh(self, *_events: object) -> None:
        self._shown = self.widget.value = self._read()

    def _take(self, _event: object) -> None:
        typed = self.widget.value
        if typed != self._shown:
            with pn.io.hold():
                self._workspace.attempt(lambda: self._write(typed))
                self.refresh()


class Component(JSComponent):
    """A script that shows `state`, which travels as one JSON text, and sends messages back.

    Define subclasses in modules that the page imports at its start: a browser learns of them as it connects.
    """

    __abstract = True
    state = param.String("null")

    def __init__(self, on_message: Callable[[Any], object], **layout: Any) -> None:
        super().__init__(**layout)
        self._on_message = on_message

    def show(self, state: Any) -> None:
        self.state = json.dumps(state)

    def _handle_msg(self, data: Any) -> None:
        with pn.io.hold():
            self._on_message(data)


class TabStrip(Component):
    """A choice of one. `kind` is "row", "rail" or "switch"; an item is a key, a title and perhaps an icon."""

    value = param.String()
    _esm = script("tabs")
    _stylesheets = [style("base"), style("tabs")]  # noqa: RUF012

    def __init__(self, kind: str, label: str, items: Sequence[Sequence[str]], **layout: Any) -> None:
        super().__init__(self._choose, **{"margin": 0, **layout})
        self._about = {"kind": kind, "label": label}
        self.param.watch(self._show, "value")
        self.offer(items, items[0][0])

    def offer(self, items: Sequence[Sequence[str]], value: str) -> None:
        self._items, self.value = items, value
        self._show()

    def _show(self, *_events: object) -> None:
        self.show({**self._about, "items": self._items, "value": self.value})

    def _choose(self, key: Any) -> None:
        if any(key == item[0] for item in self._items):
            self.value = key

"""Small widgets in the page's style. Users' text must go through `escape` before it meets `text`."""

import json
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple

import panel as pn
import panel_material_ui as pmui
import param
from panel.custom import JSComponent

from relgui.resources import script, styles
from relgui.state.workspace import Workspace
from relgui.wording import paragraph as paragraph

# Without these, a flex item refuses to be smaller than its contents.
SHRINKS = {"min-height": "0", "min-width": "0"}


class _Text(pn.pane.HTML):
    """It hides by a class. Panel's script drops a whole update that shows one before it is drawn."""

    _rename: ClassVar = {**pn.pane.HTML._rename, "visible": None}

    @param.depends("visible", watch=True, on_init=True)
    def _hide_by_class(self) -> None:
        others = [name for name in self.css_classes if name != "gone"]
        self.param.update(css_classes=others if self.visible else [*others, "gone"])


def text(markup: str = "", **layout: Any) -> pn.pane.HTML:
    layout = {"sizing_mode": "stretch_width", "margin": (4, 14), **layout}
    return _Text(markup, stylesheets=styles("text"), disable_math=True, **layout)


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


def wrapping_row(*items: Any, **layout: Any) -> pn.Row:
    """Takes a second line on a narrow screen."""
    return row(*items, styles={"flex-wrap": "wrap", "flex": "none", "min-width": "0"}, **layout)


def column(*items: Any, scroll: bool = False, **layout: Any) -> pn.Column:
    """Fills the room that it is given, unless `sizing_mode` says otherwise."""
    look = {**SHRINKS, **({"overflow-y": "auto"} if scroll else {}), **layout.pop("styles", {})}
    return pn.Column(*items, styles=look, **{"sizing_mode": "stretch_both", **layout})


def dialog(title: str, *items: Any, width: str = "md", done: bool = False) -> pmui.Dialog:
    """With `done`, it ends with a button that closes it."""
    look: dict[str, Any] = {"title_variant": "h6", "show_close_button": True, "close_on_click": True}
    look["sx"] = {
        "& [aria-label=close]": {"m": 1.5, "color": "text.secondary"},
        "@media (max-width: 600px)": {"& .MuiDialog-paper": {"m": 1, "width": "100%"}},
    }
    made = pmui.Dialog(*items, title=title, width_option=width, sizing_mode="stretch_width", margin=0, **look)
    if done:
        close = button("Done", lambda: setattr(made, "open", False), variant="contained")
        made.append(row(pn.HSpacer(), close, margin=(10, 3, 8, 3)))
    return made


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


class Action(NamedTuple):
    label: str
    do: "Callable[[], object] | Sequence[Action]"  # or the items of its menu
    icon: str = ""


class Actions(Component):
    """Buttons and menus. `kind` is "bar", whose labels go on a phone, "icons", "link" or "title"."""

    _esm = script("actions")
    _stylesheets = styles("actions")

    def __init__(self, workspace: Workspace, kind: str, *actions: Action) -> None:
        super().__init__(self._take, margin=0, align="center", styles={"flex": "none"})
        self._workspace, self._kind = workspace, kind
        self.offer(*actions)

    def offer(self, *actions: Action) -> None:
        self._actions = actions
        listed = [
            (label, icon, None if callable(do) else [item.label for item in do])
            for label, do, icon in actions
        ]
        self.show({"kind": self._kind, "actions": listed})

    def _take(self, labels: Any) -> None:
        found: Any = self._actions
        for label in labels:
            found = next((action.do for action in found if action.label == label), ())
        if callable(found):
            self._workspace.attempt(found)


class TabStrip(Component):
    """A choice of one. `kind` is "row", "rail" or "switch"; an item is a key, a title and perhaps an icon."""

    value = param.String()
    _esm = script("tabs")
    _stylesheets = styles("tabs")

    def __init__(self, kind: str, label: str, items: Sequence[Sequence[str]], **layout: Any) -> None:
        super().__init__(self._choose, **{"margin": 0, **layout})
        self._about = {"kind": kind, "label": label}
        self.param.watch(self._show, "value")
        self.offer(items, items[0][0])

    def offer(self, items: Sequence[Sequence[str]], value: str) -> None:
        self._items, self.value = items, value
        self._show()

    @property
    def choices(self) -> list[str]:
        return [item[0] for item in self._items]

    def _show(self, *_events: object) -> None:
        self.show({**self._about, "items": self._items, "value": self.value})

    def _choose(self, key: Any) -> None:
        if key in self.choices:
            self.value = key

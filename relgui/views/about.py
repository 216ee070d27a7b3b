"""The scenario's name and description, and its terminals by name."""

from dataclasses import replace

import panel as pn

from relgui.parts.widgets import Field, column, paragraph, text
from relgui.state.workspace import Workspace
from relgui.views.view import View

_WIDE = {"sizing_mode": "stretch_width", "margin": (14, 14, 0, 14), "align": "start", "max_length": 100_000}
_KEYS = (
    "On the canvas: S, D, T and P choose a tool; comma and full stop walk through nodes and links, and Enter "
    "clicks the one reached; arrows move; Delete removes; Ctrl+Z undoes; + and − zoom; F fits."
)


class AboutView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        hint = "Ids or labels with commas between them, or all"
        self._fields = [
            self._text_field("name"),
            self._text_field("description"),
            Field(
                workspace, "Terminals", self._read_terminals, self._write_terminals, helper_text=hint, **_WIDE
            ),
        ]
        self._description = text(margin=14)
        self.follow(workspace.document, "scenario")

    def __panel__(self) -> pn.Column:
        return column(*self._fields, self._description, scroll=True)

    def refresh(self) -> None:
        for field in self._fields:
            field.refresh()
        self._description.object = (
            f"{paragraph(self.workspace.scenario.description)}<br>{paragraph(_KEYS, 'quiet')}"
        )

    def _text_field(self, name: str) -> Field:
        def write(typed: str) -> None:
            self.workspace.edit(replace, cosmetic=True, **{name: typed})

        return Field(
            self.workspace, name.capitalize(), lambda: getattr(self.workspace.scenario, name), write, **_WIDE
        )

    def _read_terminals(self) -> str:
        terminals = self.workspace.scenario.terminals
        return terminals if terminals == "all" else ", ".join(terminals)

    def _write_terminals(self, typed: str) -> None:
        names = [name.strip() for name in typed.split(",") if name.strip()]
        chosen = self.workspace.scenario.at(terminals="all" if typed.strip().lower() == "all" else names)
        chosen.require_terminals()
        self.workspace.document.commit(chosen)

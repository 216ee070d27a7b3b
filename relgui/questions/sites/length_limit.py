"""The limit on the length of a site's route. Until there is one, it is a link and no field."""

import panel as pn

from relcore.front.scenarios import (
    InputError,
    Scenario,
    has_length_limit,
    length_limit_text,
    with_typed_length_limit,
)
from relcore.questions.sites.limits import missing_lengths_text
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Action, Actions, Field, row, text
from relgui.wording import paragraph

_HINT = "Such as 300 km, 3 ms of round trip, or 2× the usual distance."


class LengthLimit(pn.viewable.Viewer):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._is_opened = workspace, False
        self.opener = Actions(workspace, "link", Action("Limit the length", self._open))
        self.opener.margin = (0, 8)
        self._field = Field(workspace, "Served only within", self._typed, self._set, width=230)
        self._hint = text(align="center", margin=(0, 6), styles={"contain": "inline-size"})
        self._row = row(self._field, self._hint, margin=(4, 9, 0, 9), styles={"flex": "none"})

    def __panel__(self) -> pn.Row:
        return self._row

    def refresh(self) -> None:
        scenario = self._workspace.scenario
        is_limited = has_length_limit(scenario)
        self._row.visible = bool(scenario.sources) and (is_limited or self._is_opened)
        has_lengths = any(link.length_km is not None for link in scenario.links)
        self.opener.visible = bool(scenario.sources) and has_lengths and not self._row.visible
        self._hint.object = paragraph("Empty it for no limit." if is_limited else _HINT, "quiet small")
        self._field.refresh()

    def _open(self) -> None:
        self._is_opened = True
        self.refresh()

    def _typed(self) -> str:
        return length_limit_text(self._workspace.scenario, is_brief=True)

    def _set(self, typed: str) -> None:
        self._workspace.edit(_limited, typed)


def _limited(scenario: Scenario, typed: str) -> Scenario:
    limited = with_typed_length_limit(scenario, typed)
    if has_length_limit(limited) and (missing := missing_lengths_text(limited)):
        raise InputError(f"{missing} Lengths are set under Network, in Links.")
    return limited

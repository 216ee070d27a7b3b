"""The further path that would leave each circuit down least, to apply."""

from collections.abc import Iterable
from functools import partial
from html import escape
from typing import Any

import panel as pn

from relcore.front.answers import Findings, Names, change_text
from relcore.front.runs import number_text
from relcore.front.scenarios import Element, Scenario, counted, path_text
from relcore.questions.circuits.answer import Protection, with_protection
from relcore.questions.circuits.listings import protection_listing
from relcore.questions.circuits.question import CircuitsQuestion
from relgui.questions.circuits.overlays import chosen_circuits, paths_overlay
from relgui.state.jobs import Work
from relgui.state.overlay import Overlay
from relgui.state.workspace import Workspace
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import button, paragraph
from relgui.widgets.table import Table
from relgui.wording import bold

_MOST_UNASKED = 200
_NONE_CHOSEN = "Choose the circuits to protect or to route, under Risks, in Circuits."


class ProtectView(AnalysisView):
    action = "Find paths"
    purpose = "Which further path would leave each circuit down least, with shared risks counted?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = Table("Protection", workspace.document.select)
        self._apply = button("Apply", self._add_paths, variant="contained")
        self._shown: list[Protection] = []  # what Apply would add
        self._chosen_beyond: tuple[str, ...] = ()
        self.body.objects = [self._table]

    def __panel__(self) -> pn.Column:
        return self.layout(actions=[self._apply])

    @property
    def obstacle(self) -> str:
        return super().obstacle or ("" if self.settings() else f"{self.purpose} {_NONE_CHOSEN}")

    def settings(self) -> tuple[str, ...]:
        """The circuits with paths, unless they are very many; and any others that were chosen last."""
        scenario = self.workspace.scenario
        usual = [one.id for one in scenario.circuits if one.paths or len(scenario.circuits) == 1]
        usual = usual if len(usual) <= _MOST_UNASKED else []
        chosen = [one.id for one in chosen_circuits(self.workspace) if one.id not in usual]
        if not set(chosen) <= set(self._chosen_beyond):  # a click within the table starts no new search
            self._chosen_beyond = tuple(chosen)
        return tuple(
            name for name in dict.fromkeys((*usual, *self._chosen_beyond)) if name in scenario.circuit_index
        )

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(partial(CircuitsQuestion().protect, scenario, self.settings()))

    def refresh(self) -> None:
        super().refresh()
        self._apply.visible = bool(self.found and self._shown) and not (self.job.stale or self.job.running)
        self._apply.label = f"Apply to {len(self._shown):,} circuits" if self._shown[1:] else "Apply"

    def draw(self, scenario: Scenario, value: Findings[Protection]) -> Iterable[str]:
        listing = protection_listing(sorted(value, key=_gain, reverse=True), Names(scenario))
        self._table.take(listing, but=["It is"])
        return ["Click a circuit to see its new path, or choose several to apply together.", *value.notes]

    def paint(self, scenario: Scenario, value: Findings[Protection]) -> Overlay | None:
        selection = self.workspace.document.selection
        rows = [row for row in value if ("circuit", row.id) in selection] or sorted(value, key=_gain)[-1:]
        self._table.mark({Element("circuit", row.id) for row in rows})
        self._shown = [row for row in rows if row.added]
        circuits = [scenario.part(Element("circuit", row.id)) for row in rows]
        if len(rows) != 1:
            self.headline.object = paragraph(
                f"{counted(len(self._shown), 'circuit')} can get a further path."
            )
        elif not rows[0].added:
            self.headline.object = f"<p>No further path helps {bold(rows[0].id)}.</p>"
        else:
            [row] = rows
            paths = " and ".join(escape(path_text(path, scenario, circuits[0])) for path in row.added)
            look = "good" if row.estimate < row.before else "bad"
            self.headline.object = (
                f"<p>Give {bold(row.id)} the {'paths' if row.added[1:] else 'path'} {paths}. "
                f"Its chance of being down goes from {number_text(row.before, 3)} to "
                f"<b>{number_text(row.estimate, 3)}</b>: "
                f'<span class="{look}">{change_text(row.before, row.estimate)}</span>. '
                f"{'No choice does better.' if row.optimal else 'A better choice may exist.'}</p>"
            )
        return paths_overlay(scenario, circuits[:2], new=[path for row in rows for path in row.added])

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows()

    def _add_paths(self) -> None:
        if self._shown and not self.job.stale:
            done = f"Added {counted(sum(len(row.added) for row in self._shown), 'path')}."
            self.build(partial(with_protection, protection=tuple(self._shown)), done)


def _gain(row: Protection) -> float:
    return row.before - row.estimate

"""Every circuit, the worst first, and what the paths of the chosen one or two share."""

from html import escape
from typing import Any

import panel as pn

from relcore.front.answers import A_YEAR, Names, of_kind, still_open, without_kind
from relcore.front.runs import downtime_text, hours_text, how_often_text, number_text
from relcore.front.scenarios import Circuit, Element, Scenario, counted
from relcore.questions.circuits.answer import CircuitRow, SharedRisk
from relcore.questions.circuits.listings import breach_text, shared_listing
from relcore.questions.circuits.question import CircuitsAnswer, CircuitsQuestion
from relgui.questions.circuits import PROTECT
from relgui.questions.circuits.overlays import chosen_circuits, paths_overlay
from relgui.state.workspace import Workspace
from relgui.views.view import View
from relgui.widgets.basic import SHRINKS, button, column, paragraph, row, text
from relgui.widgets.table import Table
from relgui.wording import bold

_ROW_PIXELS = 33
_IN_THE_SENTENCE = ("Between", "Outages", "Each", "Round trip", "Breach", A_YEAR.title)  # no room for them


class CircuitsView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._job = workspace.job(announce_errors=True)
        self._circuits = Table("Circuits", workspace.document.select)
        self._shared = Table("What they share")
        self._headline, self._notes = text(margin=(8, 4, 4, 14)), text(margin=(2, 14, 8, 14))
        self._protect = button(
            "Protect",
            lambda: setattr(workspace, "view", PROTECT.key),
            variant="outlined",
            margin=(4, 12, 4, 4),
        )
        self._listed: tuple[object, object] = (None, None)
        self._asked: object = None
        self.follow(workspace, "answers")
        self.follow(workspace.document, "scenario", "selection", "problem")
        self.follow(self._job, "running")

    def __panel__(self) -> pn.Column:
        about = row(self._headline, self._protect, styles={"flex": "none"})
        return column(self._circuits, about, self._shared, self._notes)

    def rows(self) -> list[dict[str, Any]]:
        answer, scenario = self.workspace.answer, self.workspace.posed
        return answer.listings(Names(scenario))[0].records() if answer else []

    def refresh(self) -> None:
        workspace, scenario, answer = self.workspace, self.workspace.posed, self.workspace.answer
        self._circuits.styles = {**self._circuits.styles, "opacity": "1" if answer else "0.45"}
        self._circuits.visible = not workspace.obstacle
        chosen = chosen_circuits(workspace) or (
            list(scenario.circuits) if len(scenario.circuits) == 1 else []
        )
        is_detailed = bool(answer) and 0 < len(chosen) <= 2
        self._protect.visible = is_detailed and len(chosen) == 1
        self._notes.visible = bool(answer) and not is_detailed
        if answer and (self._listed[0] is not answer or self._listed[1] is not scenario):
            self._listed = answer, scenario
            self._list(scenario, answer)
        self._circuits.mark(workspace.document.selection)
        if is_detailed:
            self._show_details(scenario, answer, chosen)
            return
        advice = "Click a circuit to see its paths. Ctrl-click a second for what the two share."
        self._headline.object = paragraph(advice) if answer else paragraph(workspace.obstacle, "empty")
        self._shared.visible, self.overlay = False, None

    def _list(self, scenario: Scenario, answer: CircuitsAnswer) -> None:
        [listing] = answer.listings(Names(scenario), scenario.target)
        self._circuits.take(listing, but=_IN_THE_SENTENCE)
        notes = [
            *without_kind(still_open(answer.notes, self.workspace.checks), "missing"),
            answer.question.model_limits,
        ]
        if of_kind(answer.notes, "missing"):
            notes.append("Give repair times under Network, in Rates, to see how often and how long.")
        self._notes.object = paragraph(" ".join(notes), "quiet small")

    def _show_details(self, scenario: Scenario, answer: CircuitsAnswer, chosen: list[Circuit]) -> None:
        ids = [circuit.id for circuit in chosen]
        asked = self.workspace.document.problem, ids
        if asked != self._asked:
            self._asked = asked
            self._job.start(lambda _control: (asked, CircuitsQuestion().shared(scenario, ids)))
        is_known = bool(self._job.value) and self._job.value[0] == asked
        shared: tuple[SharedRisk, ...] = self._job.value[1] if is_known else ()
        names, sharing = Names(scenario), _sharing_markup(chosen, shared) if is_known else ""
        tallest = f"{_ROW_PIXELS * (1 + min(len(shared), 3))}px"
        self._shared.param.update(visible=bool(shared), styles={**SHRINKS, "max-height": tallest})
        self._shared.take(shared_listing(shared, names))
        if len(chosen) == 1:
            own = next(one for one in answer.found.circuits if one.id == ids[0])
            sharing = f"{_row_markup(own, answer.found.period_hours, names)} {sharing}"
        self._headline.object = f"<p>{sharing}</p>"
        self.overlay = paths_overlay(scenario, chosen, [Element(risk.kind, risk.id) for risk in shared])


def _row_markup(own: CircuitRow, period_hours: float, names: Names) -> str:
    facts = []
    if own.trusted and (time := downtime_text(own.estimate)):
        facts.append(f"Down {time} a year.")
    if own.per_year and own.mean_hours:
        facts.append(f"It fails {how_often_text(own.per_year)}, for {hours_text(own.mean_hours)}.")
    if own.breach is not None:
        chance = breach_text(own.breach, own.breach_is_rough)
        facts.append(f"The chance of a breach in {hours_text(period_hours)} is {chance}.")
    if own.round_trip_ms is not None:
        usual, longest = (number_text(ms, 3) for ms in (own.round_trip_ms, own.longest_round_trip_ms))
        at_most = f", and {longest} ms at most" if own.longest_round_trip_ms and longest != usual else ""
        facts.append(f"A round trip takes {usual} ms{at_most}.")
    return f"{bold(own.id)} ({escape(names.ends(own.source, own.target))}). {' '.join(facts)}"


def _sharing_markup(chosen: list[Circuit], shared: tuple[SharedRisk, ...]) -> str:
    risks = (
        f'<b class="bad">{counted(len(shared), "risk")}</b>:' if shared else '<b class="good">nothing</b>.'
    )
    if len(chosen) == 2:
        return f"{bold(chosen[0].id)} and {bold(chosen[1].id)} share {risks}"
    if len(chosen[0].paths) == 1:
        return '<b class="warn">It has one path</b>, so any failure along that takes it down.'
    return f"{'Its paths' if chosen[0].paths else 'All its routes'} share {risks}"

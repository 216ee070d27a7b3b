"""How often contact is lost and for how long, and the chance of breaking a contract."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import panel as pn

from relcore.front.analyses import OUTAGES_MODEL, Outages, breach_text, outages_facts
from relcore.front.answers import Budget, Names, Question, as_plain, missing_repairs
from relcore.front.runs import hours_text
from relcore.front.scenarios import (
    MONTH_HOURS,
    Contract,
    InputError,
    Scenario,
    parse_hours,
    plainly,
    positive,
    quoted,
    read_target,
    spelt_hours,
)
from relgui.questions.target import typed_target
from relgui.state.jobs import Work
from relgui.state.workspace import Workspace
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import Field, paragraph, text
from relgui.wording import bold, standing_markup

_USUAL_TARGET = 1e-4
_ALLOWANCE = "outages.allowance"  # an availability is shown as it was typed, and holds for any period
_REMEDY = "type one above for all that have none."


class OutagesView(AnalysisView):
    action = "Work it out"
    purpose = "How often do the terminals lose contact, for how long, and will that break a contract?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._fields = [
            Field(workspace, "Contract allows", self._allowed, self._set_allowance, width=132),
            Field(
                workspace,
                "In each",
                lambda: _exact_hours(self._contract().period_hours),
                self._set_period,
                width=104,
            ),
            Field(workspace, "Default repair time", self._repair_time, self._set_repair_time, width=150),
        ]
        self._figures = text(margin=(0, 14))
        self.body.objects = [self._figures]

    def __panel__(self) -> pn.Column:
        return self.layout(*self._fields)

    @property
    def obstacle(self) -> str:
        return super().obstacle or missing_repairs(self.workspace.scenario, _REMEDY) or ""

    def settings(self) -> object:
        return self._contract()

    def narrowed(self) -> Question:
        """Return the question whose outages are meant."""
        return self.workspace.asked

    def refresh(self) -> None:
        for field in self._fields:
            field.refresh()
        super().refresh()

    def work(self, scenario: Scenario) -> Work:
        question, contract = self.narrowed(), self._contract()

        def solve(budget: Budget) -> _Found:
            found = question.outages(scenario, contract, budget)
            return _Found(question, found, found.complete)

        return self.budgeted(solve)

    def draw(self, scenario: Scenario, value: "_Found") -> Iterable[str]:
        found = value.outages
        tiles = "".join(f"<span>{fact.name}<b>{fact.text}</b></span>" for fact in outages_facts(found))
        markup = f'<div class="tiles">{tiles}</div>'
        if breach := breach_text(found, bold):
            markup += f'<p class="sentence">{breach}</p>'
        warnings = "".join(paragraph(warning, "notice warn small") for warning in found.warnings)
        self._figures.object = f'<div class="step">{markup}</div>{warnings}'
        return [OUTAGES_MODEL, *found.notes]

    def paint(self, scenario: Scenario, value: "_Found") -> None:
        subject = value.question.outages_subject(Names(scenario), bold)
        self.headline.object = f"<p>{subject}: {standing_markup(value.outages)}</p>"

    def rows(self) -> list[dict[str, Any]]:
        return [as_plain(self.found.value.outages)] if self.found else []

    def _contract(self) -> Contract:
        """Return the scenario's own, or else its target as an allowance for each month."""
        scenario = self.workspace.scenario
        return scenario.contract or Contract(MONTH_HOURS, (scenario.target or _USUAL_TARGET) * MONTH_HOURS)

    def _allowed(self) -> str:
        scenario, contract = self.workspace.scenario, self._contract()
        if not scenario.contract:
            return typed_target(scenario.target or _USUAL_TARGET)
        typed = self._desk.entries.recall(_ALLOWANCE, "")
        with suppress(InputError):
            if _hours_allowed(typed, contract.period_hours) == contract.allow_hours:
                return typed
        return _exact_hours(contract.allow_hours)

    def _set_allowance(self, typed: str) -> None:
        self._set_contract(self._contract().period_hours, typed.strip())

    def _set_period(self, typed: str) -> None:
        self._set_contract(positive(parse_hours(typed), "The period"), self._allowed())

    def _set_contract(self, period: float, allowance: str) -> None:
        contract = Contract(period, _hours_allowed(allowance, period)) if allowance else None
        self._desk.entries.remember(_ALLOWANCE, allowance, "")
        self.workspace.edit(replace, cosmetic=True, contract=contract)
        self.refresh()

    def _repair_time(self) -> str:
        hours = self.workspace.scenario.mttr_hours
        return f"{hours:g} h" if hours else ""

    def _set_repair_time(self, typed: str) -> None:
        self.workspace.edit(replace, mttr_hours=parse_hours(typed) if typed.strip() else None)


class _Found(NamedTuple):
    question: Question
    outages: Outages
    complete: bool


def _exact_hours(hours: float) -> str:
    """In the usual unit, if that reads back as the same time."""
    usual = hours_text(hours)
    return usual if math.isclose(parse_hours(usual), hours) else f"{hours:.10g} h"


def _hours_allowed(typed: str, period: float) -> float:
    """From an availability, or from a time with its unit."""
    if any(map(str.isalpha, typed)) and (hours := spelt_hours(plainly(typed))) is not None:
        return hours
    try:
        return read_target(typed) * period
    except InputError:
        raise InputError(
            f"{quoted(typed)} is neither an availability, as 99.99%, nor a time, as 45 min."
        ) from None

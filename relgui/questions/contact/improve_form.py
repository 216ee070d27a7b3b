"""What the search for new links or actions may buy, and what that costs."""

import math
from collections import Counter
from collections.abc import Callable
from statistics import median
from typing import Any

import panel as pn
import panel_material_ui as pmui
import param

from relcore.front.analyses import Brief, Improvement, find_improvement
from relcore.front.answers import Budget
from relcore.front.runs import cost_unit, mixed_costs, number_text, parse_candidates
from relcore.front.scenarios import (
    FibreCuts,
    InputError,
    Scenario,
    law_text,
    parse_count,
    parse_failure,
    parse_number,
    whole,
)
from relgui.state.workspace import Workspace
from relgui.widgets.basic import TabStrip, column, entry, paragraph, text, wrapping_row

_AIMS = (("target", "Meet the target"), ("best", "Best for a budget"))
_LAW = "improve.law"
_SOURCES = (("pairs", "All absent pairs"), ("own", "My candidates"))


def usual_law(scenario: Scenario) -> str:
    """The law that most links follow, if a new link can follow it too, or else ε or a middling link's."""
    if scenario.link_class:
        return f"class {scenario.link_class}"
    for law, count in Counter(link.failure for link in scenario.links).most_common(1):
        member = next(link for link in scenario.links if link.failure == law)
        lacks_lengths = isinstance(scenario.law(member), FibreCuts) and cost_unit(scenario) != "km"
        if law and 2 * count > len(scenario.links) and not lacks_lengths:
            return law_text(law)
    chances = scenario.probabilities[: len(scenario.links)]
    return "ε" if scenario.depends_on_epsilon or not chances else number_text(median(chances), 3)


def length_words(scenario: Scenario) -> str:
    """The page places every node, so without lon and lat a length is only that of the drawing."""
    if cost_unit(scenario) == "km":
        return "its great-circle length in km"
    places = {node.id: (node.x or 0.0, node.y or 0.0) for node in scenario.nodes}
    lengths = [math.dist(places[link.source], places[link.target]) for link in scenario.links]
    typical = f" (a typical link here is {number_text(median(lengths), 3)})" if lengths else ""
    return f"its length as drawn, not km{typical}"


def _candidates(typed: str) -> list[tuple]:
    rows = parse_candidates(typed)
    if mixed := mixed_costs(rows):
        raise InputError(
            f"{mixed} Give each its cost, or none, since a length cannot be weighed against a price."
        )
    return rows


class ImproveForm(pn.viewable.Viewer):
    revision = param.Integer(0, doc="Counts the visitor's changes.")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._aim = TabStrip("switch", "Aim", _AIMS, align="center", margin=(8, 5))
        self._described: tuple[object, str] = (None, "")
        self._suggested = usual_law(workspace.scenario)
        self._add = entry("Links to add", "2", width=104)
        self._budget = entry("Budget", "", width=104)
        # Entries of their own, so that a budget in km is never taken for a price.
        self._most = entry("Most actions", "", width=112, placeholder="any")
        self._money = entry("Money to spend", "", width=136, placeholder="any")
        self._law = entry("New links fail with", self._suggested, sizing_mode="stretch_width", min_width=170)
        self._source = TabStrip("switch", "Candidates", _SOURCES, align="center")
        self._costs = text(align="center", margin=(2, 0, 2, 10), min_width=150)
        self._own = pmui.TextAreaInput(
            label="Candidates: from, to, cost",
            placeholder="Oslo, Bergen, 120",
            rows=2,
            max_length=1_000_000,
            size="small",
            sizing_mode="stretch_width",
            margin=(10, 12, 0, 14),
            visible=False,
        )
        entries = workspace.desk.entries
        typed = {"aim": self._aim, "add": self._add, "budget": self._budget, "source": self._source}
        for name, widget in {
            **typed,
            "candidates": self._own,
            "most": self._most,
            "money": self._money,
        }.items():
            entries.bind(f"improve.{name}", widget)
        self._law.value = entries.recall(_LAW, "") or self._suggested
        self._law.param.watch(self._remember_law, "value_input")
        for widget in (self._add, self._budget, self._law, self._own, self._most, self._money):
            widget.param.watch(self._count_change, "value_input")
        for switch in (self._source, self._aim):
            switch.param.watch(self._count_change, "value")

    def __panel__(self) -> pn.Column:
        return column(
            wrapping_row(
                self._aim, self._add, self._budget, self._law, self._most, self._money, margin=(6, 7, 0, 9)
            ),
            wrapping_row(self._source, self._costs, margin=(0, 12, 0, 14)),
            self._own,
            sizing_mode="stretch_width",
            styles={"flex": "none"},
        )

    def refresh(self) -> None:
        scenario, source = self._workspace.scenario, self._source.value
        self._aim.visible = bool(self._workspace.scenario.target)
        buys, is_limited = bool(scenario.actions), self._target() is None
        self._add.visible = self._budget.visible = is_limited and not buys
        self._most.visible = self._money.visible = is_limited and buys
        self._law.visible = self._source.visible = self._costs.visible = not buys
        if self._described[0] is scenario and self._described[1] == source:
            return
        self._described = (scenario, source)
        self._own.visible = source == "own" and not buys
        whose = "Costs are in your own unit. With none given, a link" if source == "own" else "A link"
        self._costs.object = paragraph(f"{whose} costs {length_words(scenario)}.", "quiet small")
        untouched, self._suggested = self._law.value_input == self._suggested, usual_law(scenario)
        if untouched:
            self._law.value = self._suggested

    def settings(self) -> tuple[Any, ...]:
        scenario = self._workspace.scenario
        if scenario.actions:
            return (
                self._most.value_input.strip(),
                self._money.value_input.strip(),
                self._target(),
                scenario.actions,
            )
        places = None if cost_unit(scenario) == "km" else [(node.x, node.y) for node in scenario.nodes]
        return *self._typed(), self._target(), places

    def search(self, scenario: Scenario) -> Callable[[Budget], Improvement]:
        """The typed text is read inside the job, whose bar then shows any complaint."""
        if scenario.actions:
            return self._choice_of_actions(scenario)
        add, money, law, own = self._typed()
        target, question = self._target(), self._workspace.asked
        unit = "km" if cost_unit(scenario) == "km" else ""
        if target:
            add = money = ""

        def work(budget: Budget) -> Improvement:
            brief = Brief(
                add=whole(parse_count(add), "The number of links to add", 1) if add else None,
                money=parse_number(money, unit) if money else None,
                target=target,
                candidates=None if own is None else _candidates(own),
                law=None if law == "ε" and not scenario.link_class else parse_failure(law),
            )
            return find_improvement(question, scenario, brief, budget)

        return work

    def _choice_of_actions(self, scenario: Scenario) -> Callable[[Budget], Improvement]:
        most, money = (widget.value_input.strip() for widget in (self._most, self._money))
        target, question = self._target(), self._workspace.asked

        def work(budget: Budget) -> Improvement:
            brief = Brief(target=target)
            if not target:
                count = parse_count(most) if most else len(scenario.actions)
                brief = Brief(add=count, money=parse_number(money) if money else None)
            return find_improvement(question, scenario, brief, budget)

        return work

    @property
    def limits_actions(self) -> bool:
        return any(widget.visible and widget.value_input.strip() for widget in (self._most, self._money))

    def _target(self) -> float | None:
        return self._workspace.scenario.target if self._aim.value == "target" else None

    def _typed(self) -> tuple[str, str, str, str | None]:
        add, budget, law = (widget.value_input.strip() for widget in (self._add, self._budget, self._law))
        return add, budget, law, self._own.value_input if self._source.value == "own" else None

    def _remember_law(self, event: Any) -> None:
        """The suggested law follows the network, so only another is remembered."""
        self._workspace.desk.entries.remember(_LAW, "" if event.new == self._suggested else event.new, "")

    def _count_change(self, _event: object) -> None:
        self.revision += 1

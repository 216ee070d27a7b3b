"""The best links to add, or actions to buy: unreliability against cost, and a proposal to apply."""

from collections.abc import Iterable
from functools import partial
from html import escape
from typing import Any

import panel as pn

from relcore.front.analyses import Improvement, Proposal, actions_listing, yearly_text
from relcore.front.answers import Column, Names, action_text, change_text, of_kind
from relcore.front.runs import amount_text, number_text, with_links
from relcore.front.scenarios import Action, Element, Scenario, counted
from relgui.plots.chart import Axis, Chart, Mark, Series, log_extent
from relgui.questions.contact.improve_form import ImproveForm
from relgui.state.jobs import Work
from relgui.state.overlay import ExtraLink, Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import GOOD, MARKED, NEUTRAL
from relgui.views.analysis import AnalysisView
from relgui.views.planning.actions import actions_overlay
from relgui.widgets.basic import TabStrip, button, column, paragraph
from relgui.widgets.plot import Plot
from relgui.widgets.table import Table
from relgui.wording import standing_markup

_MOST_LINKS_FOLLOWED = 40
_WHAT_CHANGES = {
    "unreliability": ("Time apart", "The unreliability"),
    "worst site": ("The worst site's downtime", "The worst site's chance"),
    "worst circuit": ("The worst circuit's downtime", "The worst circuit's chance"),
    "circuits expected down": ("What is lost in", "The number of circuits expected to be down"),
    "expected cut off": ("What is lost in", "The weight expected to be cut off"),
}
_COST_TITLES = {"km": "Cost (km of new links)", "drawn length": "Cost (length as drawn)", "cost": "Your cost"}
_FOR_LINKS = (
    "Find links",
    "Which new links would help most? Give a number of links or a budget, or set a target.",
)
_FOR_ACTIONS = "Choose", "Which of the actions would help most? Give the money to spend, or set a target."
_SHOWN = (("curve", "Curve"), ("list", "What to buy"))
_MOST_NAMED = 3


class ImproveView(AnalysisView):
    action, purpose = _FOR_LINKS

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._form = ImproveForm(workspace)
        self._listed: Improvement | None = None
        self._chosen = 0
        self.plot = Plot(workspace, self._tapped)
        self._steps = [
            button("Cheaper", lambda: self._choose(self._chosen - 1)),
            button("Better", lambda: self._choose(self._chosen + 1)),
        ]
        self._apply = button("Apply", self._build, variant="contained")
        self._shown = TabStrip("switch", "Show", _SHOWN, align="center", margin=(0, 5))
        self._plotted, self._table = column(self.plot), Table("What to buy")
        self.body.objects = [self._plotted, self._table]
        self.keep_looks(shown=self._shown)
        self.follow(self._shown, "value")
        self.follow(self._form, "revision")

    def __panel__(self) -> pn.Column:
        return self.layout(actions=[self._shown, *self._steps, self._apply], above=[self._form])

    def settings(self) -> object:
        return self._form.settings()

    def follows_edits(self) -> bool:
        """A search is never begun unasked, nor while the candidates are being typed."""
        found, scenario = self.found, self.workspace.posed
        problem = self.workspace.document.problem
        edited = found is not None and (found.inputs[0] != problem or found.scenario.nodes != scenario.nodes)
        buys = scenario.actions or (found and found.scenario.actions)
        return edited and not buys and len(scenario.links) <= _MOST_LINKS_FOLLOWED

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(self._form.search(scenario))

    def refresh(self) -> None:
        self.action, self.purpose = _FOR_ACTIONS if self.workspace.scenario.actions else _FOR_LINKS
        self._form.refresh()
        super().refresh()
        current = self.found is not None and not self.job.stale and not self.job.running
        self._apply.visible = current and self._chosen > 0
        for step in self._steps:
            step.visible = current and self._listed is not None and len(self._listed.curve) > 2
        self._shown.visible = bool(self.found and self._listed and self._listed.curve[-1].actions)
        self._table.visible = self._shown.visible and self._shown.value == "list"
        self._plotted.visible = not self._table.visible

    def rows(self) -> list[dict[str, Any]]:
        return self._table.rows() if self._table.visible else super().rows()

    def draw(self, scenario: Scenario, value: Improvement) -> Iterable[str]:
        if not value.curve:
            self._listed, self._chosen = None, 0
            return value.notes
        if value is not self._listed:
            takes_all = value.met or value.closest or self._form.limits_actions
            self._listed, self._chosen = (
                value,
                value.curve.index(value.curve[-1] if takes_all else value.knee),
            )
        notes = [note for note in value.notes if note != _verdict(value, value.curve[-1])]
        if value.best_possible is not None and not value.optimal:
            notes.append(f"No allowed choice gets below {number_text(value.best_possible, 3)}.")
        if value.contributions:
            notes.append(actions_listing(value).about)
        return ["Each point is a proposal: click one.", *notes] if len(value.curve) > 2 else notes

    def paint(self, scenario: Scenario, value: Improvement) -> Overlay | None:
        if not value.curve:
            self.plot.clear()
            self.headline.object = ""
            return None
        proposal = value.curve[self._chosen]
        self.plot.show(proposals_chart(scenario, value, self._chosen))
        verdict = paragraph(_verdict(value, proposal), "good" if _meets(value, proposal) else "bad")
        if not (proposal.links or proposal.actions):
            noun = "action" if scenario.actions else "link"
            self.headline.object = verdict or paragraph(
                f"No {noun} that is allowed would help."
                if value.complete
                else f"No {noun} that helps has been found yet."
            )
            return None
        cost = f"{proposal.cost:,.0f}" if proposal.cost >= 100 else number_text(proposal.cost, 3)
        price = {"km": f"{cost} km", "drawn length": f"{cost} as drawn"}.get(value.cost_unit, f"cost {cost}")
        verb = "Buy" if proposal.actions else "Add"
        self.headline.object = (
            f"{verdict}<p>{verb} <b>{escape(_bought_text(scenario, proposal))}</b> ({price}).</p>"
            f"<p>{_gain_markup(value, proposal.unreliability)}: "
            f'<span class="good">{change_text(value.before, proposal.unreliability)}</span>. '
            f"{standing_markup(value)}</p>"
        )
        if proposal.actions:
            self._list(scenario, value, proposal)
            return actions_overlay(scenario, _actions_of(scenario, proposal))
        ends = {Element("node", end) for link in proposal.links for end in (link.source, link.target)}
        return Overlay(
            extra_links=[ExtraLink(link.source, link.target) for link in proposal.links],
            highlights=[Highlight(ends, GOOD)],
        )

    def target_met(self) -> float | None:
        found = self._listed
        return found.target if found and _meets(found, found.curve[self._chosen]) else None

    def _list(self, scenario: Scenario, found: Improvement, proposal: Proposal) -> None:
        """Only the best proposal was solved without each of its actions."""
        if proposal is found.curve[-1] and len(found.contributions) == len(proposal.actions):
            self._table.take(actions_listing(found))
            return
        rows = {one.id: (one.id, one.cost, action_text(one)) for one in _actions_of(scenario, proposal)}
        self._table.fill((Column("Buy"), Column("Cost", amount_text, "number"), Column("What it does")), rows)

    def _tapped(self, cost: float, _y: float) -> None:
        """The proposal nearest in cost, so that a click need not hit a point."""
        gaps = [abs(proposal.cost - cost) for proposal in self._listed.curve] if self._listed else [0.0]
        self._choose(gaps.index(min(gaps)))

    def _choose(self, place: int) -> None:
        if self._listed:
            self._chosen = min(max(place, 1), len(self._listed.curve) - 1)
            self.refresh()

    def _build(self) -> None:
        if not self.found or self.job.stale:
            return
        proposal = self.found.value.curve[self._chosen]
        if bought := _actions_of(self.workspace.scenario, proposal):
            done = f"Carried out {counted(len(bought), 'action')}, for {amount_text(proposal.cost)}."
            self.build(proposal.applied_to, done, bought=bought)
            return
        links, is_priced = proposal.links, self.found.value.cost_unit == "cost"
        added = with_links(self.workspace.scenario, links).links[-len(links) :]
        prices = {link.id: offer.cost for link, offer in zip(added, links, strict=True)} if is_priced else {}
        self.build(partial(with_links, added=links), f"Added {counted(len(links), 'link')}.", prices)


def proposals_chart(scenario: Scenario, found: Improvement, chosen: int) -> Chart:
    heights = [proposal.unreliability for proposal in found.curve]
    # A bound far below would flatten the curve, and is then left to the notes.
    bound = 0.0 if found.optimal else found.best_possible or 0.0
    bounds = [bound] if bound and bound >= min(heights) ** 2 / max(heights) else []
    low, high = log_extent([*heights, *bounds], 0.02)
    marks = [
        Mark(
            each.cost,
            max(each.unreliability, low),
            _bought_text(scenario, each) or "As it stands",
            found.trusted,
        )
        for each in found.curve
    ]
    dearest, room = found.curve[-1].cost or 1.0, (high / low) ** 0.1  # for the ring round the chosen point
    return Chart(
        f"{found.quantity.capitalize()} against the cost of {'actions' if scenario.actions else 'new links'}",
        Axis(_COST_TITLES.get(found.cost_unit, "Cost"), extent=(-0.05 * dearest, 1.05 * dearest)),
        Axis(found.quantity.capitalize(), True, (low / room, high * room), "short"),
        [
            Series("proposals", GOOD, marks, "steps"),
            Series("chosen", MARKED, [marks[chosen]], "ring"),
            *(Series("at the very best", NEUTRAL, [Mark(0, bound)], "level") for bound in bounds),
        ],
    )


def _meets(found: Improvement, proposal: Proposal) -> bool:
    return bool(found.met) and proposal is found.curve[-1]


def _verdict(found: Improvement, proposal: Proposal) -> str:
    if found.target is None:
        return ""
    if _meets(found, proposal):
        return (
            "This meets the target." if proposal.links or proposal.actions else "The target is met already."
        )
    return next(iter(of_kind(found.notes, "obstacle")), "This falls short of the target.")


def _gain_markup(found: Improvement, after: float) -> str:
    before, (time, amount) = found.before, _WHAT_CHANGES[found.quantity]
    yearly = [yearly_text(found, value) for value in (before, after)]
    if all(yearly):
        return f"{time} a year goes from {yearly[0]} to <b>{yearly[1]}</b>"
    return f"{amount} goes from {number_text(before, 3)} to <b>{number_text(after, 3)}</b>"


def _actions_of(scenario: Scenario, proposal: Proposal) -> list[Action]:
    return [scenario.actions[scenario.action_index[name]] for name in proposal.actions]


def _bought_text(scenario: Scenario, proposal: Proposal) -> str:
    if len(proposal.actions) > _MOST_NAMED:
        return counted(len(proposal.actions), "action")
    if proposal.actions:
        return ", ".join(proposal.actions)
    names = Names(scenario)
    return ", ".join(names.ends(link.source, link.target) for link in proposal.links)

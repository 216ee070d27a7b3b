"""The best links to add: unreliability against cost, and a proposal to apply."""

from collections.abc import Iterable
from functools import partial
from html import escape

import panel as pn

from relcore.front.analyses import Improvement, Proposal, yearly_text
from relcore.front.answers import Names, change_text, of_kind
from relcore.front.runs import number_text, with_links
from relcore.front.scenarios import Element, Scenario, counted
from relgui.plots.chart import Axis, Chart, Mark, Series, log_extent
from relgui.questions.contact.improve_form import ImproveForm
from relgui.state.jobs import Work
from relgui.state.overlay import ExtraLink, Highlight, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import GOOD, MARKED
from relgui.views.analysis import AnalysisView
from relgui.widgets.basic import button, paragraph
from relgui.widgets.plot import Plot
from relgui.wording import standing_markup

_MOST_LINKS_FOLLOWED = 40
_WHAT_CHANGES = {
    "unreliability": ("Time apart", "The unreliability"),
    "worst site": ("The worst site's downtime", "The worst site's chance"),
    "expected cut off": ("What is lost in", "The weight expected to be cut off"),
}
_COST_TITLES = {"km": "Cost (km of new links)", "drawn length": "Cost (length as drawn)", "cost": "Your cost"}


class ImproveView(AnalysisView):
    action = "Find links"
    purpose = "Which new links would help most? Give a number of links or a budget, or set a target."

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
        self.body.objects = [self.plot]
        self.follow(self._form, "revision")

    def __panel__(self) -> pn.Column:
        return self.layout(actions=[*self._steps, self._apply], above=[self._form])

    def settings(self) -> object:
        return self._form.settings()

    def follows_edits(self) -> bool:
        """A search is never begun unasked, nor while the candidates are being typed."""
        found, scenario = self.found, self.workspace.posed
        problem = self.workspace.document.problem
        edited = found is not None and (found.inputs[0] != problem or found.scenario.nodes != scenario.nodes)
        return edited and len(scenario.links) <= _MOST_LINKS_FOLLOWED

    def work(self, scenario: Scenario) -> Work:
        return self.budgeted(self._form.search(scenario))

    def refresh(self) -> None:
        self._form.refresh()
        super().refresh()
        current = self.found is not None and not self.job.stale and not self.job.running
        self._apply.visible = current and self._chosen > 0
        for step in self._steps:
            step.visible = current and self._listed is not None and len(self._listed.curve) > 2

    def draw(self, scenario: Scenario, value: Improvement) -> Iterable[str]:
        if not value.curve:
            self._listed, self._chosen = None, 0
            return value.notes
        if value is not self._listed:
            self._listed, self._chosen = (
                value,
                value.curve.index(value.curve[-1] if value.met or value.closest else value.knee),
            )
        notes = [note for note in value.notes if note != _verdict(value, value.curve[-1])]
        return ["Each point is a proposal: click one.", *notes] if len(value.curve) > 2 else notes

    def paint(self, scenario: Scenario, value: Improvement) -> Overlay | None:
        if not value.curve:
            self.plot.clear()
            self.headline.object = ""
            return None
        proposal = value.curve[self._chosen]
        self.plot.show(proposals_chart(scenario, value, self._chosen))
        verdict = paragraph(_verdict(value, proposal), "good" if _meets(value, proposal) else "bad")
        if not proposal.links:
            self.headline.object = verdict or paragraph(
                "No link that is allowed would help."
                if value.complete
                else "No link that helps has been found yet."
            )
            return None
        cost = f"{proposal.cost:,.0f}" if proposal.cost >= 100 else number_text(proposal.cost, 3)
        price = {"km": f"{cost} km", "drawn length": f"{cost} as drawn"}.get(value.cost_unit, f"cost {cost}")
        self.headline.object = (
            f"{verdict}<p>Add <b>{escape(_links_text(scenario, proposal))}</b> ({price}).</p>"
            f"<p>{_gain_markup(value, proposal.unreliability)}: "
            f'<span class="good">{change_text(value.before, proposal.unreliability)}</span>. '
            f"{standing_markup(value)}</p>"
        )
        ends = {Element("node", end) for link in proposal.links for end in (link.source, link.target)}
        return Overlay(
            extra_links=[ExtraLink(link.source, link.target) for link in proposal.links],
            highlights=[Highlight(ends, GOOD)],
        )

    def target_met(self) -> float | None:
        found = self._listed
        return found.target if found and _meets(found, found.curve[self._chosen]) else None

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
        links, is_priced = self.found.value.curve[self._chosen].links, self.found.value.cost_unit == "cost"
        added = with_links(self.workspace.scenario, links).links[-len(links) :]
        prices = {link.id: offer.cost for link, offer in zip(added, links, strict=True)} if is_priced else {}
        self.build(partial(with_links, added=links), f"Added {counted(len(links), 'link')}.", prices)


def proposals_chart(scenario: Scenario, found: Improvement, chosen: int) -> Chart:
    low, high = log_extent((proposal.unreliability for proposal in found.curve), 0.02)
    marks = [
        Mark(
            each.cost,
            max(each.unreliability, low),
            _links_text(scenario, each) or "As it stands",
            found.trusted,
        )
        for each in found.curve
    ]
    dearest, room = found.curve[-1].cost or 1.0, (high / low) ** 0.1  # for the ring round the chosen point
    return Chart(
        f"{found.quantity.capitalize()} against the cost of new links",
        Axis(_COST_TITLES.get(found.cost_unit, "Cost"), extent=(-0.05 * dearest, 1.05 * dearest)),
        Axis(found.quantity.capitalize(), True, (low / room, high * room), "short"),
        [Series("proposals", GOOD, marks, "steps"), Series("chosen", MARKED, [marks[chosen]], "ring")],
    )


def _meets(found: Improvement, proposal: Proposal) -> bool:
    return bool(found.met) and proposal is found.curve[-1]


def _verdict(found: Improvement, proposal: Proposal) -> str:
    if found.target is None:
        return ""
    if _meets(found, proposal):
        return "This meets the target." if proposal.links else "The target is met already."
    return next(iter(of_kind(found.notes, "obstacle")), "This falls short of the target.")


def _gain_markup(found: Improvement, after: float) -> str:
    before, (time, amount) = found.before, _WHAT_CHANGES[found.quantity]
    yearly = [yearly_text(found, value) for value in (before, after)]
    if all(yearly):
        return f"{time} a year goes from {yearly[0]} to <b>{yearly[1]}</b>"
    return f"{amount} goes from {number_text(before, 3)} to <b>{number_text(after, 3)}</b>"


def _links_text(scenario: Scenario, proposal: Proposal) -> str:
    names = Names(scenario)
    return ", ".join(names.ends(link.source, link.target) for link in proposal.links)

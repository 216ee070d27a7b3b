"""Which sites can be cut off from every source?"""

from dataclasses import replace
from html import escape

from relcore.front.answers import Names
from relcore.front.runs import SMALLEST
from relcore.front.scenarios import Element, Scenario
from relcore.questions.sites.answer import SitesAnswer
from relcore.questions.sites.limits import missing_lengths_text
from relcore.questions.sites.question import SitesQuestion
from relgui.questions.repairs import why_no_outages
from relgui.questions.sites.lesson import LESSON
from relgui.questions.target import TARGET_BAR
from relgui.state.overlay import Overlay, log_colours
from relgui.state.question import QuestionPage, Tab
from relgui.views import tabs
from relgui.wording import bold

_VIEWS = "questions.sites"
_COLOURED_RANGE = 1e-4  # safer sites share one colour, so that the weak ones differ


class SitesPage(QuestionPage):
    asks = SitesQuestion
    controls = (TARGET_BAR,)
    lessons = (LESSON,)
    tabs = (
        *tabs.NETWORK,
        Tab("sites", "Risks", "Sites", f"{_VIEWS}.ranking.SitesView"),
        Tab("outages", "Risks", "Outages", f"{_VIEWS}.analyses.SiteOutagesView"),
        Tab("single-failures", "Risks", "Single failures", f"{_VIEWS}.analyses.SingleFailuresView"),
        Tab("importance", "Risks", "Importance", f"{_VIEWS}.analyses.SiteImportanceView"),
        tabs.WHAT_IF,
        tabs.UNCERTAINTY,
        *tabs.IMPROVE,
        tabs.WORKS,
        tabs.COMPARE,
        tabs.REPORT,
        tabs.LESSONS,
    )

    def first_view(self, scenario: Scenario) -> str:
        return "sites"

    def remedy(self, scenario: Scenario) -> str:
        return "Which sites serve the others? Pick them with the Sources tool."

    def obstacle(self, scenario: Scenario) -> str:
        obstacle = super().obstacle(scenario)
        if obstacle and obstacle == missing_lengths_text(scenario):
            return (
                f"{obstacle} Set lengths under Network, in Links, or empty the limit under Risks, in Sites."
            )
        return obstacle

    def precision(self, wanted: float | None, seconds: float | None) -> float | None:
        return max(wanted, self.asks().usual_precision) if wanted and seconds else wanted

    def details(self, answer: SitesAnswer, names: Names) -> str:
        site, *rest = answer.facts(names)
        others = " ".join(f"{fact.name}: {fact.text}." for fact in rest)
        return f"The worst is {bold(site.text)}. {escape(others)} {escape(why_no_outages(names.scenario))}"

    def overlay(self, scenario: Scenario, answer: SitesAnswer) -> Overlay:
        rows = answer.found.sites
        floor = max(rows[0].estimate * _COLOURED_RANGE, SMALLEST)
        shown = [max(row.estimate, floor) if row.bounds[1] else 0.0 for row in rows]
        shades, legend = log_colours("Cut off", shown, "never")
        if floor in shown and legend.ramp:
            legend = replace(legend, ends=(f"≤ {legend.ends[0]}", legend.ends[1]))
        sites = (Element("node", row.id) for row in rows)
        return Overlay(colours=dict(zip(sites, shades, strict=True)), legend=legend)

"""Will the traffic fit?"""

from collections.abc import Sequence

from relcore.front.answers import of_kind
from relcore.front.scenarios import Scenario, has_capacities
from relcore.questions.traffic.question import TrafficAnswer, TrafficQuestion
from relgui.questions.target import TARGET_BAR
from relgui.questions.traffic.lesson import LESSON
from relgui.questions.traffic.overlays import utilisation_overlay
from relgui.state.overlay import Overlay
from relgui.state.question import QuestionPage, Tab
from relgui.views import tabs

_VIEWS = "questions.traffic"


class TrafficPage(QuestionPage):
    asks = TrafficQuestion
    lessons = (LESSON,)
    options = TrafficQuestion.options
    controls = (f"{_VIEWS}.routing.RoutingSwitch", TARGET_BAR)
    uptime = "all carried"
    tabs = (
        Tab("demands", "Network", "Demands", f"{_VIEWS}.tables.DemandsView"),
        Tab("capacities", "Network", "Capacities", f"{_VIEWS}.tables.CapacitiesView"),
        *tabs.PARTS,
        Tab("loads", "Risks", "Link loads", f"{_VIEWS}.risks.LoadsView"),
        Tab("hit", "Risks", "Demands hit", f"{_VIEWS}.risks.HitView"),
        Tab("losses", "Risks", "Failures", f"{_VIEWS}.risks.FailuresView"),
        Tab("rerouting", "Risks", "What if", f"{_VIEWS}.what_if.ReroutingView"),
        tabs.DUCTS._replace(section="Risks"),  # Network has its six
        tabs.UNCERTAINTY,
        Tab("sizing", "Improve", "Size the links", f"{_VIEWS}.sizing.SizingView"),
        tabs.COMPARE,
        tabs.REPORT,
        tabs.LESSONS,
    )

    def first_view(self, scenario: Scenario) -> str:
        if self.obstacle(scenario):
            return "demands"
        return "loads" if has_capacities(scenario) else "capacities"

    def remedy(self, scenario: Scenario) -> str:
        return "There is no traffic yet. Add or assume some under Network, in Demands."

    def cautions(self, answer: TrafficAnswer) -> Sequence[str]:
        return of_kind(answer.notes, "missing")

    def overlay(self, scenario: Scenario, answer: TrafficAnswer) -> Overlay | None:
        return utilisation_overlay(scenario, answer.usual) if answer.usual else None

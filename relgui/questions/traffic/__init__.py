"""Will the traffic fit?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from relcore.front.runs import (
    ROUTINGS,
    SMALLEST,
    STANDINGS,
    Control,
    Option,
    Result,
    Traffic,
    availability_text,
    downtime_text,
    standing,
)
from relcore.front.scenarios import Scenario
from relgui.questions.estimated import result_markup
from relgui.questions.target import TARGET, TARGET_BAR
from relgui.questions.traffic.lesson import LESSON
from relgui.questions.traffic.overlays import utilisation_overlay
from relgui.state.overlay import Overlay
from relgui.state.question import QuestionPage, Tab
from relgui.views import tabs
from relgui.wording import paragraph

if TYPE_CHECKING:
    from relcore.front.analyses import Carried

_VIEWS = "questions.traffic"


class Answer(NamedTuple):
    traffic: Traffic
    usual: "Carried"  # with nothing failed


class TrafficPage(QuestionPage):
    key, title = "traffic", "Carrying the traffic"
    role = None  # the demands say which nodes matter
    lessons = (LESSON,)
    options = (Option("routing", "choice", "shortest", "How traffic is routed.", choices=ROUTINGS), TARGET)
    controls = (f"{_VIEWS}.routing.RoutingSwitch", TARGET_BAR)
    quantity, downtime = "Shortfall", "Short a year"
    tabs = (
        Tab("demands", "Network", "Demands", f"{_VIEWS}.tables.DemandsView"),
        Tab("capacities", "Network", "Capacities", f"{_VIEWS}.tables.CapacitiesView"),
        *tabs.NETWORK,
        Tab("loads", "Risks", "Link loads", f"{_VIEWS}.risks.LoadsView"),
        Tab("hit", "Risks", "Demands hit", f"{_VIEWS}.risks.HitView"),
        Tab("losses", "Risks", "Failures", f"{_VIEWS}.risks.FailuresView"),
        Tab("rerouting", "Risks", "What if", f"{_VIEWS}.what_if.ReroutingView"),
        Tab("sizing", "Improve", "Size the links", f"{_VIEWS}.sizing.SizingView"),
        tabs.COMPARE,
        tabs.REPORT,
        tabs.LESSONS,
    )

    def suits(self, scenario: Scenario) -> bool:
        return bool(scenario.demands) and (_has_capacities(scenario) or len(scenario.terminal_ids) < 2)

    def first_view(self, scenario: Scenario) -> str:
        return (
            "demands" if self.obstacle(scenario) else "loads" if _has_capacities(scenario) else "capacities"
        )

    def obstacle(self, scenario: Scenario) -> str:
        is_loaded = any(demand.volume for demand in scenario.demands)
        return "" if is_loaded else "There is no traffic yet. Add or assume some under Network, in Demands."

    def solve(self, scenario: Scenario, choices: Mapping[str, Any], control: Control, **stop: Any) -> Answer:
        from relcore.front.analyses import carried, solve_traffic

        usual = carried(scenario, choices["routing"], control)
        return Answer(solve_traffic(scenario, choices["routing"], control, **stop), usual)

    def best(self, answers: Sequence[Answer]) -> Answer:
        def roughness(answer: Answer) -> tuple[int, float]:
            whole = answer.traffic.shortfall
            return STANDINGS.index(standing(whole)), whole.interval[1] - whole.interval[0]

        return min(reversed(answers), key=roughness)

    def result(self, scenario: Scenario, answer: Answer) -> Result:
        return answer.traffic.shortfall

    def needs_more_time(self, answer: Answer) -> bool:
        return not answer.traffic.shortfall.trusted and answer.traffic.shortfall.bounds[1] > SMALLEST

    def sentence(self, scenario: Scenario) -> str:
        return "The chance that not all of the traffic is carried is"

    def card(self, scenario: Scenario, answer: Answer) -> str:
        found, whole = answer.traffic, answer.traffic.shortfall
        first = paragraph(found.already_short or "", "notice bad")
        if first:
            whole = replace(whole, warnings=whole.warnings[1:])
        if not _has_capacities(scenario):
            whole = replace(whole, warnings=(*found.notes[:1], *whole.warnings))
        units = [
            (availability_text(whole.estimate), "all carried"),
            (downtime_text(whole.estimate), "short a year"),
        ]
        return first + result_markup(whole, units)

    def rows(self, answer: Answer) -> list[dict[str, Any]]:
        return [{"routing": answer.traffic.routing, **answer.traffic.shortfall.to_dict()}]

    def overlay(self, scenario: Scenario, answer: Answer) -> Overlay:
        return utilisation_overlay(scenario, answer.usual)


def _has_capacities(scenario: Scenario) -> bool:
    return any(link.capacity is not None for link in scenario.links)

"""How often is each circuit down?"""

from html import escape

from relcore.front.answers import Names
from relcore.front.scenarios import Scenario
from relcore.questions.circuits.question import CircuitsAnswer, CircuitsQuestion
from relgui.questions.circuits.lesson import LESSON
from relgui.questions.target import TARGET_BAR
from relgui.state.question import QuestionPage, Tab
from relgui.views import tabs
from relgui.wording import bold

_VIEWS = "questions.circuits"
PROTECT = Tab("protect", "Improve", "Protect", f"{_VIEWS}.protect.ProtectView")
_BEST_BUYS, _ACTIONS = tabs.IMPROVE


class CircuitsPage(QuestionPage):
    asks = CircuitsQuestion
    controls = (TARGET_BAR,)
    lessons = (LESSON,)
    tabs = (
        Tab("paths", "Network", "Paths", f"{_VIEWS}.paths.PathsView"),
        *tabs.NETWORK,
        Tab("circuits", "Risks", "Circuits", f"{_VIEWS}.ranking.CircuitsView"),
        Tab("single-failures", "Risks", "Single failures", f"{_VIEWS}.single_failures.CircuitFailuresView"),
        Tab("importance", "Risks", "Importance", "questions.sites.analyses.SiteImportanceView"),
        tabs.WHAT_IF,
        tabs.UNCERTAINTY,
        PROTECT,
        _BEST_BUYS._replace(
            title="Best buys", retitle=lambda scenario: "Best buys" if scenario.actions else ""
        ),
        _ACTIONS,
        tabs.WORKS,
        tabs.COMPARE,
        tabs.REPORT,
        tabs.LESSONS,
    )

    def first_view(self, scenario: Scenario) -> str:
        return "circuits" if scenario.circuits else "paths"

    def remedy(self, scenario: Scenario) -> str:
        if scenario.circuits:
            return self.asks().lack(scenario)
        return "There are no circuits yet. Add or paste some under Network, in Paths."

    def precision(self, wanted: float | None, seconds: float | None) -> float | None:
        return max(wanted, self.asks().usual_precision) if wanted and seconds else wanted

    def details(self, answer: CircuitsAnswer, names: Names) -> str:
        circuit, *rest = (fact for fact in answer.facts(names) if fact not in answer.sla_facts)
        worst = f"The worst is {bold(circuit.text)}. " if len(answer.found.circuits) > 1 else ""
        slas = "".join(f'SLAs: <b class="{fact.look}">{fact.text}</b>. ' for fact in answer.sla_facts)
        return slas + worst + escape(" ".join(f"{fact.name}: {fact.text}." for fact in rest))

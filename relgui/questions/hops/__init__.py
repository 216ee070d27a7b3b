"""What do long routes cost, where a contract fines them?"""

from relcore.front.scenarios import Scenario, catalogue
from relcore.questions.hops.question import HopsQuestion
from relgui.state.question import Lesson, QuestionPage, Tab
from relgui.state.run_settings import lesson_settings
from relgui.views import tabs

_LESSON = Lesson(
    "hop-limits",
    "Hop limits and fines",
    "A route can be there, and still be too long.",
    "A contract fines a route of over five hops, a longer one more, and a lost one most, so the answer "
    "is an expected cost. A detour is about half as likely as a loss, but its fine is small, and losses "
    "bring most of the cost. Under Methods, `pathcut` measures it where `crude` sees next to nothing.",
    "Switch the plot to Probability and slide ε to 0.1: detours are then likelier than losses, though "
    "losses still bring most of the cost. The fines are under Network, in Tiers.",
    lambda: catalogue.open_entry("dodecahedron-fines").at(0.01),
    "shares",
    lesson_settings("crude pathcut", 300_000),
)


class HopsPage(QuestionPage):
    asks = HopsQuestion
    lessons = (_LESSON,)
    tabs = (
        *tabs.NETWORK,
        Tab("tiers", "Network", "Tiers", "questions.hops.tiers.TiersView"),
        Tab("shares", "Risks", "Tier shares", "questions.hops.shares.SharesView"),
        tabs.WHAT_IF,
        tabs.UNCERTAINTY,
        tabs.COMPARE,
        tabs.REPORT,
        *tabs.METHODS,
        tabs.LESSONS,
        Tab("regions", "Learn", "Paths and cuts", "questions.hops.regions.RegionsView"),
    )

    def first_view(self, scenario: Scenario) -> str:
        return "shares" if scenario.tiers else "tiers"

    def remedy(self, scenario: Scenario) -> str:
        return super().remedy(scenario) if scenario.tiers else "Add a hop limit under Network, in Tiers."

"""How likely is it that the terminals lose contact?"""

from relcore.front.scenarios import Scenario
from relcore.questions.contact.question import ContactQuestion
from relgui.questions.contact.lessons import LESSONS
from relgui.questions.contact.uncertain_lesson import LESSON
from relgui.state.question import QuestionPage, Tab
from relgui.views import tabs


class ContactPage(QuestionPage):
    asks = ContactQuestion
    lessons = (*LESSONS, LESSON)
    controls = ("questions.contact.service_bar.ServiceBar",)
    tabs = (
        *tabs.NETWORK,
        Tab("importance", "Risks", "Importance", "questions.contact.importance.ImportanceView"),
        Tab("cuts", "Risks", "Cuts", "questions.contact.cuts.CutsView"),
        Tab("outages", "Risks", "Outages", "questions.contact.outages.OutagesView"),
        Tab("pairs", "Risks", "Pairs", "questions.contact.pairs.PairsView"),
        tabs.WHAT_IF,
        tabs.UNCERTAINTY,
        *tabs.IMPROVE,
        tabs.COMPARE,
        tabs.REPORT,
        *tabs.METHODS,
        tabs.LESSONS,
        Tab(
            "steps",
            "Learn",
            "Step through",
            "questions.contact.steps.StepsView",
            "The histogram starts empty.",
        ),
        Tab("skeleton", "Learn", "Skeleton", "questions.contact.skeleton.SkeletonView"),
        Tab("levels", "Learn", "Splitting", "questions.contact.levels.LevelsView"),
    )

    def first_view(self, scenario: Scenario) -> str:
        is_a_planners = scenario.links and (scenario.target or not scenario.depends_on_epsilon)
        return "importance" if is_a_planners else "convergence"

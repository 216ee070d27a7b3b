"""How likely is it that the terminals lose contact?"""

from relcore.front.runs import SMALLEST, Result, availability_text, downtime_text, nines
from relcore.front.scenarios import Scenario
from relgui.questions.contact.lessons import LESSONS
from relgui.questions.estimated import EstimatedPage, result_markup, terminals_markup
from relgui.questions.target import TARGET
from relgui.state.question import Tab
from relgui.views import tabs


class ContactPage(EstimatedPage):
    key, title = "contact", "Losing contact"
    lessons = LESSONS
    options, controls = (TARGET,), ("questions.contact.service_bar.ServiceBar",)
    tabs = (
        *tabs.NETWORK,
        Tab("importance", "Risks", "Importance", "questions.contact.importance.ImportanceView"),
        Tab("cuts", "Risks", "Cuts", "questions.contact.cuts.CutsView"),
        Tab("outages", "Risks", "Outages", "questions.contact.outages.OutagesView"),
        Tab("pairs", "Risks", "Pairs", "questions.contact.pairs.PairsView"),
        tabs.WHAT_IF,
        Tab("improve", "Improve", "New links", "questions.contact.improve.ImproveView"),
        tabs.COMPARE,
        tabs.REPORT,
        *tabs.METHODS,
        tabs.LESSONS,
        Tab("steps", "Learn", "Step through", "questions.contact.steps.StepsView"),
        Tab("skeleton", "Learn", "Skeleton", "questions.contact.skeleton.SkeletonView"),
        Tab("levels", "Learn", "Splitting levels", "questions.contact.levels.LevelsView"),
    )

    def first_view(self, scenario: Scenario) -> str:
        return "convergence" if scenario.depends_on_epsilon or not scenario.links else "importance"

    def sentence(self, scenario: Scenario) -> str:
        return f"The chance that {terminals_markup(scenario)} lose contact is"

    def card(self, scenario: Scenario, answer: Result) -> str:
        chance = answer.estimate
        if chance < SMALLEST:
            return result_markup(answer)
        share = availability_text(chance)
        availability = (share, "available") if share else (f"{nines(chance):.1f}", "nines")
        return result_markup(answer, [availability, (downtime_text(chance), "apart a year")])

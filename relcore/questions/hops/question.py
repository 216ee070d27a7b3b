"""The question `hops`."""

from collections.abc import Sequence

from relcore.figures import PROMISED_SHARE
from relcore.model import Scenario
from relcore.presenting.listings import Column, Listing, number_column
from relcore.presenting.names import Names
from relcore.questions.contact.estimated import EstimatedAnswer, EstimatedQuestion, terminals_text
from relcore.questions.contact.question import ContactQuestion
from relcore.questions.question import Answer, Emphasis, Question
from relcore.runs.result import Result, TierResult
from relcore.runs.wording import chance_text, interval_text, spread_text


class HopsQuestion(EstimatedQuestion):
    key = "hops"
    title = "Fines for long routes"
    section = "Tiers"
    quantity = "Expected cost"
    features = Question.features | {"tiers"}

    def lack(self, scenario: Scenario) -> str:
        if not scenario.tiers:
            return "The question hops needs tiers, and the scenario has none."
        return super().lack(scenario)

    def are_comparable(self, one: Scenario, other: Scenario) -> bool:
        return one.tiers == other.tiers

    def differences(self, designs: Sequence[Scenario]) -> list[str]:
        notes = super().differences(designs)
        if len({design.tiers for design in designs}) > 1:
            notes.append("The designs have different tiers, so their answers are different quantities.")
        return notes

    def sentence(self, names: Names, emphasis: Emphasis = str) -> str:
        return f"The expected cost of the route between {terminals_text(names, emphasis)}"

    def answer_from(self, result: Result) -> Answer:
        return HopsAnswer(self, result)

    def report_sections(self, scenario: Scenario, is_asked: bool) -> list[Question]:
        return [self] if is_asked else []

    @property
    def stand_in(self) -> Question:
        return ContactQuestion()


class HopsAnswer(EstimatedAnswer):
    def listings(self, names: Names, target: float | None = None) -> list[Listing]:
        result = self.result
        shares = dict(zip(result.tiers, cost_shares(result), strict=True))

        def cells(tier: TierResult) -> tuple[object, ...]:
            in_doubt = 0.0 if tier.trusted else tier.cost * (tier.bounds[1] - tier.bounds[0])
            share = shares[tier] if in_doubt <= PROMISED_SHARE * result.estimate else None
            return tier.name, tier.cost, tier.probability, _spread(tier), share

        columns = (
            Column("Tier"),
            number_column("Cost", 7),
            Column("Probability", lambda chance: chance_text(chance, 5), "number"),
            Column("95% interval", kind="number"),
            Column("Share of cost", "{:.1%}".format, "number"),
        )
        return [Listing("The longest route", columns, result.tiers, cells)]


def cost_shares(result: Result) -> list[float]:
    costs = [tier.cost * tier.probability for tier in result.tiers]
    return [cost / sum(costs) if cost else 0.0 for cost in costs]


def _spread(tier: TierResult) -> str:
    """A narrow interval's two ends would take a dozen digits to tell apart."""
    if tier.exact:
        return "exact"
    if not tier.trusted:
        return f"not trusted: {interval_text(tier.bounds)} for certain"
    half = (tier.interval[1] - tier.interval[0]) / 2
    return spread_text(half / tier.probability) if half < tier.probability else interval_text(tier.interval)

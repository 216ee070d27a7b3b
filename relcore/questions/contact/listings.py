"""Importance, cuts, pairs and outages as tables and facts. The question `sites` uses them too."""

from collections.abc import Sequence

from relcore.presenting.listings import (
    A_YEAR,
    EVIDENCE,
    Column,
    Evidence,
    Fact,
    FigureCell,
    Listing,
    chips_column,
    figure_column,
    number_column,
)
from relcore.presenting.names import Names
from relcore.presenting.results import look_of
from relcore.presenting.times import hours_text, how_often_text
from relcore.questions.contact.cuts import Cut
from relcore.questions.contact.importance import Importance
from relcore.questions.contact.outages.outages import Outages
from relcore.questions.contact.pairs import Pair
from relcore.questions.question import Emphasis
from relcore.runs.wording import downtime_text, number_text, percent_text

OUTAGES_MODEL = "Elements fail and are repaired independently, at exponential times."
MEASURES = {
    "criticality": "Criticality is the share of the {} that would go if the element never failed.",
    "birnbaum": "Birnbaum importance is the derivative of the {} by the element's probability.",
}


def importance_text(value: float, measure: str) -> str:
    return f"{number_text(100 * value, 3)}%" if measure == "criticality" else number_text(value, 3)


def importance_listing(
    rows: Sequence[Importance], names: Names, quantity: str, measure: str = "criticality"
) -> Listing:
    """The bars show `measure`. `quantity` is what the importance is of."""
    scenario = names.scenario
    are_estimates = not all(row.exact for row in rows)
    mark = "≈ " if are_estimates else ""
    top = max((getattr(row, measure) for row in rows), default=0.0)

    def cells(row: Importance) -> tuple[object, ...]:
        return (
            names.with_kind(row.element),
            scenario.probability(scenario.part(row.element)),
            row.criticality,
            row.birnbaum,
            row.std_error / row.birnbaum if are_estimates and row.trusted and row.birnbaum else None,
            row.standing if are_estimates else None,
            round(getattr(row, measure) / top, 3) if top else 0,
        )

    columns = (
        Column("Element"),
        number_column("Fails with", 3),
        Column("Criticality", lambda share: mark + importance_text(share, "criticality"), "number"),
        Column("Birnbaum", lambda slope: mark + importance_text(slope, "birnbaum"), "number"),
        Column("Error", _error_text, "number"),
        EVIDENCE,
        Column("", kind="bar"),
    )
    about = MEASURES[measure].format(quantity) + (" Error is one standard error." if are_estimates else "")
    return Listing("Most critical elements", columns, rows, cells, lambda row: row.element, about)


def _error_text(share: float) -> str:
    if share < 0.01:
        return "< 1%"
    return f"± {share:.0%}" if share < 1 else "± over 100%"


def cuts_listing(cuts: Sequence[Cut], names: Names) -> Listing:
    def cells(cut: Cut) -> tuple[object, ...]:
        members = [names.with_kind(member) for member in cut.members]
        warning = "▲ single point of failure" if len(members) == 1 else None
        return members or ["nothing"], cut.probability, downtime_text(cut.probability), warning

    columns = (
        chips_column("Fail together"),
        number_column("Probability"),
        Column("A year", kind="number"),
        Column("Warning", kind="warning"),
    )
    return Listing("Likeliest cuts", columns, cuts, cells)


def pairs_listing(pairs: Sequence[Pair], names: Names) -> Listing:
    evidence = Evidence(pairs)

    def cells(pair: Pair) -> tuple[object, ...]:
        a_year = pair.estimate if pair.trusted else None
        return names.ends(pair.source, pair.target), FigureCell(pair), a_year, evidence.cell(pair)

    columns = (Column("Pair"), figure_column("Unreliability"), A_YEAR, EVIDENCE)
    return Listing("Worst pairs", columns, pairs, cells, about=evidence.sentence)


def outages_facts(found: Outages) -> list[Fact]:
    """Return how often and for how long, as far as that is known."""
    how_often = None if found.per_year is None else how_often_text(found.per_year)
    texts = {
        "How often": "always down" if found.bounds[0] == 1 else how_often,
        "Each time": hours_text(found.mean_hours) if found.mean_hours else None,
        "In a mean year": downtime_text(found.unreliability),
    }
    return [Fact(name, text, "strong") for name, text in texts.items() if text]


def outages_standing(found: Outages) -> Fact:
    return Fact("Trust", found.standing, look_of(found))


def breach_text(found: Outages, emphasis: Emphasis = str) -> str:
    if found.breach is None:
        return ""
    allowed, period = hours_text(found.allow_hours or 0), hours_text(found.period_hours or 0)
    odds = f", or one period in {1 / found.breach:,.0f}" if 1e-7 < found.breach < 0.2 else ""
    return (
        f"The chance of over {allowed} down in {period}, which breaks the contract, "
        f"is about {emphasis(percent_text(found.breach))}{odds}."
    )

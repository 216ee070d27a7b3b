"""An uncertainty as facts and tables."""

import math

from relcore.model import Element, Kind
from relcore.planning.uncertainty.uncertainty import WORST, Range, RowRange, Swing, Uncertainty
from relcore.presenting.listings import Column, Fact, Listing
from relcore.presenting.names import Names
from relcore.questions.question import Question
from relcore.questions.targets import target_text
from relcore.runs.wording import downtime_text, number_text, percent_text


def digits_for(found: Range) -> int:
    """Return as many digits as the range supports: one more than those in which its ends agree."""
    if not found.high > found.low:
        return 4
    return max(2, min(4, 1 + math.ceil(-math.log10(1 - found.low / found.high))))


def range_text(found: Range) -> str:
    digits = digits_for(found)
    return " to ".join(dict.fromkeys(number_text(end, digits) for end in (found.low, found.high)))


def chance_met_text(chance: float) -> str:
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def uncertainty_facts(found: Uncertainty, question: Question) -> list[Fact]:
    if math.isnan(found.nominal):
        return []
    digits = digits_for(found)
    facts = [
        Fact(question.quantity, f"{range_text(found)}, nine times in ten", "strong"),
        Fact("At the rates as given", number_text(found.nominal, digits)),
        Fact("Median and mean", f"{number_text(found.median, digits)} and {number_text(found.mean, digits)}"),
    ]
    times = [downtime_text(end, digits) for end in (found.low, found.high)]
    if question.downtime and times[0] and times[1]:
        facts.append(Fact(question.downtime, f"{times[0]} to {times[1]}"))
    if found.weighted_sum:
        facts.append(Fact(question.aim.capitalize(), range_text(found.weighted_sum)))
    if found.target and found.chance_met is not None:
        words = f"{target_text(found.target)}: met with a chance of {chance_met_text(found.chance_met)}"
        facts.append(Fact("Target", words, "good" if found.chance_met >= 0.95 else "warn"))
    if found.classes:
        facts.append(Fact("The rate that matters most", found.classes[0].id))
    if not found.trusted:
        return [*facts, Fact("Error of computing", "NOT TRUSTED", "warn")]
    return [*facts, Fact("Error of computing", f"about {percent_text(max(found.computing_error, 1e-3))}")]


def swings_listing(found: Uncertainty) -> Listing:
    def cells(swing: Swing) -> tuple[object, ...]:
        return swing.id, swing.low, swing.high, swing.high / swing.low if swing.low else None

    columns = (Column("Class"), *map(_rough_column, ("At its low rate", "At its high rate", "Factor")))
    about = "The answer with one class at its 5th and 95th percentile, and the others as given."
    return Listing("Which rate matters most", columns, found.classes, cells, lambda swing: swing.id, about)


def row_ranges_listing(found: Uncertainty, names: Names) -> Listing:
    is_by_site = found.question == "sites"

    def cells(row: RowRange) -> tuple[object, ...]:
        name = names.node(row.id) if is_by_site else row.id
        return name, row.low, row.median, row.high, row.among_worst, None if row.trusted else "not trusted"

    columns = (
        Column("Site" if is_by_site else "Circuit"),
        *map(_rough_column, ("Low", "Median", "High")),
        Column(f"Among the worst {WORST}", "{:.0%}".format, "number"),
        Column("Evidence"),
    )
    kind: Kind = "node" if is_by_site else "circuit"
    about = "Low and high are the 5th and 95th percentiles."
    return Listing(
        "How sure the ranking is", columns, found.rows, cells, lambda row: Element(kind, row.id), about
    )


def _rough_column(title: str) -> Column:
    return Column(title, lambda value: number_text(value, 2), "number")

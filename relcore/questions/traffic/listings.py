"""An answer's tables as text, for the terminal and the report."""

from typing import NamedTuple

from relcore.model import Element, Scenario
from relcore.presenting.names import element_text
from relcore.questions.traffic.answers import Sizing, Traffic
from relcore.questions.traffic.wording import (
    amount_text,
    chance_text,
    demand_text,
    evidence_text,
    loss_text,
    utilisation_text,
)
from relcore.runs.wording import number_text


class Listing(NamedTuple):
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]


def listings(scenario: Scenario, found: Traffic, most: int) -> list[Listing]:
    """The first rows of each table that has any."""
    failures = Listing(
        "The likeliest failures that lose traffic",
        ("Probability", "What fails together", "Effect"),
        [
            (
                number_text(failure.probability),
                ", ".join(element_text(scenario, member) for member in failure.members),
                loss_text(failure),
            )
            for failure in found.failures[:most]
        ],
    )
    links = Listing(
        "The links likeliest to be overloaded",
        ("Link", "Overloaded", "Trust", "Capacity", "Load", "At worst", "When this fails"),
        [
            (
                element_text(scenario, Element("link", row.id)).removeprefix("link "),
                chance_text(row),
                evidence_text(row),
                amount_text(row.capacity),
                utilisation_text(row.load, row.capacity),
                utilisation_text(row.worst_load, row.capacity),
                element_text(scenario, row.worst_failure) if row.worst_failure else "–",
            )
            for row in [row for row in found.links if row.capacity is not None][:most]
        ],
    )
    demands = Listing(
        "The demands likeliest to be hit",
        ("Demand", "Hit", "Trust", "Volume"),
        [
            (demand_text(scenario, row.id), chance_text(row), evidence_text(row), amount_text(row.volume))
            for row in found.demands[:most]
        ],
    )
    return [listing for listing in (failures, links, demands) if listing.rows]


def sizing_listing(scenario: Scenario, sizing: Sizing) -> Listing:
    return Listing(
        "The links to enlarge",
        ("Enlarge", "From", "To", "Cost"),
        [
            (
                element_text(scenario, Element("link", link.id)),
                *map(amount_text, (link.before, link.capacity, link.cost)),
            )
            for link in sizing.links
        ],
    )

"""The options that the planner's commands share, and what they make of a scenario."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from relcore.cli import parameters as given
from relcore.errors import InputError
from relcore.model import Scenario
from relcore.model.quantities import parse_hours

if TYPE_CHECKING:
    from relcore.formats.reading import Imported

Rows = Annotated[int, typer.Option(parser=given.count, metavar="N", help="Rows of the table; JSON has all.")]
Sources = Annotated[
    str | None, typer.Option(metavar="A,B", help="The nodes that serve the others, by id or label.")
]
Site = Annotated[
    str | None, typer.Option(metavar="NODE", help="Ask about this site and the sources, not the terminals.")
]
ForSites = Annotated[
    bool, typer.Option("--sites", help="Ask about all sites and the sources, not the terminals.")
]
Target = Annotated[
    str | None,
    typer.Option(metavar="U", help='The most unreliability allowed: 1e-5, 99.999% or "five nines".'),
]


def hours(text: str) -> float:
    try:
        return parse_hours(text)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


RepairTime = Annotated[
    float | None, typer.Option(parser=hours, metavar="H", help="The repair time where a law gives none.")
]


def served(imported: "Imported", sources: str | None) -> Scenario:
    from relcore.questions.sites.hub import with_sources

    return with_sources(
        imported.scenario, None if sources is None else given.split_list(sources, "--sources")
    )


def repaired(scenario: Scenario, mttr_hours: float | None) -> Scenario:
    return scenario if mttr_hours is None else replace(scenario, mttr_hours=mttr_hours)

"""The command that asks whether the traffic will fit."""

from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.opening import opened
from relcore.cli.output import print_notes
from relcore.cli.reading import reads_files
from relcore.cli.showing import Showing, answer_account, shows
from relcore.cli.spending import Spending, spends
from relcore.formats.options import ImportOptions
from relcore.model.goals import read_target
from relcore.presenting.names import Names
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.question import TrafficQuestion

_ASSUME, _SIZE = "Where data is missing", "Sizing the links"
_ASSUMING_SHARE = 0.5  # of the time


@reads_files
@spends
@shows
def traffic(
    source: given.Source,
    routing: Annotated[
        str,
        typer.Option(metavar="shortest|optimal", help="As IP networks route, or the best that can be done."),
    ] = "shortest",
    epsilon: given.Epsilon = None,
    layer: given.Layer = None,
    matrix: Annotated[
        str | None,
        typer.Option(metavar="uniform|gravity", help="Assume these demands.", rich_help_panel=_ASSUME),
    ] = None,
    assume_capacities: Annotated[
        bool,
        typer.Option(
            "--assume-capacities",
            help="Size the links that have no capacity for any single failure.",
            rich_help_panel=_ASSUME,
        ),
    ] = False,
    target: Annotated[
        str | None,
        typer.Option(metavar="U", help="The shortfall to get under: 1e-5 or 99.999%.", rich_help_panel=_SIZE),
    ] = None,
    step: Annotated[
        float | None,
        typer.Option(
            parser=given.number,
            metavar="C",
            help="Capacity comes in multiples of this.",
            rich_help_panel=_SIZE,
        ),
    ] = None,
    growth: Annotated[
        float | None,
        typer.Option(
            parser=given.share,
            metavar="G",
            help="Of the demands in a year, such as 20%: find the year in which the target is first missed.",
            rich_help_panel=_SIZE,
        ),
    ] = None,
    year: Annotated[
        int | None,
        typer.Option(
            parser=given.count,
            metavar="N",
            help="Size for the demands of so many years from today.",
            rich_help_panel=_SIZE,
        ),
    ] = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with what was assumed and added.")
    ] = None,
    rows: given.Rows = 10,
    precision: given.Precision = None,
    *,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """The chance that not all demands are carried, and the capacities that would meet a target."""
    imported = opened(source, reading, epsilon, written=[out, showing.csv], layer=layer)
    scenario = imported.scenario if matrix is None else with_assumed_demands(imported.scenario, matrix)
    question = TrafficQuestion(routing)
    question.require(scenario)
    job, budget = spending.start("traffic", precision, usual_seed=None)
    with job.running():
        from relcore.files import write_scenario
        from relcore.questions.traffic.loads import with_assumed_capacities

        if assume_capacities:
            scenario = with_assumed_capacities(scenario, step, budget.part(_ASSUMING_SHARE))
        sizing_step = None if assume_capacities and target is None else step
        answer = question.solve_and_size(scenario, target, sizing_step, budget, growth, year)
    sizing = answer.found.sizing
    limit = None if target is None else read_target(target)
    showing.show(
        answer_account(answer, Names(scenario, with_ids=True), answer.found, limit), imported, most_rows=rows
    )
    if out is not None:
        print_notes(write_scenario(sizing.applied_to(scenario) if sizing else scenario, out))
    job.finish()

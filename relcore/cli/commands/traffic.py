"""The command that asks whether the traffic will fit."""

from dataclasses import replace
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import print_facts, print_json, print_line, print_notes, print_table
from relcore.cli.planning_options import Rows
from relcore.cli.reading import reads_files
from relcore.cli.results import result_facts
from relcore.formats.notes import counted
from relcore.formats.options import ImportOptions
from relcore.model import Scenario
from relcore.questions.traffic.answers import Traffic
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.listings import listings, sizing_listing
from relcore.questions.traffic.wording import sizing_facts

_ASSUME, _SIZE = "Where data is missing", "Sizing the links"


@reads_files
def traffic(
    source: given.Source,
    routing: Annotated[
        str,
        typer.Option(metavar="shortest|optimal", help="As IP networks route, or the best that can be done."),
    ] = "shortest",
    epsilon: given.Epsilon = None,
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
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with what was assumed and added.")
    ] = None,
    rows: Rows = 10,
    precision: given.Precision = None,
    seconds: given.Seconds = None,
    seed: given.Seed = None,
    workers: given.Workers = None,
    scheduler: given.Scheduler = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """The chance that not all demands are carried, and the capacities that would meet a target."""
    imported = opened(source, reading, epsilon)
    if out is not None:
        check_writable(out, source)
    scenario = imported.scenario if matrix is None else with_assumed_demands(imported.scenario, matrix)
    job = Job("traffic", workers, scheduler)
    with job.running():
        from relcore.files import write_scenario
        from relcore.questions.traffic.analysis import solve_traffic
        from relcore.questions.traffic.loads import with_assumed_capacities

        if assume_capacities:
            scenario = with_assumed_capacities(scenario, step, job.control)
        sizing_step = None if assume_capacities and target is None else step
        found = solve_traffic(scenario, routing, job.control, seed, seconds, precision, target, sizing_step)
    print_assumptions(imported)
    if as_json:
        print_json(found.to_dict())
    else:
        _print_traffic(scenario, found, rows)
    print_notes((*found.notes, *(found.sizing.notes if found.sizing else ())))
    if out is not None:
        print_notes(write_scenario(found.sizing.applied_to(scenario) if found.sizing else scenario, out))
    job.finish()


def _print_traffic(scenario: Scenario, found: Traffic, rows: int) -> None:
    size = f"{counted(len(scenario.links), 'link')}, {counted(len(scenario.demands), 'demand')}"
    print_line(f"{scenario.name or 'Network'}: {size}, {found.routing} routing.", "bold")
    whole = found.shortfall
    if found.already_short:
        print_line(found.already_short, "bold red")
        whole = replace(whole, warnings=whole.warnings[1:])
    print_facts(result_facts(replace(scenario, tiers=None), whole, "Shortfall", "Short a year"))
    for listing in listings(scenario, found, rows):
        print_line()
        print_table(listing.headings, listing.rows)
    if found.sizing:
        print_line()
        print_facts(sizing_facts(found.sizing))
        if found.sizing.links:
            print_line()
            print_table(*sizing_listing(scenario, found.sizing)[1:])

"""The commands for circuits and for planned works."""

from dataclasses import replace
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.asking import Asking, asks
from relcore.cli.opening import check_writable, opened
from relcore.cli.output import print_notes
from relcore.cli.reading import reads_files
from relcore.cli.showing import Account, Showing, answer_account, heading, shows
from relcore.cli.spending import Spending, spends
from relcore.errors import InputError
from relcore.formats.notes import Notes
from relcore.formats.options import ImportOptions
from relcore.messages import as_checks
from relcore.model.goals import read_target
from relcore.model.repairs import with_default_repair_time
from relcore.presenting.names import Names
from relcore.questions.choosing import MAINTENANCE
from relcore.questions.circuits.question import CircuitsQuestion

Ids = Annotated[str | None, typer.Option(metavar="A,B|all", help="Find the best further path for these.")]
CircuitsFile = Annotated[
    str | None, typer.Option("--circuits", metavar="FILE", help="A table of more circuits.")
]


@reads_files
@spends
@shows
def circuits(
    source: given.Source,
    table: CircuitsFile = None,
    protect: Ids = None,
    shared: Annotated[
        str | None,
        typer.Option(metavar="A[,B]", help="List what one circuit's paths share, or two circuits do."),
    ] = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with the new paths.")
    ] = None,
    target: given.Target = None,
    mttr_hours: given.RepairTime = None,
    epsilon: given.Epsilon = None,
    rows: given.Rows = 20,
    precision: given.Precision = None,
    *,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Each circuit's chance of being down, its outages, its SLA and its single points, the worst first."""
    from relcore.files import with_circuits_from, write_scenario

    imported, said = opened(source, reading, epsilon, written=[out, showing.csv]), Notes()
    scenario = with_default_repair_time(imported.scenario, mttr_hours)
    if table is not None:
        _spare(table, out, showing.csv)
        scenario = with_circuits_from(scenario, table, said)
    if out is not None and protect is None and table is None:
        raise InputError("--out saves what --protect finds, or what --circuits reads. Give one of those.")
    limit = scenario.target if target is None else read_target(target)
    protected = protect if protect in (None, "all") else given.split_list(protect or "", "--protect")
    compared = None if shared is None else given.split_list(shared, "--shared")
    question = CircuitsQuestion()
    job, budget = spending.start("circuits", precision)
    with job.running():
        answer = question.solve_and_advise(scenario, protected, compared, budget)
    account = answer_account(answer, Names(scenario, with_ids=True), answer.found, limit)
    notes = (*_texts(said), *answer.found.notes, question.model_limits)
    showing.show(account._replace(notes=notes), imported, most_rows=rows)
    if out is not None:
        print_notes(write_scenario(answer.found.applied_to(scenario), out))
    job.finish()


@reads_files
@spends
@shows
@asks
def maintenance(
    source: given.Source,
    table: Annotated[
        str | None, typer.Option("--windows", metavar="FILE", help="A table of more planned works.")
    ] = None,
    dates: Annotated[
        str | None,
        typer.Option(metavar="day-first|month-first|year-first", help="How its dates are written."),
    ] = None,
    zone: Annotated[
        str | None, typer.Option(metavar="NAME", help="The zone of its times that have none.")
    ] = None,
    rows: given.Rows = 20,
    precision: given.Precision = None,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Who is down or unprotected during planned works, which windows clash, and the moves that end that."""
    from relcore.files import with_windows_from

    imported, said = asking.open(source, reading, showing.csv), Notes()
    scenario = imported.scenario
    if table is not None:
        _spare(table, showing.csv)
        scenario = with_windows_from(scenario, table, dates, zone, said)
    elif dates or zone:
        raise InputError("--dates and --zone say how to read a table of --windows, and none is given.")
    question, notes = asking.choose(MAINTENANCE, [scenario])
    job, budget = spending.start("maintenance", precision)
    with job.running():
        from relcore.planning.maintenance.listings import clashes_listing, maintenance_facts, periods_listing
        from relcore.planning.maintenance.reviewing import review_works

        found = review_works(question, scenario, budget)
    found, names = replace(found, notes=(*_texts(said), *found.notes, *notes)), Names(scenario, with_ids=True)
    listings = [clashes_listing(found, names), periods_listing(found, names)]
    account = Account(heading(question, names), found, maintenance_facts(found), listings, notes=found.notes)
    showing.show(account, imported, most_rows=rows)
    job.finish()


def _spare(table: str, *written: str | None) -> None:
    for path in filter(None, written):
        check_writable(path, table)


def _texts(said: Notes) -> list[str]:
    return [*as_checks(note.text for note in said.at("check")), *(note.text for note in said.at("note"))]

"""The command `fit`."""

import functools
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.opening import check_writable, opened
from relcore.cli.output import print_notes
from relcore.cli.reading import reads_files
from relcore.cli.sharing import offers
from relcore.cli.showing import Account, Showing, shows
from relcore.errors import InputError
from relcore.formats.options import ImportOptions
from relcore.formats.tickets.options import LOG_COLUMNS, LogOptions
from relcore.presenting.names import Names

_option = functools.partial(typer.Option, rich_help_panel="Reading the log")
_Unused = Annotated[str | None, typer.Option(hidden=True)]  # every analysis takes these, and a fit is exact


def _log_options(
    dates: Annotated[
        str | None,
        _option(metavar="day-first|month-first|year-first", help="Where the log leaves it unclear."),
    ] = None,
    zone: Annotated[
        str | None, _option(metavar="NAME", help="Of the times that name none, such as Europe/Oslo.")
    ] = None,
    count: Annotated[
        list[str] | None, _option(metavar="open|planned|cancelled", help="Count these tickets too.")
    ] = None,
    log_columns: Annotated[
        list[str] | None,
        _option(metavar="NAME=MEANING", help=f"What a column holds: {', '.join(LOG_COLUMNS)}."),
    ] = None,
    log_sheets: Annotated[list[str] | None, _option(metavar="NAME", help="A sheet to read.")] = None,
    log_encoding: Annotated[str | None, _option(metavar="NAME", help="Such as cp1250.")] = None,
) -> LogOptions:
    kinds = tuple(kind for text in count or () for kind in given.split_list(text, "--count"))
    columns = given.split_assignments(log_columns, "--log-columns")
    return LogOptions(dates, zone, kinds, columns, tuple(log_sheets or ()), log_encoding)


@reads_files
@offers("log", _log_options)
@shows
def fit(
    source: given.Source,
    tickets: Annotated[str, typer.Argument(metavar="TICKETS", help="A log of outages: CSV or a workbook.")],
    start: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="When the log was begun.")
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="The first moment that it does not cover.")
    ] = None,
    accept: Annotated[
        str | None, typer.Option(metavar="A,B|all", help="The suggested shocks to add, by id.")
    ] = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with these rates.")
    ] = None,
    rows: given.Rows = 20,
    epsilon: given.Epsilon = None,
    seed: _Unused = None,
    seconds: _Unused = None,
    precision: _Unused = None,
    *,
    showing: Showing,
    log: LogOptions,
    reading: ImportOptions,
) -> None:
    """Each class's rate, repair time and spread, from a log of outages."""
    from relcore.files import read_file, write_scenario
    from relcore.planning.fitting.fit import examine_log
    from relcore.planning.fitting.listings import fit_facts, fit_listings

    imported = opened(source, reading, epsilon, written=[out, showing.csv])
    for path in filter(None, (out, showing.csv)):
        check_writable(path, tickets)
    examined = examine_log(imported.scenario, *read_file(tickets), start, end, log)
    if examined.period:
        first, last = examined.period
        raise InputError(
            f"{examined.notes.at('question')[0].text} If that is all, give --from {first} --to {last}."
        )
    found = examined.settled()
    if accept is not None:
        found = found.accepting(accept if accept == "all" else given.split_list(accept, "--accept"))
    saved = [] if out is None else [*write_scenario(found.scenario, out), f"Wrote {out}."]
    title = f"{found.scenario.name or 'Network'}: rates from {tickets}."
    listings = fit_listings(found, Names(found.scenario, with_ids=True))
    showing.show(
        Account(title, found, fit_facts(found), listings, notes=found.notes), imported, most_rows=rows
    )
    if found.shocks and accept is None:
        saved.insert(0, "To add the shocks of the links that go down together, give --accept all.")
    print_notes(saved)

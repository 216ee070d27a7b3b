"""The commands that find weak points."""

from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.asking import Asking, ForSites, Site, asks
from relcore.cli.opening import opened
from relcore.cli.output import print_notes
from relcore.cli.reading import reads_files
from relcore.cli.showing import Account, Showing, heading, shows
from relcore.cli.spending import Spending, spends
from relcore.errors import InputError
from relcore.formats.notes import counted
from relcore.formats.options import ImportOptions
from relcore.presenting.listings import Column
from relcore.presenting.names import Names
from relcore.questions.choosing import (
    CUTS,
    IMPORTANCE,
    PAIRS,
    SINGLE_FAILURES,
)


@reads_files
@spends
@shows
@asks
def importance(
    source: given.Source,
    sites: ForSites = False,
    rows: given.Rows = 20,
    is_by_class: Annotated[bool, typer.Option("--by-class", help="Add it up by class of plant.")] = False,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """How much each link, node and shock matters."""
    imported = asking.open(source, reading, showing.csv)
    scenario, names = imported.scenario, Names(imported.scenario, with_ids=True)
    question, notes = asking.choose(IMPORTANCE, [scenario], sites)
    job, budget = spending.start("importance")
    with job.running():
        from relcore.questions.contact.class_importance import (
            by_class,
            class_importance_listing,
            require_classes,
        )
        from relcore.questions.contact.listings import importance_listing

        if is_by_class:
            require_classes(scenario)
        found = question.importance(scenario, budget).with_notes(notes)
    classes = by_class(found, scenario)
    listings = [] if is_by_class else [importance_listing(found, names, question.aim)]
    if classes:
        listings.append(class_importance_listing(classes))
    data = classes if is_by_class else found
    account = Account(
        heading(question, names),
        data,
        (),
        listings,
        notes=found.notes,
        records=listings[0].records() if listings and showing.csv else [],
    )
    showing.show(account, imported, most_rows=rows)
    job.finish()


@reads_files
@spends
@shows
@asks
def cuts(
    source: given.Source,
    count: Annotated[int, typer.Option(parser=given.count, metavar="N", help="How many cuts.")] = 10,
    site: Site = None,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """The likeliest minimal sets whose failure parts the terminals, or cuts a site off."""
    imported = asking.open(source, reading, showing.csv)
    scenario, names = imported.scenario, Names(imported.scenario, with_ids=True)
    question, notes = asking.choose(CUTS, [scenario], site=site)
    job, budget = spending.start("cuts")
    with job.running():
        from relcore.questions.contact.listings import cuts_listing

        question = question.narrowed(scenario, budget)
        found = question.cuts(scenario, count, budget).with_notes(notes)
    listing = cuts_listing(found, names)
    showing.show(Account(heading(question, names), found, (), [listing], notes=found.notes), imported)
    job.finish()


@reads_files
@spends
@shows
@asks
def pairs(
    source: given.Source,
    rows: given.Rows = 20,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """The unreliability between every two nodes, or every two of --terminals, the worst first."""
    imported = asking.open(source, reading, showing.csv)
    question, notes = asking.choose(PAIRS, [imported.scenario])
    scenario = imported.scenario if asking.terminals else imported.scenario.at(terminals="all")
    job, budget = spending.start("pairs")
    with job.running():
        from relcore.questions.contact.listings import pairs_listing

        found = question.pairs(scenario, scenario.terminal_ids, budget).with_notes(notes)
    names = Names(scenario, with_ids=True)
    account = Account(heading(question, names), found, (), [pairs_listing(found, names)], notes=found.notes)
    showing.show(account, imported, most_rows=rows)
    job.finish()


@reads_files
@spends
@shows
@asks
def single_failures(
    source: given.Source,
    rows: given.Rows = 20,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """The sites that each link, node and shock cuts off by itself, or the circuits that it takes down."""
    imported = asking.open(source, reading, showing.csv)
    scenario, names = imported.scenario, Names(imported.scenario, with_ids=True)
    question, notes = asking.choose(SINGLE_FAILURES, [scenario])
    job, budget = spending.start("single failures")
    with job.running():
        found = question.single_failures(scenario, budget).with_notes(notes)
    listing = question.single_failures_listing(found, names)
    showing.show(
        Account(heading(question, names), found, (), [listing], notes=found.notes), imported, most_rows=rows
    )
    job.finish()


@reads_files
@spends
@shows
def ducts(
    source: given.Source,
    within_metres: Annotated[
        float | None, typer.Option(parser=given.metres, metavar="M", help="How close two routes run: 100.")
    ] = None,
    for_km: Annotated[
        float | None, typer.Option(parser=given.km, metavar="KM", help="For how long: 2.")
    ] = None,
    clear_km: Annotated[
        float | None,
        typer.Option(parser=given.km, metavar="KM", help="How far from a site they share: 1."),
    ] = None,
    accept: Annotated[
        str, typer.Option(metavar="1,3|all", help="The rows that --out makes shocks of.")
    ] = "all",
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with those shocks.")
    ] = None,
    *,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Routes that run side by side, proposed as shocks."""
    imported = opened(source, reading, written=[out, showing.csv])
    scenario = imported.scenario
    limits = {"within_metres": within_metres, "for_km": for_km, "clear_km": clear_km}
    job, budget = spending.start("ducts")
    with job.running():
        from relcore.files import write_scenario
        from relcore.planning.ducts import ducts_listing, shared_ducts, with_ducts

        chosen = {name: value for name, value in limits.items() if value is not None}
        found = shared_ducts(scenario, **chosen, budget=budget)
    numbers = {duct: str(number) for number, duct in enumerate(found, 1)}
    accepted = list(numbers.values()) if accept == "all" else given.split_list(accept, "--accept")
    if unknown := [number for number in accepted if number not in numbers.values()]:
        raise InputError(f"--accept: there is no row {unknown[0]}. {len(found)} ducts were found.")
    listing = ducts_listing(found, Names(scenario, with_ids=True))
    numbered = listing._replace(
        columns=(Column("Row"), *listing.columns), cells=lambda duct: (numbers[duct], *listing.cells(duct))
    )
    title = f"{scenario.name or 'Network'}: {counted(len(found), 'group')} of routes may share a duct."
    showing.show(Account(title, found, (), [numbered], notes=found.notes), imported)
    if out is not None:
        ducts = (found[int(number) - 1] for number in dict.fromkeys(accepted))
        print_notes(write_scenario(with_ducts(scenario, ducts), out))
    job.finish()

"""The commands about service: which sites are cut off, how often, for how long, and by what."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import print_aside, print_facts, print_json, print_line, print_notes, print_table
from relcore.cli.planning_options import RepairTime, Rows, Site, Sources, Target, hours, repaired, served
from relcore.cli.reading import reads_files
from relcore.errors import InputError
from relcore.formats.notes import listed
from relcore.formats.options import ImportOptions
from relcore.model import Element, Scenario
from relcore.model.goals import read_target
from relcore.model.law_text import law_text
from relcore.presenting.names import element_text
from relcore.questions.contact.outages.wording import hours_text, how_often_text
from relcore.questions.targets import grade, tally_text, target_text
from relcore.runs.wording import downtime_text, interval_text, number_text, percent_text, standing

if TYPE_CHECKING:
    from relcore.questions.contact.outages.outages import Outages
    from relcore.questions.sites.sites import Sites


@reads_files
def sites(
    source: given.Source,
    sources: Sources = None,
    target: Target = None,
    mttr_hours: RepairTime = None,
    epsilon: given.Epsilon = None,
    rows: Rows = 20,
    seed: given.Seed = None,
    workers: given.Workers = None,
    precision: given.Precision = None,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """Each site's chance of being cut off from every source, the worst first."""
    imported = opened(source, reading, epsilon)
    scenario, job = repaired(served(imported, sources), mttr_hours), Job("sites", workers)
    limit = None if target is None else read_target(target)
    with job.running():
        from relcore.questions.sites.sites import solve_sites

        found = solve_sites(scenario, job.control, seed or 0, seconds, precision)
    print_assumptions(imported)
    if as_json:
        graded = [asdict(row) | ({"grade": grade(row, limit)} if limit else {}) for row in found.sites]
        print_json(asdict(found) | {"sites": graded})
    else:
        _print_sites(scenario, found, rows, limit)
    print_notes(found.notes)
    job.finish()


def _print_sites(scenario: Scenario, found: "Sites", most: int, target: float | None) -> None:
    rows = found.sites[:most]
    columns = {
        "Site": [scenario.find_node(row.id).name for row in rows],
        "Cut off": [number_text(row.estimate) if row.trusted else interval_text(row.bounds) for row in rows],
        "Weight": [number_text(row.weight, 7) for row in rows],
        "Downtime a year": [(row.trusted and downtime_text(row.estimate)) or "–" for row in rows],
    }
    if any(row.mean_hours for row in rows):
        columns["Outages"] = [how_often_text(row.per_year) if row.per_year else "–" for row in rows]
        columns["Each lasts"] = [hours_text(row.mean_hours) if row.mean_hours else "–" for row in rows]
    if target:
        columns["Target"] = [grade(row, target) for row in rows]
    columns["Trust"] = [standing(row) if row.trusted else "NOT TRUSTED" for row in rows]
    print_table(list(columns), zip(*columns.values(), strict=True))
    expected = number_text(found.expected_cut_off) if found.trusted else interval_text(found.bounds)
    facts = [("Expected cut off", f"{expected} ({standing(found)})")]
    if found.saifi is not None:
        facts += [
            ("SAIFI", f"{number_text(found.saifi)} a year"),
            ("SAIDI", f"{number_text(found.saidi)} h a year"),
        ]
    if target:
        facts.append(("Target", f"{target_text(target)}: {tally_text(found.sites, target)}"))
    print_line()
    print_facts(facts)


@reads_files
def outages(
    source: given.Source,
    period_hours: Annotated[
        float | None, typer.Option(parser=hours, metavar="P", help="The length of a contract's period.")
    ] = None,
    allow_hours: Annotated[
        float | None, typer.Option(parser=hours, metavar="A", help="The time apart that it allows, in all.")
    ] = None,
    mttr_hours: RepairTime = None,
    site: Site = None,
    sources: Sources = None,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    seed: given.Seed = None,
    workers: given.Workers = None,
    precision: given.Precision = None,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """How often the terminals lose contact, for how long, and the chance of breaking an allowance."""
    imported = opened(source, reading, epsilon, terminals)
    scenario, job = repaired(served(imported, sources), mttr_hours), Job("outages", workers)
    if sources and site is None:
        raise InputError("With --sources, say whose outages are wanted: --site NODE.")
    with job.running():
        from relcore.questions.contact.outages.outages import outages
        from relcore.questions.sites.hub import with_hub

        asked = scenario if site is None else with_hub(scenario, site)
        found = outages(asked, period_hours, allow_hours, job.control, seed or 0, seconds, precision)
    print_assumptions(imported)
    if as_json:
        print_json(asdict(found))
    else:
        _print_outages(found)
    for warning in found.warnings:
        print_aside(warning, caution=True)
    print_notes(found.notes)
    job.finish()


def _print_outages(found: "Outages") -> None:
    time = downtime_text(found.unreliability)
    facts = [("Unreliability", number_text(found.unreliability) + (f", or {time} a year" if time else ""))]
    if found.per_year is not None:
        facts.append(("Outages", how_often_text(found.per_year)))
    if found.mean_hours:
        facts.append(("Each lasts", f"{hours_text(found.mean_hours)} on average"))
    facts.append(("Trust", standing(found) if found.trusted else "NOT TRUSTED"))
    if found.breach is not None:
        allowed, period = hours_text(found.allow_hours or 0), hours_text(found.period_hours or 0)
        facts.append(("Breach", f"about {percent_text(found.breach)}, for over {allowed} apart in {period}"))
    print_facts(facts)


@reads_files
def single_failures(
    source: given.Source,
    sources: Sources = None,
    epsilon: given.Epsilon = None,
    rows: Rows = 20,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """Whom each link, node and shock cuts off from the sources by itself."""
    imported = opened(source, reading, epsilon)
    scenario, job = served(imported, sources), Job("single failures")
    with job.running():
        from relcore.questions.sites.single_failures import single_failures

        found = single_failures(scenario, job.control, seconds)
    print_assumptions(imported)
    if as_json:
        print_json([asdict(row) for row in found])
    else:
        print_table(
            ("Failure", "Probability", "Weight", "Cuts off"),
            (
                (
                    element_text(scenario, Element(row.kind, row.id)),
                    number_text(row.probability),
                    number_text(row.weight, 7),
                    listed([scenario.find_node(site).name for site in row.cut_off]) or "nobody",
                )
                for row in found[:rows]
            ),
        )
    print_notes(found.notes)
    job.finish()


@reads_files
def ducts(
    source: given.Source,
    within_metres: Annotated[
        float | None, typer.Option(parser=given.number, metavar="M", help="How close two routes run: 100.")
    ] = None,
    for_km: Annotated[
        float | None, typer.Option(parser=given.number, metavar="KM", help="For how long: 2.")
    ] = None,
    clear_km: Annotated[
        float | None,
        typer.Option(parser=given.number, metavar="KM", help="How far from a site they share: 1."),
    ] = None,
    accept: Annotated[
        str, typer.Option(metavar="1,3|all", help="The rows that --out makes shocks of.")
    ] = "all",
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with those shocks.")
    ] = None,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """Routes that run side by side, proposed as shocks."""
    imported = opened(source, reading)
    if out is not None:
        check_writable(out, source)
    scenario, job = imported.scenario, Job("ducts")
    limits = {"within_metres": within_metres, "for_km": for_km, "clear_km": clear_km}
    with job.running():
        from relcore.files import write_scenario
        from relcore.planning.ducts import shared_ducts, with_ducts

        chosen = {name: value for name, value in limits.items() if value is not None}
        found = shared_ducts(scenario, **chosen, control=job.control, seconds=seconds)
    numbered = {str(number): duct for number, duct in enumerate(found, 1)}
    accepted = dict.fromkeys(numbered if accept == "all" else given.split_list(accept, "--accept"))
    for number in (number for number in accepted if number not in numbered):
        raise InputError(f"--accept: there is no row {number}. {len(found)} ducts were found.")
    print_assumptions(imported)
    if as_json:
        print_json([asdict(duct) | {"failure": law_text(duct.failure)} for duct in found])
    else:
        print_table(
            ("", "Together (km)", "Links"),
            (
                (
                    number,
                    number_text(duct.length_km),
                    ", ".join(element_text(scenario, Element("link", link)) for link in duct.links),
                )
                for number, duct in numbered.items()
            ),
        )
    print_notes(found.notes)
    if out is not None:
        print_notes(write_scenario(with_ducts(scenario, map(numbered.__getitem__, accepted)), out))
    job.finish()

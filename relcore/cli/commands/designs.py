"""The commands that change a design and compare designs."""

from dataclasses import replace
from typing import Annotated, Literal

import typer

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import print_aside, print_facts, print_json, print_line, print_table
from relcore.cli.planning_options import RepairTime, Sources, repaired, served
from relcore.cli.reading import reads_files
from relcore.errors import InputError, quoted
from relcore.formats.notes import counted, listed
from relcore.formats.options import ImportOptions
from relcore.model import Element, FibreCuts, Law, Region, Scenario, Shock
from relcore.model.law_text import law_from_availability, parse_law
from relcore.presenting.names import named_elements
from relcore.runs.wording import estimate_text, number_text

Links = Annotated[str | None, typer.Option(metavar="A,B|all", help="Links, by id.")]
Nodes = Annotated[str | None, typer.Option(metavar="A,B|all", help="Nodes, by id or label.")]
Shocks = Annotated[str | None, typer.Option(metavar="A,B|all", help="Shocks, by id.")]


@reads_files
def what_if(
    source: given.Source,
    links: Links = None,
    nodes: Nodes = None,
    shocks: Shocks = None,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    seed: given.Seed = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """Force elements down: who is cut off, and the new answer."""
    imported = opened(source, reading, epsilon, terminals)
    scenario, job = imported.scenario, Job("what if")
    with job.running():
        from relcore.cli.results import print_result
        from relcore.measures.estimation import run_request
        from relcore.planning.what_if import force_down
        from relcore.runs.request import Request

        outage = force_down(scenario, _chosen(scenario, links, nodes, shocks))
        before, after = (
            run_request(version, Request(seed=seed), job.control) for version in (scenario, outage.scenario)
        )
    print_assumptions(imported)
    if as_json:
        print_json({"before": before.to_dict(), "after": after.to_dict(), "cut_off": outage.cut_off_nodes})
    else:
        print_result(outage.scenario, after)
        names = ", ".join(scenario.find_node(node).name for node in outage.cut_off_nodes)
        untrusted = "" if before.trusted else " (untrusted)"
        print_line()
        print_facts([("Before", estimate_text(before) + untrusted), ("Cut off", names or "nobody")])
    job.finish()


@reads_files
def compare(
    sources: Annotated[list[str], typer.Argument(metavar="BASELINE S...", help="Files or catalogue names.")],
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    seed: given.Seed = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """Designs beside a baseline, as failures get rarer."""
    if len(sources) < 2:
        raise InputError("compare needs a baseline and at least one other design.")
    designs = [opened(source, reading, epsilon, terminals) for source in sources]
    if len({design.scenario.tiers is None for design in designs}) > 1:
        raise InputError("Some of these designs have tiers and some do not: a cost is not a probability.")
    job = Job("compare")
    with job.running():
        from relcore.planning.curves import curves
        from relcore.runs.request import Request

        found = curves([design.scenario for design in designs], Request(seed=seed), job.control)
    for design in designs:
        print_assumptions(design)
    baseline, rows, table = dict(found.points[0]), [], []
    for source, points in zip(sources, found.points, strict=True):
        for value, result in points:
            ratio = (
                result.estimate / baseline[value].estimate
                if value in baseline and baseline[value].estimate
                else None
            )
            rows.append(
                {"design": source, "scale": value if found.is_scaled else 1.0, "ratio": ratio}
                | result.to_dict()
            )
            trust = "" if result.trusted else " (untrusted)"
            table.append((number_text(value), source, estimate_text(result) + trust, number_text(ratio)))
    if as_json:
        print_json(rows)
    else:
        quantity = "Expected cost" if designs[0].scenario.tiers else "Unreliability"
        headings = ("Scale" if found.is_scaled else "ε", "Design", quantity, "× baseline")
        print_table(headings, sorted(table, key=lambda row: -float(row[0])))


@reads_files
def edit(
    source: given.Source,
    out: Annotated[str, typer.Argument(metavar="OUT", help="A .json, .graphml, .geojson or .csv file.")],
    links: Links = None,
    nodes: Nodes = None,
    shocks: Shocks = None,
    region: Annotated[
        str | None,
        typer.Option(metavar="LON,LAT,KM", help="Or add a shock over all that this circle touches."),
    ] = None,
    failure: Annotated[
        str | None, typer.Option(metavar="LAW", help='Such as 1e-4, "2 eps^2" or "MTTF 8760 h, MTTR 4 h".')
    ] = None,
    availability: Annotated[str | None, typer.Option(metavar="A", help="Such as 99.99%.")] = None,
    fibre: Annotated[bool, typer.Option("--fibre", help="By length, from dated US fibre data.")] = False,
    missing_lengths: Annotated[
        Literal["estimate", "skip"] | None,
        typer.Option(help="Where a law needs lengths: estimate those missing, or skip those links."),
    ] = None,
    weight: Annotated[
        float | None, typer.Option(parser=given.number, metavar="W", help="The customers or load of --nodes.")
    ] = None,
    sources: Sources = None,
    mttr_hours: RepairTime = None,
    *,
    reading: ImportOptions,
) -> None:
    """Set failure laws, weights, sources or the repair time, or add a regional shock, and save."""
    from relcore.files import write_scenario
    from relcore.planning.units import FIBRE_SOURCE

    imported = opened(source, reading)
    check_writable(out, source)
    laws = (failure is not None) + (availability is not None) + fibre
    if laws > 1 or not (laws or (region is None and (weight, sources, mttr_hours) != (None, None, None))):
        raise InputError(
            "Give one of --failure, --availability and --fibre, or --weight, --sources or --mttr-hours."
        )
    law = (
        FibreCuts()
        if fibre
        else parse_law(failure or "")
        if availability is None
        else law_from_availability(availability)
    )
    scenario, checks = repaired(served(imported, sources), mttr_hours), list[str]()
    if weight is not None:
        scenario = _weighted(scenario, nodes, weight)
    if laws and region is None:
        chosen = _chosen(scenario, links, nodes, shocks)
        if isinstance(law, FibreCuts):
            scenario, chosen, checks = _measured(scenario, chosen, missing_lengths)
        scenario = scenario.with_laws(dict.fromkeys(chosen, law))
    elif region is not None:
        if links or nodes or shocks:
            raise InputError("Give either --region or elements, not both.")
        scenario = _with_region(scenario, region, law)
    losses = write_scenario(scenario, out)
    print_assumptions(imported)
    for check in checks:
        print_aside(check, caution=True)
    for note in (*losses, *([FIBRE_SOURCE] if fibre else []), f"Wrote {out}."):
        print_aside(note)


def _chosen(scenario: Scenario, links: str | None, nodes: str | None, shocks: str | None) -> list[Element]:
    if links is None and nodes is None and shocks is None:
        raise InputError("Choose elements with --links, --nodes or --shocks.")
    lists = (
        ("--links", links, scenario.link_index),
        ("--nodes", nodes, scenario.node_index),
        ("--shocks", shocks, scenario.shock_index),
    )
    names = (
        () if text is None else every if text == "all" else given.split_list(text, flag)
        for flag, text, every in lists
    )
    return named_elements(scenario, *names)


def _weighted(scenario: Scenario, nodes: str | None, weight: float) -> Scenario:
    if nodes is None:
        raise InputError("--weight needs --nodes.")
    chosen = {name for _, name in _chosen(scenario, None, nodes, None)}
    return replace(
        scenario, nodes=tuple(replace(n, weight=weight) if n.id in chosen else n for n in scenario.nodes)
    )


def _measured(
    scenario: Scenario, chosen: list[Element], choice: str | None
) -> tuple[Scenario, list[Element], list[str]]:
    """The scenario with any estimates, the elements that a law by length can go to, and what to check."""
    from relcore.model.lengths import estimate_lengths, without_length

    checks, left = list[str](), without_length(scenario, (name for kind, name in chosen if kind == "link"))
    if left and choice is None:
        raise InputError(
            f"This law needs a length, which is missing for {counted(len(left), 'link')}: {listed(left)}. "
            "Give --missing-lengths estimate to go by the neighbours' positions, or skip to set the rest."
        )
    if choice == "estimate":
        scenario, estimated, left = estimate_lengths(scenario, left)
        checks += [one.text for one in scenario.assumptions if estimated and one.field == "length_km"]
    if left:
        checks.append(f"Left as they were, for want of a length: the links {listed(left, 50)}.")
    skipped = {Element("link", name) for name in left}
    if not (rest := [element for element in chosen if element not in skipped]):
        raise InputError("None of these links has a length, or anything to estimate one from.")
    return scenario, rest, checks


def _with_region(scenario: Scenario, text: str, law: Law | None) -> Scenario:
    from relcore.planning.units import touched_by_region

    numbers = given.split_numbers(text, "--region")
    if len(numbers) != 3 or abs(numbers[1]) > 90 or law is None:
        raise InputError(
            f"--region needs a law, and a longitude, a latitude and a radius in km, not {quoted(text)}."
        )
    touched = touched_by_region(scenario, *numbers)
    if not touched:
        raise InputError(f"The region {quoted(text)} touches no link or node.")
    links, nodes = (tuple(name for own, name in touched if own == kind) for kind in ("link", "node"))
    shock = Shock(f"region {text}", law, links, nodes, Region(*numbers))
    return replace(scenario, shocks=(*scenario.shocks, shock))

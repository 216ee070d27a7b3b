"""The commands that find weak points, and links to build."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import print_aside, print_facts, print_json, print_line, print_notes, print_table
from relcore.cli.planning_options import ForSites, Rows, Site, Sources, Target, served
from relcore.cli.reading import reads_files
from relcore.errors import InputError
from relcore.formats.options import ImportOptions
from relcore.model import Element, Scenario
from relcore.model.law_text import parse_law
from relcore.presenting.names import element_text, ends_text
from relcore.questions.targets import target_text
from relcore.runs.wording import downtime_text, number_text, standing

if TYPE_CHECKING:
    from relcore.planning.improvement.improve import Improvement


@reads_files
def importance(
    source: given.Source,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    sites: ForSites = False,
    sources: Sources = None,
    rows: Rows = 20,
    seed: given.Seed = None,
    workers: given.Workers = None,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """How much each link, node and shock matters."""
    imported = opened(source, reading, epsilon, terminals)
    job = Job("importance", workers)
    with job.running():
        from relcore.questions.contact.importance import importance
        from relcore.questions.sites.importance import site_importance

        if sites or sources:
            found = site_importance(served(imported, sources), job.control, seconds)
        else:
            found = importance(imported.scenario, job.control, seed or 0, seconds)
    print_assumptions(imported)
    if as_json:
        print_json([asdict(row) for row in found])
    else:
        print_table(
            ("Element", "Criticality", "Birnbaum"),
            (
                (
                    element_text(imported.scenario, Element(row.kind, row.id)),
                    number_text(row.criticality),
                    number_text(row.birnbaum),
                )
                for row in found[:rows]
            ),
        )
    print_notes(found.notes)
    job.finish()


@reads_files
def cuts(
    source: given.Source,
    count: Annotated[int, typer.Option(parser=given.count, metavar="N", help="How many cuts.")] = 10,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    site: Site = None,
    sources: Sources = None,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """The likeliest minimal sets whose failure parts the terminals."""
    imported = opened(source, reading, epsilon, terminals)
    job = Job("cuts")
    with job.running():
        from relcore.questions.contact.cuts import likeliest_cuts, site_cuts

        if site is not None:
            found = site_cuts(served(imported, sources), site, count, job.control, seconds)
        elif sources:
            raise InputError("With --sources, say whose cuts are wanted: --site NODE.")
        else:
            found = likeliest_cuts(imported.scenario, count, job.control, seconds)
    print_assumptions(imported)
    if as_json:
        print_json(
            [
                {"probability": cut.probability, "members": [part._asdict() for part in cut.members]}
                for cut in found
            ]
        )
    else:
        print_table(
            ("Probability", "What fails together"),
            (
                (
                    number_text(cut.probability),
                    ", ".join(element_text(imported.scenario, member) for member in cut.members)
                    + (": a single point of failure" if len(cut.members) == 1 else ""),
                )
                for cut in found
            ),
        )
    print_notes(found.notes)
    job.finish()


@reads_files
def pairs(
    source: given.Source,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    rows: Rows = 20,
    seed: given.Seed = None,
    workers: given.Workers = None,
    scheduler: given.Scheduler = None,
    seconds: given.Seconds = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """The unreliability between every two nodes, or every two of --terminals, the worst first."""
    imported = opened(source, reading, epsilon, terminals)
    scenario, job = imported.scenario, Job("pairs", workers, scheduler)
    with job.running():
        from relcore.questions.contact.pairs import all_pairs

        found = all_pairs(
            scenario, scenario.terminal_ids if terminals else None, job.control, seed or 0, seconds
        )
    print_assumptions(imported)
    if as_json:
        print_json([asdict(row) for row in found])
    else:
        print_table(
            ("Pair", "Unreliability", "Downtime a year", "Trust"),
            (
                (
                    ends_text(scenario, row.source, row.target),
                    number_text(row.estimate),
                    downtime_text(row.estimate) or "–",
                    standing(row) if row.trusted else "NOT TRUSTED",
                )
                for row in found[:rows]
            ),
        )
    print_notes(found.notes)
    job.finish()


@reads_files
def improve(
    source: given.Source,
    add: Annotated[
        int | None, typer.Option(parser=given.count, metavar="N", help="The most links to add.")
    ] = None,
    budget: Annotated[
        float | None, typer.Option(parser=given.number, metavar="B", help="The most to spend.")
    ] = None,
    target: Target = None,
    sites: ForSites = False,
    sources: Sources = None,
    candidate: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B[,COST]", help="A link on offer; by default every absent pair."),
    ] = None,
    candidates: Annotated[str | None, typer.Option(metavar="FILE", help="The same, one to a line.")] = None,
    failure: Annotated[
        str, typer.Option(metavar="LAW", help="The new links' law, such as 1e-4; ε by default.")
    ] = "",
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with the links built.")
    ] = None,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    seed: given.Seed = None,
    workers: given.Workers = None,
    scheduler: given.Scheduler = None,
    seconds: given.Seconds = None,
    precision: given.Precision = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """The best links to add, or the cheapest that meet a target. Unless they are given, costs are lengths."""
    imported = opened(source, reading, epsilon, terminals)
    if out is not None:
        check_writable(out, source)
    scenario, job = served(imported, sources), Job("improve", workers, scheduler)
    with job.running():
        from relcore.files import read_text, write_scenario
        from relcore.planning.improvement.candidates import parse_candidates, with_links
        from relcore.planning.improvement.improve import improve

        lines = [
            *([] if candidates is None else [read_text(candidates, reading.encoding)]),
            *(candidate or ()),
        ]
        offered = parse_candidates("\n".join(lines)) if lines else None
        found = improve(
            *(scenario, add, budget, offered, parse_law(failure), job.control, seed or 0, seconds),
            target=target,
            sites=sites or bool(sources),
            precision=precision,
        )
    print_assumptions(imported)
    if as_json:
        fields: tuple[str, ...] = (
            "before",
            "after",
            "cost",
            "cost_unit",
            "optimal",
            "trusted",
            "proven",
            "complete",
            "notes",
        )
        fields += ("quantity", "target", "met")
        links = [{"source": link.source, "target": link.target, "cost": link.cost} for link in found.links]
        print_json({name: getattr(found, name) for name in fields} | {"links": links})
    else:
        _print_improvement(scenario, found)
    print_notes(found.notes)
    if out is not None:
        print_notes(write_scenario(with_links(scenario, found.links), out))
    job.finish()


def _print_improvement(scenario: Scenario, found: "Improvement") -> None:
    if found.links:
        print_table(
            ("Add", f"Cost ({found.cost_unit})" if found.cost_unit != "cost" else "Cost"),
            ((ends_text(scenario, link.source, link.target), number_text(link.cost)) for link in found.links),
        )
        print_line()
    facts = [] if found.quantity == "unreliability" else [("Aim", f"the {found.quantity}")]
    for when, value in (("Before", found.before), ("After", found.after)):
        time = found.quantity != "expected cut off" and downtime_text(value)
        facts.append((when, number_text(value) + (f", or {time} a year" if time else "")))
    if found.target:
        facts.append(("Target", f"{target_text(found.target)}: {'met' if found.met else 'NOT MET'}"))
    print_facts(facts)


@reads_files
def report(
    source: given.Source,
    out: Annotated[str, typer.Argument(metavar="OUT.html")],
    baseline: Annotated[
        str | None, typer.Option(metavar="S", help="The design that this one changes.")
    ] = None,
    target: Target = None,
    sources: Sources = None,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    seed: given.Seed = None,
    workers: given.Workers = None,
    *,
    reading: ImportOptions,
) -> None:
    """Write one HTML file with the decision, the map, the sites, the outages and the weak points."""
    imported = opened(source, reading, epsilon, terminals)
    check_writable(out, source)
    before = None
    if baseline is not None:
        check_writable(out, baseline)
        before = served(opened(baseline, reading, epsilon, terminals), sources)
    job = Job("report", workers)
    with job.running():
        from relcore.files import write_whole
        from relcore.reporting.report import report_html

        sites = False if terminals and not sources else None
        page = report_html(
            served(imported, sources), job.control, seed, imported.notes, before, target=target, sites=sites
        )
    write_whole(Path(out).expanduser(), page.encode())
    print_assumptions(imported)
    print_aside(f"Wrote {out}.")

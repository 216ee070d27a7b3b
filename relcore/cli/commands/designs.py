"""The commands that weigh designs: what if, compare, improve and the report."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.asking import Asking, AskingAny, ForSites, asks, asks_any
from relcore.cli.elements import Links, Nodes, Shocks, chosen_elements
from relcore.cli.output import print_notes
from relcore.cli.reading import reads_files
from relcore.cli.showing import Account, Showing, answer_account, for_planners, heading, shows
from relcore.cli.spending import Spending, spends
from relcore.errors import InputError
from relcore.formats.options import ImportOptions
from relcore.messages import without_kind
from relcore.model.law_text import parse_typed_law
from relcore.planning.curves import compare_designs
from relcore.planning.outcomes import change_from, outcome_records
from relcore.planning.what_if import work_out
from relcore.presenting.listings import Fact
from relcore.presenting.names import Names
from relcore.presenting.results import figure_facts
from relcore.questions.choosing import (
    COMPARE,
    IMPROVE,
    REPORT,
    WHAT_IF,
    fitted,
)
from relcore.tabular import as_plain, record_of


@reads_files
@spends
@shows
@asks_any
def what_if(
    source: given.Source,
    links: Links = None,
    nodes: Nodes = None,
    shocks: Shocks = None,
    rows: given.Rows = 10,
    precision: given.Precision = None,
    *,
    asking: AskingAny,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Force elements down: who is cut off, and the new answer."""
    imported = asking.open(source, reading, showing.csv)
    scenario, names = imported.scenario, Names(imported.scenario, with_ids=True)
    question, notes = asking.choose(WHAT_IF, [scenario])
    job, budget = spending.start("what if", precision, usual_seed=None)
    with job.running():
        before, after, harm = work_out(
            question, scenario, chosen_elements(scenario, links, nodes, shocks), budget
        )
    data = {
        "question": question.key,
        "before": before.answer.result,
        "after": after.answer.result,
        **harm.record(),
    }
    if scenario.target and question.downtime:
        data["grade"] = after.answer.graded(scenario.target).grade
    account = answer_account(after.answer, names, data)
    facts = [
        *harm.facts(names),
        Fact("Before", f"{before.answer.summary()} ({before.answer.result.standing})"),
        Fact("Change", *change_from(before, after)),
        *account.facts,
    ]
    records = for_planners(outcome_records([before, after]), scenario.depends_on_epsilon)
    account = account._replace(
        facts=facts,
        warnings=without_kind(account.warnings, "alarm"),
        notes=(*account.notes, *notes),
        records=records,
    )
    showing.show(account, imported, most_rows=rows)
    job.finish()


@reads_files
@spends
@shows
@asks_any
def compare(
    files: Annotated[list[str], typer.Argument(metavar="BASELINE S...", help="Files or catalogue names.")],
    precision: given.Precision = None,
    *,
    asking: AskingAny,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Designs beside a baseline, as failures get rarer."""
    if len(files) < 2:
        raise InputError("compare needs a baseline and at least one other design.")
    read = [asking.open(source, reading, showing.csv) for source in files]
    designs = [imported.scenario for imported in read]
    question, notes = asking.choose(COMPARE, designs)
    job, budget = spending.start("compare", precision, usual_seed=None)
    with job.running():
        found = compare_designs(question, files, designs, budget)
    account = Account(
        heading(question, Names(fitted(question, designs)[-1], with_ids=True)),
        found.points,
        listings=[found.listing(question.quantity)],
        notes=(*notes, *found.points.notes),
        records=for_planners(as_plain(found.points), not found.is_scaled),
    )
    showing.show(account, *read)
    job.finish()


@reads_files
@spends
@shows
@asks
def improve(
    source: given.Source,
    add: Annotated[
        int | None, typer.Option(parser=given.count, metavar="N", help="The most links to add.")
    ] = None,
    money: Annotated[str | None, typer.Option("--budget", metavar="B", help="The most to spend.")] = None,
    target: given.Target = None,
    sites: ForSites = False,
    candidate: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B[,COST]", help="A link on offer; by default every absent pair."),
    ] = None,
    candidates: Annotated[str | None, typer.Option(metavar="FILE", help="The same, one to a line.")] = None,
    failure: Annotated[
        str, typer.Option(metavar="LAW", help="The new links' law, such as 1e-4; ε by default.")
    ] = "",
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the scenario with what was bought.")
    ] = None,
    precision: given.Precision = None,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """The best actions or links to buy, or the cheapest that meet a target."""
    imported = asking.open(source, reading, out, showing.csv)
    scenario, names = imported.scenario, Names(imported.scenario, with_ids=True)
    question, notes = asking.choose(IMPROVE, [scenario], sites)
    job, budget = spending.start("improve", precision)
    with job.running():
        from relcore.files import read_text, write_scenario
        from relcore.planning.improvement.candidates import cost_unit, parse_candidates
        from relcore.planning.improvement.improve import find_improvement
        from relcore.planning.improvement.listings import (
            actions_listing,
            improvement_facts,
            link_record,
            new_links_listing,
        )
        from relcore.planning.improvement.results import Brief

        lines = [] if candidates is None else [read_text(candidates, reading.encoding)]
        lines += candidate or ()
        offered = [row for text in lines for row in parse_candidates(text)] if lines else None
        most = None if money is None else given.budget(money, cost_unit(scenario))
        brief = Brief(add=add, money=most, target=target, candidates=offered, law=parse_typed_law(failure))
        found = find_improvement(question, scenario, brief, budget)
    found = replace(found, notes=(*found.notes, *notes))
    data = {**record_of(found), "links": list(map(link_record, found.links))}
    del data["curve"]
    if found.closest:
        data["closest"] = {**record_of(found.closest), "links": list(map(link_record, found.closest.links))}
    listings = [actions_listing(found) if found.contributions else new_links_listing(found, names)]
    showing.show(
        Account(heading(question, names), data, improvement_facts(found), listings, notes=found.notes),
        imported,
    )
    if out is not None:
        print_notes(write_scenario(found.chosen.applied_to(scenario), out))
    job.finish()


@reads_files
@spends
@asks_any
def report(
    source: given.Source,
    out: Annotated[str, typer.Argument(metavar="OUT.html")],
    baseline: Annotated[
        str | None, typer.Option(metavar="S", help="The design that this one changes.")
    ] = None,
    target: given.Target = None,
    precision: given.Precision = None,
    as_json: given.AsJson = False,
    *,
    asking: AskingAny,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Write one HTML file with the decision, the map, the sites, the outages and the weak points."""
    imported = asking.open(source, reading, out)
    scenario = imported.scenario
    before = None if baseline is None else asking.open(baseline, reading, out).scenario
    choice = asking.choose(REPORT, [scenario])
    job, budget = spending.start("report", precision, usual_seed=None)
    with job.running():
        from relcore.files import write_whole
        from relcore.reporting.report import make_report

        made = make_report(
            choice, scenario, budget, baseline=before, target=target, import_notes=imported.notes
        )
    write_whole(Path(out).expanduser(), made.html.encode())
    question, result, grading = choice.question, made.answer.result, made.grading
    facts = figure_facts(result, question.quantity, question.downtime) + ([grading.fact] if grading else [])
    data = {
        "question": question.key,
        "path": out,
        "answer": result,
        "target": grading and grading.target,
        "grade": grading and grading.grade,
        "complete": not made.stop_notes,
    }
    title = heading(question, Names(scenario, with_ids=True))
    notes = (*choice.notes, *made.stop_notes, f"Wrote {out}.")
    Showing(as_json).show(Account(title, data, facts, (), result.warnings, notes), imported)
    job.finish()

"""The commands about service: which sites are cut off, how often, and for how long."""

from dataclasses import replace

from relcore.cli import parameters as given
from relcore.cli.asking import Asking, Site, asks
from relcore.cli.opening import opened
from relcore.cli.reading import reads_files
from relcore.cli.showing import Account, Showing, answer_account, heading, shows
from relcore.cli.spending import Spending, spends
from relcore.formats.options import ImportOptions
from relcore.model.goals import contract_with, read_target
from relcore.model.length_limits import with_length_limit
from relcore.model.repairs import with_default_repair_time
from relcore.presenting.listings import Fact
from relcore.presenting.names import Names
from relcore.questions.choosing import (
    OUTAGES,
)
from relcore.questions.sites.question import SitesQuestion
from relcore.runs.wording import number_text
from relcore.tabular import as_plain, record_of


@reads_files
@spends
@shows
def sites(
    source: given.Source,
    sources: given.Sources = None,
    max_km: given.MaxKm = None,
    max_ms: given.MaxMs = None,
    max_stretch: given.MaxStretch = None,
    target: given.Target = None,
    mttr_hours: given.RepairTime = None,
    epsilon: given.Epsilon = None,
    layer: given.Layer = None,
    rows: given.Rows = 20,
    precision: given.Precision = None,
    *,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """Each site's chance of being cut off from every source, the worst first."""
    imported = opened(source, reading, epsilon, sources=sources, written=[showing.csv], layer=layer)
    scenario = with_default_repair_time(imported.scenario, mttr_hours)
    scenario = with_length_limit(scenario, max_km, max_ms, max_stretch)
    limit = scenario.target if target is None else read_target(target)
    job, budget = spending.start("sites", precision)
    with job.running():
        answer = SitesQuestion().solve(scenario, budget)
    names = Names(scenario, with_ids=True)
    [listing] = answer.listings(names, limit)
    data = {**record_of(answer.found), "sites": list(map(listing.record, listing.rows))}
    account = answer_account(answer, names, data, limit)
    showing.show(account._replace(notes=answer.found.notes), imported, most_rows=rows)
    job.finish()


@reads_files
@spends
@shows
@asks
def outages(
    source: given.Source,
    period_hours: given.PeriodHours = None,
    allow_hours: given.AllowHours = None,
    mttr_hours: given.RepairTime = None,
    site: Site = None,
    precision: given.Precision = None,
    *,
    asking: Asking,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """How often the terminals lose contact, for how long, and the chance of breaking an allowance."""
    imported = asking.open(source, reading, showing.csv)
    scenario = with_default_repair_time(imported.scenario, mttr_hours)
    question, notes = asking.choose(OUTAGES, [scenario], site=site)
    contract = contract_with(scenario.contract, period_hours, allow_hours)
    job, budget = spending.start("outages", precision)
    with job.running():
        from relcore.questions.contact.listings import breach_text, outages_facts, outages_standing

        question = question.narrowed(scenario, budget)
        found = question.outages(scenario, contract, budget)
    found = replace(found, notes=(*found.notes, *notes))
    facts = [
        Fact("Unreliability", number_text(found.unreliability)),
        *outages_facts(found),
        outages_standing(found),
    ]
    if found.breach is not None:
        facts.append(Fact("Breach", breach_text(found)))
    title = heading(question, Names(scenario, with_ids=True))
    notes = (*found.warnings, *found.notes)
    showing.show(Account(title, found, facts, (), found.warnings, notes, [as_plain(found)]), imported)
    job.finish()

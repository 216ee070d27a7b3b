"""The command for uncertain rates."""

from relcore.cli import parameters as given
from relcore.cli.asking import AskingAny, Site, asks_any
from relcore.cli.reading import reads_files
from relcore.cli.showing import Account, Showing, heading, shows
from relcore.cli.spending import Spending, spends
from relcore.formats.options import ImportOptions
from relcore.presenting.names import Names
from relcore.questions.choosing import UNCERTAINTY


@reads_files
@spends
@shows
@asks_any
def uncertainty(
    source: given.Source,
    target: given.Target = None,
    site: Site = None,
    rows: given.Rows = 10,
    precision: given.Precision = None,
    *,
    asking: AskingAny,
    showing: Showing,
    spending: Spending,
    reading: ImportOptions,
) -> None:
    """The range of the answer, given how well each class's rate is known."""
    imported = asking.open(source, reading, showing.csv)
    scenario, names = imported.scenario, Names(imported.scenario, with_ids=True)
    question, notes = asking.choose(UNCERTAINTY, [scenario], site=site)
    job, budget = spending.start("uncertainty", precision)
    with job.running():
        from relcore.planning.uncertainty.listings import (
            row_ranges_listing,
            swings_listing,
            uncertainty_facts,
        )
        from relcore.planning.uncertainty.uncertainty import find_uncertainty

        found = find_uncertainty(question, scenario, budget, target)
    listings = [swings_listing(found), row_ranges_listing(found, names)]
    facts = uncertainty_facts(found, question)
    account = Account(heading(question, names), found, facts, listings, notes=(*found.notes, *notes))
    showing.show(account, imported, most_rows=rows)
    job.finish()

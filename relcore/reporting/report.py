"""Computes what the report says, and fills in its template."""

import base64
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from relcore.formats.notes import counted
from relcore.formats.writing import scenario_bytes
from relcore.maps.outlines import CREDIT
from relcore.messages import of_kind, without_kind
from relcore.model import EPSILON, FibreCuts, Scenario
from relcore.model.law_text import law_text
from relcore.model.touching import check_routes
from relcore.planning.maintenance import listings as works
from relcore.planning.outcomes import changed_rows
from relcore.planning.uncertainty import listings as ranges
from relcore.planning.units import FIBRE_SOURCE
from relcore.presenting.names import Names
from relcore.presenting.plant import classes_listing
from relcore.presenting.times import hours_text
from relcore.questions.choosing import Choice
from relcore.questions.contact import class_importance, listings
from relcore.questions.contact.outages.repairs import missing_repairs
from relcore.questions.question import Answer, Shading
from relcore.questions.targets import Grading
from relcore.reporting.changes import Changes, changes
from relcore.reporting.contents import ROWS, Contents, gather_contents
from relcore.reporting.pictures import log_log_figure, network_figure
from relcore.runs import wording
from relcore.runs.budget import Budget
from relcore.version import __version__

_MOST_DRAWN = 10_000

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__, "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(
    number=wording.number_text,
    estimate=wording.estimate_text,
    interval=wording.interval_text,
    downtime=wording.downtime_text,
    nines=wording.nines,
    law=law_text,
    hours=hours_text,
    of_kind=of_kind,
    without_kind=without_kind,
)
_TEMPLATES.globals.update(
    breach_text=lambda outages: Markup(listings.breach_text(outages, "<b>{}</b>".format)),
    cuts_listing=listings.cuts_listing,
    importance_listing=listings.importance_listing,
    outages_facts=listings.outages_facts,
    outages_model=listings.OUTAGES_MODEL,
    by_class=class_importance.by_class,
    class_importance_listing=class_importance.class_importance_listing,
    classes_listing=classes_listing,
    range_text=ranges.range_text,
    row_ranges_listing=ranges.row_ranges_listing,
    swings_listing=ranges.swings_listing,
    uncertainty_facts=ranges.uncertainty_facts,
    clashes_listing=works.clashes_listing,
    maintenance_facts=works.maintenance_facts,
    periods_listing=works.periods_listing,
    map_credit=CREDIT,
    version=__version__,
)


class Report(NamedTuple):
    html: str
    answer: Answer
    grading: Grading | None
    stop_notes: list[str]  # what was left undone


def make_report(
    choice: Choice,
    scenario: Scenario,
    budget: Budget,
    *,
    baseline: Scenario | None = None,
    target: float | str | None = None,
    import_notes: Sequence[str] = (),
    costs: Mapping[str, float] = {},
) -> Report:
    """`target` takes the place of the scenario's own. `costs` are the prices of new links, by id."""
    question = choice.question
    question.require(scenario)
    check_routes(scenario.links)
    if target is not None:
        question.require_probability()
    changed = changes(baseline, scenario, costs) if baseline else None  # with what the question passes over
    baseline_name = baseline and _baseline_name(baseline, scenario)
    scenario = replace(
        question.pose(scenario),
        question=question.key,
        target=scenario.target if target is None else target,  # type: ignore[arg-type]
    )
    baseline = baseline and question.fit_baseline(question.pose(baseline), scenario)
    can_be_asked = (
        baseline and not question.obstacle(baseline) and question.are_comparable(baseline, scenario)
    )
    found = gather_contents(question, scenario, baseline if can_be_asked else None, budget)
    limit = scenario.target if question.downtime else None
    grading = found.answer.graded(limit) if limit else None
    shading, file = found.answer.shading(scenario), scenario_bytes(scenario, "json")
    checks = scenario.cautions_for(question.key)  # they stand beside the answer
    html = _TEMPLATES.get_template("report.html").render(
        scenario=scenario,
        description=_description(scenario),
        names=Names(scenario),
        question=question,
        contrasts=choice.notes,
        found=found,
        target=limit,
        grading=grading,
        changes=changed,
        baseline_name=baseline_name,
        changed_rows=changed_rows(found.baseline, found.answer, Names(scenario)) if found.baseline else [],
        no_outages=missing_repairs(scenario),
        seed=budget.seed,
        laws=_laws(scenario),
        assumptions=[
            note for note in dict.fromkeys(_assumptions(scenario, import_notes)) if note not in checks
        ],
        shading=shading,
        network=_network(scenario, shading, found, changed),
        curve=_curve(found),
        file_text=file.decode(),
        file_base64=base64.b64encode(file).decode(),
        today=date.today().isoformat(),
    )
    return Report(html, found.answer, grading, found.stop_notes)


def _baseline_name(baseline: Scenario, design: Scenario) -> str:
    name = baseline.name or "An unnamed design"
    earlier = " as it was before" if baseline.name == design.name else ""
    nodes, links = counted(len(baseline.nodes), "node"), counted(len(baseline.links), "link")
    return f"{name}{earlier}, with {nodes} and {links}"


def _network(scenario: Scenario, shading: Shading, found: Contents, changed: Changes | None) -> Any:
    if len(scenario.links) > _MOST_DRAWN:
        return None
    heat = {row.element: row.criticality for row in found.importance or ()}
    new_links = {link.id for link in changed.added} if changed else ()
    return network_figure(scenario, shading.marked, shading.links or heat, shading.sites, new_links)


def _curve(found: Contents) -> Any:
    lines = found.curves.points if found.curves else []
    return log_log_figure([[(x, result.estimate, result.trusted) for x, result in line] for line in lines])


def _description(scenario: Scenario) -> str:
    """A description that counts the network may date from before it was edited."""
    counts = rf"{len(scenario.nodes)} \1 and {len(scenario.links)} links"
    return re.sub(r"\b\d[\d,]* (sites|nodes) and \d[\d,]* links", counts, scenario.description, count=1)


def _laws(scenario: Scenario) -> list[dict[str, Any]]:
    """The commonest laws of links and nodes, and one row for the rest."""
    counts = Counter(("links", scenario.law(link) or EPSILON) for link in scenario.links)
    counts.update(("nodes", scenario.law(node)) for node in scenario.nodes if node.failure)  # type: ignore[misc]
    common = counts.most_common(ROWS)
    rows = [{"count": count, "kind": kind, "law": law_text(law)} for (kind, law), count in common]
    if others := counts.total() - sum(count for _, count in common):
        rows.append({"count": others, "kind": "others", "law": "each its own law; see the scenario below"})
    return rows


def _assumptions(scenario: Scenario, import_notes: Sequence[str]) -> list[str]:
    notes = [*import_notes, *(assumption.text for assumption in scenario.assumptions)]
    return (
        [*notes, FIBRE_SOURCE] if any(scenario.law(link) == FibreCuts() for link in scenario.links) else notes
    )

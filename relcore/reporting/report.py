"""Computes what the report says, and fills in its template."""

import base64
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import jinja2

from relcore.errors import InputError
from relcore.formats.writing import scenario_bytes
from relcore.maps.outlines import CREDIT
from relcore.model import EPSILON, Element, FibreCuts, Scenario
from relcore.model.goals import read_target
from relcore.model.law_text import law_text
from relcore.planning.units import FIBRE_SOURCE
from relcore.presenting.names import element_text, ends_text
from relcore.questions import targets
from relcore.questions.contact.outages.repairs import missing_repairs
from relcore.questions.contact.outages.wording import hours_text, how_often_text
from relcore.reporting.answers import ANSWER, ROWS, SITES, about_sites, about_terminals, sites_of
from relcore.reporting.changes import changes
from relcore.reporting.figures import log_log_figure, network_figure
from relcore.reporting.traffic import about_traffic, traffic_section
from relcore.runs import wording
from relcore.runs.control import Control, Halted
from relcore.runs.request import Request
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
    availability=wording.availability_text,
    percent=wording.percent_text,
    standing=wording.standing,
    nines=wording.nines,
    law=law_text,
    hours=hours_text,
    how_often=how_often_text,
    grade=targets.grade,
    tally=targets.tally_text,
    target=targets.target_text,
    routed={"shortest": "on shortest routes", "optimal": "under the best routing for each failure"}.get,
)


def report_html(
    scenario: Scenario,
    control: Control | None = None,
    seed: int | None = None,
    import_notes: Sequence[str] = (),
    baseline: Scenario | None = None,
    *,
    target: float | str | None = None,
    sites: bool | None = None,
    routing: str | None = None,
    costs: Mapping[str, float] = {},
) -> str:
    """Raises `Halted` if it is stopped: half a report would mislead.

    It is about the traffic if a `routing` is given, and else about the sites if `sites` says so, or by
    default where there are sources. `costs` are the prices of new links, by id.
    """
    scenario.require_question()
    control, seed = control or Control(), Request(seed=seed).seeded().seed or 0
    limit = None if target is None else read_target(target)
    question = _question(scenario, sites, routing)
    if limit and question == "tiers":
        raise InputError("A target is an availability, and this report is about tiers.")
    if baseline and question == "sites" and not baseline.sources:  # they were marked after it was set aside
        sources = tuple(name for name in scenario.sources if name in baseline.node_index)
        baseline = replace(baseline, sources=sources)
    designs = [scenario]
    if baseline and _question(baseline, question == "sites", routing) == question:  # or it is no match
        designs += [baseline] * (question != "tiers" or baseline.tiers == scenario.tiers)
    if question == "traffic":
        found = about_traffic(designs, limit, control, seed, routing or "shortest")
    else:
        found = (about_sites if question == "sites" else about_terminals)(designs, limit, control, seed)
    served = (
        found.designs[0]
        if question == "sites"
        else sites_of(scenario, control, seed)
        if scenario.sources
        else None
    )
    if control.cancelled:
        raise Halted
    changed = changes(baseline, scenario, costs) if baseline else None
    network = len(scenario.links) <= _MOST_DRAWN and network_figure(
        replace(scenario, terminals=()) if question == "traffic" else scenario,
        {Element("link", row.id): row.estimate for row in found.traffic.links}
        if found.traffic
        else {Element(row.kind, row.id): row.criticality for row in found.weak},
        {row.id: row.estimate for row in served.sites} if question == "sites" and served else {},
        {link.id for link in changed.added} if changed else (),
    )
    points = found.curves.points if found.curves else []
    file = scenario_bytes(scenario, "json")
    return _TEMPLATES.get_template("report.html").render(
        scenario=scenario,
        description=_description(scenario),
        question=question,
        found=found,
        served=served,
        target=limit,
        changes=changed,
        no_outages=missing_repairs(scenario),
        request=SITES if question == "sites" else ANSWER,
        seed=seed,
        laws=_laws(scenario),
        assumptions=[*import_notes, *_fibre_note(scenario)],
        network=network,
        map_credit=CREDIT,
        curve=log_log_figure(
            [[(x, result.estimate, result.trusted) for x, result in line] for line in points]
        ),
        named=lambda kind, name: element_text(scenario, Element(kind, name)),
        node_name=lambda name: scenario.find_node(name).name,
        ends=lambda link: ends_text(scenario, link.source, link.target),
        traffic=traffic_section(_TEMPLATES, scenario, control, seed, found.traffic),
        file_text=file.decode(),
        file_base64=base64.b64encode(file).decode(),
        version=__version__,
        today=date.today().isoformat(),
    )


def _question(scenario: Scenario, sites: bool | None, routing: str | None) -> str:
    """Empty if the scenario lacks what any would need."""
    has_terminals = len(scenario.terminal_ids) >= 2
    if routing or not (has_terminals or scenario.sources):
        return "traffic" if any(demand.volume for demand in scenario.demands) else ""
    if scenario.sources and (sites is not False or not has_terminals):
        return "sites"
    return "tiers" if scenario.tiers else "contact"


def _description(scenario: Scenario) -> str:
    """A description that counts the network may date from before it was edited."""
    counts = rf"{len(scenario.nodes)} \1 and {len(scenario.links)} links"
    return re.sub(r"\b\d[\d,]* (sites|nodes) and \d[\d,]* links", counts, scenario.description, count=1)


def _laws(scenario: Scenario) -> list[dict[str, Any]]:
    """The commonest laws of links and nodes, and one row for the rest."""
    counts = Counter(("links", link.failure or EPSILON) for link in scenario.links)
    counts.update(("nodes", node.failure) for node in scenario.nodes if node.failure)  # type: ignore[misc]
    common = counts.most_common(ROWS)
    rows = [{"count": count, "kind": kind, "law": law_text(law)} for (kind, law), count in common]
    if others := counts.total() - sum(count for _, count in common):
        rows.append({"count": others, "kind": "others", "law": "each its own law; see the scenario below"})
    return rows


def _fibre_note(scenario: Scenario) -> list[str]:
    return [FIBRE_SOURCE] if any(link.failure == FibreCuts() for link in scenario.links) else []

"""The tables of an answer about traffic."""

import math

from relcore.model import Element
from relcore.model.layers import has_capacities, routed_kind
from relcore.presenting.listings import (
    A_YEAR,
    EVIDENCE,
    Column,
    Evidence,
    FigureCell,
    Listing,
    chips_column,
    figure_column,
    number_column,
)
from relcore.presenting.names import Names
from relcore.questions.traffic.answers import Carried, DemandRow, Failure, Sizing, Traffic, Upgrade
from relcore.questions.traffic.wording import loss_text, share_text, utilisation
from relcore.runs.wording import amount_text, number_text
from relcore.tabular import as_plain

_ONLY_SHORTEST = (
    "Under optimal routing no one demand or link is to blame. Shortest routing gives each its chance."
)


def amount_column(title: str) -> Column:
    return Column(title, amount_text, "number")


def failures_listing(found: Traffic, names: Names) -> Listing:
    def cells(failure: Failure) -> tuple[object, ...]:
        return (
            [names.with_kind(member) for member in failure.members],
            failure.probability,
            loss_text(failure),
        )

    if found.already_short:
        about = "Traffic is lost with nothing failed."
    elif found.tied_failures:
        last = found.failures[-1].probability
        shown = sum(math.isclose(failure.probability, last) for failure in found.failures)
        about = (
            f"At least {shown + found.tied_failures:,} failures have a probability of {number_text(last)}. "
            f"Only {shown} of those are listed, and they are no likelier than the rest."
        )
    else:
        about = "The likeliest of those gone through." if found.failures else "None has been found."
    columns = (chips_column("What fails together"), number_column("Probability"), Column("Effect"))
    title = "The likeliest failures that lose traffic"
    return Listing(title, columns, found.failures, cells, lambda failure: failure.members, about)


def links_listing(found: Traffic, usual: Carried | None, names: Names) -> Listing:
    """Its rows are the links' ids. Under optimal routing, or with no capacities, they have loads alone."""
    limited, kind = found.links if has_capacities(names.scenario) else (), routed_kind(names.scenario)
    rows, evidence = {row.id: row for row in limited}, Evidence(limited)
    loads, capacities = (usual.loads, usual.capacities) if usual else ({}, {})

    def cells(name: str) -> tuple[object, ...]:
        link, row = Element(kind, name), rows.get(name)
        capacity = capacities[name]
        return (
            names(link),
            loads[name] if capacity is None else None,
            utilisation(loads[name], capacity),
            row.worst_use if row else None,
            names.with_kind(row.worst_failure) if row and row.worst_failure else None,
            FigureCell(row) if row else None,
            evidence.cell(row) if row else None,
        )

    columns = (
        Column(kind.capitalize()),
        amount_column("Load"),
        Column("Used", share_text, "number"),
        Column("At worst", share_text, "number"),
        Column("When this fails"),
        figure_column("Overloaded"),
        EVIDENCE,
    )
    if found.routing == "optimal":
        about = f"These are the loads of one routing, with nothing failed. {_ONLY_SHORTEST}"
    elif not rows:
        about = "These are the loads with nothing failed, each in its busier direction."
    else:
        about = "Use with nothing failed and at worst under one failure, and the chance of overload."
    return Listing(
        f"The {kind}s likeliest to be overloaded" if rows else f"The {kind}s' loads",
        columns,
        list(rows or sorted(loads, key=lambda name: -loads[name])),
        cells,
        key=lambda name: Element(kind, name),
        about=f"{about} {evidence.sentence}".strip(),
        record=lambda name: as_plain(rows[name]) if rows else {"id": name, "load": loads[name]},
    )


def demands_listing(found: Traffic, names: Names) -> Listing:
    evidence = Evidence(found.demands)

    def cells(row: DemandRow) -> tuple[object, ...]:
        a_year = row.estimate if row.trusted else None
        return names.demand(row.id), row.volume, FigureCell(row), a_year, evidence.cell(row)

    about = f"A demand is hit if it is cut off or crosses an overload. {evidence.sentence}".strip()
    return Listing(
        "The demands likeliest to be hit",
        (Column("Demand"), amount_column("Volume"), figure_column("Hit"), A_YEAR, EVIDENCE),
        found.demands,
        cells,
        key=lambda row: row.id,
        about=_ONLY_SHORTEST if found.routing == "optimal" else about,
    )


def sizing_listing(sizing: Sizing, names: Names) -> Listing:
    def cells(link: Upgrade) -> tuple[object, ...]:
        back = [link.capacity_back] if has_back else []
        return names(Element(kind, link.id)), link.before, link.capacity, *back, link.cost

    kind = routed_kind(names.scenario)
    has_back = any(link.capacity_back is not None for link in sizing.links)
    titles = ("From", "To", "Back to", "Cost") if has_back else ("From", "To", "Cost")
    columns = (Column("Enlarge"), *map(amount_column, titles))
    return Listing(
        f"The {kind}s to enlarge", columns, sizing.links, cells, lambda link: Element(kind, link.id)
    )

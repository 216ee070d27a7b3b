"""Whom each failure cuts off by itself."""

import math
from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate

import numpy as np

from relcore.formats.notes import counted
from relcore.graph.components import components
from relcore.graph.dependants import dependants
from relcore.jit import Flag
from relcore.model import Element, Kind, Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Ints, network_of
from relcore.presenting.listings import WEIGHT, Column, Listing, chips_column, number_column
from relcore.presenting.names import Names
from relcore.questions.findings import Findings, scenario_notes
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.budget import Budget
from relcore.runs.runner import spending
from relcore.runs.wording import amount_text

_MOST_NAMED = 6
_MOST_LISTED = 1_000_000  # names in all the rows of a file: on a deep tree they grow as the square


@dataclass(frozen=True)
class SingleFailure:
    kind: Kind
    id: str
    probability: float  # that it is down
    weight: float  # of the sites that it cuts off
    cut_off_count: int
    find_sites: Callable[[], tuple[str, ...]] = field(repr=False, compare=False)
    is_listed: bool = field(default=True, repr=False)  # whether a table or a file names its sites

    @property
    def cut_off(self) -> tuple[str, ...]:
        """The sites that are served with everything up, and not without it."""
        return self.find_sites()

    def record(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "id": self.id,
            "probability": self.probability,
            "cut_off": self.cut_off if self.is_listed else None,
            "weight": self.weight,
            "cut_off_count": self.cut_off_count,
        }


def fail_each(scenario: Scenario, budget: Budget) -> Findings[SingleFailure]:
    """Every link, node and shock, by the weight that it is expected to cut off, and then by the weight."""
    rows: list[SingleFailure] = []
    with spending(budget) as runner:
        runner.fraction = lambda: len(rows) / len(scenario.elements)
        runner.call(_add_rows, scenario, rows)
    ranked = sorted(rows[:], key=lambda row: (-row.probability * row.weight, -row.weight, -row.cut_off_count))
    notes = scenario_notes(scenario)
    notes += runner.stop_notes(f"after {len(ranked):,} of {len(scenario.elements):,} failures")
    listed = bisect(list(accumulate(row.cut_off_count for row in ranked)), _MOST_LISTED)
    if listed < len(ranked):
        ranked[listed:] = [replace(row, is_listed=not row.cut_off_count) for row in ranked[listed:]]
        notes.append(
            f"A table or a file names {_MOST_LISTED:,} sites at most, so past row {listed:,} it only counts "
            "them. In Python, each row's cut_off has them all."
        )
    return Findings(ranked, notes, "sites")


def single_failures_listing(rows: Sequence[SingleFailure], names: Names) -> Listing:
    def whom(row: SingleFailure) -> list[str]:
        if not row.is_listed:
            return [counted(row.cut_off_count, "site")]
        return [names.node(site) for site in row.cut_off] or ["nobody"]

    def cells(row: SingleFailure) -> tuple[object, ...]:
        return (
            names.with_kind(Element(row.kind, row.id)),
            row.probability,
            row.weight,
            HOURS_A_YEAR * row.probability * row.weight,
            whom(row),
        )

    columns = (
        Column("Failure"),
        number_column("Probability", 3),
        WEIGHT,
        Column("Customer-hours a year", amount_text, "number"),
        chips_column("Cuts off", _MOST_NAMED),
    )
    has_perfect = any(not row.probability for row in rows)
    about = "Rows of probability 0 show what would happen if they could fail." if has_perfect else ""
    return Listing("Single failures", columns, rows, cells, lambda row: Element(row.kind, row.id), about)


def _add_rows(scenario: Scenario, rows: list[SingleFailure], stop: Flag) -> None:
    supplied = with_hub(scenario)
    network, weights = network_of(supplied), list(weights_of(supplied))
    names, failure = np.array(list(supplied.node_index), object), network.element_failure
    found = dependants(network, network.node_count - 1, network.links_lost(failure == 1), weights)
    order, own = np.array(found.order, np.int32), set(scenario.elements)

    def branch(top: int) -> Ints:
        return order[found.place[top] : found.place[top] + found.size[top]]

    def loss(place: int) -> tuple[list[Ints], float]:
        """Return the sites that this element cuts off, in groups, and their weight."""
        node = place - network.link_count
        if node < 0:
            top = found.behind_link.get(place)
            return ([], 0.0) if top is None else ([branch(top)], found.weight[top])
        if node >= network.node_count:
            failed = failure == 1
            failed[place] = True
            labels = components(network, network.links_lost(failed))
            sites = order[labels[order] != labels[-1]]
            return [sites], math.fsum(weights[site] for site in sites.tolist())
        if found.place[node] < 0:
            return [], 0.0
        tops = found.behind_node.get(node, [])
        weight = math.fsum([weights[node], *(found.weight[top] for top in tops)])
        return [branch(node)[:1], *map(branch, tops)], weight

    for place, element in enumerate(supplied.elements):
        if element in own and not stop[0]:
            groups, weight = loss(place)
            count, find_sites = sum(map(len, groups)), partial(_names_of, names, groups)
            rows.append(SingleFailure(*element, float(failure[place]), float(weight), count, find_sites))


def _names_of(names: np.ndarray, groups: list[Ints]) -> tuple[str, ...]:
    return tuple(names[np.sort(np.concatenate(groups))]) if groups else ()

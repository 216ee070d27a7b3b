"""Whom each failure cuts off by itself."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relcore.graph.components import components
from relcore.jit import Flag
from relcore.model import Element, Kind, Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Bools, network_of
from relcore.presenting.listings import WEIGHT, Column, Listing, chips_column, number_column
from relcore.presenting.names import Names
from relcore.questions.findings import Findings, scenario_notes
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.budget import Budget
from relcore.runs.runner import spending
from relcore.runs.wording import amount_text

_MOST_NAMED = 6


@dataclass(frozen=True)
class SingleFailure:
    kind: Kind
    id: str
    probability: float  # that it is down
    cut_off: tuple[str, ...]  # the sites that are served with everything up, and not without it
    weight: float  # theirs


def fail_each(scenario: Scenario, budget: Budget) -> Findings[SingleFailure]:
    """Every link, node and shock, by the weight that it is expected to cut off, and then by the weight."""
    rows: list[SingleFailure] = []
    supplied = with_hub(scenario)
    with spending(budget) as runner:
        runner.fraction = lambda: len(rows) / len(scenario.elements)
        runner.call(_add_rows, supplied, scenario, rows)
    ranked = sorted(rows[:], key=lambda row: (-row.probability * row.weight, -row.weight, -len(row.cut_off)))
    stopped = runner.stop_notes(f"after {len(ranked):,} of {len(scenario.elements):,} failures")
    return Findings(ranked, scenario_notes(scenario) + stopped, "sites")


def single_failures_listing(rows: Sequence[SingleFailure], names: Names) -> Listing:
    def cells(row: SingleFailure) -> tuple[object, ...]:
        return (
            names.with_kind(Element(row.kind, row.id)),
            row.probability,
            row.weight,
            HOURS_A_YEAR * row.probability * row.weight,
            [names.node(site) for site in row.cut_off] or ["nobody"],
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


def _add_rows(supplied: Scenario, scenario: Scenario, rows: list[SingleFailure], stop: Flag) -> None:
    network, weights, own = network_of(supplied), np.array(weights_of(supplied)), set(scenario.elements)
    names, failure = np.array(list(supplied.node_index), object), network.element_failure

    def served(failed: Bools) -> Bools:
        labels = components(network, network.links_lost(failed))
        return labels == labels[-1]

    at_best = served(failure == 1)
    for place, element in enumerate(supplied.elements):
        if element in own and not stop[0]:
            failed = failure == 1
            failed[place] = True
            lost = at_best & ~served(failed)
            rows.append(
                SingleFailure(*element, float(failure[place]), tuple(names[lost]), float(weights[lost].sum()))
            )

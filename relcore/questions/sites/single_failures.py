"""Whom each failure cuts off by itself."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from relcore.graph.components import components
from relcore.jit import Flag
from relcore.model import Kind, Scenario
from relcore.model.network import Bools, network_of
from relcore.questions.findings import Findings, scenario_notes, time_limit
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.control import Control
from relcore.runs.runner import Halted, Runner


@dataclass(frozen=True)
class SingleFailure:
    kind: Kind
    id: str
    probability: float  # that it is down
    cut_off: tuple[str, ...]  # the sites that are served with everything up, and not without it
    weight: float  # theirs


def single_failures(
    scenario: Scenario, control: Control | None = None, seconds: float | None = None
) -> Findings[SingleFailure]:
    """Every link, node and shock, by the weight that it is expected to cut off, and then by the weight."""
    rows: list[SingleFailure] = []
    supplied = with_hub(scenario)
    with Runner(control or Control(), time_limit(seconds)) as runner, suppress(Halted):
        runner.fraction = lambda: len(rows) / len(scenario.elements)
        runner.call(_fail_each, supplied, scenario, rows)
    ranked = sorted(rows[:], key=lambda row: (-row.probability * row.weight, -row.weight, -len(row.cut_off)))
    notes, is_complete = scenario_notes(scenario), len(ranked) == len(scenario.elements)
    if not is_complete:
        notes.append(f"It was stopped early, after {len(ranked):,} of {len(scenario.elements):,} failures.")
    return Findings(ranked, notes, is_complete)


def _fail_each(supplied: Scenario, scenario: Scenario, rows: list[SingleFailure], stop: Flag) -> None:
    network, weights, own = network_of(supplied), weights_of(supplied), set(scenario.elements)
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

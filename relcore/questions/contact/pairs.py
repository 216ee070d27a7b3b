"""The unreliability between every two nodes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from relcore.errors import InputError
from relcore.figures import SMALLEST, Figure, Interval, exactly, fields_of_figure
from relcore.jit import Flag
from relcore.measures.running import contact_inside_task
from relcore.methods.sites.bounds import SlopeRequest
from relcore.methods.sites.layers import Plan
from relcore.methods.sites.ordering import JunctionOrder
from relcore.methods.sites.passes import sweep_sites, widest_within
from relcore.model import Scenario
from relcore.model.network import network_of
from relcore.questions.findings import Findings, scenario_notes
from relcore.runs.budget import Budget
from relcore.runs.request import Request
from relcore.runs.runner import Runner, spending

MOST_NODES = 300
_PRECISION = 1e-3
_PAIRS_A_TASK = 8
_PAIR_WORK = 2e-3  # half of what `auto` takes on a small network


@dataclass(frozen=True, kw_only=True)
class Pair(Figure):
    PUBLIC = "source target estimate interval exact trusted proven"

    source: str
    target: str
    interval: Interval


def all_pairs(scenario: Scenario, budget: Budget) -> Findings[Pair]:
    """Return every two of the terminals, each exact or to ±0.1%, the worst first."""
    if len(scenario.terminal_ids) > MOST_NODES:
        raise InputError(
            f"All pairs takes up to {MOST_NODES} nodes, not {len(scenario.terminal_ids):,}. "
            "Choose some as terminals."
        )
    pairs = list(combinations(scenario.terminal_ids, 2))
    rows: list[Pair] = []
    with spending(budget) as runner:
        rows += _by_sweeps(runner, scenario)
        solved = {(row.source, row.target) for row in rows}
        left = [pair for pair in pairs if pair not in solved]
        # The first tasks are small, so that a slow network has something to show when its time is up.
        starts = [
            *range(min(_PAIRS_A_TASK**2, len(left))),
            *range(_PAIRS_A_TASK**2, len(left), _PAIRS_A_TASK),
        ]
        tasks = [(scenario, left[start:end], budget.seed) for start, end in pairwise([*starts, len(left)])]
        for some in runner.map_counted(_solve_pairs, tasks):
            rows += some
    notes = scenario_notes(scenario) + runner.stop_notes(f"after {len(rows):,} of {len(pairs):,} pairs")
    if unproven := sum(row.trusted and not row.proven for row in rows):
        notes.append(f"{unproven:,} of the estimates are checked but not proven.")
    if doubtful := sum(not row.trusted for row in rows):
        notes.append(f"{doubtful:,} of the estimates are untrusted.")
    return Findings(sorted(rows, key=lambda row: -row.estimate), notes, "contact")


def _by_sweeps(runner: Runner, scenario: Scenario) -> Iterator[Pair]:
    """Where it is the quicker way, one sweep solves all the pairs that have one end in common."""
    network, names = network_of(scenario), scenario.terminal_ids
    links = np.flatnonzero(network.source != network.target).astype(np.int32)
    work = _PAIR_WORK * len(names)
    order = runner.call(lambda stop: JunctionOrder(network, links).best(work * len(names), stop))
    if not len(links) or order.exact_work > work:
        return
    # States multiply from the root on, so each root is swept from the side that meets it late.
    plans = [Plan(network, order.links), Plan(network, order.links[::-1])]
    memory_gb = runner.memory_gb() / runner.workers
    width, tasks = widest_within(plans[0], SlopeRequest(), memory_gb), []
    for root in network.terminals[:-1].tolist():
        plan = max(plans, key=lambda plan: plan.schedule.step_of[network.link_count + root])
        tasks.append((plan, root, width, SlopeRequest()))
    for place, known in enumerate(runner.map_counted(sweep_sites, tasks)):
        for other, node in zip(names[place + 1 :], network.terminals[place + 1 :], strict=True):
            if SMALLEST <= (value := float(known.low[node])) == known.high[node]:
                yield _pair(names[place], other, exactly(value), (value, value))


def _solve_pairs(scenario: Scenario, pairs: list[tuple[str, str]], seed: int, stop: Flag) -> list[Pair]:
    network, request, rows = network_of(scenario), Request(precision=_PRECISION, seed=seed), []
    for pair in pairs:
        result = contact_inside_task(
            scenario, network.with_terminals([scenario.node_index[end] for end in pair]), request, stop
        )
        rows.append(_pair(*pair, result, result.interval))
    return rows


def _pair(source: str, target: str, figure: Figure, interval: Interval) -> Pair:
    return Pair(source=source, target=target, interval=interval, **fields_of_figure(figure))

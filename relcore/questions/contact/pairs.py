"""The unreliability between every two nodes."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from relcore.errors import InputError
from relcore.jit import Flag
from relcore.measures.running import run_inside_task
from relcore.methods.sites.bounds import SlopeRequest
from relcore.methods.sites.layers import Plan
from relcore.methods.sites.ordering import JunctionOrder
from relcore.methods.sites.passes import sweep_sites, widest_within
from relcore.model import Scenario
from relcore.model.network import network_of
from relcore.questions.findings import Findings, scenario_notes, time_limit
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import SMALLEST
from relcore.runs.runner import Halted, Runner

MOST_NODES = 300
_PRECISION = 1e-3
_PAIRS_A_TASK = 8
_PAIR_WORK = 2e-3  # half of what `auto` takes on a small network


@dataclass(frozen=True)
class Pair:
    source: str
    target: str
    estimate: float
    interval: tuple[float, float]
    exact: bool
    trusted: bool
    proven: bool


def all_pairs(
    scenario: Scenario,
    among: Sequence[str] | None = None,
    control: Control | None = None,
    seed: int = 0,
    seconds: float | None = None,
) -> Findings[Pair]:
    """Every two of the nodes `among` (all unless given), each exact or to ±0.1%, the worst first."""
    plain = replace(scenario.at(terminals=among or "all"), tiers=None)
    plain.require_terminals()
    if len(plain.terminal_ids) > MOST_NODES:
        raise InputError(
            f"All pairs takes up to {MOST_NODES} nodes, not {len(plain.terminal_ids):,}. "
            "Choose some as terminals."
        )
    pairs = list(combinations(plain.terminal_ids, 2))
    rows: list[Pair] = []
    with Runner(control or Control(), time_limit(seconds)) as runner, suppress(Halted):
        rows += _by_sweeps(runner, plain)
        solved = {(row.source, row.target) for row in rows}
        left = [pair for pair in pairs if pair not in solved]
        # The first tasks are small, so that a slow network has something to show when its time is up.
        starts = [
            *range(min(_PAIRS_A_TASK**2, len(left))),
            *range(_PAIRS_A_TASK**2, len(left), _PAIRS_A_TASK),
        ]
        tasks = [(plain, left[start:end], seed) for start, end in pairwise([*starts, len(left)])]
        for some in runner.map_counted(_solve_pairs, tasks):
            rows += some
    notes = scenario_notes(scenario)
    if len(rows) < len(pairs):
        notes.append(f"It was stopped early, after {len(rows):,} of {len(pairs):,} pairs.")
    if unproven := sum(row.trusted and not row.proven for row in rows):
        notes.append(f"{unproven:,} of the estimates are checked but not proven.")
    if doubtful := sum(not row.trusted for row in rows):
        notes.append(f"{doubtful:,} of the estimates are untrusted.")
    return Findings(sorted(rows, key=lambda row: -row.estimate), notes, len(rows) == len(pairs))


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
    memory_gb = min(2.0, runner.control.max_memory_gb or math.inf) / runner.workers
    width, tasks = widest_within(plans[0], SlopeRequest(), memory_gb), []
    for root in network.terminals[:-1].tolist():
        plan = max(plans, key=lambda plan: plan.schedule.step_of[network.link_count + root])
        tasks.append((plan, root, width, SlopeRequest()))
    for place, known in enumerate(runner.map_counted(sweep_sites, tasks)):
        for other, node in zip(names[place + 1 :], network.terminals[place + 1 :], strict=True):
            if SMALLEST <= (value := float(known.low[node])) == known.high[node]:
                yield Pair(names[place], other, value, (value, value), True, True, True)


def _solve_pairs(scenario: Scenario, pairs: list[tuple[str, str]], seed: int, stop: Flag) -> list[Pair]:
    network, request, rows = network_of(scenario), Request(precision=_PRECISION, seed=seed), []
    for pair in pairs:
        result = run_inside_task(
            scenario, network.with_terminals([scenario.node_index[end] for end in pair]), request, stop
        )
        rows.append(
            Pair(*pair, result.estimate, result.interval, result.exact, result.trusted, result.proven)
        )
    return rows

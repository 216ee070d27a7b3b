"""Where the traffic goes: in one state, for one demand, and at worst under any single failure."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from relcore.errors import InputError
from relcore.jit import Flag, new_flag
from relcore.methods.states.elements import Elements, links_down
from relcore.methods.traffic.optimal import OptimalRouter
from relcore.methods.traffic.router import either_way, links_of, offered_to
from relcore.methods.traffic.shortest import ShortestRouter
from relcore.model import Demand, Element, Scenario
from relcore.model.assumptions import assume
from relcore.model.network import Bools, Floats, Ints
from relcore.model.numbers import positive
from relcore.presenting.names import Names, first_few
from relcore.questions.traffic.answers import Carried
from relcore.questions.traffic.problem import Problem, problem_of
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from relcore.runs.runner import Halted, Runner, spending
from relcore.runs.wording import amount_text

_MOST_NAMED = 4
_FAILURES_A_TASK = 32
_ROUNDING = 1e-12


def carried(scenario: Scenario, routing: str = "shortest", control: Control | None = None) -> Carried:
    with Runner(control or Control()) as runner:
        return runner.call(lambda stop: carried_in(problem_of(scenario, routing, stop), stop))


def carried_in(problem: Problem, stop: Flag) -> Carried:
    scenario, down, shortest = problem.scenario, problem.nothing_failed, problem.shortest
    names = Names(scenario, with_ids=True)
    found = shortest.loads(down, stop, with_hits=True)
    unlimited = shortest.with_capacity(np.full(len(scenario.links), np.inf))
    cut_off = unlimited.loads(down, stop, with_hits=True).hits[0]
    loads, hit = either_way(found.on_ways[0]), found.hits[0]
    is_over = loads > shortest.limit[::2]
    overload = _overload_text(names, loads, is_over)
    if isinstance(problem.router, OptimalRouter):
        hit = cut_off
        if cut_off.any():
            is_over[:], overload = False, ""
        elif is_over.any():
            solution = problem.router.solve(down[0], stop)
            if solution.routing is not None:
                loads, is_over[:], overload = either_way(solution.routing), False, ""
            else:
                is_over = (either_way(solution.cut.lengths) > 0) & ~down[0] if solution.cut else is_over
                narrow = [names(Element("link", name)) for name in compress(scenario.link_index, is_over)]
                overload = f"any routing finds too little capacity on {_some(narrow, 'link')}"
    apart = [names.demand(name) for name in compress(scenario.demand_index, cut_off)]
    troubles = (f"there is no route for {_some(apart, 'demand')}" if apart else "", overload)
    return Carried(
        loads=dict(zip(scenario.link_index, loads.tolist(), strict=True)),
        lost=tuple(compress(scenario.link_index, down[0])),
        overloaded=tuple(compress(scenario.link_index, is_over)),
        cut_off=tuple(compress(scenario.demand_index, cut_off)),
        hit=tuple(compress(scenario.demand_index, hit)),
        trouble="; and ".join(filter(None, troubles)),
    )


def routes_of(scenario: Scenario, demand: Demand) -> dict[str, float]:
    """The share of one demand that each link on its shortest routes carries."""
    offered, stop = offered_to(links_of(scenario), scenario, [replace(demand, volume=1.0)]), new_flag()
    router = ShortestRouter(offered, np.full(len(scenario.links), np.inf), 1, stop)
    shares = either_way(router.loads(offered.always_down[None].copy(), stop).on_ways[0])
    return {scenario.links[link].id: float(shares[link]) for link in np.flatnonzero(shares)}


class WorstLoads(NamedTuple):
    load: Floats
    cause: Ints  # a position among the scenario's elements, or −1 where no failure adds to the load


def worst_loads(problem: Problem, runner: Runner, seconds: float = math.inf) -> WorstLoads | None:
    """Under shortest routing, over each element that can fail. None if that would take over `seconds`."""
    elements, router = problem.elements, problem.shortest
    usual = runner.call(router.loads, problem.nothing_failed)
    worst = WorstLoads(either_way(usual.on_ways[0]), np.full(len(router.capacity), -1, np.int32))
    starts, deadline = range(0, len(elements.failure), _FAILURES_A_TASK), runner.seconds + seconds
    tasks = ((router, elements, start) for start in starts)
    for start, peaks in zip(starts, runner.map(_single_failures, tasks), strict=True):
        for element, peak in enumerate(peaks, start):  # the likeliest first, which wins a tie
            worst.cause[peak > worst.load * (1 + _ROUNDING)] = elements.position[element]
            np.maximum(worst.load, peak, out=worst.load)
        if runner.seconds > deadline and start != starts[-1]:
            return None
    return worst


def _single_failures(router: ShortestRouter, elements: Elements, start: int, stop: Flag) -> Floats:
    count = len(elements.failure)
    failed = np.eye(min(_FAILURES_A_TASK, count - start), count, start, np.bool_)
    return either_way(router.loads(links_down(elements, failed), stop).on_ways)


def with_assumed_capacities(scenario: Scenario, step: float | None, budget: Budget) -> Scenario:
    """Each link that has no capacity gets the least multiple of `step` that survives any single failure."""
    missing = sum(link.capacity is None for link in scenario.links)
    if not missing:
        return scenario
    worst = None
    with spending(budget) as runner:
        worst = worst_loads(runner.call(problem_of, scenario, "shortest"), runner)
    if budget.control.cancelled:
        raise Halted
    if not worst:  # capacities for only some of the failures would be no use
        raise InputError(*runner.stop_notes("before capacities could be assumed"))
    step = round_step(worst.load.max()) if step is None else positive(step, "The step")
    sized = np.maximum(1, np.ceil(worst.load / step * (1 - _ROUNDING))) * step
    capacities = {
        link.id: rounded(capacity)
        for link, capacity in zip(scenario.links, sized, strict=True)
        if link.capacity is None
    }
    wording = (
        "The capacities of {links} are assumed: sized for any single failure under shortest routing, "
        f"in steps of {amount_text(step)}."
    )
    return scenario.with_assumed(assume("link", "capacity", capacities, wording))


def round_step(largest_load: float) -> float:
    """A power of ten, of which this load is 10 to 100."""
    return 10.0 ** math.floor(math.log10(largest_load or 1.0) - 1)


def rounded(capacity: float) -> float:
    """So that three steps of 0.1 are 0.3."""
    return float(f"{capacity:.14g}")


def _overload_text(names: Names, loads: Floats, is_over: Bools) -> str:
    links = list(compress(zip(names.scenario.links, loads, strict=True), is_over))
    links.sort(key=lambda pair: (pair[0].capacity or 0.0) / pair[1])
    overloads = [
        f"{names(Element('link', link.id))} with {amount_text(load)} "
        f"on a capacity of {amount_text(link.capacity)}"
        for link, load in links
    ]
    return f"there is an overload on {_some(overloads, 'link')}" if links else ""


def _some(names: Sequence[str], noun: str) -> str:
    return f"{noun if len(names) == 1 else noun + 's'} {first_few(names[:_MOST_NAMED], len(names))}"

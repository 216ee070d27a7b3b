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
from relcore.methods.traffic.router import either_way, in_either_way, links_of, offered_to
from relcore.methods.traffic.shortest import ShortestRouter
from relcore.model import Demand, Element, Scenario
from relcore.model.assumptions import assume
from relcore.model.layers import routed_kind, routed_layer
from relcore.model.network import Bools, Floats, Ints
from relcore.presenting.names import Names, first_few
from relcore.questions.traffic.answers import Carried
from relcore.questions.traffic.assumptions import checked_step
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
    scenario, down, shortest = problem.scenario, problem.elements.nothing_failed, problem.shortest
    names, kind = Names.for_messages(scenario), routed_kind(problem.given)
    found = shortest.loads(down, stop, with_hits=True)
    unlimited = shortest.with_capacity(np.full_like(shortest.capacity, np.inf))
    cut_off = unlimited.loads(down, stop, with_hits=True).hits[0]
    loads, hit = found.on_ways[0], found.hits[0]
    is_over = in_either_way(loads > shortest.limit)
    overload = _overload_text(names, kind, loads, shortest.capacity, is_over)
    if isinstance(problem.router, OptimalRouter):
        hit = cut_off
        if cut_off.any():
            is_over[:], overload = False, ""
        elif is_over.any():
            solution = problem.router.solve(down[0], stop)
            if solution.routing is not None:
                loads = np.minimum(solution.routing, shortest.capacity)  # less the solver's tolerance
                is_over[:], overload = False, ""
            else:
                is_over = (either_way(solution.cut.lengths) > 0) & ~down[0] if solution.cut else is_over
                narrow = [names(Element("link", name)) for name in compress(scenario.link_index, is_over)]
                overload = f"any routing finds too little capacity on {_some(narrow, kind)}"
    apart = [names.demand(name) for name in compress(scenario.demand_index, cut_off)]
    troubles = (f"there is no route for {_some(apart, 'demand')}" if apart else "", overload)
    ways = list(zip(scenario.links, fuller_ways(loads, shortest.capacity).tolist(), strict=True))
    return Carried(
        loads={link.id: float(loads[way]) for link, way in ways},
        capacities={link.id: link.capacities[way % 2] for link, way in ways},
        both_ways=dict(zip(scenario.link_index, map(tuple, loads.reshape(-1, 2).tolist()), strict=True)),
        lost=tuple(compress(scenario.link_index, down[0])),
        overloaded=tuple(compress(scenario.link_index, is_over)),
        cut_off=tuple(compress(scenario.demand_index, cut_off)),
        hit=tuple(compress(scenario.demand_index, hit)),
        trouble="; and ".join(filter(None, troubles)),
    )


def fuller_ways(loads: Floats, capacity: Floats) -> Ints:
    """Return the way of each link that uses more of its capacity or, in a tie, has the larger load."""
    with np.errstate(divide="ignore"):
        share = np.divide(loads, capacity, out=np.zeros_like(loads), where=loads > 0)
    is_back = np.where(share[1::2] == share[::2], loads[1::2] > loads[::2], share[1::2] > share[::2])
    return np.arange(0, len(loads), 2, dtype=np.int32) + is_back


def routes_of(scenario: Scenario, demand: Demand) -> dict[str, float]:
    """The share of one demand that each link on its shortest routes carries."""
    scenario = routed_layer(scenario)
    offered, stop = offered_to(links_of(scenario), scenario, [replace(demand, volume=1.0)]), new_flag()
    router = ShortestRouter(offered, np.full(2 * len(scenario.links), np.inf), 1, stop)
    shares = either_way(router.loads(offered.always_down[None].copy(), stop).on_ways[0])
    return {scenario.links[link].id: float(shares[link]) for link in np.flatnonzero(shares)}


class WorstLoads(NamedTuple):
    on_ways: Floats
    fuller: Ints  # each link's way
    cause: Ints  # of that way's load: a position among the problem's causes, or −1 for no failure


def worst_loads(problem: Problem, runner: Runner, seconds: float = math.inf) -> WorstLoads | None:
    """Under shortest routing, over each element that can fail. None if that would take over `seconds`."""
    elements, router = problem.elements, problem.shortest
    worst = runner.call(router.loads, elements.nothing_failed).on_ways[0]
    cause = np.full(len(worst), -1, np.int32)
    starts, deadline = range(0, len(elements.failure), _FAILURES_A_TASK), runner.seconds + seconds
    tasks = ((router, elements, start) for start in starts)
    for start, states in zip(starts, runner.map(_single_failures, tasks), strict=True):
        for element, loads in enumerate(states, start):  # the likeliest first, which wins a tie
            cause[loads > worst * (1 + _ROUNDING)] = element
            np.maximum(worst, loads, out=worst)
        if runner.seconds > deadline and start != starts[-1]:
            return None
    fuller = fuller_ways(worst, router.capacity)
    are_alike = np.isclose(worst[::2], worst[1::2], rtol=_ROUNDING, atol=0)
    are_alike &= router.capacity[::2] == router.capacity[1::2]
    cause = np.where(are_alike, np.minimum(cause[::2], cause[1::2]), cause[fuller])
    return WorstLoads(worst, fuller, np.append(elements.position, -1)[cause])


def _single_failures(router: ShortestRouter, elements: Elements, start: int, stop: Flag) -> Floats:
    count = len(elements.failure)
    failed = np.eye(min(_FAILURES_A_TASK, count - start), count, start, np.bool_)
    return router.loads(links_down(elements, failed), stop).on_ways


def with_assumed_capacities(scenario: Scenario, step: float | None, budget: Budget) -> Scenario:
    """Each link that has no capacity gets the least multiple of `step` that survives any single failure."""
    step = None if step is None else checked_step(step)
    links, kind = routed_layer(scenario).links, routed_kind(scenario)
    missing = sum(link.capacity is None for link in links)
    if not missing:
        return scenario
    worst = None
    with spending(budget) as runner:
        worst = worst_loads(runner.call(problem_of, scenario, "shortest"), runner)
    if budget.control.cancelled:
        raise Halted
    if not worst:  # capacities for only some of the failures would be no use
        raise InputError(*runner.stop_notes("before capacities could be assumed"))
    step = step or round_step(worst.on_ways.max())
    has_own_back = [link.capacity_back is not None for link in links]
    needed = np.where(has_own_back, worst.on_ways[::2], either_way(worst.on_ways))
    sized = np.maximum(1, np.ceil(needed / step * (1 - _ROUNDING))) * step
    capacities = {
        link.id: rounded(capacity)
        for link, capacity in zip(links, sized, strict=True)
        if link.capacity is None
    }
    wording = (
        "The capacities of {links} are assumed: sized for any single failure under shortest routing, "
        f"in steps of {amount_text(step)}."
    )
    return scenario.with_assumed(assume(kind, "capacity", capacities, wording))


def round_step(largest_load: float) -> float:
    """A power of ten, of which this load is 10 to 100."""
    return 10.0 ** math.floor(math.log10(largest_load or 1.0) - 1)


def rounded(capacity: float) -> float:
    """So that three steps of 0.1 are 0.3."""
    return float(f"{capacity:.14g}")


def _overload_text(names: Names, kind: str, loads: Floats, capacity: Floats, is_over: Bools) -> str:
    ways = sorted(fuller_ways(loads, capacity)[is_over].tolist(), key=lambda way: capacity[way] / loads[way])
    overloads = [
        f"{names(Element('link', names.scenario.links[way // 2].id))} with {amount_text(loads[way])} "
        f"on a capacity of {amount_text(capacity[way])}"
        for way in ways
    ]
    return f"there is an overload on {_some(overloads, kind)}" if ways else ""


def _some(names: Sequence[str], noun: str) -> str:
    return f"{noun if len(names) == 1 else noun + 's'} {first_few(names[:_MOST_NAMED], len(names))}"

"""One step of conditioning: split a set of states on a pathset.

With every undecided element up, the states are in their best tier, and some pathset shows it. Where
that pathset is up, the tier is settled. The other states fall into one branch for each of its
elements: the first of them that is down. Backups, which are pathsets that share no undecided
element with it or with each other, bound the chance that a branch ends in a worse tier.
"""

import math
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, by_type, inner
from relcore.methods.conditioning.hop_routes import HopRouter, find_pathset
from relcore.methods.conditioning.length_routes import LengthRouter, rely_on_route
from relcore.methods.conditioning.nearest_routes import NearestRouter, route_to_earlier
from relcore.methods.conditioning.partial_state import (
    HAZARD_IF_DOWN,
    HAZARD_IF_UP,
    PartialState,
    hazard_since,
    set_hazard,
    undo,
)
from relcore.model.network import Floats, Ints, Network

# Products of probabilities stop falling here, so that 0 always means impossible.
TINY = 1e-307
SHARED, AT_TERMINAL, ELSEWHERE = range(3)
BACKUP_HEADER = 2  # a stored backup is its tier, its number of elements, and then those

AnyRouter = HopRouter | LengthRouter | NearestRouter


class Problem(NamedTuple):
    limits: Ints
    rank: Ints  # by element: `SHARED` for a shock or a terminal, `AT_TERMINAL` for a link at one
    most_backups: int


class Goal(NamedTuple):
    """What is at stake in a branch, for each unit of its probability."""

    staying: Floats  # by the branch's best tier
    reaching: Floats  # by tier: for the chance of falling that far or further


FAILURE = Goal(np.zeros(2), np.array([0.0, 1.0]))  # for plain connectivity


def element_ranks(network: Network) -> Ints:
    at_terminal = network.is_terminal[network.source] | network.is_terminal[network.target]
    links = np.where(at_terminal, AT_TERMINAL, ELSEWHERE)
    nodes = np.where(network.is_terminal, SHARED, ELSEWHERE)
    return np.concatenate((links, nodes, np.full(len(network.shock_failure), SHARED))).astype(np.int32)


@inner
def product(first: float, second: float) -> float:
    return max(first * second, TINY) if first > 0 and second > 0 else 0.0


@inner
def stake(goal: Goal, tier: int, tails: Floats) -> float:
    total = goal.staying[tier]
    for worse in range(tier + 1, len(tails)):
        total += product(goal.reaching[worse], tails[worse])
    return total


@inner
def split_on_pathset(
    problem: Problem,
    router: AnyRouter,
    state: PartialState,
    root: int,
    tier: int,
    tails: Floats,
    backups: Ints,
    stop: Flag,
) -> tuple[int, int]:
    """Find the best tier, which is `tier` or worse, and leave its pathset up at the end of the trail.

    `tails[i]` becomes a bound on each branch's chance of tier i or worse, for the tiers after the best.
    Returns the tier, and how much of `backups` was written.
    """
    mark = state.trail_size[0]
    tier = best_tier(problem.limits, router, state, root, tier, stop)
    end = state.trail_size[0]
    _shared_first(problem.rank, state, mark)
    for other in range(len(tails)):
        tails[other] = other > tier
    if end == mark or not problem.most_backups:
        return tier, 0
    taken, backup_tier, written = mark, tier, 0
    for _ in range(problem.most_backups):
        for place in range(taken, state.trail_size[0]):
            set_hazard(state, state.trail[place], HAZARD_IF_DOWN)
        taken = state.trail_size[0]
        backup_tier = best_tier(problem.limits, router, state, root, backup_tier, stop)
        breaks = -math.expm1(-hazard_since(state, taken))
        for worse in range(backup_tier + 1, len(tails)):
            tails[worse] = product(tails[worse], breaks)
        if breaks == 0:
            break
        backups[written], backups[written + 1] = backup_tier, state.trail_size[0] - taken
        written += BACKUP_HEADER
        for place in range(taken, state.trail_size[0]):
            backups[written] = state.trail[place]
            written += 1
    undo(state, end)
    for place in range(mark, end):
        set_hazard(state, state.trail[place], HAZARD_IF_UP)
    return tier, written


@inner
def best_tier(limits: Ints, router: AnyRouter, state: PartialState, root: int, first: int, stop: Flag) -> int:
    for tier in range(first, len(limits)):
        is_new = tier == first or limits[tier] > limits[tier - 1]
        if is_new and _find_pathset(router, state, limits[tier], root, stop):
            return tier
    return len(limits)


@inner
def _within_hops(router: HopRouter, state: PartialState, limit: int, _root: int, stop: Flag) -> bool:
    return find_pathset(router, state, limit, stop)


_find_pathset = by_type(
    {HopRouter: _within_hops, LengthRouter: rely_on_route, NearestRouter: route_to_earlier}
)


@inner
def _shared_first(rank: Ints, state: PartialState, mark: int) -> None:
    """What most routes rely on goes first. It is then up in all later branches, where backups may use it."""
    trail = state.trail
    for turn in (SHARED, AT_TERMINAL):
        for place in range(mark, state.trail_size[0]):
            if rank[trail[place]] == turn:
                trail[mark], trail[place] = trail[place], trail[mark]
                mark += 1

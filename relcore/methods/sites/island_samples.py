"""Samples of how far the islands of real states differ from those that the trees promise.

A sample picks a branch, draws a state in it, and finds the island. Each site then scores what happened less
what was promised. That is nearly always 0 where failures are rare, so a thousand samples a site prove 1%.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.conditioning.branch_states import first_to_fail, pick_by
from relcore.methods.conditioning.branching import BACKUP_HEADER
from relcore.methods.conditioning.tree import APART, BACKUPS, Tree
from relcore.methods.sites.island_search import (
    STEPS,
    Ground,
    Search,
    begin_state,
    ending_rate,
    find_island,
    fix,
    is_in_island,
    new_search,
)
from relcore.methods.sites.island_trees import STEP_WORK, Survey, fix_branch
from relcore.model.network import Floats, Ints

CHANCE, FREQUENCY = range(2)
_SAMPLE_WORK = 1e-7


class Units(NamedTuple):
    """By node: the most that one sample may weigh. It is infinite where the figure is not wanted."""

    chance: Floats
    frequency: Floats


@dataclass(frozen=True)
class Scores:
    """By figure and node. A score is in the site's units, and so lies between −1 and 1."""

    sums: Floats
    squares: Floats
    count: int
    work: float

    def __add__(self, other: "Scores") -> "Scores":
        return Scores(
            self.sums + other.sums,
            self.squares + other.squares,
            self.count + other.count,
            self.work + other.work,
        )


class _Plan(NamedTuple):
    first_node: Ints  # by branch
    weight: Floats  # by branch
    per_unit: Floats  # by figure and node
    fastest_end: float  # a state's rate counts for this at most; 0 if no frequency is wanted


def least_from_here_on(values: Floats, order: Ints) -> Floats:
    """Return, by node, the least value of that node and all that follow it."""
    least = np.full(len(values), np.inf)
    least[order] = np.minimum.accumulate(values[order][::-1])[::-1]
    return least


def branch_weights(survey: Survey, order: Ints, units: Units, fastest_end: float) -> Floats:
    """Return what a sample in each branch may weigh: the least unit of any site that it can hurt."""
    for_chance, for_frequency = (least_from_here_on(unit, order)[survey.first_node] for unit in units)
    rate = np.where(survey.tree.status == APART, survey.fastest_end, fastest_end)
    with np.errstate(divide="ignore"):
        return np.minimum(for_chance, for_frequency / rate)


class IslandSampler:
    """The truth is the promise, plus the mean score × the site's unit × `scale`."""

    def __init__(
        self, survey: Survey, ground: Ground, weights: Floats, units: Units, fastest_end: float
    ) -> None:
        self._tree, self._ground = survey.tree, ground
        self._cumulative = np.cumsum(survey.risk / weights)
        self.scale = float(self._cumulative[-1])
        wants_frequency = np.isfinite(units.frequency).any()
        self._plan = _Plan(
            survey.first_node, weights, 1 / np.array(units), fastest_end if wants_frequency else 0.0
        )

    def draw(self, count: int, seeds: np.random.SeedSequence, stop: Flag) -> Scores:
        rng, search = np.random.default_rng(seeds), new_search(self._ground)
        branches = pick_by(self._cumulative, count, rng)
        sums, squares = np.zeros((2, *self._plan.per_unit.shape))
        splits = self._tree.split_of(branches)
        _draw(self._tree, splits, branches, self._plan, self._ground, search, sums, squares, rng, stop)
        return Scores(sums, squares, count, count * _SAMPLE_WORK + int(search.counters[STEPS]) * STEP_WORK)


@kernel
def _draw(
    tree: Tree,
    splits: Ints,
    branches: Ints,
    plan: _Plan,
    ground: Ground,
    search: Search,
    sums: Floats,
    squares: Floats,
    rng: np.random.Generator,
    stop: Flag,
) -> None:
    """`branches` are in order, so each promise is found once: it is the first state of its branch."""
    promised, promised_size, promised_rate = np.empty_like(search.island), 0, 0.0
    sample, last_branch = 0, -1
    while sample < len(branches) and not stopped(stop):
        split, branch = splits[sample], branches[sample]
        has_promise = tree.status[branch] == APART
        is_drawn = branch == last_branch or not has_promise
        begin_state(search, is_drawn)
        if not has_promise:
            _break_backups(tree, split, ground, search, rng)
        fix_branch(tree, split, branch, ground, search)
        size = find_island(ground, search, plan.first_node[branch], rng)
        rate = ending_rate(ground, search, size, rng) if plan.fastest_end else 0.0
        if not is_drawn:
            for place in range(size):
                promised[place] = search.island[place]
            promised_size, promised_rate, last_branch = size, rate, branch
            continue
        sample += 1
        weight = plan.weight[branch]
        if not has_promise:
            for node in search.island[:size]:
                _score(plan, node, weight, weight * min(rate, plan.fastest_end), sums, squares)
        elif size < promised_size or rate != promised_rate:
            for node in promised[:promised_size]:
                if is_in_island(search, node):
                    _score(plan, node, 0.0, weight * (rate - promised_rate), sums, squares)
                else:
                    _score(plan, node, -weight, -weight * promised_rate, sums, squares)


@inner
def _break_backups(tree: Tree, split: int, ground: Ground, search: Search, rng: np.random.Generator) -> None:
    place = tree.split[split, BACKUPS]
    while place < tree.split[split + 1, BACKUPS]:
        first = place + BACKUP_HEADER
        place = first + tree.backups[place + 1]
        broken = first + first_to_fail(tree.backups[first:place], ground.hazard, rng.random())
        for known in range(first, broken + 1):
            fix(search, tree.backups[known], known == broken)


@inner
def _score(plan: _Plan, node: int, chance: float, frequency: float, sums: Floats, squares: Floats) -> None:
    for figure, change in enumerate((chance, frequency)):
        score = change * plan.per_unit[figure, node]
        sums[figure, node] += score
        squares[figure, node] += score * score

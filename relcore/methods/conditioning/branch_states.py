"""States drawn within a branch of the tree, given that its backups are broken."""

import math
from typing import NamedTuple

import numpy as np

from relcore.graph.lanes import Lanes, set_failed
from relcore.jit import inner
from relcore.methods.conditioning.branching import BACKUP_HEADER
from relcore.methods.conditioning.tree import BACKUPS, BRANCH, FIRST, OPEN, PARENT, Tree
from relcore.model.network import Floats, Ints


class Picks(NamedTuple):
    """By sample."""

    split: Ints
    branch: Ints
    tier: Ints  # the backups of better tiers are broken


def pick_by(cumulative: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Places in proportion to their weights, in order, since neighbours share what they read."""
    return np.searchsorted(cumulative, np.sort(1 - rng.random(count)) * cumulative[-1]).astype(np.int32)


def drawing_work(tree: Tree) -> float:
    return 1e-9 * (24 * len(tree.mass) + 10 * len(tree.backups)) / len(tree.tails)


@inner
def set_branch(
    tree: Tree, picks: Picks, sample: int, hazard: Floats, lanes: Lanes, lane: int, rng: np.random.Generator
) -> None:
    """Overwrite what the branch decides, in a lane that was drawn from the elements' own laws."""
    split, branch = picks.split[sample], picks.branch[sample]
    place = tree.split[split, BACKUPS]
    end = tree.split[split + 1, BACKUPS] if tree.status[branch] == OPEN else place
    while place < end and tree.backups[place] < picks.tier[sample]:
        first = place + BACKUP_HEADER
        place = first + tree.backups[place + 1]
        break_pathset(tree.backups[first:place], hazard, lanes, lane, rng.random())
    while split > 0:
        for known in range(tree.split[split, FIRST], branch + 1):
            set_failed(lanes, tree.element[known], lane, known == branch)
        split, branch = tree.split[split, PARENT], tree.split[split, BRANCH]


@inner
def break_pathset(elements: Ints, hazard: Floats, lanes: Lanes, lane: int, uniform: float) -> None:
    """Draw its first element that is down. Those after it keep what their own law gave them."""
    broken = first_to_fail(elements, hazard, uniform)
    for place in range(broken + 1):
        set_failed(lanes, elements[place], lane, place == broken)


@inner
def first_to_fail(elements: Ints, hazard: Floats, uniform: float) -> int:
    """Return the place of the first of these elements that is down, given that one is."""
    total = 0.0
    for element in elements:
        total += hazard[element]
    lifetime = -math.log1p(uniform * math.expm1(-total))
    for place in range(len(elements) - 1):
        lifetime -= hazard[elements[place]]
        if lifetime < 0:
            return place
    return len(elements) - 1

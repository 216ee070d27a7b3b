"""The tree of splits, grown where most is at stake.

Only probabilities of disjoint sets of states are added, so its bounds keep their digits at any ε.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.jit import Flag, inner, int64, kernel
from relcore.methods.conditioning.branching import (
    BACKUP_HEADER,
    AnyRouter,
    Goal,
    Problem,
    product,
    split_on_pathset,
    stake,
)
from relcore.methods.conditioning.hop_routes import ALLOWED, DONE, WORK_PER_STEP, exhausted
from relcore.methods.conditioning.partial_state import (
    HAZARD_IF_DOWN,
    HAZARD_IF_UP,
    PartialState,
    decide,
    undo,
)
from relcore.model.network import Floats, Ints

FIRST, TIER, PARENT, BRANCH, BACKUPS, ROOT = range(6)  # the columns of `Tree.split`
OPEN, DIVIDED, APART = range(3)  # what has become of a branch; `APART` ones have no pathset at all
_FINISHED, _PAUSED, _FULL = range(3)  # why `_grow` returned


class Tree(NamedTuple):
    """In a branch its own element is down, and those of the earlier branches of its split are up.

    The branches of split 0 are the roots. Each holds every state, and asks its own question of the router.
    """

    split: Ints  # its first branch, its tier, the split and branch that it divides, its backups, its root
    tails: Floats  # by split, then tier
    element: Ints  # by branch
    mass: Floats  # by branch: its probability
    status: NDArray[np.int8]  # by branch
    backups: Ints
    settled: Floats  # by tier, in two rows: the probability, and what rounding has left out of it
    splits: NDArray[np.int64]  # how many there are; the row after the last gives the end of its branches

    def so_far(self) -> "Tree":
        """Without the spare room, and safe from later growth."""
        splits = int(self.splits[0])
        branches, backups = self.split[splits, [FIRST, BACKUPS]]
        return Tree(
            *(self.split[: splits + 1].copy(), self.tails[:splits], self.element[:branches]),
            *(self.mass[:branches], self.status[:branches].copy(), self.backups[:backups]),
            *(self.settled.copy(), self.splits.copy()),
        )

    @property
    def roots(self) -> Ints:
        """By branch, in a tree `so_far`."""
        sizes = np.diff(self.split[:, FIRST])
        roots = np.repeat(self.split[:-1, ROOT], sizes)
        roots[: sizes[0]] = np.arange(sizes[0])
        return roots

    @property
    def risks(self) -> Floats:
        """By branch, for plain connectivity: the most that it can add to its root's chance of no route."""
        tails = np.repeat(self.tails[:, 1], np.diff(self.split[:, FIRST]))
        return self.mass * np.where(self.status == OPEN, tails, self.status == APART)

    def by_split(self, status: int) -> Floats:
        """The probability of each split's branches that have this status, in a tree `so_far`."""
        return np.add.reduceat(self.mass * (self.status == status), self.split[:-1, FIRST])

    def split_of(self, branches: Ints) -> Ints:
        return (np.searchsorted(self.split[:, FIRST], branches, "right") - 1).astype(np.int32)


class GrowingTree:
    """Grown in stages, each a count of work: the same stages always give the same tree."""

    def __init__(
        self, router: AnyRouter, state: PartialState, tiers: int, roots: int, most_bytes: float
    ) -> None:
        self.router, self.state, self._most_bytes = router, state, most_bytes
        self.is_full = False
        self._tree = Tree(
            split=np.array([[0, 0, -1, -1, 0, -1], [roots, 0, 0, 0, 0, 0]], np.int32),
            tails=np.array([[0.0] + [1.0] * (tiers - 1)] * 2),
            element=np.full(
                roots, len(state.hazard_left) - 1, np.int32
            ),  # the element that stands for nothing
            mass=np.ones(roots),
            status=np.zeros(roots, np.int8),
            backups=np.zeros(0, np.int32),
            settled=np.zeros((2, tiers)),
            splits=np.ones(1, np.int64),
        )
        self.tree = self._tree.so_far()

    @property
    def work(self) -> float:
        return int(self.router.work[DONE]) * WORK_PER_STEP

    def grow(
        self, problem: Problem, goal: Goal, work: float, stop: Flag, weights: Floats | None = None
    ) -> bool:
        """Return whether nothing is left at stake. `weights` say how much each root counts."""
        weights = np.ones(self._tree.split[1, FIRST]) if weights is None else weights
        self.router.work[ALLOWED] = self.router.work[DONE] + int(work / WORK_PER_STEP)
        while (outcome := _grow(self._tree, problem, goal, weights, self.router, self.state, stop)) == _FULL:
            if not self._make_room(problem):
                self.is_full = True
                break
        self.tree = self._tree.so_far()
        return outcome == _FINISHED

    def _make_room(self, problem: Problem) -> bool:
        """Lengthen the arrays that have run out, if both the old and the new fit in memory."""
        splits, elements = int(self._tree.splits[0]), len(self.state.hazard_left)
        branches, backups = self._tree.split[splits, [FIRST, BACKUPS]].tolist()
        for names, needed in (
            (("split", "tails"), splits + 2),
            (("element", "mass", "status"), branches + elements),
            (("backups",), backups + elements + BACKUP_HEADER * problem.most_backups),
        ):
            arrays = {name: getattr(self._tree, name) for name in names}
            if len(arrays[names[0]]) >= needed:
                continue
            spare_bytes = self._most_bytes - sum(array.nbytes for array in self._tree)
            row_bytes = sum(array.itemsize * math.prod(array.shape[1:]) for array in arrays.values())
            rows = min(max(2 * needed, 4096), int(spare_bytes / row_bytes), 2**31 - 1)
            if rows < needed:
                return False
            for name, old in arrays.items():
                arrays[name] = np.empty((rows, *old.shape[1:]), old.dtype)
                arrays[name][: len(old)] = old
            self._tree = self._tree._replace(**arrays)
        return True


@kernel
def _grow(
    tree: Tree,
    problem: Problem,
    goal: Goal,
    weights: Floats,
    router: AnyRouter,
    state: PartialState,
    stop: Flag,
) -> int:
    """Split open branches, in passes that each take all those whose risk is above a falling threshold."""
    threshold, fall = np.inf, 1.0
    while True:
        split, highest, work_before = 0, 0.0, router.work[DONE]
        while split < tree.splits[0]:
            at_stake = stake(goal, tree.split[split, TIER], tree.tails[split])
            for branch in range(tree.split[split, FIRST], tree.split[split + 1, FIRST]):
                risk = product(tree.mass[branch], at_stake) if tree.status[branch] == OPEN else 0.0
                risk *= weights[tree.split[split, ROOT] if split else branch]
                if risk == 0 or risk < threshold:
                    highest = max(highest, risk)
                elif not _has_room(tree, problem, len(state.hazard_left)):
                    return _FULL
                elif not _divide(tree, split, branch, problem, router, state, stop):
                    return _PAUSED
            split += 1
            if split % 4096 == 0 and exhausted(router.work, stop):
                return _PAUSED
        if highest == 0:
            return _FINISHED
        scanning = tree.split[split, FIRST]
        if router.work[DONE] - work_before < 4 * scanning:
            fall *= 0.5  # or the scans would cost more than the splits
        router.work[DONE] += scanning // 2
        threshold = highest * fall


@inner
def _has_room(tree: Tree, problem: Problem, elements: int) -> bool:
    splits = tree.splits[0]
    return (
        splits + 2 <= len(tree.split)
        and tree.split[splits, FIRST] + elements <= len(tree.mass)
        and tree.split[splits, BACKUPS] + elements + BACKUP_HEADER * problem.most_backups <= len(tree.backups)
    )


@inner
def _enter(tree: Tree, split: int, branch: int, state: PartialState) -> None:
    """Decide all that is known in a branch, and nothing else."""
    undo(state, 0)
    while split > 0:
        for earlier in range(tree.split[split, FIRST], branch):
            decide(state, tree.element[earlier], HAZARD_IF_UP)
        decide(state, tree.element[branch], HAZARD_IF_DOWN)
        split, branch = tree.split[split, PARENT], tree.split[split, BRANCH]


@inner
def _divide(
    tree: Tree, split: int, branch: int, problem: Problem, router: AnyRouter, state: PartialState, stop: Flag
) -> bool:
    """Split one branch. False, with the tree as it was, if the work ran out on the way."""
    _enter(tree, split, branch, state)
    new, mark = tree.splits[0], state.trail_size[0]
    root, backups = tree.split[split, ROOT] if split else branch, tree.backups[tree.split[new, BACKUPS] :]
    tier, written = split_on_pathset(
        problem, router, state, int64(root), tree.split[split, TIER], tree.tails[new], backups, stop
    )
    if exhausted(router.work, stop):
        return False
    router.work[DONE] += 4 * state.trail_size[0]
    mass, end = tree.mass[branch], tree.split[new, FIRST]
    tree.status[branch] = APART if tier == len(problem.limits) else DIVIDED
    for place in range(mark, state.trail_size[0]):
        element = state.trail[place]
        tree.element[end], tree.mass[end] = element, product(mass, -math.expm1(-state.hazard[element]))
        tree.status[end], mass = OPEN, product(mass, math.exp(-state.hazard[element]))
        end += 1
    _settle(tree.settled, tier, mass)
    if end > tree.split[new, FIRST]:
        tree.split[new, TIER], tree.split[new, PARENT], tree.split[new, BRANCH] = tier, split, branch
        tree.split[new, ROOT], tree.split[new + 1, FIRST] = root, end
        tree.split[new + 1, BACKUPS] = tree.split[new, BACKUPS] + written
        tree.splits[0] += 1
    return True


@inner
def _settle(settled: Floats, tier: int, mass: float) -> None:
    """Kahan's sum: there may be a hundred million terms, most of them below the rounding of the total."""
    term = mass + settled[1, tier]
    total = settled[0, tier] + term
    settled[1, tier] = term - (total - settled[0, tier])
    settled[0, tier] = total


@kernel
def apart_derivatives(tree: Tree, failure: Floats) -> Floats:
    """Return the derivatives of the probability of the branches that have no route, by element."""
    birnbaum, apart = np.zeros(len(failure)), np.zeros(len(tree.mass))
    for split in range(tree.splits[0] - 1, 0, -1):
        later = 0.0  # in the later branches of a split, this one's element is up
        for branch in range(tree.split[split + 1, FIRST] - 1, tree.split[split, FIRST] - 1, -1):
            element, own = tree.element[branch], apart[branch]
            if tree.status[branch] == APART:
                own = tree.mass[branch]
            birnbaum[element] += own / failure[element] - later / (1 - failure[element])
            later += own
        apart[tree.split[split, BRANCH]] = later
    return birnbaum

"""Samplers for what conditioning has left open, which `auto` uses with tiers.

Each picks an open branch in proportion to its risk, the most that it can add to the cost, so that
every observation has about the same ceiling: the total risk.
"""

import numpy as np

from relcore.estimators.sampler import Batch, Sampler, observations_per_batch
from relcore.estimators.tally import Tally
from relcore.hops.branching import Goal
from relcore.hops.conditioning import LEAST_PROBABILITY, Conditioning
from relcore.hops.descents import Findings, Starts, descend, fill_in
from relcore.hops.lanes import nanoseconds_a_lane, new_lanes
from relcore.hops.routes import DONE, SECONDS_A_STEP
from relcore.hops.tree import FIRST, TIER
from relcore.jit import Flag
from relcore.model.network import Floats

# The share of the samples that goes to telling tiers apart where the cost does not depend on it.
_SHARE_FOR_TIERS = 0.1
_PICKING_NANOSECONDS = 80


class OpenBranches(Sampler):
    """A tier's observation is the probability that moves into it, from the branch's best tier."""

    description: str
    nanoseconds: float  # for one observation, by a count of work

    def __init__(self, conditioning: Conditioning, tails: Floats) -> None:
        """`tails` bounds, by split and tier, the chance that a sample falls that far."""
        tree, known, splits = conditioning.tree, conditioning.known, len(tails)
        self._first = tree.split[: splits + 1, FIRST].copy()
        self._tier = tree.split[:splits, TIER].copy()
        mass = tree.mass[: conditioning.branch_count]
        by_split = np.add.reduceat(mass, self._first[:-1])
        reaching = np.einsum("s,st->t", by_split, tails)

        staying, rises = known.cost_goal
        cost_risk = (known.open * staying + reaching * rises).sum()
        with np.errstate(over="ignore"):
            for_tier = _SHARE_FOR_TIERS * cost_risk / len(rises) / np.maximum(reaching, LEAST_PROBABILITY)
        self._goal = Goal(staying, rises + np.minimum(for_tier, known.costs.max()))
        self._stakes = staying[self._tier] + np.einsum("st,t->s", tails, self._goal.reaching)
        self._risks = np.cumsum(mass * np.repeat(self._stakes, np.diff(self._first)))

        self._tree, self._problem, self._known = tree, conditioning.problem, known
        self.ceiling = self.total_risk = float(self._risks[-1])
        self.certain = known.certain_cost
        self.certain_tiers = tuple((known.settled + known.open).tolist())

    @property
    def tier_ceilings(self) -> Floats:
        """The most that one observation moves into or out of each tier."""
        crossing = self.total_risk / np.maximum(self._goal.reaching[1:], LEAST_PROBABILITY * self.total_risk)
        return np.maximum(np.append(0.0, crossing), np.append(crossing, 0.0))

    def _pick(self, count: int, rng: np.random.Generator) -> Starts:
        # In order, since neighbours in the tree share what they read.
        branch = np.searchsorted(self._risks, (1 - np.sort(rng.random(count))[::-1]) * self.total_risk)
        split = np.searchsorted(self._first, branch.astype(np.int32), "right") - 1
        return Starts(split.astype(np.int32), branch.astype(np.int32))

    def _batch(self, found: Findings, counts: Floats | None = None) -> Batch:
        costs = found.arrived * self._known.floors + found.settled * self._goal.staying
        parts = tuple(Tally.of(moved, counts) for moved in found.arrived.T)
        return Batch(Tally.of(costs.sum(axis=1), counts), parts)


class FilledIn(OpenBranches):
    """Cheap samples that make no use of backups: the better way where failures are common."""

    description = "drawing all that they leave undecided"

    def __init__(self, conditioning: Conditioning) -> None:
        tier = conditioning.tree.split[: conditioning.tree.splits[0], TIER]
        super().__init__(conditioning, (np.arange(len(conditioning.known.costs)) > tier[:, None]) * 1.0)
        self._network = conditioning.network
        self._stake_by_tier = np.zeros(len(self.certain_tiers))
        self._stake_by_tier[tier] = self._stakes
        decided = 6 * conditioning.branch_count / len(tier)
        lane = nanoseconds_a_lane(self._network, self._problem.limits)
        self.nanoseconds = _PICKING_NANOSECONDS + 4 * decided + 2 * lane
        self.batch_size = max(64, observations_per_batch(self.nanoseconds))

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        starts, tiers, limits = self._pick(count, rng), np.zeros(count, np.int32), self._problem.limits
        fill_in(
            self._tree, starts, self._network, limits, new_lanes(self._network, limits, rng), rng, tiers, stop
        )
        # An observation depends only on the tiers in which it started and ended.
        width = len(self.certain_tiers)
        pairs, counts = np.unique(self._tier[starts.split] * np.int64(width) + tiers, return_counts=True)
        weights, rows = self.total_risk / self._stake_by_tier[pairs // width], np.arange(len(pairs))
        found = Findings(np.zeros((len(pairs), width)), np.zeros((len(pairs), width)))
        found.arrived[rows, pairs % width] = found.settled[rows, pairs % width] = weights
        found.arrived[rows, pairs // width] -= weights
        return self._batch(found, counts)


class Descents(OpenBranches):
    """Dearer samples that force failures, and so stay accurate however rare they are."""

    description = "following random branches further down"

    def __init__(self, conditioning: Conditioning, rng: np.random.Generator, stop: Flag) -> None:
        super().__init__(conditioning, conditioning.tree.tails[: conditioning.tree.splits[0]])
        self._router, self._prices = conditioning.router.copy(), conditioning.prices.copy()
        # How deep a sample goes is hard to foresee, so count the work of a few.
        trials, steps = 0, 0
        while trials < 64 and steps * SECONDS_A_STEP < conditioning.seconds / 20:
            steps += self._descend(trials + 1, rng, stop)[1]
            trials += trials + 1
        self.nanoseconds = _PICKING_NANOSECONDS + 1.5e9 * SECONDS_A_STEP * steps / max(1, trials)
        self.batch_size = observations_per_batch(self.nanoseconds + 50 * len(self.certain_tiers))

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        return self._batch(self._descend(count, rng, stop)[0])

    def _descend(self, count: int, rng: np.random.Generator, stop: Flag) -> tuple[Findings, int]:
        router, prices, starts = self._router.copy(), self._prices.copy(), self._pick(count, rng)
        found = Findings(*np.zeros((2, count, len(self.certain_tiers))))
        descend(
            self._tree, starts, self._problem, self._goal, self.total_risk, router, prices, rng, found, stop
        )
        return found, int(router.work[DONE])

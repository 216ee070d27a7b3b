"""Certain bounds on the expected cost and on each tier's probability, by conditioning on pathsets.

With every undecided element up, a set of states is in its best tier, and a cheapest pathset within that
tier's limit shows it. Where the pathset is up, the tier is settled. The other states form one branch for each
element that can be the first to be down. Further pathsets, disjoint from the first, bound what a branch can
add to the cost, and the branches with most at stake are split first.
"""

from dataclasses import dataclass

import numpy as np

from relcore.graph.distances import central_first
from relcore.graph.hop_limits import hop_limits
from relcore.jit import Flag
from relcore.methods.conditioning.branching import TINY, Goal, Problem, element_ranks
from relcore.methods.conditioning.hop_routes import new_hop_router
from relcore.methods.conditioning.partial_state import hazards, undecided_state
from relcore.methods.conditioning.tree import OPEN, TIER, GrowingTree
from relcore.model import Tiers
from relcore.model.network import Floats, Network

MOST_BACKUPS = 12
# A probability below this may hold many terms that stopped at `TINY`, or that underflowed.
LEAST_PROBABILITY = 1e-300


@dataclass(frozen=True)
class Knowledge:
    """What the tree has shown so far. Arrays are by tier."""

    costs: Floats
    settled: Floats  # the probability that is known to be in the tier
    open: Floats  # that of the open branches whose best tier it is
    staying: Floats  # the part of that which is known to get no worse
    reaching: Floats  # the most that can fall to the tier or further, from better ones
    terms: int = 1  # products in these sums, any of which may have stopped at `TINY`
    is_cost_exact: bool = False
    is_complete: bool = False  # every tier's probability is exact

    @property
    def floors(self) -> Floats:
        """The least cost of a branch, by its best tier. Costs need not rise."""
        return np.minimum.accumulate(self.costs[::-1])[::-1]

    @property
    def cost_goal(self) -> Goal:
        return Goal(self.costs - self.floors, np.maximum(0.0, np.diff(self.costs, prepend=self.costs[0])))

    @property
    def tier_goal(self) -> Goal:
        """Each tier counts by the share of its own probability that is in doubt."""
        worth = 1 / np.maximum(self.tier_bounds[1], LEAST_PROBABILITY)
        return Goal(np.zeros(len(worth)), worth)

    @property
    def certain_cost(self) -> float:
        return float((self.settled * self.costs + self.open * self.floors).sum())

    @property
    def cost_at_stake(self) -> float:
        goal = self.cost_goal
        return float((self.open * goal.staying + self.reaching * goal.reaching).sum())

    @property
    def is_zero(self) -> bool:
        """Whether the cost is truly 0, rather than too small to show."""
        return self.is_cost_exact and not (
            self.costs[self.settled > 0].any() or self.floors[self.open > 0].any()
        )

    @property
    def is_exact(self) -> bool:
        return self.is_zero or (self.is_cost_exact and self._underflow < 1e-13 * self.certain_cost)

    @property
    def _underflow(self) -> float:
        """The most by which the costs here may be off, from products too small to hold."""
        return TINY * self.terms * max(1.0, float(self.costs.max()))

    @property
    def cost_bounds(self) -> tuple[float, float]:
        if self.is_zero:
            return 0.0, 0.0
        low, high = self.certain_cost, self.certain_cost + self.cost_at_stake
        return max(0.0, low - self._underflow), min(high + self._underflow, float(self.costs.max()))

    @property
    def tier_bounds(self) -> tuple[Floats, Floats]:
        low = self.settled + self.staying - TINY * self.terms
        high = np.minimum(1.0, self.settled + self.open + self.reaching)
        too_small = (high > 0) & (high < LEAST_PROBABILITY)
        low = np.where(low < LEAST_PROBABILITY, 0.0, np.minimum(low, high))
        return low, np.where(too_small, LEAST_PROBABILITY, high)


class TierConditioning:
    def __init__(self, network: Network, tiers: Tiers, most_bytes: float) -> None:
        costs = np.array(tiers.all_costs)
        self.network = network = central_first(network)
        self.problem = Problem(hop_limits(network, tiers), element_ranks(network), MOST_BACKUPS)
        self.router, self.state = (
            new_hop_router(network),
            undecided_state(network, hazards(network.element_failure)),
        )
        self.growth = GrowingTree(self.router, self.state, len(costs), 1, most_bytes)
        self.known = self._survey(costs, is_cost_exact=False)

    def narrow_cost(self, work: float, with_backups: bool, stop: Flag) -> Knowledge:
        """Backups tighten the bounds, and are wasted on a tree that is to be finished."""
        problem = self.problem if with_backups else self.problem._replace(most_backups=0)
        finished = self.growth.grow(problem, self.known.cost_goal, work, stop)
        self.known = self._survey(self.known.costs, finished)
        return self.known

    def narrow_tiers(self, work: float, stop: Flag) -> Knowledge:
        self.growth.grow(self.problem, self.known.tier_goal, work, stop)
        self.known = self._survey(self.known.costs, self.known.is_cost_exact)
        return self.known

    def _survey(self, costs: Floats, is_cost_exact: bool) -> Knowledge:
        tree = self.growth.tree
        tier, tails, mass = tree.split[:-1, TIER], tree.tails, tree.by_split(OPEN)
        # No branch is in the last tier: where there is no path, nothing is left to decide.
        staying = mass * (1 - tails[np.arange(len(tier)), tier + 1])
        by_tier = np.bincount(tier, mass, len(costs)).astype(np.float64)
        reaching = np.einsum("s,st->t", mass, tails)
        could_reach = np.einsum("s,st->t", np.sign(mass), tails) > 0
        return Knowledge(
            costs,
            settled=tree.settled.sum(axis=0),
            open=by_tier,
            staying=np.bincount(tier, staying, len(costs)).astype(np.float64),
            reaching=np.maximum(reaching, TINY * could_reach),
            terms=2 * len(tree.mass),
            is_cost_exact=is_cost_exact or not by_tier.any(),
            is_complete=not could_reach.any(),
        )

"""Monte Carlo conditional on the failure of a skeleton.

It is the `paths` method of Cancela, L'Ecuyer, Lee, Rubino and Tuffin (2009), with any narrow subnetwork in
place of disjoint paths. If the core fails, so does the network; if the network fails, so does the skeleton:

    u = P(core fails) + P(skeleton fails) × P(network fails and core does not | skeleton fails).

The first two come from exact sweeps. The last is a binomial share, so its interval is exact.
"""

import numpy as np

from relcore.graph.flood import Flood, find_links_up, flood_work, lanes_apart, new_flood
from relcore.graph.lanes import ALL, LANES, ONE, Lanes, Words, lanes_of, new_lanes
from relcore.jit import Flag, kernel, stopped
from relcore.methods.limits import WithinLimits
from relcore.methods.options import Option
from relcore.methods.sampler import Batch, Sampler, Setup, observations_per_batch
from relcore.methods.skeleton.failures import Failures, Walks, draw_given_failure, new_walks
from relcore.methods.skeleton.growth import Skeleton, drawing_work
from relcore.methods.tally import Tally
from relcore.model.network import Bools, Network

OPTIONS = (
    Option("rounds", "whole", 30, "The most rounds of growth before the skeleton is frozen.", high=1000),
    Option("gap", "number", 0.05, "Growth ends once the upper bound is within this share of the lower."),
)
MOST_GROWTH_WORK = 2.0
MEMORY_GB = 0.5
_NO_LIMITS = np.empty(0, np.int32)


class SkeletonFailures(Sampler):
    description = "the states in which the skeleton fails"

    def __init__(self, skeleton: Skeleton) -> None:
        """The skeleton is frozen: it may go on growing without effect here."""
        self._network, self._failures, self._core = skeleton.network, skeleton.failures, skeleton.core
        self.certain, self.ceiling = skeleton.core.probability, skeleton.failures.probability
        self.is_exact = bool(self._core.can_fail.all()) or self.ceiling == 0
        work = drawing_work(self._network, self._failures) + 2 * flood_work(self._network)
        self.batch_size = LANES * observations_per_batch(work)
        self.notes = (
            f"The skeleton has {np.count_nonzero(skeleton.links):,} of {self._network.link_count:,} links, "
            f"and fails with probability {self.ceiling:.5g}. Its core fails with {self.certain:.5g}.",
        )

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        network, in_core = self._network, self._core.can_fail
        lanes, flood = new_lanes(network, _NO_LIMITS, rng), new_flood(network)
        everything, walks = np.ones_like(in_core), new_walks(self._failures, -(-count // LANES))
        hits = _count_beyond_core(
            network, self._failures, everything, in_core, walks, lanes, flood, count, rng, stop
        )
        return Batch(Tally.of([self._failures.probability, 0.0], [hits, count - hits]))

    def states(self, count: int, rng: np.random.Generator, stop: Flag) -> tuple[Words, Words]:
        counted, lanes = lanes_of(np.ones(count, np.bool_)), new_lanes(self._network, _NO_LIMITS, rng)
        failed = np.zeros((len(counted), len(lanes.failed)), np.uint64)
        _draw_states(self._failures, new_walks(self._failures, len(counted)), lanes, failed, rng, stop)
        return failed, counted


@kernel
def _draw_states(
    failures: Failures, walks: Walks, lanes: Lanes, failed: Words, rng: np.random.Generator, stop: Flag
) -> None:
    for word in range(len(failed)):
        if stopped(stop):
            return
        draw_given_failure(failures, walks, word, lanes, rng)
        for element in range(len(lanes.failed)):
            failed[word, element] = lanes.failed[element]


@kernel
def _count_beyond_core(
    network: Network,
    failures: Failures,
    everything: Bools,
    in_core: Bools,
    walks: Walks,
    lanes: Lanes,
    flood: Flood,
    count: int,
    rng: np.random.Generator,
    stop: Flag,
) -> int:
    hits = 0
    for word in range(-(-count // LANES)):
        if stopped(stop):
            break
        draw_given_failure(failures, walks, word, lanes, rng)
        find_links_up(network, lanes.failed, everything, flood)
        apart = lanes_apart(network, ALL >> np.uint64(max(0, LANES * (word + 1) - count)), flood)
        if apart:
            find_links_up(network, lanes.failed, in_core, flood)
            apart &= ~lanes_apart(network, apart, flood)
        while apart:
            apart &= apart - ONE
            hits += 1
    return hits


def prepare(setup: Setup) -> Sampler:
    skeleton = Skeleton(setup.network, setup.rng, MEMORY_GB)
    for _ in range(setup.options["rounds"]):
        if not skeleton.can_grow(setup.options["gap"], MOST_GROWTH_WORK) or setup.stop[0]:
            break
        skeleton.grow(setup.stop)
    return WithinLimits(SkeletonFailures(skeleton))

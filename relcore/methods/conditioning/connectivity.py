"""Conditioning for plain connectivity, terminal by terminal.

The terminals are apart just when some terminal reaches none before it. Each of these events has its own
root in the tree, and needs only short routes when terminals are many. More failures make each of them
likelier, so by Harris's inequality the chance that none happens is at least the product of their
complements. The branches in which one has happened are cuts, which bound the answer from below.
"""

import numpy as np

from relcore.graph.distances import NO_LIMIT, hop_distances
from relcore.graph.flood import Flood, find_links_up, flood_work, in_lane, lanes_apart, new_flood
from relcore.graph.lanes import ALL, LANES, Lanes, Words, draw_failures, lanes_of, new_lanes
from relcore.graph.reductions import any_of
from relcore.jit import Flag, kernel, stopped
from relcore.methods.conditioning.branch_states import Picks, drawing_work, pick_by, set_branch
from relcore.methods.conditioning.branching import FAILURE, TINY, Problem, element_ranks
from relcore.methods.conditioning.nearest_routes import new_nearest_router
from relcore.methods.conditioning.partial_state import hazards, undecided_state
from relcore.methods.conditioning.tree import APART, BRANCH, PARENT, GrowingTree, Tree
from relcore.methods.cut_bounds.union import CutList, union_bound
from relcore.methods.sampler import Batch, Sampler, observations_per_batch
from relcore.methods.tally import Tally
from relcore.model.network import Bools, Floats, Ints, Network

_MOST_BACKUPS = 64
_SURVEY_WORK = 3e-8  # for each branch


class Conditioning:
    def __init__(self, network: Network, most_bytes: float) -> None:
        hops = hop_distances(network, network.terminals[:1], network.link_failure == 1)
        self.network = network = network.with_terminals(
            network.terminals[np.argsort(hops[network.terminals], kind="stable")]
        )
        self._problem = Problem(np.array([NO_LIMIT], np.int32), element_ranks(network), _MOST_BACKUPS)
        state = undecided_state(network, hazards(network.element_failure))
        router = new_nearest_router(network, network.terminals)
        self.growth = GrowingTree(router, state, 2, len(network.terminals) - 1, most_bytes)
        self.low, self.high, self.is_finished = 0.0, 1.0, False
        self._other_work = 0.0

    @property
    def work(self) -> float:
        return self.growth.work + self._other_work

    def grow(self, work: float, stop: Flag) -> None:
        self.is_finished = self.growth.grow(self._problem, FAILURE, work, stop) or self.growth.is_full
        tree = self.growth.tree
        by_root = np.bincount(tree.roots, tree.risks)
        self.high = min(self.high, any_of(np.minimum(by_root, 1.0)))
        self._other_work += _SURVEY_WORK * len(tree.mass)
        if len(by_root) == 1:
            self.low = max(0.0, float(tree.settled[:, 1].sum()) - 2 * TINY * len(tree.mass))
        else:
            union = union_bound(self.cuts, self.network.element_failure, work / 2, stop)
            self.low, self._other_work = max(self.low, union.low), self._other_work + union.work

    @property
    def cuts(self) -> CutList:
        return _cuts(self.growth.tree)


class FirstCutOff(Sampler):
    """Karp and Luby's estimator. A state counts for the first terminal that the very first does not reach."""

    description = "the states in which a terminal has lost the routes that conditioning found for it"

    def __init__(self, conditioning: Conditioning) -> None:
        self._network, self._tree = network, tree = conditioning.network, conditioning.growth.tree
        self._hazard, self._root = conditioning.growth.state.hazard, tree.roots
        self._cumulative = np.cumsum(tree.risks)
        self.ceiling = float(self._cumulative[-1])
        drawing = 15e-9 * float(network.element_failure.sum()) + drawing_work(tree)
        self.batch_size = max(LANES, observations_per_batch(1e-7 + drawing + 2 * flood_work(network) / LANES))

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        hits = np.count_nonzero(self._hits(count, np.zeros((0, 0), np.uint64), rng, stop))
        return Batch(Tally.of([self._cumulative[-1], 0.0], [hits, count - hits]))

    def states(self, count: int, rng: np.random.Generator, stop: Flag) -> tuple[Words, Words]:
        failed = np.zeros((-(-count // LANES), len(self._network.element_failure)), np.uint64)
        return failed, lanes_of(self._hits(count, failed, rng, stop))

    def _hits(self, count: int, kept: Words, rng: np.random.Generator, stop: Flag) -> Bools:
        """Return which samples count. Their states are written to `kept`, if it has room."""
        network, branch = self._network, pick_by(self._cumulative, count, rng)
        picks = Picks(self._tree.split_of(branch), branch, np.ones(count, np.int32))
        everything, first_cut_off = np.ones(len(self._hazard), np.bool_), np.zeros(count, np.int32)
        lanes, flood = new_lanes(network, network.terminals[:0], rng), new_flood(network)
        _find_first(
            self._tree, picks, self._hazard, network, everything, lanes, flood, rng, first_cut_off, kept, stop
        )
        return first_cut_off == self._root[branch] + 1


@kernel
def _find_first(
    tree: Tree,
    picks: Picks,
    hazard: Floats,
    network: Network,
    everything: Bools,
    lanes: Lanes,
    flood: Flood,
    rng: np.random.Generator,
    first_cut_off: Ints,
    kept: Words,
    stop: Flag,
) -> None:
    for first in range(0, len(first_cut_off), LANES):
        if stopped(stop):
            return
        used = min(LANES, len(first_cut_off) - first)
        draw_failures(lanes, rng)
        for lane in range(used):
            set_branch(tree, picks, first + lane, hazard, lanes, lane, rng)
        for element in range(kept.shape[1]):
            kept[first // LANES, element] = lanes.failed[element]
        find_links_up(network, lanes.failed, everything, flood)
        left = lanes_apart(network, ALL, flood)
        for place, terminal in enumerate(network.terminals):
            if left & ~flood.reached[terminal]:
                for lane in range(used):
                    if in_lane(left & ~flood.reached[terminal], lane):
                        first_cut_off[first + lane] = place
                left &= flood.reached[terminal]


def _cuts(tree: Tree) -> CutList:
    """The elements that are down in each branch that has no route."""
    branch = np.flatnonzero(tree.status == APART).astype(np.int32)
    cut, split = np.arange(len(branch)), tree.split_of(branch)
    pairs = [np.zeros((2, 0), np.int64)]
    while len(cut := cut[split > 0]):
        split, branch = split[split > 0], branch[split > 0]
        pairs.append(np.stack((cut, tree.element[branch])))
        split, branch = tree.split[split, PARENT], tree.split[split, BRANCH]
    return CutList(*np.concatenate(pairs, axis=1))

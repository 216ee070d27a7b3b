"""A quick model that ranks sets of new links, so that only the promising ones need a sweep.

It adds up the probabilities of known cuts. A cut splits the nodes in two, and each new link
across the split must fail too, unless a shock of the cut takes it down.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relcore.graph.components import components, cut_off
from relcore.jit import Flag
from relcore.model.network import Bools, Floats, Network
from relcore.planning.improvement.offer import Design, Offer
from relcore.questions.contact.cuts import minimal_cuts

_MOST_IN_PLAY = 1500
_COST_BANDS = 12
_FEWEST_CUTS = 5


class Cuts(NamedTuple):
    """The arrays of one cut; or of all, by cut."""

    sides: np.ndarray  # by node: −1 if cut off, 1 on the other side, and 0 where a link to it would not help
    shocks: Bools  # those that have occurred
    victims: Bools  # by node: the sites that it counts against
    log_probability: Floats  # of its members, new links aside


class CutModel:
    def __init__(self, network: Network, offer: Offer, weights: Floats | None) -> None:
        """With `weights`, a cut counts by the weight that it cuts off from the first terminal."""
        self._network, self.offer, self.weights = network, offer, weights
        self._cuts: dict[tuple[tuple[int, ...], bytes], Cuts] = {}

    def learn(self, design: Design, sites: Sequence[int], count: int, stop: Flag) -> bool:
        """Add the likeliest cuts that remain once `design` is built. Return whether any was new."""
        built, known = self.offer.built(self._network, design), len(self._cuts)
        versions = [built.with_terminals([built.terminals[0], site]) for site in sites]
        count = max(_FEWEST_CUTS, count // max(1, len(sites)))
        for version in [built] if self.weights is None else versions:
            for members in minimal_cuts(version, count, 6 * count, stop):
                self._add(version, members)
        return len(self._cuts) > known

    def _add(self, built: Network, members: tuple[int, ...]) -> None:
        links, failure = self._network.link_count, built.element_failure
        failed = np.zeros(len(failure), np.bool_)
        failed[list(members)] = True
        labels = components(built, built.links_lost(failed))
        _, dead, occurred = np.split(failed, [built.link_count, built.link_count + built.node_count])
        alive = ~dead
        alive[[node for shock in np.flatnonzero(occurred) for node in self.offer.shock_nodes[shock]]] = False
        if self.weights is None:
            victims = labels == labels[cut_off(built, failed)[0]]
            sides = np.where(victims, -1, 1).astype(np.int8) * alive
        else:
            served, victims = (labels == labels[end] for end in built.terminals)
            sides = served.astype(np.int8) - victims
        if not alive[built.terminals].all():
            sides[:] = 0  # no new link revives a terminal
        old = [member for member in members if not links <= member < built.link_count]
        key = tuple(member if member < links else member - built.link_count + links for member in old)
        split = sides * sides[np.argmax(alive)] if self.weights is None else victims
        self._cuts[key, split.tobytes()] = Cuts(sides, occurred, victims, np.log(failure[old]).sum())

    @property
    def cuts(self) -> Cuts:
        return Cuts(*map(np.array, zip(*self._cuts.values(), strict=True)))

    def best_designs(self, beam: int, stop: Flag) -> list[list[Design]]:
        """For one link, then two, and so on: the designs that a beam search ranks highest, best first."""
        offer = self.offer
        cuts, cut_weights = self._arrays()
        in_play = self.in_play(cuts, cut_weights)
        factors, cost = self.factors(cuts, in_play), offer.cost[in_play]
        designs: list[Design] = [()]
        levels: list[list[Design]] = []
        weights, spent = cut_weights[np.newaxis], np.zeros(1)
        while len(levels) < offer.most_links and not stop[0]:
            values, costs = weights @ factors, spent[:, np.newaxis] + cost
            values[costs > offer.allowance] = np.inf
            for row, design in enumerate(designs):
                values[row, list(design)] = np.inf
            chosen = self._choose(
                designs, values, costs, beam if len(levels) < 2 else max(24, beam // len(levels))
            )
            if not chosen:
                break
            rows, columns = np.array(list(chosen.values())).T
            designs, spent = list(chosen), costs[rows, columns]
            weights = weights[rows] * factors.T[columns]
            weights /= max(weights.max(), 1e-300)
            levels.append([tuple(sorted(in_play[list(design)].tolist())) for design in designs])
        return levels

    def best_swaps(self, design: Design, count: int) -> list[Design]:
        """For each link of `design`, the `count` most promising candidates to put in its place."""
        offer, swaps = self.offer, []
        cuts, cut_weights = self._arrays()
        for dropped in design:
            rest = [kept for kept in design if kept != dropped]
            weights = cut_weights * self.factors(cuts, np.array(rest, int)).prod(axis=1)
            values = self._values(cuts, weights)
            values[offer.cost > offer.allowance - offer.cost[rest].sum()] = np.inf
            values[list(design)] = np.inf
            best = np.lexsort((offer.cost, values))[:count]
            swaps += [tuple(sorted((*rest, int(other)))) for other in best if values[other] < np.inf]
        return swaps

    def _arrays(self) -> tuple[Cuts, Floats]:
        """The cuts, and what each counts for, beside the others."""
        cuts = self.cuts
        stakes = 1.0 if self.weights is None else cuts.victims @ self.weights
        return cuts, np.exp(cuts.log_probability - cuts.log_probability.max()) * stakes

    def factors(self, cuts: Cuts, candidates: np.ndarray) -> Floats:
        """By cut and candidate: what building it multiplies the cut's probability by."""
        ends = self.offer.ends[candidates]
        helps = cuts.sides[:, ends[:, 0]] * cuts.sides[:, ends[:, 1]] < 0
        if cuts.shocks.any():
            helps &= ~(cuts.shocks @ self.offer.covered[:, candidates])
        return np.where(helps, self.offer.failure[candidates], 1.0)

    def _values(self, cuts: Cuts, weights: Floats) -> Floats:
        chunks = np.array_split(np.arange(len(self.offer.cost)), 1 + len(self.offer.cost) // 2000)
        return np.concatenate([weights @ self.factors(cuts, chunk) for chunk in chunks])

    def in_play(self, cuts: Cuts, weights: Floats) -> np.ndarray:
        """Of too many candidates: the best alone, the best for their cost, and the best across each cut."""
        offer = self.offer
        affordable = np.flatnonzero(offer.cost <= offer.allowance)
        if len(affordable) <= _MOST_IN_PLAY:
            return affordable
        gains, cost = (weights.sum() - self._values(cuts, weights))[affordable], offer.cost[affordable]
        by_gain, by_yield = (
            np.lexsort((cost, -gains)),
            np.argsort(-gains / (cost + 1e-9 * cost.max() + 1e-300)),
        )
        chosen = [by_gain[: _MOST_IN_PLAY // 4], by_yield[: _MOST_IN_PLAY // 4]]
        for ranking in (by_gain, by_yield):
            ends = offer.ends[affordable[ranking]]
            chosen += [ranking[side[ends[:, 0]] * side[ends[:, 1]] < 0][:3] for side in cuts.sides]
        return affordable[np.unique(np.concatenate(chosen))]

    def _choose(
        self, designs: list[Design], values: Floats, costs: Floats, beam: int
    ) -> dict[Design, tuple[int, int]]:
        """The best extensions. Under a budget each band of cost has its share, so cheap starts survive."""
        banded = math.isfinite(self.offer.budget) and self.offer.budget > 0
        bands = (
            (costs * (_COST_BANDS / self.offer.budget)).astype(int) if banded else np.zeros(costs.shape, int)
        )
        share = max(2, beam // _COST_BANDS) if banded else beam
        picked = []
        for band in range(_COST_BANDS + 1 if banded else 1):
            inside = np.flatnonzero((bands == band) & (values < np.inf))
            enough = min(len(inside), share * (len(designs[0]) + 1))  # each design comes once for each parent
            picked.append(
                inside[np.argpartition(values.flat[inside], enough - 1)[:enough]] if enough else inside
            )
        flat = np.concatenate(picked)
        chosen: dict[Design, tuple[int, int]] = {}
        for position in flat[np.lexsort((costs.flat[flat], values.flat[flat]))].tolist():
            row, column = divmod(position, values.shape[1])
            chosen.setdefault(tuple(sorted((*designs[row], column))), (row, column))
        return dict(list(chosen.items())[: 2 * beam])

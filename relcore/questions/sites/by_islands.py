"""Every site of a wide network at once: trees and samples in turn, each round with twice the work."""

from collections.abc import Callable, Iterator
from contextlib import closing
from typing import NamedTuple

import numpy as np

from relcore.figures import SMALLEST
from relcore.graph.distances import NO_PATH, hop_distances
from relcore.jit import Flag
from relcore.methods.limits import PROOF_RISK, margin_at_any_time
from relcore.methods.sampler import observations_per_batch
from relcore.methods.sites.island_samples import (
    CHANCE,
    FREQUENCY,
    IslandSampler,
    Scores,
    Units,
    branch_weights,
    least_from_here_on,
)
from relcore.methods.sites.island_trees import IslandTrees, Promises, Survey
from relcore.model.network import Bools, Floats, Ints, Network
from relcore.questions.sites.knowledge import SiteKnowledge
from relcore.runs.runner import Runner

_NODE_WORK = 3e-5  # for the first round
_SCOUTING_STAGES = 3
_ALIKE = 4.0  # sites whose chances are within this factor keep their order from the hub, and so short routes
_LEFT_FOR_LATER = 0.03  # of the open sites: the very strongest would take all of a round's work
_MOST_ROUNDS = 24  # in all; each takes its share of the risk
_SAMPLING = 8.0  # times the round's work on the trees, since samples are drawn on every core
_ROUND_WORK, _IDLE_ROUND_WORK = 4, 20  # what a round must stand to save, and after one that closed no site
_GROWTHS = np.array([1.25, 1.5, 2, 3, 5, 8, 16])  # of the samples so far, when looking ahead
_SAMPLE_WORK = 1e-6  # before a pilot has told
_PILOT_SAMPLES = 1000
_LOSS = 1e-4  # of a frequency, by not counting the very fastest states in full
_MEMORY_GB = 0.3


class Wanted(NamedTuple):
    sites: Callable[[], Bools]  # those that are still open
    alone_work: float  # what one of them would take without the islands
    chance_error: float  # how far off the limits may be, as a share
    frequency_error: float = np.inf


class Islands:
    def __init__(
        self, runner: Runner, network: Network, repair_rate: Floats | None, known: SiteKnowledge, seed: int
    ) -> None:
        self._runner, self._network, self._known, self._seed = runner, network, known, seed
        self._repair_rate = 0 * network.element_failure if repair_rate is None else repair_rate
        self._trees: IslandTrees | None = None
        self._work = _NODE_WORK * network.node_count
        self._rounds = 0
        self._promised = Promises(*np.zeros((3, network.node_count)))  # the most that any trees did
        # Every row holds at once, so that sums and maxima of them hold too.
        self._risk = PROOF_RISK / (2 * network.node_count * _MOST_ROUNDS)

    def gather(self, aims: list[Wanted], rival_work: float = np.inf) -> None:
        """Go on while that looks quicker than `rival_work` for each open site. Raises `Halted`."""
        for wanted in aims:
            self._gather(wanted, min(rival_work, wanted.alone_work))

    def _gather(self, wanted: Wanted, rival_work: float) -> None:
        runner, must_grow, round_work = self._runner, self._trees is None, _ROUND_WORK
        while self._rounds < _MOST_ROUNDS:
            count = wanted.sites().sum()
            if rival_work * count <= round_work * self._work:
                return
            if self._trees is None:
                self._trees = runner.call(self._in_order_of_strength)
            if must_grow and wanted.sites().any():
                chances, sites = self._rough_chances(), wanted.sites()
                sites &= chances >= np.quantile(chances[sites], _LEFT_FOR_LATER, method="lower")
                stakes = least_from_here_on(self._units(wanted, sites).chance, self._trees.order)
                self._take_in(runner.call(self._grow, self._trees, stakes, self._work))
            if wanted.sites().any():
                self._sample(self._trees, wanted)
            self._rounds += 1
            self._work *= 2 if must_grow else 1
            must_grow = True
            round_work = _ROUND_WORK if wanted.sites().sum() < count else _IDLE_ROUND_WORK

    # The trees

    def _in_order_of_strength(self, stop: Flag) -> IslandTrees:
        """Trees in order from the hub tell roughly how often each site is cut off."""
        network = self._network
        hops = hop_distances(network, network.terminals[:1], network.links_lost(network.element_failure == 1))
        by_hops = np.argsort(hops, kind="stable")[: np.count_nonzero(hops < NO_PATH)].astype(np.int32)

        def trees_in(order: Ints) -> IslandTrees:
            return IslandTrees(network, order, hops, self._repair_rate, self._runner.memory_gb(_MEMORY_GB))

        scouts = trees_in(by_hops)
        for _ in range(_SCOUTING_STAGES):
            scouts.grow(np.maximum(scouts.own_risks(), SMALLEST), self._work, stop)
        self._own_risks = scouts.own_risks()
        self._take_in(scouts.survey(stop))
        strength = np.floor(np.log(self._rough_chances()) / np.log(_ALIKE))
        strength[self._known.is_obvious] = -np.inf
        return trees_in(by_hops[np.argsort(strength[by_hops], kind="stable")])

    def _grow(self, trees: IslandTrees, yardstick: Floats, work: float, stop: Flag) -> Survey:
        trees.grow(yardstick, work, stop)
        return trees.survey(stop)

    def _take_in(self, survey: Survey) -> None:
        self._survey = survey
        self._promised = Promises(*np.maximum(self._promised, survey.promises))
        self._known.narrow_bounds(survey.promises.low, survey.high)

    def _rough_chances(self) -> Floats:
        known = self._known
        found = np.maximum(self._promised.chance, known.chance.low)
        rough = np.where(found > 0, found, self._own_risks)
        return np.clip(rough, SMALLEST, np.maximum(known.chance.high, SMALLEST))

    def _units(self, wanted: Wanted, sites: Bools) -> Units:
        """A site's units are the errors that its limits may have."""
        chances, promises = self._rough_chances(), self._promised
        rates = self._repair_rate[self._repair_rate > 0]
        slowest = chances * (rates.min() if len(rates) else 1.0)
        frequencies = np.maximum(np.maximum(promises.frequency, self._known.frequency.low), slowest)
        return Units(
            np.where(sites, wanted.chance_error * chances, np.inf),
            np.where(sites, wanted.frequency_error * np.maximum(frequencies, SMALLEST), np.inf),
        )

    # The samples

    def _sample(self, trees: IslandTrees, wanted: Wanted) -> None:
        runner = self._runner
        is_last = trees.is_finished or runner.time_limit - runner.seconds < _SAMPLING * self._work
        allowed = _SAMPLING * self._work
        most_work = (4 if is_last else 2) * allowed
        sites, units, loss, sampler, each = runner.call(self._plan, trees, wanted, allowed)
        nodes = np.flatnonzero(sites).astype(np.int32)
        if not sampler:
            return
        size, total, next_look = observations_per_batch(each), None, 0.0
        with closing(runner.map(sampler.draw, self._batches(size))) as batches:
            for batch in batches:
                total = total + batch if total else batch
                if total.work < next_look:
                    continue
                next_look = total.work + min(total.work / 10, 0.5) + 1e-6 * len(nodes)
                self._score(nodes, units, loss, sampler.scale, total)
                runner.report()
                left = wanted.sites() & sites
                if not left.any() or total.work > most_work:
                    return
                if total.work > self._work and not self._is_worth_more(
                    total, left, sampler.scale, wanted, most_work
                ):
                    return

    def _is_worth_more(
        self, total: Scores, left: Bools, scale: float, wanted: Wanted, most_work: float
    ) -> bool:
        """Whether further samples look like closing sites for less than those would take alone."""
        for growth in _GROWTHS[_GROWTHS * total.work <= _GROWTHS[0] * most_work]:
            margins = margin_at_any_time(growth * total.squares[:, left], self._risk)
            in_reach = (margins * scale / (growth * total.count) <= 1).all(axis=0).sum()
            if in_reach * wanted.alone_work > (growth - 1) * total.work:
                return True
        return False

    def _plan(
        self, trees: IslandTrees, wanted: Wanted, work: float, stop: Flag
    ) -> tuple[Bools, Units, float, IslandSampler | None, float]:
        """Serve as many open sites as `work` may be enough for, the most often cut off first."""
        survey, flows, is_open = self._survey, self._known.flows, wanted.sites()
        chances = self._rough_chances()
        fewest = float(margin_at_any_time(np.zeros(1), self._risk)[0])
        floors = np.unique(np.floor(np.log(chances[is_open]) / np.log(_ALIKE)))
        for floor in floors:
            sites = is_open & (chances >= _ALIKE**floor * (1 - 1e-9))
            units = self._units(wanted, sites)
            loss = _LOSS * min(1.0, float(units.frequency.min()))
            fastest = flows.fastest_end(loss) if flows else 0.0
            weights = branch_weights(survey, trees.order, units, fastest)
            scale = (survey.risk / weights).sum()
            if fewest * scale * _SAMPLE_WORK <= work or floor == floors[-1]:
                break
        if not 0 < scale < np.inf:
            return sites, units, loss, None, _SAMPLE_WORK
        sampler = IslandSampler(survey, trees.ground, weights, units, fastest)
        pilot = sampler.draw(_PILOT_SAMPLES, np.random.SeedSequence(self._seed), stop)
        return sites, units, loss, sampler, pilot.work / pilot.count

    def _batches(self, size: int) -> Iterator[tuple[int, np.random.SeedSequence]]:
        number = 0
        while True:
            yield size, np.random.SeedSequence(self._seed, spawn_key=(self._rounds, number))
            number += 1

    def _score(self, nodes: Ints, units: Units, loss: float, scale: float, total: Scores) -> None:
        promises, known = self._survey.promises, self._known
        for figure, promised, take_in, lost in (
            (CHANCE, promises.chance, known.take_samples, 0.0),
            (FREQUENCY, promises.frequency, known.frequency.narrow, loss),
        ):
            unit = units[figure][nodes] * scale / total.count
            if np.isfinite(unit).all():
                value = promised[nodes] + unit * total.sums[figure, nodes]
                margin = unit * margin_at_any_time(total.squares[figure, nodes], self._risk)
                take_in(nodes, value, value - margin, value + margin + lost)

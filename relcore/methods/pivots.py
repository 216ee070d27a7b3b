"""Samples of the pivots: the elements of a failed state whose repair alone would join the terminals.

An element is a pivot with probability q × its Birnbaum importance. Outages end, and so begin, at the mean
sum of the pivots' repair rates.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from relcore.graph.flood import Flood, find_links_up, flood_work, lanes_apart, new_flood, spread
from relcore.graph.lanes import ALL, LANES, NONE, ONE, Words
from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.sampler import Batch, Sampler, observations_per_batch
from relcore.methods.tally import Tally
from relcore.model.network import Bools, Floats, Ints, Network

_FLOODS, _FLOODS_FOR_SHARED = 4, 6  # about, for one word


class StateSource(Protocol):
    """Draws from an event that holds every failure of the network."""

    ceiling: float | None  # its probability
    description: str

    @property
    def work(self) -> float: ...

    def states(self, count: int, rng: np.random.Generator, stop: Flag) -> tuple[Words, Words]:
        """Return what is down, by word and element, and the lanes of each word that count."""


class _Work(NamedTuple):
    flood: Flood
    everything: Bools  # by element: all true
    is_shared: Bools  # by element: a node or a shock
    near: Words  # by node: it is reached from the first terminal
    far: Words  # by node: it is reached from one terminal that is not near
    untried: Words  # by element
    on_trial: Words
    pivots: Words
    candidates: Ints


class PivotSampler(Sampler):
    def __init__(self, source: StateSource, network: Network, rate: Floats, fastest_end: float) -> None:
        """`rate` is by element. A state's sum of them counts for `fastest_end` at most."""
        self._source, self._network, self._rate, self._fastest_end = source, network, rate, fastest_end
        self.scale = source.ceiling or 0.0
        self.ceiling = self.scale * fastest_end
        self.description = source.description
        floods = _FLOODS + _FLOODS_FOR_SHARED * network.has_shared_failures
        self.batch_size = LANES * observations_per_batch(LANES * source.work + floods * flood_work(network))

    def draw(self, count: int, rng: np.random.Generator, stop: Flag) -> Batch:
        rates, _ = self._sample(count, rng, stop)
        return Batch(Tally.of(self.scale * np.minimum(rates[:count], self._fastest_end)))

    def count_pivots(self, count: int, seeds: np.random.SeedSequence, stop: Flag) -> Floats:
        """Return, by element, in how many of `count` samples it was a pivot. Each weighs `scale`."""
        return self._sample(count, np.random.default_rng(seeds), stop)[1]

    def _sample(self, count: int, rng: np.random.Generator, stop: Flag) -> tuple[Floats, Floats]:
        network, elements = self._network, np.arange(len(self._rate), dtype=np.int32)
        failed, counted = self._source.states(count, rng, stop)
        near, far = np.zeros((2, network.node_count), np.uint64)
        untried, on_trial, pivots = np.zeros((3, len(elements)), np.uint64)
        everything, is_shared = elements >= 0, elements >= network.link_count
        work = _Work(
            new_flood(network), everything, is_shared, near, far, untried, on_trial, pivots, elements
        )
        rates, counts = np.zeros(LANES * len(counted)), np.zeros(len(elements))
        _tally_pivots(network, failed, counted, self._rate, work, rates, counts, stop)
        return rates, counts


@kernel
def _tally_pivots(
    network: Network,
    failed: Words,
    counted: Words,
    rate: Floats,
    work: _Work,
    rates: Floats,
    counts: Floats,
    stop: Flag,
) -> None:
    """Add to `rates`, by sample, and to `counts`, by element."""
    for word in range(len(counted)):
        if stopped(stop):
            return
        find_links_up(network, failed[word], work.everything, work.flood)
        apart = lanes_apart(network, counted[word], work.flood)
        if not apart:
            continue
        _find_sides(network, apart, work)
        _find_link_pivots(network, failed[word], work)
        _find_shared_pivots(network, failed[word], work)
        for element in range(len(rate)):
            lanes = work.pivots[element]
            while lanes:
                rates[LANES * word + np.int64(trailing_zeros(lanes))] += rate[element]
                counts[element] += 1
                lanes &= lanes - ONE


@inner
def _find_sides(network: Network, apart: np.uint64, work: _Work) -> None:
    flood, queued = work.flood, 0
    for node in range(len(work.near)):
        work.near[node] = flood.reached[node] & apart
        flood.reached[node] = NONE
    for terminal in network.terminals:
        if apart & ~work.near[terminal]:
            flood.reached[terminal], flood.first_visits[queued] = apart & ~work.near[terminal], terminal
            apart &= work.near[terminal]
            queued += 1
    spread(network, flood, queued)
    for node in range(len(work.far)):
        work.far[node] = flood.reached[node]


@inner
def _find_link_pivots(network: Network, failed: Words, work: _Work) -> None:
    """A link must join two sides that hold all the terminals, and nothing else may keep it down."""
    in_two_parts = ALL
    for terminal in network.terminals:
        in_two_parts &= work.near[terminal] | work.far[terminal]
    find_links_up(network, failed, work.is_shared, work.flood)
    for link in range(len(network.source)):
        joins = _leaves(network, work.near, link) & _leaves(network, work.far, link)
        work.pivots[link] = joins & in_two_parts & work.flood.up[link]


@inner
def _find_shared_pivots(network: Network, failed: Words, work: _Work) -> None:
    """A node or a shock that touches both sides is repaired on trial. In each round, every lane tries one."""
    count = _list_candidates(network, failed, work)
    while count:
        trying = NONE
        for element in work.candidates[:count]:
            work.on_trial[element] = work.untried[element] & ~trying
            work.untried[element] &= trying
            trying |= work.on_trial[element]
            failed[element] ^= work.on_trial[element]
        if not trying:
            return
        find_links_up(network, failed, work.everything, work.flood)
        joined = ~lanes_apart(network, trying, work.flood)
        for element in work.candidates[:count]:
            work.pivots[element] |= work.on_trial[element] & joined
            failed[element] ^= work.on_trial[element]


@inner
def _list_candidates(network: Network, failed: Words, work: _Work) -> int:
    first_node, count = len(network.source), 0
    first_shock = first_node + len(work.near)
    for element in range(first_node, len(failed)):
        work.pivots[element] = NONE
        if not failed[element]:
            continue
        is_node = element < first_shock
        first = network.first_arc if is_node else network.first_covered
        links = network.arc_link if is_node else network.covered_link
        number = element - (first_node if is_node else first_shock)
        leaves_near, leaves_far = NONE, NONE
        for link in links[first[number] : first[number + 1]]:
            leaves_near |= _leaves(network, work.near, link)
            leaves_far |= _leaves(network, work.far, link)
        work.untried[element] = failed[element] & leaves_near & leaves_far
        if work.untried[element]:
            work.candidates[count] = element
            count += 1
    return count


@inner
def _leaves(network: Network, side: Words, link: int) -> np.uint64:
    return side[network.source[link]] ^ side[network.target[link]]

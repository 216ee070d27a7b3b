"""All that is known of every site so far: its chance of being cut off, and how often that happens."""

from dataclasses import replace

import numpy as np

from relcore.figures import (
    CLOSE,
    NO_LIMITS,
    NORMAL_95,
    OUTAGES_SHARE,
    PROMISED_ERRORS,
    SMALLEST,
    Figure,
    between_bounds,
    exactly,
    fields_of_figure,
    within_limits,
)
from relcore.graph.components import components
from relcore.methods.flows import RepairFlows
from relcore.methods.sites.bounds import SiteBounds
from relcore.model.network import Bools, Floats, Ints, Network
from relcore.runs.bounds import Bounds
from relcore.runs.result import Result

_NEARLY_ALWAYS = 1 - 1e-8  # past this chance, a frequency is lost in rounding


class Estimates:
    """One figure for each node, with the range that it is proven to lie in."""

    def __init__(self, count: int, most: float) -> None:
        self.value, self.low = np.zeros((2, count))
        self.high = np.full(count, most)

    def narrow(self, nodes: Ints, value: Floats, low: Floats, high: Floats) -> None:
        """Each node keeps the value that came with the narrowest range."""
        is_sharper = high - low < self.high[nodes] - self.low[nodes]
        value = np.where(is_sharper, value, self.value[nodes])
        low, high = np.maximum(low, self.low[nodes]), np.minimum(high, self.high[nodes])
        self.low[nodes], self.high[nodes] = np.minimum(low, high), np.maximum(low, high)
        self.value[nodes] = np.clip(value, self.low[nodes], self.high[nodes])

    @property
    def spread(self) -> Floats:
        """The most that a value can be off, as a factor."""
        with np.errstate(all="ignore"):
            return np.where(self.low > 0, np.maximum(self.value / self.low, self.high / self.value), np.inf)


class SiteKnowledge:
    """Arrays are by node. They hold at every moment, so work that is halted leaves an answer."""

    def __init__(self, network: Network, repair_rate: Floats | None) -> None:
        failure, hub = network.element_failure, network.terminals[0]
        at_best = components(network, network.links_lost(failure == 1))
        at_worst = components(network, network.links_lost(failure > 0))
        self.low = 1.0 * (at_best != at_best[hub])  # certain bounds on the chance
        self.high = 1.0 * (at_worst != at_worst[hub])
        self.is_obvious = self.low == self.high
        self.sampled = Estimates(network.node_count, np.inf)  # the chance, by samples alone
        self.chance = Estimates(network.node_count, 1.0)  # by both
        self.frequency = Estimates(network.node_count, np.inf)  # per hour
        self.flows = None if repair_rate is None else RepairFlows(failure, repair_rate)
        self.results: dict[int, Result] = {}  # by node, from `auto`
        self.narrow_bounds(self.low, self.high)

    @property
    def is_exact(self) -> Bools:
        return self.is_obvious | ((self.low == self.high) & (self.low >= SMALLEST))

    def lacks_chance(self, precision: float) -> Bools:
        by_bounds = self.high - self.low <= precision * (self.high + self.low)
        by_limits = self.sampled.spread <= 1 + allowed_error(precision)
        is_open = ~(by_bounds | by_limits) & (self.high >= SMALLEST)
        is_open[list(self.results)] = False
        return is_open

    @property
    def has_outages(self) -> Bools:
        """Whether both the frequency and the mean length, which is chance over frequency, are proven."""
        is_sharp = self.frequency.spread * self.chance.spread <= 1 + OUTAGES_SHARE
        return is_sharp & (self.chance.value <= _NEARLY_ALWAYS)

    @property
    def lacks_outages(self) -> Bools:
        is_beyond_reach = self.is_obvious | (self.high < SMALLEST) | (self.chance.value > _NEARLY_ALWAYS)
        return ~self.has_outages & ~is_beyond_reach & (self.flows is not None)

    def narrow_bounds(self, low: Floats, high: Floats) -> None:
        self.low = np.where(self.is_obvious, self.low, np.maximum(self.low, low))
        self.high = np.maximum(self.low, np.minimum(self.high, high))
        nodes = np.arange(len(low), dtype=np.int32)
        self.chance.narrow(nodes, (self.low + self.high) / 2, self.low, self.high)

    def take_in(self, known: SiteBounds | None) -> None:
        if known is None:
            return
        self.narrow_bounds(known.low, known.high)
        if self.flows:
            nodes = np.flatnonzero((known.low > 0) & ~self.is_obvious).astype(np.int32)
            low, slope = known.low[nodes], known.slope[nodes]
            # The failures that are not known are taken to last as long as those that are.
            value = slope * (self.chance.value[nodes] / low)
            self.frequency.narrow(nodes, value, *self.flows.range_around(slope, self.high[nodes] - low))

    def take_result(self, node: int, result: Result) -> None:
        self.results[node] = result
        if not result.exact:
            self.low[node] = max(self.low[node], result.bounds[0])
            self.high[node] = max(self.low[node], min(self.high[node], result.bounds[1]))
        self.chance.narrow(*_of_one(node, result))

    def take_samples(self, nodes: Ints, value: Floats, low: Floats, high: Floats) -> None:
        self.sampled.narrow(nodes, value, low, high)
        self.chance.narrow(nodes, value, low, high)

    def take_frequency(self, node: int, frequency: Figure) -> None:
        self.frequency.narrow(*_of_one(node, frequency))

    def figures(self) -> list[Figure]:
        """Return each site's figure and standing, in node order. The added hub is left out."""
        return [self._figure(node, is_exact) for node, is_exact in enumerate(self.is_exact[:-1].tolist())]

    def _figure(self, node: int, is_exact: bool) -> Figure:
        if is_exact:
            return exactly(float(self.low[node]))
        bounds, sampled, result = Bounds((0.0, 1.0)), self.sampled, self.results.get(node)
        if result and result.exact:
            return exactly(result.estimate)
        bounds.narrow(float(self.low[node]), float(self.high[node]))
        figures = [between_bounds(*bounds.interval)]
        if sampled.high[node] < np.inf:
            limits = float(sampled.low[node]), float(sampled.high[node])
            figures.insert(0, within_limits(float(sampled.value[node]), NO_LIMITS, limits))
        if result and result.trusted:
            figures.append(Figure(**fields_of_figure(result)))
        best = min(figures, key=lambda figure: (figure.rank, figure.std_error if figure.trusted else 0.0))
        estimate = result.estimate if result and not best.trusted else best.estimate
        return replace(best, estimate=bounds.clip(estimate), bounds=bounds.interval)


def allowed_error(precision: float) -> float:
    """Return how far off 99.99% limits may be, as a share of the estimate, for it to have this precision."""
    return min(precision * PROMISED_ERRORS / NORMAL_95, (CLOSE - 1) / 4)


def _of_one(node: int, figure: Figure) -> tuple[Ints, Floats, Floats, Floats]:
    low, high = figure.proven_range
    return np.array([node], np.int32), np.array([figure.estimate]), np.array([low]), np.array([high])

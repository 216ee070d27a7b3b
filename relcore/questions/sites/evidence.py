"""Certain bounds on every site, from work that the sites share. `auto` takes the sites that are left."""

from dataclasses import replace

import numpy as np

from relcore.figures import PROMISED_SHARE, SMALLEST, Figure, between_bounds, exactly, fields_of_figure
from relcore.graph.components import components
from relcore.jit import Flag
from relcore.measures.running import contact_inside_task
from relcore.methods.frontier.order import Order, spans
from relcore.methods.sites.bounds import SiteBounds, SlopeRequest
from relcore.methods.sites.conditioned import condition_sites
from relcore.methods.sites.layers import Plan
from relcore.methods.sites.ordering import JunctionOrder
from relcore.methods.sites.passes import sweep_sites, widest_within
from relcore.model import Scenario
from relcore.model.network import Bools, Floats, Ints, Network
from relcore.questions.contact.known_failures import known_failures
from relcore.runs.bounds import Bounds
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Runner

WORK_BY_ROUND = (2e-4, 1.5e-3, 1e-2)  # for each site that is open; past that, `auto` is the better buy
_LONGEST_EXACT_WORK = 1.5
_STATE_WORK, _STEP_WORK = 1e-7, 6e-5
_NARROWEST = 64
_WIDEST_ORDER = 40  # past this, the states that can be kept leave bounds too wide for any site
_SITES_A_TASK = 64


class Sweeps:
    """Sweeps from the hub, which is the first terminal. The order is found without it."""

    def __init__(self, network: Network, wanted: SlopeRequest, memory_gb: float) -> None:
        self._network, self._wanted, self._memory_gb = network, wanted, memory_gb
        self._hub = int(network.terminals[0])
        self._ties = network.links_at(self._hub)
        self._sources = network.source[self._ties]
        is_fed = components(network, np.zeros(network.link_count, np.bool_))
        is_own = (is_fed[network.source] == is_fed[self._hub]) & (network.source != network.target)
        is_own[self._ties] = False
        self._order = JunctionOrder(network, np.flatnonzero(is_own).astype(np.int32))
        self._width = 0

    def exactly(self, work: float, stop: Flag) -> SiteBounds | None:
        """The widest sweep that the memory allows, if it looks like being exact within `work`."""
        order = self._order.best(work, stop)
        if order.exact_work > work:
            return None
        return self._sweep(order, 30 * work, stop)

    def within(self, work: float, stop: Flag) -> SiteBounds | None:
        """None if that would be no wider than before, or of no use."""
        links = self._network.link_count
        if work < links * (_STEP_WORK + max(_NARROWEST, 2 * self._width) * _STATE_WORK):
            return None
        order = self._order.best(2 * work, stop)
        return self._sweep(order, work, stop) if order.width <= _WIDEST_ORDER else None

    def _sweep(self, order: Order, work: float, stop: Flag) -> SiteBounds:
        links = order.links
        first, last = (end[self._sources] for end in spans(self._network, links))
        if first.min() < len(links) - 1 - last.max():  # states multiply from the first source on
            links, first = links[::-1], len(links) - 1 - last
        plan = Plan(self._network, np.insert(links, first, self._ties))
        affordable = int(work / _STATE_WORK / self._network.link_count)
        self._width = min(max(_NARROWEST, affordable), widest_within(plan, self._wanted, self._memory_gb))
        return sweep_sites(plan, self._hub, self._width, self._wanted, stop)


def sweeps_for(runner: Runner, network: Network, wanted: SlopeRequest) -> tuple[Sweeps, SiteBounds | None]:
    """With the exact sweep, where that is quick."""
    memory_gb = runner.memory_gb()
    sweeps = runner.call(lambda _stop: Sweeps(network, wanted, memory_gb))
    return sweeps, runner.call(sweeps.exactly, min(_LONGEST_EXACT_WORK, runner.time_limit / 8))


def conditioning_tasks(
    network: Network, sites: Ints, gap: float, work: float, wanted: SlopeRequest
) -> list[tuple]:
    groups = np.array_split(sites, 1 + len(sites) // _SITES_A_TASK)
    return [(network, int(network.terminals[0]), group, gap, work, wanted) for group in groups]


class SiteEvidence:
    """Arrays are by node. They hold at every moment, so work that is halted leaves an answer."""

    def __init__(self, network: Network, wanted: SlopeRequest) -> None:
        self._network, self._wanted, hub = network, wanted, network.terminals[0]
        failure = network.element_failure
        at_best, at_worst = (
            components(network, network.links_lost(down)) for down in (failure == 1, failure > 0)
        )
        self.low, self.high = 1.0 * (at_best != at_best[hub]), 1.0 * (at_worst != at_worst[hub])
        self.is_obvious = self.low == self.high
        self.slope = np.zeros(network.node_count)  # of `low`
        self.results: dict[int, Result] = {}  # by node, from `auto`

    def is_open(self, precision: float) -> Bools:
        return (self.high - self.low > precision * (self.high + self.low)) & (self.high >= SMALLEST)

    def gather(self, runner: Runner, scenario: Scenario, precision: float, seed: int) -> None:
        """Raises `Halted`."""
        network, gap = self._network, min(precision, PROMISED_SHARE)

        def left() -> Ints:
            return np.flatnonzero(self.is_open(precision)).astype(np.int32)

        runner.fraction = lambda: 1 - (len(left()) - len(self.results)) / network.node_count
        sweeps, exact = sweeps_for(runner, network, self._wanted)
        self._take_in(exact)
        for work in WORK_BY_ROUND:
            if len(sites := left()):
                self._take_in(runner.call(sweeps.within, work * len(sites)))
            if len(sites := left()):
                for known in runner.map(
                    condition_sites, conditioning_tasks(network, sites, gap, work, self._wanted)
                ):
                    self._take_in(known)
        sites, request = left(), Request(precision=precision, seed=seed)
        sites = sites[np.argsort(-self.low[sites], kind="stable")]
        direction, hub = self._wanted.direction, network.terminals[0]
        tasks = ((scenario, network.with_terminals([hub, site]), request, direction) for site in sites)
        for site, (result, low, slope) in zip(sites.tolist(), runner.map(_alone, tasks), strict=True):
            self.results[site] = result
            if low > self.low[site]:
                self.low[site], self.slope[site] = min(low, self.high[site]), slope

    def figures(self) -> list[Figure]:
        """Return each site's figure and standing, in node order. The added hub is left out."""
        return [self._figure(node) for node in range(self._network.node_count - 1)]

    def _figure(self, node: int) -> Figure:
        low, high = float(self.low[node]), float(self.high[node])
        if self.is_obvious[node] or SMALLEST <= low == high:
            return exactly(low)
        bounds, result = Bounds((0.0, 1.0)), self.results.get(node)
        bounds.narrow(low, high)
        if result:
            bounds.narrow(*result.bounds)
        by_bounds = between_bounds(*bounds.interval)
        if not result or (by_bounds.trusted and not result.trusted):
            return by_bounds
        figure = Figure(**fields_of_figure(result)) if result.trusted else by_bounds
        return replace(figure, estimate=bounds.clip(result.estimate), bounds=bounds.interval)

    def _take_in(self, known: SiteBounds | None) -> None:
        if known is not None:
            is_higher = (known.low > self.low) & ~self.is_obvious
            self.low, self.slope = np.where(is_higher, (known.low, known.slope), (self.low, self.slope))
            self.high = np.maximum(self.low, np.minimum(self.high, known.high))


def _alone(
    scenario: Scenario, network: Network, request: Request, direction: Floats | None, stop: Flag
) -> tuple[Result, float, float]:
    """One site by `auto`. With a `direction`, also a lower bound from known failures, and its slope."""
    result = contact_inside_task(scenario, network, request, stop)
    if direction is None:
        return result, 0.0, 0.0
    known = known_failures(network, 0.99 * result.bounds[0], 0.2, 0.5, result.seed, stop)
    return result, known.unreliability, float((known.birnbaum * direction).sum())

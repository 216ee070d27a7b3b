"""Sweeps that bound every site at once. They are exact on a narrow network."""

import numpy as np

from relcore.graph.components import components
from relcore.jit import Flag
from relcore.methods.frontier.order import Order, spans
from relcore.methods.sites.bounds import SiteBounds, SlopeRequest
from relcore.methods.sites.layers import Plan
from relcore.methods.sites.ordering import JunctionOrder
from relcore.methods.sites.passes import sweep_sites, widest_within
from relcore.model.network import Network
from relcore.runs.runner import Runner

_LONGEST_EXACT_WORK = 1.5
_STATE_WORK, _STEP_WORK = 1e-7, 6e-5
_NARROWEST = 64
_WIDEST_ORDER = 40  # past this, the states that can be kept leave bounds too wide for any site
_HOPELESS_ORDER = 60  # and no longer search would narrow it enough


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
        if self._order.best(0.0, stop).width > _HOPELESS_ORDER:
            return None
        order = self._order.best(2 * work, stop)
        return self._sweep(order, work, stop) if order.width <= _WIDEST_ORDER else None

    def to_record(self, work: float, may_drop: bool, stop: Flag) -> Plan | None:
        """Return the plan of a sweep that is to be replayed, or None if the network is too wide."""
        if self._order.best(0.0, stop).width > _HOPELESS_ORDER:
            return None
        order = self._order.best(work, stop)
        is_of_use = order.exact_work <= work or (may_drop and order.width <= _WIDEST_ORDER)
        return self._plan(order) if is_of_use else None

    def _plan(self, order: Order) -> Plan:
        links = order.links
        first, last = (end[self._sources] for end in spans(self._network, links))
        if first.min() < len(links) - 1 - last.max():  # states multiply from the first source on
            links, first = links[::-1], len(links) - 1 - last
        return Plan(self._network, np.insert(links, first, self._ties))

    def _sweep(self, order: Order, work: float, stop: Flag) -> SiteBounds:
        plan = self._plan(order)
        affordable = int(work / _STATE_WORK / self._network.link_count)
        self._width = min(max(_NARROWEST, affordable), widest_within(plan, self._wanted, self._memory_gb))
        return sweep_sites(plan, self._hub, self._width, self._wanted, stop)


def sweeps_for(runner: Runner, network: Network, wanted: SlopeRequest) -> tuple[Sweeps, SiteBounds | None]:
    """With the exact sweep, where that is quick."""
    memory_gb = runner.memory_gb()
    sweeps = runner.call(lambda _stop: Sweeps(network, wanted, memory_gb))
    return sweeps, runner.call(sweeps.exactly, min(_LONGEST_EXACT_WORK, runner.time_limit / 8))

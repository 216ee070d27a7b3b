"""Exact derivatives of a core: a smaller network that fails only when the whole one does."""

import numpy as np

from relcore.graph.subnetworks import Subnetwork
from relcore.jit import Flag
from relcore.methods.frontier.backward import Derivatives, derivatives
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.frontier.schedule import make_schedule

_SETTING_UP_WORK = 2e-3
_MOST_GB = 0.5


def core_derivatives(
    core: Subnetwork, element_count: int, most_work: float, memory_gb: float, stop: Flag
) -> tuple[Derivatives | None, float]:
    """Return them by the whole network's elements, unless the core is too wide, and the work that it took."""
    network, elements = core
    can_fail = network.element_failure > 0
    if len(network.terminals) < 2 or not can_fail.any():
        return None, 0.0
    search = OrderSearch(network)
    order = search.improve(most_work, stop)
    work = _SETTING_UP_WORK + search.work
    if order.exact_work > most_work:
        return None, work
    found = derivatives(network, make_schedule(network, order.links), min(memory_gb, _MOST_GB), stop)
    if found:
        birnbaum = np.zeros(element_count)
        birnbaum[elements[can_fail]] = found.birnbaum[can_fail]
        found = found._replace(birnbaum=birnbaum)
    return found, work + order.exact_work

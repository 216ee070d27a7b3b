"""Exact derivatives of the unreliability, where the network is narrow enough to sweep."""

from relcore.jit import Flag
from relcore.methods.frontier.backward import Derivatives, derivatives
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.frontier.schedule import make_schedule
from relcore.model.network import Network
from relcore.runs.runner import Runner

LONGEST_EXACT_WORK = 5.0


def sweep_if_narrow(runner: Runner, network: Network) -> tuple[Derivatives | None, OrderSearch]:
    """Return the derivatives, or None, and the search for an order."""
    most_work = min(LONGEST_EXACT_WORK, runner.time_limit / 4)
    search = runner.call(_best_order, network, most_work)
    if search.best.exact_work > most_work:
        return None, search
    schedule = make_schedule(network, search.best.links)
    return runner.call(derivatives, network, schedule, runner.memory_gb()), search


def _best_order(network: Network, work: float, stop: Flag) -> OrderSearch:
    search = OrderSearch(network)
    search.improve(work, stop)
    return search

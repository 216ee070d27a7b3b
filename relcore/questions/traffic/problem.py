"""A scenario's traffic, set up once for all that is asked about it."""

from dataclasses import dataclass

from relcore.jit import Flag
from relcore.methods.states.elements import Elements, uncertain_elements
from relcore.methods.traffic.optimal import OptimalRouter
from relcore.methods.traffic.router import Router, capacities_of, links_of, offered_to
from relcore.methods.traffic.shortest import ShortestRouter
from relcore.model import Scenario
from relcore.model.network import Bools, Network


@dataclass(frozen=True)
class Problem:
    scenario: Scenario
    network: Network
    elements: Elements
    shortest: ShortestRouter
    router: Router  # by the routing asked for

    @property
    def nothing_failed(self) -> Bools:
        """One state, in which only what is down for certain is down."""
        return self.elements.always_down[None].copy()


def problem_of(scenario: Scenario, routing: str, stop: Flag) -> Problem:
    network = links_of(scenario)
    offered = offered_to(network, scenario, scenario.demands)
    shortest = ShortestRouter(offered, capacities_of(scenario), len(scenario.demands), stop)
    router = OptimalRouter(shortest) if routing == "optimal" else shortest
    return Problem(scenario, network, uncertain_elements(network), shortest, router)

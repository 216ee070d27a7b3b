"""A scenario's traffic, set up once for all that is asked about it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relcore.jit import Flag
from relcore.methods.states.elements import Elements, uncertain_elements
from relcore.methods.traffic.optimal import OptimalRouter
from relcore.methods.traffic.router import Router, capacities_of, links_of, offered_to
from relcore.methods.traffic.shortest import ShortestRouter
from relcore.model import Element, Scenario
from relcore.model.layers import lift, routed_layer
from relcore.model.network import Network
from relcore.model.parts import elements_of


@dataclass(frozen=True)
class Problem:
    given: Scenario
    scenario: Scenario  # whose links carry the traffic: on the layer of circuits, those are the circuits
    failing: Scenario  # whose elements fail, and whose routes are as good: on that layer, the lifted one
    network: Network  # of `failing`
    elements: Elements  # their positions are among `causes`
    causes: Sequence[Element]
    shortest: ShortestRouter
    router: Router  # by the routing asked for


def problem_of(given: Scenario, routing: str, stop: Flag) -> Problem:
    """Terminals play no part."""
    given = given.at(terminals="all")
    scenario = routed_layer(given)
    routed = links_of(scenario)
    offered = offered_to(routed, scenario, scenario.demands)
    shortest = ShortestRouter(offered, capacities_of(scenario), len(scenario.demands), stop)
    router = OptimalRouter(shortest) if routing == "optimal" else shortest
    if not given.layer:
        return Problem(
            given, given, given, routed, uncertain_elements(routed), given.elements, shortest, router
        )
    lifted, causes = lift(given), elements_of(given.parts_and_circuits)
    network, position = links_of(lifted.scenario), {element: at for at, element in enumerate(causes)}
    above = uncertain_elements(network)
    elements = above._replace(
        position=np.array(
            [position[lifted.beneath[lifted.scenario.elements[at]]] for at in above.position], np.int32
        ),
        circuit=np.array([scenario.link_index[name] for name in lifted.carrier.values()], np.int32),
        circuit_count=len(scenario.links),
    )
    return Problem(given, scenario, lifted.scenario, network, elements, causes, shortest, router)

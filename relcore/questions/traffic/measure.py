"""The chance that not all demands are carried."""

import math
from dataclasses import replace

import numpy as np

from relcore.graph.components import cut_off
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.measures.judged import PARTS_WORK, JudgedMeasure, exact_work
from relcore.methods.states.elements import Elements
from relcore.methods.traffic.router import Router
from relcore.model.network import Network, make_network
from relcore.runs.context import Run
from relcore.runs.prover import Prover


class TrafficMeasure(JudgedMeasure):
    """Where traffic is lost only by being cut off, the provers of contact help."""

    def __init__(self, elements: Elements, router: Router) -> None:
        super().__init__("traffic", elements, router)
        self._router = router

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        [states] = super().provers(run, stop)
        apart = _as_connectivity(run.network, self._router)
        if apart is None:
            return [states]
        # The parts and the likeliest failures still come from the states.
        while states.next_work < math.inf and states.work < min(PARTS_WORK, exact_work(run)) and not stop[0]:
            states.step(states.bounds, stop)
        if states.is_exact:
            return [states]
        return [states, *ContactMeasure().provers(replace(run, network=apart), stop)]


def _as_connectivity(network: Network, router: Router) -> Network | None:
    """Where no link can be overloaded and the demands tie all their ends together, those are terminals."""
    offered = router.offered
    ends = np.column_stack((offered.source, offered.target))
    tied = make_network(ends, np.zeros(len(ends)), np.zeros(network.node_count), np.unique(ends))
    apart = network.with_terminals(tied.terminals)
    if router.can_overload.any() or len(cut_off(tied, tied.element_failure > 0)):
        return None
    is_in_doubt = len(cut_off(apart, apart.element_failure > 0)) and not len(
        cut_off(apart, apart.element_failure == 1)
    )
    return apart if is_in_doubt else None

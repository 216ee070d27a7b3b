"""The chance that not all demands are carried."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Self

import numpy as np

from relcore.auto import tuning
from relcore.auto.provers.likely_states import LikelyStates
from relcore.errors import InputError
from relcore.graph.components import cut_off
from relcore.jit import Flag
from relcore.measures.contact import ContactMeasure
from relcore.methods.sampler import Batch, Sampler, Wrapped
from relcore.methods.states.elements import Elements
from relcore.methods.states.enumeration import Enumeration, OpenStates, PartsBatch, Settled
from relcore.methods.traffic.router import Router
from relcore.model.network import Network, make_network
from relcore.runs.context import Measure, Run
from relcore.runs.prover import Prover
from relcore.runs.result import Result
from relcore.runs.runner import Halted
from relcore.runs.sampling import Sampling

_PARTS_STREAM = 4
_PARTS_WORK = 0.3
_BRIEF_WORK = 0.15  # for an exact answer that nobody asked for: until it ends, there are no bounds
_TREE_GB = 0.1  # growing it, and sampling from it, each take a copy


class TrafficMeasure(Measure):
    """Its parts are the router's: each demand's chance of being hit, and each link's of being overloaded."""

    sampled: tuple[Settled, PartsBatch] | None = None  # the samples, and what they add to

    def start(self, elements: Elements, router: Router) -> Self:
        """Before the provers are asked for. Making a router takes time, so that is part of the run."""
        self.enumeration = Enumeration(elements, router)
        return self

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        exact_work = min(tuning.POLISH_WORK, run.runner.time_limit / 4)
        first_work = min(exact_work, _BRIEF_WORK) if run.request.precision else exact_work
        states = LikelyStates(self.enumeration, min(_TREE_GB, run.memory_gb / 4), first_work)
        if (apart := _as_connectivity(run.network, self.enumeration.router)) is None:
            return [states]
        while states.next_work < math.inf and states.work < min(_PARTS_WORK, exact_work) and not stop[0]:
            states.step(states.bounds, stop)  # the parts and the likeliest failures still come from these
        return [
            states,
            *([] if states.is_exact else ContactMeasure().provers(replace(run, network=apart), stop)),
        ]

    def solve_exactly(self, run: Run) -> Result:
        raise InputError("Traffic has one method, auto, which is exact on small networks.")

    def prepare_parts(self, run: Run) -> None:
        """Bounds that are close for the whole may be far apart for a part that is a hundredth of it."""
        enumeration = self.enumeration
        if enumeration.router.part_count and enumeration.tree.count and enumeration.settled.open_mass:
            with suppress(Halted):
                sampling = Sampling(
                    run, run.runner.call(lambda _stop: OpenStates(enumeration)), _PARTS_STREAM
                )
                sampling.until(None, None, lambda: sampling.work >= max(_PARTS_WORK, enumeration.work / 2))

    def with_parts(self, result: Result, sampler: Sampler | None, batch: Batch | None) -> Result:
        """They are too many to work out for every result so far, so only their samples are kept."""
        inner = sampler.inner if isinstance(sampler, Wrapped) else sampler
        if isinstance(inner, OpenStates) and isinstance(batch, PartsBatch):
            self.sampled = inner.settled, batch
        return result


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

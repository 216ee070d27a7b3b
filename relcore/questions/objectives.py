"""What new links are to lower: the unreliability, the weight expected to be cut off, or the worst site."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from relcore.graph.reductions import any_of
from relcore.jit import Flag
from relcore.measures.running import run_inside_task
from relcore.methods.sites.bounds import SlopeRequest
from relcore.model import Element, Scenario
from relcore.model.network import Floats, Network
from relcore.presenting.names import element_text
from relcore.questions.sites.evidence import SiteEvidence
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.questions.sites.sites import site_rows
from relcore.questions.targets import ROUNDING
from relcore.runs.request import Request
from relcore.runs.result import Interval
from relcore.runs.runner import Halted, InlineRunner
from relcore.runs.wording import number_text

Quantity = Literal["unreliability", "expected cut off", "worst site"]
_PRECISION, _SITE_PRECISION = 1e-4, 2e-3
_SITES_IN_FOCUS, _MOST_NAMED = 16, 4


class Score(NamedTuple):
    estimate: float
    std_error: float
    bounds: Interval
    trusted: bool
    proven: bool
    warnings: tuple[str, ...] = ()
    focus: tuple[int, ...] = ()  # the sites that count most against it


@dataclass(frozen=True)
class Objective:
    quantity: Quantity
    scenario: Scenario  # for sites, with the hub
    weights: Floats | None  # by node, for sites
    seed: int
    precision: float

    @classmethod
    def of(cls, scenario: Scenario, quantity: Quantity, seed: int, precision: float | None) -> "Objective":
        if quantity == "unreliability":
            return cls(quantity, replace(scenario, tiers=None), None, seed, precision or _PRECISION)
        supplied = with_hub(scenario)
        return cls(quantity, supplied, weights_of(supplied), seed, precision or _SITE_PRECISION)

    def scores(self, networks: list[Network], stop: Flag) -> list[Score]:
        if self.weights is not None:
            return [self._of_sites(network, self.weights[:-1], stop) for network in networks]
        request = Request(precision=self.precision, seed=self.seed)
        results = (run_inside_task(self.scenario, network, request, stop) for network in networks)
        return [Score(r.estimate, r.std_error, r.bounds, r.trusted, r.proven, r.warnings) for r in results]

    def beyond_links(self, target: float) -> str | None:
        """What fails too often for the target, whatever links are built."""
        scenario = self.scenario
        causes = {node.id: [Element("node", node.id)] for node in scenario.nodes}
        for shock in scenario.resolved_shocks:
            for node in shock.nodes:
                causes[node].append(Element("shock", shock.id))
        down = dict(zip(scenario.elements, scenario.probabilities, strict=True))

        def too_often(what: str, elements: list[Element], more: float = 0.0) -> str | None:
            likely = sorted({element for element in elements if down[element]}, key=lambda e: (-down[e], e))
            chance = any_of(np.array([more, *(down[element] for element in likely)]))
            names = ", ".join(element_text(scenario, element) for element in likely[:_MOST_NAMED])
            through = f", through {names}{' and others' * (len(likely) > _MOST_NAMED)}" if likely else ""
            return (
                f"{what} with probability {number_text(chance)}{through}"
                if chance > target * (1 + ROUNDING)
                else None
            )

        if self.weights is None:
            return too_often(
                "a terminal is itself down", [e for node in scenario.terminal_ids for e in causes[node]]
            )
        for site in (node for node, weight in zip(scenario.nodes, self.weights, strict=True) if weight):
            if why := too_often(f"the site {site.name} is itself down", causes[site.id]):
                return why
        shared = set.intersection(*(set(causes[source][1:]) for source in scenario.sources))
        each_alone = math.prod(down[causes[source][0]] for source in scenario.sources)
        return too_often("every source is down", list(shared), each_alone) if self.weights.any() else None

    def _of_sites(self, network: Network, weights: Floats, stop: Flag) -> Score:
        evidence = SiteEvidence(network, SlopeRequest())
        try:
            evidence.gather(InlineRunner(stop), self.scenario, self.precision, self.seed)
        except Halted:
            return Score(1.0, 1.0, (0.0, math.inf), False, False)  # nobody reads it
        rows = site_rows(self.scenario, evidence)
        figures = np.array([(row.estimate, row.std_error, *row.bounds) for row in rows])
        is_worst = self.quantity == "worst site"
        figures *= (weights > 0 if is_worst else weights)[:, np.newaxis]
        estimate, error, low, high = (figures.max(axis=0) if is_worst else figures.sum(axis=0)).tolist()
        ranked = np.argsort(-figures[:, 0], kind="stable")[:_SITES_IN_FOCUS]
        counted = [row for row in rows if row.weight]
        return Score(
            *(estimate, error, (low, high)),
            all(row.trusted for row in counted),
            all(row.proven for row in counted),
            focus=tuple(ranked[figures[ranked, 0] > 0].tolist()),
        )

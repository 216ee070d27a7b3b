"""New links that lower the weight expected to be cut off or, for a target, the worst site's chance."""

import math
from typing import Self

import numpy as np

from relcore.figures import exactly, fields_of_figure, maximum, weighted_sum
from relcore.jit import Flag
from relcore.model import Element, Scenario
from relcore.model.network import Floats, Network
from relcore.questions.objective import NodeCauses, Objective, Score
from relcore.questions.sites.evidence import SiteEvidence
from relcore.questions.sites.hub import weights_of, with_hub
from relcore.runs.budget import Budget
from relcore.runs.runner import Halted, InlineRunner

_PRECISION = 2e-3
_SITES_IN_FOCUS = 16


class SitesObjective(Objective):
    """Its scenario has the hub."""

    weights: Floats

    @classmethod
    def of(cls, scenario: Scenario, target: float | None, budget: Budget) -> Self:
        supplied = with_hub(scenario)
        quantity = "worst site" if target else "expected cut off"
        return cls(
            quantity, supplied, np.array(weights_of(supplied)), budget.seed, budget.precision or _PRECISION
        )

    def scores(self, networks: list[Network], stop: Flag) -> list[Score]:
        try:
            return [self._score(network, stop) for network in networks]
        except Halted:
            return []  # nobody reads them

    def _score(self, network: Network, stop: Flag) -> Score:
        evidence = SiteEvidence(self.scenario, network)
        evidence.gather(InlineRunner(stop), self.precision, self.seed)
        figures, weights = evidence.known.figures(), self.weights[:-1]
        if self.quantity == "worst site":
            weights = np.sign(weights)
            whole = maximum(
                [exactly(0.0), *(one for one, counts in zip(figures, weights, strict=True) if counts)]
            )
        else:
            whole = weighted_sum(figures, weights.tolist())
        stakes = weights * [figure.estimate for figure in figures]
        ranked = np.argsort(-stakes, kind="stable")[:_SITES_IN_FOCUS]
        return Score(**fields_of_figure(whole), focus=tuple(ranked[stakes[ranked] > 0].tolist()))

    def beyond_links(self, target: float) -> str | None:
        scenario, causes = self.scenario, NodeCauses(self.scenario)
        sites = [node for node, weight in zip(scenario.nodes, self.weights, strict=True) if weight]
        for site in sites:
            if why := causes.too_often(f"the site {site.name} is itself down", causes.of(site.id), target):
                return why
        over_all = set.intersection(*(set(causes.shocks[source]) for source in scenario.sources))
        each_alone = math.prod(causes.chance[Element("node", source)] for source in scenario.sources)
        return causes.too_often("every source is down", over_all, target, each_alone) if sites else None

"""The candidates as arrays, and the network that buying some of them makes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from relcore.model import Link, Scenario
from relcore.model.network import Bools, Floats, Ints, Network, make_network
from relcore.model.touching import Ground
from relcore.planning.improvement.candidates import Candidate, failure_of

Design = tuple[int, ...]  # positions of candidates, rising


class Offer(NamedTuple):
    ends: Ints
    failure: Floats
    cost: Floats
    most_links: int
    budget: float
    shock_nodes: list[list[int]]
    covered: Bools  # by shock and candidate: through a node of the shock, or through its region

    @classmethod
    def of(cls, scenario: Scenario, offered: Sequence[Candidate], most_links: int, budget: float) -> "Offer":
        index = scenario.node_index
        ends = np.array([(index[link.source], index[link.target]) for link in offered], np.int32)
        shock_nodes = [[index[node] for node in shock.nodes] for shock in scenario.resolved_shocks]
        covered = np.array([np.isin(ends, nodes).any(axis=1) for nodes in shock_nodes], np.bool_)
        regions = {place: shock.region for place, shock in enumerate(scenario.shocks) if shock.region}
        if regions:
            links = [Link(str(place), link.source, link.target) for place, link in enumerate(offered)]
            ground = Ground(scenario.nodes, links)
            for place, region in regions.items():
                covered[place, list(map(int, ground.touched(region)[0]))] = True
        failure = np.array([failure_of(link, scenario) for link in offered])
        cost = np.array([link.cost for link in offered])
        return cls(ends, failure, cost, most_links, budget, shock_nodes, covered.reshape(-1, len(offered)))

    @property
    def allowance(self) -> float:
        """The budget, with room for rounding."""
        return self.budget * (1 + 1e-12)

    def cost_of(self, design: Design) -> float:
        return float(self.cost[list(design)].sum())

    def built(self, network: Network, design: Design) -> Network:
        chosen = list(design)
        covered = [
            [*network.links_under(shock).tolist(), *(network.link_count + np.flatnonzero(new)).tolist()]
            for shock, new in enumerate(self.covered[:, chosen])
        ]
        return make_network(
            np.concatenate((np.column_stack((network.source, network.target)), self.ends[chosen])),
            np.concatenate((network.link_failure, self.failure[chosen])),
            network.node_failure,
            network.terminals,
            list(zip(network.shock_failure, covered, strict=True)),
        )

    def every_design(self, design: Design = (), spent: float = 0.0) -> Iterator[Design]:
        if len(design) < self.most_links:
            first = design[-1] + 1 if design else 0
            for added in (first + np.flatnonzero(spent + self.cost[first:] <= self.allowance)).tolist():
                yield (*design, added)
                yield from self.every_design((*design, added), spent + self.cost[added])

"""The demands as arrays, and what either way of routing them says about a state."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from relcore.errors import InputError
from relcore.graph.flow import arc_ways
from relcore.methods.states.judge import Judge
from relcore.model import Demand, Scenario
from relcore.model.network import Bools, Floats, Network, network_of

Places = NDArray[np.uint32]  # unsigned, so that kernels index without a test for wrapping round

TOLERANCE = 1e-9  # a load may exceed its capacity by this share
_MOST_LOADS = 10_000_000  # each thread keeps a load for every target and way
_MOST_BATCH_BYTES = 16e6


class Offered(NamedTuple):
    """Link k is crossed in two ways: 2k from its source, and 2k + 1 from its target.

    Demands are grouped by target. One with no volume has nothing to lose, and is left out.
    """

    first_arc: Places
    arc_head: Places
    arc_way: Places
    way_metric: Floats
    way_tail: Places
    always_down: Bools  # links
    targets: Places
    first_demand: Places  # for each of `targets`
    source: Places
    volume: Floats
    position: Places  # among the scenario's demands

    @property
    def node_count(self) -> int:
        return len(self.first_arc) - 1

    @property
    def link_count(self) -> int:
        return len(self.always_down)

    @property
    def target(self) -> Places:
        return np.repeat(self.targets, np.diff(self.first_demand))


def links_of(scenario: Scenario) -> Network:
    """Terminals play no part. A node that is down has lost its links, which cuts its demands off."""
    return network_of(scenario.at(terminals="all"))


def offered_to(network: Network, scenario: Scenario, demands: Sequence[Demand]) -> Offered:
    index = scenario.node_index
    source, target = (
        np.array([index[getattr(demand, end)] for demand in demands], np.int32)
        for end in ("source", "target")
    )
    volume = np.array([demand.volume for demand in demands], np.float64)
    position = np.flatnonzero(volume > 0).astype(np.uint32)
    position = position[np.argsort(target[position], kind="stable")]
    targets, starts = np.unique(target[position], return_index=True)
    metric = np.array([link.metrics for link in scenario.links], np.float64).ravel()
    if len(targets) * 2 * network.link_count > _MOST_LOADS:
        raise InputError(
            f"Demands to {len(targets):,} nodes over {network.link_count:,} links are too many to route: "
            f"the product may be {_MOST_LOADS // 2:,} at most."
        )
    for name, values in (("volumes", volume), ("metrics", metric)):
        if values.max(initial=0.0) > 1e100:
            raise InputError(f"The {name} are too large to add up. Give them in a larger unit.")
    return Offered(
        first_arc=network.first_arc.astype(np.uint32),
        arc_head=network.arc_head.astype(np.uint32),
        arc_way=arc_ways(network).astype(np.uint32),
        way_metric=metric,
        way_tail=np.column_stack((network.source, network.target)).ravel().astype(np.uint32),
        always_down=network.links_lost(network.element_failure == 1),
        targets=targets.astype(np.uint32),
        first_demand=np.append(starts, len(position)).astype(np.uint32),
        source=source[position].astype(np.uint32),
        volume=volume[position],
        position=position,
    )


def capacities_of(scenario: Scenario) -> Floats:
    """Each way's, infinite where it is unlimited."""
    return np.array([np.inf if one is None else one for link in scenario.links for one in link.capacities])


def either_way(loads: Floats) -> Floats:
    """Each link's load in its busier direction, from the loads of its two ways."""
    return np.maximum(loads[..., ::2], loads[..., 1::2])


def in_either_way(marks: Bools) -> Bools:
    """The links of which either way is marked."""
    return marks[..., ::2] | marks[..., 1::2]


class Router(Judge):
    """A state fails if a demand is not carried. The parts are each demand, and then each link's overload."""

    offered: Offered
    capacity: Floats  # of each way

    @abstractmethod
    def with_capacity(self, capacity: Floats) -> Self:
        """Return a `copy` with these capacities."""

    def copy(self) -> Self:
        return self.with_capacity(self.capacity)

    @property
    def limit(self) -> Floats:
        """The most that each way carries."""
        return self.capacity * (1 + TOLERANCE)

    @property
    def can_overload(self) -> Bools:
        """The links that could not carry all the traffic."""
        return (
            in_either_way(self.capacity * (1 + TOLERANCE) < self.offered.volume.sum())
            & ~self.offered.always_down
        )

    @property
    def most_states(self) -> int:
        row_bytes = 32 * self.offered.link_count + 4 * self.offered.node_count + self.part_count
        return max(1, int(_MOST_BATCH_BYTES / row_bytes))

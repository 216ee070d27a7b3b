"""A sweep of every site that can be replayed at other probabilities."""

import numpy as np

from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.methods.replay.sites import SitesReplay
from relcore.methods.sites.bounds import SlopeRequest
from relcore.model import Scenario
from relcore.model.network import Floats, network_of
from relcore.questions.sites.hub import with_hub
from relcore.questions.sites.sweeps import Sweeps


def record_sites(
    scenario: Scenario, failure: Floats, work: float, may_drop: bool, stop: Flag
) -> SitesReplay | None:
    links, nodes = len(scenario.links), len(scenario.nodes)
    added = [links] * len(scenario.sources) + [links + nodes]  # the hub and its ties never fail
    columns = np.insert(np.arange(len(failure), dtype=np.int32), added, -1)
    network = with_failure(network_of(with_hub(scenario)), np.append(failure, 0.0)[columns])
    recorded = Sweeps(network, SlopeRequest(), 0.0).recorded(work, may_drop, stop)
    return SitesReplay(*recorded, columns) if recorded else None

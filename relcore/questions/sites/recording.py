"""A sweep of every site that can be replayed at other probabilities."""

import numpy as np

from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.methods.replay.sites import SitesReplay
from relcore.methods.sites.bounds import SlopeRequest
from relcore.model import Scenario
from relcore.model.network import Floats, network_of
from relcore.questions.sites.hub import columns_with_hub, with_hub
from relcore.questions.sites.sweeps import Sweeps

_FIRST_STATES, _MOST_STATES, _GROWTH, _NARROWEST = 1e5, 2e6, 3, 64
_STATE_WORK = 1e-7
_NEGLIGIBLE = 2e-3  # of the least chance of any site: so little may be dropped


def record_sites(
    scenario: Scenario, failure: Floats, work: float, may_drop: bool, stop: Flag
) -> SitesReplay | None:
    """With `may_drop`, the sweep keeps as few of the likeliest states as give close bounds."""
    nodes, columns = len(scenario.nodes), np.array(columns_with_hub(scenario), np.int32)
    network = with_failure(network_of(with_hub(scenario)), np.append(failure, 0.0)[columns])
    plan = Sweeps(network, SlopeRequest(), 0.0).to_record(work, may_drop, stop)
    if not plan:
        return None
    steps, most = len(plan.schedule.steps), min(_MOST_STATES, work / _STATE_WORK)
    states = min(most, _FIRST_STATES) if may_drop else most
    while True:
        # Few layers are as wide as the widest, so that may be a few times the mean.
        width = max(_NARROWEST, int((2 if may_drop else 8) * states / steps))
        layers, dropped = plan.layers(nodes, width, stop)
        recorded = sum(len(layer.fates) for layer in layers)
        if not layers or recorded > 2 * _MOST_STATES or (dropped and not may_drop):
            return None
        replay = SitesReplay(plan, layers, dropped, columns)
        if not dropped or _GROWTH * recorded > most:
            return replay
        low = replay(failure[None], stop).low
        is_small = _GROWTH * recorded < _FIRST_STATES  # so it may as well be exact
        if not is_small and dropped <= _NEGLIGIBLE * low[low > 0].min(initial=1.0):
            return replay
        states *= _GROWTH

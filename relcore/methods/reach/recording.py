"""Trees of routes that can be replayed at other probabilities."""

from collections.abc import Mapping, Sequence

import numpy as np

from relcore.jit import Flag
from relcore.methods.conditioning.tree import Tree
from relcore.methods.reach.routes import FIRST_WORK, Routes, RouteTree
from relcore.methods.reach.samples import OpenRoutes
from relcore.methods.replay.routes import RecordedTree, RoutesReplay

_NEGLIGIBLE = 2e-3  # of a site's chance: so little may stay open
_MOST_WORK = 1.5  # for all the trees, which must fit in memory together
_SAMPLES = 512


def record_routes(
    routes: Routes,
    max_km: Mapping[int, float],
    columns: Sequence[int],
    work: float,
    must_be_exact: bool,
    seed: int,
    stop: Flag,
) -> RoutesReplay | None:
    """Return a row for each site of `max_km`. What one does not use of its share of `work`, the next may."""
    trees, left, rng = [], min(work, _MOST_WORK), np.random.default_rng(seed)
    for place, (site, limit) in enumerate(max_km.items()):
        grown, share = RouteTree(routes, site, limit), left if must_be_exact else left / (len(max_km) - place)
        grown.grow_until(0.0 if must_be_exact else _NEGLIGIBLE, max(share, FIRST_WORK), stop)
        if stop[0] or (must_be_exact and (grown.open_risk or left < 0)):
            return None
        left -= grown.work
        tree = Tree._make(column.copy() for column in grown.tree)  # without its room to grow
        trees.append(RecordedTree(tree, _real_share(grown, rng, stop), not grown.open_risk))
    return RoutesReplay(trees, columns)


def _real_share(grown: RouteTree, rng: np.random.Generator, stop: Flag) -> float:
    if grown.open_risk <= _NEGLIGIBLE * grown.low:
        return 0.0
    return len(OpenRoutes(grown, np.zeros(0)).draw(_SAMPLES, rng, stop).totals) / _SAMPLES

"""Certain bounds for a network too large to sweep: a likeliest cut, and disjoint paths."""

import numpy as np

from relcore.graph.cuts import likeliest_cut
from relcore.graph.paths import disjoint_paths
from relcore.graph.reductions import either
from relcore.jit import Flag
from relcore.model.network import Floats, Network


def cut_and_path_bounds(network: Network, stop: Flag) -> tuple[float, float]:
    cut, paths = likeliest_cut(network, stop), disjoint_paths(network, stop)
    if stop[0]:
        return 0.0, 1.0
    low = float(np.prod(network.link_failure[cut])) if len(cut) else 0.0
    if not paths:
        return low, 1.0
    # For the terminals to part, every path loses a link of its own, or a node or a shock hits some path.
    on_path = np.zeros(network.link_count, np.bool_)
    on_path[np.concatenate(paths)] = True
    nodes = np.union1d(network.source[on_path], network.target[on_path])
    shocks = np.repeat(np.arange(len(network.shock_failure)), np.diff(network.first_covered))
    hits = np.concatenate(
        (network.node_failure[nodes], network.shock_failure[np.unique(shocks[on_path[network.covered_link]])])
    )
    all_broken = float(np.prod([_any_of(network.link_failure[path]) for path in paths]))
    return low, either(all_broken, _any_of(hits))


def _any_of(probabilities: Floats) -> float:
    with np.errstate(divide="ignore"):
        return float(-np.expm1(np.log1p(-probabilities).sum()))

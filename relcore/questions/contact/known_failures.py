"""The ways to fail that can be found and added up, and how much each element matters to those."""

import numpy as np

from relcore.graph.cuts import likeliest_cut
from relcore.graph.subnetworks import contraction
from relcore.jit import Flag
from relcore.methods.conditioning.connectivity import Conditioning
from relcore.methods.cut_bounds.random_cuts import contraction_work, random_cuts
from relcore.methods.cut_bounds.union import CutList, union_bound
from relcore.methods.frontier.backward import Derivatives, derivatives
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.frontier.schedule import make_schedule
from relcore.methods.skeleton.growth import Skeleton
from relcore.model.network import Bools, Network

_GAP = 1e-3
_MOST_CONTRACTIONS = 256


def known_failures(
    network: Network, enough: float, work: float, memory_gb: float, seed: int, stop: Flag
) -> Derivatives:
    """The first source whose failures add up to `enough`, or else the best.

    It is `exact` if these are the exact derivatives of a network that fails only when this one does.
    """
    rng, failure = np.random.default_rng(seed), network.element_failure
    skeleton = Skeleton(network, rng, memory_gb / 2)
    while skeleton.can_grow(_GAP, work) and not stop[0]:
        skeleton.grow(stop)
    best = _of_core(network, skeleton.in_core, memory_gb, stop)
    if best.unreliability >= enough or stop[0]:
        return best

    contractions = min(_MOST_CONTRACTIONS, 1 + int(work / 4 / contraction_work(network)))
    found = [*random_cuts(network, contractions, rng, stop), tuple(likeliest_cut(network, stop).tolist())]
    cuts = CutList.of(sorted(found))
    kin = skeleton.in_core | (np.bincount(cuts.element, minlength=len(failure)) > 0)
    best = max(best, _of_core(network, kin, memory_gb, stop), key=lambda source: source.unreliability)
    if best.unreliability >= enough or stop[0]:
        return best

    conditioning = Conditioning(network, 1e9 * memory_gb / 2)
    while (
        conditioning.low < enough and conditioning.work < work and not (conditioning.is_finished or stop[0])
    ):
        conditioning.grow(0.01 + conditioning.work, stop)
    union = union_bound(cuts.joined(conditioning.cuts), failure, work, stop)
    by_cuts = Derivatives(union.low, union.by_element / np.where(failure > 0, failure, 1.0), False)
    return max(best, by_cuts, key=lambda source: source.unreliability)


def _of_core(network: Network, can_fail: Bools, memory_gb: float, stop: Flag) -> Derivatives:
    birnbaum = np.zeros(len(can_fail))
    if not can_fail.any():
        return Derivatives(0.0, birnbaum, False)
    core, elements = contraction(network, can_fail)
    order = OrderSearch(core).improve(0.5, stop)
    found = derivatives(core, make_schedule(core, order.links), min(memory_gb, 0.5), stop)
    if not found:
        return Derivatives(0.0, birnbaum, False)
    birnbaum[elements] = found.birnbaum * can_fail[elements]
    return Derivatives(found.unreliability, birnbaum, True)

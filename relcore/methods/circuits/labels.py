"""The search for the further path that leaves a circuit down least.

The chance that the circuit is down depends only on how much hazard, −log(1 − q), the new path takes from each
group of elements, and it rises with each amount. So this is a shortest path by several costs at once. A
*label* is a route from the source, with its amounts, its length and the shocks that it has met, since a shock
counts once. Labels are taken in the order of the least chance that any completion could give.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.graph.causes import Causes
from relcore.jit import Flag, inner, kernel, stopped
from relcore.methods.circuits.exposure import MASKS, start_whole, strike
from relcore.model.network import Floats, Ints, Network

_ROUNDING = 1 + 1e-13


class HazardGroups(NamedTuple):
    """The elements by the paths that they break already. Group 0 breaks none."""

    all_paths: int
    breaks: Ints
    total: Floats  # the hazard of each group
    of_element: Ints
    hazard: Floats  # by element; 0 for what every route needs, which is in `unavoidable`
    unavoidable: Floats  # by group


class Outlook(NamedTuple):
    """What lies ahead of each node, at the least."""

    amounts: Floats  # by node and group, without shocks
    km: Floats
    link_km: Floats  # infinite for a link that is not to be used
    most_km: float


class Labels(NamedTuple):
    node: Ints
    link: Ints  # the last
    parent: Ints
    earlier: Ints  # the label that was taken before this one at its node
    km: Floats
    amounts: Floats  # by group
    shocks: NDArray[np.uint8]  # a bit for each


def new_labels(count: int, groups: int, shocks: int) -> Labels:
    node, link, parent, earlier = (np.empty(count, np.int32) for _ in range(4))
    met = np.zeros((count, -(-shocks // 8)), np.uint8)
    return Labels(node, link, parent, earlier, np.empty(count), np.empty((count, groups)), met)


@inner
def _chance(groups: HazardGroups, amounts: Floats, chances: Floats) -> float:
    new_path = groups.all_paths + 1
    everything = groups.all_paths | new_path
    start_whole(chances, everything)
    for group, breaks in enumerate(groups.breaks):
        taken, left = amounts[group], groups.total[group] - amounts[group]
        strike(chances, everything, breaks | new_path, -math.expm1(-taken), math.exp(-taken))
        if breaks and left > 0:
            strike(chances, everything, breaks, -math.expm1(-left), math.exp(-left))
    return min(1.0, chances[everything])


@kernel
def chances_with(groups: HazardGroups, amounts: Floats) -> Floats:
    """Return the circuit's chance of being down with a new path that takes each row of `amounts`."""
    found, chances = np.empty(len(amounts)), np.empty(2 * MASKS)
    for row in range(len(amounts)):
        found[row] = _chance(groups, amounts[row], chances)
    return found


@kernel
def best_label(
    network: Network,
    causes: Causes,
    groups: HazardGroups,
    outlook: Outlook,
    labels: Labels,
    ceiling: float,
    most_steps: int,
    stop: Flag,
) -> tuple[int, bool]:
    """Return the best label at the far end, or −1 if none is below `ceiling`; and whether that is sure."""
    latest = np.full(len(network.is_terminal), -1, np.int32)  # by node: the last label taken there
    chances, spare = np.empty(2 * MASKS), np.empty(len(groups.breaks))
    labels.node[0], labels.parent[0], labels.km[0] = network.terminals[0], -1, 0.0
    for group in range(len(spare)):
        labels.amounts[0, group] = groups.unavoidable[group]
    first_shock = len(network.source) + len(network.is_terminal)
    heap, count, steps = [(0.0, 0.0, 0)], 1, 0
    while heap:
        label = heapq.heappop(heap)[2]
        node = labels.node[label]
        if node == network.terminals[1]:
            return label, True
        rival = latest[node]
        while rival >= 0 and not _dominates(groups, labels, rival, label, first_shock, spare):
            rival, steps = labels.earlier[rival], steps + 1
        if rival >= 0:
            continue
        labels.earlier[label], latest[node] = latest[node], label
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            link, head = network.arc_link[arc], network.arc_head[arc]
            km = labels.km[label] + outlook.link_km[link]
            if not km + outlook.km[head] <= outlook.most_km:
                continue
            if count == len(labels.node) or steps > most_steps or stopped(stop):
                return -1, False
            labels.node[count], labels.link[count], labels.parent[count] = head, link, label
            labels.km[count] = km
            _take_link(causes, groups, labels, count, len(network.source) + node, first_shock)
            for group in range(len(spare)):
                spare[group] = labels.amounts[count, group] + outlook.amounts[head, group]
            least = _chance(groups, spare, chances)
            steps += len(spare) * (groups.all_paths + 1)
            if least < ceiling:
                heapq.heappush(heap, (least, km + outlook.km[head], count))
                count += 1
    return -1, True


@inner
def _take_link(
    causes: Causes, groups: HazardGroups, labels: Labels, label: int, tail: int, first_shock: int
) -> None:
    """Give the label its parent's amounts and shocks, and those of its last link but for the node `tail`."""
    parent, link = labels.parent[label], labels.link[label]
    for group in range(labels.amounts.shape[1]):
        labels.amounts[label, group] = labels.amounts[parent, group]
    for byte in range(labels.shocks.shape[1]):
        labels.shocks[label, byte] = labels.shocks[parent, byte]
    for place in range(causes.first[link], causes.first[link + 1]):
        element = causes.element[place]
        shock = element - first_shock
        if element == tail or not groups.hazard[element]:
            continue
        if shock >= 0:
            if labels.shocks[label, shock >> 3] >> (shock & 7) & 1:
                continue
            labels.shocks[label, shock >> 3] |= 1 << (shock & 7)
        labels.amounts[label, groups.of_element[element]] += groups.hazard[element]


@inner
def _dominates(
    groups: HazardGroups, labels: Labels, one: int, other: int, first_shock: int, spare: Floats
) -> bool:
    """Whether `one` does as well as `other` on any way on, even if it must yet meet the other's shocks."""
    if labels.km[one] > labels.km[other]:
        return False
    for group in range(len(spare)):
        spare[group] = labels.amounts[other, group] * _ROUNDING - labels.amounts[one, group]
        if spare[group] < 0:
            return False
    for byte in range(labels.shocks.shape[1]):
        unmet = labels.shocks[other, byte] & ~labels.shocks[one, byte]
        for bit in range(8 if unmet else 0):
            if unmet >> bit & 1:
                element = first_shock + 8 * byte + bit
                spare[groups.of_element[element]] -= groups.hazard[element]
                if spare[groups.of_element[element]] < 0:
                    return False
    return True

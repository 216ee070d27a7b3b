"""Shocks over the same links act as one, which keeps a sweep narrow."""

from typing import NamedTuple

import numpy as np

from relcore.graph.subnetworks import cover_of
from relcore.model.network import Floats, Ints, Network


class MergedShocks(NamedTuple):
    network: Network
    home: Ints  # by original element: its position in `network`
    others_up: Floats  # likewise: the chance that no other shock of its group occurs

    def birnbaum(self, merged: Floats) -> Floats:
        """Return the derivatives by the original elements, from those by the merged ones."""
        return merged[self.home] * self.others_up

    def repair_rates(self, failure: Floats, rate: Floats) -> Floats:
        """Return, by merged element, the rate at which it ends when it is down."""
        merged = self.network.element_failure
        flow = np.bincount(self.home, failure * rate * self.others_up, len(merged))
        own = np.bincount(self.home, rate, len(merged))
        is_alone = np.bincount(self.home, minlength=len(merged)) == 1
        return np.where(is_alone, own, flow / np.where(merged > 0, merged, 1.0))


def unmerged(network: Network) -> MergedShocks:
    count = len(network.element_failure)
    return MergedShocks(network, np.arange(count, dtype=np.int32), np.ones(count))


def merge_alike_shocks(network: Network) -> MergedShocks:
    numbers: dict[bytes, int] = {}
    chances, first_shock = network.shock_failure, network.link_count + network.node_count
    covers = (network.links_under(shock).tobytes() for shock in range(len(chances)))
    group = np.array([numbers.setdefault(cover, len(numbers)) for cover in covers], np.int32)
    home = np.append(np.arange(first_shock), first_shock + group).astype(np.int32)
    if len(numbers) == len(group):
        return unmerged(network)
    is_certain = chances == 1
    log_up = np.log1p(-np.where(is_certain, 0.0, chances))
    all_up, certain = np.bincount(group, log_up), np.bincount(group, is_certain)
    others_up = np.where(certain[group] > is_certain, 0.0, np.exp(all_up[group] - log_up))
    shock, link = cover_of(network)
    merged = network.with_shocks(np.where(certain > 0, 1.0, 0.0 - np.expm1(all_up)), group[shock], link)
    return MergedShocks(merged, home, np.append(np.ones(first_shock), others_up))

"""The chance that a circuit on fixed paths breaks its SLA in one period.

Elements that break the same paths and are repaired about as fast count as one. The cuts are then few, and
the model is that of any other outages.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from relcore.figures import SMALLEST
from relcore.jit import Flag
from relcore.model.goals import Contract
from relcore.model.network import Floats
from relcore.questions.circuits.plant import Plant
from relcore.questions.contact.outages.breach import (
    MOST_TICKS,
    Elements,
    breach_chance,
    doubts,
    mix_of,
    outages_by_cut,
)

_KINDS_A_DOUBLING = 4
_MOST_COVERS, _MOST_CUTS_A_COVER = 200, 200


class Breach(NamedTuple):
    chance: float | None = None
    is_rough: bool = False


class Breaches:
    def __init__(self, plant: Plant, repair_rate: Floats) -> None:
        exposure = plant.exposure
        rate, chance = repair_rate[exposure.member], plant.failure[exposure.member]
        varies = rate > 0
        speed = np.round(_KINDS_A_DOUBLING * np.log2(rate[varies])).astype(np.int64)
        keys, kind = np.unique(
            (exposure.member_group[varies].astype(np.int64) << 16) + (1 << 15) + speed, return_inverse=True
        )
        total, group = np.bincount(kind, chance[varies]), keys >> 16
        self._failure = -np.expm1(np.bincount(kind, np.log1p(-chance[varies])))
        self._rate = np.bincount(kind, rate[varies] * chance[varies] / total[kind]).astype(np.float64)
        self._kinds = plant.by_circuit(exposure.group_circuit[group], range(len(keys)))
        self._whole = (exposure.all_paths & ~plant.broken_paths(plant.is_certain)).tolist()
        self._breaks = exposure.breaks[group].tolist()

    def of(self, circuit: int, chance: float, hourly: float, contract: Contract, stop: Flag) -> Breach:
        """`chance` is that of being down, and `hourly` the frequency of outages."""
        period, allowance = contract.period_hours, contract.allow_hours
        if hourly < SMALLEST:  # it never changes
            return Breach(chance if allowance < period else 0.0)
        kinds = list(self._kinds[circuit])
        elements = Elements(self._failure[kinds], self._rate[kinds])
        cuts = _cuts([self._breaks[kind] for kind in kinds], elements.failure.tolist(), self._whole[circuit])
        by_cut = outages_by_cut(cuts, elements)
        mix, factor = mix_of(by_cut, chance / hourly)
        if mix.rate.max() * min(allowance, period) > MOST_TICKS:
            return Breach()
        found = breach_chance(mix, chance, hourly, period, allowance, stop)
        return Breach(
            found, bool(doubts(cuts, by_cut, elements, factor, hourly, allowance * hourly / chance, period))
        )


def _cuts(breaks: Sequence[int], failure: Sequence[float], whole: int) -> list[tuple[int, ...]]:
    """Return the minimal sets of kinds that break all the paths in `whole`, or the likeliest of many."""
    by_mask: dict[int, list[int]] = {}
    for kind in sorted(range(len(breaks)), key=lambda kind: -failure[kind]):
        by_mask.setdefault(breaks[kind] & whole, []).append(kind)
    cuts: list[tuple[int, ...]] = []
    for cover in _covers(tuple(by_mask), whole):
        most = math.floor(_MOST_CUTS_A_COVER ** (1 / len(cover)))
        cuts += product(*(by_mask[mask][:most] for mask in cover))
    return cuts


@lru_cache(maxsize=256)
def _covers(masks: tuple[int, ...], whole: int) -> list[tuple[int, ...]]:
    def extend(chosen: tuple[int, ...], left: int, allowed: Sequence[int]) -> Iterator[tuple[int, ...]]:
        if not left:
            yield chosen
        lowest = left & -left
        for at, mask in enumerate(allowed):
            if mask & lowest and _are_all_needed((*chosen, mask)):
                later = [other for place, other in enumerate(allowed) if place > at or not other & lowest]
                yield from extend((*chosen, mask), left & ~mask, later)

    return list(islice(extend((), whole, masks), _MOST_COVERS))


def _are_all_needed(masks: Sequence[int]) -> bool:
    once = twice = 0
    for mask in masks:
        twice |= once & mask
        once |= mask
    return all(mask & ~twice for mask in masks)

"""The chance that the outages of one period add up to more than an allowance.

Outages are taken to start at a steady rate while there is contact, and to be independent. One that is due to
a cut ends at the first repair in that cut, so its length is exponential. Under that model the figure is exact
(Takács, 1957): the allowance A is used up within P just when the outages that start in P − A hours of
contact, with any that is under way at the start, last longer than A.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc, gammaln, xlogy

from relcore.jit import Flag, kernel, stopped
from relcore.model.network import Floats
from relcore.runs.wording import percent_text

ACCURACY = 0.05
MOST_TICKS = 1e7  # repairs within one allowance: with more, the sum is too long
_NOTHING = 1e-305
_KINDS_A_DOUBLING = 8  # cuts whose rates of repair are this close count as one kind


class Mix(NamedTuple):
    """Kinds of outage."""

    share: Floats  # of all outages
    rate: Floats  # of repair, per hour


class Elements(NamedTuple):
    failure: Floats
    repair_rate: Floats


def outages_by_cut(cuts: Sequence[Sequence[int]], elements: Elements) -> Mix:
    failure, repair_rate = elements.failure.item, elements.repair_rate.item
    rate = np.array([sum(map(repair_rate, cut)) for cut in cuts])
    logs = np.array([sum(map(math.log, map(failure, cut))) for cut in cuts]) + np.log(rate)
    share = np.exp(logs - logs.max())
    return Mix(share / share.sum(), rate)


def mix_of(by_cut: Mix, mean_hours: float) -> tuple[Mix, float]:
    """The kinds of outage that the cuts make, and the factor on their rates that gives the true mean."""
    share, rate = by_cut
    kind = np.rint(_KINDS_A_DOUBLING * np.log2(rate)).astype(np.intp)
    kind -= kind.min()
    shares, hours = np.bincount(kind, share).astype(np.float64), np.bincount(kind, share / rate)
    factor, occurs = float(hours.sum() / mean_hours), hours > 0
    return Mix(shares[occurs], factor * shares[occurs] / hours[occurs]), factor


def breach_chance(
    mix: Mix, unreliability: float, frequency: float, period: float, allowance: float, stop: Flag
) -> float:
    """`frequency` is per hour. Only probabilities are added, so a tiny chance keeps its digits."""
    if allowance >= period:
        return 0.0
    # Starts per hour of contact. Where contact is too rare for that to have digits, it hardly matters.
    starts = frequency / max(1 - unreliability, 1e-9) * (period - allowance)
    fastest = float(mix.rate.max())
    ticks = np.arange(_far_beyond(fastest * allowance))
    counts = ticks[: _far_beyond(starts)]
    tick_chance = np.exp(xlogy(ticks, fastest * allowance) - fastest * allowance - gammaln(ticks + 1))
    # By the number of outages that are over: the chance that the next one comes within the period.
    comes = gammainc(counts + 1, starts)
    under_way = mix.share / mix.rate / (mix.share / mix.rate).sum()
    ending = mix.rate / fastest
    if_up = _still_down(mix.share, mix.share, ending, comes, tick_chance, stop)
    if_down = _still_down(under_way, mix.share, ending, np.append(1.0, comes), tick_chance, stop)
    return min(1.0, (1 - unreliability) * if_up + unreliability * if_down)


def doubts(
    cuts: Sequence[Sequence[int]],
    by_cut: Mix,
    elements: Elements,
    factor: float,
    frequency: float,
    spans: float,
    period: float,
) -> list[str]:
    """Why the model may be off by more than `ACCURACY`. The allowance is `spans` mean outages."""
    chances = (math.prod(map(elements.failure.item, cut)) for cut in cuts)
    listed = sum(chance * own for chance, own in zip(chances, by_cut.rate.tolist(), strict=True))
    found, spans = [], max(1.0, spans)
    if _repeats(cuts, by_cut, elements, period) * spans > ACCURACY / 2:
        found.append("outages come in bursts here, while some elements wait for their repair")
    if abs(math.log(factor)) > ACCURACY or abs(math.log(factor)) * spans > 3 * ACCURACY:
        found.append("failures overlap too often for an outage to be one cut's")
    if listed < frequency / 2 and _vary_widely(elements.repair_rate[elements.repair_rate > 0]):
        found.append(
            f"their lengths come from cuts that make only {percent_text(listed / frequency)} of them"
        )
    return found


def chance_of(cuts: Sequence[Sequence[int]], failure: Floats) -> float:
    """Return the sum of these cuts' probabilities."""
    return max(_NOTHING, math.fsum(math.prod(failure[list(cut)].tolist()) for cut in cuts))


def _repeats(cuts: Sequence[Sequence[int]], by_cut: Mix, elements: Elements, period: float) -> float:
    """About how many more outages follow one, because part of its cut is still down.

    The part is one element, or all but one. While it is down, outages come at their rate given that.
    """
    failure_of, rate_of = elements.failure.item, elements.repair_rate.item
    following: dict[tuple[int, ...], list[float]] = {}  # by part: the share that it outlasts, and that rate
    for cut, own_share, own_rate in zip(cuts, by_cut.share.tolist(), by_cut.rate.tolist(), strict=True):
        parts = {(member,) for member in cut} | set(combinations(cut, len(cut) - 1))
        for part in parts if len(cut) > 1 else ():
            rest = [member for member in cut if member not in part]
            ending, sums = sum(map(rate_of, rest)), following.setdefault(part, [0.0, 0.0])
            sums[0] += own_share * ending / own_rate
            sums[1] += math.prod(map(failure_of, rest)) * ending
    waits = {part: max(sum(map(rate_of, part)), 1 / period) for part in following}
    return sum(outlasted * again / waits[part] for part, (outlasted, again) in following.items())


def _vary_widely(rates: Floats) -> bool:
    return bool(rates.max() > 2 * rates.min())


def _far_beyond(mean: float) -> int:
    return int(mean + 12 * math.sqrt(mean) + 40)


@kernel
def _still_down(
    first: Floats, share: Floats, ending: Floats, comes: Floats, tick_chance: Floats, stop: Flag
) -> float:
    """The clock runs only during outages, in Poisson ticks. At each, one ends with its kind's chance."""
    chances = np.zeros((len(comes), len(share)))  # by outages over, and the kind of the present one
    for kind in range(len(share)):
        chances[0, kind] = first[kind]
    total, fewest, most = 0.0, 0, 0  # the counts of outages that are still possible
    for tick in range(len(tick_chance)):
        if stopped(stop):
            break
        ended, first_possible = 0.0, len(comes)
        for over in range(fewest, min(most + 2, len(comes))):
            begun, ended = ended, 0.0
            for kind in range(len(share)):
                chance = chances[over, kind]
                total += tick_chance[tick] * chance * comes[over]
                ended += chance * ending[kind]
                chance = chance * (1 - ending[kind]) + begun * share[kind]
                chances[over, kind] = chance if chance > _NOTHING else 0.0
                if chance > _NOTHING:
                    first_possible, most = min(first_possible, over), max(most, over)
        fewest = first_possible
    return total

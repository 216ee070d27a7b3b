"""Holding a layer to a width: by dropping states, or without bias, after Fearnhead and Clifford (2003).

A state's risk is the chance that a block with a terminal loses all its remaining links. States are scored by
probability, probability × √risk and probability × risk, and the highest stay. The others are put in strata by
risk, and each stratum's probability is shared among a systematic sample of it. Without those fixed totals,
noise builds up over the steps and is nearly all the variance.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import uint64

from relcore.jit import inner
from relcore.methods.frontier.schedule import Schedule
from relcore.methods.frontier.states import JOINED, Frontier, Words, as_float, as_word, place_of
from relcore.model.network import Floats, Ints

_ONE = np.uint64(1)
_MOST_BINS = 4096
_BANDS = 32


class Scratch(NamedTuple):
    """Room that thinning needs besides the arrays by state."""

    log_loss: Floats  # by field value; all zeros between uses
    stratum: Ints  # by bin of risk
    weight: Floats  # the rest are by bin, and then by stratum
    expected: Floats
    until_next: Floats


def make_scratch(schedule: Schedule) -> Scratch:
    return Scratch(
        np.zeros(1 << schedule.field_bits), np.zeros(_MOST_BINS, np.int32), *np.zeros((3, _MOST_BINS))
    )


@inner
def score_states(
    schedule: Schedule,
    step: int,
    frontier: Frontier,
    layer: Words,
    risks: Floats,
    scores: Floats,
    scratch: Scratch,
) -> None:
    """A third each by probability, by probability × risk, and by probability × √risk.

    The last covers states whose likeliest way to fail is not the one that risk measures.
    `risks` is left as multiples of the mean risk.
    """
    stride = schedule.words + 1
    by_weight = by_root = by_risk = 0.0
    for state in range(len(scores)):
        weight = as_float(layer[state * stride + schedule.words])
        risks[state] = _risk(schedule, step, frontier, layer, uint64(state * stride), scratch.log_loss)
        by_weight += weight
        by_root += weight * math.sqrt(risks[state])
        by_risk += weight * risks[state]
    for state in range(len(scores)):
        weight, risk = as_float(layer[state * stride + schedule.words]), risks[state]
        scores[state] = weight / by_weight if by_weight > 0 else 0.0
        if by_risk > 0:
            scores[state] += weight * risk / by_risk + weight * math.sqrt(risk) / by_root
            risks[state] *= by_weight / by_risk


@inner
def _risk(
    schedule: Schedule, step: int, frontier: Frontier, layer: Words, row: int, log_loss: Floats
) -> float:
    """About the chance that some block with a terminal loses all its remaining links.

    `log_loss`, by field value, is all zeros before and after.
    """
    bits, per_word = uint64(schedule.field_bits), 64 // schedule.field_bits
    field_mask, terminal_bit = (_ONE << bits) - _ONE, _ONE << (bits - _ONE)
    for word in range(schedule.words):
        fields = layer[row + uint64(word)]
        for field in range(uint64(word * per_word), uint64(min(schedule.fields, (word + 1) * per_word))):
            block, fields = fields & field_mask, fields >> bits
            if block >= terminal_bit:
                log_loss[block] += frontier.log_rest[field]
            elif block == 0 and frontier.holder[field] >= 0:
                _discount_lost_links(schedule, step, frontier.holder[field], layer, row, log_loss)
    risk = 0.0
    for block in range(terminal_bit + _ONE, terminal_bit + uint64(schedule.fields + 1)):
        if log_loss[block] != 0:
            risk += math.exp(min(0.0, log_loss[block]))
            log_loss[block] = 0.0
    return risk


@inner
def _discount_lost_links(
    schedule: Schedule, step: int, failed: int, layer: Words, row: int, log_loss: Floats
) -> None:
    """The remaining links of a dead node, or of a shock that has occurred, are lost already."""
    bits = uint64(schedule.field_bits)
    for entry in range(schedule.first_related[failed], schedule.first_related[failed + 1]):
        link = schedule.related[entry]
        for side in range(2):
            end = schedule.ends[link, side]
            if schedule.step_of[end] <= step < schedule.step_of[link]:
                word, shift = place_of(schedule, schedule.field[end])
                block = layer[row + word] >> shift & (_ONE << bits) - _ONE
                if block >> (bits - _ONE):
                    log_loss[block] -= schedule.log_loss[link] * (
                        1 - 1e-9
                    )  # a sum of 0 would mean "no block"


@inner
def keep_best(scores: Floats, width: int) -> None:
    """Replace each score by 1 for about the `width` highest, and by 0 for the rest."""
    # Positive floats are ordered as their bits are, so bisect on those.
    count, low, high = len(scores), uint64(0), as_word(4.0)
    for _ in range(20):
        middle = (low + high) >> _ONE
        threshold, above = as_float(middle), 0
        for state in range(count):
            above += scores[state] > threshold
        low, high = (middle, high) if above > width else (low, middle)
    spare = width
    for state in range(count):
        spare -= scores[state] > as_float(high)
    for state in range(count):
        tied = spare > 0 and as_float(low) <= scores[state] <= as_float(high)
        spare -= tied
        scores[state] = 1.0 if tied or scores[state] > as_float(high) else 0.0


@inner
def keep_at_random(
    words: int, layer: Words, risks: Floats, scores: Floats, width: int, uniform: float, scratch: Scratch
) -> None:
    """Replace each score by a random factor, of mean 1, for its state's probability.

    States that score above a threshold stay. The others are put in strata by risk, and each
    stratum's probability is shared equally among a systematic sample of it. No probability is
    made or lost, which over thousands of steps would otherwise be most of the variance.
    """
    threshold = _threshold(scores, width)
    bins = min(_MOST_BINS, _BANDS * (1 + width // 16))
    for fine in range(bins):
        scratch.weight[fine] = scratch.expected[fine] = 0.0
    for state in range(len(scores)):
        if scores[state] < threshold:
            fine = _bin_of(risks[state], bins)
            scratch.weight[fine] += as_float(layer[state * (words + 1) + words])
            scratch.expected[fine] += scores[state] / threshold
    _join_bins(scratch, bins, uniform)

    for state in range(len(scores)):
        if scores[state] >= threshold:
            scores[state] = 1.0
            continue
        stratum = scratch.stratum[_bin_of(risks[state], bins)]
        weight = as_float(layer[state * (words + 1) + words])
        chance = weight / scratch.weight[stratum] * scratch.expected[stratum] if weight > 0 else 0.0
        hits = np.ceil(chance - scratch.until_next[stratum])
        scratch.until_next[stratum] += hits - chance
        scores[state] = hits / chance if hits > 0 and chance > 0 else 0.0


@inner
def _bin_of(relative_risk: float, bins: int) -> int:
    """Bins are fine near the mean risk and coarse far from it."""
    octaves = float(as_word(relative_risk)) / 2**52 - 1023  # a float's bits are close to its logarithm
    return int(bins * 0.5 * (1 + octaves / (abs(octaves) + 12)))


@inner
def _join_bins(scratch: Scratch, bins: int, uniform: float) -> None:
    """Join neighbouring bins, within a band, into strata that each keep a few states, and one at least."""
    last, band = -1, -1
    for fine in range(bins):
        if scratch.weight[fine] == 0:
            continue
        if fine * _BANDS // bins != band or scratch.expected[last] >= 2:
            last, band = last + 1, fine * _BANDS // bins
            scratch.weight[last], scratch.expected[last] = scratch.weight[fine], scratch.expected[fine]
        else:
            scratch.weight[last] += scratch.weight[fine]
            scratch.expected[last] += scratch.expected[fine]
        scratch.stratum[fine] = last
    for stratum in range(last + 1):
        scratch.expected[stratum] = max(1.0, np.floor(scratch.expected[stratum] + 0.5))
        scratch.until_next[stratum] = (uniform + stratum * 0.6180339887498949) % 1.0


@inner
def _threshold(scores: Floats, width: int) -> float:
    """The c for which min(1, score / c) sums to `width`. Any c is unbiased, so the search is bounded."""
    threshold, certain = math.inf, -1
    for _ in range(100):
        above, rest = 0, 0.0
        for state in range(len(scores)):
            above += scores[state] >= threshold
            rest += scores[state] if scores[state] < threshold else 0.0
        if above <= certain or above >= width or rest / width == 0:
            break
        lower = rest / (width - above)
        if lower > 0.9 * threshold:
            return lower
        threshold, certain = lower, above
    return threshold


@inner
def add_best_state(
    schedule: Schedule, step: int, frontier: Frontier, layer: Words, count: int, weight: float
) -> None:
    """Append the state in which the whole frontier is alive and joined.

    No state is safer, so giving it the dropped probability raises the lower bound and keeps it one.
    """
    first_shock, last, flag = schedule.first_shock, -1, uint64(step >= schedule.first_entered)
    for field in range(schedule.fields):
        if 0 <= frontier.holder[field] < first_shock and (
            last < 0 or frontier.leaves[field] > frontier.leaves[last]
        ):
            last = field
    row = uint64(count * (schedule.words + 1))
    for word in range(schedule.words):
        layer[row + uint64(word)] = 0
    for field in range(schedule.fields):
        if frontier.holder[field] >= 0:
            is_node = frontier.holder[field] < first_shock
            value = (
                uint64(last + 1) | flag << uint64(schedule.field_bits - 1) if is_node else uint64(field + 1)
            )
            word, shift = place_of(schedule, field)
            layer[row + word] |= value << shift
    layer[row + uint64(schedule.words)] = as_word(weight)


@inner
def apply_factors(words: int, layer: Words, count: int, factors: Floats, fates: Ints) -> tuple[int, float]:
    """Close up the layer. Return its new size, and the probability of the states that went."""
    stride, kept, dropped = words + 1, 0, 0.0
    for state in range(count):
        weight = as_float(layer[state * stride + words])
        if len(fates):
            fates[2 * state] = fates[2 * state + 1] = kept if factors[state] > 0 else JOINED
        if factors[state] > 0:
            for word in range(words):
                layer[uint64(kept * stride + word)] = layer[uint64(state * stride + word)]
            layer[kept * stride + words] = as_word(weight * factors[state])
            kept += 1
        else:
            dropped += weight
    return kept, dropped

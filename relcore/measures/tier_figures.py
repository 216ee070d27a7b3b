"""Each tier's probability, with evidence of its own: a cheap tier can be far off while the cost is proven."""

import numpy as np

from relcore.figures import CLOSE, NORMAL_95, PROMISED_ERRORS, SMALLEST
from relcore.methods.limits import bernstein_margin, binomial_limits
from relcore.methods.sampler import Batch, Sampler, Wrapped
from relcore.methods.tiers.conditioning import Knowledge
from relcore.methods.tiers.samplers import RiskSampler
from relcore.model import Tiers
from relcore.model.network import Floats
from relcore.runs.result import TierResult
from relcore.runs.trust import confirmed

_ROUNDING = 1e-11  # of a probability: bounds that are this close are exact


def certain_tiers(tiers: Tiers, chances: Floats) -> tuple[TierResult, ...]:
    return _rows(tiers, chances, *[np.array([chances, chances])] * 3)


def bounded_tiers(tiers: Tiers, known: Knowledge) -> tuple[TierResult, ...]:
    """An open branch counts for its best tier, where most of it lies when failures are rare."""
    bounds = np.array(known.tier_bounds)
    return _rows(tiers, np.clip(known.settled + known.open, *bounds), bounds, bounds, bounds)


def sampled_tiers(
    tiers: Tiers, sampler: Sampler, batch: Batch, known: Knowledge | None
) -> tuple[TierResult, ...]:
    """`auto`'s samplers have limits, and stay within the bounds. A named method's figures stay its own."""
    inner = sampler.inner if isinstance(sampler, Wrapped) else sampler
    certain = np.array(sampler.certain_tiers or [0.0] * len(batch.parts))
    chances = certain + [part.mean for part in batch.parts]
    margins = NORMAL_95 * np.array([part.std_error for part in batch.parts])
    unseen = binomial_limits(0, batch.value.count * sampler.points, 0.05)[1]
    possible = np.array([certain, np.ones(len(certain))])
    proven = bounds = np.array(known.tier_bounds) if known else possible * [[0], [1]]
    if isinstance(inner, RiskSampler) and known:
        pairs = zip(batch.parts, inner.tier_ceilings.tolist(), strict=True)
        reach = np.array([bernstein_margin(part, 2 * ceiling) for part, ceiling in pairs])
        possible, proven = bounds, np.clip([chances - reach, chances + reach], *bounds)
        chances = np.clip(chances, *bounds)
        margins = np.maximum(margins, np.abs(proven - chances).max(axis=0) * NORMAL_95 / PROMISED_ERRORS)
    else:
        chances = np.clip(chances, *possible)
        margins = np.where(margins > 0, margins, unseen * sampler.open_probability)
    interval = np.clip([chances - margins, chances + margins], *possible)
    return _rows(tiers, chances, interval, bounds, proven, margins / NORMAL_95)


def _rows(
    tiers: Tiers,
    chances: Floats,
    intervals: Floats,
    bounds: Floats,
    proven: Floats,
    errors: Floats | None = None,
) -> tuple[TierResult, ...]:
    """The three ranges have a row for each end. Without `errors`, nothing was sampled."""
    rows = []
    for place, chance in enumerate(chances.tolist()):
        low, high = proven[:, place].tolist()
        is_exact = abs(high - chance) + abs(chance - low) <= _ROUNDING * chance and not 0 < high < SMALLEST
        keeps_promise = errors is None or confirmed(chance, errors[place] * (1 + 1e-9), (low, high))
        is_close = SMALLEST <= max(high, chance) <= CLOSE * min(low, chance)
        is_proven = is_exact or bool(is_close and keeps_promise)
        rows.append(
            TierResult(
                name=tiers.names[place],
                cost=tiers.all_costs[place],
                probability=chance,
                interval=tuple(intervals[:, place].tolist()),
                bounds=tuple(bounds[:, place].tolist()),
                exact=is_exact,
                trusted=is_proven,
                proven=is_proven,
            )
        )
    return tuple(rows)

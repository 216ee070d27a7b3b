"""Confidence limits for the mean of bounded observations. They hold at any number of samples."""

import math

from scipy.special import betainccinv, betaincinv, gammainccinv, gammaincinv

from relcore.figures import PROMISED_ERRORS
from relcore.methods.sampler import Batch, Sampler, Wrapped
from relcore.methods.tally import Tally

PROOF_RISK = 1e-4  # limits at 99.99% count as proof
_POISSON_SHARE = 1e-9  # below this the beta quantiles lose their digits, and the Poisson ones are as good


def binomial_limits(hits: float, count: float, risk: float) -> tuple[float, float]:
    """Clopper and Pearson's limits on a share, each of which is wrong with probability `risk` at most."""
    fewest, most = math.floor(hits + 1e-9), math.ceil(hits - 1e-9)
    if most + 1 < _POISSON_SHARE * count:
        low, high = gammaincinv(max(fewest, 1), risk) / count, gammainccinv(most + 1, risk) / count
    else:
        low = betaincinv(max(fewest, 1), max(1, count - fewest + 1), risk)
        high = betainccinv(most + 1, count - most, risk) if most < count else 1.0
    return float(low) if fewest else 0.0, float(high)


def hits_of(tally: Tally, ceiling: float) -> float | None:
    """How many observations were the ceiling, if all the others were 0."""
    hits = tally.mean / ceiling * tally.count
    return round(hits) if hits >= (1 - 1e-9) * tally.carrying_mean else None


def proof_limits(sampler: Sampler, tally: Tally) -> tuple[float, float]:
    """Limits on the answer at 99.99%, or none to speak of where observations have no known ceiling.

    Two bounds share the risk. Bentkus's (2004) says that no law has tails over e times the binomial's,
    and suits rare hits. Maurer and Pontil's (2009) suits observations that vary little.
    """
    ceiling, count, risk = sampler.ceiling, tally.count, PROOF_RISK / 4
    if not ceiling or count < 2:
        return 0.0, math.inf
    low, high = binomial_limits(min(1.0, tally.mean / ceiling) * count, count, risk / math.e)
    log_risk = math.log(2 / risk)
    margin = tally.std_error * math.sqrt(2 * log_risk) + 7 * log_risk / (3 * (count - 1)) * ceiling
    return (
        sampler.answer(max(low * ceiling, tally.mean - margin)),
        sampler.answer(min(high * ceiling, tally.mean + margin)),
    )


class WithinLimits(Wrapped):
    """Never claims a standard error below a fifth of the way to its limits, so its promise is proven."""

    def figures(self, batch: Batch) -> tuple[float, float]:
        estimate, std_error = self.inner.figures(batch)
        low, high = proof_limits(self.inner, batch.value)
        furthest = max(estimate - low, min(high, self.answer(self.ceiling or 0.0)) - estimate)
        return estimate, max(std_error, furthest / PROMISED_ERRORS * (1 + 1e-9))

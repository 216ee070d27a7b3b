"""Confidence limits for the mean of bounded observations. They hold at any number of samples."""

import math

import numpy as np
from scipy.special import betainccinv, betaincinv, gammainccinv, gammaincinv

from relcore.figures import PROMISED_ERRORS
from relcore.methods.sampler import Batch, Sampler, Wrapped
from relcore.methods.tally import Tally
from relcore.model.network import Floats

PROOF_RISK = 1e-4  # limits at 99.99% count as proof
_POISSON_SHARE = 1e-9  # below this the beta quantiles lose their digits, and the Poisson ones are as good
_BETS = 0.9 / 1.5 ** np.arange(20)


class Looks:
    """When a run that stops at a favourable limit may look at it.

    A limit holds for one look, so the looks are few and share the risk. The last is for where the run ends.
    """

    _MOST, _GROWTH = 48, 1.5

    def __init__(self, risk: float) -> None:
        self.risk_each = risk / (self._MOST + 1)
        self._taken, self._next_count = 0, 0.0

    def take(self, count: int) -> bool:
        """Return whether a look is due after `count` samples, and count it if so."""
        if count < self._next_count or self._taken == self._MOST:
            return False
        self._taken, self._next_count = self._taken + 1, self._GROWTH * count
        return True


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


def proof_limits(sampler: Sampler, tally: Tally, risk: float = PROOF_RISK) -> tuple[float, float]:
    """Limits on the answer at 99.99%, or none to speak of where observations have no known ceiling.

    Two bounds share the risk. Bentkus's (2004) says that no law has tails over e times the binomial's,
    and suits rare hits. Maurer and Pontil's (2009) suits observations that vary little.
    """
    ceiling, count, risk = sampler.ceiling, tally.count, risk / 4
    if not ceiling or count < 2:
        return 0.0, math.inf
    low, high = binomial_limits(min(1.0, tally.mean / ceiling) * count, count, risk / math.e)
    margin = bernstein_margin(tally, ceiling, risk)
    return (
        sampler.answer(max(low * ceiling, tally.mean - margin)),
        sampler.answer(min(high * ceiling, tally.mean + margin)),
    )


def bernstein_margin(tally: Tally, span: float, risk: float = PROOF_RISK / 2) -> float:
    """Return Maurer and Pontil's margin to one side of a mean. Observations differ by `span` at most."""
    if tally.count < 2:
        return math.inf
    log_risk = math.log(2 / risk)
    return tally.std_error * math.sqrt(2 * log_risk) + 7 * log_risk / (3 * (tally.count - 1)) * span


def margin_at_any_time(squares: Floats, risk: float) -> Floats:
    """Return how far a sum of independent scores between −1 and 1 may be from its mean, given their squares.

    It holds at every look at once, but for `risk`: for each bet λ, exp(λ Σ(x − mean) + (λ + log(1 − λ)) Σx²)
    is a supermartingale (Fan, Grama and Liu 2015; Howard, Ramdas, McAuliffe and Sekhon 2021).
    """
    log_risk = math.log(2 * len(_BETS) / risk)
    return ((log_risk - squares[..., None] * (_BETS + np.log1p(-_BETS))) / _BETS).min(axis=-1)


class WithinLimits(Wrapped):
    """Never claims a standard error below a fifth of the way to its limits, so its promise is proven."""

    def __init__(self, inner: Sampler, risk: float = PROOF_RISK) -> None:
        super().__init__(inner)
        self.risk = risk

    def figures(self, batch: Batch) -> tuple[float, float]:
        estimate, std_error = self.inner.figures(batch)
        low, high = proof_limits(self.inner, batch.value, self.risk)
        furthest = max(estimate - low, min(high, self.answer(self.ceiling or 0.0)) - estimate)
        return estimate, max(std_error, furthest / PROMISED_ERRORS * (1 + 1e-9))

"""How much the frequency of outages can owe to states of which only the probability is known.

The frequency is a derivative of the unreliability: the covariance of failure with R, the sum of
repair rate / (1 − q) over the elements that are down. States of probability δ can hold R high or low only so
far. For any θ > 0, by Jensen's inequality, their part of that covariance is at most

    δ (log E exp θ(R − E R) + log 1/δ) / θ.
"""

import numpy as np
from scipy.special import logit

from relcore.figures import SMALLEST
from relcore.model.network import Floats

_TILTS = np.geomspace(1e-4, 1e3, 64)  # θ, times the largest term of R


class RepairFlows:
    def __init__(self, failure: Floats, repair_rate: Floats) -> None:
        """Both are by element. One that never changes has the rate 0."""
        changes = repair_rate > 0
        kinds, counts = np.unique(failure[changes] + 1j * repair_rate[changes], return_counts=True)
        self._failure, self._rate, self._counts = kinds.real, kinds.imag, counts
        self.most = float(counts @ (kinds.real * kinds.imag))  # no Birnbaum importance is over 1
        steps = self._rate / (1 - self._failure)
        self._tilts = _TILTS / (steps.max(initial=0.0) or 1.0)
        mean = counts @ (self._failure * steps)
        self._rising = self._log_moments(steps, self._tilts) - self._tilts * mean
        self._falling = self._log_moments(steps, -self._tilts) + self._tilts * mean

    def range_around(self, known: Floats, unknown: Floats) -> tuple[Floats, Floats]:
        """Return certain bounds on a frequency.

        `known` is the frequency of some of the states that fail, and the others have a probability of
        `unknown` at most.
        """
        low = known - self._covariance(unknown, self._falling)
        high = known + self._covariance(unknown, self._rising)
        return np.maximum(low, 0.0), np.minimum(high, self.most)

    def fastest_end(self, loss: float) -> float:
        """Return a rate such that, if no state counts for more, a frequency falls by `loss` at most."""
        total = float(self._counts @ self._rate)
        tilts = _TILTS / (self._rate.max(initial=0.0) or 1.0)
        # The excess x of the rates of all that is down is at most exp(θx − 1) / θ.
        exponents = self._log_moments(self._rate, tilts) - 1 - np.log(tilts) - np.log(max(loss, SMALLEST))
        return max(min(total, float((exponents / tilts).min())), float(self._rate.max(initial=0.0)))

    def _log_moments(self, steps: Floats, tilts: Floats) -> Floats:
        log_up, log_odds = np.log1p(-self._failure), logit(self._failure)
        return np.array(
            [self._counts @ (log_up + np.logaddexp(0, log_odds + tilt * steps)) for tilt in tilts]
        )

    def _covariance(self, unknown: Floats, log_moments: Floats) -> Floats:
        """The bound rises with δ up to a peak, and is held there, since δ is only an upper limit."""
        log_moments = np.maximum(log_moments, 0.0)
        log_share = np.minimum(np.log(np.maximum(unknown, SMALLEST))[..., None], log_moments - 1)
        most = (np.exp(log_share) * (log_moments - log_share) / self._tilts).min(axis=-1)
        return np.where(unknown > 0, most, 0.0)

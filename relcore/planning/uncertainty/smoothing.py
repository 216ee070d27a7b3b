"""Percentiles from few draws, sharpened by a polynomial through the logarithms of their answers.

The polynomial's own percentiles come from many draws. They are then moved by how far the true answers lie
from the polynomial's on the few. So a poor fit costs precision, and brings no bias of its own.
"""

import math
from itertools import combinations_with_replacement

import numpy as np

from relcore.figures import SMALLEST
from relcore.model.network import Floats
from relcore.planning.uncertainty.rates import TAIL

SHARES = (TAIL, 0.5, 1 - TAIL)
ENOUGH_DRAWS = 2**14  # from here on they need no smoothing
_HIGHEST_DEGREE, _MOST_TERMS, _DRAWS_A_TERM = 5, 130, 2.5
_WINDOW = 0.02  # of the draws, to each side of a percentile
_BLOCKS = 4
_MANY, _DOUBT = 256, (-0.04, 0.04)  # with so many draws, a percentile's rank is off by no more than this


class Spread:
    """How some answers vary over the draws. The arrays have a column for each answer."""

    def __init__(self, draws: Floats, values: Floats, more_draws: Floats) -> None:
        self.values = values
        self._logs = np.log(np.maximum(values, SMALLEST))
        self._fitted = self._smooth = self._logs
        degree = _degree_for(*draws.shape)
        if degree and len(draws) < min(ENOUGH_DRAWS, len(more_draws)):
            terms = _terms(draws, degree)
            solver = np.linalg.pinv(terms)
            weights = solver @ self._logs
            # Each draw's fitted value is that of a fit without it.
            leverage = np.minimum(np.einsum("dt,td->d", terms, solver), 0.99)[:, None]
            self._fitted = self._logs - (self._logs - terms @ weights) / (1 - leverage)
            self._smooth = _terms(more_draws, degree) @ weights

    @property
    def percentiles(self) -> Floats:
        """By share and answer."""
        moved = np.quantile(self._smooth, SHARES, axis=0) + _shifts(self._logs, self._fitted)
        if len(self._logs) >= _MANY:  # a polynomial ripples where an answer is flat, but the draws do not
            moved = moved.clip(*(np.quantile(self._logs, np.add(SHARES, off), axis=0) for off in _DOUBT))
        is_constant = np.ptp(self.values, axis=0) == 0
        return np.where(is_constant, self.values[0], np.exp(np.sort(moved, axis=0)))

    @property
    def errors(self) -> Floats:
        """By answer: about how far off a percentile may be, as a share. Parts of the draws are compared."""
        blocks = (np.array_split(logs, _BLOCKS) for logs in (self._smooth, self._logs, self._fitted))
        parts = [
            np.quantile(many, SHARES, axis=0) + _shifts(*few) for many, *few in zip(*blocks, strict=True)
        ]
        return np.asarray(2 * np.std(parts, axis=0, ddof=1).max(axis=0) / math.sqrt(_BLOCKS))

    @property
    def many(self) -> Floats:
        """The answers at the larger set of draws. A polynomial is not followed far past what it has seen."""
        reach = 0.5 * np.ptp(self._logs, axis=0)
        return np.exp(self._smooth.clip(self._logs.min(axis=0) - reach, self._logs.max(axis=0) + reach / 2))

    @property
    def means(self) -> Floats:
        scale = self.values.mean(axis=0) / np.exp(self._fitted.clip(max=self._logs.max(axis=0) + 1)).mean(
            axis=0
        )
        return np.asarray(self.many.mean(axis=0) * scale)

    def chance_within(self, limit: float) -> Floats:
        smooth, true, fitted = (
            (logs <= math.log(limit)).mean(axis=0) for logs in (self._smooth, self._logs, self._fitted)
        )
        # With few draws, one that changes sides would move the chance by more than the fit is off.
        return np.asarray(np.clip(smooth + (true - fitted) * (len(self._logs) >= _MANY), 0, 1))


def _shifts(logs: Floats, fitted: Floats) -> Floats:
    if np.may_share_memory(logs, fitted):  # nothing was smoothed
        return np.zeros((len(SHARES), logs.shape[1]))
    gaps, count = np.sort(logs, axis=0) - np.sort(fitted, axis=0), len(logs)
    windows = (
        slice(int((share - _WINDOW) * count), math.ceil((share + _WINDOW) * count)) for share in SHARES
    )
    return np.array([gaps[window].mean(axis=0) for window in windows])


def _degree_for(draws: int, classes: int) -> int:
    most = min(draws / _DRAWS_A_TERM, max(_MOST_TERMS, classes + 1))
    return max(
        degree for degree in range(_HIGHEST_DEGREE + 1) if math.comb(classes + degree, degree) <= max(1, most)
    )


def _terms(draws: Floats, degree: int) -> Floats:
    """Return every product of up to `degree` of each draw's numbers."""
    numbers = np.ascontiguousarray(draws.T)
    products: dict[tuple[int, ...], Floats] = {(): np.ones(len(draws))}
    for size in range(1, degree + 1):
        for factors in combinations_with_replacement(range(len(numbers)), size):
            products[factors] = products[factors[:-1]] * numbers[factors[-1]]
    return np.array(list(products.values())).T

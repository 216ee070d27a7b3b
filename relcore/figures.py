"""A figure and its standing: what every answer and every row is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

Interval = tuple[float, float]
Standing = Literal["exact", "proven", "checked but not proven", "not trusted"]
Grade = Literal["pass", "fail", "undecided"]

STANDINGS = get_args(Standing)  # the best first
# A trusted estimate promises to be within this many standard errors of the truth, or within this share of it.
PROMISED_ERRORS, PROMISED_SHARE = 5, 1e-3
NORMAL_95 = 1.959963984540054
CLOSE = 2  # a range is an answer only while its top is within this factor of its bottom
OUTAGES_SHARE = 0.02  # a frequency or a length of outages is trusted only if it is proven to this share
SMALLEST = 1e-300  # below this, products of probabilities lose digits and then vanish
ROUNDING = 1e-12  # so that an answer equal to a target meets it
NO_LIMITS: Interval = (0.0, math.inf)


@dataclass(frozen=True, kw_only=True)
class Rated:
    """How far to believe a number."""

    exact: bool = False  # it is the true value, but for rounding
    trusted: bool = False  # it keeps the promise above
    proven: bool = False  # that follows from certain bounds or 99.99% limits, and not from mere agreement

    @property
    def standing(self) -> Standing:
        if not self.trusted:
            return "not trusted"
        if self.exact:
            return "exact"
        return "proven" if self.proven else "checked but not proven"

    @property
    def rank(self) -> int:
        """0 for the best standing."""
        return STANDINGS.index(self.standing)


@dataclass(frozen=True, kw_only=True)
class Figure(Rated):
    estimate: float
    std_error: float
    bounds: Interval  # these hold for certain
    limits: Interval = field(default=NO_LIMITS, repr=False, compare=False)  # from samples, at 99.99%

    @property
    def proven_range(self) -> Interval:
        """Where the truth is proven to lie: within the certain bounds, and within any samples' limits."""
        low = max(self.bounds[0], self.limits[0])
        high = min(self.bounds[1], self.limits[1])
        return (low, high) if low <= high else self.bounds

    @property
    def possible_range(self) -> Interval:
        """The proven range, narrowed by what a trusted figure promises."""
        low, high = self.proven_range
        if self.trusted:
            promise = max(PROMISED_ERRORS * self.std_error, PROMISED_SHARE * self.estimate)
            low = max(low, self.estimate - promise)
            high = min(high, self.estimate + promise)
        return low, high

    def grade(self, target: float) -> Grade:
        """Pass or fail only if all that is left possible lies on one side of the target."""
        low, high = self.possible_range
        allowed = target * (1 + ROUNDING)
        if high <= allowed:
            return "pass"
        return "fail" if low > allowed else "undecided"


def fields_of_figure(figure: Figure) -> dict[str, Any]:
    """Return the keywords that give a row this figure."""
    return {name: getattr(figure, name) for name in Figure.__dataclass_fields__}


def weakest(rated: Sequence[Rated]) -> dict[str, Any]:
    """Return the keywords for the standing of something that rests on all of these."""
    return {name: all(getattr(one, name) for one in rated) for name in Rated.__dataclass_fields__}


def exactly(value: float) -> Figure:
    return Figure(estimate=value, std_error=0.0, bounds=(value, value), exact=True, trusted=True, proven=True)


def between_bounds(low: float, high: float) -> Figure:
    """Return what certain bounds say alone. Unless they are close, the truth is mostly near the lower one."""
    are_close = high <= CLOSE * low
    return Figure(
        estimate=(low + high) / 2 if are_close else low,
        std_error=(high - low) / 2 / NORMAL_95,
        bounds=(low, high),
        trusted=are_close,
        proven=are_close,
    )


def exact_sum(chance: float, can_fail: bool) -> Figure:
    """Return a chance that was added up exactly. One that has lost its digits is only bounded."""
    return between_bounds(0.0, SMALLEST) if can_fail and chance < SMALLEST else exactly(chance)


def promised_limits(estimate: float, std_error: float) -> Interval:
    """Return limits for an estimate whose error was widened until five of them hold its 99.99% limits."""
    margin = PROMISED_ERRORS * std_error
    return estimate - margin, estimate + margin


def weighted_sum(figures: Sequence[Figure], weights: Sequence[float]) -> Figure:
    """Errors are added outright, since the figures may rest on the same samples."""
    counted = [(figure, weight) for figure, weight in zip(figures, weights, strict=True) if weight]
    columns = [
        [
            weight * value
            for value in (figure.estimate, figure.std_error, *figure.bounds, *figure.proven_range)
        ]
        for figure, weight in counted
    ]
    estimate, std_error, low, high, least, most = map(math.fsum, zip([0.0] * 6, *columns, strict=True))
    standing = weakest([figure for figure, _ in counted])
    if not standing["trusted"]:  # the rough ones may be too small to matter
        by_limits = within_limits(estimate, (low, high), (least, most))
        if by_limits.trusted:
            return replace(by_limits, std_error=max(by_limits.std_error, _trusted_error(counted)))
    return Figure(
        estimate=estimate, std_error=std_error, bounds=(low, high), limits=(least, most), **standing
    )


def _trusted_error(counted: Sequence[tuple[Figure, float]]) -> float:
    return math.fsum(weight * figure.std_error for figure, weight in counted if figure.trusted)


def maximum(figures: Sequence[Figure]) -> Figure:
    """Its standing is the weakest among those that could be the largest."""
    low = max(figure.bounds[0] for figure in figures)
    rivals = [figure for figure in figures if figure.bounds[1] >= low]
    ranges = [figure.proven_range for figure in rivals]
    return Figure(
        estimate=max(figure.estimate for figure in rivals),
        std_error=max(figure.std_error for figure in rivals),
        bounds=(low, max(figure.bounds[1] for figure in rivals)),
        limits=(max(least for least, _ in ranges), max(most for _, most in ranges)),
        **weakest(rivals),
    )


def within_limits(estimate: float, bounds: Interval, limits: Interval) -> Figure:
    """Return an estimate whose error is as wide as its limits need. It is proven once they are close."""
    low, high = max(bounds[0], limits[0]), min(bounds[1], limits[1])
    if low > high:
        low, high = bounds
    estimate = min(max(estimate, low), high)
    are_close = low >= SMALLEST and high <= CLOSE * low
    return Figure(
        estimate=estimate,
        std_error=max(estimate - low, high - estimate) / PROMISED_ERRORS,
        bounds=bounds,
        limits=limits,
        trusted=are_close,
        proven=are_close,
    )

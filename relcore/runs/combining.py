"""What several results for one problem know together."""

from collections.abc import Sequence
from dataclasses import replace

from relcore.figures import SMALLEST, between_bounds
from relcore.messages import Message, of_kind
from relcore.runs.result import Result, result_of, sealed

_ONLY_BOUNDS = Message("Only the bounds are known. Allow more seconds.", "doubt")


def roughness(result: Result) -> tuple[int, bool, float]:
    """A key that sorts the most trustworthy first, and of equals the sharpest.

    A user's function is as sharp as it says, so it comes after its equals.
    """
    return result.rank, bool(result.function_key), _width(result)


def best_known(results: Sequence[Result]) -> Result:
    """Return the sharpest of the most trustworthy, held within the bounds of all.

    If none is trusted and no estimate lies within the bounds, or if the bounds say more, return the bounds.
    """
    high = min(result.bounds[1] for result in results)
    low = min(high, max(result.bounds[0] for result in results))
    possible = [result for result in results if result.trusted or low <= result.estimate <= high]
    best = min(possible or results, key=roughness)
    if best.exact or high <= 1e3 * SMALLEST:
        return best
    by_bounds = between_bounds(low, high)
    bounds_say_more = by_bounds.trusted and (not best.trusted or high - low < _width(best))
    if bounds_say_more or not possible:
        checks = of_kind(best.warnings, "check")
        return result_of(
            by_bounds,
            best.method,
            best.epsilon,
            best.seed,
            seconds=best.seconds,
            interval=(low, high),
            warnings=checks if by_bounds.trusted else (_ONLY_BOUNDS, *checks),
            notes=("It rests on the certain bounds alone.",),
            tiers=best.tiers,
        )
    estimate, start, end = (min(max(value, low), high) for value in (best.estimate, *best.interval))
    return sealed(replace(best, estimate=estimate, interval=(start, end), bounds=(low, high)))


def _width(result: Result) -> float:
    return result.interval[1] - result.interval[0]

"""A result that was built or changed by hand is believed only as far as computed ones bear it out."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace

from relcore.figures import NO_LIMITS
from relcore.messages import Message
from relcore.runs.result import Result, is_sealed
from relcore.runs.trust import confirmed

_BY_HAND = Message("It was built or changed by hand, and no computed result at its ε bears it out.", "doubt")


def vouched(results: Iterable[Result]) -> list[Result]:
    """Return results for one network, each with the standing and the bounds that can be shown for it."""
    given = list(results)
    computed = list(filter(is_sealed, given))
    judged = [result if is_sealed(result) else _judged(result, computed) for result in given]
    demoted = (
        after.method for before, after in zip(given, judged, strict=True) if before.trusted > after.trusted
    )
    for method in dict.fromkeys(demoted):
        logging.getLogger("relcore").warning("A result of %s is drawn as not trusted. %s", method, _BY_HAND)
    return judged


def _judged(result: Result, computed: Sequence[Result]) -> Result:
    ranges = [other.proven_range for other in computed if other.epsilon == result.epsilon]
    if not ranges:
        bounds = 0.0, max(1.0, result.interval[1])
    else:
        high = min(high for _, high in ranges)
        bounds = min(high, max(low for low, _ in ranges)), high
        if result.trusted and confirmed(result.estimate, result.std_error, bounds):
            return replace(result, bounds=bounds, limits=NO_LIMITS)
    return replace(
        result,
        bounds=bounds,
        limits=NO_LIMITS,
        exact=False,
        trusted=False,
        proven=False,
        warnings=(*result.warnings, _BY_HAND),
    )

"""What an estimate's own samples and the certain bounds say about it."""

from typing import NamedTuple

from relcore.figures import CLOSE, NO_LIMITS, PROMISED_ERRORS, PROMISED_SHARE, Interval
from relcore.messages import Message
from relcore.methods.tally import Tally
from relcore.runs.result import NOT_CHECKED
from relcore.runs.wording import number_text, percent_text

HANDFUL = 10
_FAR = 1000  # times a bound: past this, a percentage says nothing


class Verdict(NamedTuple):
    trusted: bool
    proven: bool
    warnings: tuple[str, ...] = ()
    limits: Interval = NO_LIMITS  # those of the samples, where the proof rests on them


PROVEN = Verdict(True, True)


def doubted(*warnings: str) -> Verdict:
    return Verdict(False, False, tuple(Message(warning, "doubt") for warning in warnings))


def too_small(smallest: float) -> Verdict:
    return doubted(f"The answer is below {smallest:g}, too small to compute.")


def keeps_promise(estimate: float, std_error: float, truth: float) -> bool:
    return abs(estimate - truth) <= max(PROMISED_ERRORS * std_error, PROMISED_SHARE * truth)


def confirmed(estimate: float, std_error: float, known: Interval) -> bool:
    """Whether the promise of `trusted` holds wherever in `known` the truth lies."""
    return all(keeps_promise(estimate, std_error, end) for end in known)


def judge(
    estimate: float,
    std_error: float,
    tally: Tally,
    bounds: Interval,
    limits: Interval,
    may_be_biased: bool = False,
) -> Verdict:
    """Proven or doubted: samples that merely agree with each other prove nothing.

    `limits` are the samples' own 99.99% limits. The warning `NOT_CHECKED` says that nothing tells against
    the estimate, and that a second opinion could make it trusted.
    """
    if tally.count == 0:
        return doubted("The run was stopped before its first sample. Only the bounds are known.")
    if estimate < 0:
        return doubted(f"The observations' mean, {number_text(estimate)}, is below 0.")
    known = (max(bounds[0], limits[0]), min(bounds[1], limits[1]))
    is_pinned = limits[1] <= CLOSE * limits[0] or confirmed(estimate, 0.0, known)
    if not is_pinned and (doubt := _too_few(tally, may_be_biased)):
        return doubted(doubt)
    warnings: tuple[str, ...] = ()
    nearest = min(max(estimate, bounds[0]), bounds[1])
    miss = abs(estimate - nearest)
    if miss > 4 * std_error and miss > 0:
        side = "below the certain lower" if estimate < nearest else "above the certain upper"
        by = percent_text(miss / nearest) if miss < _FAR * nearest else "far"
        where = f"The estimate is {by} {side} bound, {nearest:.5g}"
        if miss > PROMISED_SHARE * nearest:
            bias = "the function is biased, or " if may_be_biased else ""
            return doubted(f"{where}: {bias}rare outcomes that matter were not sampled in proportion.")
        warnings = (f"{where}, so its interval is too narrow.",)
    if confirmed(estimate, std_error, known):
        return Verdict(True, True, warnings, limits)
    if tally.carrying_variance < HANDFUL and PROMISED_ERRORS * std_error > PROMISED_SHARE * estimate:
        return doubted("Too few samples differ from the rest to tell the error. Draw more.")
    return Verdict(False, False, (NOT_CHECKED,))


def _too_few(tally: Tally, may_be_biased: bool) -> str | None:
    if tally.mean == 0 and may_be_biased:
        return "No failure was seen. Only the certain bounds are known."
    if tally.mean == 0:
        return "No failure was seen, so the samples give only an upper limit."
    if tally.carrying_mean < HANDFUL - 0.5:
        count = max(1, round(tally.carrying_mean))
        return f"A handful of samples (about {count}) carry the estimate, too few to tell its error."
    return None

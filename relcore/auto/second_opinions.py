"""Where nothing can be proven: two methods with different blind spots, held to each other."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from relcore.auto import tuning
from relcore.auto.evidence import with_basis
from relcore.figures import NO_LIMITS, NORMAL_95, PROMISED_SHARE
from relcore.messages import Message
from relcore.methods.table import METHODS
from relcore.runs.context import Run
from relcore.runs.preparation import prepare
from relcore.runs.result import Result
from relcore.runs.runner import Halted
from relcore.runs.sampling import Sampling, is_plausible
from relcore.runs.wording import number_text, percent_text

_FIRST_STREAM = 10
_MOST_ERRORS_APART = 4
_MOVE_WORK = 5e-5  # for each element and level, in the pilot that finds a splitting method's levels
_SWEEP_WORK = 3e-7  # for each element and unit of width

Opinion = tuple[str, Result]


def by_agreement(run: Run, precision: float, horizon: float, samples: int | None) -> Result | None:
    """None if no method could say anything."""
    streams, opinions = count(_FIRST_STREAM), []
    try:
        for group in run.measure.second_opinions:
            if chosen := _best_of(run, group, tuning.OPINION_PILOT_SHARE * horizon, streams):
                # Fresh numbers, so that the choice cannot bias it.
                name, sampling = chosen[0], Sampling(run, chosen[1].sampler, next(streams))
                result = _sample_for(sampling, tuning.OPINION_SHARE * horizon, samples, precision / 1.5)
                opinions += [(name, result)] if result.estimate > 0 else []
    except Halted:
        pass
    return _combined(run, opinions) if opinions else None


def _best_of(run: Run, group: Sequence[str], work: float, streams: count) -> tuple[str, Sampling] | None:
    """The method whose pilot errs least for its work. One that the bounds refute comes last."""
    pilots = []
    for name in group:
        if (options := _options_for(run, name, work)) is not None:
            sampling = Sampling(run, prepare(run, METHODS[name], options), next(streams))
            result = _sample_for(sampling, work, None, None)
            # Estimators of rare events err by missing something, so of two in doubt the higher is the better.
            error = result.std_error * math.sqrt(sampling.work) if is_plausible(result) else -result.estimate
            pilots.append(((not is_plausible(result), error), name, sampling))
    return min(pilots, key=lambda pilot: pilot[0])[1:] if pilots else None


def _options_for(run: Run, name: str, work: float) -> dict[str, object] | None:
    """None if the method cannot take the network, or could not get started on it."""
    method, elements = METHODS[name], run.network.link_count + run.network.node_count
    if run.network.has_shared_failures and not method.takes_shocks:
        return None
    if method.has_levels:
        levels = -math.log2(max(run.bounds.interval[0], 1e-300))
        return {"reduce": True} if elements * levels * _MOVE_WORK <= 8 * work else None
    if name == "frontier":
        width = int(work / 16 / (elements * _SWEEP_WORK))
        return {"reduce": True, "width": min(width, 2000)} if width >= 16 else None
    return {"reduce": True}


def _sample_for(sampling: Sampling, work: float, samples: int | None, precision: float | None) -> Result:
    runner = sampling.run.runner
    # Under a time limit the clock counts too, so that a slow machine still gets to the second method.
    deadline = runner.seconds + work if runner.time_limit < math.inf else math.inf
    return sampling.until(samples, precision, lambda: sampling.work >= 2 * work or runner.seconds >= deadline)


def _combined(run: Run, opinions: list[Opinion]) -> Result:
    """The sharper estimate, with no smaller an error than the other could have shown up."""
    (name, result), *others = sorted(opinions, key=lambda opinion: opinion[1].std_error / opinion[1].estimate)
    if result.exact:
        return with_basis(result, "Solved exactly, by reductions and the frontier sweep.")
    if result.proven:
        return with_basis(result, f"It rests on {name}, whose promise the certain bounds prove.")
    plausible = [opinion for opinion in opinions if is_plausible(opinion[1])]
    if len(plausible) < 2:
        name, result = max(plausible or opinions, key=lambda opinion: opinion[1].estimate)
        return _doubted(run, name, result, "Nothing proves it, and no second method could check it.")
    other_name, other = others[0]
    gap = abs(result.estimate - other.estimate)
    allowed = _MOST_ERRORS_APART * math.hypot(result.std_error, other.std_error)
    if gap > max(allowed, PROMISED_SHARE / 2 * result.estimate):
        (low_name, low), (name, result) = sorted(opinions, key=lambda opinion: opinion[1].estimate)
        found = number_text(low.estimate, 5)
        return _doubted(run, name, result, f"A check by {low_name} gave {found}, which does not agree.")
    std_error = max(other.std_error, gap / NORMAL_95)
    margin = NORMAL_95 * std_error
    basis = (
        f"It is not proven: it rests on {name} and {other_name}, which have different blind spots "
        f"and agree to {percent_text((gap + margin) / result.estimate)}."
    )
    interval = (max(0.0, result.estimate - margin), result.estimate + margin)
    return with_basis(
        replace(result, std_error=std_error, interval=interval, trusted=True, warnings=()), basis
    )


def _doubted(run: Run, name: str, result: Result, doubt: str) -> Result:
    """An error that nothing confirms is no interval, so the bounds stand in for it."""
    unconfirmed = replace(
        result,
        interval=run.bounds.interval,
        trusted=False,
        proven=False,
        warnings=(Message(doubt, "doubt"),),
        limits=NO_LIMITS,
    )
    return with_basis(unconfirmed, f"It rests on {name} alone.")

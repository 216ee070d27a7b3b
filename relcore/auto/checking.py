"""A named method's run. Its figures stay its own, and `auto`'s evidence decides what they may claim."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from relcore.auto import tuning
from relcore.auto.evidence import Evidence
from relcore.auto.route import Aim, Route
from relcore.figures import NORMAL_95, PROMISED_ERRORS, PROMISED_SHARE
from relcore.messages import Message
from relcore.runs.context import Run
from relcore.runs.preparation import prepare
from relcore.runs.result import Result, lacks_only_a_check
from relcore.runs.runner import Halted
from relcore.runs.sampling import Sampling, is_plausible
from relcore.runs.trust import confirmed, keeps_promise
from relcore.runs.wording import number_text, percent_text


def sample_and_check(run: Run) -> Result:
    return _Checked(run).answer()


class _Checked:
    def __init__(self, run: Run) -> None:
        self._run, self._evidence = run, Evidence(run)
        self._check: Result | None = None  # by other methods, on other random numbers

    def answer(self) -> Result:
        run, request = self._run, self._run.request.with_stop_rule()
        self._tighten(tuning.FIRST_BOUNDS_WORK)
        sampler = prepare(run, request.chosen, request.options)
        run.notes += sampler.notes
        sampling = Sampling(run, sampler)
        has_limit = bool(request.samples) or run.runner.time_limit < math.inf

        def pause() -> bool:
            self._tighten(tuning.BOUNDS_SHARE * sampling.work)
            is_due = run.runner.seconds >= tuning.CHECK_AFTER * run.runner.time_limit
            if is_due and not self._check and lacks_only_a_check(result := sampling.result()):
                self._examine(result, sampling.work, sharpness=0.5)  # its error will go on falling
            return not has_limit and _is_hopeless(sampling)

        result = sampling.until(request.samples, request.precision, pause, self._reviewed)
        if lacks_only_a_check(result) and not self._check:
            with suppress(Halted):
                self._examine(result, sampling.work, sharpness=1.0)
            if not is_plausible(
                sampling.result()
            ):  # the bounds now refute it, and more samples may mend that
                sampling.until(request.samples, request.precision, pause, self._reviewed)
        return self._reviewed(sampling.result())

    def _tighten(self, work: float) -> None:
        with self._not_its_own_time():
            while self._evidence.tighten(work) and self._run.bounds.gap > PROMISED_SHARE / 100:
                pass

    def _examine(self, result: Result, own_work: float, sharpness: float) -> None:
        runner = self._run.runner
        std_error = sharpness * result.std_error
        promise = max(PROMISED_SHARE, PROMISED_ERRORS * std_error / result.estimate)

        def is_decided(check: Result) -> bool:
            low, high = check.proven_range
            nearest = min(max(result.estimate, low), high)
            is_refuted = not keeps_promise(result.estimate, result.std_error, nearest)
            return is_refuted or confirmed(result.estimate, std_error, (low, high))

        horizon = min(max(tuning.CHECK_HORIZON, own_work), 0.8 * (runner.time_limit - runner.seconds))
        aim = Aim(tuning.CHECK_SHARPNESS * promise, horizon, is_side_job=True, is_enough=is_decided)
        with self._not_its_own_time():
            self._check = Route(self._run, self._evidence, aim).answer()

    def _reviewed(self, result: Result) -> Result:
        check = self._check
        if not lacks_only_a_check(result) or not check:
            return result
        estimate, std_error, margin = result.estimate, result.std_error, NORMAL_95 * check.std_error
        if confirmed(estimate, std_error, check.proven_range):
            note = "Independent samples with 99.99% limits prove its promise."
            proof: dict[str, Any] = {"trusted": True, "proven": True, "limits": check.proven_range}
            return replace(result, **proof, warnings=(), notes=(*result.notes, note))
        found = f"{number_text(check.estimate, 5)} ± {percent_text(margin / (check.estimate or 1))}"
        if not check.trusted:
            doubt = "Nothing proves the estimate, and no second method could check it."
        elif check.samples and confirmed(
            estimate, std_error, (check.estimate - margin, check.estimate + margin)
        ):
            note = f"It is not proven, but other methods bear it out: they give {found}."
            return replace(result, trusted=True, warnings=(), notes=(*result.notes, note))
        elif keeps_promise(estimate, math.hypot(std_error, check.std_error), check.estimate):
            doubt = f"Other methods give {found}, which is too rough to bear out so small an error."
        else:
            doubt = f"Other methods give {found}, which does not agree."
        return replace(result, warnings=(Message(doubt, "doubt"),))

    @contextmanager
    def _not_its_own_time(self) -> Iterator[None]:
        before = self._run.runner.cpu_seconds
        try:
            yield
        finally:
            self._run.checking_seconds += self._run.runner.cpu_seconds - before


def _is_hopeless(sampling: Sampling) -> bool:
    """Whether to give up on a precision. A user's function may never reach one, and its work is unknown."""
    if sampling.sampler.is_built_in:
        return sampling.work > tuning.PATIENCE and _is_refuted(sampling.result())
    return sampling.run.runner.seconds > tuning.PATIENCE and not is_plausible(sampling.result())


def _is_refuted(result: Result) -> bool:
    low, high = result.bounds
    return result.estimate > 0 and not is_plausible(result) and not low <= result.estimate <= high

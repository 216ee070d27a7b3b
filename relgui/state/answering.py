"""One run, and what its result says."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from relcore.front.answers import without_kind
from relcore.front.runs import Control, Method, Request, Result, run_request
from relcore.front.scenarios import Scenario


def answer(scenario: Scenario, control: Control, method: Method, **request: Any) -> Result:
    if method.is_isolated:  # its process draws one batch at a time
        control = replace(control, workers=1)
    return run_request(scenario, Request.of(method, **request), control)


def exact_value(results: Iterable[Result]) -> float | None:
    return next((result.estimate for result in results if result.exact), None)


def doubts(result: Result) -> list[str]:
    """The warnings about its samples: not those about the file, nor that nothing has checked it yet."""
    return list(without_kind(result.warnings, "check", "unconfirmed"))

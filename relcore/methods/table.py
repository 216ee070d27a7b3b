"""The methods, and what each can take.

A sampling method's module has `prepare(setup) -> Sampler` and may have `OPTIONS`. It is
imported on first use, so listing the methods costs nothing.
"""

import importlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from types import ModuleType
from typing import TYPE_CHECKING, Self

from relcore.errors import InputError, quoted
from relcore.methods.options import REDUCE, Option
from relcore.model import Scenario
from relcore.model.asking import UPPER_LAYER
from relcore.model.scenario import SHARED_FAILURES

if TYPE_CHECKING:
    from relcore.methods.sampler import Sampler, Setup

MEMORY = Option("memory_gb", "number", 2.0, "The most memory that the sweep may use, in GB.")
REDUCE_FIRST = replace(REDUCE, default=True)


@dataclass(frozen=True)
class Method:
    name: str
    family: str  # the folder that holds it
    summary: str
    takes_shocks: bool = False  # and failing nodes
    takes_tiers: bool = False
    has_trace: bool = False
    has_levels: bool = False
    is_sampler: bool = True
    is_isolated: bool = False  # it runs in a process of its own, which can be killed

    @property
    def module(self) -> ModuleType:
        return importlib.import_module(f"relcore.methods.{self.family}.{self.name.replace('-', '_')}")

    @property
    def prepare(self) -> "Callable[[Setup], Sampler]":
        return self.module.prepare

    @property
    def function_key(self) -> int:
        """Tells apart users' functions that share a name, and is 0 for a built-in method."""
        return 0

    def reloaded(self) -> Self:
        """Return it with its file as that is now, if it is a user's."""
        return self

    @property
    def options(self) -> tuple[Option, ...]:
        return (*getattr(self.module, "OPTIONS", ()), REDUCE) if self.is_sampler else (MEMORY, REDUCE_FIRST)

    @property
    def features(self) -> set[str]:
        declared = {SHARED_FAILURES: self.takes_shocks, "tiers": self.takes_tiers}
        return {feature for feature, is_taken in declared.items() if is_taken}

    def unsupported(self, scenario: Scenario) -> str | None:
        """Return a feature of the scenario that this method does not declare, if there is one."""
        features = scenario.features_for("hops" if scenario.tiers else "contact")
        if UPPER_LAYER in features:  # what is beneath the circuits comes to a method as shocks
            features = features - {UPPER_LAYER} | {SHARED_FAILURES}
        return max(features - self.features, default=None)

    def require_support(self, scenario: Scenario) -> None:
        if part := self.unsupported(scenario):
            able = ", ".join(name for name, method in METHODS.items() if not method.unsupported(scenario))
            others = f"These can: {able}." if able else "No method can."
            raise InputError(f"The method {self.name} cannot take {part}. {others}")


_ROWS = (
    Method(
        "auto",
        "",
        "The fastest way to a proven answer.",
        takes_shocks=True,
        takes_tiers=True,
        is_sampler=False,
    ),
    Method(
        "exact",
        "frontier",
        "Sweeps through the network and adds up every way to fail.",
        takes_shocks=True,
        takes_tiers=True,
        is_sampler=False,
    ),
    Method(
        "frontier", "frontier", "The exact sweep held to a width, thinned without bias.", takes_shocks=True
    ),
    Method(
        "crude",
        "monte_carlo",
        "Standard Monte Carlo. Sees nothing when failures are rare.",
        takes_shocks=True,
        takes_tiers=True,
        has_trace=True,
    ),
    Method(
        "crude-rqmc",
        "monte_carlo",
        "Standard Monte Carlo on randomised Sobol' points.",
        takes_shocks=True,
        takes_tiers=True,
    ),
    Method("geometric", "paths", "Standard Monte Carlo that skips the samples in which a known path works."),
    Method(
        "paths", "paths", "Samples only where every one of some disjoint paths has failed.", has_trace=True
    ),
    Method("paths-rqmc", "paths", "The paths method on randomised Sobol' points."),
    Method("zva", "cuts", "Importance sampling, link by link, guided by likeliest cuts.", has_trace=True),
    Method("paths-zva", "cuts", "Breaks every disjoint path first, then goes on as zva.", has_trace=True),
    Method("rvr", "cuts", "Recursion on cuts, branching by the true probabilities.", has_trace=True),
    Method("brd", "cuts", "Recursion on cuts, with every branch equally likely.", has_trace=True),
    Method("azvrd", "cuts", "Recursion on cuts, branching by likeliest cuts.", has_trace=True),
    Method(
        "pathcut", "pathcut", "Samples only what known pathsets and cutsets leave open.", takes_tiers=True
    ),
    Method("turnip", "repair_times", "Samples the order of repairs, and integrates their times."),
    Method(
        "splitting",
        "repair_times",
        "Splits repair histories that stay disconnected for long.",
        has_levels=True,
    ),
    Method(
        "gs",
        "repair_times",
        "Generalized splitting on lifetimes, with hit-and-run moves.",
        takes_shocks=True,
        has_levels=True,
    ),
    Method(
        "gs-gibbs",
        "repair_times",
        "Generalized splitting, redrawing one time given the rest.",
        takes_shocks=True,
        has_levels=True,
    ),
    Method(
        "skeleton",
        "skeleton",
        "Samples only where a narrow subnetwork, solved exactly, has failed.",
        takes_shocks=True,
    ),
)
METHODS = {method.name: method for method in _ROWS}


def find_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"There is no method {quoted(name)}. Choose from: {', '.join(METHODS)}.")
    return METHODS[name]

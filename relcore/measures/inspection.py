"""A look inside a method: one sample's steps, splitting's levels, `pathcut`'s sets, the skeleton's growth."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from relcore.errors import InputError
from relcore.figures import PROMISED_SHARE
from relcore.measures.running import measure_of
from relcore.methods.sampler import Step
from relcore.methods.skeleton.growth import Skeleton
from relcore.methods.skeleton.skeleton import MEMORY_GB, MOST_GROWTH_WORK
from relcore.methods.table import METHODS, find_method
from relcore.model import Element, Scenario
from relcore.model.network import network_of
from relcore.runs.context import Run
from relcore.runs.control import Control
from relcore.runs.preparation import PILOT_STREAM, prepare
from relcore.runs.request import Request
from relcore.runs.runner import Runner
from relcore.runs.sampling import MAIN_STREAM

TRACED_METHODS = tuple(name for name, method in METHODS.items() if method.has_trace)
SPLITTING_METHODS = tuple(sorted(name for name, method in METHODS.items() if method.has_levels))
MOST_PARTS_TRACED = 2500  # every step lists all that is fixed, so a trace grows with the square of this
_FEWEST_SAMPLES, _MOST_SAMPLES, _USUAL_BATCHES = 10, 1000, 30


class Trace(NamedTuple):
    scenario: Scenario  # the steps give positions in its `elements`
    method: str
    steps: list[Step]


class Level(NamedTuple):
    time: float
    survivors: int  # states whose terminals are still apart at that time
    probability: float  # of being apart then, as estimated from the survivors


class Splitting(NamedTuple):
    method: str
    factor: int
    starts: int  # states drawn afresh
    levels: list[Level]


class LinkSet(NamedTuple):
    region: str
    probability: float  # the region's
    kind: str
    links: tuple[str, ...]


class Round(NamedTuple):
    """The skeleton after one round of growth."""

    links: tuple[str, ...]
    core: tuple[Element, ...]  # what can still fail in the contraction that gives the lower bound
    low: float
    high: float


def grow_skeleton(scenario: Scenario, seed: int | None, control: Control) -> list[Round]:
    """The rounds until the bounds are within 0.1%, or a few seconds' work is done. May raise `Halted`."""
    METHODS["skeleton"].require_support(scenario)
    with Runner(control) as runner:
        run = _started(scenario, Request(method="skeleton", seed=seed), runner)
        skeleton = Skeleton(run.network, np.random.default_rng(run.seeds(PILOT_STREAM)), MEMORY_GB)
        rounds: list[Round] = []
        while skeleton.can_grow(PROMISED_SHARE, MOST_GROWTH_WORK):
            runner.call(skeleton.grow)
            links = tuple(scenario.links[at].id for at in np.flatnonzero(skeleton.links))
            core = tuple(scenario.elements[at] for at in np.flatnonzero(skeleton.in_core))
            latest = Round(links, core, skeleton.low, skeleton.high)
            rounds += [latest] if latest not in rounds[-1:] else []
    return rounds


def trace_sample(
    scenario: Scenario, method: str, seed: int | None, control: Control, options: Mapping[str, Any] = {}
) -> Trace:
    """The steps of one sample. Raises `Halted` if it is cancelled."""
    _require(method, TRACED_METHODS, "steps", scenario)
    parts = len(scenario.links) + len(scenario.shocks) + sum(1 for node in scenario.nodes if node.failure)
    if parts > MOST_PARTS_TRACED:
        raise InputError(
            f"This network is too large to step through: {parts:,} parts can fail, "
            f"and the limit is {MOST_PARTS_TRACED:,}. Try a small one, such as the bridge."
        )
    with Runner(control) as runner:
        run, sampler = _prepared(scenario, method, seed, options, runner)
        steps = runner.call(sampler.trace, np.random.default_rng(run.seeds(MAIN_STREAM)))
    return Trace(scenario, method, steps)


def count_survivors(
    scenario: Scenario, method: str, seed: int | None, control: Control, options: Mapping[str, Any] = {}
) -> Splitting:
    """The levels, and how many states reach each in about a second's samples. May raise `Halted`."""
    _require(method, SPLITTING_METHODS, "levels", scenario)
    with Runner(control) as runner:
        run, sampler = _prepared(scenario, method, seed, options, runner)
        size = sampler.batch_size
        samples = min(_MOST_SAMPLES, max(_FEWEST_SAMPLES, _USUAL_BATCHES * size))
        tasks = [
            (min(size, samples - done), np.random.default_rng(run.seeds(MAIN_STREAM, done)))
            for done in range(0, samples, size)
        ]
        survivors = np.sum(list(runner.map_counted(sampler.survivors, tasks)), axis=0).tolist()
    factor = run.request.options["factor"]
    levels = [
        Level(float(time), count, count / samples * float(factor) ** -number)
        for number, (time, count) in enumerate(zip(sampler.levels, survivors, strict=True), 1)
    ]
    return Splitting(method, factor, samples * factor, levels)


def find_sets(
    scenario: Scenario, options: Mapping[str, Any], seed: int | None, control: Control
) -> list[LinkSet]:
    """The pathsets and cutsets that a run of `pathcut` with this seed builds on."""
    METHODS["pathcut"].require_support(scenario)
    with Runner(control) as runner:
        _, sampler = _prepared(scenario, "pathcut", seed, options, runner)
    return [
        LinkSet(
            region.name, region.probability, f"{kind} {number}", tuple(scenario.links[at].id for at in links)
        )
        for region in sampler.regions
        for kind, sets in (("pathset", region.pathsets), ("cutset", region.cutsets))
        for number, links in enumerate(sets, 1)
    ]


def _prepared(
    scenario: Scenario, method: str, seed: int | None, options: Mapping[str, Any], runner: Runner
) -> tuple[Run, Any]:
    # Reductions would renumber the links.
    run = _started(scenario, Request(method=method, seed=seed, options={**options, "reduce": False}), runner)
    return run, prepare(run, run.request.chosen, run.request.options)


def _started(scenario: Scenario, request: Request, runner: Runner) -> Run:
    run = Run(scenario, network_of(scenario), measure_of(scenario), request.seeded(), runner)
    if obvious := run.measure.obvious(run):
        raise InputError(f"{obvious.warnings[0]} There is nothing to sample.")
    return run


def _require(method: str, family: Sequence[str], shown: str, scenario: Scenario) -> None:
    if find_method(method).name not in family:
        raise InputError(f"The method {method} has no {shown} to show. These have: {', '.join(family)}.")
    if part := METHODS[method].unsupported(scenario):
        able = " or ".join(name for name in family if not METHODS[name].unsupported(scenario))
        advice = f"Choose {able}." if able else "Open a network without them."
        raise InputError(f"The method {method} cannot take {part}. {advice}")

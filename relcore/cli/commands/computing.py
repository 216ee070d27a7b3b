"""The commands `estimate` and `sweep`."""

from collections.abc import Mapping, Sequence
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.asking import AskingAny, asks_any
from relcore.cli.job import Job
from relcore.cli.opening import opened
from relcore.cli.reading import reads_files
from relcore.cli.running import Running, runs_methods
from relcore.cli.showing import Account, Showing, answer_account, heading, shows
from relcore.errors import InputError
from relcore.formats.options import ImportOptions
from relcore.messages import as_checks
from relcore.model import Scenario
from relcore.presenting.names import Names
from relcore.presenting.results import sweep_listing
from relcore.questions.choosing import (
    ESTIMATE,
    SWEEP,
    contrast_with_page,
)
from relcore.questions.question import Question
from relcore.questions.registry import QUESTIONS
from relcore.runs.budget import Budget
from relcore.runs.request import Request
from relcore.runs.result import Result

DEFAULT_EPSILONS = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6)
DEFAULT_SCALES = (10.0, 1.0, 0.1, 0.01)

_MANY_POINTS = 8  # for fewer, loading the kernels of a replay can cost more than it saves


@reads_files
@runs_methods
@shows
def estimate(
    source: given.Source,
    method: Annotated[
        str, typer.Option(metavar="M", help="One from 'relcore list', or your own FILE.py:NAME.")
    ] = "auto",
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    layer: given.Layer = None,
    *,
    showing: Showing,
    running: Running,
    reading: ImportOptions,
) -> None:
    """The probability that the terminals are apart or, with tiers, the expected cost."""
    imported = opened(source, reading, epsilon, terminals, written=[showing.csv], layer=layer)
    scenario, job = imported.scenario, running.job(method)
    question = QUESTIONS[ESTIMATE.usual(scenario)]()
    with job.running():
        (request,) = running.requests([method])
        answer = question.run(scenario, request, job.control)
    with_variance = _compares_methods(scenario, [method])
    account = answer_account(
        answer, Names(scenario, with_ids=True), answer.result, with_variance=with_variance
    )
    notes = () if terminals else contrast_with_page(ESTIMATE, scenario, question.key)
    showing.show(account._replace(notes=notes, records=answer.records()), imported)
    job.finish()


@reads_files
@runs_methods
@shows
@asks_any
def sweep(
    source: given.Source,
    methods: Annotated[
        str, typer.Option(metavar="M,M", help="Some from 'relcore list', or your own FILE.py:NAME.")
    ] = "auto",
    epsilons: Annotated[str | None, typer.Option(metavar="E,E", help="By default 0.1 down to 1e-6.")] = None,
    scales: Annotated[
        str | None, typer.Option(metavar="F,F", help="Multiply every probability by these instead.")
    ] = None,
    *,
    asking: AskingAny,
    showing: Showing,
    running: Running,
    reading: ImportOptions,
) -> None:
    """Run each method at each ε. The stop rules hold for each run."""
    imported = asking.open(source, reading, showing.csv)
    scenario = imported.scenario
    question, notes = asking.choose(SWEEP, [scenario])
    scaling, values = _axis(scenario, asking.epsilon, epsilons, scales)
    points = [(value, scenario.scaled(value) if scaling else scenario.at(value)) for value in values]
    names = given.split_list(methods, "--methods")
    requests = running.requests(names)
    job, axis = running.job("sweep"), "Scale" if scaling else "ε"
    with job.running():
        replayed = _replayed(job, question, requests, scenario, scaling, points)
        done, refusal = _run_all(job, question, requests, axis, points, replayed)
    if not scenario.depends_on_epsilon and scales is None:
        instead = "every probability was scaled" if scaling else "the rows agree"
        note = f"Nothing here depends on ε, so {instead}. Choose factors with --scales."
        notes += (note,) if scaling else as_checks([note])
    rows = [({"scale": value} if scaling else {}) | result.to_dict() for value, result in done]
    listing, checks = sweep_listing(done, axis, question.quantity, _compares_methods(scenario, names))
    title = heading(question, Names(scenario, with_ids=True))
    showing.show(Account(title, rows, (), [listing], checks, notes, records=rows), imported)
    if refusal:
        raise refusal
    job.finish()


def _compares_methods(scenario: Scenario, methods: Sequence[str]) -> bool:
    """A planner names no method, and has no ε."""
    return scenario.depends_on_epsilon or list(methods) != ["auto"]


def _axis(
    scenario: Scenario, epsilon: float | None, epsilons: str | None, scales: str | None
) -> tuple[bool, Sequence[float]]:
    """Whether the sweep is over scales rather than ε, and its values."""
    if epsilons is not None and (scales is not None or epsilon is not None):
        raise InputError(
            f"Give either --epsilons or {'--epsilon' if scales is None else '--scales'}, not both."
        )
    if scales is not None:
        return True, given.split_numbers(scales, "--scales")
    if epsilons is not None:
        return False, given.split_numbers(epsilons, "--epsilons")
    if epsilon is not None:
        return False, [epsilon]
    return (False, DEFAULT_EPSILONS) if scenario.depends_on_epsilon else (True, DEFAULT_SCALES)


def _replayed(
    job: Job,
    question: Question,
    requests: Sequence[Request],
    scenario: Scenario,
    scaling: bool,
    points: Sequence[tuple[float, Scenario]],
) -> dict[float, Result]:
    """Return `auto`'s results at the points that one structure gives exactly, if there are many points."""
    request = next((request for request in requests if request.method == "auto"), None)
    if request is None or len(points) < _MANY_POINTS:
        return {}
    from relcore.planning.replayed_points import replay_points

    budget = Budget(seconds=request.seconds, seed=request.seeded().seed or 0, control=job.control)
    variants = {value: question.probabilities(variant) for value, variant in points}
    return replay_points(question, scenario, variants, scaling, budget)


def _run_all(
    job: Job,
    question: Question,
    requests: Sequence[Request],
    axis: str,
    points: Sequence[tuple[float, Scenario]],
    replayed: Mapping[float, Result],
) -> tuple[list[tuple[float, Result]], InputError | None]:
    """The results, and the refusal that ended them early, if any: it must not cost those before it."""
    plan = [(request, value, scenario) for request in requests for value, scenario in points]
    for request, _, scenario in plan:
        question.require_method(scenario, request)
    done: list[tuple[float, Result]] = []
    for request, value, scenario in plan:
        if job.control.cancelled:
            break
        job.step(f"{request.method} at {axis} {value:g}", len(done), len(plan))
        try:
            known = replayed.get(value) if request.method == "auto" else None
            done.append((value, known or question.run(scenario, request, job.control).result))
        except InputError as refusal:
            if not done:
                raise
            return done, refusal
    return done, None

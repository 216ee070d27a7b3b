"""The commands `estimate` and `sweep`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import print_aside, print_json
from relcore.cli.reading import reads_files
from relcore.cli.results import print_result, print_sweep
from relcore.cli.running import Running, runs_methods
from relcore.errors import InputError
from relcore.formats.options import ImportOptions
from relcore.measures.estimation import run_request
from relcore.methods.table import METHODS
from relcore.model import Scenario
from relcore.runs.request import Request
from relcore.runs.result import Result

DEFAULT_EPSILONS = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6)
DEFAULT_SCALES = (10.0, 1.0, 0.1, 0.01)


@reads_files
@runs_methods
def estimate(
    source: given.Source,
    method: Annotated[str, typer.Option(metavar="M", help="One from 'relcore list'.")] = "auto",
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    as_json: given.AsJson = False,
    csv: given.CsvPath = None,
    *,
    running: Running,
    reading: ImportOptions,
) -> None:
    """The probability that the terminals are apart or, with tiers, the expected cost."""
    imported = opened(source, reading, epsilon, terminals)
    if csv is not None:
        check_writable(csv, source)
    job = running.job(method)
    with job.running():
        (request,) = running.requests([method])
        result = run_request(imported.scenario, request, job.control)
    print_assumptions(imported)
    if as_json:
        print_json(result.to_dict())
    else:
        print_result(imported.scenario, result)
    _write_csv(csv, [result.to_dict()])
    job.finish()


@reads_files
@runs_methods
def sweep(
    source: given.Source,
    methods: Annotated[str, typer.Option(metavar="M,M", help="Some from 'relcore list'.")] = "auto",
    epsilons: Annotated[str | None, typer.Option(metavar="E,E", help="By default 0.1 down to 1e-6.")] = None,
    scales: Annotated[
        str | None, typer.Option(metavar="F,F", help="Multiply every probability by these instead.")
    ] = None,
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    as_json: given.AsJson = False,
    csv: given.CsvPath = None,
    *,
    running: Running,
    reading: ImportOptions,
) -> None:
    """Run each method at each ε. The stop rules hold for each run."""
    imported = opened(source, reading, epsilon, terminals)
    scenario = imported.scenario
    scaling, values = _axis(scenario, epsilon, epsilons, scales)
    points = [(value, scenario.scaled(value) if scaling else scenario.at(value)) for value in values]
    names = given.split_list(methods, "--methods")
    requests = running.requests(names)
    if csv is not None:
        check_writable(csv, source)
    job, axis = running.job("sweep"), "Scale" if scaling else "ε"
    with job.running():
        done, refusal = _run_all(job, requests, axis, points)
    print_assumptions(imported)
    if not scenario.depends_on_epsilon and scales is None:
        instead = "every probability was scaled" if scaling else "the rows agree"
        print_aside(
            f"Nothing here depends on ε, so {instead}. Choose factors with --scales.", caution=not scaling
        )
    rows = [({"scale": value} if scaling else {}) | result.to_dict() for value, result in done]
    if as_json:
        print_json(rows)
    else:
        print_sweep(scenario, axis, done)
    _write_csv(csv, rows)
    if refusal:
        raise refusal
    job.finish()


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


def _run_all(
    job: Job, requests: Sequence[Request], axis: str, points: Sequence[tuple[float, Scenario]]
) -> tuple[list[tuple[float, Result]], InputError | None]:
    """The results, and the refusal that ended them early, if any: it must not cost those before it."""
    plan = [(request, value, scenario) for request in requests for value, scenario in points]
    for request, _, scenario in plan:
        scenario.require_terminals()
        METHODS[request.method].require_support(scenario)
    done: list[tuple[float, Result]] = []
    for request, value, scenario in plan:
        if job.control.cancelled:
            break
        job.step(f"{request.method} at {axis} {value:g}", len(done), len(plan))
        try:
            done.append((value, run_request(scenario, request, job.control)))
        except InputError as refusal:
            if not done:
                raise
            return done, refusal
    return done, None


def _write_csv(path: str | None, rows: Sequence[Mapping[str, Any]]) -> None:
    if path is not None:
        from relcore.files import write_whole
        from relcore.formats.writing import results_csv

        write_whole(Path(path).expanduser(), results_csv(rows))

"""The public functions for circuits and for planned works."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from relcore.api.arguments import budget_for
from relcore.model.repairs import with_default_repair_time
from relcore.opening import ScenarioLike, as_scenario
from relcore.planning.maintenance.results import Maintenance
from relcore.planning.maintenance.reviewing import review_works
from relcore.questions.choosing import MAINTENANCE, Wish, choose
from relcore.questions.circuits.answer import Circuits
from relcore.questions.circuits.question import CircuitsQuestion
from relcore.questions.sites.hub import with_sources


def circuits(
    scenario: ScenarioLike,
    protect: Iterable[str] | None = None,
    *,
    shared: Iterable[str] | None = None,
    epsilon: float | None = None,
    mttr_hours: float | None = None,
    seed: int | None = 0,
    seconds: float | None = None,
    precision: float | None = None,
    workers: int | None = None,
    client: Any = None,
) -> Circuits:
    """Each circuit's chance of being down, its outages and weak points, and the best paths to add.

    Parameters
    ----------
    scenario, epsilon, mttr_hours, seed, seconds, precision, workers, client
        As for `sites`. Circuits with paths are always exact.
    protect : list of str, or "all", optional
        Find the further path that leaves each of these down least, or two paths for one that has none.
    shared : list of str, optional
        List what the paths of this one circuit share, or what these two circuits do.

    Returns
    -------
    Circuits
        `circuits` has a row for each, the worst first: `id`, `estimate`, `bounds`, `exact`, `trusted`,
        `proven`, `per_year`, `mean_hours`, `round_trip_ms`, `single_points` and `shared`, and `grade` and
        `breach` against its `sla`. `protection` has each new `path`, the `estimate` with it, and whether it
        is `optimal`. `applied_to(scenario)` adds those paths.

    Examples
    --------
    >>> import relcore
    >>> from dataclasses import replace
    >>> sold = {"id": "gold", "source": "s", "target": "t", "paths": [["1", "4"]]}
    >>> found = relcore.circuits(replace(relcore.load("bridge"), circuits=[sold]), "all", epsilon=0.1)
    >>> round(found.circuits[0].estimate, 4), round(found.protection[0].estimate, 4)
    (0.19, 0.0361)
    """
    opened = with_default_repair_time(as_scenario(scenario, epsilon), mttr_hours)
    budget = budget_for(seed or 0, seconds, workers, client, precision)
    return CircuitsQuestion().solve_and_advise(opened, protect, shared, budget).found


def maintenance(
    scenario: ScenarioLike,
    *,
    question: str | None = None,
    sources: Iterable[str] | None = None,
    epsilon: float | None = None,
    seed: int | None = 0,
    seconds: float | None = None,
    precision: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
) -> Maintenance:
    """Who is down or unprotected during the scenario's `windows` of planned works, and which of those clash.

    Parameters
    ----------
    scenario, sources, epsilon, seed, precision, workers, client, layer
        As for `sites`.
    question : {"sites", "circuits"}, optional
        Unless given, the scenario's own; or else its sites if it has sources.
    seconds : float, optional
        60 unless given.

    Returns
    -------
    Maintenance
        `periods` has one for each stretch with the same open `windows`: its `start` and `end`, who is `down`
        or `unprotected`, and `rows` with everyone's chance of being down. Each of `clashes` has its
        `windows`, whom they take `down`, and the smallest `move` that ends it.

    Examples
    --------
    >>> import relcore
    >>> from dataclasses import replace
    >>> works = [
    ...     {"id": "north", "start": "2027-03-02T00:00", "end": "2027-03-02T04:00", "links": ["4"]},
    ...     {"id": "south", "start": "2027-03-02T03:00", "end": "2027-03-02T08:00", "links": ["5"]},
    ... ]
    >>> [clash] = relcore.maintenance(replace(relcore.load("bridge"), windows=works), sources=["s"]).clashes
    >>> clash.down, clash.move.window, clash.move.hours
    (('t',), 'south', 1.0)
    """
    opened = with_sources(as_scenario(scenario, epsilon, layer=layer), sources)
    asked, notes = choose(MAINTENANCE, [opened], Wish(question=question, has_sources=sources is not None))
    found = review_works(asked, opened, budget_for(seed or 0, seconds, workers, client, precision))
    return replace(found, notes=(*found.notes, *notes))

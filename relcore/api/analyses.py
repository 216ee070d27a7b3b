"""The public functions that compute. Each imports its own machinery, so that none waits for the others'."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relcore.measures.estimation import run_request
from relcore.model import Scenario
from relcore.opening import ScenarioLike, as_scenario
from relcore.runs.cluster import use_client
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result

if TYPE_CHECKING:
    from relcore.planning.improvement.improve import Improvement
    from relcore.questions.contact.cuts import Cut
    from relcore.questions.contact.importance import Importance
    from relcore.questions.contact.pairs import Pair
    from relcore.questions.findings import Findings


def estimate(
    scenario: ScenarioLike,
    method: str = "auto",
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    samples: int | None = None,
    precision: float | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    *,
    client: Any = None,
    **options: Any,
) -> Result:
    """The probability that the terminals are apart or, with tiers, the expected cost.

    The run stops at the first of `samples`, `precision` and `seconds`; with none given, at 1% or 10 s.

    Parameters
    ----------
    scenario : Scenario, str, path or networkx.Graph
        A text is a file's path or a catalogue name, as for `load`.
    method : str
        One of those that ``relcore list`` shows. "auto" chooses, and is exact where that is quick.
    epsilon : float, optional
        ε, in place of the scenario's own.
    terminals : list of str, or "all", optional
        Ids or unique labels, in place of the scenario's own.
    samples : int, optional
        The most to draw.
    precision : float, optional
        Half the 95% interval, as a share of the estimate.
    seconds : float, optional
        Compilation does not count.
    seed : int, optional
        With `samples`, it gives the same result for any number of workers. Unless given, one is drawn.
    workers : int, optional
        Threads; all cores unless given.
    client : distributed.Client, optional
        Draws the batches on a Dask cluster.
    **options
        The method's own, which ``relcore list`` shows.

    Returns
    -------
    Result

    Raises
    ------
    InputError
        For a bad argument, or a scenario that the method cannot take.

    Examples
    --------
    >>> result = estimate("bridge", epsilon=0.1)
    >>> round(result.estimate, 10), result.exact
    (0.02152, True)
    >>> sampled = estimate("bridge", "crude", epsilon=0.1, samples=100_000, seed=1)
    >>> abs(sampled.estimate - 0.02152) < 5 * sampled.std_error
    True
    """
    request = Request(
        method=method, samples=samples, precision=precision, seconds=seconds, seed=seed, options=options
    )
    return run_request(as_scenario(scenario, epsilon, terminals), request, _control(workers, client))


def importance(
    scenario: ScenarioLike,
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seed: int = 0,
    seconds: float | None = None,
    sites: bool = False,
) -> Findings[Importance]:
    """How much each link, node and shock matters.

    Parameters
    ----------
    scenario, epsilon, terminals, seed, seconds
        As for `estimate`.
    sites : bool
        For the weight that is expected to be cut off from the sources, in place of the unreliability.

    Returns
    -------
    Findings
        A row for each element, the most critical first: `kind`, `id`, `birnbaum` (the derivative of the
        unreliability by its probability) with its `std_error`, `criticality` (the share of the
        unreliability that would go if it never failed), `exact`, `trusted` and `proven`.

    Examples
    --------
    >>> first = importance("bridge", epsilon=0.1)[0]
    >>> first.kind, round(first.birnbaum, 4)
    ('link', 0.1062)
    """
    from relcore.questions.contact.importance import importance
    from relcore.questions.sites.importance import site_importance

    if sites:
        return site_importance(as_scenario(scenario, epsilon), seconds=seconds)
    return importance(as_scenario(scenario, epsilon, terminals), seed=seed, seconds=seconds)


def cuts(
    scenario: ScenarioLike,
    count: int = 10,
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seconds: float | None = None,
    site: str | None = None,
) -> Findings[Cut]:
    """The likeliest minimal sets of elements whose failure parts the terminals.

    Parameters
    ----------
    scenario, epsilon, terminals, seconds
        As for `estimate`.
    count : int
        How many to find.
    site : str, optional
        Find what cuts this site off from the sources, in place of what parts the terminals.

    Returns
    -------
    Findings
        A row for each cut, the likeliest first: its `probability`, and its `members` (`kind`, `id`).

    Examples
    --------
    >>> [len(cut.members) for cut in cuts("bridge")]
    [2, 2, 3, 3]
    """
    from relcore.questions.contact.cuts import likeliest_cuts, site_cuts

    if site is not None:
        return site_cuts(as_scenario(scenario, epsilon), site, count, seconds=seconds)
    return likeliest_cuts(as_scenario(scenario, epsilon, terminals), count, seconds=seconds)


def pairs(
    scenario: ScenarioLike,
    *,
    epsilon: float | None = None,
    terminals: Sequence[str] | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    seconds: float | None = None,
) -> Findings[Pair]:
    """The chance of lost contact between every two nodes.

    Parameters
    ----------
    scenario, epsilon, seed, workers, client, seconds
        As for `estimate`.
    terminals : list of str, optional
        The nodes to pair; all unless given.

    Returns
    -------
    Findings
        A row for each pair, the worst first: `source`, `target`, `estimate`, `interval`, `exact`,
        `trusted` and `proven`.

    Examples
    --------
    >>> table = pairs("bridge", epsilon=0.1).to_pandas()
    >>> len(table), round(float(table["estimate"].max()), 10)
    (6, 0.02152)
    """
    from relcore.questions.contact.pairs import all_pairs

    return all_pairs(as_scenario(scenario, epsilon), terminals, _control(workers, client), seed, seconds)


def what_if(
    scenario: ScenarioLike,
    *,
    links: Iterable[str] = (),
    nodes: Iterable[str] = (),
    shocks: Iterable[str] = (),
) -> Scenario:
    """The scenario with some elements down for certain.

    Parameters
    ----------
    scenario
        As for `estimate`.
    links, nodes, shocks : list of str
        Ids. Nodes may also be given by label.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> estimate(what_if("bridge", links=["1"])).estimate > 100 * estimate("bridge").estimate
    True
    """
    from relcore.planning.what_if import force_down
    from relcore.presenting.names import named_elements

    opened = as_scenario(scenario)
    return force_down(opened, named_elements(opened, links, nodes, shocks)).scenario


def improve(
    scenario: ScenarioLike,
    add: int | None = None,
    budget: float | None = None,
    *,
    target: float | str | None = None,
    sites: bool = False,
    precision: float | None = None,
    candidates: Iterable[Sequence] | None = None,
    failure: Any = None,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    seconds: float | None = None,
) -> Improvement:
    """The best links to build, or the cheapest that meet a target.

    Parameters
    ----------
    scenario, epsilon, terminals, seed, workers, client, seconds
        As for `estimate`.
    add : int, optional
        The most links to build.
    budget : float, optional
        The most that they may cost.
    target : float or str, optional
        The most unreliability that is allowed, such as 1e-5, "99.999%" or "five nines".
    sites : bool
        Lower the weight that is expected to be cut off from the scenario's sources. A `target` then binds
        every site that has any weight.
    precision : float, optional
        Of each answer that is compared, where it is not exact.
    candidates : list of (source, target) or (source, target, cost), optional
        Unless given, every absent pair, at a cost by length.
    failure : float, str or mapping, optional
        The new links' law, as text or as in a scenario file; ε unless given.

    Returns
    -------
    Improvement
        The unreliability `before` and `after`, the `links` and their `cost`, and whether the choice is
        `optimal`. With a target, `met`; if that is false there are no links, and `notes` say why.

    Examples
    --------
    >>> plan = improve("bridge", add=1, epsilon=0.1)
    >>> len(plan.links), round(plan.after / plan.before, 10)
    (1, 0.1)
    """
    from relcore.formats.scenario_file import read_law
    from relcore.model.law_text import parse_law
    from relcore.planning.improvement.improve import improve

    law = parse_law(failure) if isinstance(failure, str) else read_law(failure)
    opened, control = as_scenario(scenario, epsilon, terminals), _control(workers, client)
    aim: dict[str, Any] = {"target": target, "sites": sites, "precision": precision}
    return improve(opened, add, budget, candidates, law, control, seed, seconds, **aim)


def report(
    scenario: ScenarioLike,
    path: str | os.PathLike[str],
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seed: int | None = None,
    baseline: ScenarioLike | None = None,
    target: float | str | None = None,
) -> None:
    """Write one HTML file with the decision, the map, the sites, the outages and the weak points.

    It is about the sites where the scenario has sources, unless `terminals` are given.

    Parameters
    ----------
    scenario, epsilon, terminals, seed
        As for `estimate`.
    path : str or path
        The file, which is replaced whole or not at all.
    baseline : Scenario, str or path, optional
        The design that this one changes.
    target : float or str, optional
        As for `improve`.

    Examples
    --------
    >>> report("bridge", "bridge.html")
    >>> "Likeliest cuts" in Path("bridge.html").read_text("utf-8")
    True
    """
    from relcore.files import write_whole
    from relcore.reporting.report import report_html

    design, sites = as_scenario(scenario, epsilon, terminals), None if terminals is None else False
    before = None if baseline is None else as_scenario(baseline, epsilon, terminals)
    html = report_html(design, seed=seed, baseline=before, target=target, sites=sites)
    write_whole(Path(path).expanduser(), html.encode())


def _control(workers: int | None, client: Any) -> Control:
    return use_client(Control(workers=workers), client)

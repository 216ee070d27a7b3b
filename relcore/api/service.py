"""The public functions about service: which sites are cut off, how often, for how long, and by what."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from relcore.api.arguments import budget_for
from relcore.model.goals import contract_with
from relcore.model.length_limits import with_length_limit
from relcore.model.repairs import with_default_repair_time
from relcore.opening import ScenarioLike, as_scenario
from relcore.planning.ducts import CLEAR_KM, FOR_KM, WITHIN_METRES, Duct, shared_ducts
from relcore.questions.choosing import OUTAGES, SINGLE_FAILURES, Wish, choose
from relcore.questions.contact.outages.outages import Outages
from relcore.questions.findings import Findings
from relcore.questions.sites.answer import Sites
from relcore.questions.sites.hub import with_sources
from relcore.questions.sites.question import SitesQuestion
from relcore.questions.sites.single_failures import SingleFailure


def sites(
    scenario: ScenarioLike,
    sources: Iterable[str] | None = None,
    *,
    epsilon: float | None = None,
    mttr_hours: float | None = None,
    seed: int | None = 0,
    seconds: float | None = None,
    precision: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
    max_km: float | None = None,
    max_ms: float | None = None,
    max_stretch: float | None = None,
) -> Sites:
    """Each site's chance of being down, or cut off from every source that is up.

    Parameters
    ----------
    scenario : Scenario, str, path or networkx.Graph
    sources : iterable of str, optional
        Ids or unique labels, in place of the scenario's own.
    epsilon, mttr_hours : float, optional
        In place of the scenario's own.
    seed, workers, client
        As for `estimate`.
    seconds, precision : float, optional
        It stops when every site has `precision`, or after `seconds`; with neither, at 1% or 10 s.
    layer : str, optional
        As for `estimate`.
    max_km, max_ms, max_stretch : float, optional
        A site is served only within so many km of a source, so many ms of round trip at 100 km each, and so
        many times its distance with nothing failed. They replace the scenario's limit; `math.inf` lifts it.

    Returns
    -------
    Sites
        `sites` has a row for each node, the worst first: `id`, `estimate`, `bounds`, `trusted`, `proven`,
        `exact`, `std_error`, `weight` and, where repair times are known, `per_year` and `mean_hours`.
        `expected_cut_off` is the sum of weight × estimate, and `customer_hours` is that over a year. `saifi`
        (outages a year) and `saidi` (hours a year) are means over the weights, for connectivity alone.
        `notes` say what to know.

    Examples
    --------
    >>> import relcore
    >>> found = relcore.sites("bridge", ["s"], epsilon=0.1)
    >>> found.sites[0].id, round(found.sites[0].estimate, 5), found.proven
    ('t', 0.02152, True)
    """
    opened = with_default_repair_time(
        with_sources(as_scenario(scenario, epsilon, layer=layer), sources), mttr_hours
    )
    opened = with_length_limit(opened, max_km, max_ms, max_stretch)
    return SitesQuestion().solve(opened, budget_for(seed or 0, seconds, workers, client, precision)).found


def outages(
    scenario: ScenarioLike,
    period_hours: float | None = None,
    allow_hours: float | None = None,
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    site: str | None = None,
    mttr_hours: float | None = None,
    seed: int | None = 0,
    seconds: float | None = None,
    precision: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
    question: str | None = None,
) -> Outages:
    """How often the terminals lose contact, for how long, and the chance of breaking an allowance.

    Elements fail and are repaired independently at exponential times, starting from the steady state.

    Parameters
    ----------
    scenario : Scenario, str, path or networkx.Graph
    period_hours, allow_hours : float, optional
        A contract allows so many hours apart, in all, in each period. Unless given, the scenario's own.
    epsilon : float, optional
    terminals : iterable of str, or "all", optional
    site : str, optional
        Ask about this site and the scenario's sources, and not about the terminals.
    question : {"contact", "sites"}, optional
        As for `importance`. With no `site`, "sites" is about the worst one.
    mttr_hours : float, optional
        The repair time of any element whose law gives none, in place of the scenario's own.
    seed, workers, client
        As for `estimate`.
    seconds, precision : float, optional
        When to stop, on a network that is too wide to solve exactly.
    layer : str, optional
        As for `estimate`.

    Returns
    -------
    Outages
        `unreliability`; `per_year`, the mean number of outages in 8,760 h; `mean_hours` that one lasts; and
        `exact`, `trusted` and `proven` for those. `breach` is the chance of exceeding the allowance. It is an
        approximation, and `warnings` say where it may be off by over 5%.

    Raises
    ------
    InputError
        If an element that can fail has no repair time.

    Examples
    --------
    >>> import relcore
    >>> found = relcore.outages("bridge", 720, 0.072, epsilon=0.001, mttr_hours=4)
    >>> round(1 / found.per_year), round(found.mean_hours, 2), round(found.breach, 5)
    (114, 2.0, 0.0007)
    """
    opened = with_default_repair_time(as_scenario(scenario, epsilon, terminals, layer=layer), mttr_hours)
    wish = Wish(question=question, has_terminals=terminals is not None, options={"site": site})
    asked, notes = choose(OUTAGES, [opened], wish)
    contract = contract_with(opened.contract, period_hours, allow_hours)
    found = asked.outages(opened, contract, budget_for(seed, seconds, workers, client, precision))
    return replace(found, notes=(*found.notes, *notes))


def single_failures(
    scenario: ScenarioLike,
    sources: Iterable[str] | None = None,
    *,
    epsilon: float | None = None,
    seconds: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
    question: str | None = None,
) -> Findings[SingleFailure]:
    """Whom each link, node and shock cuts off from the sources by itself.

    Parameters
    ----------
    scenario, sources, epsilon, seconds, seed, workers, client
        As for `sites`.
    question : {"sites", "circuits"}, optional
        Needed only where the scenario asks another.
    layer : str, optional
        As for `estimate`.

    Returns
    -------
    Findings
        A row for each element: `kind`, `id`, its `probability`, the sites that it leaves `cut_off`, and
        their `weight`. The most weight expected to be cut off comes first.

    Examples
    --------
    >>> import relcore
    >>> worst = relcore.single_failures("bridge", ["s"])[0]
    >>> worst.kind, worst.id, worst.weight
    ('node', 's', 4.0)
    """
    opened = with_sources(as_scenario(scenario, epsilon, layer=layer), sources)
    asked, notes = choose(SINGLE_FAILURES, [opened], Wish(question=question, has_sources=sources is not None))
    return asked.single_failures(opened, budget_for(seed, seconds, workers, client)).with_notes(notes)


def ducts(
    scenario: ScenarioLike,
    within_metres: float = WITHIN_METRES,
    for_km: float = FOR_KM,
    clear_km: float = CLEAR_KM,
    *,
    seconds: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
) -> Findings[Duct]:
    """Routes that run side by side, and so may share a duct.

    Parameters
    ----------
    scenario : Scenario, str, path or networkx.Graph
    within_metres, for_km : float
        How close the routes must run, and for how long.
    clear_km : float
        What lies this near a site that two links both end at does not count.
    seconds, seed, workers, client
        As for `estimate`.

    Returns
    -------
    Findings
        A row for each group of routes, the longest first: its `links`, their `length_km` together, and the
        `failure` law of so much fibre. To accept one, add `Shock(name, row.failure, row.links)`.

    Examples
    --------
    >>> from relcore import Link, Node, Scenario, ducts
    >>> road = [(10.0, 50.0), (10.0, 50.1)]
    >>> twins = [Link(name, "a", "b", route=road) for name in ("main", "spare")]
    >>> [(row.links, round(row.length_km)) for row in ducts(Scenario([Node("a"), Node("b")], twins))]
    [(('main', 'spare'), 9)]
    """
    return shared_ducts(
        as_scenario(scenario), within_metres, for_km, clear_km, budget_for(seed, seconds, workers, client)
    )

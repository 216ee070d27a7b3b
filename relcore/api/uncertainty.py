"""The public function for uncertain rates."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from relcore.api.arguments import budget_for
from relcore.opening import ScenarioLike, as_scenario
from relcore.questions.choosing import UNCERTAINTY, Wish, choose
from relcore.questions.sites.hub import with_sources

if TYPE_CHECKING:
    from relcore.planning.uncertainty.uncertainty import Uncertainty


def uncertainty(
    scenario: ScenarioLike,
    *,
    question: str | None = None,
    target: float | str | None = None,
    terminals: Iterable[str] | None = None,
    sources: Iterable[str] | None = None,
    site: str | None = None,
    routing: str | None = None,
    epsilon: float | None = None,
    seed: int = 0,
    seconds: float | None = None,
    precision: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
) -> Uncertainty:
    """The range of an answer, given the spreads of the scenario's classes.

    Parameters
    ----------
    scenario, epsilon, terminals, seed, workers, client
        As for `estimate`.
    question, routing : str, optional
        As for `compare`. By default, the question that the page would open on.
    target : float or str, optional
        As for `improve`, in place of the scenario's own.
    sources : list of str, optional
        As for `sites`.
    site : str, optional
        Ask about this site, and not the worst.
    seconds : float, optional
        25 unless given.
    precision : float, optional
        Of each answer, where the draws have to be solved one by one.
    layer : str, optional
        As for `estimate`.

    Returns
    -------
    Uncertainty
        `nominal`, `mean`, and the 5th, 50th and 95th percentiles `low`, `median` and `high`; `chance_met`;
        `classes`, each with the answer at its own `low` and `high`; and for sites, `rows`.

    Examples
    --------
    >>> from relcore import Link, Node, Scenario
    >>> fibre = {"id": "fibre", "failure": 1e-3, "spread": 3}
    >>> links = [Link("1", "a", "b"), Link("2", "a", "b")]
    >>> found = uncertainty(Scenario([Node("a"), Node("b")], links, classes=[fibre], link_class="fibre"))
    >>> f"{found.low:.1e} to {found.high:.0e}"
    '1.1e-07 to 9e-06'
    """
    from relcore.planning.uncertainty.uncertainty import find_uncertainty

    opened = with_sources(as_scenario(scenario, epsilon, terminals, layer=layer), sources)
    wish = Wish(
        question=question,
        has_terminals=terminals is not None,
        has_sources=sources is not None,
        options={"routing": routing, "site": site},
    )
    asked, notes = choose(UNCERTAINTY, [opened], wish)
    found = find_uncertainty(asked, opened, budget_for(seed, seconds, workers, client, precision), target)
    return replace(found, notes=(*found.notes, *notes))

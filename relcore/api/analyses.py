"""The public functions that analyse a question."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relcore.api.arguments import budget_for
from relcore.model import Scenario
from relcore.opening import ScenarioLike, as_scenario
from relcore.planning.curves import Point, compare_designs
from relcore.planning.what_if import force_down
from relcore.presenting.names import named_elements
from relcore.questions.choosing import COMPARE, CUTS, IMPORTANCE, IMPROVE, PAIRS, REPORT, Wish, choose

if TYPE_CHECKING:
    from relcore.planning.improvement.results import Improvement
    from relcore.questions.contact.cuts import Cut
    from relcore.questions.contact.pairs import Pair
    from relcore.questions.findings import Findings


def importance(
    scenario: ScenarioLike,
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seed: int = 0,
    seconds: float | None = None,
    sites: bool = False,
    question: str | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
    by_class: bool = False,
) -> Findings[Any]:
    """How much each link, node and shock matters.

    Parameters
    ----------
    scenario, epsilon, terminals, seed, seconds, workers, client
        As for `estimate`.
    sites : bool
        For the weight that is expected to be cut off from the sources, in place of the unreliability.
    question : {"contact", "sites", "circuits"}, optional
        In place of the scenario's own. What is returned names the one that was asked, as `question`.
    by_class : bool
        Give a row for each class of plant, with the sums of its members' figures.
    layer : str, optional
        As for `estimate`.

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
    from relcore.questions.contact import class_importance
    from relcore.questions.findings import Findings

    opened = as_scenario(scenario, epsilon, terminals, layer=layer)
    wish = Wish(question=question, has_terminals=terminals is not None, for_sites=sites)
    asked, notes = choose(IMPORTANCE, [opened], wish)
    if by_class:
        class_importance.require_classes(opened)
    found = asked.importance(opened, budget_for(seed, seconds, workers, client)).with_notes(notes)
    return (
        Findings(class_importance.by_class(found, opened), found.notes, found.question) if by_class else found
    )


def cuts(
    scenario: ScenarioLike,
    count: int = 10,
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seconds: float | None = None,
    site: str | None = None,
    question: str | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
) -> Findings[Cut]:
    """The likeliest minimal sets of elements whose failure parts the terminals.

    Parameters
    ----------
    scenario, epsilon, terminals, seconds, seed, workers, client
        As for `estimate`.
    count : int
        How many to find.
    site : str, optional
        Find what cuts this site off from the sources, in place of what parts the terminals.
    question : {"contact", "sites"}, optional
        As for `importance`. With no `site`, "sites" is about the worst one.
    layer : str, optional
        As for `estimate`.

    Returns
    -------
    Findings
        A row for each cut, the likeliest first: its `probability`, and its `members` (`kind`, `id`).

    Examples
    --------
    >>> [len(cut.members) for cut in cuts("bridge")]
    [2, 2, 3, 3]
    """
    opened = as_scenario(scenario, epsilon, terminals, layer=layer)
    wish = Wish(question=question, has_terminals=terminals is not None, options={"site": site})
    asked, notes = choose(CUTS, [opened], wish)
    return asked.cuts(opened, count, budget_for(seed, seconds, workers, client)).with_notes(notes)


def pairs(
    scenario: ScenarioLike,
    *,
    epsilon: float | None = None,
    terminals: Sequence[str] | None = None,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
    seconds: float | None = None,
    question: str | None = None,
) -> Findings[Pair]:
    """The chance of lost contact between every two nodes.

    Parameters
    ----------
    scenario, epsilon, seed, workers, client, seconds
        As for `estimate`.
    terminals : list of str, optional
        The nodes to pair; all unless given.
    question : {"contact"}, optional
        Needed only where the scenario asks another.
    layer : str, optional
        As for `estimate`.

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
    opened = as_scenario(scenario, epsilon, layer=layer)
    asked, notes = choose(PAIRS, [opened], Wish(question=question, has_terminals=terminals is not None))
    return asked.pairs(opened, terminals, budget_for(seed, seconds, workers, client)).with_notes(notes)


def what_if(
    scenario: ScenarioLike,
    *,
    links: Iterable[str] = (),
    nodes: Iterable[str] = (),
    shocks: Iterable[str] = (),
    question: str | None = None,
) -> Scenario:
    """The scenario with some elements down for certain.

    Parameters
    ----------
    scenario
        As for `estimate`.
    links, nodes, shocks : list of str
        Ids. Nodes may also be given by label.
    question : str, optional
        The question that the new scenario carries, for `compare`, `report` and the other analyses.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> from relcore import estimate
    >>> estimate(what_if("bridge", links=["1"])).estimate > 100 * estimate("bridge").estimate
    True
    """

    opened = as_scenario(scenario)
    forced = force_down(opened, named_elements(opened, links, nodes, shocks))
    return forced if question is None else replace(forced, question=question)


def compare(
    baseline: ScenarioLike,
    *designs: ScenarioLike,
    question: str | None = None,
    routing: str | None = None,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seed: int | None = None,
    seconds: float | None = None,
    precision: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
) -> Findings[Point]:
    """One question's figure for each design, as failures get rarer. With one design, that is its curve.

    The curve runs over ε from 0.1 to 1e-6, and each design's own. If a design does not depend on ε, every
    probability is scaled instead.

    Parameters
    ----------
    baseline, *designs : Scenario, str, path or networkx.Graph
    question : {"contact", "sites", "hops", "traffic", "circuits"}, optional
        Unless given, the designs' own, or the one that the page would ask.
    routing : {"shortest", "optimal"}, optional
        As for `traffic`, which it implies.
    epsilon, terminals, seed, precision, workers, client
        As for `estimate`.
    seconds : float, optional
        For all the points together.
    layer : str, optional
        As for `estimate`.

    Returns
    -------
    Findings
        A `Result` for each design and point, which also has its `design`, its `scale`, and its `ratio` to
        the baseline's. `question` names what was asked.

    Examples
    --------
    >>> found = compare("bridge", what_if("bridge", links=["3"]))
    >>> found.question, found[0].epsilon, round(found[0].estimate, 5), round(found[6].estimate, 5)
    ('contact', 0.1, 0.02152, 0.0361)
    """
    terminals = terminals if terminals is None or isinstance(terminals, str) else list(terminals)
    opened = [as_scenario(design, epsilon, terminals, layer=layer) for design in (baseline, *designs)]
    wish = Wish(question=question, has_terminals=terminals is not None, options={"routing": routing})
    asked, notes = choose(COMPARE, opened, wish)
    names = ["baseline", *(f"design {number}" for number in range(1, len(opened)))]
    budget = budget_for(seed, seconds, workers, client, precision)
    return compare_designs(asked, names, opened, budget).points.with_notes(notes)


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
    layer: str | None = None,
    seconds: float | None = None,
    question: str | None = None,
) -> Improvement:
    """The best actions or links to buy, or the cheapest that meet a target.

    Parameters
    ----------
    scenario, epsilon, terminals, seed, workers, client, seconds
        As for `estimate`.
    add : int, optional
        The most links to build, or actions to buy.
    budget : float, optional
        The most that they may cost.
    target : float or str, optional
        The most unreliability that is allowed, such as 1e-5, "99.999%" or "five nines". With none of
        these three, the scenario's own target.
    question : {"contact", "sites", "circuits"}, optional
        As for `importance`.
    sites : bool
        Lower the weight that is expected to be cut off from the scenario's sources. A `target` then binds
        every site that has any weight.
    precision : float, optional
        Of each answer that is compared, where it is not exact.
    candidates : list of (source, target) or (source, target, cost), optional
        Unless given, the scenario's actions; with none, every absent pair, at a cost by length.
    failure : float, str or mapping, optional
        The new links' law, as text or as in a scenario file; ε unless given.
    layer : str, optional
        As for `estimate`.

    Returns
    -------
    Improvement
        The unreliability `before` and `after`, the `links` and their `cost`, and whether the choice is
        `optimal`; among actions, the ids in `actions`. With a target, `met`; if that is false nothing is
        bought, `closest` is the best that was found, and `notes` say why.

    Examples
    --------
    >>> plan = improve("bridge", add=1, epsilon=0.1)
    >>> len(plan.links), round(plan.after / plan.before, 10)
    (1, 0.1)
    """
    from relcore.model.law_text import parse_law
    from relcore.model.records import read_law
    from relcore.planning.improvement.improve import find_improvement
    from relcore.planning.improvement.results import Brief

    law = parse_law(failure) if isinstance(failure, str) else read_law(failure)
    brief = Brief(add=add, money=budget, target=target, candidates=candidates, law=law)
    opened = as_scenario(scenario, epsilon, terminals, layer=layer)
    wish = Wish(question=question, has_terminals=terminals is not None, for_sites=sites)
    asked, notes = choose(IMPROVE, [opened], wish)
    found = find_improvement(asked, opened, brief, budget_for(seed, seconds, workers, client, precision))
    return replace(found, notes=(*found.notes, *notes))


def report(
    scenario: ScenarioLike,
    path: str | os.PathLike[str],
    *,
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    seed: int | None = None,
    baseline: ScenarioLike | None = None,
    target: float | str | None = None,
    question: str | None = None,
    routing: str | None = None,
    seconds: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
) -> None:
    """Write one HTML file with the decision, the map, the sites, the outages and the weak points.

    Parameters
    ----------
    scenario, epsilon, terminals, seed, seconds, workers, client
        As for `estimate`.
    path : str or path
        The file, which is replaced whole or not at all.
    baseline : Scenario, str or path, optional
        The design that this one changes.
    target : float or str, optional
        As for `improve`, in place of the scenario's own.
    question, routing : str, optional
        As for `compare`.
    layer : str, optional
        As for `estimate`.

    Examples
    --------
    >>> report("bridge", "bridge.html")
    >>> "Likeliest cuts" in Path("bridge.html").read_text("utf-8")
    True
    """
    from relcore.files import write_whole
    from relcore.reporting.report import make_report

    design = as_scenario(scenario, epsilon, terminals, layer=layer)
    before = None if baseline is None else as_scenario(baseline, epsilon, terminals, layer=layer)
    wish = Wish(question=question, has_terminals=terminals is not None, options={"routing": routing})
    budget = budget_for(seed, seconds, workers, client)
    made = make_report(choose(REPORT, [design], wish), design, budget, baseline=before, target=target)
    write_whole(Path(path).expanduser(), made.html.encode())

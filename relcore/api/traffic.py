"""The public function for traffic."""

from typing import Any

from relcore.api.arguments import budget_for
from relcore.opening import ScenarioLike, as_scenario
from relcore.questions.traffic.answers import Traffic
from relcore.questions.traffic.question import TrafficQuestion


def traffic(
    scenario: ScenarioLike,
    routing: str = "shortest",
    *,
    epsilon: float | None = None,
    seed: int | None = None,
    seconds: float | None = None,
    precision: float | None = None,
    target: float | str | None = None,
    step: float | None = None,
    workers: int | None = None,
    client: Any = None,
    layer: str | None = None,
    growth: float | None = None,
    year: int | None = None,
) -> Traffic:
    """The chance that not all demands are carried, and the capacities that would meet a target.

    Parameters
    ----------
    scenario : Scenario, name, path or NetworkX graph
        It needs demands. A link with no capacity carries any load.
    routing : {"shortest", "optimal"}
        Equal splits over the shortest routes, as in IP networks, or any split that fits.
    epsilon : float, optional
        In place of the scenario's own ε.
    seed : int, optional
    seconds, precision : float, optional
        The run stops at the first of these; with neither, at 1% or 10 s. Sizing shares `seconds`, or has 60.
    target : float or str, optional
        Also size the links, to meet a chance of shortfall such as 1e-5 or an availability such as "99.999%".
    step : float, optional
        Capacity is added in multiples of this. By default, a power of ten that suits the loads.
    workers : int, optional
        Threads; all cores by default.
    client : distributed.Client, optional
        Draws the batches on a Dask cluster.
    layer : str, optional
        As for `estimate`.
    growth : float, optional
        Of every demand in a year, such as 0.2. `forecast` then has the year in which the target is
        `first_missed`, counted from today, and the `link` that is then likeliest to be overloaded.
    year : int, optional
        With a `growth`, answer and size the links for the demands of this year.

    Returns
    -------
    Traffic
        `shortfall` is a `Result`, and `failures` are the likeliest that lose traffic. `already_short` says
        where the demands do not fit with nothing failed, or is None. With shortest routing, `demands` and
        `links` have a row each, the worst first. With a target, `sizing` has the `links` to enlarge, their
        `cost`, a fresh run `after`, whether that `met` the target, and the demands' `growth`.

    Examples
    --------
    Two links share a demand that neither can carry alone.

    >>> from relcore import Demand, Link, Node, Scenario
    >>> pair = Scenario(
    ...     nodes=[Node("a"), Node("b")],
    ...     links=[Link("north", "a", "b", capacity=10), Link("south", "a", "b", capacity=10)],
    ...     demands=[Demand("calls", "a", "b", 15)],
    ... )
    >>> found = traffic(pair, epsilon=0.001, target=1e-5, step=5)
    >>> round(found.shortfall.estimate, 9), found.shortfall.exact
    (0.001999, True)
    >>> [(link.id, link.capacity) for link in found.sizing.links], found.sizing.met
    ([('north', 15.0), ('south', 15.0)], True)
    """
    budget = budget_for(seed, seconds, workers, client, precision)
    return (
        TrafficQuestion(routing)
        .solve_and_size(as_scenario(scenario, epsilon, layer=layer), target, step, budget, growth, year)
        .found
    )

"""The public function that estimates by any method."""

from collections.abc import Callable, Iterable
from typing import Any

from relcore.api.arguments import control_for
from relcore.measures.estimation import run_request
from relcore.methods.users.method import method_from
from relcore.opening import ScenarioLike, as_scenario
from relcore.runs.request import Request
from relcore.runs.result import Result


def estimate(
    scenario: ScenarioLike,
    method: str | Callable[..., Any] = "auto",
    epsilon: float | None = None,
    terminals: Iterable[str] | None = None,
    samples: int | None = None,
    precision: float | None = None,
    seconds: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    *,
    client: Any = None,
    layer: str | None = None,
    **options: Any,
) -> Result:
    """The probability that the terminals are apart or, with tiers, the expected cost.

    The run stops at the first of `samples`, `precision` and `seconds`; with none given, at 1% or 10 s.

    Parameters
    ----------
    scenario : Scenario, str, path or networkx.Graph
        A text is a file's path or a catalogue name, as for `load`.
    method : str or function
        One of those that ``relcore list`` shows. "auto" chooses, and is exact where that is quick.
        Your own ``function(network, count, rng)`` returns `count` independent observations of the
        unreliability. Several threads may call it at once.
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
    layer : {"links", "circuits"}, optional
        In place of the scenario's own. On "circuits" the network is the circuits that have paths.
    **options
        The method's own, which ``relcore list`` shows.

    Returns
    -------
    Result

    Raises
    ------
    InputError
        For a bad argument, a scenario that the method cannot take, or a mistake in your function.

    Examples
    --------
    >>> result = estimate("bridge", epsilon=0.1)
    >>> round(result.estimate, 10), result.exact
    (0.02152, True)
    >>> sampled = estimate("bridge", "crude", epsilon=0.1, samples=100_000, seed=1)
    >>> abs(sampled.estimate - 0.02152) < 5 * sampled.std_error
    True
    """
    request = Request.of(
        method_from(method), samples=samples, precision=precision, seconds=seconds, seed=seed, options=options
    )
    return run_request(
        as_scenario(scenario, epsilon, terminals, layer), request, control_for(workers, client)
    )

"""Rough importances from thinned sweeps. They speak for every element, but may miss what matters most."""

import numpy as np

from relcore.errors import InputError
from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.methods.frontier.backward import Derivatives, derivatives
from relcore.methods.frontier.order import OrderSearch
from relcore.methods.frontier.schedule import Schedule, make_schedule
from relcore.methods.frontier.sweeper import NARROWEST, work_per_width
from relcore.model.network import Floats, Network
from relcore.runs.runner import Runner

_SWEEPS = 8
_MOST_OVERRUN = 20  # times the work that a sweep was given, if even the narrowest needs more


def thinned_birnbaum(runner: Runner, network: Network, search: OrderSearch, seed: int, work: float) -> Floats:
    """Return the mean of several sweeps, each of about `work`, or zeros if none is that quick.

    Thinning keeps no state of probability 0, so an element that never fails, or always does,
    gets its derivative from sweeps that are steered as if it were like the others.
    """
    each = work_per_width(network, search.best)
    failure, width = network.element_failure, max(NARROWEST, int(work / each))
    if each * NARROWEST > _MOST_OVERRUN * work:
        return np.zeros(len(failure))
    is_certain = (failure == 0) | (failure == 1)
    typical = float(np.median(failure[~is_certain])) if not is_certain.all() else 0.01
    steering = np.where(failure == 0, typical / 2, np.where(failure == 1, 0.5, failure))
    versions = (network, with_failure(network, steering))
    schedules = [make_schedule(version, search.best.links) for version in versions for _ in range(_SWEEPS)]
    seeds = np.random.SeedSequence(seed).spawn(len(schedules))
    memory_gb = runner.memory_gb() / runner.workers
    tasks = [
        (network, schedule, memory_gb, width, own) for schedule, own in zip(schedules, seeds, strict=True)
    ]
    sweeps = [sweep.birnbaum for sweep in runner.map_counted(_sweep, tasks) if sweep]
    plain, as_steered = np.reshape(sweeps, (2, _SWEEPS, -1)).sum(axis=1) / _SWEEPS
    return np.where(is_certain, as_steered, plain)


def _sweep(
    network: Network,
    schedule: Schedule,
    memory_gb: float,
    width: int,
    seeds: np.random.SeedSequence,
    stop: Flag,
) -> Derivatives | None:
    """None once it is stopped."""
    found = derivatives(network, schedule, memory_gb, stop, width, np.random.default_rng(seeds))
    if found is None and not stop[0]:
        raise InputError(f"Importance needs more than the {memory_gb:.2g} GB that each worker may use.")
    return found

"""The chance that two nodes have no route between them within a length. Both must be up."""

import weakref
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relcore.errors import InputError
from relcore.figures import Figure
from relcore.graph.subnetworks import with_failure
from relcore.jit import Flag
from relcore.methods.reach.recording import record_routes
from relcore.methods.reach.routes import Routes
from relcore.methods.replay.replay import Replay
from relcore.model import Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Floats, network_of
from relcore.questions.contact.outages.repairs import repair_rates
from relcore.questions.question import Recording
from relcore.questions.sites.limited.rounds import Rounds
from relcore.questions.sites.limited.study import Repairs
from relcore.questions.sites.limits import missing_lengths_text
from relcore.runs.budget import Budget
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.runner import Runner, spending

_UNACCOUNTED = 0.05  # the most of the chance that trusted derivatives may leave out


class PairReach(NamedTuple):
    figure: Figure
    birnbaum: Floats | None  # by element, and 0 for one that is never or always down
    per_year: float | None  # outages


def solve_pair(scenario: Scenario, source: str, target: str, max_km: float, budget: Budget) -> PairReach:
    """The ends are node ids. Stopped early, it gives what it has, which may be no more than bounds."""
    budget, arrays = budget.with_stop_rule(), _arrays_of(scenario, source, target)
    site, goal = scenario.node_index[source], scenario.node_index[target]
    rounds = Rounds({site: max_km}, keeps_birnbaum=True)
    with spending(budget) as runner:
        routes = runner.call(lambda _stop: Routes(arrays.network, arrays.link_km, goal))
        rounds.gather(runner, routes, arrays.repairs, budget.precision or DEFAULT_PRECISION, budget.seed)
    known = rounds.known[site]
    is_accounted = known.figure.proven_range[1] <= (1 + _UNACCOUNTED) * known.accounted
    per_year = None if known.frequency is None else HOURS_A_YEAR * known.frequency
    return PairReach(known.figure, known.birnbaum if is_accounted else None, per_year)


def record_pair(
    scenario: Scenario, source: str, target: str, max_km: float, recording: Recording, runner: Runner
) -> Replay | None:
    """Return a replay with one row, or None if it must be exact and that takes too long."""
    arrays, index = _arrays_of(scenario, source, target), scenario.node_index

    def record(stop: Flag) -> Replay | None:
        routes = Routes(with_failure(arrays.network, recording.failure), arrays.link_km, index[target])
        columns = range(len(recording.failure))
        wishes = recording.work, recording.must_be_exact, recording.seed
        return record_routes(routes, {index[source]: max_km}, columns, *wishes, stop)

    return runner.call(record)


class _Arrays:
    def __init__(self, scenario: Scenario, ends: tuple[str, str]) -> None:
        if missing := missing_lengths_text(scenario):
            raise InputError(missing)
        self.network = network_of(scenario, ends)
        self.link_km = np.array([link.length_km for link in scenario.links], np.float64)
        self._rates = repair_rates(scenario)

    @cached_property
    def repairs(self) -> Repairs | None:
        return None if np.isnan(self._rates).any() else Repairs(self.network.element_failure, self._rates)


_ARRAYS: dict[int, _Arrays] = {}  # by the identity of a living scenario: its hash is as slow as its arrays


def _arrays_of(scenario: Scenario, source: str, target: str) -> _Arrays:
    """Hundreds of pairs may be asked of one scenario, and nothing here reads the arrays' terminals."""
    if id(scenario) not in _ARRAYS:
        _ARRAYS[id(scenario)] = _Arrays(scenario, (source, target))
        weakref.finalize(scenario, _ARRAYS.pop, id(scenario), None)
    return _ARRAYS[id(scenario)]

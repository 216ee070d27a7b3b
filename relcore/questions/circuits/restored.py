"""A circuit with no paths, which is restored over any route. That is contact between its ends."""

from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from relcore.figures import PROMISED_ERRORS, Figure, exactly
from relcore.graph.subnetworks import with_failure
from relcore.measures.estimation import run_request
from relcore.methods.replay.columns import OtherColumns, with_columns
from relcore.methods.replay.contact import record_contact
from relcore.methods.replay.replay import Replay
from relcore.model import Scenario, Shock
from relcore.model.goals import Contract
from relcore.model.network import network_of
from relcore.questions.circuits.breaches import Breach
from relcore.questions.circuits.plant import Plant
from relcore.questions.contact.importance import rank_elements
from relcore.questions.contact.outages.outages import find_outages
from relcore.questions.contact.outages.repairs import missing_repairs
from relcore.questions.contact.wide_importance import Slopes
from relcore.questions.question import Recording
from relcore.questions.sites.question import SitesQuestion
from relcore.questions.sites.within_length import record_pair, solve_pair
from relcore.runs.budget import Budget
from relcore.runs.runner import Runner

_NEGLIGIBLE = 1e-100


class Service(NamedTuple):
    """What is known of one circuit."""

    figure: Figure
    per_year: float | None = None
    breach: Breach = Breach()


class Restored:
    def __init__(self, plant: Plant, circuit: int) -> None:
        self._circuit = one = plant.circuits[circuit]
        self._element_count = len(plant.elements)
        beneath, self._columns = plant.beneath, list(range(len(plant.beneath.elements)))
        shocks = beneath.shocks
        if one.failure is not None:  # its own failure does as much as that of one of its ends
            name = next(
                name for number in count() if (name := f"circuit {number}") not in beneath.shock_index
            )
            shocks = (*shocks, Shock(name, one.failure, nodes=(one.source,)))
            self._columns.append(plant.own[circuit])
        self._scenario: Scenario = replace(beneath, shocks=shocks, terminals=(one.source, one.target))

    def solve(self, budget: Budget) -> Service:
        """Return its figure, and its frequency if that comes at no cost."""
        scenario, one = self._scenario, self._circuit
        if one.max_km is None:
            return Service(run_request(scenario, budget.request(), budget.control))
        pair = solve_pair(scenario, one.source, one.target, one.max_km, budget)
        return Service(pair.figure, pair.per_year)

    def with_outages(self, known: Service, contract: Contract | None, budget: Budget) -> Service:
        scenario, one = self._scenario, self._circuit
        if missing_repairs(scenario) or (known.per_year is not None and contract is None):
            return known
        if one.max_km is None:
            outages = find_outages(scenario, contract, budget)
        else:
            limited = replace(scenario, sources=(one.source,), max_km=one.max_km, max_stretch=None)
            outages = SitesQuestion(one.target).outages(limited, contract, budget)
        if not outages.trusted:
            return known
        figure = exactly(outages.unreliability) if outages.exact else known.figure
        return Service(figure, outages.per_year, Breach(outages.breach, is_rough=bool(outages.warnings)))

    def slopes(self, budget: Budget) -> Slopes:
        """Return each element's Birnbaum importance, with the range in which it is proven to lie."""
        scenario, one = self._scenario, self._circuit
        table = np.tile([[0.0], [0.0], [1.0]], len(self._columns))
        if one.max_km is None:
            position = {element: at for at, element in enumerate(scenario.elements)}
            for row in rank_elements(scenario, budget):
                margin = PROMISED_ERRORS * row.std_error
                table[:, position[row.element]] = (
                    row.birnbaum,
                    max(0.0, row.birnbaum - margin),
                    row.birnbaum + margin,
                )
        else:
            # The search passes over what never fails, so that is given a chance too small to matter.
            chances = np.array(scenario.probabilities)
            perfect = dict.fromkeys(compress(scenario.elements, chances == 0), _NEGLIGIBLE)
            pair = solve_pair(
                scenario.with_probabilities(perfect), one.source, one.target, one.max_km, budget
            )
            if pair.birnbaum is not None:
                table[0] = pair.birnbaum
                if pair.figure.exact:
                    table[1:, chances < 1] = pair.birnbaum[chances < 1]
        whole = np.zeros((3, self._element_count))
        whole[:, self._columns] = table
        return Slopes(*whole)

    def record(self, recording: Recording, runner: Runner) -> Replay | None:
        scenario, one = self._scenario, self._circuit
        own = recording._replace(failure=with_columns(recording.failure, self._columns))
        replay: Replay | None
        if one.max_km is None:
            replay = runner.call(record_contact, with_failure(network_of(scenario), own.failure), own.work)
        else:
            replay = record_pair(scenario, one.source, one.target, one.max_km, own, runner)
        return replay and OtherColumns(replay, self._columns)

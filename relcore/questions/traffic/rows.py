"""Each demand's and link's chance, and the likeliest failures, from what a run settled and sampled."""

import math
from functools import cache
from typing import Any

import numpy as np

from relcore.jit import Flag
from relcore.methods.limits import PROMISED_ERRORS, PROOF_RISK, binomial_limits
from relcore.methods.states.elements import links_down
from relcore.questions.traffic.answers import DemandRow, Failure, LinkRow
from relcore.questions.traffic.loads import Carried, WorstLoads
from relcore.questions.traffic.measure import TrafficMeasure
from relcore.questions.traffic.problem import Problem
from relcore.runs.bounds import Bounds
from relcore.runs.result import SMALLEST, Result
from relcore.runs.trust import CLOSE, HANDFUL

_MOST_FAILURES = 20
_IMPOSSIBLE = {"estimate": 0.0, "std_error": 0.0, "bounds": (0.0, 0.0)} | dict.fromkeys(
    ("exact", "trusted", "proven"), True
)


class Chances:
    """A part's chance is what is settled, plus the open probability times a binomial share."""

    def __init__(self, measure: TrafficMeasure, whole: Result) -> None:
        self._whole, demands = whole, measure.enumeration.router.offered.position
        self._only_demand = demands[0] if len(demands) == 1 else None  # it is hit in every shortfall
        self._settled = measure.sampled[0] if measure.sampled else measure.enumeration.settled
        self._batch = measure.sampled[1] if measure.sampled else None
        self._shares = cache(lambda hits, count: binomial_limits(hits, count, PROOF_RISK / 2))

    def of(self, part: int) -> dict[str, Any]:
        if part == self._only_demand:
            return {name: getattr(self._whole, name) for name in _IMPOSSIBLE}
        low, open_mass = min(1.0, float(self._settled.parts[part])), self._settled.open_mass
        if not (low or open_mass):
            return _IMPOSSIBLE
        bounds = Bounds((0.0, self._whole.bounds[1] if open_mass else 1.0))
        bounds.narrow(low, low + open_mass)
        hits, count = (int(self._batch.hits[part]), self._batch.value.count) if self._batch else (0, 0)
        share = hits / count if count else 0.0
        least, most = (low + open_mass * end for end in (self._shares(hits, count) if count else (0, 1)))
        # No part is likelier than the whole, whatever the noise in its samples.
        estimate = min(bounds.clip(low + open_mass * share), max(low, self._whole.estimate))
        spread = open_mass * math.sqrt(share * (1 - share) / (count or 1))
        is_proven = estimate >= SMALLEST and (most <= CLOSE * least or hits >= HANDFUL)
        is_exact = is_proven and not open_mass
        return {
            "estimate": estimate,
            "std_error": max(spread, max(estimate - least, most - estimate) / PROMISED_ERRORS),
            "bounds": (low, low) if is_exact else bounds.interval,
            "exact": is_exact,
            "trusted": is_proven,
            "proven": is_proven,
        }


def demand_rows(problem: Problem, chances: Chances) -> tuple[DemandRow, ...]:
    rows = (
        DemandRow(
            id=demand.id,
            **(chances.of(part) if demand.volume else _IMPOSSIBLE),
            source=demand.source,
            target=demand.target,
            volume=demand.volume,
        )
        for part, demand in enumerate(problem.scenario.demands)
    )
    return tuple(sorted(rows, key=lambda row: -row.estimate))


def link_rows(
    problem: Problem, chances: Chances, usual: Carried, worst: WorstLoads | None
) -> tuple[LinkRow, ...]:
    scenario, can_overload = problem.scenario, problem.shortest.can_overload
    rows = (
        LinkRow(
            id=link.id,
            **(chances.of(len(scenario.demands) + place) if can_overload[place] else _IMPOSSIBLE),
            capacity=link.capacity,
            load=usual.loads[link.id],
            worst_load=float(worst.load[place]) if worst else None,
            worst_failure=scenario.elements[worst.cause[place]]
            if worst and worst.cause[place] >= 0
            else None,
        )
        for place, link in enumerate(scenario.links)
    )
    return tuple(sorted(rows, key=lambda row: -row.estimate))


def likeliest_failures(problem: Problem, measure: TrafficMeasure, stop: Flag) -> tuple[Failure, ...]:
    """None where nothing need fail. A set is likelier than any that holds it, so it is met first."""
    elements, enumeration = problem.elements, measure.enumeration
    found = [enumeration.tree.failed_in(state) for state in enumeration.settled.short_states.tolist()]
    logs = np.log(elements.failure).tolist()
    least: list[frozenset[int]] = []
    for failed in sorted(found, key=lambda failed: -math.fsum(logs[element] for element in failed)):
        if len(least) < _MOST_FAILURES and not any(other <= failed for other in least):
            least.append(failed)
    if not least or not least[0]:
        return ()
    marks = np.array([[element in failed for element in range(len(logs))] for failed in least])
    are_cut = problem.shortest.loads(links_down(elements, marks), stop).is_cut
    return tuple(
        Failure(
            float(elements.failure[members].prod()),
            tuple(problem.scenario.elements[position] for position in sorted(elements.position[members])),
            bool(is_cut),
        )
        for members, is_cut in zip(marks, are_cut, strict=True)
    )

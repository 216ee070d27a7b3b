"""The capacity that can be bought: whole steps on each link, in both its directions, at a cost by length."""

import math
from dataclasses import dataclass
from statistics import median

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from relcore.methods.traffic.router import TOLERANCE, capacities_of, either_way, in_either_way
from relcore.model import Scenario
from relcore.model.network import Bools, Floats
from relcore.questions.traffic.answers import Upgrade
from relcore.questions.traffic.loads import rounded

_FREE = 1e-6  # of the longest link: what the search charges for one of no length, so that it adds no waste
_MOST_NODES, _MOST_SECONDS, _GAP = 300, 3.0, 1e-4


@dataclass(frozen=True)
class Offer:
    existing: Floats  # on each way, and infinite where that is unlimited
    step: float
    length: Floats
    length_unit: str
    notes: tuple[str, ...]

    @property
    def price(self) -> Floats:
        """Of a step on each link, in any unit."""
        return np.maximum(self.length / (self.length.max() or 1.0), _FREE)

    def capacity(self, steps: Floats) -> Floats:
        return self.existing + self.step * np.repeat(steps, 2)

    def steps_for(self, load: Floats) -> Floats:
        """On each link, for the loads on its ways."""
        return np.ceil(np.maximum(0.0, either_way(load / (1 + TOLERANCE / 2) - self.existing)) / self.step)

    def upgrades(self, scenario: Scenario, steps: Floats) -> tuple[Upgrade, ...]:
        """Every link whose capacity is not what the scenario has."""
        changed = (steps > 0) | in_either_way(self.existing != capacities_of(scenario))
        capacity, cost = self.capacity(steps), steps * self.step * self.length
        return tuple(
            Upgrade(
                id=scenario.links[link].id,
                before=float(self.existing[2 * link]),
                capacity=rounded(capacity[2 * link]),
                cost=float(cost[link]),
                added=rounded(steps[link] * self.step),
                capacity_back=None
                if scenario.links[link].capacity_back is None
                else rounded(capacity[2 * link + 1]),
            )
            for link in np.flatnonzero(changed)
        )


def offer_for(scenario: Scenario, step: float) -> Offer:
    existing, notes = capacities_of(scenario), []
    if np.isinf(existing).all():
        existing = np.zeros(len(existing))
        notes.append("No link had a capacity, so all are sized from nothing.")
    known = [link.length_km for link in scenario.links if link.length_km is not None]
    usual = median(known) if known else 1.0
    if 0 < len(known) < len(scenario.links):
        notes.append(f"Links with no length are costed at the median, {usual:g} km.")
    length = np.array([usual if link.length_km is None else link.length_km for link in scenario.links])
    return Offer(existing, step, length, "km" if known else "links", tuple(notes))


def cheapest(price: Floats, most: Floats, whole: Bools, *rows: LinearConstraint) -> Floats | None:
    """The best solution found of a mixed integer program, whose variables run from 0 to `most`."""
    options = {"node_limit": _MOST_NODES, "time_limit": _MOST_SECONDS, "mip_rel_gap": _GAP}
    found = milp(price, integrality=whole, bounds=Bounds(0, most), constraints=rows, options=options)
    return (
        None if found.x is None or not math.isfinite(found.fun) else np.where(whole, found.x.round(), found.x)
    )

"""Demands that are listed once for each pair of nodes, and may be meant both ways."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from relcore.model.parts import Demand
from relcore.model.scenario import Scenario

ONE_WAY = "Each pair of nodes is listed once, and its demand is run one way only."


def lists_pairs_once(demands: Iterable[Any]) -> bool:
    pairs = {(demand.source, demand.target) for demand in demands}
    return bool(pairs) and not any((target, source) in pairs for source, target in pairs)


def with_demands_both_ways(scenario: Scenario) -> Scenario:
    """Give each demand an equal one back, unless its pair has one already."""
    pairs = {(demand.source, demand.target) for demand in scenario.demands}
    demands = {demand.id: demand for demand in scenario.demands}
    for demand in scenario.demands:
        if (demand.target, demand.source) not in pairs:
            name = f"{demand.id} back"
            while name in demands:
                name += "'"
            demands[name] = Demand(name, demand.target, demand.source, demand.volume)
    return replace(scenario, demands=tuple(demands.values()))

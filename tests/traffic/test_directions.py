"""Links whose two directions differ in metric or capacity."""

from dataclasses import replace
from itertools import product

import pytest

import relcore
from relcore import Demand, Link, Node, Scenario
from relcore.questions.traffic.loads import carried, with_assumed_capacities
from relcore.reporting.changes import changes
from relcore.runs.budget import Budget
from tests.support import close
from tests.traffic import naive
from tests.traffic.test_sizing import uneven


def pair(**fields):
    """8 from a to b, and 3 back."""
    demands = [Demand("out", "a", "b", 8), Demand("home", "b", "a", 3)]
    return Scenario([Node("a"), Node("b")], [Link("1", "a", "b", **fields)], demands=demands)


def test_each_direction_is_routed_by_its_own_metric():
    links = [Link("ab", "a", "b", metric_back=50), Link("ac", "a", "c"), Link("cb", "c", "b")]
    triangle = replace(pair(), nodes=[Node(name) for name in "abc"], links=links)
    assert carried(triangle).both_ways == {"ab": (8, 0), "ac": (0, 3), "cb": (0, 3)}


def test_the_fuller_direction_is_the_one_reported():
    found = relcore.traffic(pair(capacity=10, capacity_back=2))
    assert "with 3 on a capacity of 2" in found.already_short
    assert (found.links[0].load, found.links[0].worst_use) == (3, 1.5)
    assert {row.id: row.estimate for row in found.demands} == close({"out": 0.001, "home": 1})


def test_an_assumed_capacity_leaves_a_given_way_back_alone():
    scenario = pair(capacity_back=9)
    flipped = replace(scenario, links=[Link("1", "b", "a", capacity_back=9)])
    assert with_assumed_capacities(flipped, 1, Budget()).links[0].capacities == (3, 9)


@pytest.mark.parametrize(("capacity", "sized"), [(10, (12, 4)), (None, (None, 4))])
def test_sizing_adds_to_both_directions_and_the_report_counts_it(capacity, sized):
    scenario = pair(capacity=capacity, capacity_back=2)
    sizing = relcore.traffic(scenario, target=0.01, step=2).sizing
    design = sizing.applied_to(scenario)
    assert (sizing.met, sizing.cost, design.links[0].capacities) == (True, 2, sized)
    assert "(4 back)" in changes(scenario, design, {}).listings[0].table()[1][0][2]


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
def test_sizing_finds_the_cheapest_steps(routing):
    plain, target = uneven(1), 1.5e-3
    backs = zip(plain.links, [1, 0, 0, 4, 1], [3, 1, 2, 1, 4], strict=True)
    links = [replace(link, capacity_back=capacity, metric_back=metric) for link, capacity, metric in backs]
    scenario = replace(plain, links=links)

    def cost(steps):
        return sum(2 * count * link.length_km for count, link in zip(steps, links, strict=True))

    def meets(steps):
        grown = [
            replace(link, capacity=link.capacity + 2 * count, capacity_back=link.capacity_back + 2 * count)
            for link, count in zip(links, steps, strict=True)
        ]
        return relcore.traffic(replace(scenario, links=grown), routing).shortfall.estimate <= target

    sizing = relcore.traffic(scenario, routing, target=target, step=2).sizing
    assert sizing.after.estimate == close(naive.chances(sizing.applied_to(scenario), routing)["shortfall"])
    assert 0 < sizing.cost == cost(next(filter(meets, sorted(product(range(4), repeat=5), key=cost))))


def test_a_matrix_that_lists_each_pair_once_is_pointed_out():
    found = [relcore.traffic(relcore.load("polska", demands_both_ways=both)) for both in (False, True)]
    assert [any("run one way" in note for note in one.notes) for one in found] == [True, False]

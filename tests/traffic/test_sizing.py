import math
import random
from dataclasses import replace
from itertools import product

import pytest

import relcore
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.sizing import by_loads
from tests.support import bridge, close
from tests.traffic import naive
from tests.traffic.naive import network

STEP = 2


def uneven(seed):
    """The bridge, with lengths, probabilities, capacities and demands drawn at random."""
    draw, plain = random.Random(seed), bridge()
    links = [
        replace(
            link,
            capacity=draw.choice([1, 2, 3]),
            length_km=draw.randint(1, 9),
            failure=10 ** -draw.uniform(2, 3.5),
        )
        for link in plain.links
    ]
    demands = [relcore.Demand(str(n), *draw.sample("suvt", 2), draw.choice([1, 2])) for n in range(4)]
    return replace(plain, links=links, demands=demands)


def grown(scenario, factor):
    return replace(scenario, demands=[replace(one, volume=one.volume * factor) for one in scenario.demands])


def least_cost(scenario, routing, target):
    """Every design in order of cost, each judged exactly."""

    def cost(steps):
        return sum(STEP * count * link.length_km for count, link in zip(steps, scenario.links, strict=True))

    for steps in sorted(product(range(4), repeat=len(scenario.links)), key=cost):
        links = [
            replace(link, capacity=link.capacity + STEP * n)
            for link, n in zip(scenario.links, steps, strict=True)
        ]
        if relcore.traffic(replace(scenario, links=links), routing).shortfall.estimate <= target:
            return cost(steps)
    raise AssertionError


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
@pytest.mark.parametrize("seed", range(3))
def test_a_small_network_gets_the_cheapest_capacities_and_its_true_growth(routing, seed):
    scenario, target = uneven(seed), 1.5e-3
    sizing = relcore.traffic(scenario, routing, target=target, step=STEP).sizing
    sized = sizing.applied_to(scenario)
    assert sizing.met
    assert sizing.after.estimate == close(naive.chances(sized, routing)["shortfall"])
    assert sizing.cost == least_cost(scenario, routing, target)
    for design, factor in ((scenario, sizing.growth), (sized, sizing.growth_after)):
        assert naive.chances(grown(design, factor), routing)["shortfall"] <= target
        assert naive.chances(grown(design, 1.011 * factor), routing)["shortfall"] > target


@pytest.mark.slow
@pytest.mark.parametrize(("epsilon", "target"), [(1e-4, 1e-6), (0.02, 5e-3)])
def test_descent_alone_meets_the_target_and_comes_near_the_program(epsilon, target, monkeypatch):
    scenario = with_assumed_demands(relcore.load("dodecahedron").at(epsilon), "uniform")
    best = relcore.traffic(scenario, seed=1, precision=0.1, target=target, step=5).sizing
    monkeypatch.setattr(by_loads, "_MOST_NEEDS_IN_PROGRAM", 0)
    quick = relcore.traffic(scenario, seed=1, precision=0.1, target=target, step=5).sizing
    assert best.met
    assert quick.met
    assert best.cost <= quick.cost <= 1.05 * best.cost
    again = relcore.traffic(quick.applied_to(scenario), seed=99).shortfall
    assert target / 3 < again.estimate <= target + 4 * again.std_error
    assert "sized from nothing" in quick.notes[0]


def test_a_target_that_cuts_alone_miss_needs_more_links():
    sizing = relcore.traffic(network([("a", "b", 1)], [("a", "b", 2)]), target=1e-4).sizing
    assert (sizing.met, sizing.links, sizing.growth) == (False, (), None)
    assert "cut off is at least 0.001" in sizing.notes[0]


@pytest.mark.parametrize(("capacities", "growth"), [((5, 10), 1.25), ((1e15, None), math.inf)])
def test_a_network_that_meets_the_target_gets_nothing(capacities, growth):
    scenario = network([("a", "b", capacity) for capacity in capacities], [("a", "b", 4)])
    sizing = relcore.traffic(scenario, target=1e-5).sizing
    assert (sizing.met, sizing.links, sizing.growth) == (True, (), growth)

from dataclasses import replace

import relcore
from relcore.presenting.names import Names
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.listings import failures_listing
from relcore.questions.traffic.loads import carried, routes_of, with_assumed_capacities
from relcore.questions.traffic.pasting import pasted_demands
from relcore.runs.budget import Budget
from relgui.questions.traffic.lesson import LESSON
from tests.support import bridge, close
from tests.traffic.naive import network


def test_assumed_capacities_just_survive_any_single_failure_and_are_marked():
    scenario = with_assumed_demands(bridge(), "gravity")
    scenario = replace(scenario, links=[replace(scenario.links[0], capacity=99), *scenario.links[1:]])
    found = relcore.traffic(sized := with_assumed_capacities(scenario, 0.1, Budget()))
    assert sized.links[0].capacity == 99
    assert all(row.capacity - 0.1 < row.worst_load <= row.capacity for row in found.links if row.id != "1")
    assert min(len(failure.members) for failure in found.failures) == 2
    assert sum("are assumed" in warning for warning in found.shortfall.warnings) == 2
    (left,) = pasted_demands(sized, "s,t,1").offers[0].scenario.assumptions
    assert left.text.startswith("The capacities of 4 links are assumed")
    volumes = {(one.source, one.target): one.volume for one in sized.demands}
    assert volumes["u", "v"] / volumes["s", "t"] == close(9 / 4, 1e-3)


def test_one_state_shows_its_routes_and_what_overflows():
    scenario = network([("a", "b", 3), ("a", "b", 3), ("b", "c", 9)], [("a", "c", 4), ("c", "b", 1)])
    assert routes_of(scenario, scenario.demands[0]) == {"1": 0.5, "2": 0.5, "3": 1}
    state = carried(relcore.what_if(scenario, links=["1"]))
    assert (state.loads, state.lost, state.overloaded) == ({"1": 0, "2": 4, "3": 4}, ("1",), ("2",))
    assert (state.hit, state.cut_off) == (("1",), ())
    assert carried(relcore.what_if(scenario, nodes=["a"]), "optimal").cut_off == ("1",)


def test_a_routing_that_fits_shows_no_link_as_overloaded():
    scenario = network([("a", "b", 3), ("a", "c", 9), ("c", "b", 9)], [("a", "b", 5)])
    state = carried(scenario, "optimal")
    assert not state.trouble
    assert (state.loads["1"], state.both_ways["2"][0]) == (3, close(2, 1e-6))


def test_failures_that_tie_with_those_listed_are_counted():
    ring = [(str(node), str((node + 1) % 12), 9) for node in range(12)]
    scenario = network(ring, [("0", "6", 1)])
    found = relcore.traffic(scenario)
    assert (len(found.failures), found.tied_failures) == (20, 6 * 6 - 20)
    assert failures_listing(found, Names(scenario)).about.startswith(
        "At least 36 failures have a probability"
    )


def test_the_lesson_says_what_its_network_does():
    scenario = LESSON.scenario()
    apart, lost = relcore.estimate(scenario).estimate, relcore.traffic(scenario).shortfall.estimate
    assert apart == close(1.2e-8, 0.01)
    assert 300_000 < lost / apart < 350_000
    assert {len(failure.members) for failure in relcore.traffic(scenario, "optimal").failures} == {2}

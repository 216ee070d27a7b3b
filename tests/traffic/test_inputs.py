from dataclasses import replace

import pytest

import relcore
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.loads import carried, routes_of, with_assumed_capacities
from relcore.questions.traffic.pasting import pasted_capacities, pasted_demands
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
    (left,) = pasted_demands(sized, "s,t,1").assumptions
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


@pytest.mark.parametrize(
    "text",
    [
        "s,t,1.5\nu,s,1200",
        "\ufeffFrom\tTo\tGbit/s\r\ns\tt\t1,5\t\r\n\r\nu\ts\t1.200\r\n",
        "1;s;t;1,5\n2;u;s;1200",
        "s t 1.5\nu  s 1200",
        "\ts\tt\ns\t-\t1.5\nu\t1,200\t0",
        "from/to,s,t\ns,,1.5\nu,1200",
    ],
)
def test_pasted_demands(text):
    found = pasted_demands(bridge(), text).demands
    assert found == (relcore.Demand("1", "s", "t", 1.5), relcore.Demand("2", "u", "s", 1200))


def test_pasted_capacities():
    found = pasted_capacities(bridge(), "link,capacity\n1,10\nt,v,40\nv,t,40")
    assert [link.capacity for link in found.links] == [10, None, None, None, 40]


@pytest.mark.parametrize(
    ("paste", "text", "message"),
    [
        (pasted_demands, "s,t,1\ns,x,2", "Line 2: No node .* 'x'"),
        (pasted_demands, "s,t,ten\ns,u,2", "Line 1: .*'ten'"),
        (pasted_demands, "s,t,-1", "Line 1: Demand '1'"),
        (pasted_demands, "s,s,1", "starts and ends"),
        (pasted_demands, "s\tt\t1,000", "could be 1000 or 1.000"),
        (pasted_demands, "s,t,1,000", "Line 1"),
        (pasted_demands, "", "No demand was found"),
        (pasted_capacities, "s,t,5", "no link joins 's' and 't'"),
        (pasted_capacities, "s,u,5\nu,s,6", "Line 2: link '1' has another capacity"),
        (pasted_capacities, "9,5", "no link with the id '9'"),
    ],
)
def test_bad_rows_are_refused_by_line(paste, text, message):
    with pytest.raises(relcore.InputError, match=message):
        paste(bridge(), text)


def test_the_lesson_says_what_its_network_does():
    scenario = LESSON.scenario()
    apart, lost = relcore.estimate(scenario).estimate, relcore.traffic(scenario).shortfall.estimate
    assert apart == close(1.2e-8, 0.01)
    assert 300_000 < lost / apart < 350_000
    assert {len(failure.members) for failure in relcore.traffic(scenario, "optimal").failures} == {2}

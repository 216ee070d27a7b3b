from dataclasses import replace

import pytest
from hypothesis import given, settings

import relcore
from relcore import InputError
from relcore.model import Circle, Fixed, Link, Node, Scenario, Shock
from relcore.model.law_text import law_from_availability
from relcore.model.touching import Ground
from relcore.planning.curves import trace_curves
from relcore.planning.units import touched_by_region
from relcore.questions.contact.harm import terminals_cut_off
from relcore.questions.contact.question import ContactQuestion
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from tests import naive
from tests.support import bridge, close, small_scenarios


@settings(max_examples=25)
@given(small_scenarios(most_links=6))
def test_pairs_agree_with_enumeration_and_the_worst_come_first(scenario):
    rows, count = relcore.pairs(scenario), len(scenario.nodes)
    assert len({frozenset((row.source, row.target)) for row in rows}) == count * (count - 1) // 2
    expected = [naive.unreliability(scenario.at(terminals=[row.source, row.target])) for row in rows]
    assert [row.estimate for row in rows] == close(expected)
    assert expected == close(sorted(expected, reverse=True))


def test_pairs_among_chosen_nodes():
    assert [(row.source, row.target) for row in relcore.pairs(bridge(), terminals=["u", "v"])] == [("u", "v")]


def test_a_stopped_analysis_says_so():
    control = Control()
    control.cancel()
    found = ContactQuestion().pairs(bridge(), None, Budget(control=control))
    assert (found, found.complete) == ([], False)
    assert "after 0 of 6 pairs" in found.notes[0]


def test_forcing_down_gives_the_new_answer():
    assert relcore.estimate(relcore.what_if(bridge(epsilon=0.1), nodes=["u"])).estimate == close(0.19)
    with pytest.raises(InputError, match="no link with the id '9'"):
        relcore.what_if(bridge(), links=["9"])


def test_an_outage_names_who_is_cut_off():
    scenario = bridge(shocks=[Shock("flood", Fixed(0.01), ["3"], ["s"])])
    outage = terminals_cut_off(relcore.what_if(scenario, shocks=["flood"], links=["4"]))
    assert outage.lost_links == ("1", "2", "3", "4")
    assert (outage.cut_off, outage.terminals) == (("s", "u"), ("s",))


def test_of_two_parted_terminals_the_lone_one_is_cut_off():
    for links, lone in ((("1", "2"), "s"), (("4", "5"), "t")):
        assert terminals_cut_off(relcore.what_if(bridge(), links=links)).cut_off == (lone,)


def test_designs_share_one_axis():
    by_epsilon = trace_curves(ContactQuestion(), [bridge()], Budget())
    assert (by_epsilon.is_scaled, by_epsilon.points[0][0][1].estimate) == (False, close(0.02152))
    mixed = trace_curves(
        ContactQuestion(), [bridge(epsilon=0.01), bridge(epsilon=0.02).scaled(0.5)], Budget()
    )
    assert mixed.is_scaled
    assert [line[0][1].estimate for line in mixed.points] == close([0.02152] * 2)


def test_availability_keeps_its_nines():
    assert law_from_availability("99,9999999 %") == Fixed(1e-9)
    with pytest.raises(InputError, match="percentage"):
        law_from_availability("99.9")


def test_a_circle_takes_the_links_that_pass_through_it():
    places = zip(bridge().nodes, [(0, 0), (2, 1), (2, -1), (4, 0)], strict=True)
    ground = Ground([replace(node, x=x, y=y) for node, (x, y) in places], bridge().links)
    assert ground.touched(Circle(2, 0, 0.5)) == (["3"], [])
    assert ground.touched(Circle(4.2, 0, 0.3)) == (["4", "5"], ["t"])


def test_a_region_is_measured_on_the_globe():
    scenario = Scenario([Node("a", lon=179, lat=60), Node("b", lon=-179, lat=60)], [Link("1", "a", "b")])
    assert touched_by_region(scenario, 180, 60, 50) == [("link", "1")]
    assert len(touched_by_region(scenario, 180, 60, 60)) == 3
    with pytest.raises(InputError, match="lon and lat"):
        touched_by_region(replace(scenario, nodes=[Node("a"), Node("b")]), 0, 0, 1)

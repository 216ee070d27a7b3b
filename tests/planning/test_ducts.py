from dataclasses import replace

import pytest

import relcore
from relcore import InputError
from relcore.model import FibreCuts, Link, Node, Scenario
from relcore.model.geography import route_km
from relcore.planning.ducts import shared_ducts, with_ducts
from tests.support import bridge, close

KM = 1 / 111.195  # in degrees, near the equator


def routed(routes, east=0.0):
    """Routes in km. Those that end at one point share a site there."""
    lines = {
        name: [((east + x * KM + 180) % 360 - 180, y * KM) for x, y in route]
        for name, route in routes.items()
    }
    nodes = {
        end: Node(str(end), lon=end[0], lat=end[1]) for line in lines.values() for end in (line[0], line[-1])
    }
    links = [
        Link(name, str(line[0]), str(line[-1]), route_km(line), FibreCuts(), line)
        for name, line in lines.items()
    ]
    return Scenario(tuple(nodes.values()), tuple(links))


def lengths(found):
    return {"".join(duct.links): duct.length_km for duct in found}


@pytest.mark.parametrize("east", [0, 179.9])
def test_each_stretch_goes_to_all_the_routes_on_it(east):
    scenario = routed(
        {
            "a": [(0, 0), (40, 0)],
            "b": [(5, 9), (5, 0.03), (30, 0.03), (30, 9)],
            "c": [(20, -9), (20, -0.03), (30, -0.03), (30, -9)],
            "crossing": [(35, -9), (35, 9)],
            "apart": [(0, -0.3), (15, -0.3)],
        },
        east,
    )
    assert lengths(shared_ducts(scenario)) == close({"ab": 15, "abc": 10}, 0.03)


def test_leaving_a_shared_site_together_is_no_duct():
    scenario = routed({"a": [(0, 0), (4, 0), (30, 9)], "b": [(0, 0), (4, 0), (30, -9)]})
    assert not shared_ducts(scenario, clear_km=3)
    assert lengths(shared_ducts(scenario, clear_km=1)) == close({"ab": 3.17}, 0.03)


def test_an_accepted_duct_is_a_shock_and_is_not_proposed_again():
    scenario = routed({"a": [(0, 0), (50, 0)], "b": [(0, 0), (50, 0)]})
    accepted = with_ducts(scenario, shared_ducts(scenario))
    assert relcore.estimate(accepted).estimate == close(2.7e-3 * 48 * 12 / 8760, 0.01)
    assert not shared_ducts(accepted)
    assert not shared_ducts(replace(scenario, links=scenario.links[:1]))


def test_it_needs_routes():
    with pytest.raises(InputError, match="No link has a route"):
        shared_ducts(bridge())


@pytest.mark.parametrize("west", [8, 179])
def test_a_segment_is_straight_in_longitude_and_latitude(west):
    dotted = [((west + step / 10 + 180) % 360 - 180, 50) for step in range(21)]
    links = [Link("a", "A", "B", route=[dotted[0], dotted[-1]]), Link("b", "C", "D", route=dotted)]
    scenario = Scenario([Node(name) for name in "ABCD"], links)
    assert lengths(shared_ducts(scenario)) == {"ab": 143}
    flood = relcore.Shock("flood", 0.1, region=relcore.Region(*dotted[10], 0.1))
    assert replace(scenario, shocks=[flood]).resolved_shocks[0].links == ("a", "b")

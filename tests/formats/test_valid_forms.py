"""What the formats' own specifications allow."""

import json

import pytest

import relcore
from relcore import Link, Node, Scenario, Shock
from relcore.formats.writing import scenario_bytes
from tests.formats.helpers import SAMPLES, ends, read
from tests.formats.test_traffic_fields import NET2PLAN, SNDLIB


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("'from','to'\n'Washington, DC','Land''s End'", ("Washington, DC", "Land's End")),
        ("from;to\n'a;1'; 'b'", ("a;1", "b")),
        ("from,to\n's-Gravenhage,'s-Hertogenbosch", ("'s-Gravenhage", "'s-Hertogenbosch")),
        ("from,to\n\"a,'x',y\",b", ("a,'x',y", "b")),
    ],
)
def test_single_quotes(text, names):
    assert ends(read(text)) == [names]


def test_our_own_table_keeps_its_single_quotes():
    scenario = Scenario([Node("'a'"), Node("b")], [Link("1", "'a'", "b")])
    assert read(scenario_bytes(scenario, "csv")).scenario.links == scenario.links


@pytest.mark.parametrize(
    "cell",
    [
        "1.5,2;3,4;5,6",
        "1.5 2, 3 4, 5 6",
        "[[1.5, 2], [3, 4], [5, 6]]",
        "[[1.5,2,100],[3,4,100],[5,6,100]]",
        "[(1.5, 2), (3, 4), (5, 6)]",
        "1.5,2,0 3,4,0 5,6,0",
        "1.5,2,3,4,5,6",
        "1.5;2|3;4|5;6",
        "LINESTRING Z (1.5 2 0, 3 4 0, 5 6 0)",
        "MULTILINESTRING ((1.5 2, 3 4), (5 6, 3 4))",
        "[[[1.5, 2], [3, 4]], [[3, 4], [5, 6]]]",
    ],
)
@pytest.mark.parametrize("heading", ["geometry", "Route", "Verlauf"])
def test_routes_in_cells(cell, heading):
    assert read(f'from,to,{heading}\na,b,"{cell}"').scenario.links[0].route == ((1.5, 2), (3, 4), (5, 6))


@pytest.mark.parametrize("cell", ["1;2;3;4", "10.0.0.1;10.0.0.2", "0.5;0.25;1.5"])
def test_other_lists_are_no_routes(cell):
    assert read(f"from,to,Via\na,b,{cell}").scenario.links[0].route is None


@pytest.mark.parametrize("line", ["a () ()", "a ( 1.5 2.5 ) ( x ) ( y z )"])
def test_sndlib_nodes_with_all_their_brackets(line):
    assert ends(read(SNDLIB.replace("\na\n", f"\n{line}\n"))) == [("a", "b")]


def test_a_virtual_node_goes_with_its_links():
    virtual = '<node id="v"><tag value="$$$TAGNODE_INDICATIONVIRTUALORIGINNODE"/></node><layer>'
    links = "".join(f'<link id="{end}" originNodeId="v" destinationNodeId="{end}"/>' for end in "ab")
    assert read(NET2PLAN.replace("<layer>", virtual + links)).scenario == read(NET2PLAN).scenario


@pytest.mark.parametrize("outer", ["", "gnpy-api:api"])
def test_gnpy_in_its_yang_form(outer):
    plain = json.loads((SAMPLES / "lines.gnpy").read_bytes())
    expected = read(json.dumps(plain)).scenario
    for element in plain["elements"]:
        element["type"] = f"gnpy-network-topology:{element['type']}"
        if "length" in element.get("params", {}):
            element["params"]["length"] = f"{element['params']['length']:.3f}"
    wrapped = {"gnpy-network-topology:topology": plain}
    assert read(json.dumps({outer: wrapped} if outer else wrapped)).scenario == expected


def test_our_own_table_keeps_the_names_of_its_shocks():
    names = ["A, B", 'x; "y"', "none", "D1 D2"]
    shocks = [Shock(name, "eps", ["1"]) for name in names]
    scenario = Scenario([Node("a"), Node("b")], [Link("1", "a", "b")], shocks=shocks)
    assert read(scenario_bytes(scenario, "csv")).scenario.shocks == scenario.shocks
    assert read(scenario_bytes(relcore.load("bridge"), "csv")).cautions == ()

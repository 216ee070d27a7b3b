"""The ends are what recurs and joins up, however they are written."""

import json

import pytest

from relcore import InputError
from tests.formats.helpers import chances, ends, feature_map, lengths, read, says, unreliability, workbook
from tests.support import close

CORNERS = [(10.25, 50.5), (11.25, 50.5), (10.25, 51.5)]
SIDES = list(zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True))


def triangle(headings, row):
    return "\n".join([headings, *(row.format(*start, *end) for start, end in SIDES)])


def is_triangle(imported):
    scenario = imported.scenario
    return len(scenario.links) == 3 and unreliability(scenario, *scenario.node_index) == close(2.998e-6)


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("lat1,lon1,lat2,lon2", "{1},{0},{3},{2}"),
        ("Start Longitude;Start Latitude;End Longitude;End Latitude", "{};{};{}0001;{}"),
        ("Title\nA End Lat,A End Long,Z End Lat,Z End Long,Owner", "{1},{0},{3},{2},Northline"),
        ("src_lng,src_lat,dst_lng,dst_lat", "{},{},{},{}"),
        ("WKT,Owner", '"LINESTRING ({} {}, {} {})",Northline'),
        ("path,Owner", '"[[{}, {}], [{}, {}]]",Northline'),
    ],
)
def test_ends_that_are_places(headings, row):
    imported = read(triangle(headings, row))
    assert is_triangle(imported)
    assert sum(lengths(imported)) == close(313.3, 1e-3)


@pytest.mark.parametrize(
    "headings",
    [
        "x1,y1,x2,y2",
        "from_x,from_y,to_x,to_y",
        "StartX,StartY,EndX,EndY",
        "x0,y0,x1,y1",
        "Start Easting,Start Northing,End Easting,End Northing",
    ],
)
def test_ends_that_are_places_on_a_plan(headings):
    imported = read(triangle(headings, "{}e3,{}e3,{}0e3,{}e3"))
    assert is_triangle(imported)
    assert (imported.scenario.nodes[0].x, imported.scenario.nodes[0].lon) == (10250, None)


def test_short_links_keep_their_ends_apart_and_names_come_before_places():
    assert len(read("lon1,lat1,lon2,lat2\n0,0,0,0.0001\n0,0.0001,0,0.0002").scenario.nodes) == 3
    assert ends(read("from,to,lon1,lat1,lon2,lat2\na,b,0,0,1,1\nb,c,1,1,0,0")) == [("a", "b"), ("b", "c")]


PAIRS = [("L1", "a", "b"), ("L2", "b", "c"), ("L3", "c", "a")]


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Link ID,Node", "{0},{1}", "{0},{2}"),
        ("Cable,End,Device,Port", "{0},A,{1},eth0", "{0},B,{2},eth1"),
        ("Site,Side,cid", "{1},A-End,{0}", "{2},Z-End,{0}"),
        ("Leitung,Seite,Ort", "{0},1,{1}", "{0},2,{2}"),
        ("Circuit,Router,Site,Role", "{0},r{0}{1},{1},local", "{0},r{0}{2},{2},remote"),
    ],
)
@pytest.mark.parametrize("is_sorted", [False, True])
def test_a_row_for_each_end(headings, first, second, is_sorted):
    rows = [row.format(*pair) for pair in PAIRS for row in (first, second)]
    rows = rows[::2] + rows[1::2] if is_sorted else rows
    links = read("\n".join([headings, *rows])).scenario.links
    assert [(link.id, link.source, link.target) for link in links] == PAIRS


def test_the_two_rows_share_their_figures_and_describe_their_own_ends():
    rows = [["Circuit", "Side", "Site", "Lon", "Lat", "Availability"]]
    rows += [["C1", "Z", "b", 1, 0], ["C1", "A", "a", 0, 0, 0.99]]
    rows += [["C2", "A", "b", 1, 0, 0.9], ["C2", "Z", "c", 1, 1, 0.9], ["C3", "A", "c", 1, 1, 0.9]]
    imported = read(workbook({"Terminations": rows, "Notes": [["Draft"]]}))
    assert (ends(imported), chances(imported)) == ([("a", "b"), ("b", "c")], [0.01, 0.1])
    assert lengths(imported) == close([111.2, 111.2], 1e-3)
    assert says(imported.cautions, "1 row with only one end (row 6 of")


def test_what_only_looks_like_a_row_for_each_end():
    assert ends(read("Customer,PoP,km\nx,p,1\nx,q,2\ny,p,3\ny,q,4")) == [
        ("x", "p"),
        ("x", "q"),
        ("y", "p"),
        ("y", "q"),
    ]
    assert ends(read("id,ici,là\n1,a,b\n1,b,a\n2,b,c\n2,c,b")) == [("a", "b"), ("b", "c")]
    with pytest.raises(InputError, match="Row 8 is a third end of 'L3'"):
        read("Link,Node\nL1,a\nL1,b\nL2,b\nL2,c\nL3,c\nL3,a\nL3,d")


def test_a_map_may_name_its_ends_under_any_headings():
    text = feature_map({"A": (0, 0), "B": (1, 0)}, [([[(0.1, 0), (0.9, 0)]], {"bus0": "A", "bus1": "B"})])
    assert ends(read(text)) == [("A", "B")]


def records(source, target, wrap=lambda end: end):
    return [{source: wrap(start), target: wrap(end), "failure": 0.001} for _, start, end in PAIRS]


@pytest.mark.parametrize(
    "document",
    [
        records("from", "to"),
        {"edges": records("src", "dst")},
        {
            "circuits": records("Site A", "Site Z"),
            "sites": [{"id": n, "code": name} for n, name in enumerate("abc")],
        },
        {"links": records("source", "target", lambda end: {"id": end})},
        {"pipes": records("node1", "node2"), "nodes": [{"name": name} for name in "abc"]},
        {"links": records("ici", "là")},
        {"network": {"links": records("a", "z")}},
        {"links": [{"endpoints": pair[1:], "failure": {"a": 1, "b": 1}} for pair in PAIRS]},
        {"links": [record | {"source": "survey"} for record in records("from_node", "to_node")]},
        {"links": [*records("source", "target"), {"source": "a", "target": None}]},
        {"directed": True, "links": [*records("u", "v"), {"u": "b", "v": "a", "failure": 0.001}]},
        {"links": [dict(zip(("lon1", "lat1", "lon2", "lat2"), (*a, *b), strict=True)) for a, b in SIDES]},
    ],
)
def test_json_with_the_headings_of_a_table(document):
    assert is_triangle(read(json.dumps(document)))


@pytest.mark.parametrize(
    "text",
    [
        "from,to\na,b\n,c\nb,c",
        "from,to\na,b\nb,c\na,",
        "id,from,to\n1,a,b\n2,b,c\n3,a",
        "from,to,km\na,b,1\nd,,2\nb,c,3",
    ],
)
def test_a_row_with_one_end_is_left_out(text):
    assert ends(read(text)) == [("a", "b"), ("b", "c")]
    assert says(read(text).cautions, "1 row with only one end")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to\na,b\nb,c\na", "Row 4 has no target"),
        ("from,to\na,b\nPlanned,\nb,c", "Row 3 has no target"),
        ("from,to,km\na,b,1\n,c,1\n,d,1", "Most rows have only one end"),
    ],
)
def test_a_title_or_a_cut_is_no_row_with_one_end(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("from,to,Segment\na,b,7\nb,c,1", ["7", "1"]),
        ("from,to,Span\na,b,7.0\nb,c,1.0", ["7.0", "1.0"]),
        ("Abschnitt,from,to\n7,a,b\n1,b,c", ["7", "1"]),
        ("Cable,from,to\nK7,a,b\nK7,b,a\nK1,b,c\nK1,c,b", ["K7", "K1"]),
        ("from,to,Span\na,b,7.5\nb,c,1.5", ["1", "2"]),
        ("Cost,from,to\n7,a,b\n3,b,c", ["1", "2"]),
        ("from,to,Kerne\na,b,48\nb,c,96", ["1", "2"]),
    ],
)
def test_ids_under_other_headings(text, ids):
    assert [link.id for link in read(text).scenario.links] == ids

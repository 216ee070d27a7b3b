"""Two links between the same ends come only from two things in the world."""

import json

import pytest

from relcore import InputError
from tests.formats.helpers import chances, ends, feature_map, lengths, read, says, unreliability
from tests.support import close

A, B, C = (10, 60), (10.2, 60), (10.4, 60)
NORTH, SOUTH = [A, (10.1, 60.05), B], [A, (10.1, 59.95), B]
SITES = {"A": A, "B": B}
NAMED = {"from": "A", "to": "B"}


@pytest.mark.parametrize(
    ("heading", "two_way", "one_way"),
    [
        ("oneway", "False", "True"),
        ("One-way", "0", "-1"),
        ("is_oneway", "", "yes"),
        ("Bidirectional", "yes", "no"),
        ("Direction", "two-way", "one-way"),
        ("Direction", "both", "forward"),
    ],
)
@pytest.mark.parametrize("has_ids", [False, True])
def test_one_way_streets_do_not_double_the_others(heading, two_way, one_way, has_ids):
    rows = [f"{pair},{two_way}" for pair in ("a,b", "b,a", "b,c", "c,b")]
    rows += [f"{pair},{one_way}" for pair in ("c,d", "d,e", "e,f", "f,g")]
    if has_ids:
        rows = [f"{row},{number}" for number, row in enumerate(rows)]
    text = "\n".join([f"from,to,{heading}" + (",id" if has_ids else ""), *rows])
    assert unreliability(read(text).scenario, "a", "c") == close(0.001999)


PARTS = {
    "gap": [[A, (10.1, 60)], [(10.1005, 60), B]],
    "wide gap": [[A, (10.08, 60)], [(10.12, 60), B]],
    "backwards": [[B, (10.15, 60)], [A, (10.05, 60)], [(10.15, 60), (10.05, 60)]],
    "stub": [[A, (10.19, 60)], [(10.19, 60), B]],
    "stub and gap": [[A, (10.19, 60)], [(10.195, 60), B]],
    "overlap": [[A, (10.11, 60)], [(10.09, 60), B]],
}


@pytest.mark.parametrize("parts", PARTS.values(), ids=PARTS)
@pytest.mark.parametrize("sites", [SITES, {}], ids=["sites", "none"])
@pytest.mark.parametrize("as_one", [True, False], ids=["one feature", "a feature each"])
def test_the_parts_of_a_cable_that_names_its_ends_are_one_link(parts, sites, as_one):
    about = NAMED | {"failure": 0.002}
    lines = [(parts, about)] if as_one else [([part], about | {"fid": at}) for at, part in enumerate(parts)]
    imported = read(feature_map(sites, lines))
    assert chances(imported) == [0.002]
    assert lengths(imported) == close([11.12], 0.21)


@pytest.mark.parametrize("as_one", [True, False])
def test_the_parts_of_a_cable_that_names_no_ends_join_across_the_date_line(as_one):
    parts, about = [[(179, 0), (180, 1)], [(-180, 1), (-179, 0)]], {"name": "Pacific", "failure": 0.002}
    lines = [(parts, about)] if as_one else [([part], about) for part in parts]
    imported = read(feature_map({"A": (179, 0), "B": (-179, 0)}, lines))
    assert (ends(imported), chances(imported), imported.cautions) == ([("A", "B")], [0.002], ())


def test_parts_with_other_figures_are_asked_about():
    lines = [
        ([part], NAMED | {"failure": chance}) for part, chance in zip(PARTS["gap"], (0.1, 0.2), strict=True)
    ]
    with pytest.raises(InputError, match="parts of one link, but differ in 'failure'"):
        read(feature_map(SITES, lines))


@pytest.mark.parametrize("about", [{"id": "x"}, {"id": "x"} | NAMED, NAMED, {}], ids=str)
@pytest.mark.parametrize("south", [SOUTH, SOUTH[::-1]], ids=["along", "against"])
@pytest.mark.parametrize("form", ["features", "parts", "split parts"])
def test_two_routes_are_two_links_whatever_their_ids(about, south, form):
    lines = {
        "features": [([NORTH], about), ([south], about)],
        "parts": [([NORTH, south], about)],
        "split parts": [([NORTH[:2], south[1:], NORTH[1:], south[:2]], about)],
    }[form]
    imported = read(feature_map(SITES | {"C": C}, [*lines, ([[B, C]], {})]))
    assert unreliability(imported.scenario, "A", "B") == close(1e-6)


@pytest.mark.parametrize("again", [NORTH, NORTH[::-1], [A, (10.1, 60.0501), B]])
def test_one_route_drawn_twice_is_one_link(again):
    imported = read(feature_map(SITES, [([NORTH], {"name": "x"}), ([again], {"name": "x"})]))
    assert len(ends(imported)) == 1
    assert says(imported.notes, "repeating an earlier one" if again[0] == A else "both directions")


def test_a_stated_length_is_not_given_to_each_of_several_links():
    imported = read(feature_map(SITES | {"C": C}, [([[A, B], [B, C]], {"ID": "x", "km": 23})]))
    assert [link.id for link in imported.scenario.links] == ["x.1", "x.2"]
    assert lengths(imported) == close([11.12, 11.12], 0.001)


def test_routes_in_a_table_tell_links_of_one_id_apart():
    text = 'id,from,to,WKT\nx,A,B,"LINESTRING (0 0, 1 1, 2 0)"\nx,B,A,"LINESTRING (2 0, {}, 0 0)"'
    assert [len(ends(read(text.format(middle)))) for middle in ("1 -1", "1 1")] == [2, 1]


def test_a_route_in_two_rows_is_asked_about():
    with pytest.raises(InputError, match="row 2, row 3 name the same ends, but stop in different places"):
        read('id,from,to,WKT\n1,A,B,"LINESTRING (0 0, 1 1)"\n2,A,B,"LINESTRING (1 1, 2 0)"')


def test_undirected_edges_that_all_have_a_way_back_are_halves_beside_an_arc():
    assert len(ends(read("from,to,directed\na,b,no\nb,a,no\nb,c,no\nc,b,no\nc,d,yes"))) == 3


LOGS = {
    "days": "id,from,to,Start,End\n"
    "1,a,b,04/01/2025,05/01/2025\n2,b,c,11/02/2025,12/02/2025\n3,b,a,20/05/2025,",
    "months first": "id,A,Z,Down,Up\n"
    "1,a,b,1/14/2025,2/1/2025\n2,b,c,3/1/2025,3/2/2025\n3,a,b,2/2/2025,2/3/2025",
    "times": "from,to,Zeit\na,b,2025-01-04T02:10:00Z\nb,c,2025-02-01T03:00:00Z\na,b,2025-03-04T22:00:00Z",
    "dates": "id,from,to,Date\n1,a,b,2025-01-04\n2,b,c,2025-02-01\n3,a,b,2025-03-04",
    "repairs": "A,Z,Failure time\na,b,2025-01-04 02:00\nb,c,2025-02-01 02:00\na,b,2025-03-04 02:00",
    "tickets": "Ticket,from,to,Date\nT1,a,b,2025-01-04\nT2,b,c,2025-02-01\nT3,a,b,2025-03-04",
    "one circuit": "Circuit,from,to,Day\nC1,a,b,2025-01-04\nC2,b,c,2025-02-01\nC1,a,b,2025-03-04",
    "json": json.dumps(
        {
            "links": [
                {"source": s, "target": t, "at": f"2025-0{n}-01 02:00"}
                for n, (s, t) in enumerate(["ab", "bc", "ab"], 1)
            ]
        }
    ),
}


@pytest.mark.parametrize("text", LOGS.values(), ids=LOGS)
def test_a_log_of_outages_is_asked_about(text):
    with pytest.raises(InputError, match="--drop 'repeated'"):
        read(text)
    assert len(ends(read(text, drop="repeated"))) == 2


@pytest.mark.parametrize(
    "text",
    [
        "id,from,to,Start,End\n1,a,b,2020-01-01,2040-01-01\n2,a,b,2023-01-01,2043-01-01",
        "id,from,to,Installed\n1,a,b,2020-01-01\n2,a,b,2023-01-01",
        "id,from,to,Created,Last updated\n"
        "1,a,b,2020-01-01 10:12,2020-01-01 10:12\n2,a,b,2023-01-01 09:00,2023-02-01 11:00",
        "Circuit,from,to,Tested\nC1,a,b,2020-01-01 10:12\nC2,a,b,2023-01-01 09:00",
    ],
)
def test_links_with_dates_of_their_own_are_no_log(text):
    assert len(ends(read(text))) == 2


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [
        ("Spans", "S1; S2", "S2; S3"),
        ("Segment IDs", "S1 > S2", "S3 > S2"),
        ("Segments", "S1+S2", "S3/S2"),
        ("Fibre segment", "S2", "S2"),
        ("Span ID", "S2", "S2"),
        ("Cable system", "S2", "S2"),
        ("Underlying fibre spans", "S2", "S2"),
    ],
)
def test_links_that_name_a_common_segment_are_asked_about(heading, one, other):
    text = f"Circuit,from,to,{heading}\nC1,a,b,{one}\nC2,a,b,{other}"
    with pytest.raises(InputError, match=f"Several links name 'S2'.* --column '{heading}=shared_risk'"):
        read(text)
    shocks = read(text, columns={heading: "shared_risk"}).scenario.shocks
    assert {shock.id: shock.links for shock in shocks}["S2"] == ("C1", "C2")


def test_the_two_directions_of_a_span_share_no_risk():
    assert len(ends(read("id,from,to,Span\n1,a,b,S1\n2,b,a,S1\n3,b,c,S2\n4,c,b,S2"))) == 2


def test_the_ids_of_two_open_fibre_networks_stay_apart_in_every_form():
    def span(network, start, end):
        nodes = [
            {"id": str(n), "location": {"type": "Point", "coordinates": at}}
            for n, at in enumerate((start, end))
        ]
        return [[start, end]], {"id": "1", "network": {"id": network}, "start": nodes[0], "end": nodes[1]}

    apart = [("x/0", "x/1"), ("y/0", "y/1")]
    assert ends(read(feature_map({}, [span("x", A, B), span("y", (0, 0), (1, 0))]))) == apart
    assert ends(read("id,spans/0/id,spans/0/start,spans/0/end\nx,1,0,1\ny,1,0,1")) == apart
    assert ends(read(feature_map({}, [span("x", A, B), span("y", A, C)]))) == [("0", "x/1"), ("0", "y/1")]

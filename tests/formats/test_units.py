"""Lengths are held against the map, and volumes and capacities share a unit."""

import json
from dataclasses import replace

import pytest

import relcore
from relcore import InputError
from relcore.formats.writing import scenario_bytes
from relcore.model import FibreCuts
from tests.formats.helpers import lengths, read, says, workbook
from tests.formats.test_field_files import FIELD
from tests.formats.test_traffic_fields import SNDLIB, SNDLIB_XML
from tests.support import close


def placed(heading, first, second, more=""):
    """Two links whose ends are 111.2 km apart."""
    cells = ",3,12" if more else ""
    headings = f"from,to,from lon,from lat,to lon,to lat,{heading}{more}"
    return f"{headings}\na,b,0,0,1,0,{first}{cells}\nb,c,1,0,2,0,{second}{cells}"


@pytest.mark.parametrize(
    ("heading", "scale", "is_checked"),
    [("length", 1, False), ("length", 1000, False), ("km", 1000, True), ("length (m)", 1, True)],
)
def test_the_map_shows_the_unit(heading, scale, is_checked):
    imported = read(placed(heading, 120 * scale, 150 * scale))
    assert lengths(imported) == close([120, 150])
    assert (bool(imported.cautions), imported.scenario.assumptions) == (is_checked, ())


def test_the_user_overrules_the_map():
    imported = read(placed("length", 120000, 150000), columns={"length": "length_km"})
    assert lengths(imported) == [120000, 150000]
    assert says(imported.cautions, "far from that on the map")


def test_plain_coordinates_are_degrees_where_lengths_in_metres_agree():
    nodes = [{"id": n, "x": 10 + n / 1000, "y": 0.5} for n in range(4)]
    links = [{"source": n, "target": n + 1, "length": 115} for n in range(3)]
    assert lengths(read(json.dumps({"nodes": nodes, "links": links}))) == close([0.115] * 3)


def test_a_graph_may_name_a_projection():
    nodes = [{"id": n, "x": 500_000, "y": 5_500_000 + 400 * n} for n in range(2)]
    graph = {
        "graph": {"crs": "epsg:32632"},
        "nodes": nodes,
        "links": [{"source": 0, "target": 1, "length": 420}],
    }
    imported = read(json.dumps(graph))
    assert (lengths(imported), imported.scenario.nodes[0].lon) == (close([0.42]), close(9))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to,length\na,b,61250\nb,c,800", "Row 2, 'length': 61,250 km is more than halfway round"),
        ("from,to,km\na,b,50\nb,c,61250", "Row 3, 'km'"),
        (placed("length", 15000, 19000), "far from that on the map.* 'length=length_feet'"),
        (placed("km", 120, 12000, ",cuts per 1000 km a year,MTTR (h)"), "far from that on the map at row 3"),
    ],
)
def test_a_length_that_cannot_be_is_asked_about(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize("kind", ["json", "graphml"])
def test_an_assumed_unit_gets_its_check_once_a_law_by_length_rests_on_it(kind):
    saved = read(scenario_bytes(relcore.load(FIELD / "metres-pipes.csv"), kind)).scenario
    assert saved.cautions == ()
    cut = replace(saved, links=[replace(link, failure=FibreCuts()) for link in saved.links])
    assert says(relcore.estimate(cut).warnings, "'length' names no unit, and was taken to be in km.")
    assert replace(cut, links=[replace(link, length_km=0.4) for link in cut.links]).cautions == ()


def test_a_law_on_an_assumed_unit_has_one_check_with_its_remedy():
    imported = read("from,to,length,cuts per 1000 km a year,MTTR (h)\na,b,75,3,12")
    [check] = imported.scenario.cautions
    assert "length=length_miles" in imported.advised(check)


@pytest.mark.parametrize(
    ("version", "is_placed", "stated", "km"),
    [
        ("3", False, 2700, 2700),
        ("2", False, 2700, 2.7),
        ("2", True, 120, 120),
        ("3", True, 120000, 120),
        ("", False, 120000, 120),
    ],
)
def test_the_length_of_an_open_fibre_span(version, is_placed, stated, km):
    nodes = [
        {"id": str(n), "location": {"type": "Point", "coordinates": [n, 0]} if is_placed else None}
        for n in range(2)
    ]
    network = {
        "links": [{"href": f"open-fibre-data-standard/0__{version}__0/schema/network-schema.json"}],
        "nodes": nodes,
        "spans": [{"id": "s", "start": "0", "end": "1", "fibreLength": stated}],
    }
    assert lengths(read(json.dumps({"networks": [network]}))) == close([km])


def layer(units, routes=""):
    return (
        '<network><node id="a"/><node id="b"/><layer linkCapacityUnitsName="{}" demandTrafficUnitsName="{}">'
        '<demand id="d" ingressNodeId="a" egressNodeId="b" offeredTraffic="200"/>{}'
        '<link id="L" originNodeId="a" destinationNodeId="b" capacity="40"/></layer></network>'
    ).format(*units, routes)


@pytest.mark.parametrize(
    ("units", "routes", "capacity", "volume"),
    [
        (("", ""), '<route demandId="d" carriedTraffic="100" occupiedCapacity="4"/>', 40, 8),
        (("Gbps", "Mb/s"), "", 40, 0.2),
        (("Erlangs", "erlangs"), "", 40, 200),
        (("Frequency slots", "Gbps"), "", None, 200),
    ],
)
def test_net2plan_demands_are_in_the_unit_of_the_capacities(units, routes, capacity, volume):
    imported = read(layer(units, routes))
    assert (imported.scenario.links[0].capacity, imported.scenario.demands[0].volume) == (capacity, volume)
    assert says(imported.cautions, "capacities were left out") == (capacity is None)


def test_wavelengths_are_not_set_against_gigabits():
    sheets = {
        "Links": [["A", "Z", "Capacity (wavelengths)"], ["x", "y", 40]],
        "Traffic": [["From", "To", "Volume"], ["x", "y", "100G"]],
    }
    imported = read(workbook(sheets))
    assert imported.scenario.links[0].capacity is None
    assert says(imported.cautions, "in 'wavelengths' and the demands in 'bit/s'")
    told = read(workbook(sheets), columns={"Capacity (wavelengths)": "capacity"})
    assert told.scenario.links[0].capacity == 40


@pytest.mark.parametrize(
    "text",
    [
        SNDLIB.replace(") 1 7.00", ") 2.5 7.00"),
        SNDLIB_XML.replace("<demandV", "<routingUnit>2.5</routingUnit><demandV"),
    ],
    ids=["native", "xml"],
)
def test_sndlib_demands_count_routing_units_and_may_run_both_ways(text):
    imported = read(text)
    assert any(
        "--demands-both-ways" in imported.advised(note) for note in imported.notes if "one way" in note
    )
    both = read(text, demands_both_ways=True).scenario.demands
    assert [(one.source, one.target, one.volume) for one in both] == [("a", "b", 17.5), ("b", "a", 17.5)]


def test_the_catalogue_runs_its_demands_both_ways_when_asked():
    counts = [len(relcore.load(name, demands_both_ways=True).demands) for name in ("polska", "janos-us")]
    assert counts == [2 * 66, 650]

"""Circuits and windows that come with their network: on a planner's sheets, or in a Net2Plan design."""

from datetime import date, time

import pytest

import relcore
from relcore import InputError
from relcore.formats.reading import ImportOptions, examine
from relcore.model import Circuit, Window
from tests.formats.helpers import read, says, workbook
from tests.support import SHARED, needs_shared

SPANS = [
    ["Span", "From", "To", "Capacity (Mbit/s)"],
    *([f"S{n}", *ends, 4e5] for n, ends in enumerate(["ab", "bc", "ac"])),
]


def test_further_sheets_list_circuits_and_windows():
    sheets = {
        "Circuits": [
            ["Circuit ID", "A end", "Z end", "Working", "Protection", "Gbit/s"],
            [1, "a", "c", "a-c", "a-b-c", 10],
        ],
        "Spans": SPANS,
        "Planned works": [
            ["Ref", "Date", "Start", "End", "Span"],
            ["W", date(2027, 3, 2), time(22), time(0), "S1"],
        ],
    }
    reading = examine(workbook(sheets), "north.xlsx", ImportOptions())
    assert [table.role for table in reading.notes.tables] == ["circuits", "links", "windows"]
    scenario = reading.settled().scenario
    assert scenario.circuits == (Circuit("1", "a", "c", (("S2",), ("S0", "S1")), capacity=10_000),)
    assert scenario.windows == (Window("W", "2027-03-02T22:00", "2027-03-03T00:00", ("S1",)),)


def test_a_broken_path_is_refused_unless_its_sheet_is_ignored():
    data = workbook({"Spans": SPANS, "Services": [["Service", "Path"], ["x", "a > d > c"]]})
    with pytest.raises(
        InputError, match=r"Row 2 of 'Services', circuit 'x', 'Path': hop 1 .*Services=ignore"
    ):
        read(data)
    assert not read(data, sheets={"Services": "ignore"}).scenario.circuits


def test_links_that_are_called_circuits_stay_links():
    rows = [
        ["Circuit ID", "A end", "Z end", "Route"],
        ["c1", "a", "b", "North - coast"],
        ["c2", "b", "c", "South"],
    ]
    scenario = read(workbook({"Circuits": rows, "Sites": [["Site"], ["a"], ["b"], ["c"]]})).scenario
    assert (list(scenario.link_index), scenario.circuits) == (["c1", "c2"], ())


def design(routes, above=""):
    ends = ["ab", "ba", "bc", "cb", "ac", "ca"]
    links = "".join(f'<link id="{a}{b}" originNodeId="{a}" destinationNodeId="{b}"/>' for a, b in ends)
    demands = "".join(
        f'<demand id="d{a}" ingressNodeId="{a}" egressNodeId="{b}" offeredTraffic="1"/>' for a, b in ends[4:]
    )
    nodes = "".join(f'<node id="{name}"/>' for name in "abc")
    return (
        f'<network>{nodes}<resource id="amp"/><layer id="0">{links}{demands}{routes}</layer>{above}</network>'
    )


def test_net2plan_routes_become_circuits_with_their_backups():
    text = design(
        """<route id="1" demandId="da" currentPath="ac" backupRoutes="2"/>
        <route id="2" demandId="da" currentPath="ab amp bc"/>
        <route id="3" demandId="dc" currentPath="ca" backupRoutes="4"/>
        <route id="4" demandId="dc" currentPath="cb ba"/>""",
        """<layer id="9" name="IP"><demand id="t" ingressNodeId="a" egressNodeId="c" offeredTraffic="70"/>
        <link id="u" capacity="100"><attribute key="ospf-linkWeight" value="5"/></link></layer>
        <layerCouplingDemand lowerLayerDemandId="da" upperLayerLinkId="u"/>""",
    )
    scenario = read(text).scenario
    assert scenario.circuits == (Circuit("1", "a", "c", (("ac",), ("ab", "bc")), capacity=100, metric=5),)
    assert (scenario.asked, scenario.layer, [one.id for one in scenario.demands]) == (
        "contact",
        None,
        ["da", "dc"],
    )
    assert [one.volume for one in read(text, sheets={"IP": "demands"}).scenario.demands] == [70]


def test_net2plan_segments_protect_and_a_broken_route_is_named():
    imported = read(
        design(
            """<route id="1" demandId="da" seqLinks="ab bc" backupSegmentList="s"/>
            <protectionSegment id="s" seqLinks="ac"/><route id="2" demandId="dc" seqLinks="ca bc ab"/>"""
        )
    )
    assert [one.paths for one in imported.scenario.circuits] == [(("ab", "bc"), ("ac",))]
    assert says(imported.cautions, "that were read: '2'")


@needs_shared
def test_net2plans_own_example_has_its_lightpaths():
    scenario = relcore.load(SHARED / "files/net2plan/example7nodes_ipOverWDM.n2p")
    assert (len(scenario.links), len(scenario.demands), len(scenario.circuits)) == (8, 130, 67)
    assert 2 * sum(one.capacity for one in scenario.circuits) == 130 * 100
    assert {one.metric for one in scenario.circuits} == {1}

import io
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import relcore
from relcore import InputError
from relcore.formats.scenario_book import layout
from relcore.formats.writing import lost_in_csv, scenario_bytes
from relcore.model import (
    Action,
    Circle,
    Circuit,
    Demand,
    InClass,
    Link,
    Node,
    PlantClass,
    Region,
    Scenario,
    Shock,
    Window,
)
from relcore.model.assumptions import assume
from relcore.model.fields import fields_of
from relcore.model.kinds import PART_TYPES
from tests.formats.helpers import SAMPLES, read, says
from tests.formats.test_circuit_tables import NORTH, TWO
from tests.formats.test_window_tables import NIGHT
from tests.formats.test_writing import EXTRAS, LAW, SHARE, SIZE

CARRIER = replace(NORTH, circuits=TWO, windows=(NIGHT,))
AWKWARD = [
    *("=1+1", "007", "1e5", "TRUE", "3/4", " lead", "end ", "a\x07\r\n\tb", "#N/A", "_x0041_", "PT1H0M0S"),
    *(
        "all",
        "none",
        "-",
        '"q"',
        "'",
        "a; b",
        "a, b",
        "a > b",
        "[long text 1]",
        "e.g. Oslo",
        "\ud800",
        "😀\ufffe",
    ),
]
NAME = (
    st.sampled_from(AWKWARD)
    | st.text('ab1 ;,>"\\[]\n', min_size=1, max_size=4)
    | st.text(min_size=1, max_size=3)
)


@st.composite
def scenarios(draw):
    ids = draw(st.lists(NAME, min_size=4, max_size=5, unique=True))
    some, text, size = st.sampled_from(ids), st.none() | st.just("") | NAME, st.none() | SIZE
    few, place = (
        st.lists(some, max_size=2).map(lambda ids: list(dict.fromkeys(ids))),
        st.none() | st.floats(-90, 90),
    )
    plant = list(dict.fromkeys(name.strip() or "c" for name in ids))
    law = LAW | st.sampled_from(plant).map(InClass)
    region = st.builds(Region, SHARE, SHARE, SHARE) | st.builds(Circle, SHARE, SHARE, SHARE)
    ring = list(zip(ids, [*ids[1:], ids[0]], strict=True))
    return Scenario(
        nodes=[Node(one, draw(text), *(draw(place) for _ in "xyll"), draw(law), draw(size)) for one in ids],
        links=[Link(one, one, far, draw(size), draw(law), *draw(EXTRAS)) for one, far in ring],
        shocks=[Shock(one, draw(SHARE), draw(few), draw(few), draw(st.none() | region)) for one in ids[:3]],
        demands=[Demand(one, one, far, draw(SIZE)) for one, far in ring[:2]],
        classes=[PlantClass(one, draw(SHARE), draw(st.none() | st.floats(1, 9))) for one in plant],
        circuits=[
            Circuit(one, *ids[:2], [ids[:1], ids[:0:-1], ids[:1]][:count], draw(size), draw(law), draw(SHARE))
            for count, one in enumerate(ids[:4])
        ],
        actions=[
            Action(ids[0], draw(SHARE), add=[Link("a new link", *ids[:2], draw(size))]),
            Action(ids[1], draw(SHARE), (), draw(SHARE), [draw(some)], draw(few), ids[:2], plant[:2]),
        ],
        windows=[Window(draw(some), "2027-03-02", "2027-03-02T04:00:01", draw(few), draw(few), ids[:1])],
        terminals=draw(st.just("all") | few),
        sources=draw(few),
        epsilon=draw(SHARE),
        name=draw(NAME),
        description=draw(NAME),
        link_class=draw(st.none() | st.sampled_from(plant)),
        target=draw(st.none() | st.floats(1e-30, 0.4)),
        max_km=draw(size),
        max_stretch=draw(st.none() | st.floats(1, 9)),
        contract={"period_hours": 720, "allow_hours": draw(SHARE)},
    )


def reopened(scenario):
    imported = read(scenario_bytes(scenario, "xlsx"))
    assert len(imported.notes) == 1
    return imported.scenario


@pytest.mark.slow
@settings(max_examples=12, phases=[Phase.generate])  # each takes a process, so shrinking takes minutes
@given(scenario=scenarios())
def test_a_workbook_holds_everything(scenario):
    assert reopened(scenario) == scenario


def test_text_stays_text():
    nodes = [Node(name, name) for name in AWKWARD]
    links = [Link(name, name, AWKWARD[0]) for name in AWKWARD]
    circuits = [Circuit(name, name, AWKWARD[0], ((name,),)) for name in AWKWARD[1:]]
    shocks = [Shock(name, 0.95, [name], AWKWARD) for name in AWKWARD]
    scenario = Scenario(nodes, links, ["all"], shocks, circuits=circuits)
    assert reopened(scenario) == scenario
    cells = openpyxl.load_workbook(io.BytesIO(scenario_bytes(scenario, "xlsx")))["Nodes"]["A"][1:6]
    assert [(cell.value, cell.data_type, cell.number_format) for cell in cells] == [
        (name, "s", "@") for name in AWKWARD[:5]
    ]


def test_long_routes_assumptions_and_every_digit_survive():
    route = [(number / 7000, 0.1 + number / 3e4) for number in range(3000)]
    links = (replace(NORTH.links[0], route=route, length_km=0.1 + 0.2), *NORTH.links[1:])
    circuit = replace(TWO[0], sla=1 - 2**-53)
    scenario = replace(
        CARRIER, links=links, circuits=[circuit], description="a b " * 20_000, layer="circuits"
    )
    scenario = scenario.with_assumed(assume("link", "length_km", {"L2": 1 / 3}, "Guessed for {links}."))
    assert reopened(scenario) == scenario


@pytest.mark.parametrize("name", ["version-1.json", "version-2.json"])
def test_older_scenarios_survive(name):
    assert reopened(scenario := relcore.load(SAMPLES / name)) == scenario


def test_every_declared_field_has_a_place_of_its_own():
    for kind, part_type in PART_TYPES.items():
        slots = layout.part_slots(kind)
        assert {slot.name for slot in slots} == fields_of(part_type).keys() - {"add"}
        assert len({slot.heading for slot in slots}) == len(slots)
    assert len({slot.heading for slot in layout.setting_slots()}) == len(layout.setting_slots())


def test_other_formats_hold_circuits_and_windows_or_say_that_they_do_not():
    assert read(scenario_bytes(CARRIER, "graphml")).scenario == CARRIER
    assert {"the circuits", "the windows"} <= set(lost_in_csv(CARRIER))


def edited(scenario, edits):
    book = openpyxl.load_workbook(io.BytesIO(scenario_bytes(scenario, "xlsx")))
    for (sheet, row), cells in edits.items():
        headings = [cell.value for cell in book[sheet][1]]
        for heading, value in cells.items():
            if heading not in headings:
                headings.append(book[sheet].cell(1, len(headings) + 1, heading).value)
            book[sheet].cell(row, headings.index(heading) + 1).value = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_it_reads_as_a_template():
    book = openpyxl.load_workbook(io.BytesIO(scenario_bytes(CARRIER, "xlsx")))
    assert book["Circuits"]["E2"].value == "Oslo > Bergen > [L5] > Molde > Trondheim"
    assert [cell.value for cell in book["Demands"][2]] == ["e.g. D1", "e.g. Oslo", "e.g. Bergen", "e.g. 40"]
    assert {sheet.freeze_panes for sheet in book} == {"B2"}


def test_a_planner_fills_in_the_template():
    imported = read(
        edited(
            NORTH,
            {
                ("Links", 8): {"From": "hamar", "To": "Molde", "Failure law": "99.9% up", "Owner": "us"},
                ("Circuits", 2): {
                    "Id": 7,
                    "From": "Oslo",
                    "To": "Molde",
                    "Working path": "Hamar",
                    "SLA": 99.9,
                },
                ("Circuits", 3): {"Working path": "Oslo-Bergen", "Longest route (km)": "8 ms"},
                ("Windows", 2): {
                    "Start": "27.03.2027 22:00",
                    "End": "28 Mar 2027 4:00",
                    "Links": "Oslo - Hamar, L3",
                },
            },
        )
    )
    scenario = imported.scenario
    assert scenario.links[-1] == Link("link 7", "ham", "mol", failure=0.001)
    assert scenario.circuits == (
        Circuit("7", "osl", "mol", (("L1", "link 7"),), sla=0.999),
        Circuit("circuit 2", "osl", "ber", (("L3",),), max_km=800),
    )
    assert scenario.windows == (replace(NIGHT, id="window 1", links=("L1", "L3")),)
    assert says(imported.cautions, "'Owner' of 'Links'")


@pytest.mark.parametrize(
    ("where", "cells", "fault"),
    [
        (("Links", 3), {"To": "Paris"}, "Row 3 of 'Links', 'To': there is no node 'Paris'"),
        (("Links", 3), {"Id": "L1"}, "Row 3 of 'Links': the id 'L1' is on row 2"),
        (("Links", 4), {"Failure law": "class wet"}, "Row 4 of 'Links': Link 'L3' names the class 'wet'"),
        (
            ("Links", 4),
            {"Failure law": 0.999},
            "Row 4 of 'Links', 'Failure law': .* looks like an availability",
        ),
        (("Links", 4), {"Length (km)": "=1+1"}, "Row 4 of 'Links', .* has no saved value"),
        (("Links", 2), {"Availability": 0.99}, "'Availability' of 'Links' .* could change the answer"),
        (
            ("Circuits", 2),
            {"Working path": "Molde"},
            "Row 2 of 'Circuits', 'Working path': circuit 'c1': hop",
        ),
        (("Windows", 2), {"Start": "02/03/2027 22:00"}, "Row 2 of 'Windows': Is .* 2 March 2027 or"),
        (
            ("New links", 2),
            {"Action": "x", "From": "Oslo", "To": "Molde"},
            "Row 2 of 'New links': there is no action",
        ),
    ],
)
def test_a_fault_is_named_by_sheet_and_row(where, cells, fault):
    with pytest.raises(InputError, match=fault):
        read(edited(CARRIER, {where: cells}))

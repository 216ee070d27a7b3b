import pytest

from relcore import InputError
from relcore.front.plant_tables import pasted_circuits
from relcore.model import Circuit, Link, Node, Repairable, Scenario, Shock
from relcore.model.limits import MAX_COUNTS

NORTH = Scenario(
    nodes=[Node(name[:3].lower(), name) for name in ("Oslo", "Hamar", "Trondheim", "Bergen", "Molde")],
    links=[
        Link("L1", "osl", "ham"),
        Link("L2", "tro", "ham"),
        Link("L3", "osl", "ber"),
        Link("L4", "ber", "mol"),
        Link("L5", "ber", "mol"),
        Link("L6", "mol", "tro"),
    ],
    shocks=[Shock("E6", 1e-4, ["L1", "L2"])],
)
TWO = (
    Circuit("c1", "osl", "tro", (("L1", "L2"), ("L3", "L5", "L6"))),
    Circuit("c2", "osl", "ber", (("L3",),)),
)
SHAPES = {
    "a row a circuit": """Circuit ID\tA end\tZ end\tProtection route\tWorking route
c1\tOslo\tTrondheim\tOslo > Bergen > L5 > Molde > Trondheim\tOslo - Hamar - Trondheim
c2\tOslo\tBergen\tnone\tdirect""",
    "no ends": "Service;Primary spans;Backup spans\nc1;L1, L2;L6, L5, L3\nc2;L3;",
    "other words": "Circuit,Fibre route,Reserve\nc1,L1 L2,L3 > L5 > L6\nc2,L3,",
    "no headings": "c1\tOslo\tTrondheim\tHamar\tL3 L5 L6\nc2\tOslo\tBergen\tL3",
    "a row a path": """Circuits of the north
Circuit,From,To,Role,Path
c1,Oslo,Trondheim,Protection,L3 L5 L6
c2,Oslo,Bergen,Working,L3
c1,Trondheim,Oslo,Working,Trondheim>Hamar>Oslo""",
    "blanks": "Circuit,From,To,Route\nc1,Oslo,Trondheim,Hamar\n,,,L3 L5 L6\nc2,Oslo,Bergen,L3",
    "a row a hop": """Circuit,Path,Seq,Span
c1,working,2,L2
c1,working,1,L1
c1,protect,1,L3
c1,protect,2,L5
c1,protect,3,L6
c2,working,1,L3""",
    "hops by their ends": """Circuit,A end,Z end,Hop,From,To,Link
c1,Oslo,Trondheim,1,Oslo,Hamar,
c1,Oslo,Trondheim,2,Trondheim,Hamar,
c1,Oslo,Trondheim,1,Oslo,Bergen,
c1,Oslo,Trondheim,2,Bergen,Molde,L5
c1,Oslo,Trondheim,3,Molde,Trondheim,
c2,Oslo,Bergen,1,Oslo,Bergen,""",
    "a column a hop": """Name,From,To,Working hop 1,Working hop 2,Backup hop 1,Backup hop 2,Backup hop 3
c1,Oslo,Trondheim,L1,L2,L3,L5,L6
c2,Oslo,Bergen,L3""",
}


def read(text, scenario=NORTH):
    pasted = pasted_circuits(scenario, text)
    pasted.listing.table()
    return pasted.offers[0].scenario.circuits, " ".join(pasted.notes)


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_circuits(shape):
    assert read(SHAPES[shape]) == (TWO, "")


def test_a_row_for_each_site():
    text = "Circuit,Order,Site\nc,1,Oslo\nc,2,Hamar\nc,3,Trondheim"
    assert read(text)[0] == (Circuit("c", "osl", "tro", (("L1", "L2"),)),)


@pytest.mark.parametrize(
    ("headings", "cells", "values"),
    [
        ("SLA", "99.99%", {"sla": 0.9999}),
        ("Availability target (%)", "99,95", {"sla": 0.9995}),
        ("SLA", "five nines", {"sla": 0.99999}),
        ("SLA (h/year)", "87.6", {"sla": 0.99}),
        ("SLA (nines)", "4", {"sla": 0.9999}),
        ("Max length (km)", "800", {"max_km": 800}),
        ("Max RTT (ms)", "7,5", {"max_km": 750}),
        ("Latency limit, one way (ms)", "4", {"max_km": 800}),
        ("Max km;Max RTT", "900;8 ms", {"max_km": 800}),
        ("MTTF (h);MTTR (h)", "400000;2", {"failure": Repairable(400000, 2)}),
        ("Own failure", "1e-5", {"failure": 1e-5}),
        ("Equipment availability;SLA", "99.999%;99.9%", {"failure": 1e-5, "sla": 0.999}),
        ("Capacity;IGP metric", "100G;10", {"capacity": 100, "metric": 10}),
    ],
)
def test_what_a_circuit_is_held_to(headings, cells, values):
    circuits, notes = read(f"Circuit;Path;{headings}\nc;L3;{cells}")
    assert (circuits, notes) == ((Circuit("c", "osl", "ber", (("L3",),), **values),), "")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Circuit,From,To\nc,Oslo,Molde", "restored over any route: 'c'"),
        ("Circuit,Path,Protection\nc,L3,1+1", "called protected, and have one path only: 'c'"),
        ("Circuit,Path,Max latency (ms)\nc,L3,5", "taken for a round trip"),
        ("Circuit,Path,Latency (ms)\nc,L3,5", "Nothing was taken from the circuits' 'Latency (ms)'"),
        ("Circuit,Working route,Working spans\nc,Oslo>Hamar,L3", "taken from the circuits' 'Working route'"),
        ("Circuit,Path,Status\nc,L3,live\nd,L1,ceased", "not live (row 3)"),
    ],
)
def test_what_could_mislead_is_said(text, words):
    circuits, notes = read(text)
    assert [one.id for one in circuits] == ["c"]
    assert words in notes


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Circuit,Working\nc,Oslo>Bergen>Molde", "Row 2, circuit 'c', 'Working': hop 2, .* 'L4' or 'L5'"),
        ("Circuit,Hop,Span\nc,1,L1\nc,2,L6", "Row 2, circuit 'c': hop 2, the link 'L6', does not go on"),
        ("Circuit,Hop,Span\nc,1,L1\nc,2,L9", "Row 3, circuit 'c': at hop 2, the network has no link 'L9'"),
        ("Circuit,From,To,Path\nc,Oslo,Bergen,L3\nc,Oslo,Hamar,L1", "Row 3, .* ends are not those on row 2"),
        ("Circuit,From,To\nc,Oslo,Paris", "Row 2, circuit 'c': the network has no site 'Paris'"),
        ("Circuit,Path,SLA\nc,L3,0.01", "Row 2, 'SLA': '0.01' is not an SLA"),
        ("Circuit,Path,SLA\nc,L3,99.9\nc,L1 L2 L6 L5,99", "Row 3, 'SLA': '99' differs"),
        ("Circuit,Path\nc,L1,L2", "Row 2 has more cells"),
        ("Circuit,Path\n" + "c,L3\n" * 9, "Row 10, .* the limit is 8"),
        ("Circuit,SLA\nc,99.9", "No column gives the circuits' ends or paths"),
    ],
)
def test_a_fault_is_named_with_its_place(text, fault):
    with pytest.raises(InputError, match=fault):
        read(text)


def test_too_many_are_refused_before_any_path_is_read(monkeypatch):
    monkeypatch.setitem(MAX_COUNTS, "circuits", 2)
    with pytest.raises(InputError, match="Too many circuits"):
        read("Circuit,Path\na,nowhere\nb,L3\nc,L3")


def test_a_known_id_is_replaced_and_a_row_without_one_replaces_nothing():
    first = pasted_circuits(NORTH, "From,To,Path\nOslo,Hamar,L1").offers[0].scenario
    assert [one.id for one in read("From,To,Path\nOslo,Bergen,L3", first)[0]] == [
        "circuit 1",
        "circuit 1 (2)",
    ]
    assert [one.paths for one in read("Circuit,Path\ncircuit 1,L3", first)[0]] == [(("L3",),)]

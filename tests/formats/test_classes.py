"""A column of types and a table of rates as classes, and a log that is opened as a network."""

import pytest

import relcore
from relcore import InputError
from relcore.formats.reading import ImportOptions, examine
from relcore.model import EPSILON, FibreCuts, Fixed, InClass, PlantClass, Repairable
from relcore.planning.plant_tables import pasted_classes
from tests.fitting.test_logs import LOGS
from tests.formats.helpers import chances, geojson, read, says, workbook
from tests.support import REFERENCE, close

LINKS = [
    ["From", "To", "km", "Type"],
    ["A", "B", 10, "Aerial"],
    ["B", "C", 20, "buried"],
    ["C", "A", 30, "Buried "],
]
LINKS_CSV = "\n".join(",".join(map(str, row)) for row in LINKS)
RATES = [
    ["Type", "Cuts per 1000 km a year", "MTTR (h)", "Spread"],
    ["Aerial", 24, 5, 4],
    ["Buried", 6, 12, ""],
]
RATES_CSV = "\n".join(";".join(map(str, row)) for row in RATES)
CLASSES = (PlantClass("Aerial", FibreCuts(24, 5), 4), PlantClass("Buried", FibreCuts(6, 12)))


def classes_of(imported):
    return [imported.scenario.class_of(link) for link in imported.scenario.links]


@pytest.mark.parametrize("sheet", ["Rates", "Cable types", "Equipment data", "Sheet2"])
def test_a_sheet_of_rates_gives_classes(sheet):
    imported = read(workbook({sheet: [["Planning figures"], [], *RATES], "Links": LINKS}))
    assert (imported.scenario.classes, imported.scenario.link_class) == (CLASSES, "Buried")
    assert (classes_of(imported), imported.cautions) == (["Aerial", "Buried", "Buried"], ())


def test_a_second_file_gives_the_classes_of_a_map(tmp_path):
    sites = {"A": [10, 50], "B": [10, 51], "C": [11, 51]}
    lines = [[sites["A"], sites["B"]], [sites["B"], sites["C"]]]
    (tmp_path / "map.geojson").write_text(geojson(sites, lines, {"build": "aerial"}, {"build": "buried"}))
    (tmp_path / "rates.csv").write_text(RATES_CSV)
    (tmp_path / "rates.xlsx").write_bytes(workbook({"Cover": [["Rates"]], "2025": RATES}))
    for name in ("rates.csv", "rates.xlsx"):
        scenario = relcore.load(tmp_path / "map.geojson", classes=tmp_path / name)
        assert scenario.classes == CLASSES
        assert scenario.probabilities[0] == close(FibreCuts(24, 5).probability(0, 111.2), 1e-3)


@pytest.mark.parametrize("suffix", ["json", "graphml"])
def test_a_second_file_changes_the_laws_of_a_saved_scenario(suffix, tmp_path):
    scenario, path = read(LINKS_CSV, classes=RATES_CSV.encode()).scenario, tmp_path / f"net.{suffix}"
    relcore.save(scenario, path)
    assert relcore.load(path) == scenario
    (tmp_path / "new.csv").write_text("Class,Availability\nAERIAL,99%\n")
    changed = relcore.load(path, classes=tmp_path / "new.csv")
    assert changed.classes == (PlantClass("Aerial", Fixed(0.01), 4), CLASSES[1])
    assert changed.links == scenario.links
    assert relcore.load("bridge", classes=tmp_path / "new.csv").classes[0].id == "AERIAL"


def test_a_column_of_types_alone_is_offered_and_then_takes_rates():
    (offer,) = examine(LINKS_CSV.encode(), "links.csv", ImportOptions()).notes.at("check")
    assert "--column 'Type=class'" in offer.advice
    imported = read(LINKS_CSV, **{offer.remedies[0].option: offer.remedies[0].value})
    assert (classes_of(imported), chances(imported)) == (["Aerial", "buried", "buried"], [0.001] * 3)
    assert says(imported.scenario.cautions, "No rate is given for the links of 'Aerial', 'buried'")
    (rated,) = pasted_classes(imported.scenario, RATES_CSV).offers
    assert rated.scenario.probabilities == read(LINKS_CSV, classes=RATES_CSV.encode()).scenario.probabilities
    assert rated.scenario.cautions == ()


def test_a_blank_or_unlisted_type_does_not_get_the_commonest_rate():
    imported = read(f"{LINKS_CSV}\nC,D,5,\nD,A,5,Radio", classes=RATES_CSV.encode())
    assert [link.failure for link in imported.scenario.links[3:]] == [EPSILON, InClass("Radio")]
    assert chances(imported)[3:] == [0.001, 0.001]
    assert says(imported.cautions, "No class is given for 1 link")
    assert says(imported.cautions, "No rate is given for the links of 'Radio'")


def test_a_links_own_figure_stays_its_own():
    text = "from,to,type,failure probability\na,b,x,0.01\nb,c,x,0.01\nc,d,x,0.02\nd,a,y,0.03"
    imported = read(text, columns={"type": "class"})
    assert (classes_of(imported), chances(imported)) == (["x", "x", None, "y"], [0.01, 0.01, 0.02, 0.03])
    assert says(imported.cautions, "stay out of their class")


def test_nodes_and_their_equipment_take_classes():
    models = [["Model", "MTTF (h)", "MTTR (h)"], ["R1", 1e5, 4], ["PSU", 5e4, 4]]
    equipment = [["Site", "Model"], ["A", "R1"], ["B", "R1"], ["B", "PSU"]]
    book = workbook({"Links": LINKS, "Models": models, "Equipment": equipment, "Rates": RATES})
    scenario = read(book).scenario
    assert scenario.nodes[0].failure == InClass("R1")
    assert scenario.probability(scenario.nodes[1]) == close(1 - 1e5 / (1e5 + 4) * 5e4 / (5e4 + 4), 1e-9)
    assert len(scenario.classes) == 4


@pytest.mark.parametrize(
    ("links", "rates", "words"),
    [
        ("from,to,Type\na,b,Aerial", RATES_CSV, "Row 2 has a rate per km, but no length"),
        (LINKS_CSV, RATES_CSV + "\naerial;1;1;", "Row 4 of the classes: the class 'aerial' is listed twice"),
        (LINKS_CSV, RATES_CSV.replace(";4", ";0.5"), "Class 'Aerial': spread must be from 1"),
        (LINKS_CSV, RATES_CSV.replace("24;5", ";"), "Class 'Aerial' needs a failure law"),
        (LINKS_CSV, RATES_CSV.replace("24", "often"), "Row 2 of the classes, 'Cuts per"),
        (LINKS_CSV, " ", "The table of classes: The file is empty"),
        ("from,to,km,Now,Was\na,b,1,Aerial,Buried", RATES_CSV, "Which of 'Now', 'Was' gives"),
    ],
)
def test_bad_classes_are_refused_by_name(links, rates, words):
    with pytest.raises(InputError, match=words):
        read(links, classes=rates.encode())


@pytest.mark.parametrize(
    "text",
    [
        "hut, MTTF 87600 h, MTTR 4 h, 3",
        "hut\tMTTF 10 years, MTTR 4 h\t×3",
        "Class\tLaw\tSpread\nhut\tMTTF 87600 h, MTTR 4 h\t3",
        "Notes;Name;MTBF (years);Repair time (min);Error factor\n;hut;10;240;3,0",
        "| Type | Failures per year | MTTR (h) | Spread |\n|---|---|---|---|\n| hut | 0.1 | 4 | 3 |",
    ],
)
def test_classes_are_pasted_in_many_forms(text):
    pasted = pasted_classes(relcore.load("bridge"), text)
    assert pasted.offers[0].scenario.classes == (PlantClass("hut", Repairable(87600, 4), 3),)
    assert pasted.listing.table()[1][0][0] == "hut"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Type,lambda,r\nOverhead,0.1,4", "'lambda' means.*Name each column with its unit"),
        ("buried, 99.9%", "down nearly all the time"),
        ("buried", "No class was found"),
        ("a, class b", "needs a law of its own"),
        ("", "empty"),
    ],
)
def test_a_paste_that_is_unclear_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        pasted_classes(relcore.load("bridge"), text)


@pytest.mark.parametrize("operator", ["reference", *LOGS])
def test_a_log_that_is_opened_as_a_network_is_sent_to_fit(operator):
    data = (
        (REFERENCE / "decisions/tickets-1.csv").read_bytes() if operator == "reference" else LOGS[operator]()
    )
    reading = examine(data, "log", ImportOptions())
    assert reading.notes.is_log
    with pytest.raises(InputError, match="relcore fit NETWORK LOG"):
        reading.settled()


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Start date,End date", "2021-03-01,2024-02-29"),
        ("Created,Last updated", "2021-03-01 10:00,2021-03-01 10:05"),
        ("Ticket,Opened,Closed", "7,2021-03-01 10:00,2021-09-01 10:05"),
        ("Created,Repair time (h)", "2021-03-01 10:00,4"),
        ("Start date,MTTR hours", "2021-03-01 10:00,4"),
    ],
)
def test_links_with_dates_are_no_log(headings, cells):
    reading = examine(f"from,to,{headings}\na,b,{cells}\nb,c,{cells}".encode(), "links.csv", ImportOptions())
    assert not reading.notes.is_log
    assert len(reading.settled().scenario.links) == 2


def test_one_workbook_holds_the_network_its_classes_and_its_log(tmp_path):
    log = [["From", "To", "Down", "Up"], ["A", "B", "2024-03-01 10:00", "2024-03-01 13:00"]]
    path = tmp_path / "all.xlsx"
    path.write_bytes(workbook({"Links": LINKS, "Rates": RATES, "Faults": log}))
    assert says(relcore.load(path).cautions, "'Faults' seems to be a log")
    assert relcore.fit(path, path, "2023-03-01", "2025-02-28").classes[0].failure == FibreCuts(1000 / 20, 3)

import pytest

from relcore import InputError
from relcore.model import Fixed, Node
from tests.formats.helpers import chances, ends, lengths, read, says, workbook


def test_sheets_of_links_and_nodes_under_titles():
    nodes = [["Our sites"], [], ["No.", "City", "Latitude", "Longitude", "Availability"]]
    nodes += [[1, "007", 0, 0, 0.99], [2, 7, 0, 1], [3, "NA", 1, 1]]
    links = [
        ["Our links"],
        [],
        [None, "Node A", "Node Z", "km", "Duct"],
        [None, "007", 7, 5, "d"],
        [None, 7, "NA"],
    ]
    sheets = {"About": [["Draft"]], "Sites": nodes, "Plan": links}
    imported = read(workbook(sheets, lambda book: book["Plan"].merge_cells("E4:E5")))
    assert ends(imported) == [("007", "7"), ("7", "NA")]
    assert imported.scenario.nodes[0] == Node("007", lon=0, lat=0, failure=Fixed(0.01))
    assert lengths(imported) == [5, pytest.approx(111.195, rel=1e-5, abs=0)]
    assert imported.scenario.shocks[0].links == ("1", "2")
    assert says(imported.notes, "not read: 'About'")


def test_cells_shown_as_percentages_are_not_divided_twice():
    def shown_in_percent(book):
        book.active["C2"].number_format = "0.00%"

    def book(heading, value, edit=shown_in_percent):
        return workbook({"Links": [["from", "to", heading], ["a", "b", value]]}, edit)

    assert chances(read(book("Availability (%)", 0.999))) == [0.001]
    assert chances(read(book("Unavailability (%)", 0.5, None))) == [0.005]
    with pytest.raises(InputError, match=r"Row 2, .* a fraction or a percentage"):
        read(book("Unavailability (%)", 0.005))


def test_a_mistake_names_its_sheet_and_row():
    with pytest.raises(InputError, match="Sheet 'Links': Row 4 has no target"):
        read(workbook({"Links": [[], ["from", "to"], ["a", "b"], ["c"]]}))


def test_damaged_workbooks():
    for data in (workbook({"Links": [["a", "b"]]})[:-100], b"\xd0\xcf\x11\xe0" + bytes(2000)):
        with pytest.raises(InputError, match="not a workbook that can be read"):
            read(data)


def test_a_cell_far_away_does_not_take_all_memory():
    with pytest.raises(InputError, match="too many cells"):
        read(workbook({"Links": [["a", "b"]]}, lambda book: book.active.cell(1_000_000, 16_000, "x")))

from dataclasses import replace

from relcore.model import Element
from relcore.model.losses import losses
from relcore.reporting.changes import changes
from relgui.editor import arranging
from relgui.state.edits import placed
from tests.formats.test_circuit_tables import NORTH
from tests.formats.test_scenario_book import CARRIER
from tests.formats.test_window_tables import NIGHT


def nodes(*ids):
    return [Element("node", name) for name in ids]


def test_merging_two_sites_of_a_path_leaves_it_whole():
    before = replace(CARRIER, windows=[replace(NIGHT, links=("L1", "L3"))])
    after = arranging.merge(before, nodes("osl", "ber"))
    assert [one.paths for one in after.circuits] == [(("L1", "L2"), ("L5", "L6"))]
    assert losses(before, after) == ["The circuit 'c2' went altogether.", "The window 'W1' lost members."]


def test_a_copy_has_the_circuits_that_are_wholly_inside_it_and_no_windows():
    before = placed(CARRIER)
    after = arranging.duplicate(before, nodes("osl", "ham", "tro", "ber"))
    (copy,) = after.circuits[2:]
    assert [after.find_node(end).label for end in (copy.source, copy.target)] == ["Oslo copy", "Bergen copy"]
    assert (after.circuits[:2], after.windows) == (before.circuits, before.windows)


def test_the_report_names_the_circuits_and_windows_that_changed():
    (fact,), (listing,) = changes(NORTH, CARRIER, {})[1:]
    assert fact.text == "2 circuits added, 1 window added"
    assert [row.after for row in listing.rows[1:]] == [
        "between Oslo, Bergen; paths Oslo > Bergen",
        "start 2027-03-27T22:00; end 2027-03-28T04:00; links Oslo – Hamar",
    ]

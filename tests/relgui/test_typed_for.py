"""An edit goes to what it was typed for, whatever has happened since."""

import pytest

from relcore.model import Element, Fixed
from relgui.editor.canvas import Canvas
from relgui.editor.inspector import Inspector
from relgui.questions.traffic.tables import DemandsView
from relgui.state.edits import placed
from relgui.views.tables import LinksView
from tests.model.test_classes import plant
from tests.support import bridge
from tests.traffic.naive import network

ONE, TWO = Element("link", "1"), Element("link", "2")
EDITS = {
    Inspector: {"field": "link", "typed": "0.25"},
    LinksView: {"edit": repr(ONE), "title": "Failure", "typed": "0.25"},
}


def begun(part, workspace):
    """Returns a way to finish typing for the first link."""
    workspace.document.select([ONE])
    made, opening = part(workspace), workspace.document.opening
    if part is LinksView:
        made.refresh()
        made = made._table
    made._handle_msg({"opening": opening, "begin": True})
    return lambda: made._handle_msg({"opening": opening, **EDITS[part]})


@pytest.mark.parametrize("part", EDITS)
def test_another_selection_does_not_get_the_value(workspace, part):
    finish = begun(part, workspace)
    workspace.document.select([ONE, TWO])
    finish()
    assert [link.failure for link in workspace.scenario.links[:2]] == [Fixed(0.25), None]


@pytest.mark.parametrize("part", EDITS)
def test_another_design_does_not_get_the_value(workspace, part):
    finish = begun(part, workspace)
    workspace.document.open(other := placed(bridge(name="Other")), selection=[ONE])
    finish()
    assert workspace.scenario == other


def test_the_canvas_deletes_nothing_of_a_design_that_it_does_not_show(workspace):
    canvas, opening = Canvas(workspace), workspace.document.opening
    workspace.document.open(placed(bridge()), selection=[ONE])
    canvas._handle_msg({"opening": opening, "do": "command", "name": "delete"})
    assert len(workspace.scenario.links) == 5
    canvas._handle_msg({"opening": workspace.document.opening, "do": "command", "name": "delete"})
    assert len(workspace.scenario.links) == 4


def test_pasted_ends_may_turn_a_demand_round(workspace):
    scenario = network([("a", "b", 1)], [("a", "b", 5)])
    turned = DemandsView(workspace).changed(scenario, {"From": {"1": "b"}, "To": {"1": "a"}})
    assert (turned.demands[0].source, turned.demands[0].target) == ("b", "a")


def test_the_law_that_a_table_shows_can_be_typed_back_in_a_scenario_with_classes(workspace):
    scenario, view = plant(), LinksView(workspace)
    shown = {link: row[-2] for link, row in view.listed(scenario)[1].items()}
    assert shown[ONE] == "class buried"
    assert view.changed(scenario, {"Failure": shown}).probabilities == scenario.probabilities

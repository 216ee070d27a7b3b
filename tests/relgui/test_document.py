from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from relcore.front.answers import Names
from relcore.model import Circle, Element, Fixed, Node, Power, Scenario, Shock, Tiers
from relgui.questions import QUESTIONS
from relgui.state import edits
from relgui.state.document import Document
from tests import naive
from tests.relgui.waiting import settle
from tests.support import bridge, close, small_scenarios

LINKS = [Element("link", name) for name in "12345"]


def test_deleting_a_node_takes_its_links_and_leaves_shocks_and_terminals_whole():
    shocked = edits.add_shock(edits.add_shock(bridge(), LINKS[:2]), [LINKS[0], LINKS[4]])
    after = Scenario.without(shocked, [Element("node", "s")])
    assert [link.id for link in after.links] == ["3", "4", "5"]
    assert [(shock.id, shock.links) for shock in after.shocks] == [("shock 2", ("5",))]
    assert after.terminals == ("t",)


@given(small_scenarios(), st.data())
def test_any_deletion_leaves_a_scenario_that_takes_new_parts(scenario, data):
    doomed = data.draw(st.sets(st.sampled_from(scenario.elements)))
    after = Scenario.without(scenario, doomed)
    assert not doomed & set(after.elements)
    grown = edits.add_node(after, 0, 0)
    grown = edits.add_node(grown, 1, 1, linked_to=grown.nodes[-1].id)
    assert (len(grown.nodes), len(grown.links)) == (len(after.nodes) + 2, len(after.links) + 1)


def test_the_first_pick_among_all_terminals_starts_a_new_list():
    picked = edits.toggle_role(replace(bridge(), terminals="all"), "terminals", ["u"])
    assert picked.terminals == ("u",)
    assert edits.toggle_role(picked, "terminals", ["v"]).terminals == ("u", "v")
    assert edits.toggle_role(picked, "terminals", ["u"]).terminals == ()


def test_a_link_between_places_on_the_map_gets_its_length():
    cities = Scenario(nodes=[Node("a", lon=0, lat=0), Node("b", lon=0, lat=1)])
    assert edits.add_link(cities, "a", "b").links[0].length_km == close(111.2, 0.01)


def test_members_join_and_leave_a_shock_which_goes_with_the_last():
    shocked = edits.regroup(edits.add_shock(bridge(), LINKS[3:4]), "shock 1", LINKS[:1], inside=True)
    assert shocked.shocks[0].links == ("1", "4")
    assert edits.regroup(shocked, "shock 1", LINKS, inside=False).shocks == ()


def test_undo_brings_back_the_question_and_a_move_does_not_change_it():
    document = Document(edits.placed(bridge()), QUESTIONS[0])
    first = document.problem
    document.commit(edits.move(document.scenario, {"s": (9, 9)}), cosmetic=True)
    assert document.problem == first
    document.select(LINKS[:2])
    document.commit(Scenario.without(document.scenario, LINKS[:1]))
    assert document.problem != first
    assert document.selection == {LINKS[1]}
    document.undo()
    assert (document.problem, len(document.scenario.links), document.can_redo) == (first, 5, True)
    document.commit(edits.change(document.scenario, LINKS, failure=Fixed(0.5)))
    assert document.problem != first
    assert not document.can_redo


def test_a_refused_edit_changes_nothing_and_says_why(workspace):
    before = workspace.scenario
    assert not workspace.edit(edits.change, LINKS[2:3], failure=Power(5000))
    assert workspace.scenario is before
    assert not workspace.document.can_undo
    assert "Link '3'" in workspace.notice.text


def test_a_move_changes_the_answer_where_a_shock_is_drawn_as_a_circle(workspace):
    workspace.edit(replace, shocks=(Shock("flood", Fixed(0.1), region=Circle(9e3, 9e3, 1)),))
    before = workspace.document.problem
    workspace.edit(edits.move, {"s": (9e3, 9e3)}, cosmetic=True)
    assert workspace.document.problem != before


def test_the_question_follows_the_network_and_undo_brings_it_back(workspace):
    contact, hops = workspace.questions["contact"], workspace.questions["hops"]
    fined = bridge(tiers=Tiers((2,), (0, 5), 20))
    workspace.ready = True
    workspace.open(lambda: fined)
    settle(workspace)
    assert (workspace.question, workspace.answer.result.estimate) == (
        hops,
        close(naive.expected_cost(fined), 1e-3),
    )
    workspace.view = "tiers"
    workspace.ask(contact)
    assert (workspace.answer, workspace.view) == (None, "convergence")
    settle(workspace)
    assert workspace.answer.result.estimate == close(naive.unreliability(bridge()))
    workspace.document.undo()
    assert (workspace.question, workspace.answer.result.estimate) == (
        hops,
        close(naive.expected_cost(fined), 1e-3),
    )


def test_a_complaint_goes_with_the_next_thing_that_works(workspace):
    workspace.edit(replace, epsilon=2)
    assert workspace.notice.is_error
    workspace.edit(replace, epsilon=0.5)
    assert workspace.notice is None


def test_no_two_elements_read_alike():
    nodes = [Node("1", "None"), Node("2", "Oslo"), Node("3", "Oslo"), Node("4", "Bergen")]
    scenario = Scenario(nodes=nodes)
    for ends in ("14", "41", "24"):
        scenario = edits.add_link(scenario, *ends)
    links, places = (
        ["1 – Bergen (link 1)", "Bergen – 1 (link 2)", "Oslo (2) – Bergen"],
        ["1", "Oslo (2)", "Oslo (3)", "Bergen"],
    )
    assert list(map(Names(scenario), scenario.elements)) == links + places

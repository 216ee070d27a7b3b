from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relcore.errors import InputError
from relcore.model import Demand, Element, Fixed, Link, Node, Scenario, Shock
from relgui.editor import arranging, places
from relgui.editor.canvas import matches
from relgui.state import edits
from tests import naive
from tests.support import close, small_scenarios

RICH = Scenario(
    nodes=[
        Node("a", "Århus", 0, 0, weight=5),
        Node("b", "Bar", 1, 3, failure=Fixed(0.1)),
        Node("c", None, 9, 1),
    ],
    links=[
        Link("1", "a", "b", 7, Fixed(0.2), route=[(0, 0), (1, 1)], capacity=40, metric=2),
        Link("2", "b", "c", capacity=10),
    ],
    terminals=("b", "c"),
    shocks=[Shock("duct", Fixed(0.01), ("1",), ("b",))],
    sources=("b",),
    demands=[Demand("1", "a", "b", 3), Demand("2", "c", "b", 4)],
    mttr_hours=6,
)
A, B, C = (Element("node", name) for name in "abc")


def test_a_copy_keeps_every_field_under_new_ids():
    after = arranging.duplicate(RICH, [A, B])
    a, b = after.nodes[3:]
    assert (a.label, a.weight, b.failure) == ("Århus copy", 5, Fixed(0.1))
    assert after.links[2:] == (replace(RICH.links[0], id="3", source=a.id, target=b.id),)
    assert after.shocks[1] == Shock("shock 2", Fixed(0.01), ("3",), (b.id,))
    assert after.demands[2:] == (Demand("3", a.id, b.id, 3),)
    assert (after.terminals, after.sources, after.mttr_hours) == (RICH.terminals, ("b", b.id), 6)


def test_a_site_that_is_moved_keeps_the_detours_of_its_links():
    nodes = [Node(name, lon=lon, lat=0) for name, lon in zip("abc", (0, 1, 2), strict=True)]
    line = edits.placed(Scenario(nodes, [Link("1", "a", "b", 120), Link("2", "b", "c", 130)]))
    dragged = edits.move(line, {"a": (-1, 0)})
    assert [node.id for node in places.drawn_aside(dragged, [A, B])] == ["a"]
    moved = places.relocate(dragged, [A, B])
    assert (moved.nodes[0].lon, [link.length_km for link in moved.links]) == (-1, [231.2, 130])


def test_merged_nodes_keep_their_roles_weights_shocks_and_outer_demands():
    after = arranging.merge(RICH, [A, B])
    assert after.nodes == (replace(RICH.nodes[0], weight=6, failure=Fixed(0.1)), RICH.nodes[2])
    assert after.links == (replace(RICH.links[1], source="a"),)
    assert (after.terminals, after.sources, after.shocks[0].nodes) == (("a", "c"), ("a",), ("a",))
    assert after.demands == (Demand("2", "c", "a", 4),)
    with pytest.raises(InputError, match="fail in different ways"):
        arranging.merge(edits.change(RICH, [A], failure=Fixed(0.3)), [A, B])


@given(small_scenarios(), st.data())
def test_merging_is_joining_by_a_link_that_never_fails(scenario, data):
    scenario = replace(scenario, shocks=(), nodes=[replace(node, failure=None) for node in scenario.nodes])
    ends = data.draw(st.permutations(list(scenario.node_index)))[:2]
    merged = arranging.merge(scenario, [Element("node", end) for end in ends])
    assert naive.unreliability(merged) == close(
        naive.unreliability(edits.add_link(scenario, *ends, Fixed(0)))
    )


def test_aligned_nodes_are_evenly_spaced_in_their_order():
    places = [(node.x, node.y) for node in arranging.align(RICH, [A, B, C], "column").nodes]
    assert places == [(close(10 / 3), y) for y in (0, 3, 1.5)]


def test_names_complete_whatever_their_case_and_accents():
    assert matches(RICH, "AR") == [("a", "Århus"), ("b", "Bar")]
    assert matches(RICH, " ") == []

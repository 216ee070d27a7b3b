"""The limit on length, as the Sites view sets it."""

from dataclasses import replace

from tests.relgui.pages import Page
from tests.relgui.waiting import settle
from tests.support import close, from_edges, with_lengths


def sites_page(lengths):
    page = Page()
    page.open(with_lengths(from_edges(["ab", "ac", "cb"], sources=("a",), epsilon=0.1), lengths))
    page.show("sites")
    return page


def type_limit(page, typed):
    page.control("Served only within").value = typed
    settle(page.workspace)


def test_a_limit_is_answered_shared_and_undone():
    page = sites_page([100, 150, 150])
    type_limit(page, "2 ms")
    assert page.workspace.answer.result.estimate == close(0.1)
    assert page.control("Served only within").value == "200 km"
    assert "within <b>200 km (2 ms)</b>" in page.words()
    assert page.shared().workspace.scenario.max_km == 200
    type_limit(page, "near")
    assert "is not a limit" in page.workspace.notice.text
    assert page.control("Served only within").value == "200 km"
    page.document.undo()
    settle(page.workspace)
    assert page.workspace.answer.result.estimate == close(0.019)
    assert page.control("Served only within").value == ""


def test_a_link_with_no_length_is_named_and_the_limit_can_still_be_lifted():
    page = sites_page([100, None, 150])
    type_limit(page, "2x")
    assert "none is given for link" in page.workspace.notice.text
    assert page.workspace.scenario.max_stretch is None
    page.workspace.edit(replace, max_stretch=2)
    assert "or empty the limit" in page.workspace.obstacle
    type_limit(page, "")
    assert page.workspace.answer.result.estimate == close(0.019)

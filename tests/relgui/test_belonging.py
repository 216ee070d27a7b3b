"""What belongs to a design goes with it, comes back with it, and is kept and shared with it."""

import random
import threading
from dataclasses import replace

import pytest

from relcore import catalogue
from relcore.messages import Message
from relcore.model import Element, Repairable, Tiers
from relcore.questions.traffic.answers import Sizing
from relgui.parts import sharing
from relgui.parts.summary import last_change
from relgui.questions.traffic.lesson import LESSON
from relgui.state import edits
from relgui.state.resuming import begin_lesson, snapshot_to_share
from relgui.state.snapshot import MOST_LINK_BYTES, unpack
from tests import naive
from tests.relgui.pages import Page
from tests.relgui.waiting import settle
from tests.support import bridge, close, from_edges

RING = from_edges(["ab", "bc", "cd", "de", "ea"], "ac", name="ring")
CANDIDATES = "Candidates: from, to, cost"


@pytest.fixture
def page():
    made = Page()
    yield made
    made.workspace.close()


def propose(page, candidates):
    page.show("improve")._form._source.value = "own"
    page.control(CANDIDATES).value = candidates
    page.start()


def report_arguments(page, monkeypatch):
    given = {}
    monkeypatch.setattr(
        "relgui.views.planning.report.make_report",
        lambda _choice, scenario, _budget, **options: given.update(options, scenario=scenario),
    )
    page.show("report")._make()
    settle(page.workspace)
    return given


def run(page, **settings):
    page.workspace.run_settings.param.update(**settings)
    page.workspace.run()
    settle(page.workspace)


def figures(study):
    return [(row["method"], row["epsilon"], row["samples"], row["estimate"]) for row in study.rows()]


def test_the_second_networks_report_has_its_own_baseline_and_prices(page, monkeypatch):
    propose(page, "s, t, 5")
    page.press("Apply")
    page.open(RING)
    assert (page.document.designs, page.document.prices) == ((), {})
    page.show("improve")
    assert page.control(CANDIDATES).value == ""
    propose(page, "a, c, 90000")
    page.press("Apply")
    given = report_arguments(page, monkeypatch)
    assert (given["baseline"], given["costs"]) == (edits.placed(RING), {"6": 90_000})
    page.document.undo()
    assert (page.document.designs, page.document.prices) == ((), {})


def test_the_last_networks_baseline_can_be_brought_over_to_compare_two_files(page):
    first = page.workspace.scenario
    page.document.pin()
    page.open(RING)
    page.show("compare")
    page.press("Use the last network's baseline")
    assert [outcome.scenario for outcome in page.view.found.value.outcomes] == [
        first,
        page.workspace.scenario,
    ]


def test_a_reload_keeps_the_contract_the_candidates_and_the_price_of_an_edited_link(page, monkeypatch):
    page.open(replace(RING, mttr_hours=4), import_notes=("Lengths were taken as miles.",))
    page.show("outages")._set_allowance("99.9%")
    propose(page, "a, c, 90000")
    page.press("Apply")
    page.workspace.edit(edits.change, [Element("link", "6")], length_km=209)
    again = page.reloaded()
    given = report_arguments(again, monkeypatch)
    assert given["costs"] == {"6": 90_000}
    assert given["scenario"].contract == page.workspace.scenario.contract is not None
    assert given["import_notes"] == ("Lengths were taken as miles.",)
    assert again.show("outages")._allowed() == "99.9%"
    again.show("improve")
    assert again.control(CANDIDATES).value == "a, c, 90000"


def test_a_search_on_show_is_repeated_by_a_link_and_one_out_of_sight_is_not(page):
    propose(page, "s, t, 5")
    assert page.shared().view.found.value.cost == 5
    assert "can read your candidates" in sharing.caveats(page.workspace)[0]
    page.show("links")
    assert page.shared().show("improve").found is None


def test_the_exact_line_is_that_of_the_run_on_show(page):
    settings = {"methods": ["paths"], "samples": 1000}
    run(page, **settings)
    page.show("error")
    page.workspace.edit(replace, epsilon=0.01)
    run(page, **settings)
    page.workspace.edit(replace, epsilon=0.05)
    view = page.show("convergence")
    assert float(view.plot.chart.series[-1].remark) == close(naive.unreliability(bridge(epsilon=0.01)), 1e-6)
    assert view.plot_subject() == "Untitled network, ε = 0.01"


def test_a_lesson_inherits_no_looks_and_undo_brings_the_last_one_back_whole(page):
    begin_lesson(page.workspace, "false-confidence")
    settle(page.workspace)
    study = page.workspace.study
    page.show("error")._measure.value = "wnrv"
    page.view.plot._hide(["rvr"])
    begin_lesson(page.workspace, "shared-duct")
    settle(page.workspace)
    assert (page.show("error")._measure.value, page.view.plot._hidden) == ("relative_error", set())
    page.document.undo()
    assert (page.view._measure.value, page.view.plot._hidden) == ("wnrv", {"rvr"})
    assert (page.workspace.study, page.workspace.lesson.name) == (study, "false-confidence")


def test_a_run_that_stopped_by_the_clock_is_repeated_to_the_last_digit(page):
    run(page, methods=["crude", "paths"], precision=None, seconds=0.2, epsilons=[0.1], point_seconds=0.1)
    theirs = figures(page.workspace.study)
    assert len(theirs) == 4
    assert figures(page.shared().workspace.study) == theirs
    assert figures(page.reloaded().workspace.study) == theirs


def test_a_link_repeats_the_method_the_sample_and_the_step(page):
    view = page.show("steps")
    view.method.value = "paths"
    view.draw()
    settle(page.workspace)
    view._stepper.position = 2
    theirs = page.shared().view
    assert (theirs.job.value.method, theirs._stepper.position) == ("paths", 2)
    assert theirs.recall("seed", -1) == view.recall("seed", -2)
    assert theirs.job.value.steps == view.job.value.steps
    assert sharing.caveats(page.workspace) == ["The histogram starts empty."]


def test_sharing_says_when_the_clock_stopped_the_answer(page, monkeypatch):
    assert sharing.caveats(page.workspace) == []
    monkeypatch.setattr("relgui.state.workspace._FOLLOWING_SECONDS", 1e-4)
    page.open(catalogue.open_entry("grid-20").at(0.1))
    assert "stopped by the clock" in sharing.caveats(page.workspace)[0]


def test_a_link_carries_the_baseline_unless_that_makes_it_too_long(page):
    page.document.pin()
    assert page.shared().document.baseline == page.workspace.scenario
    noise = replace(RING, description=random.Random(1).randbytes(20_000).hex())
    page.open(noise)
    page.document.pin()
    page.workspace.edit(replace, description="")
    text, left_out = sharing.link_text(snapshot_to_share(page.workspace))
    assert unpack(text, "It", MOST_LINK_BYTES).designs == ()
    assert "baseline is left out" in left_out[0]


def test_looks_of_the_wrong_kind_are_passed_over(page):
    looks = {"error.measure": "__class__", "error.hidden": 7, "what-if.down": [["x"], 3], "cuts.count": -5}
    theirs = Page(link=sharing.link_text(snapshot_to_share(page.workspace)._replace(looks=looks))[0])
    assert theirs.show("error")._measure.value == "relative_error"
    assert theirs.show("what-if").forced == ()
    assert len(theirs.show("cuts").found.value) == 1


def test_looking_around_in_one_tab_makes_no_second_version_in_another(page):
    page.workspace.edit(replace, epsilon=0.1)
    settle(page.workspace)
    other = Page(page.storage, page.record)
    other.show("cuts")
    page.workspace.edit(replace, epsilon=0.2)
    settle(page.workspace)
    assert [record["change"] for record in page.storage.records.values()] == ["Last change: ε to 0.2."]


@pytest.mark.parametrize(
    ("after", "words"),
    [
        (RING.without([Element("node", "b")]), "removed node b"),
        (RING.without([Element("link", "2")]), "removed b – c"),
        (edits.add_link(RING, "a", "c"), "added a – c"),
        (edits.change(RING, RING.elements[:2], capacity=4), "capacity of 2 links"),
        (replace(RING, terminals="all"), "terminals"),
    ],
)
def test_a_kept_version_says_what_was_last_changed(after, words):
    assert last_change(RING, after) == f"Last change: {words}."


@pytest.fixture
def sizing(page):
    page.open(replace(LESSON.scenario(), target=1e-4))
    return page.show("sizing")


def test_a_sizing_is_up_to_date_again_once_the_routing_is_switched_back(page, sizing):
    page.start()
    page.document.ask(page.workspace.question, routing="optimal")
    assert sizing.job.stale
    page.document.ask(page.workspace.question, routing="shortest")
    assert (sizing.job.stale, page.control("Apply").visible) == (False, True)


def test_the_words_of_a_stopped_search_go_while_the_next_one_runs(page, sizing, monkeypatch):
    go_on = threading.Event()
    stopped = Sizing(target=1e-4, step=1, notes=(Message("Sizing was stopped.", "stopped"),))
    monkeypatch.setattr(
        "relcore.questions.traffic.sizing.search.size_links", lambda *_: go_on.wait() and stopped
    )
    go_on.set()
    page.start()
    assert "Sizing was stopped" in page.words()
    go_on.clear()
    sizing.start()
    assert "Sizing was stopped" not in page.words()
    go_on.set()


def test_a_design_that_was_proven_passes_on_the_card_until_it_is_edited(page, sizing, monkeypatch):
    page.start()
    monkeypatch.setattr("relcore.figures.Figure.grade", lambda *_: "undecided")
    page.press("Apply")
    assert "data-grade>pass" in page.words()
    page.workspace.edit(replace, epsilon=0.002)
    settle(page.workspace)
    assert "data-grade>undecided" in page.words()


@pytest.mark.parametrize(
    ("baseline", "change"),
    [
        (RING, {"sources": ("a",), "question": "sites"}),
        (replace(RING, tiers=Tiers((2,), (0, 5), 20)), {"tiers": None, "question": "contact"}),
    ],
)
def test_compare_grades_the_baseline_as_the_report_does(page, baseline, change):
    page.open(baseline)
    page.document.pin()
    page.workspace.ask(page.workspace.questions[change["question"]])
    page.workspace.edit(replace, **change)
    before, after = page.show("compare").found.value.outcomes
    assert before.answer.result.estimate == close(after.answer.result.estimate)


@pytest.mark.parametrize(("sources", "words"), [((), "on average"), (("a",), "SAIFI")])
def test_the_card_says_why_its_outages_have_gone(page, sources, words):
    page.open(replace(RING, sources=sources).with_laws(dict.fromkeys(RING.elements[:5], Repairable(8760, 4))))
    assert words in page.words()
    page.workspace.edit(edits.add_link, "b", "d")
    settle(page.workspace)
    assert "Outages are unknown: b – d has no repair time" in page.words()


def test_the_table_says_which_methods_were_skipped(page):
    page.workspace.edit(edits.add_shock, page.workspace.scenario.elements[:2])
    page.show("results")
    run(page, methods=["exact", "zva"])
    assert "Skipped: it cannot take shocks or failing nodes." in page.words()

import threading
from dataclasses import replace

import panel as pn
import pytest

from relcore import catalogue
from relcore.errors import InputError
from relcore.model import Demand, Element, FibreCuts, Fixed, Link, Node, Repairable, Scenario, Tiers
from relcore.runs.runner import Halted
from relgui.questions.contact.cuts import CutsView
from relgui.questions.contact.importance import ImportanceView
from relgui.questions.contact.improve import ImproveView
from relgui.questions.contact.improve_form import usual_law
from relgui.questions.contact.pairs import PairsView
from relgui.state import edits
from relgui.state.designs import MOST_KEPT, with_another, with_baseline
from relgui.views.planning.compare import CompareView
from relgui.views.planning.report import ReportView
from relgui.views.planning.what_if import WhatIfView
from relgui.views.rates import RatesView
from tests.relgui.waiting import settle
from tests.support import bridge, close, from_edges

MARKUP = "<img src=x>"
ANALYSES = (ImportanceView, CutsView, PairsView, WhatIfView, ImproveView, CompareView)


def shown(kind, workspace):
    view = kind(workspace)
    view.on_show = True
    view.refresh()
    settle(workspace)
    return view


def words_of(view):
    return "".join(pane.object or "" for pane in view.__panel__().select(pn.pane.HTML) if pane.visible)


def control(view, label):
    return view.__panel__().select(lambda part: getattr(part, "label", None) == label)[0]


def press(view, label):
    control(view, label).param.trigger("clicks")
    settle(view.workspace)


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        from_edges([(MARKUP, "a"), ("b", "c")], name=MARKUP),
        from_edges([(MARKUP, "a"), ("a", "c")], name=MARKUP),
        bridge(epsilon=0),
        bridge(epsilon=1),
        bridge(epsilon=1e-140),
        bridge(epsilon=1e-200),
        bridge(tiers=Tiers((2,), (0, 5), 20)),
    ],
)
def test_every_analysis_shows_an_awkward_scenario(workspace, scenario):
    designs = with_baseline((), workspace.scenario)
    workspace.document.open(edits.placed(scenario), workspace.question_for(scenario), designs=designs)
    for kind in (WhatIfView, CompareView) if scenario.tiers else ANALYSES:
        view = shown(kind, workspace)
        view.start()
        settle(workspace)
        assert not view.job.error
        assert (view.found is not None) == bool(scenario.nodes)
        assert MARKUP not in words_of(view)
        assert ("Expected cost" in words_of(view)) == bool(scenario.tiers)


def test_a_small_network_is_followed_and_a_large_one_goes_out_of_date(workspace, monkeypatch):
    view = shown(CutsView, workspace)
    workspace.edit(replace, epsilon=0.25)
    settle(workspace)
    assert view.found.value[0].probability == close(0.25**2)
    monkeypatch.setattr("relgui.state.workbench.MOST_PARTS_ANALYSED", 0)
    workspace.edit(Scenario.without, [view.found.value[0].members[0]])
    assert (view.job.running, view.job.stale, view.overlay) == (False, True, None)
    workspace.document.undo()
    assert not view.job.stale
    assert len(view.overlay.down) == 2


def test_a_stopped_analysis_is_not_begun_again_unasked(workspace, monkeypatch):
    def endless(_scenario, budget):
        while not budget.control.cancelled:
            threading.Event().wait(0.002)
        raise Halted

    monkeypatch.setattr("relcore.questions.contact.importance.rank_elements", endless)
    view = ImportanceView(workspace)
    view.on_show = True
    view.refresh()
    view.job.stop()
    settle(workspace)
    assert view.job.stopped
    assert "Press Rank" in words_of(view)


@pytest.mark.parametrize(
    ("kind", "words"), [(CutsView, "likelier cuts may be missing"), (PairsView, "of 1,770 pairs")]
)
def test_a_result_that_ran_out_of_time_is_flagged_and_gets_longer_when_asked(
    workspace, monkeypatch, kind, words
):
    monkeypatch.setattr("relgui.views.analysis.FIRST_EXTRA_SECONDS", 1e-3)
    workspace.document.open(edits.placed(catalogue.open_entry("complete-60")))
    view = shown(kind, workspace)
    view.start()
    settle(workspace)
    for shown_words in ("Incomplete.", words):
        assert shown_words in words_of(view)
    assert "No cut can happen" not in words_of(view)
    view.start()
    assert view.seconds == 4e-3


def test_a_forced_shock_cuts_sites_off_and_is_dropped_with_its_network(workspace):
    workspace.document.open(edits.placed(from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])))
    workspace.edit(edits.add_shock, [Element("node", "d")])
    view, before = shown(WhatIfView, workspace), workspace.scenario
    view.overlay.pick.then([Element("shock", before.shocks[0].id)])
    settle(workspace)
    assert "1 terminal cut off: d." in words_of(view)
    assert view.found.value[1].answer.result.estimate == 1
    assert workspace.scenario is before
    workspace.document.open(edits.placed(bridge()))
    view = shown(WhatIfView, workspace)
    assert not view.overlay.down
    assert len(view.found.value) == 1


RING = replace(
    from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")], epsilon=0.1),
    terminals=("a", "b"),
    sources=("a",),
    demands=(Demand("1", "a", "d", 1),),
)


@pytest.mark.parametrize(
    ("question", "whole", "opened"),
    [
        ("contact", 0.1 * (1 - 0.9**3), 1 - 0.9**3),
        ("sites", (1 - 0.9**2) ** 2, 1 - 0.9**3),  # c is the worst site, and then b
        ("traffic", 0.1 * (1 - 0.9**3), 0.1),
    ],
)
def test_designs_are_compared_by_the_question_that_is_asked(workspace, question, whole, opened):
    workspace.document.open(edits.placed(RING), workspace.questions["hops"])
    view = shown(CompareView, workspace)
    workspace.document.pin()
    bare = replace(from_edges([("x", "y")]), terminals=())
    workspace.document.set_aside(with_another(workspace.document.designs, bare, "Bare"))
    workspace.edit(Scenario.without, [Element("link", RING.links[0].id)])
    workspace.ask(workspace.questions[question])
    settle(workspace)
    outcomes, _, sweep, _ = view.found.value
    assert [outcome.answer.result.estimate for outcome in outcomes] == close([whole, opened])
    assert [dict(line)[0.1].estimate for line in sweep.points] == close([whole, opened])
    assert "Bare is left out" in words_of(view)


@pytest.mark.parametrize(
    ("down", "words"),
    [
        ([("link", "1")], "Nobody is cut off."),
        ([("link", "1"), ("link", "4")], "3 sites cut off: b, c, d."),  # although they are the larger part
        ([("node", "a")], "4 sites cut off: a, b, c, d."),
    ],
)
def test_forcing_elements_down_cuts_sites_off_from_their_sources(workspace, down, words):
    workspace.document.open(edits.placed(RING), workspace.questions["sites"])
    view = shown(WhatIfView, workspace)
    view.overlay.pick.then([Element(*each) for each in down])
    settle(workspace)
    assert words in words_of(view)
    assert view.found.value[1].answer.result.estimate == close(1 - 0.9**3 if "Nobody" in words else 1)


def test_a_proposal_by_drawn_length_follows_a_move_and_is_one_step_of_undo(workspace):
    view = shown(ImproveView, workspace)
    assert view.found is None
    view.start()
    settle(workspace)
    cost, end = view.found.value.cost, view.found.value.links[0].source
    workspace.edit(edits.move, {end: (-9000, 0)}, cosmetic=True)
    settle(workspace)
    assert view.found.value.cost > cost + 1000
    before = workspace.scenario
    press(view, "Apply")
    assert (len(workspace.scenario.links), workspace.document.baseline) == (6, before)
    workspace.document.undo()
    assert workspace.scenario is before


def test_new_links_take_the_usual_law_only_where_they_can():
    cables = replace(
        bridge(), links=[replace(link, length_km=9, failure=FibreCuts()) for link in bridge().links]
    )
    assert usual_law(bridge()) == "ε"
    assert float(usual_law(cables)) == close(cables.probabilities[0], 0.01)
    assert usual_law(edits.set_laws(cables, cables.elements[:3], Fixed(0.5))) == "0.5"


@pytest.mark.parametrize(("units", "law"), [("repair", Repairable(8760, 4)), ("availability", Fixed(1e-4))])
def test_rates_go_to_the_selection_or_else_to_every_link(workspace, units, law):
    view = shown(RatesView, workspace)
    view._units.value = units
    workspace.document.select([Element("node", workspace.scenario.nodes[1].id)])
    press(view, "Apply")
    assert [part for part in workspace.scenario.parts if part.failure == law] == [workspace.scenario.nodes[1]]
    workspace.document.select([])
    press(view, "Apply")
    assert sum(part.failure == law for part in workspace.scenario.parts) == 6


@pytest.mark.parametrize(
    ("remedy", "fibres"), [("Estimate the missing lengths", 3), ("Apply to the rest", 1)]
)
def test_links_without_a_length_get_an_estimate_or_are_left_selected(workspace, remedy, fibres):
    nodes = [Node("a", lon=0, lat=0), Node("b", lon=0, lat=1), Node("junction")]
    links = [Link("1", "a", "b", 120), Link("2", "a", "junction"), Link("3", "junction", "b")]
    workspace.document.open(edits.placed(Scenario(nodes, links)))
    press(shown(RatesView, workspace), remedy)
    assert sum(link.failure == FibreCuts() for link in workspace.scenario.links) == fibres
    assert workspace.document.selection == {Element("link", "2"), Element("link", "3")}
    assert bool(workspace.scenario.cautions) == (fibres == 3)


def test_the_report_has_the_import_notes_of_its_own_network(workspace):
    files = []
    workspace.param.watch(lambda event: event.new and files.append(event.new), "errand")
    workspace.open(lambda: bridge(name="../a b"), import_notes=("Lengths were taken as miles.",))
    settle(workspace)
    workspace.edit(replace, epsilon=0.01)
    shown(ReportView, workspace)._make()
    settle(workspace)
    assert files[0]["name"] == "a-b-report.html"
    assert b"Lengths were taken as miles." in files[0]["data"]
    workspace.document.open(edits.placed(bridge()))
    assert workspace.import_notes == ()


def test_designs_are_kept_once_each_and_a_new_baseline_leaves_the_others():
    designs = with_baseline((), bridge())
    with pytest.raises(InputError, match="kept already"):
        with_another(designs, bridge())
    for number in range(1, MOST_KEPT):
        designs = with_another(designs, bridge(epsilon=number / 13))
    with pytest.raises(InputError, match="Press Clear"):
        with_another(designs, bridge(epsilon=0.9))
    designs = with_baseline(designs, bridge(epsilon=0.9))
    assert (designs[0].scenario.epsilon, len(designs)) == (0.9, MOST_KEPT)

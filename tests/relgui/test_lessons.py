"""Each lesson shows what its text claims."""

import math
from statistics import linear_regression

import pytest

import relcore
from relcore.measures.inspection import grow_skeleton
from relcore.model import Scenario
from relcore.runs.wording import half_width
from relgui.parts.lessons import LessonCard
from relgui.plots.sweep import errors_chart, trend
from relgui.questions import QUESTIONS
from relgui.questions.contact.skeleton import SkeletonView
from relgui.state.answering import exact_value
from relgui.state.results import Solved
from relgui.state.resuming import begin_lesson
from relgui.state.study import Study
from tests.relgui.waiting import settle
from tests.support import close

LESSONS = {lesson.name: lesson for question in QUESTIONS for lesson in question.lessons}


@pytest.fixture
def taught(workspace):
    """Runs a lesson, perhaps with the changes that it suggests trying next."""

    def teach(name, change=lambda scenario: scenario, **settings):
        lesson = LESSONS[name]
        workspace.run_settings.take({**lesson.settings, "seed": 1, **settings})
        scenario = change(lesson.scenario())
        question = workspace.question_for(scenario).asks()
        study = Study(question, scenario, 0, workspace.run_settings).perform(workspace.new_control())
        assert not any(study.errors.values())
        return study

    return teach


def trends(study):
    return {name: trend(points) for name, points in study.sweeps.items()}


def agrees(result, exact):
    return result.trusted and abs(result.estimate - exact.estimate) <= 5 * result.std_error


def test_crude_error_grows_tenfold_a_decade_until_it_sees_nothing(taught):
    study = taught("rare-events")
    by_epsilon = dict(study.sweeps["crude"])
    assert by_epsilon[0.01].relative_error == close(10 * by_epsilon[0.1].relative_error, 0.2)
    assert by_epsilon[1e-6].estimate == study.latest["crude"].estimate == 0
    assert trends(study) == {"crude": "growing"}
    assert trends(taught("rare-events", methods=["paths"], samples=10_000)) == {"paths": "bounded"}


def test_the_dodecahedron_shows_all_three_trends(taught):
    study = taught("relative-error")
    assert trends(study) == {"crude": "growing", "paths": "bounded", "zva": "vanishing"}
    assert study.sweeps["crude"][-1].result.estimate == 0


def test_rvr_is_narrow_wrong_and_untrusted_where_brd_is_right(taught):
    exact, rvr, brd = taught("false-confidence", methods=["exact", "rvr", "brd"]).results
    assert half_width(rvr) < 1e-4
    assert rvr.estimate < exact.estimate / 2
    assert not rvr.trusted
    assert "certain lower bound" in rvr.warnings[0]
    assert agrees(brd, exact)
    commoner = taught("false-confidence", lambda scenario: scenario.at(0.001), methods=["exact", "rvr"])
    assert commoner.latest["rvr"].estimate == close(exact_value(commoner.results), 0.5)


def test_paths_grows_on_the_uneven_bridge_alone(taught):
    assert trends(taught("unequal-links")) == {"paths": "growing", "paths-zva": "vanishing"}
    even = taught(
        "unequal-links", lambda scenario: scenario.with_laws(dict.fromkeys(scenario.elements)), samples=10_000
    )
    assert trends(even)["paths"] == "bounded"


def test_sobol_points_have_the_steeper_slope(taught):
    study = taught("sobol")
    slopes = {}
    for name in study.methods:
        runs = [result for result in study.trace(name) if result.trusted]
        assert runs[-1].samples == LESSONS["sobol"].settings["samples"]
        logs = [(math.log(result.samples), math.log(half_width(result))) for result in runs]
        slopes[name] = linear_regression(*zip(*logs, strict=True)).slope
    assert slopes["paths"] == close(-0.5, 0.05)
    assert slopes["paths-rqmc"] < -0.65


def test_the_duct_is_the_answer_and_only_splitting_finds_it(taught):
    study = taught("shared-duct", methods=["exact", "crude", "gs"])
    exact, crude, gs = study.results
    assert exact.estimate == close(study.scenario.epsilon / 10, 1e-3)
    assert crude.estimate == 0
    assert agrees(gs, exact)
    assert half_width(gs) < 0.15


def test_detours_are_half_as_likely_as_losses_which_bring_most_of_the_cost(taught):
    crude, pathcut = taught("hop-limits").results
    _, detour, _, loss = pathcut.tiers
    assert pathcut.trusted
    assert not crude.trusted
    assert detour.probability == close(loss.probability / 2, 0.2)
    assert loss.cost * loss.probability > 0.75 * pathcut.estimate
    commoner = taught("hop-limits", lambda scenario: scenario.at(0.1)).latest["pathcut"]
    _, detour, _, loss = commoner.tiers
    assert detour.probability > loss.probability
    assert loss.cost * loss.probability > commoner.estimate / 2


def test_an_error_that_has_collapsed_is_hollow_and_gets_no_trend(taught):
    study = taught(
        "relative-error", methods=["rvr"], samples=20_000, epsilons=[0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6]
    )
    (rvr,) = errors_chart(study.swept()).series
    assert rvr.marks[-1].y < rvr.marks[0].y / 10
    assert (rvr.marks[0].solid, rvr.marks[-1].solid, rvr.label) == (True, False, "")


def test_the_skeleton_closes_on_the_exact_value_with_much_of_the_grid_unused(workspace):
    begin_lesson(workspace, "skeleton")
    settle(workspace)
    scenario = workspace.scenario
    exact = relcore.estimate(scenario, "exact").estimate
    rounds = grow_skeleton(scenario, 1, workspace.new_control())
    assert all(each.low <= exact <= each.high for each in rounds)
    assert rounds[-1].high < 1.001 * rounds[-1].low
    assert len(rounds[0].links) < len(rounds[-1].links) < 0.75 * len(scenario.links)
    assert len(grow_skeleton(scenario.at(0.1), 1, workspace.new_control())[-1].links) > len(rounds[-1].links)


def test_the_card_stays_within_the_bounds_that_the_skeleton_shows(workspace):
    begin_lesson(workspace, "skeleton")
    settle(workspace)
    rough = relcore.estimate(workspace.scenario, precision=0.3, seed=1)
    workspace.keep(Solved(workspace.document.problem, workspace.asked.answer_from(rough)))
    view = SkeletonView(workspace)
    view.on_show = True
    view.refresh()
    settle(workspace)
    last = view.job.value[-1]
    assert not last.low <= rough.estimate <= last.high
    assert last.low <= workspace.answer.result.estimate <= last.high


def test_every_lesson_names_a_view():
    for question in QUESTIONS:
        assert {lesson.view for lesson in question.lessons} <= {tab.key for tab in question.tabs}


def test_a_lessons_settings_last_as_long_as_its_network(workspace):
    card, settings = LessonCard(workspace), workspace.run_settings
    settings.param.update(methods=["turnip"], seconds=7.0)
    for name in ("sobol", "false-confidence"):
        begin_lesson(workspace, name)
        settle(workspace)
    assert (card.visible, settings.methods, settings.afresh) == (True, ["rvr", "brd"], False)
    workspace.document.open(Scenario())
    assert (card.visible, settings.methods, settings.seconds, settings.samples) == (
        False,
        ["turnip"],
        7.0,
        None,
    )


@pytest.mark.parametrize("rule", [{"samples": 1000}, {"precision": 0.05}])
def test_fresh_runs_double_until_a_stop_rule(workspace, rule):
    workspace.run_settings.param.update(methods=["paths"], afresh=True, seed=1, **rule)
    workspace.run()
    settle(workspace)
    runs = workspace.study.trace("paths")
    assert [result.samples for result in runs[:2]] == [256, 512]
    if "samples" in rule:
        assert runs[-1].samples == 1000
    else:
        assert half_width(runs[-1]) < 0.05 < half_width(runs[-2])


def test_the_duct_is_nearly_all_of_the_downtime_and_the_longest_path_avoids_it():
    scenario = LESSONS["shared-ground"].scenario()
    found = relcore.circuits(scenario, "all")
    [row], [on_paper] = found.circuits, relcore.circuits(scenario.without(found.circuits[0].shared)).circuits
    assert (row.grade, on_paper.grade) == ("fail", "pass")
    assert round(row.estimate * 8760 * 60, 1) == 8.6
    assert round(on_paper.estimate * 8760 * 3600, 1) == 0.4
    assert 1 - on_paper.estimate / row.estimate > 0.999
    assert found.protection[0].round_trip_ms > row.longest_round_trip_ms

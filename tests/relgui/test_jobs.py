import threading
from dataclasses import replace

import pytest

import relcore
from relcore import catalogue
from relcore.errors import InputError
from relcore.model import Fixed, Power
from relgui.questions import QUESTIONS
from relgui.server.room import Room
from relgui.server.settings import Settings
from relgui.state import edits
from relgui.state.answering import exact_value
from relgui.state.workspace import Workspace
from relgui.widgets.job_status import progress_markup
from tests import naive
from tests.relgui.waiting import settle, tick_until
from tests.support import bridge, close, keeps_promise


def run(workspace, **settings):
    workspace.run_settings.param.update(**settings)
    workspace.run()
    settle(workspace)
    return workspace.study


def test_a_job_gives_its_value_which_an_edit_makes_stale_and_undo_fresh(workspace):
    job, seen = workspace.job(), []
    job.start(lambda control: control.executor.submit(pow, 2, 5).result(), seen.append)
    settle(workspace)
    assert (job.value, seen, job.running, job.stale) == (32, [32], False, False)
    workspace.edit(replace, epsilon=0.5)
    assert job.stale
    workspace.document.undo()
    assert not job.stale


def test_a_job_that_is_started_again_drops_its_first_work(workspace):
    job, release = workspace.job(), threading.Event()
    job.start(lambda _control: release.wait() and "old")
    job.start(lambda _control: "new")
    settle(workspace)
    release.set()
    workspace.ticker.tick()
    assert job.value == "new"


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("Too wide."), "Too wide."),
        (MemoryError(), "out of memory"),
        (OSError("/secret"), "(OSError)"),
    ],
)
def test_a_failing_job_says_so_without_the_servers_details(workspace, error, message):
    def fail(_control):
        raise error

    job = workspace.job()
    job.start(fail)
    settle(workspace)
    assert message in job.error
    assert "/secret" not in job.error
    job.start(lambda _control: 1)
    settle(workspace)
    assert (job.value, job.error) == (1, "")


def test_the_answer_follows_each_edit_unless_the_network_is_huge(workspace, monkeypatch):
    workspace.ready = True
    workspace.edit(replace, epsilon=0.1)
    settle(workspace)
    assert workspace.answer.result.estimate == close(naive.unreliability(bridge(epsilon=0.1)))
    monkeypatch.setattr("relgui.state.workspace.MOST_PARTS_FOLLOWED", 4)
    workspace.edit(replace, epsilon=0.2)
    settle(workspace)
    assert workspace.answer is None
    workspace.view = "links"
    assert run(workspace, methods=[]) is None  # away from Methods, Run only answers
    assert workspace.answer.result.estimate == close(naive.unreliability(bridge(epsilon=0.2)))


def test_a_run_that_ends_at_once_still_leaves_a_history_and_a_sweep(workspace):
    study = run(
        workspace, methods=["auto", "paths"], samples=200_000, precision=None, seed=1, epsilons=[0.1, 1e-4]
    )
    samples = [result.samples for result in study.trace("paths")]
    assert len(samples) >= 5
    assert samples == sorted(set(samples))
    assert samples[-1] == 200_000
    assert exact_value(study.results) == close(naive.unreliability(bridge()))
    assert [point.x for point in study.sweeps["paths"]] == [0.1, 1e-4]
    for x, result in study.sweeps["paths"]:
        assert keeps_promise(result, naive.unreliability(bridge(epsilon=x)))


@pytest.mark.parametrize(("name", "is_replayed"), [("dodecahedron", False), ("grid-8", True)])
def test_only_a_network_that_needs_a_kernel_anyway_waits_for_a_replay(workspace, name, is_replayed):
    workspace.document.open(relcore.load(name))
    study = run(workspace, methods=["auto"], epsilons=[0.1, 1e-4])
    assert len(study.sweeps["auto"]) == 2
    for x, result in study.sweeps["auto"]:
        assert ("replayed" in " ".join(result.notes)) == is_replayed
        assert result.estimate == close(relcore.estimate(name, "exact", epsilon=x).estimate)


def test_where_nothing_depends_on_epsilon_the_sweep_scales_every_probability(workspace):
    workspace.edit(edits.change, workspace.scenario.elements[:5], failure=Fixed(0.01))
    study = run(workspace, methods=["exact"], scales=[10.0, 0.1])
    found = [result.estimate for _, result in study.sweeps["exact"]]
    assert found == close([naive.unreliability(bridge(epsilon=value)) for value in (0.1, 0.001)])
    assert [row["scale"] for row in study.rows()] == [1, 10, 0.1]


def test_a_point_above_one_and_a_failing_method_leave_the_rest_of_the_run(workspace):
    workspace.edit(edits.change, workspace.scenario.elements[:1], failure=Power(50))
    options = {"paths": {"paths": "1,99"}}
    study = run(workspace, methods=["exact", "paths"], options=options, epsilons=[0.1, 0.01])
    assert [point.x for point in study.sweeps["exact"]] == [0.01]
    assert "above 1" in study.sweep_notes[0]
    assert "'99'" in study.errors["paths"]
    assert study.latest["exact"].exact


def test_run_says_when_no_chosen_method_can_take_the_scenario(workspace):
    workspace.edit(edits.add_shock, workspace.scenario.elements[:2])
    assert run(workspace, methods=["zva"]) is None
    assert "None of the chosen methods" in workspace.notice.text


def test_a_job_waits_while_the_pool_is_full_and_says_so():
    room, release = Room(Settings(workers=1)), threading.Event()
    for _ in range(room.pool.most_threads):
        room.pool.share().submit(release.wait)
    workspace = Workspace(room, bridge(), QUESTIONS)
    workspace.run_settings.param.update(methods=["exact"], epsilons=[])
    workspace.run()
    try:
        tick_until(workspace, lambda: workspace.runner.progress.stage == "waiting")
        assert "Waiting for a free worker" in progress_markup(workspace.runner.progress)
    finally:
        release.set()
    settle(workspace)
    assert workspace.study.latest["exact"].exact


def test_the_operators_cap_on_memory_holds_whatever_the_visitor_asks():
    workspace = Workspace(Room(Settings(max_memory_gb=0.01)), catalogue.open_entry("grid-14"), QUESTIONS)
    study = run(workspace, methods=["exact"], options={"exact": {"memory_gb": 64}}, epsilons=[], seconds=None)
    assert "0.01 GB" in study.errors["exact"]

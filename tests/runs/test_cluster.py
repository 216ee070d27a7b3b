"""A real Dask cluster on loopback, with workers in processes of their own."""

import asyncio
import json
import os
import re
import signal
import threading
import time
from dataclasses import replace

import pytest
from distributed import Client, LocalCluster

import relcore
from relcore.cli import run_command
from relcore.measures.running import run
from relcore.methods.sampler import Sampler
from relcore.runs import cluster as dask_executor
from relcore.runs.cluster import use_client
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.runner import Runner
from tests.support import keeps_promise

ARPANET = relcore.load("arpanet").at(0.05)
LOCAL = {
    "threads_per_worker": 1,
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}


@pytest.fixture(scope="module")
def client():
    relcore.estimate(ARPANET, "crude", samples=10)  # so that the workers find the kernels on disk
    with LocalCluster(n_workers=2, **LOCAL) as cluster, Client(cluster, set_as_default=False) as client:
        yield client


def untimed(result):
    return replace(result, seconds=0, wnrv=0)


def tasks_run(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_pairs_and_candidates_run_on_the_cluster(client):
    scenario, before = relcore.load("bridge"), tasks_run(client)
    assert relcore.pairs(scenario, client=client) == relcore.pairs(scenario)
    assert relcore.improve(scenario, 1, client=client) == relcore.improve(scenario, 1)
    assert tasks_run(client) >= before + 2


def test_a_users_closure_runs_on_the_cluster(client):
    def mine(network, count, rng):
        return share * network.apart(rng.random((count, len(network.failure))) < network.failure)

    share, before = 1.0, tasks_run(client)
    there, here = (relcore.estimate(ARPANET, mine, samples=500, seed=1, client=one) for one in (client, None))
    assert untimed(there) == untimed(here)
    assert tasks_run(client) > before + 10
    share = None
    with pytest.raises(relcore.InputError, match=r"mine failed at line \d+.*TypeError"):
        relcore.estimate(ARPANET, mine, samples=500, client=client)
    share = threading.Lock()
    with pytest.raises(relcore.InputError, match="cannot be sent to Dask's workers"):
        relcore.estimate(ARPANET, mine, samples=500, client=client)


def test_a_sweep_takes_a_schedulers_address(client, capsys):
    command = [
        "sweep",
        "arpanet",
        "--methods=crude",
        "--epsilons=0.1,0.05",
        "--samples=1e5",
        "--seed=3",
        "--json",
    ]
    before = tasks_run(client)
    assert run_command([*command, "--scheduler", client.scheduler.address]) == 0
    assert tasks_run(client) > before
    rows = json.loads(capsys.readouterr().out)
    assert rows[1]["estimate"] == relcore.estimate(ARPANET, "crude", samples=10**5, seed=3).estimate


def test_a_sampler_is_sent_once_and_every_worker_draws_from_it(client, monkeypatch):
    sent = []
    monkeypatch.setattr(Sampler, "__getstate__", lambda self: sent.append(self) or vars(self), raising=False)
    before = client.run(lambda dask_worker: dask_worker.state.executed_count)
    relcore.estimate(ARPANET, "crude", samples=2 * 10**7, seed=1, client=client)
    after = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(sent) == 1
    assert min(after[worker] - before[worker] for worker in after) >= 3


def test_a_seeded_run_is_the_same_when_a_worker_dies(client):
    request, victims = (
        Request(method="crude", samples=2 * 10**7, seed=1),
        list(client.run(os.getpid).values())[:1],
    )

    def kill_a_worker(progress):
        if victims and progress.result and progress.result.samples > 10**6:
            os.kill(victims.pop(), signal.SIGKILL)

    on_cluster = run(ARPANET, request, use_client(Control(on_progress=kill_a_worker), client))
    assert not victims
    assert untimed(on_cluster) == untimed(run(ARPANET, request))


def in_this_process(workers):
    return LocalCluster(n_workers=workers, processes=False, protocol="tcp://", **LOCAL)


def test_a_cluster_with_no_workers_is_announced_and_then_refused(monkeypatch, caplog):
    monkeypatch.setattr(dask_executor, "_CONNECT_SECONDS", 0.5)
    with in_this_process(0) as cluster, Client(cluster, set_as_default=False) as client:
        assert relcore.estimate(ARPANET, client=client).exact  # it needs none
        with pytest.raises(relcore.InputError, match="has no workers"):
            relcore.estimate(ARPANET, "crude", samples=1000, client=client)
    assert "Waiting for one to join" in caplog.text


def test_an_adaptive_cluster_may_start_with_no_workers():
    with in_this_process(0) as cluster, Client(cluster, set_as_default=False) as client:
        cluster.adapt(minimum=0, maximum=1)
        assert relcore.estimate(ARPANET, "crude", samples=1000, client=client).samples == 1000


@pytest.mark.parametrize(
    ("end", "cause"),
    [
        (lambda client: client.close(), "closed"),
        (lambda client: client.cluster.close(), "closed|lost all its workers"),
        (lambda client: client.cluster.scale(0), "lost all its workers"),
    ],
    ids=["client", "cluster", "workers"],
)
def test_a_run_that_loses_its_cluster_keeps_its_samples(end, cause, monkeypatch):
    monkeypatch.setattr(dask_executor, "_CONNECT_SECONDS", 0.5)
    with in_this_process(1) as cluster, Client(cluster, set_as_default=False) as client:
        ending = threading.Thread(target=end, args=(client,))

        def end_it(progress):
            if not ending.ident and progress.result and progress.result.samples > 10**5:
                ending.start()

        request = Request(method="crude", samples=10**12, seed=1)
        result = run(ARPANET, request, use_client(Control(on_progress=end_it), client))
        ending.join()
    assert 10**5 < result.samples < 10**12
    assert keeps_promise(result, relcore.estimate(ARPANET).estimate)
    assert re.match(f"The Dask cluster ({cause}) before the work was done", result.warnings[-1])
    with pytest.raises(relcore.InputError, match="client is closed"):
        relcore.estimate(ARPANET, client=client)


def interrupt_fetching(scheduler, mishap):
    """Once, after a few batches, `mishap` strikes between a value's leaving its worker and its arrival."""
    gather, fetches = scheduler.handlers["gather"], []

    async def interrupted(comm, keys):
        reply = await gather(keys=keys)
        fetches.append(keys)
        if len(fetches) == 4:
            mishap(scheduler, comm, list(keys))
            await asyncio.sleep(0.2)  # the news overtakes the reply
        return reply

    scheduler.handlers["gather"] = interrupted
    return fetches


def report_lost(scheduler, _comm, keys):
    for key in keys:
        scheduler.report({"op": "lost-data", "key": key})


def test_a_batch_counts_though_its_worker_is_lost_as_it_is_fetched():
    request = Request(method="crude", samples=5 * 10**6, seed=1)
    with in_this_process(1) as cluster, Client(cluster, set_as_default=False) as client:
        fetches = interrupt_fetching(cluster.scheduler, report_lost)
        on_cluster = run(ARPANET, request, use_client(Control(), client))
    assert len(fetches) > 4
    assert untimed(on_cluster) == untimed(run(ARPANET, request))


def test_a_run_whose_connection_breaks_as_a_batch_is_fetched_keeps_its_samples():
    request = Request(method="crude", samples=10**12, seconds=30, seed=1)
    with in_this_process(1) as cluster, Client(cluster, set_as_default=False) as client:
        interrupt_fetching(cluster.scheduler, lambda _scheduler, comm, _keys: comm.abort())
        result = run(ARPANET, request, use_client(Control(), client))
    assert result.samples > 0
    assert any(warning.startswith("The Dask cluster closed before") for warning in result.warnings)


@pytest.mark.parametrize("call", ["submit", "nthreads"])
def test_a_client_may_close_just_as_it_is_called(call, monkeypatch):
    monkeypatch.setattr(dask_executor, "_ASK_EVERY_SECONDS", 0.0)
    with in_this_process(0) as cluster, Client(cluster, set_as_default=False) as client:
        control, method = use_client(Control(), client), getattr(client, call)
        monkeypatch.setattr(client, call, lambda *given, **named: client.close() or method(*given, **named))
        result = run(ARPANET, Request(method="crude", samples=1000), control)
    assert not result.trusted
    assert result.warnings[-1].startswith("The Dask cluster closed before")


def read_missing_file(_stop):
    raise FileNotFoundError("the task's own fault")


def test_a_tasks_own_error_is_not_blamed_on_the_cluster():
    with in_this_process(1) as cluster, Client(cluster, set_as_default=False) as client:
        control = use_client(Control(), client)
        with Runner(control) as runner, pytest.raises(FileNotFoundError, match="own fault"):
            list(runner.map(read_missing_file, [()]))
    assert not control.cancelled


def test_a_finished_run_leaves_nothing_on_the_cluster():
    with in_this_process(1) as cluster, Client(cluster, set_as_default=False) as client:
        result = relcore.estimate(ARPANET, "crude", precision=0.02, seed=1, client=client)
        assert result.samples > 0
        deadline = time.monotonic() + 30
        while cluster.scheduler.tasks:
            assert time.monotonic() < deadline, list(cluster.scheduler.tasks)
            time.sleep(0.05)


def test_a_malformed_address_is_refused(capsys):
    assert run_command(["estimate", "bridge", "--scheduler", "nonsense://"]) == 2
    assert "Cannot reach a Dask scheduler at 'nonsense://'" in capsys.readouterr().err


def test_every_analysis_gives_on_a_cluster_what_it_gives_on_threads(client, tmp_path):
    wide = replace(relcore.load("torus-9"), sources=("0",), terminals=("0", "40"), mttr_hours=4)
    for analysis in (
        relcore.sites,
        relcore.importance,
        relcore.outages,
        relcore.single_failures,
        relcore.cuts,
    ):
        assert analysis(wide, seed=1, client=client, workers=2) == analysis(wide, seed=1, workers=2)
    assert relcore.compare(ARPANET, client=client, seed=1)[0].estimate == relcore.compare(ARPANET)[0].estimate
    relcore.report(ARPANET, tmp_path / "report.html", client=client)
    assert "incomplete" not in (tmp_path / "report.html").read_text("utf-8")

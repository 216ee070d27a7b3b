import json
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from unittest import mock

import networkx as nx
import pytest

import relcore
from relcore import InputError
from relcore.auto import tuning
from relcore.measures.running import run
from relcore.model import Fixed, Shock, Tiers
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.runner import Halted
from relcore.runs.wording import estimate_text, half_width
from tests.support import bridge, close, from_edges, keeps_promise

DODECAHEDRON = from_edges(nx.dodecahedral_graph().edges, [0, 15], epsilon=0.1)


@pytest.mark.parametrize("method", ["crude", "azvrd", "gs"])
def test_seed_and_samples_fix_the_result_for_any_number_of_workers(method):
    one, three = (relcore.estimate(DODECAHEDRON, method, samples=3000, seed=7, workers=n) for n in (1, 3))
    assert one.samples == 3000
    assert replace(one, seconds=0, wnrv=0) == replace(three, seconds=0, wnrv=0)
    assert relcore.estimate(DODECAHEDRON, method, samples=3000, seed=8).estimate != one.estimate


def test_a_drawn_seed_reproduces_the_run():
    first = relcore.estimate(DODECAHEDRON, "zva", samples=500)
    assert relcore.estimate(DODECAHEDRON, "zva", samples=500, seed=first.seed).estimate == first.estimate


def test_stops_at_the_precision_and_by_default_at_one_percent():
    for asked, precision in ((0.05, 0.05), (None, 0.01)):
        result = relcore.estimate(bridge(), "crude", 0.1, precision=asked, seed=1)
        assert precision / 3 < half_width(result) <= precision
        assert keeps_promise(result, 0.02152)


def test_an_untrusted_run_does_not_stop_for_precision():
    result = relcore.estimate(relcore.load("arpanet"), "rvr", 1e-9, samples=20_000, precision=0.5, seed=1)
    assert (result.samples, result.trusted) == (20_000, False)
    assert "below the certain lower bound" in result.warnings[0]


def test_stops_at_the_time_limit():
    result = relcore.estimate(DODECAHEDRON, "crude", seconds=0.3)
    assert result.seconds >= 0.3


def test_figures_follow_their_definitions():
    result = relcore.estimate(bridge(), "crude", 0.1, samples=200_000, seed=1)
    share = result.estimate
    assert result.relative_error == close(((1 - share) / share) ** 0.5, rel=1e-4)
    assert result.std_error == close((share * (1 - share) / 200_000) ** 0.5, rel=1e-4)
    assert result.interval == close(
        (share - 1.96 * result.std_error, share + 1.96 * result.std_error), rel=1e-5
    )
    assert result.bounds == close((0.02152, 0.02152))
    assert result.wnrv > 0
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["samples"] == 200_000


def test_no_failure_gives_an_upper_limit():
    result = relcore.estimate(bridge(), "crude", 1e-6, samples=1000, seed=1)
    assert (result.estimate, result.trusted, result.relative_error) == (0, False, None)
    assert result.interval == close((0, 1 - 0.05 ** (1 / 1000)))
    assert "No failure" in result.warnings[0]
    assert estimate_text(result).startswith("< ")


def test_a_handful_of_failures_is_untrusted():
    result = relcore.estimate(bridge(), "crude", 0.1, samples=200, seed=1)
    assert result.estimate > 0
    assert not result.trusted
    assert "handful" in result.warnings[0]


def test_snapshots_grow_and_cancelling_returns_the_result_so_far():
    seen = []

    def watch(progress):
        if progress.result:
            seen.append(progress.result.samples)
        if len(seen) == 8:
            control.cancel()

    control = Control(on_progress=watch)
    result = run(DODECAHEDRON, Request(method="crude", samples=10**15), control)
    assert seen == sorted(seen)
    assert seen[0] < seen[-1] <= result.samples < 10**15


@pytest.mark.parametrize("method", ["exact", "frontier", "auto"])
def test_cancelling_frees_the_workers(method):
    scenario = from_edges(nx.grid_2d_graph(40, 40).edges, epsilon=0.3)
    with ThreadPoolExecutor(1) as pool:
        control = Control(executor=pool, workers=1)
        threading.Timer(0.5, control.cancel).start()
        result = run(scenario, Request(method=method, precision=1e-12), control)
        assert pool.submit(lambda: "free").result(timeout=60) == "free"
    assert not result.exact


def test_an_operators_caps_hold_and_are_named():
    result = run(DODECAHEDRON, Request(method="crude", samples=10**15), Control(max_seconds=0.2))
    assert "limit of 0.2 s" in result.warnings[-1]
    with pytest.raises(InputError, match=r"memory budget of 0\.001 GB"):
        run(from_edges(nx.grid_2d_graph(12, 12).edges), Request(method="exact"), Control(max_memory_gb=0.001))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "magic"}, "no method 'magic'.*auto"),
        ({"samples": 0}, "samples must be at least 1"),
        ({"samples": 1.5}, "whole number"),
        ({"precision": -1}, "precision must be above 0"),
        ({"seconds": float("nan")}, "finite"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"epsilon": 2}, "ε"),
        ({"terminals": ["s"]}, "two terminals"),
        ({"terminals": ["s", "nowhere"]}, "'nowhere'"),
        ({"terminals": "s,t"}, "list"),
        ({"method": "gs", "stepz": 3}, "no option 'stepz'"),
        ({"method": "frontier", "width": 1}, "width must be at least 2"),
        ({"client": "tcp"}, "distributed.Client"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        relcore.estimate(bridge(), **arguments)


def test_a_method_names_those_that_can_take_what_it_cannot():
    with pytest.raises(
        InputError, match=r"zva cannot take shocks.*auto, exact, frontier, crude, crude-rqmc, gs"
    ):
        relcore.estimate(bridge(shocks=[Shock("duct", Fixed(0.1), ["1"])]), "zva")
    with pytest.raises(InputError, match=r"gs cannot take tiers.*pathcut"):
        relcore.estimate(bridge(tiers=Tiers([2], [0, 1])), "gs")


def test_a_dear_tier_that_was_never_sampled_makes_the_result_untrusted():
    scenario = from_edges(nx.complete_graph(10).edges, epsilon=0.25, tiers=Tiers([2], [0, 1], 1e6))
    result = relcore.estimate(scenario, "crude", samples=5000, seed=1)
    assert result.tiers[-1].probability == 0
    assert not result.trusted


def test_time_spent_waiting_for_a_worker_is_not_the_runs():
    with ThreadPoolExecutor(1) as pool:
        pool.submit(threading.Event().wait, 1.0)
        stages, request = [], Request(method="crude", seconds=0.8, samples=100, seed=1)
        result = run(
            bridge(), request, Control(executor=pool, on_progress=lambda now: stages.append(now.stage))
        )
    assert "waiting" in stages
    assert result.samples == 100


def test_a_run_stopped_between_bounds_that_are_worlds_apart_has_no_wnrv(monkeypatch):
    def stop_once_there_are_bounds(*_):
        raise Halted

    scenario = from_edges(nx.complete_bipartite_graph(30, 30).edges, epsilon=1e-6)
    monkeypatch.setattr(tuning, "FIRST_BOUNDS_WORK", 0)
    with mock.patch("relcore.auto.checking.prepare", stop_once_there_are_bounds):
        result = relcore.estimate(scenario, "gs")
    assert (result.trusted, result.wnrv) == (False, None)
    assert result.bounds[0] <= 6e-179 < 1e-100 < result.bounds[1]

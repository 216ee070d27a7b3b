"""Compiling ahead, and saying so when a run has to compile."""

import gc
import importlib
import json
import os
import pkgutil
import subprocess
import sys
import time

import psutil
import pytest
from numba.core.registry import CPUDispatcher

import relcore
from relcore.cli import run_command
from relcore.kernel_cache import _facts, cache_folder
from relcore.warming import processes
from relcore.warming.exercises import EXERCISES
from tests.support import ROOT


def python(*arguments, cache):
    return subprocess.Popen(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=os.environ | {"NUMBA_CACHE_DIR": str(cache)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def kernels_left_out():
    """Those that no exercise calls, directly or from another kernel. It needs a process of its own."""
    for module in pkgutil.walk_packages(relcore.__path__, "relcore."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    for exercise in EXERCISES.values():
        exercise()
    kernels = [one for one in gc.get_objects() if type(one) is CPUDispatcher and "compile" in vars(one)]
    assert len(kernels) > 30
    reached = {fact for kernel in kernels if kernel.signatures for fact in _facts(kernel, set())}
    return sorted({f"{kernel.__module__}.{kernel.__qualname__}" for kernel in kernels} - reached)


@pytest.mark.slow
def test_warm_up_compiles_every_kernel(capsys):
    assert run_command(["warm-up"]) == 0
    printed = capsys.readouterr()
    assert str(cache_folder()) in printed.out
    assert f"{len(EXERCISES)} of {len(EXERCISES)}" in printed.err
    assert set(processes._record().read_text().splitlines()) == set(EXERCISES)
    program = "from tests.test_warming import kernels_left_out; print(kernels_left_out())"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).strip() == "[]"


def test_warm_up_refuses_a_cache_that_cannot_be_written(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    assert run_command(["warm-up"]) == 2
    assert "Set NUMBA_CACHE_DIR" in capsys.readouterr().err


def test_a_failed_exercise_is_named_and_leaves_the_cache_unfinished(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(processes, "EXERCISES", {"nothing": None})
    with pytest.raises(relcore.InputError, match="Compiling nothing failed: KeyError"):
        processes.warm_up(2)
    assert not processes._record().exists()


def test_as_an_aside_it_does_only_what_is_left(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(processes, "EXERCISES", {"nothing": None})
    cache_folder().mkdir(parents=True)
    processes._record().write_text("nothing\n")
    processes.warm_up(2, pytest.fail, is_aside=True)
    with pytest.raises(relcore.InputError, match="Compiling nothing failed"):
        processes.warm_up(2)


def test_background_processes_end_when_their_parent_is_killed(tmp_path):
    program = "from relcore.warming.processes import *; warm_up_in_background(); threading.Event().wait(60)"
    with python("-c", program, cache=tmp_path) as parent:
        while not (children := psutil.Process(parent.pid).children()):
            assert parent.poll() is None
            time.sleep(0.05)
        parent.kill()
    deadline = time.monotonic() + 30
    while any(map(is_working, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_working(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.slow
def test_compiling_is_announced_in_a_pipe_once_and_changes_no_result(tmp_path):
    command = ("-m", "relcore", "estimate", "bridge", "--method=crude", "--samples=1e7", "--seed=1", "--json")
    (cold, announced), (warm, quiet) = (python(*command, cache=tmp_path).communicate() for _ in range(2))
    assert announced.count("Compiling, on first use only") == 1
    assert quiet == ""
    assert json.loads(cold)["estimate"] == json.loads(warm)["estimate"] > 0


def test_scipy_is_loaded_before_a_thread_waits_on_standard_input():
    """On Windows its Fortran library would wait behind that read."""
    program = (
        "import sys, threading\n"
        "from relcore.warming.__main__ import main\n"
        "threading.Thread.start = lambda _thread: sys.exit('scipy.linalg' not in sys.modules)\n"
        "main()"
    )
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)

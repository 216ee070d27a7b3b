"""A user's function is run and judged like any method, and never vouches for itself."""

import sys
import threading
import time
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import relcore
from relcore import InputError, Node, Shock, Tiers
from relcore.auto import tuning
from relcore.runs.combining import best_known
from tests import naive
from tests.methods.users.estimators import around, constant, plain
from tests.support import ROOT, bridge, close, keeps_promise

BRIDGE, TRUTH = bridge(epsilon=0.1), 0.02152
RARE = relcore.load("dodecahedron").at(1e-4)  # 2.0006e-12


def test_it_gets_the_figures_of_any_method_whatever_the_workers():
    one, three = (relcore.estimate(BRIDGE, plain, samples=100_000, seed=1, workers=n) for n in (1, 3))
    assert replace(one, seconds=0, wnrv=0) == replace(three, seconds=0, wnrv=0)
    assert (one.method, one.samples, one.proven, one.exact) == ("plain", 100_000, True, False)
    assert keeps_promise(one, TRUTH)
    assert one.relative_error == close((1 / one.estimate - 1) ** 0.5, 1e-4)
    assert one.wnrv > 0


@pytest.mark.parametrize("reduce", [False, True])
def test_shocks_and_failing_nodes_have_columns(reduce):
    scenario = replace(
        BRIDGE,
        nodes=[Node("s", failure=0.01), Node("u", failure=0.2), Node("v"), Node("t")],
        shocks=[Shock("duct", 0.1, ["2"], ["u"])],
    )
    result = relcore.estimate(scenario, plain, samples=50_000, seed=1, reduce=reduce)
    assert result.trusted
    assert keeps_promise(result, naive.unreliability(scenario))


def heavy_tailed(network, count, rng):
    return 2e-12 * 0.01 * (1 + rng.pareto(1.01, count))


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (around(8e-15), "100% below the certain lower bound, 2.0006e-12: the function is biased"),
        (constant(8e-15), "below the certain lower bound"),
        (around(2.02e-12), "above the certain upper bound"),
        (constant(0.0), "No failure was seen"),
        (around(-2e-12), "is below 0"),
        (constant(7.0), "far above the certain upper bound"),
        (constant(1e300), "far above"),
        (constant(1e-310), "below the certain lower bound"),
        (heavy_tailed, "handful|below the certain"),
        (
            lambda network, count, rng: around(2e-12)(network, count, np.random.default_rng(0)),
            "nothing from rng",
        ),
    ],
)
def test_a_wrong_function_is_not_trusted_and_is_told_why(function, reason):
    result = relcore.estimate(RARE, function, samples=5000, seed=1)
    assert (result.trusted, result.proven, result.exact) == (False, False, False)
    assert any(part in result.warnings[0] for part in reason.split("|"))
    assert result.interval[0] <= result.estimate <= result.interval[1]
    assert result.bounds == close((2.0006e-12, 2.0006e-12), 1e-4)


@pytest.mark.slow
def test_it_is_not_trusted_merely_because_the_bounds_are_too_wide_to_refute_it():
    wide = relcore.load("grid-20").at(0.3)
    truth = relcore.estimate(wide, "crude", samples=20_000, seed=1, seconds=0.5)
    result = relcore.estimate(wide, around(1.2 * truth.estimate), samples=2000, seed=1, seconds=1)
    assert result.bounds[0] < result.estimate < result.bounds[1]
    assert not result.trusted


def test_the_best_known_is_not_the_one_that_only_claims_no_error():
    claimed = relcore.estimate(BRIDGE, constant(TRUTH * 1.0005), samples=100, seed=1)
    sampled = relcore.estimate(BRIDGE, "crude", samples=100_000, seed=1)
    assert claimed.trusted
    assert best_known([claimed, sampled]).method == "crude"


@pytest.mark.parametrize("value", [0.0, -1.0, 0.5])
def test_a_precision_that_can_never_be_met_is_given_up(value, monkeypatch):
    monkeypatch.setattr(tuning, "PATIENCE", 0.05)
    assert not relcore.estimate(BRIDGE, constant(value), precision=0.01).trusted


class Plain:
    def __call__(self, network, count, rng):
        return plain(network, count, rng).tolist()


def auto(network, count, rng, factor=1):
    return factor * plain(network, count, rng)


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (lambda *given: plain(*given), "lambda"),
        (Plain(), "Plain"),
        (auto, "user-auto"),
        (partial(auto, factor=1.0), "auto(factor=1.0)"),
    ],
)
def test_any_callable_will_do_and_none_passes_for_a_built_in_method(function, name):
    result, usual = (relcore.estimate(BRIDGE, one, samples=2000, seed=1) for one in (function, plain))
    assert (result.method, result.samples, result.estimate) == (name, 2000, close(usual.estimate))


def divides(network, count, rng):
    return 1 / (count - count)


def changes_the_network(network, count, rng):
    network.failure[0] = 0.5


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (divides, r"line \d+ of test_functions.py, `return 1 / \(count - count\)`. ZeroDivisionError"),
        (changes_the_network, r"`network.failure\[0\] = 0.5`.*cannot be changed"),
        (
            lambda network, count, rng: rng.choice(0),
            r"`lambda network, count, rng: rng.choice\(0\).*ValueError",
        ),
        (lambda network, count, rng: sys.exit(3), "SystemExit: 3"),
        (lambda network: 0, r"called as function\(network, count, rng\)"),
        (lambda network, count, rng: network.apart(np.zeros((count, 4), bool)), r"\(states, 5\).*\(16, 4\)"),
        (lambda network, count, rng: network.apart(rng.random((count, 5))), "This is float64"),
        (
            lambda network, count, rng: np.zeros((count, 1)),
            r"16 observations, not an array of shape \(16, 1\)",
        ),
        (lambda network, count, rng: 0.5, "not a single number"),
        (lambda network, count, rng: None, "not None"),
        (lambda network, count, rng: ["1"] * count, r"not \['1'"),
        (lambda network, count, rng: [0, 0, np.nan] + [0] * (count - 3), "returned nan, at place 2"),
        (constant(np.inf), "returned inf"),
    ],
)
def test_a_mistake_is_named(function, message):
    with pytest.raises(InputError, match=message):
        relcore.estimate(BRIDGE, function, samples=100)


def test_it_cannot_reach_the_arrays_that_it_is_judged_by():
    def meddles(network, count, rng):
        network.wiring.graph.link_failure[:] = 0.5
        return around(0.5)(network, count, rng)

    result = relcore.estimate(relcore.load("grid-8").at(0.01), meddles, samples=100, seed=1)
    assert result.bounds[1] < 1e-3


def test_tiers_are_refused_and_a_text_never_loads_a_file():
    with pytest.raises(InputError, match="The method plain cannot take tiers"):
        relcore.estimate(replace(BRIDGE, tiers=Tiers((2,), (0, 1))), plain)
    with pytest.raises(InputError, match="There is no method"):
        relcore.estimate(BRIDGE, f"{__file__}:auto")


def test_a_slow_function_gets_small_batches_and_is_left_at_its_next_block():
    counts, ended = [], threading.Event()

    def endless(network, count, rng):
        counts.append(count)
        try:
            while sum(counts) > 1000:
                network.apart(np.zeros(5, bool))
                time.sleep(0.01)
        finally:
            if sum(counts) > 1000:
                ended.set()
        return plain(network, count, rng)

    result = relcore.estimate(BRIDGE, endless, seconds=0.5, workers=1)
    assert ended.wait(30)
    assert 800 <= result.samples <= 1000
    assert all(count <= max(16, sum(counts[:at]) / 4) for at, count in enumerate(counts))


@pytest.mark.slow
def test_the_notebook_races_three_estimators_and_catches_the_biased_one(monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "docs" / "own-estimator.ipynb", 4)
    check = """
from relgui.plots.sweep import trend
sweeps = [[(one.epsilon, one) for one in swept] for swept in (by_plain, by_tilting, by_cuts, by_zva)]
print([trend(one) for one in sweeps], [one[-1][1].trusted for one in sweeps], biased.trusted)
"""
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    nbclient.execute(notebook)
    assert "application/vnd.holoviews_exec.v0+json" in str(notebook.cells[-2].outputs)
    assert notebook.cells[-1].outputs[0].text.strip() == (
        "['growing', 'bounded', 'vanishing', 'vanishing'] [False, True, True, True] False"
    )

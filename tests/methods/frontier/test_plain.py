"""The sweep in plain Python, and the estimates that rest on it."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given, settings

import relcore
from relcore.measures.running import run
from relcore.methods.frontier.plain import plain_unreliability
from relcore.runs.request import Request
from tests import naive
from tests.support import ROOT, bridge, close, from_edges, references, small_scenarios


@settings(max_examples=300)
@given(small_scenarios())
def test_it_agrees_with_enumeration_and_leaves_only_the_certain_cases(scenario):
    value, truth = plain_unreliability(scenario), naive.unreliability(scenario)
    if value is None:
        assert truth == 0 or truth > 1 - 2e-9
    else:
        assert value == close(truth)


def test_it_agrees_with_the_reference_values():
    answered = 0
    for row in references("small", "shocks"):
        if (value := plain_unreliability(row.scenario)) is not None:
            answered += 1
            assert row.low * (1 - 1e-9) <= value <= row.high * (1 + 1e-9), row
    assert answered > 30


@pytest.mark.parametrize(
    "scenario",
    [
        relcore.load("complete-14"),
        relcore.load("grid-30"),
        bridge(epsilon=1e-200),
        from_edges([(0, 1), (2, 3)]),
        replace(bridge(), links=()),
    ],
)
def test_it_leaves_what_is_wide_long_tiny_or_apart(scenario):
    assert plain_unreliability(scenario) is None


@pytest.mark.parametrize("method", ["auto", "crude"])
def test_a_result_is_what_the_compiled_sweep_leads_to(method):
    scenario = replace(relcore.load("dodecahedron").at(0.2), import_notes=("a doubt",))
    own = relcore.estimate(scenario, method, samples=5000, seed=1)
    compiled = run(scenario, Request(method=method, samples=5000, seed=1))
    for name in ("estimate", "std_error", "interval", "bounds"):
        assert getattr(own, name) == close(getattr(compiled, name))
    for name in ("method", "seed", "samples", "exact", "trusted", "proven", "warnings", "relative_error"):
        assert getattr(own, name) == getattr(compiled, name)


def test_a_fresh_process_gives_the_same_digits_without_numba_or_scipy():
    program = (
        "import sys, relcore.cli; relcore.cli.run_command(['estimate', 'germany50', '--json']); "
        "relcore.estimate('abilene'); assert not {'numba', 'scipy'} & sys.modules.keys()"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, check=True)
    assert json.loads(done.stdout)["estimate"] == relcore.estimate("germany50").estimate

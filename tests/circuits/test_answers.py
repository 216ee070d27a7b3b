"""Circuits against enumeration and the reference values, and with the other analyses."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import relcore
from relcore import InputError, Link, Node, Scenario
from relcore.cli import run_command
from relcore.model import Circuit, Element, Repairable
from tests.circuits.enumerated import Truth, carrier
from tests.support import ROOT, close, reference_json

LAYERS = ROOT / "tests" / "reference" / "layers"
ANSWERS = reference_json("layers/answers")


def rows_of(scenario, **options):
    return {row.id: row for row in relcore.circuits(scenario, **options).circuits}


def twins(**terms):
    links = [Link(name, "a", "b", km, Repairable(4000, 4)) for name, km in (("north", 100), ("south", 300))]
    circuit = Circuit("gold", "a", "b", **{"paths": [["north"], ["south"]], **terms})
    return Scenario([Node("a"), Node("b")], links, circuits=[circuit])


@pytest.mark.parametrize("name", ["fibre-1", "fibre-2"])
def test_the_reference_values_hold(name, capsys):
    assert run_command(["circuits", str(LAYERS / f"{name}.json"), "--protect", "c0,c1,c2", "--json"]) == 0
    printed, truth = json.loads(capsys.readouterr().out), ANSWERS[name]
    estimates = [row["estimate"] for row in printed["circuits"]]
    assert estimates == sorted(estimates, reverse=True)
    assert {row["id"] for row in printed["circuits"]} == truth["circuits"].keys()
    for row in printed["circuits"]:
        wanted = truth["circuits"][row["id"]]
        assert row["exact"]
        assert row["estimate"] == close(wanted["estimate"], 1e-9)
        assert row["per_year"] == close(wanted["per_year"], 1e-9)
        assert sorted([one["kind"], one["id"]] for one in row["single_points"]) == wanted["single_points"]
    assert {row["id"]: row["estimate"] for row in printed["protection"]} == close(truth["protection"], 1e-9)
    assert all(row["optimal"] for row in printed["protection"])


@pytest.mark.parametrize(("seed", "scale"), [(seed, [1, 1e-3, 1e-15][seed % 3]) for seed in range(9)])
def test_chances_outages_and_single_points_are_those_of_enumeration(seed, scale):
    scenario = carrier(seed, scale)
    truth, rows = Truth(scenario), rows_of(scenario)
    for circuit in scenario.circuits:
        row, ends = rows[circuit.id], {("node", circuit.source), ("node", circuit.target)}
        assert row.exact
        assert row.estimate == close(truth.chance(circuit), 1e-9)
        assert row.per_year == close(truth.per_year(circuit), 1e-9)
        alone = {one for one in scenario.elements if truth.is_down(circuit, {one})} - ends
        assert set(row.single_points) == (set() if truth.is_down(circuit, set()) else alone)


@pytest.mark.parametrize("seed", range(4))
def test_importance_and_single_failures_are_those_of_enumeration(seed):
    scenario = carrier(seed)
    truth = Truth(scenario)
    verdicts = [truth.verdicts(circuit) for circuit in scenario.circuits]
    for row in relcore.importance(scenario, question="circuits"):
        if chance := scenario.probability(scenario.part(row.element)):
            with_it = [(down, weight) for down, _, weight in truth.states if row.element in down]
            decided = (w * (one[down] - one[down - {row.element}]) for down, w in with_it for one in verdicts)
            assert row.birnbaum == pytest.approx(math.fsum(decided) / chance, rel=1e-9, abs=1e-15)
    living = [one for one in scenario.circuits if not truth.is_down(one, set())]
    for row in relcore.single_failures(scenario):
        assert list(row.cut_off) == [one.id for one in living if truth.is_down(one, {(row.kind, row.id)})]


def test_a_chance_that_underflows_is_not_called_zero():
    [row] = relcore.circuits(twins().scaled(1e-170)).circuits
    assert not row.trusted
    assert row.bounds == (0, 1e-300)


def test_a_path_that_is_too_long_does_not_count_and_is_named():
    found = relcore.circuits(twins(max_km=299.9))
    assert found.circuits[0].estimate == close(4 / 4004)
    assert any("longer than its circuit allows" in note and "gold" in note for note in found.notes)
    [row] = relcore.circuits(twins(max_km=300)).circuits
    assert (row.estimate, row.round_trip_ms, row.longest_round_trip_ms) == (close((4 / 4004) ** 2), 1, 3)


def test_a_limit_needs_lengths():
    scenario = twins(max_km=400).with_values("length_km", {Element("link", "south"): None})
    with pytest.raises(InputError, match="'gold' is limited to 400 km, and the link 'south' has no length"):
        relcore.circuits(scenario)


def test_an_answer_equal_to_the_sla_passes():
    scenario = twins(paths=[["north"]], sla=0.99999).with_probabilities({Element("link", "north"): 1e-5})
    assert rows_of(scenario)["gold"].grade == "pass"
    assert rows_of(scenario.scaled(1.0001))["gold"].grade == "fail"


@pytest.mark.parametrize("paths", [[["north"], ["south"]], []])
def test_the_chance_of_a_breach_is_that_of_a_simulated_history(paths):
    """Both links, or the circuit itself, must be down for over 0.72 h in a month."""
    scenario = twins(paths=paths, sla=0.999, failure=Repairable(20_000, 1))
    scenario = scenario.with_laws(dict.fromkeys(scenario.elements[:2], Repairable(400, 2)))
    rng, hours = np.random.default_rng(0), 720 * 200_000

    def changes(up, down):
        return rng.exponential([up, down], (int(1.1 * hours / up), 2)).ravel().cumsum()

    histories = [changes(400, 2), changes(400, 2), changes(20_000, 1)]
    times = np.sort(np.concatenate([*histories, np.arange(0, hours + 1, 720)]))
    times = times[times <= hours]
    north, south, own = (np.searchsorted(one, times[:-1], side="right") % 2 for one in histories)
    by_month = np.bincount((times[:-1] // 720).astype(int), np.diff(times) * (north & south | own))
    assert rows_of(scenario)["gold"].breach == close((by_month > 0.72).mean(), 0.05)


def test_two_circuits_share_what_is_under_both():
    shared = {
        (one.kind, one.id): one.takes_down
        for one in relcore.circuits("kestrel", shared=["Bank", "Core middle"]).shared
    }
    assert shared["shock", "west duct"] == ("Bank", "Core middle")
    assert shared["node", "Portlaoise"] == ("Core middle",)
    assert {kind for kind, _ in shared} == {"link", "node", "shock"}
    assert ("node", "Galway") not in shared
    [own] = relcore.circuits("kestrel", shared=["Bank"]).shared
    assert (own.id, own.takes_down) == ("west duct", ("Bank",))


def test_uncertainty_and_actions_reach_a_circuits_own_failure():
    scenario = replace(
        twins(),
        classes=[{"id": "card", "failure": 1e-3, "spread": 3}],
        actions=[
            {"id": "spare card", "cost": 1, "classes": ["card"], "failure": 1e-5},
            {"id": "bury", "cost": 1, "links": ["north"], "failure": 0},
        ],
    ).with_laws({Element("circuit", "gold"): "class card"})
    both = (4 / 4004) ** 2
    found = relcore.uncertainty(scenario)
    assert (found.question, found.rows[0].id) == ("circuits", "gold")
    assert found.high == close(3e-3 / 1.002 + both, 0.01)
    plan = relcore.improve(scenario, budget=1, question="circuits")
    assert plan.actions == ("spare card",)
    assert plan.after == close(1e-5 + both * (1 - 1e-5), 1e-9)
    with pytest.raises(InputError, match="improve cannot serve the question circuits"):
        relcore.improve(twins(), add=1, question="circuits")


def test_what_if_names_the_circuits_that_are_down(capsys):
    assert run_command(["what-if", "kestrel", "--shocks", "west duct", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["down"] == ["Bank", "Core middle"]
    assert printed["weakened"] == ["Exchange", "Harbour"]
    assert printed["after"]["estimate"] == 1


def test_the_curve_scales_a_circuits_own_failure_too():
    points = relcore.compare(twins(failure=1e-3))
    assert {point.scale: point.estimate for point in points}[0.1] == close(1e-4 + 1e-8, 1e-4)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circuits bridge", "has no circuits"),
        ("circuits kestrel --protect Bnk", "no circuit with the id 'Bnk'"),
        ("circuits kestrel --shared Bank,Harbour,Exchange", "or for two circuits"),
        ("cuts kestrel", "cuts cannot serve the question circuits"),
        ("importance kestrel --question circuits --layer circuits", "any question but circuits"),
    ],
)
def test_what_cannot_be_asked_is_refused_by_name(line, words, capsys):
    assert run_command(line.split()) == 2
    assert words in capsys.readouterr().err


def test_too_many_paths_are_refused():
    with pytest.raises(InputError, match="'gold': Too many paths: the limit is 8"):
        twins(paths=[["north"]] * 9)

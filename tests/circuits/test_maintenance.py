"""Planned works against the reference values, and against trying every set of windows."""

import itertools
import json
import random
from dataclasses import replace

import pytest

import relcore
from relcore import InputError
from relcore.cli import run_command
from relcore.model import Window
from tests.circuits.enumerated import Truth, carrier
from tests.support import ROOT, close, reference_json

DECISIONS = ROOT / "tests" / "reference" / "decisions"


def window(name, start, end, zone="", **down):
    return Window(name, f"2027-03-02T{start:02}:00{zone}", f"2027-03-02T{end:02}:00{zone}", **down)


def bridge_with(*windows):
    return replace(relcore.load("bridge"), sources=("s",), windows=windows)


@pytest.mark.parametrize("question", ["sites", "circuits"])
def test_the_reference_values_hold(question, capsys):
    assert (
        run_command(["maintenance", str(DECISIONS / "windows-1.json"), "--question", question, "--json"]) == 0
    )
    printed = json.loads(capsys.readouterr().out)
    truth = reference_json("decisions/answers")["windows-1"][question]
    assert [{key: clash[key] for key in ("windows", "down")} for clash in printed["clashes"]] == truth[
        "clashes"
    ]
    for period, wanted in zip(printed["periods"], truth["periods"], strict=True):
        rows = {row["id"]: row["estimate"] for row in period["rows"] if row["id"] in wanted["rows"]}
        assert period | {"rows": rows} == wanted | {"rows": close(wanted["rows"], 1e-9)}


@pytest.mark.parametrize("seed", range(10))
def test_clashes_and_moves_are_those_of_trying_every_set(seed):
    rng, scenario = random.Random(seed), carrier(seed)
    starts = [rng.randrange(4, 12) for _ in range(7)]
    windows = [
        window(f"w{at}", start, start + rng.randrange(2, 8), links=[rng.choice(scenario.links).id])
        for at, start in enumerate(starts)
    ]
    scenario, truth = replace(scenario, windows=windows), Truth(scenario.scaled(0))

    def down(chosen):
        closed = {element for one in chosen for element in one.elements}
        return {circuit.id for circuit in scenario.circuits if truth.is_down(circuit, closed)}

    def clashes(windows):
        sets = (chosen for size in range(2, 8) for chosen in itertools.combinations(windows, size))
        overlapping = (one for one in sets if max(w.opens for w in one) < min(w.closes for w in one))
        found = {
            tuple(one.id for one in chosen): down(chosen).difference(
                *map(down, itertools.combinations(chosen, len(chosen) - 1))
            )
            for chosen in overlapping
        }
        return {names: lost for names, lost in found.items() if lost}

    found, before = relcore.maintenance(scenario), clashes(windows)
    assert {clash.windows: set(clash.down) for clash in found.clashes} == before
    for clash in found.clashes:
        after = clashes(clash.move.applied_to(scenario).windows)
        assert clash.windows not in after
        assert clash.move.is_clear == (after.keys() <= before.keys())
    threats = [one for one in scenario.elements if scenario.probability(scenario.part(one))]
    for period in found.periods:
        closed = {element for one in windows if one.id in period.windows for element in one.elements}
        assert set(period.unprotected) == {
            circuit.id
            for circuit in scenario.circuits
            if not truth.is_down(circuit, closed)
            and any(
                truth.is_down(circuit, closed | {one}) and not truth.is_down(circuit, {one})
                for one in threats
            )
        }


def test_a_move_steps_past_a_window_that_it_would_clash_with():
    scenario = bridge_with(
        window("before", 0, 3, links=["5"]),
        window("north", 3, 6, links=["4"]),
        window("south", 5, 20, links=["5"]),
    )
    [clash] = relcore.maintenance(scenario).clashes
    assert (clash.move.window, clash.move.hours, clash.move.is_clear) == ("south", 1, True)


def test_windows_that_only_touch_do_not_clash_and_gaps_are_no_periods():
    found = relcore.maintenance(
        bridge_with(
            window("a", 0, 2, links=["4"]), window("b", 2, 3, links=["5"]), window("c", 9, 10, nodes=["t"])
        )
    )
    assert not found.clashes
    assert [(period.windows, period.down) for period in found.periods] == [
        (("a",), ()),
        (("b",), ()),
        (("c",), ("t",)),
    ]


def test_zones_are_compared_as_instants_and_never_mixed_with_bare_times():
    oslo, london = window("oslo", 4, 6, "+01:00", links=["4"]), window("london", 2, 4, "Z", links=["5"])
    [clash] = relcore.maintenance(bridge_with(oslo, london)).clashes
    assert (clash.start, clash.end) == (oslo.start, london.end)
    with pytest.raises(InputError, match=r"'oslo'.*with a time zone, and window 'bare'"):
        bridge_with(oslo, window("bare", 1, 2, links=["1"]))


def test_works_are_judged_on_the_layer_of_circuits_too():
    """Fibre still reaches Sligo through Mullingar, but no circuit does."""
    scenario = relcore.load("kestrel")
    closed = [window("north", 0, 2, nodes=["Dundalk"]), window("west", 1, 3, nodes=["Galway"])]
    scenario = replace(scenario, windows=closed)
    assert not relcore.maintenance(scenario, question="sites").clashes
    [clash] = relcore.maintenance(scenario, question="sites", layer="circuits").clashes
    assert clash.down == ("Sligo",)


@pytest.mark.slow
def test_the_report_has_the_circuits_and_the_clash(tmp_path):
    relcore.report(replace(relcore.load("kestrel"), demands=(), sources=()), tmp_path / "report.html")
    html = (tmp_path / "report.html").read_text("utf-8")
    assert 'data-question="circuits"' in html
    assert "Road bridge, Splice" in html
    assert "contention for shared spare capacity" in html


def test_a_question_without_rows_is_refused():
    with pytest.raises(
        InputError, match=r"maintenance cannot serve the question contact. Give --question sites or"
    ):
        relcore.maintenance("kestrel", question="contact")

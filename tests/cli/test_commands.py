import csv
import json
import os
import signal
import subprocess
import sys

import pytest

import relcore
from relcore.cli.output import print_json
from relcore.methods.table import METHODS
from relcore.model import FibreCuts, Link
from tests.formats.helpers import workbook
from tests.support import ROOT, close

CRUDE = ["--method", "crude", "--samples", "2e4", "--seed", "1"]


def test_estimate_gives_the_librarys_result(command):
    printed = json.loads(
        command("estimate", "bridge", *CRUDE, "--epsilon", "10%", "--terminals", "u, t", "--json").out
    )
    result = relcore.estimate(relcore.load("bridge"), "crude", 0.1, ["u", "t"], samples=20_000, seed=1)
    assert printed.keys() == result.to_dict().keys()
    assert (printed["estimate"], printed["samples"]) == (result.estimate, 20_000)


def test_the_table_tells_how_far_to_believe_it(command):
    exact = command("estimate", "bridge", "--epsilon", "0.1", "--method", "exact").out
    assert all(text in exact for text in ("0.02152", "exact", "1.67", "7.85 days"))
    rare = command("estimate", "bridge", *CRUDE, "--epsilon", "1e-6").out
    assert all(text in rare for text in ("NOT TRUSTED", "Warning", "Certain bounds", "< "))
    assert "Nines" not in rare
    tiered = command("estimate", "dodecahedron-fines", *CRUDE, "--epsilon", "0.2").out
    assert all(text in tiered for text in ("Expected cost", "6 to 7 hops", "no path"))


def test_assumptions_are_shown_beside_the_json(command):
    assert "--column 'p=failure'" in command("estimate", "links.csv", status=2).err
    output = command("estimate", "links.csv", "--json", "--column", "p=ignore")
    assert "both directions" in output.err
    assert json.loads(output.out)["estimate"] == close(0.001999)
    told = command("estimate", "links.csv", "--json", "--column", "p=failure", "--both-directions", "keep")
    assert json.loads(told.out)["estimate"] == close(1 - 0.75 * 0.9375)


def test_sweep(command, tmp_path):
    arguments = ["sweep", "bridge", "--methods", "exact,crude", "--epsilons", "0.1,1e-6", "--samples", "1000"]
    rows = json.loads(command(*arguments, "--json", "--csv", "out.csv", "--option", "memory_gb=1").out)
    assert [(row["method"], row["epsilon"]) for row in rows] == [
        (m, e) for m in ("exact", "crude") for e in (0.1, 1e-6)
    ]
    assert rows[1]["estimate"] == close(2.000001999995e-12)
    written = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["estimate"]) for row in written] == [row["estimate"] for row in rows]
    assert "not trusted [" in command(*arguments).out


def test_sweep_scales_where_nothing_depends_on_epsilon(command):
    arguments = ["sweep", "links.csv", "--column", "p=failure", "--json"]
    assert "--scales" in command(*arguments, "--epsilons", "0.1,0.2").err
    rows = json.loads(command(*arguments, "--scales", "1,0.1").out)
    assert [(row["scale"], row["estimate"]) for row in rows] == [(1, close(0.625)), (0.1, close(0.07375))]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("estimate nowhere.gml", "no file or catalogue entry"),
        ("estimate", "Missing argument"),
        ("guess bridge", "guess"),
        ("estimate bridge --quickly", "--quickly"),
        ("estimate bridge --epsilon 2", "from 0 to 1"),
        ("estimate bridge --epsilon nan", "not a number"),
        ("estimate bridge --samples 1,5", "whole number"),
        ("estimate bridge --workers 0", "at least 1"),
        ("estimate bridge --option width", "equals sign"),
        ("estimate bridge --option colour=red", "no option 'colour'"),
        ("estimate bridge --csv missing/out.csv", "Cannot write"),
        ("estimate links.csv --column p=ignore --csv links.csv", "replace the input"),
        ("estimate links.csv --column p=ignore --terminals a", "two terminals"),
        ("estimate links.csv --column p=ignore --terminals a,z", "'z'"),
        ("info links.csv --both-directions maybe", "guess, pair or keep"),
        ("sweep bridge --methods crude,magic --samples 1e15", "no method 'magic'"),
        ("sweep bridge --methods crude --epsilons 0.1,7 --samples 1e15", "from 0 to 1"),
        ("sweep shared-duct --methods crude,zva --samples 1e15", "cannot take shocks"),
        ("sweep bridge --epsilons 0,01", "with a point"),
        ("sweep bridge --epsilons 0.1 --scales 2", "not both"),
        ("convert links.csv --column p=ignore out.pdf", "must end in"),
    ],
)
def test_bad_input_gets_one_message(command, arguments, cause):
    output = command(*arguments.split(), status=2)
    assert not output.out
    assert cause in output.err
    assert output.err.count("\n") == 1


def test_each_question_about_a_file_gets_its_own_line_and_its_choice_of_units(command, tmp_path):
    (tmp_path / "times.csv").write_text("from,to,MTTF (h),MTTR (m)\na,b,996,240\n")
    lines = command("estimate", "times.csv", status=2).err.splitlines()
    assert ["'MTTR (m)=mttr_minutes'" in line for line in lines] == [True, True]
    told = command("estimate", "times.csv", "--column", "MTTR (m)=mttr_minutes", "--json")
    assert json.loads(told.out)["estimate"] == close(0.004)


def test_info_and_convert(command):
    about = json.loads(command("info", "links.csv", "--json", "--column", "p=ignore").out)
    assert about == {"nodes": 3, "links": 2, "shocks": 0, "notes": about["notes"]}
    assert any("both directions" in note for note in about["notes"])
    command("convert", "links.csv", "out.graphml", "--terminals", "a,c", "--column", "p=failure")
    assert (relcore.load("out.graphml").terminals, relcore.load("out.graphml").probabilities[0]) == (
        ("a", "c"),
        0.5,
    )
    assert "the tiers" in command("convert", "dodecahedron-fines", "out.csv").err


def test_list_and_version(command):
    listed = json.loads(command("list", "--json").out)
    assert [method["name"] for method in listed["methods"]] == list(METHODS)
    text = command("list").out
    assert all(word in text for word in ("arpanet", "grid-N", "germany50", "azvrd", "memory_gb", "CC BY"))
    assert relcore.__version__ in command("--version").out


def test_labels_are_neither_markup_nor_escapes(command, tmp_path):
    (tmp_path / "odd.csv").write_text('from,to\n[/bold]:smile:,"\x1b[2Ja, b"\n')
    for arguments in (["info"], ["estimate", "--terminals", '[/bold]:smile:,"\x1b[2Ja, b"']):
        printed = command(*arguments, "odd.csv").out
        assert "[/bold]:smile:" in printed
        assert "\\x1b[2Ja, b" in printed


def test_json_is_strict(capsys):
    print_json({"a": [float("inf"), float("nan"), 1.0]})
    assert json.loads(capsys.readouterr().out) == {"a": [None, None, 1.0]}


def test_a_small_answer_does_not_wait_for_numpy():
    code = "import sys, relcore.cli as c; c.run_command(['estimate', 'bridge'])"
    code += "; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_ctrl_c_at_a_terminal_prints_the_result_so_far():
    screen, terminal = os.openpty()
    arguments = "-m relcore estimate bridge --method crude --epsilon 0.1 --seconds 60 --workers 1 --json"
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100", "PYTHONUTF8": "1"}
    with subprocess.Popen(
        [sys.executable, *arguments.split()],
        cwd=ROOT,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=terminal,
    ) as process:
        os.close(terminal)
        shown = b""
        while "±".encode() not in shown:  # the progress bar has an estimate
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=20)[0])
    os.close(screen)
    assert process.returncode == 130
    assert 0 < result["seconds"] < 30
    assert abs(result["estimate"] - 0.02152) < 6 * result["std_error"]


def test_the_options_for_reading_reach_the_reader(command, tmp_path):
    rows = [["from", "to", "status"], ["a", "b", "live"], ["B", "c", "planned"]]
    (tmp_path / "plan.xlsx").write_bytes(workbook({"Old": rows[:2], "New": rows}))
    assert "--sheet 'New=links'" in command("info", "plan.xlsx", status=2).err
    options = ["--sheet", "new", "--keep", "Planned", "--merge-names"]
    about = json.loads(command("info", "plan.xlsx", "--json", *options).out)
    assert (about["nodes"], about["links"]) == (3, 2)


def test_edit_goes_on_past_missing_lengths_when_told_how(command, tmp_path):
    (tmp_path / "some.csv").write_text("from,to,km\na,b,100\nb,c,")
    edit = ["edit", "some.csv", "out.json", "--links", "all", "--fibre"]
    assert "--missing-lengths estimate" in command(*edit, status=2).err
    assert "for want of a length" in command(*edit, "--missing-lengths", "skip").err
    assert [link.failure for link in relcore.load("out.json").links] == [FibreCuts(), None]
    assert "estimates" in command(*edit, "--missing-lengths", "estimate").err
    assert relcore.load("out.json").links[1] == Link("2", "b", "c", 100, FibreCuts())

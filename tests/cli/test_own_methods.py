import json
from pathlib import Path

import pytest

import relcore
from tests.methods.users.estimators import PLAIN_FILE, plain

RUN = ("--samples", "5000", "--seed", "1", "--json")


@pytest.fixture(autouse=True)
def files(command):
    for folder in ("ann", "bob"):
        Path(folder).mkdir()
        Path(folder, "work.py").write_text(PLAIN_FILE + "crude = mine\n")
    Path("broken.py").write_text("import numpy\ndef mine(:\n")
    Path("raises.py").write_text("\nimport nothing_of_this_name\n")


def test_a_file_gives_what_its_function_gives_in_python(command):
    printed = command("estimate", "bridge", "--epsilon", "0.1", "--method", "ann/work.py:mine", *RUN)
    result = json.loads(printed.out)
    assert result["method"] == "mine"
    assert result["estimate"] == relcore.estimate("bridge", plain, 0.1, samples=5000, seed=1).estimate > 0


def test_a_sweep_tells_namesakes_apart(command):
    methods = "ann/work.py:mine,bob/work.py:mine,bob/work.py:crude,crude"
    rows = json.loads(command("sweep", "bridge", "--epsilons", "0.1", "--methods", methods, *RUN).out)
    assert [row["method"] for row in rows] == ["ann/work:mine", "bob/work:mine", "user-crude", "crude"]


def test_each_file_imports_its_own_neighbour(command):
    for folder, value in (("ann", 0.25), ("bob", 0.5)):
        Path(folder, "helper.py").write_text(f"VALUE = {value}")
        Path(folder, "uses.py").write_text("import helper\nf = lambda _, count, rng: [helper.VALUE] * count")
    rows = command("sweep", "bridge", "--epsilons", "0.1", "--methods", "ann/uses.py:f,bob/uses.py:f", *RUN)
    assert [row["estimate"] for row in json.loads(rows.out)] == [0.25, 0.5]


@pytest.mark.parametrize(
    ("method", "message"),
    [
        ("ann/work.py", "FILE.py:NAME"),
        ("ann/work.py:other", "work.py has no function 'other'. It has: mine, crude."),
        ("absent.py:mine", "Cannot read 'absent.py'"),
        ("broken.py:mine", "line 2 of broken.py, `def mine(:`. SyntaxError"),
        ("raises.py:mine", "line 2 of raises.py, `import nothing_of_this_name`. ModuleNotFoundError"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(command, method, message):
    assert message in command("estimate", "bridge", "--method", method, status=2).err


def test_another_question_is_refused_by_name(command):
    printed = command("sweep", "bridge", "--sources", "s", "--methods", "ann/work.py:mine", status=2)
    assert "The question sites has one method" in printed.err

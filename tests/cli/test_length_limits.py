import json

import pytest

from tests.support import close


@pytest.fixture(autouse=True)
def _triangle(command, tmp_path):
    (tmp_path / "ring.csv").write_text("from,to,km,failure\na,b,100,0.1\na,c,150,0.1\nc,b,150,0.1\n")


def chance_of_b(command, *arguments):
    rows = json.loads(command("sites", *arguments, "--json").out)["sites"]
    return next(row["estimate"] for row in rows if row["id"] == "b")


def test_each_flag_limits_the_routes(command):
    for flags, chance in (
        (("--max-km", "299"), 0.1),
        (("--max-km", "300 km"), 0.019),
        (("--max-ms", "2.99 ms"), 0.1),
        (("--max-stretch", "3"), 0.019),
        (("--max-stretch", "3", "--max-ms", "2"), 0.1),
    ):
        assert chance_of_b(command, "ring.csv", "--sources", "a", *flags) == close(chance)


def test_edit_keeps_the_limit_and_lifts_it(command):
    assert "within 200 km" in command("edit", "ring.csv", "near.json", "--sources", "a", "--max-ms", "2").err
    assert "no route to a within 200 km (2 ms)" in command("sites", "near.json").out
    assert chance_of_b(command, "near.json") == close(0.1)
    command("edit", "near.json", "free.json", "--max-km", "none")
    assert chance_of_b(command, "free.json") == close(0.019)


def test_bad_limits_are_refused(command):
    assert (
        "at least 1" in command("sites", "ring.csv", "--sources", "a", "--max-stretch", "0.5", status=2).err
    )
    assert "--missing-lengths" in command("edit", "bridge", "out.json", "--max-km", "5", status=2).err


def test_what_if_and_sweep_keep_to_the_saved_limit(command, tmp_path):
    (tmp_path / "bare.csv").write_text("from,to,km\na,b,100\na,c,150\nc,b,150\n")
    command("edit", "bare.csv", "near.json", "--sources", "a", "--max-stretch", "1.5")
    assert json.loads(command("what-if", "near.json", "--links", "1", "--json").out)["cut_off"] == ["b"]
    swept = command("sweep", "near.json", "--question", "sites", "--epsilons", "0.1,1e-6", "--json")
    assert [one["estimate"] for one in json.loads(swept.out)] == close([0.1, 1e-6])

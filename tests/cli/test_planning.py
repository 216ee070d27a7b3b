import json
from pathlib import Path

import pytest

import relcore
from relcore.model import FibreCuts, Fixed
from tests.support import close


def printed(command, *arguments):
    return json.loads(command(*arguments, "--json").out)


def test_importance(command):
    rows = printed(command, "importance", "triangle", "--epsilon", "0.1")
    assert (rows[0]["kind"], rows[0]["id"]) == ("link", "1")
    assert (rows[0]["birnbaum"], rows[0]["criticality"]) == close((0.19, 1))
    assert len(rows) == 6
    assert "link 1 (s – t)" in command("importance", "triangle").out


def test_cuts(command):
    (cut,) = printed(command, "cuts", "uneven-bridge", "--count", "1", "--terminals", "u,t")
    assert cut["probability"] == close(1e-18)
    assert cut["members"] == [{"kind": "link", "id": "4"}, {"kind": "link", "id": "5"}]
    assert "single point of failure" in command("cuts", "shared-duct").out


def test_pairs(command):
    assert [row["estimate"] for row in printed(command, "pairs", "triangle", "--epsilon", "0.1")] == close(
        [0.019] * 3
    )
    assert "1.05 min" in command("pairs", "bridge", "--terminals", "s,t").out


def test_improve_reads_candidates_and_saves_the_design(command):
    Path("offer.csv").write_text("Source;Target;Cost\r\ns;t;2,5\r\nu;v;1\r\n", encoding="utf-16")
    found = printed(
        command, "improve", "bridge", "--budget", "3", "--candidates", "offer.csv", "--out", "new.json"
    )
    assert found["links"] == [{"source": "s", "target": "t", "cost": 2.5}]
    assert found["after"] == close(found["before"] / 1000)
    assert relcore.estimate(relcore.load("new.json")).estimate == close(found["after"])
    assert {row["ratio"] for row in printed(command, "compare", "bridge", "bridge")} == {1}
    assert printed(command, "compare", "bridge", "new.json")[-1]["ratio"] == close(1e-6)


def test_what_if(command):
    found = printed(command, "what-if", "bridge", "--links", "4,5")
    assert (found["after"]["estimate"], found["cut_off"]) == (1, ["t"])


def test_edit_sets_laws_and_adds_a_region(command):
    assert "dated US" in command("edit", "germany50", "a.json", "--links", "all", "--fibre").err
    command("edit", "a.json", "b.json", "--region", "13.4,52.5,30", "--availability", "99.9%")
    scenario = relcore.load("b.json")
    assert {link.failure for link in scenario.links} == {FibreCuts()}
    assert (scenario.shocks[0].failure, scenario.shocks[0].nodes) == (
        Fixed(0.001),
        (scenario.find_node("Berlin").id,),
    )


def test_tiers_are_said_to_be_left_out(command):
    assert "connectivity alone" in command("cuts", "dodecahedron-fines", "--json").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["improve", "bridge"], "links to add, a budget, or a target"),
        (["improve", "bridge", "--add", "1", "--candidate", "s,t,dear"], "line 1"),
        (["improve", "bridge", "--add", "1", "--candidates", "absent.csv"], "absent.csv"),
        (["cuts", "bridge", "--count", "0"], "at least 1"),
        (["what-if", "bridge"], "--links"),
        (["compare", "bridge", "dodecahedron-fines"], "tiers"),
        (["edit", "bridge", "x.json", "--links", "all", "--fibre"], "missing for 5 links: '1'"),
        (["edit", "germany50", "x.json", "--region", "0,0,1", "--failure", "0.1"], "touches no"),
        (["report", "bridge", "absent/report.html"], "Cannot write"),
    ],
)
def test_bad_input(command, arguments, message):
    output = command(*arguments, status=2)
    assert message in output.err
    assert not output.out


def test_sites(command):
    asked = ("sites", "bridge", "--sources", "s", "--epsilon", "0.1", "--mttr-hours", "4", "--target", "98%")
    found = printed(command, *asked)
    assert [(row["id"], row["grade"]) for row in found["sites"]][::3] == [("t", "fail"), ("s", "pass")]
    assert found["sites"][0]["estimate"] == close(0.02152)
    assert found["expected_cut_off"] == close(sum(row["estimate"] for row in found["sites"]))
    assert "1 of 4 sites fails" in command(*asked).out
    assert "No node is a source" in command("sites", "bridge", status=2).err
    assert "node s" in command("single-failures", "bridge", "--sources", "s").out


def test_the_analyses_take_sites(command):
    served = ("bridge", "--sources", "s", "--epsilon", "0.1")
    assert printed(command, "cuts", *served, "--site", "u")[0]["probability"] == close(1e-2)
    assert printed(command, "importance", *served)[0]["id"] in "12"
    assert printed(command, "improve", *served, "--add", "1")["quantity"] == "expected cut off"
    assert printed(command, "outages", *served, "--site", "t", "--mttr-hours", "4")["unreliability"] == close(
        0.02152
    )


def test_outages(command):
    asked = ("outages", "triangle", "--epsilon", "0.1", "--period-hours", "720", "--allow-hours", "43 min")
    assert "--mttr-hours" in command(*asked, status=2).err
    assert printed(command, *asked, "--mttr-hours", "10")["per_year"] == close(87.6 * (0.19 + 2 * 0.09))
    assert "43 min down in 30 days" in command(*asked, "--mttr-hours", "10").out


def test_improve_for_a_target(command):
    found = printed(command, "improve", "bridge", "--target", "1e-8")
    assert (found["met"], len(found["links"]), found["after"]) == (True, 1, close(found["before"] / 1000))
    assert "NOT MET" in command("improve", "bridge", "--target", "1e-12").out


def test_ducts(command):
    twins = [relcore.Link(name, "a", "b", route=[(10, 50), (10, 51)]) for name in "12"]
    relcore.save(relcore.Scenario([relcore.Node("a"), relcore.Node("b")], twins), "twins.json")
    assert "no row 2" in command("ducts", "twins.json", "--accept", "2", status=2).err
    assert "109" in command("ducts", "twins.json", "--out", "shared.json").out
    assert relcore.load("shared.json").shocks[0].links == ("1", "2")


def test_edit_sets_sources_weights_and_the_repair_time(command):
    command(
        "edit",
        "bridge",
        "plan.json",
        "--sources",
        "s",
        "--nodes",
        "t",
        "--weight",
        "9",
        "--mttr-hours",
        "30 min",
    )
    plan = relcore.load("plan.json")
    assert (plan.sources, plan.find_node("t").weight, plan.find_node("t").failure, plan.mttr_hours) == (
        ("s",),
        9,
        None,
        0.5,
    )
    assert "needs --nodes" in command("edit", "bridge", "plan.json", "--weight", "9", status=2).err

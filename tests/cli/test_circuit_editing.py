import json
from dataclasses import replace
from pathlib import Path

import relcore
from tests.formats.test_circuit_tables import NORTH, SHAPES, TWO
from tests.formats.test_scenario_book import CARRIER


def test_circuits_and_windows_come_from_second_files(command):
    relcore.save(NORTH, "north.json")
    Path("sold.csv").write_text(SHAPES["a row a hop"])
    Path("works.csv").write_text("ID,Date,Start,End,Duct\nW,02/03/2027,22:00,04:00,E6")
    edit = ["edit", "north.json", "out.xlsx", "--circuits", "sold.csv", "--windows", "works.csv"]
    assert "--dates day-first" in " ".join(command(*edit, status=2).err.split())
    command(*edit, "--dates", "day-first", "--zone", "Europe/Oslo")
    saved = relcore.load("out.xlsx")
    assert saved.circuits == TWO
    assert [(one.end, one.shocks) for one in saved.windows] == [("2027-03-03T04:00+01:00", ("E6",))]


def test_deleting_says_what_it_breaks(command):
    relcore.save(CARRIER, "in.json")
    printed = command("edit", "in.json", "out.json", "--delete", "--links", "L3,L1")
    said = " ".join((printed.out + printed.err).split())
    assert "The circuits 'c1', 'c2' went altogether." in said
    assert "The window 'W1' went altogether." in said
    printed = command("edit", "in.json", "out.json", "--delete", "--nodes", "Molde")
    assert "The circuit 'c1' lost a path." in printed.out + printed.err
    assert (
        "no link with the id 'L9'"
        in command("edit", "in.json", "x.json", "--delete", "--links", "L9", status=2).err
    )


def test_circuits_and_windows_are_named_and_can_be_deleted(command):
    relcore.save(CARRIER, "in.json")
    assert "2: c1, c2" in command("info", "in.json").out
    assert json.loads(command("info", "in.json", "--json").out)["windows"] == 1
    command("edit", "in.json", "out.json", "--delete-circuits", "c1", "--delete-windows", "all")
    assert relcore.load("out.json") == replace(NORTH, circuits=TWO[1:])

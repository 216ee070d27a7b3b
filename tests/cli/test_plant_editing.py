"""`edit`, for classes and actions."""

import json
import shlex
from pathlib import Path

import pytest

import relcore
from relcore.model import FibreCuts, Fixed, InClass, PlantClass
from tests.support import REFERENCE

NETWORK = str(REFERENCE / "decisions/tickets-1.json")
BEFORE = relcore.load(NETWORK)


@pytest.fixture
def edit(command):
    def run(options, source=NETWORK):
        command("edit", source, "out.json", *shlex.split(options))
        return relcore.load("out.json")

    return run


def test_a_class_is_defined_changed_and_joined(edit):
    made = edit("--class radio --availability 99.9% --spread 2 --links 2,3 --link-class radio")
    assert (made.classes[-1], made.link_class) == (PlantClass("radio", Fixed(0.001), 2), "radio")
    assert made.links[1].failure == InClass("radio")
    assert edit("--class aerial --mttr-hours 2").classes[1] == PlantClass("aerial", FibreCuts(24, 2), 5)
    assert edit("--class aerial --spread 1.5").classes[1] == PlantClass("aerial", FibreCuts(24, 5), 1.5)
    assert edit("--class aerial --fibre").links == BEFORE.links
    assert edit("--link-class none").probabilities[1] == 0.001


def test_a_class_is_deleted_once_its_members_have_somewhere_to_go(edit):
    assert edit("--delete-class aerial --members-become own").probabilities == BEFORE.probabilities
    assert edit("--delete-class buried --members-become aerial").link_class == "aerial"
    assert edit("--delete-class hut --members-become 1e-6").nodes[1].failure == Fixed(1e-6)
    Path("spare.csv").write_text("spare,0.1\n")
    assert edit("--classes spare.csv --delete-class spare") == BEFORE


def test_actions_are_made_and_read_and_then_bought(edit, command):
    made = edit("--links all --class buried --price-per-km 2 --action-name bury")
    assert [(one.id, one.cost) for one in made.actions][:2] == [("bury 1", 363), ("bury 5", 95)]
    assert (made.links, made.classes) == (BEFORE.links, BEFORE.classes)
    Path("out.json").rename("made.json")
    Path("more.csv").write_text("Action,Node,Cost,Failure\ngenerator,5,10,0\n")
    assert len(edit("--actions more.csv", "made.json").actions) == 5
    bought = json.loads(command("improve", "out.json", "--sites", "--budget", "20", "--json").out)
    assert bought["actions"] == ["generator"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--delete-class aerial", "in use, by 4 links. Say what they become"),
        ("--delete-class nothing", "There is no class 'nothing'"),
        ("--delete-class hut --members-become buried", "needs a link or a shock with a length"),
        ("--delete-class hut --members-become shed", "the classes are 'buried'"),
        ("--delete-class hut --members-become hut", "cannot stay in it"),
        ("--class new --spread 2", "To define it, give it a law"),
        ("--class new --failure 'class hut'", "needs a law of its own"),
        ("--class hut --spread 0.5", "spread must be from 1"),
        ("--spread 2", "--spread needs --class"),
        ("--link-class nothing", "names the class 'nothing'"),
        ("--links 1 --price 3", "needs a class, a law or a repair time"),
        ("--links 1 --class nothing --price 3", "names the class 'nothing'"),
        ("--links 1 --class buried --price 3 --price-per-km 3", "not both"),
        ("--nodes 1 --failure 0 --price-per-km 3", "Node '1' has no length"),
        ("--actions links.csv", "links.csv: No column gives the cost"),
    ],
)
def test_a_bad_edit_is_refused_and_writes_nothing(command, options, words):
    assert words in command("edit", NETWORK, "out.json", *shlex.split(options), status=2).err
    assert not Path("out.json").exists()

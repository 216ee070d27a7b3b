"""Classes, actions and circuits as parts of a scenario."""

from dataclasses import replace

import pytest

import relcore
from relcore import InputError, Link, Node, Scenario, Shock
from relcore.formats.scenario_file import to_document
from relcore.model import Element, FibreCuts, Fixed, InClass, PlantClass
from relcore.model.classing import members_of, with_actions, with_class, without_class
from tests.support import close

CUTS = "3 cuts/1000 km/year, MTTR 12 h"


def plant(**fields):
    usual = {
        "nodes": [
            Node("a", lon=0, lat=0),
            Node("b", lon=1, lat=0, failure="class hut"),
            Node("c", lon=1, lat=1),
        ],
        "links": [
            Link("1", "a", "b", 100),
            Link("2", "b", "c", 50, "class Aerial fibre"),
            Link("3", "a", "c", 10, 1e-3),
        ],
        "shocks": [Shock("duct", {"class": "buried"}, ["1", "3"], length_km=2)],
        "classes": [
            {"id": "buried", "failure": CUTS, "spread": 3},
            {"id": "Aerial fibre", "failure": FibreCuts(12, 5)},
            {"id": "hut", "failure": 1e-5, "spread": 2},
        ],
        "link_class": "buried",
        "actions": [
            {"id": "bury", "cost": 5, "links": ["2"], "failure": {"class": "buried"}},
            {"id": "armour", "cost": 9, "links": ["2"], "failure": 0},
            {"id": "crew", "cost": 7, "classes": ["buried"], "failure": FibreCuts(3, 6)},
            {"id": "twin", "cost": 8, "add": [{"id": "4", "source": "a", "target": "b", "length_km": 20}]},
        ],
        "circuits": [{"id": "c", "source": "a", "target": "c", "paths": [["1", "2"], ["3"]], "sla": 0.999}],
    }
    return Scenario(**usual | fields)


def by_length(km, cuts=3, hours=12):
    odds = cuts * km / 1000 / 8760 * hours
    return odds / (1 + odds)


def test_members_follow_their_class():
    scenario = plant()
    assert scenario.probabilities == close(
        (by_length(100), by_length(50, 12, 5), 1e-3, 0, 1e-5, 0, by_length(2))
    )
    assert members_of(scenario)["buried"] == [("link", "1"), ("shock", "duct")]
    doubled = with_class(scenario, PlantClass("buried", FibreCuts(6, 12)))
    assert (doubled.probabilities[0], doubled.probabilities[-1]) == close((by_length(200), by_length(4)))
    assert not scenario.depends_on_epsilon


@pytest.mark.parametrize("suffix", ["json", "graphml", "geojson"])
def test_it_is_saved_whole(suffix, tmp_path):
    relcore.save(plant(), tmp_path / f"plant.{suffix}")
    assert replace(relcore.load(tmp_path / f"plant.{suffix}"), name="") == plant()
    assert to_document(plant())["version"] == 3


def test_a_table_of_links_keeps_their_probabilities(tmp_path):
    relcore.save(plant(), tmp_path / "plant.csv")
    assert relcore.load(tmp_path / "plant.csv").probabilities[:3] == close(plant().probabilities[:3])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"link_class": "sunk"}, "link_class names the class .sunk."),
        ({"classes": []}, "names the class .buried., which is not defined"),
        ({"classes": [{"id": "x", "failure": 0.1, "spread": 0.5}]}, "Class .x.: spread must be from 1"),
        ({"classes": [{"id": "x", "failure": "class x"}]}, "Class .x. needs a law of its own"),
        ({"classes": [{"id": "x", "failure": 0}] * 2}, "Two classes have the id"),
        ({"shocks": [Shock("duct", "class buried", ["1"])]}, "Shock .duct., of the class .buried.*length"),
        ({"actions": [{"id": "x", "cost": -1, "links": ["1"], "failure": 0}]}, "Action .x.: cost"),
        ({"actions": [{"id": "x", "cost": 1, "links": ["9"], "failure": 0}]}, "Action .x. changes .9."),
        ({"actions": [{"id": "x", "cost": 1, "links": ["1"]}]}, "Action .x. needs"),
        ({"actions": [{"id": "x", "cost": 1, "nodes": ["a"], "failure": CUTS}]}, "Action .x.: Node .a."),
        ({"actions": [{"id": "x", "cost": 1, "add": [Link("1", "a", "b", 1)]}]}, "is there already"),
        ({"actions": [{"id": "x", "cost": 1, "add": [Link("9", "a", "z", 1)]}]}, "Action .x.*ends at .z."),
        ({"circuits": [{"id": "x", "source": "a", "target": "c", "paths": [["2"]]}]}, "path 1: hop 1"),
    ],
)
def test_bad_parts_are_refused_by_name(fields, message):
    with pytest.raises(InputError, match=message):
        plant(**fields)


def test_renaming_a_class_takes_its_members_along():
    renamed = plant().remapped({"class": {"buried": "ducted"}})
    assert renamed.probabilities == plant().probabilities
    assert (renamed.link_class, renamed.actions[2].classes) == ("ducted", ("ducted",))


def test_deleting_a_class_needs_an_heir_or_leaves_each_member_its_law():
    with pytest.raises(InputError, match="Say what its members become"):
        plant().remapped({"class": {"hut": None}})
    kept = without_class(plant(), "buried")
    assert (kept.probabilities, kept.link_class) == (plant().probabilities, None)
    assert [action.id for action in kept.actions] == ["bury", "armour", "twin"]
    assert without_class(plant(), "buried", InClass("Aerial fibre")).probabilities[0] == close(
        by_length(100, 12, 5)
    )


def test_deleting_a_link_takes_what_rests_on_it():
    less = plant().without([Element("link", "2")])
    assert ([action.id for action in less.actions], less.circuits[0].paths) == (["crew", "twin"], (("3",),))
    assert not less.without([Element("link", "3")]).circuits


def test_bought_actions_work_together_and_leave_the_offer():
    scenario = plant()
    bury, armour, crew, twin = scenario.actions
    after = with_actions(scenario, [bury, crew, twin])
    assert after.probabilities[:4] == close((by_length(50), by_length(25), 1e-3, by_length(10)))
    assert not after.actions
    assert with_actions(scenario, [armour]).links[1].failure == Fixed(0)
    with pytest.raises(InputError, match="alternatives"):
        with_actions(scenario, [bury, armour])

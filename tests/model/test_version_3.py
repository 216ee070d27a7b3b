"""The question, the target, the contract and the assumptions; and edits that change one thing alone."""

import json
from dataclasses import replace

import pytest

import relcore
from relcore import Demand, InputError, Link, Node, Scenario, Shock, load, save
from relcore.formats.scenario_file import from_document, to_document
from relcore.model import Element, FibreCuts, Fixed, Repairable
from relcore.model.goals import Contract
from relcore.model.lengths import estimate_lengths
from relcore.model.repairs import change_repair_time
from relgui.editor import arranging
from relgui.state.edits import placed
from tests.cli.conftest import command  # noqa: F401
from tests.formats.helpers import SAMPLES
from tests.support import bridge, close

FROZEN = SAMPLES / "version-3.json"
HUTS = Scenario(
    [Node("a", lon=10, lat=50), Node("b"), Node("c", lon=12, lat=50)],
    [Link("1", "a", "b"), Link("2", "b", "c"), Link("3", "a", "c", 150)],
)
ESTIMATED = estimate_lengths(HUTS, ["1", "2"]).scenario
FIRST, SECOND = Element("link", "1"), Element("link", "2")


def assumed(scenario):
    return {one.field: [name for name, _ in one.values] for one in scenario.assumptions}


@pytest.mark.parametrize("suffix", ["json", "graphml", "geojson"])
def test_the_frozen_file_opens_whole_and_survives_every_format(tmp_path, suffix):
    scenario = load(FROZEN)
    assert (scenario.question, scenario.target, scenario.contract) == ("contact", 1e-5, Contract(720, 0.5))
    assert assumed(scenario) == {"length_km": ["1", "2"]}
    save(scenario, tmp_path / f"again.{suffix}")
    save(load(tmp_path / f"again.{suffix}"), tmp_path / "last.json")
    assert (tmp_path / "last.json").read_text() == FROZEN.read_text()


@pytest.mark.parametrize(
    ("change", "version"),
    [
        ({"question": "contact"}, 1),
        ({"question": "sites", "sources": ["s"]}, 2),
        ({"question": "contact", "sources": ["s"]}, 3),
        ({"target": "five nines"}, 3),
        ({"contract": {"period_hours": 720, "allow_hours": 0}}, 3),
    ],
)
def test_a_file_has_the_oldest_version_that_holds_it(change, version):
    document = to_document(bridge(**change))
    assert document["version"] == version
    assert from_document(json.loads(json.dumps(document))) == bridge(**change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"question": "weather"}, "no question 'weather'"),
        ({"question": ["sites"]}, "no question"),
        ({"target": 0}, "not a target"),
        ({"target": True}, "The target must be a number"),
        ({"contract": {"period_hours": 720}}, "period_hours and allow_hours"),
        ({"contract": {"period_hours": 0, "allow_hours": 1}}, "period_hours must be above 0"),
        ({"assumptions": "none"}, "must be a list"),
        ({"assumptions": [{"kind": "link"}]}, "Assumption 1: It lacks"),
        ({"assumptions": [{"kind": "link", "field": "id", "values": {}, "wording": ""}]}, "no number 'id'"),
        ({"assumptions": [{"kind": [], "field": "id", "values": {}, "wording": ""}]}, "Its kind"),
    ],
)
def test_a_bad_key_is_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        from_document(to_document(bridge()) | {"version": 3} | change)


def test_an_assumption_lapses_part_by_part_however_its_value_changes():
    assert assumed(ESTIMATED.with_laws({FIRST: FibreCuts()})) == {"length_km": ["1", "2"]}
    assert assumed(ESTIMATED.without([FIRST])) == {"length_km": ["2"]}
    assert assumed(ESTIMATED.with_values("length_km", {FIRST: ESTIMATED.links[0].length_km})) == {
        "length_km": ["2"]
    }
    assert not replace(ESTIMATED, links=HUTS.links).cautions
    edited_by_hand = to_document(ESTIMATED)
    edited_by_hand["links"][1]["length_km"] = 80
    assert from_document(edited_by_hand).cautions == (
        "The lengths of 1 link are estimates from their neighbours: 1.",
    )


def test_a_copy_of_an_estimate_is_an_estimate():
    drawn = placed(ESTIMATED)
    assert assumed(arranging.duplicate(drawn, [SECOND])) == {"length_km": ["1", "2", "4"]}
    assert assumed(arranging.paste(drawn, drawn, (0, 0))) == {"length_km": ["1", "2", "4", "5"]}
    assert assumed(drawn.remapped({"link": {"1": "2", "2": "x"}})) == {"length_km": ["2", "x"]}


def test_estimated_lengths_are_named_in_every_answer_from_the_saved_file(command):  # noqa: F811
    save(HUTS, "huts.json")
    command("edit", "huts.json", "fibre.json", "--links", "all", "--fibre", "--missing-lengths", "estimate")
    for line in ("estimate", "sites --sources a", "cuts", "outages", "what-if --links 1", "info"):
        printed = command(line.split()[0], "fibre.json", *line.split()[1:])
        assert (printed.out + printed.err).count("2 links are estimates") == 1, line
    assert "are estimates" in relcore.estimate("fibre.json").warnings[0]


def test_sentences_of_version_2_become_assumptions():
    scenario = load(SAMPLES / "version-2-assumed.json")
    assert scenario.description == "Three huts."
    assert assumed(scenario) == {
        "length_km": ["1", "2"],
        "volume": list("123456"),
        "capacity": ["1", "2", "3"],
    }
    assert len(relcore.estimate(scenario).warnings) == 1  # the other two bear on traffic alone
    assert (
        "capacities of up to 2 of the links are assumed" in relcore.traffic(scenario).shortfall.warnings[-1]
    )


def test_a_description_of_version_3_is_only_text():
    scenario = bridge(
        description="The demands are assumed: by me.", demands=[Demand("1", "s", "t", 1)], target=0.1
    )
    assert from_document(to_document(scenario)) == scenario


@pytest.mark.parametrize("factor", [1, 0.25, 30])
def test_scaling_keeps_repair_times(factor):
    laws = [Repairable(1000, 2), FibreCuts(3, 40), Fixed(0.01)]
    links = [Link(str(at), "a", "b", 100, law) for at, law in enumerate(laws)]
    scenario = Scenario([Node("a"), Node("b")], links, mttr_hours=8)
    scaled = scenario.scaled(factor)
    assert scaled.probabilities == close([factor * chance for chance in scenario.probabilities])
    assert relcore.outages(scaled).mean_hours == close(1 / (1 / 2 + 1 / 40 + 1 / 8))


def test_a_repair_time_changes_alone():
    laws = [Repairable(1000, 2), FibreCuts(3, 40), Fixed(0.01), None, None]
    links = [Link(str(at), "a", "b", 100, law) for at, law in enumerate(laws)]
    scenario = Scenario([Node("a"), Node("b")], links, shocks=[Shock("s", 0, ["0"])])
    change = change_repair_time(scenario, scenario.elements[:4], 5)
    after = [link.failure for link in change.scenario.links]
    assert after[:2] == [Repairable(1000, 5), FibreCuts(3, 5)]
    assert (after[2].mttr_hours, after[3].mttr_hours, after[4], change.scenario.mttr_hours) == (
        5,
        5,
        None,
        None,
    )
    assert change.scenario.probabilities[2:] == close(scenario.probabilities[2:])
    assert (len(change.changed), change.freed) == (4, (Element("link", "3"),))
    everything = change_repair_time(scenario, scenario.elements, 5)
    assert (everything.scenario.links[2:], everything.scenario.mttr_hours) == (scenario.links[2:], 5)


def test_an_edit_says_how_many_it_changed(command):  # noqa: F811
    assert "failure law of 14 links" in command("edit", "abilene", "a.json", "--links", "all", "--fibre").err
    unchanged = command("edit", "a.json", "b.json", "--mttr-hours", "4").err
    assert "repair time of 0 elements" in unchanged
    assert "14 links give a repair time of their own" in unchanged
    assert (
        "repair time of 2 links"
        in command("edit", "a.json", "b.json", "--links", "1,2", "--mttr-hours", "4").err
    )
    assert [link.failure.mttr_hours for link in load("b.json").links[:3]] == [4, 4, 12]
    command(
        "edit", "b.json", "c.json", "--target", "99.9%", "--period-hours", "30 days", "--allow-hours", "1"
    )
    assert (load("c.json").target, load("c.json").contract) == (1e-3, Contract(720, 1))

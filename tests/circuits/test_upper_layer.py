"""Contact, sites and traffic over the circuits, against enumeration of what is beneath."""

import json
import math
from dataclasses import replace
from functools import cache

import networkx as nx
import pytest

import relcore
from relcore import Demand, InputError, Link, Node, Scenario
from relcore.cli import run_command
from relcore.model import Circuit, Element
from tests.circuits.enumerated import Truth, carrier, dead_nodes
from tests.circuits.test_answers import ANSWERS, LAYERS
from tests.support import close

ROUTERS = LAYERS / "routers-1.json"


def test_the_reference_values_hold(capsys):
    truth = ANSWERS["routers-1"]["upper_layer"]
    assert run_command(["estimate", str(ROUTERS), "--layer", "circuits", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["estimate"] == close(truth["unreliability"], 1e-9)
    assert {row.id: row.estimate for row in relcore.sites(ROUTERS, layer="circuits").sites} == close(
        truth["sites"], 1e-9
    )
    assert relcore.traffic(ROUTERS, layer="circuits").shortfall.estimate == close(truth["shortest"], 1e-8)


@pytest.mark.parametrize(("seed", "scale"), [(seed, [1, 1e-15][seed % 2]) for seed in range(6)])
def test_every_question_agrees_with_enumeration(seed, scale):
    scenario = carrier(seed, scale, restored=False)
    source, target = scenario.circuits[1].source, scenario.circuits[1].target
    asked = {
        "terminals": (source, target),
        "sources": (source,),
        "demands": [Demand("d", source, target, 15)],
    }
    scenario, truth = replace(scenario, layer="circuits", **asked), Truth(scenario)
    verdicts = [truth.verdicts(circuit) for circuit in scenario.circuits]

    @cache
    def judged(are_down):
        graph = nx.Graph()
        graph.add_nodes_from(scenario.node_index)
        for circuit, is_down in zip(scenario.circuits, are_down, strict=True):
            known = graph.get_edge_data(circuit.source, circuit.target, {"capacity": 0})["capacity"]
            if not is_down:
                graph.add_edge(circuit.source, circuit.target, capacity=known + circuit.capacity)
        return nx.node_connected_component(graph, source), nx.maximum_flow_value(graph, source, target) < 15

    outcomes = [
        (down, *judged(tuple(one[down] for one in verdicts)), weight) for down, _, weight in truth.states
    ]
    for row in relcore.sites(scenario).sites:
        lost = (w for down, reached, _, w in outcomes if row.id not in reached - dead_nodes(scenario, down))
        assert row.estimate == close(math.fsum(lost), 1e-9)
    apart = math.fsum(weight for _, reached, _, weight in outcomes if target not in reached)
    assert relcore.estimate(scenario).estimate == close(apart, 1e-9)
    short = math.fsum(weight for *_, is_short, weight in outcomes if is_short)
    low, high = relcore.traffic(scenario, "optimal", precision=1e-9, seconds=5, seed=0).shortfall.bounds
    assert (low, high) == (close(short, 1e-6), close(short, 1e-6))


def shared_fibre(**more):
    """Two circuits that look parallel, on one fibre. A third fibre carries nothing."""
    links = [Link("shared", "a", "b", 10, 1e-3), Link("dark", "a", "b", 10, 1e-3), Link("spur", "b", "c")]
    circuits = [Circuit(name, "a", "b", [["shared"]], capacity=10) for name in ("red", "blue")]
    return Scenario(list(map(Node, "abc")), links, circuits=circuits, layer="circuits", **more)


def test_blame_names_what_is_beneath():
    scenario, fibre = (
        shared_fibre(sources=["a"], demands=[Demand("d", "a", "b", 5)]),
        Element("link", "shared"),
    )
    assert [cut.members for cut in relcore.cuts(scenario, question="contact")] == [(fibre,)]
    assert relcore.importance(scenario, question="sites")[0].element == fibre
    worst = relcore.single_failures(scenario)[0]
    assert (worst.id, worst.cut_off) == ("shared", ("b",))
    assert [failure.members for failure in relcore.traffic(scenario).failures] == [(fibre,)]


@pytest.mark.parametrize("question", ["contact", "sites", "traffic"])
def test_uncertain_rates_beneath_reach_the_layer(question):
    classes = [{"id": "fibre", "failure": 1e-3, "spread": 3}]
    scenario = shared_fibre(sources=["a"], demands=[Demand("d", "a", "b", 5)], classes=classes)
    found = relcore.uncertainty(
        scenario.with_laws({Element("link", "shared"): "class fibre"}), question=question
    )
    assert (found.nominal, found.high) == (close(1e-3, 1e-9), close(3e-3 / 1.002, 0.01))


def test_a_node_that_ends_no_circuit_is_refused_by_name():
    with pytest.raises(InputError, match="The terminal 'c' is not on the layer of circuits"):
        relcore.estimate(shared_fibre(), terminals=["a", "c"])
    with pytest.raises(InputError, match="The demand's end 'c' is not on the layer"):
        relcore.traffic(shared_fibre(demands=[Demand("d", "a", "c", 1)]))
    with pytest.raises(InputError, match="A new link carries no circuit"):
        relcore.improve(shared_fibre(), add=1)


def test_the_layer_is_saved_and_can_be_overruled(tmp_path):
    relcore.save(shared_fibre(terminals=["a", "b"]), tmp_path / "saved.json")
    assert relcore.estimate(tmp_path / "saved.json").estimate == close(1e-3)
    assert relcore.estimate(tmp_path / "saved.json", layer="links").estimate == close(1e-6)


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
def test_growth_finds_the_year_and_sizes_for_a_later_one(routing):
    """12 fits on two circuits of 10 until 12 × 1.1⁶ passes 20. In year 10 it is 31.1."""
    scenario = shared_fibre(demands=[Demand("d", "a", "b", 12)], target=2e-3)
    found = relcore.traffic(scenario, routing, growth=0.1, year=10, step=1, seed=0)
    assert (found.forecast.last_met, found.forecast.first_missed) == (5, 6)
    assert found.forecast.link in ("red", "blue")
    assert found.sizing.met
    assert sum(one.capacity for one in found.sizing.applied_to(scenario).circuits) == 32


def test_a_forecast_says_when_capacity_is_not_to_blame(capsys, tmp_path):
    relcore.save(shared_fibre(demands=[Demand("d", "a", "b", 1)]), tmp_path / "net.json")
    for target, words in [
        ("1e-4", "miss the target already, mostly by being cut off"),
        ("1e-2", "at least 30 years"),
    ]:
        assert run_command(["traffic", str(tmp_path / "net.json"), "--growth", "1%", "--target", target]) == 0
        assert words in capsys.readouterr().out
    assert run_command(["traffic", str(tmp_path / "net.json"), "--year", "3"]) == 2


@pytest.mark.slow
def test_the_range_of_an_answer_that_is_nearly_flat_is_in_order():
    """Limerick is cut off by a flood of known rate, and only at extreme draws is another site worse."""
    found = relcore.uncertainty("kestrel", question="sites", layer="circuits", seconds=3)
    assert found.low <= found.median <= found.high
    assert (found.low, found.high) == (close(found.nominal, 1e-4), close(found.nominal, 1e-4))


@pytest.mark.slow
def test_a_report_on_the_layers_sites_draws_the_other_nodes_too(tmp_path):
    relcore.report(shared_fibre(sources=["a"]), tmp_path / "report.html")
    assert "cut off from a over the circuits" in (tmp_path / "report.html").read_text("utf-8")

"""The range of an answer under uncertain rates, against enumeration and quadrature."""

import json
from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import norm, qmc

import relcore
from relcore.cli import run_command
from relcore.model import Demand, Tiers
from relcore.planning.uncertainty import evaluating
from relcore.questions.contact.question import ContactQuestion
from relcore.questions.sites import recording
from tests.planning.plant import small_plant
from tests.support import bridge, close, from_edges, reference_json, reference_scenario, report_html

SHARES = (0.05, 0.5, 0.95)


def enumerated_draws(scenario, loss):
    """Return `loss` of the surviving graph, as a mean over every state, for 16,384 draws of the rates."""
    varying = [
        (part, chance) for part, chance in zip(scenario.parts, scenario.probabilities, strict=True) if chance
    ]
    states = np.array(list(product((0, 1), repeat=len(varying))))
    losses = []
    for state in states:
        down = [part for (part, _), is_down in zip(varying, state, strict=True) if is_down]
        nodes = {part.id for part in down if part.kind == "node"}
        lost = {
            name
            for part in down
            for name in {"link": [part.id], "node": []}.get(part.kind, getattr(part, "links", ()))
        }
        graph = nx.Graph((one.source, one.target) for one in scenario.links if one.id not in lost)
        graph.add_nodes_from(scenario.node_index)
        graph.remove_nodes_from(nodes)
        losses.append(loss(graph))
    normal = norm.ppf(qmc.Sobol(len(scenario.classes), seed=99).random(2**14))
    factor = {
        one.id: one.spread ** (normal[:, at] / norm.ppf(0.95)) for at, one in enumerate(scenario.classes)
    }
    odds = np.array([chance / (1 - chance) * factor[scenario.class_of(part)] for part, chance in varying])
    return (np.exp(states @ np.log(odds)) / (1 + odds).prod(axis=0)).T @ np.array(losses, float)


def are_joined(graph, names):
    return all(name in graph for name in names) and set(names) <= nx.node_connected_component(graph, names[0])


def percentiles(found):
    return found.low, found.median, found.high


@pytest.mark.parametrize("name", ["fibre-1", "fibre-2"])
def test_the_reference_answers(name):
    scenario, answers = reference_scenario(f"layers/{name}"), reference_json("layers/answers")[name]
    for key, options in (("uncertainty", {"question": "contact"}), ("uncertainty_of_site_6", {"site": "6"})):
        found, truth = relcore.uncertainty(scenario, **options), answers[key]
        assert (found.trusted, found.nominal) == (True, close(truth["nominal"]))
        assert (*percentiles(found), found.mean) == close(
            [truth[key] for key in ("low", "median", "high", "mean")], 0.03
        )
        assert found.chance_met == pytest.approx(truth["chance_met"], abs=0.005)
        assert {one.id: [one.low, one.high] for one in found.classes} == {
            key: close(ends) for key, ends in truth["classes"].items()
        }


@pytest.mark.parametrize("draws", ["many", "few"])
@pytest.mark.parametrize("seed", range(2))
def test_sites_and_contact_match_enumeration(seed, draws, monkeypatch):
    scenario = small_plant(seed)
    if draws == "few":
        monkeypatch.setattr(evaluating, "_QUICK_WORK", 0)
    names = list(scenario.node_index)
    truth = enumerated_draws(
        scenario,
        lambda graph: [
            not are_joined(graph, ids) for ids in (scenario.terminal_ids, *(("0", name) for name in names))
        ],
    )
    assert percentiles(relcore.uncertainty(scenario, question="contact")) == close(
        np.quantile(truth[:, 0], SHARES), 0.03
    )
    found, weights = relcore.uncertainty(scenario), np.array([node.weight for node in scenario.nodes])
    assert found.question == "sites"
    assert percentiles(found) == close(np.quantile(truth[:, 1:][:, weights > 0].max(axis=1), SHARES), 0.03)
    assert percentiles(found.weighted_sum) == close(np.quantile(truth[:, 1:] @ weights, SHARES), 0.03)
    for row in found.rows:
        assert percentiles(row) == close(np.quantile(truth[:, 1 + names.index(row.id)], SHARES), 0.03)


def test_draws_that_are_solved_one_by_one_agree_with_a_replay(monkeypatch):
    scenario = small_plant(3)
    truth = relcore.uncertainty(scenario, question="contact")
    monkeypatch.setattr(ContactQuestion, "record", lambda *_: None)
    found = relcore.uncertainty(scenario, question="contact")
    assert (found.trusted, "a fresh run at each" in found.notes[0]) == (True, True)
    assert percentiles(found) == close(percentiles(truth), 0.03)


def test_traffic_and_tiers_that_amount_to_contact_have_its_range():
    scenario = small_plant(4).at(terminals=["0", "3"])
    truth = percentiles(relcore.uncertainty(scenario, question="contact"))
    carried = replace(scenario, demands=[Demand("d", "0", "3", 1)])
    assert percentiles(relcore.uncertainty(carried, question="traffic")) == close(truth, 0.03)
    fined = replace(scenario, tiers=Tiers((99,), (0, 1)))
    assert percentiles(relcore.uncertainty(fined, question="hops")) == close(truth, 0.03)


@pytest.mark.slow
def test_samples_of_traffic_are_reweighed_for_each_draw():
    ends = [(0, 0), (3, 3)]
    classes = [{"id": "fibre", "failure": 0.03, "spread": 2}]
    grid = from_edges(nx.grid_2d_graph(4, 4).edges, ends, classes=classes, link_class="fibre")
    found = relcore.uncertainty(replace(grid, demands=[Demand("d", *map(str, ends), 1)]), question="traffic")
    assert "one structure" in found.notes[0]
    assert percentiles(found) == close(percentiles(relcore.uncertainty(grid)), 0.03)


def test_a_sweep_that_drops_states_trusts_only_the_rows_that_it_bounds(monkeypatch):
    classes = [{"id": "fibre", "failure": 1e-3, "spread": 3}]
    edges = [*nx.grid_2d_graph(7, 7).edges, ((0, 0), "spur")]
    grid = from_edges(edges, sources=["(3, 3)"], classes=classes, link_class="fibre")
    monkeypatch.setattr(recording, "_FIRST_STATES", 2e6)
    truth = {row.id: row for row in relcore.uncertainty(grid).rows}
    monkeypatch.setattr(recording, "_MOST_STATES", 4000)
    found = relcore.uncertainty(grid)
    assert (found.trusted, {row.trusted for row in found.rows}) == (True, {True, False})
    for row in (row for row in found.rows if row.trusted):
        assert percentiles(row) == close(percentiles(truth[row.id]), 0.05)


def test_ties_share_the_places_among_the_worst():
    classes = [{"id": "fibre", "failure": 1e-3, "spread": 3}]
    star = from_edges(nx.star_graph(10).edges, sources=["0"], classes=classes, link_class="fibre")
    assert [row.among_worst for row in relcore.uncertainty(star).rows] == close([0.5] * 10 + [0])


def test_with_no_spread_there_is_no_range():
    found = relcore.uncertainty("bridge", epsilon=0.1, target=0.1)
    assert (*percentiles(found), found.chance_met) == close((0.02152, 0.02152, 0.02152, 1))
    assert "no range" in found.notes[-1]


def test_a_range_that_is_stopped_says_so():
    found = relcore.uncertainty(small_plant(0), seconds=1e-9)
    assert (found.complete, found.trusted) == (False, False)


def test_the_terminal_and_the_report_give_the_same_range(tmp_path, capsys):
    scenario = replace(small_plant(1), target=1e-3)
    found = relcore.uncertainty(scenario)
    relcore.save(scenario, tmp_path / "plant.json")
    assert run_command(["uncertainty", str(tmp_path / "plant.json"), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["low"], printed["chance_met"], printed["question"]) == (
        found.low,
        found.chance_met,
        "sites",
    )
    html = report_html(scenario, seed=0)
    low, high = html.split('<b class="range">')[1].split("<")[0].split(" to ")
    assert (float(low), float(high)) == close((found.low, found.high), 0.06)
    assert html.index('class="range"') < html.index("nines")
    assert "By class" in html


def test_importance_by_class_is_the_answers_slope_by_that_class():
    scenario = small_plant(2)
    (hut,) = (row for row in relcore.importance(scenario, by_class=True) if row.id == "hut")
    raised = replace(scenario, classes=[*scenario.classes[:2], {"id": "hut", "failure": 1.001e-4}])
    ratio = relcore.estimate(raised).estimate / relcore.estimate(scenario).estimate
    assert (hut.members, hut.exact, hut.criticality) == (2, True, close((ratio - 1) / 0.001, 1e-3))


@pytest.mark.parametrize("question", ["contact", "sites"])
def test_a_replayed_curve_equals_fresh_answers(question, tmp_path, capsys):
    scenario = replace(relcore.load("dodecahedron"), sources=["1"])
    relcore.save(scenario, tmp_path / "net.json")
    values = ",".join(map(str, [1, 0.9, 0.3, 0.01, 1e-4, 1e-9, 1e-40, 1e-120, 0]))
    assert (
        run_command(
            ["sweep", str(tmp_path / "net.json"), "--question", question, "--epsilons", values, "--json"]
        )
        == 0
    )
    points = json.loads(capsys.readouterr().out)
    assert sum("replayed" in "".join(point["notes"]) for point in points) == 6
    for point in points:
        at = scenario.at(point["epsilon"])
        fresh = relcore.sites(at).figure if question == "sites" else relcore.estimate(at)
        assert (point["estimate"], point["exact"]) == (close(fresh.estimate), fresh.exact)


def test_a_range_that_underflows_is_not_trusted():
    def in_class(chance):
        return bridge(classes=[{"id": "fibre", "failure": chance, "spread": 3}], link_class="fibre")

    assert not relcore.uncertainty(in_class(1e-200)).trusted
    never = relcore.uncertainty(in_class(0.1).with_probabilities({("link", "1"): 0, ("link", "4"): 0}))
    assert (never.trusted, never.high) == (True, 0)


def test_many_classes_get_as_many_draws_as_they_need():
    classes = [{"id": str(number), "failure": 1e-3, "spread": 1.5} for number in range(30)]
    parallel = from_edges(["st"] * 30, "st", classes=classes)
    found = relcore.uncertainty(parallel.with_laws({("link", str(n + 1)): f"class {n}" for n in range(30)}))
    assert found.trusted
    # The logarithm of a product of lognormals is normal, but for odds that are not quite probabilities.
    assert percentiles(found) == close([1e-90 * 1.5 ** (end * 30**0.5) for end in (-1, 0, 1)], 0.03)

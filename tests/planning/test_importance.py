from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings

import relcore
from relcore.model import Element, Fixed, Shock, Tiers
from relcore.questions.contact import swept
from tests import naive
from tests.support import bridge, close, from_edges, small_scenarios


def forced(scenario, element):
    down, up = (naive.exact_unreliability(scenario.with_probabilities({element: q})) for q in (1.0, 0.0))
    return float(down - up)


@settings(max_examples=60)
@given(small_scenarios(probabilities=(0.5, 0.1, 1e-3, 1e-7, 1e-15, 0.0, 1.0), most_links=6))
def test_agrees_with_forcing_each_element_up_and_down(scenario):
    unreliability, rows = naive.unreliability(scenario), relcore.importance(scenario)
    probability = dict(zip(scenario.elements, scenario.probabilities, strict=True))
    assert {(row.kind, row.id) for row in rows} == set(scenario.elements)
    for row in rows:
        element = Element(row.kind, row.id)
        expected = forced(scenario, element)
        assert row.exact
        assert row.birnbaum == pytest.approx(expected, rel=1e-9, abs=1e-31 * max(unreliability, expected))
        if unreliability:
            share = expected * probability[element] / unreliability
            assert row.criticality == pytest.approx(share, rel=1e-9, abs=1e-31)


def test_a_tiny_derivative_keeps_its_digits_beside_a_likely_failure():
    scenario = from_edges(["ab", "bc", "bc", "bc", "cd"], "ad", epsilon=1e-12)
    scenario = scenario.with_probabilities({Element("link", "1"): 0.3, Element("link", "5"): 0.3})
    rows = {(row.kind, row.id): row for row in relcore.importance(scenario)}
    assert rows["link", "2"].birnbaum == close(0.49e-24, rel=1e-6)


def test_criticality_holds_at_1e_minus_30():
    scenario = bridge(epsilon=1e-15)
    assert [row.criticality for row in relcore.importance(scenario)[:4]] == close([0.5] * 4, rel=1e-9)


def test_wide_estimates_are_marked_and_near_the_exact_values(monkeypatch):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 7))
    scenario = from_edges(grid.edges, [0, 48], epsilon=0.02, shocks=[Shock("duct", Fixed(1e-4), ["1", "2"])])
    exact = {(row.kind, row.id): row for row in relcore.importance(scenario)}
    monkeypatch.setattr(swept, "LONGEST_EXACT_WORK", 1e-9)
    rows = relcore.importance(scenario)
    assert not any(row.exact for row in rows)
    assert "estimates" in rows.notes[0]
    for row in rows:
        if exact[row.kind, row.id].birnbaum > 0.01:
            assert row.birnbaum == close(exact[row.kind, row.id].birnbaum, rel=0.02)


def test_says_that_it_leaves_tiers_out():
    rows = relcore.importance(replace(bridge(), tiers=Tiers([2], [0, 1])))
    assert rows == relcore.importance(bridge())
    assert "connectivity alone" in rows.notes[0]

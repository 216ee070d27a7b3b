from dataclasses import replace

import relcore
from relcore import Demand, Link, Node, Scenario, Shock
from relcore.model import Tiers
from relcore.reporting.changes import changes
from tests.model.test_classes import plant
from tests.reporting.test_report import words
from tests.support import bridge, close, report_html


def said(baseline, design, costs=()):
    found = changes(baseline, design, dict(costs))
    rows = [row for listing in found.listings for row in listing.table()[1].values()]
    return {fact.name: fact.text for fact in found.facts}, rows


def test_every_enlarged_link_is_in_the_report_by_its_ends_and_with_its_cost():
    nodes = [Node(f"n{at}", f"Town {at}") for at in range(82)]
    links = [Link(f"a-long-id-{at}", f"n{at}", f"n{at + 1}", 10, capacity=at % 2 or None) for at in range(81)]
    baseline = Scenario(nodes, links, name="Last year's")
    design = replace(baseline, name="Plan", links=[replace(link, capacity=5) for link in links])
    text = words(report_html(design, baseline=baseline).split("<h2>Assumptions")[0])
    assert "Baseline Last year's, with 82 nodes and 81 links" in text
    assert "365 on 81 links, or 3,650 as capacity × km" in text
    for at in range(81):
        assert f"Town {at} – Town {at + 1} {'1 5 4 10 40' if at % 2 else 'none given 5 5 10 50'}" in text
    assert "a-long-id" not in text


def test_capacity_costs_what_sizing_said():
    scenario = bridge(demands=[Demand("1", "s", "t", 7)])
    lengths = (10, None, 30, 45, None)
    scenario = replace(
        scenario,
        links=[replace(link, length_km=km) for link, km in zip(scenario.links, lengths, strict=True)],
    )
    sizing = relcore.traffic(scenario, target=1e-5, seed=1).sizing
    _, rows = said(scenario, sizing.applied_to(scenario))
    assert sizing.cost > 0
    assert sum(row[-1] for row in rows if isinstance(row[-1], float)) == close(sizing.cost)


def test_it_says_how_each_part_and_setting_changed():
    baseline = bridge(tiers=Tiers([2], [0, 100]))
    design = replace(
        baseline,
        nodes=[replace(baseline.nodes[0], weight=13_000, failure=1e-5, x=9), *baseline.nodes[1:]],
        links=[replace(link, failure=0.25) for link in baseline.links[1:]],
        shocks=[Shock("duct", 0.001, ["2", "3"])],
        tiers=Tiers([2], [0, 10_000]),
    )
    facts, rows = said(baseline, design)
    assert rows == [
        [
            "The scenario",
            "tiers",
            "up to 2 hops: 0; over 2 hops: 100; no path: 100",
            "up to 2 hops: 0; over 2 hops: 10,000; no path: 10,000",
        ],
        ["Node s", "failure law", "never fails", "1e-5"],
        ["Node s", "weight", "1", "13,000"],
        ["Link s – u", "removed", None, None],
        ["All 4 links", "failure law", "ε", "0.25"],
        ["Shock duct", "added", None, "failure law 0.001; links s – v, u – v"],
    ]
    assert facts["Changed"].startswith(
        "the tiers, the failure law of 1 node, the weight of 1 node, 1 link removed"
    )
    for question in ("hops", "contact"):
        assert "over 2 hops: 10,000" in words(report_html(design, baseline=baseline, question=question))


def test_links_that_are_numbered_anew_or_turned_round_are_not_new():
    baseline = bridge()
    baseline = replace(
        baseline, links=[replace(link, capacity=1, capacity_back=2) for link in baseline.links]
    )
    links = [
        Link(f"x{link.id}", link.target, link.source, capacity=2, capacity_back=1) for link in baseline.links
    ]
    assert said(baseline, replace(baseline, links=links)) == ({}, [])


def test_prices_are_kept_beside_a_link_that_has_none():
    design = replace(bridge(), links=[*bridge().links, Link("6", "s", "t", 58), Link("7", "s", "t", 2)])
    assert said(bridge(), design, {"6": 90_000})[0] == {
        "Cost": "2 new links, 90,000 for the 1 with a price, 60 km in all"
    }
    assert said(bridge(), design, {"6": 90_000, "7": 5})[0] == {"Cost": "2 new links, 90,005 in all"}


def test_classes_and_circuits_are_compared_too():
    baseline = plant()
    design = replace(
        baseline,
        links=[replace(baseline.links[0], failure=0.5), *baseline.links[1:]],
        classes=[replace(baseline.classes[0], spread=5), *baseline.classes[1:]],
        circuits=[replace(baseline.circuits[0], paths=[["3"]])],
    )
    _, rows = said(baseline, design)
    assert ["Link a – b", "failure law", "class buried", "0.5"] in rows
    assert ["Class buried", "spread", "3", "5"] in rows
    assert ["Circuit c", "paths", "a > b > c; a > c", "a > c"] in rows

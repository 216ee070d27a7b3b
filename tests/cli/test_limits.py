"""Extreme input ends soon, with one message or with what was left undone."""

import json
import random

import networkx as nx
import pytest

import relcore
from relcore.model import Fixed, Link, Node, Region, Scenario, Shock
from relcore.model.geography import great_circle_km
from relcore.questions.sites import single_failures
from tests.support import from_edges


def routed(route):
    nodes = [Node("a", lon=0, lat=0), Node("b", lon=1, lat=1)]
    return Scenario(nodes, [Link("long", "a", "b", route=route), Link("2", "a", "b", route=[(0, 0), (1, 1)])])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *((f"outages bridge --mttr-hours {hours}", "repair time") for hours in ("1e308", "1e-320")),
        *((f"sites bridge --sources s --mttr-hours {hours}", "repair time") for hours in ("1e308", "1e-320")),
        ("traffic bridge --matrix uniform --assume-capacities --step 1e-320", "The step"),
        ("traffic bridge --matrix uniform --target 0.1 --step 1e308", "The step"),
        ("ducts short.json --for-km 1e-320", "The length"),
        ("ducts long.json", "too long to follow"),
        ("report long.json out.html", "too long to follow"),
    ],
)
def test_one_message(command, arguments, words):
    relcore.save(routed([(0, 0), (1, 1)]), "short.json")
    relcore.save(routed([(170 * (step % 2), 0) for step in range(300)]), "long.json")
    (line,) = [line for line in command(*arguments.split(), status=2).err.splitlines() if "Error" in line]
    assert words in line


def test_a_deep_tree_counts_the_sites_that_a_file_has_no_room_to_name(command, monkeypatch):
    monkeypatch.setattr(single_failures, "_MOST_LISTED", 100)
    chain = from_edges(nx.path_graph(41).edges, sources=["0"])
    relcore.save(chain, "chain.json")
    printed = command("single-failures", "chain.json", "--json")
    rows = json.loads(printed.out)[:40]
    assert [row["cut_off_count"] for row in rows] == list(range(40, 0, -1))
    assert [row["cut_off"] is None for row in rows] == [False] * 2 + [True] * 38
    assert "only counts them" in printed.err
    assert relcore.single_failures(chain)[37].cut_off == ("38", "39", "40")


def test_regions_among_many_nodes_touch_just_those_within_their_radius():
    rng = random.Random(1)
    nodes = [Node(str(n), lon=rng.uniform(-180, 180), lat=rng.uniform(-90, 90)) for n in range(300)]
    regions = [
        Region(rng.uniform(-180, 180), rng.uniform(-90, 90), 10 ** rng.uniform(2, 4.3)) for _ in range(40)
    ]
    shocks = [Shock(str(n), Fixed(0.1), region=region) for n, region in enumerate(regions)]
    for shock, region in zip(Scenario(nodes, shocks=shocks).resolved_shocks, regions, strict=True):
        distances = (great_circle_km(region.lon, region.lat, node.lon, node.lat) for node in nodes)
        assert list(shock.nodes) == [str(n) for n, km in enumerate(distances) if km <= region.radius_km]

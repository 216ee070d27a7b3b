"""Small random scenarios with classes and actions."""

import random
from dataclasses import replace

import networkx as nx

from relcore.model import Link, Shock
from tests.support import from_edges


def small_plant(seed, scale=1.0):
    rng = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(6, 2, 0.4, seed=seed)
    edges = [*graph.edges, *(rng.sample(range(6), 2) for _ in range(2))]
    plain = from_edges(edges, rng.sample(range(6), rng.choice([2, 3])), sources=["0"])
    classes = [
        {"id": "buried", "failure": f"{30 * scale} cuts/1000 km/year, MTTR 12 h", "spread": 3},
        {
            "id": "aerial",
            "failure": f"{200 * scale} cuts/1000 km/year, MTTR 5 h",
            "spread": rng.choice([1, 5]),
        },
        {"id": "hut", "failure": 1e-4 * scale, "spread": 2},
    ]
    links = [
        replace(link, length_km=rng.randint(20, 200), failure=rng.choice([None, None, "class aerial"]))
        for link in plain.links
    ]
    nodes = [
        replace(node, weight=rng.choice([0, 1, 5, 40]), failure="class hut" if node.id in "14" else None)
        for node in plain.nodes
    ]
    duct = Shock("duct", "class buried", rng.sample(list(plain.link_index), 2), length_km=3)
    return replace(plain, nodes=nodes, links=links, shocks=[duct], classes=classes, link_class="buried")


def with_menu(scenario, seed):
    rng, names = random.Random(seed), list(scenario.node_index)
    offers = [
        *({"links": [link], "failure": "class buried"} for link in rng.sample(list(scenario.link_index), 2)),
        *({"nodes": ["1"], "failure": chance} for chance in (1e-5, 0)),
        {"classes": ["buried"], "failure": "30 cuts/1000 km/year, MTTR 4 h"},
        {"shocks": ["duct"], "nodes": ["4"], "failure": 0},
        *({"add": [Link(f"new {n}", *rng.sample(names, 2), rng.randint(20, 200))]} for n in range(2)),
    ]
    return replace(
        scenario, actions=[{"id": f"a{n}", "cost": rng.randint(1, 9), **one} for n, one in enumerate(offers)]
    )

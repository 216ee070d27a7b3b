"""Seeded networks with unequal probabilities, shocks and failing nodes, small enough to solve exactly."""

import random

import networkx as nx

from relcore.model import Fixed, Link, Node, Scenario, Shock


def generated_scenario(seed: int, size: int = 22, shared: bool = True) -> Scenario:
    rng = random.Random(seed)
    graph = rng.choice(
        [
            lambda: nx.random_regular_graph(3, size + size % 2, seed),
            lambda: nx.connected_watts_strogatz_graph(size, 4, 0.15, seed=seed),
            lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, size // 5)),
            lambda: nx.barabasi_albert_graph(size, 2, seed),
        ]
    )()
    epsilon = rng.choice([0.1, 0.01, 1e-3, 1e-6])

    def law(scale: float = 1.0) -> Fixed:
        return Fixed(scale * epsilon * 10 ** rng.uniform(-1.5, 0.5))

    names = [str(node) for node in graph]
    terminals = rng.sample(names, rng.choice([2, 2, 4, len(names)]))
    links = [Link(str(number), str(a), str(b), failure=law()) for number, (a, b) in enumerate(graph.edges)]
    failing = set(rng.sample(names, rng.choice([0, size // 4, size // 2]))) - set(terminals) if shared else ()
    shocks = [
        Shock(f"shock {number}", law(0.3), [link.id for link in rng.sample(links, rng.randint(2, 3))])
        for number in range(rng.choice([0, 3, 6]) if shared else 0)
    ]
    nodes = [Node(name, failure=law() if name in failing else None) for name in names]
    return Scenario(tuple(nodes), tuple(links), tuple(terminals), tuple(shocks), name=f"generated {seed}")

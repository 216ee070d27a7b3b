"""Small carriers drawn at random, and their answers by going through every state."""

import itertools
import math
import random
from dataclasses import replace

import networkx as nx

from relcore import Link, Node, Scenario, Shock
from relcore.model import Circuit, Element
from relcore.model.laws import at_probability


def graph_of(scenario, links=None):
    graph = nx.MultiGraph()
    graph.add_nodes_from(scenario.node_index)
    for link in scenario.links if links is None else links:
        graph.add_edge(link.source, link.target, link.id, km=link.length_km)
    return graph


def all_paths(scenario, circuit):
    found = nx.all_simple_edge_paths(graph_of(scenario), circuit.source, circuit.target)
    return [tuple(name for *_, name in path) for path in found]


def is_short(scenario, circuit, path):
    return (
        circuit.max_km is None or sum(scenario.links_by_id[name].length_km for name in path) <= circuit.max_km
    )


def carrier(seed, scale=1.0, restored=True):
    """Five nodes, seven links, two shocks and four circuits. Each element has its own repair time."""
    rng = random.Random(seed)

    def law(share=1.0):
        return at_probability(scale * share * rng.uniform(0.01, 0.3), rng.choice([2, 8, 24]))

    nodes = [Node(f"n{at}", failure=law(0.2) if at == seed % 5 else None) for at in range(5)]
    ends = [(at, rng.randrange(at)) for at in range(1, 5)] + [rng.sample(range(5), 2) for _ in range(3)]
    links = [Link(f"l{at}", f"n{a}", f"n{b}", rng.randrange(1, 9), law()) for at, (a, b) in enumerate(ends)]
    ids = [link.id for link in links]
    shocks = [
        Shock("duct", law(0.5), rng.sample(ids, 3)),
        Shock("storm", law(0.1), rng.sample(ids, 1), [f"n{rng.randrange(5)}"]),
    ]
    scenario, circuits = Scenario(nodes, links, shocks=shocks), []
    for at in range(4):
        source, target = (f"n{end}" for end in rng.sample(range(5), 2))
        circuit = Circuit(
            f"c{at}", source, target, max_km=rng.choice([None, None, 12]), capacity=rng.choice([10, 20])
        )
        paths = all_paths(scenario, circuit)
        count = rng.choice([0, 1, 2, 3] if restored else [1, 2, 3])
        own = law(0.01) if at == 1 else None
        circuits.append(replace(circuit, paths=rng.sample(paths, min(count, len(paths))), failure=own))
    return replace(scenario, circuits=circuits)


def states(scenario):
    """Yield each set of elements that can be down, with its probability."""
    chances = {
        Element(part.kind, part.id): scenario.probability(part) for part in scenario.parts_and_circuits
    }
    certain = {element for element, chance in chances.items() if chance == 1}
    varying = [element for element, chance in chances.items() if 0 < chance < 1]
    for downs in itertools.product((False, True), repeat=len(varying)):
        weight = math.prod(
            chances[one] if down else 1 - chances[one] for one, down in zip(varying, downs, strict=True)
        )
        yield frozenset(certain.union(itertools.compress(varying, downs))), weight


def dead_nodes(scenario, down):
    struck = (name for shock in scenario.shocks if ("shock", shock.id) in down for name in shock.nodes)
    return {name for kind, name in down if kind == "node"}.union(struck)


def lost_links(scenario, down):
    nodes = dead_nodes(scenario, down)
    struck = {name for shock in scenario.shocks if ("shock", shock.id) in down for name in shock.links}
    return struck | {
        link.id for link in scenario.links if ("link", link.id) in down or {link.source, link.target} & nodes
    }


class Truth:
    def __init__(self, scenario):
        self.scenario = scenario
        self.states = [(down, lost_links(scenario, down), weight) for down, weight in states(scenario)]

    def routes(self, circuit):
        paths = circuit.paths or all_paths(self.scenario, circuit)
        return [path for path in paths if is_short(self.scenario, circuit, path)]

    def verdicts(self, circuit):
        routes = self.routes(circuit)
        return {
            down: ("circuit", circuit.id) in down or not any(map(lost.isdisjoint, routes))
            for down, lost, _ in self.states
        }

    def is_down(self, circuit, down):
        lost = lost_links(self.scenario, down)
        return ("circuit", circuit.id) in down or not any(map(lost.isdisjoint, self.routes(circuit)))

    def chance(self, circuit):
        is_down = self.verdicts(circuit)
        return math.fsum(weight for down, _, weight in self.states if is_down[down])

    def per_year(self, circuit):
        """In a failed state, each element whose repair would end the outage does so at its own rate."""
        is_down, scenario = self.verdicts(circuit), self.scenario
        rate = {one: 1 / scenario.law(scenario.part(one)).mttr_hours for one in self.states[-1][0]}
        return 8760 * math.fsum(
            weight * rate[one]
            for down, _, weight in self.states
            if is_down[down]
            for one in down
            if not is_down[down - {one}]
        )

"""Slow, obvious references. They read the scenario itself and share no code with the kernels."""

import math
from fractions import Fraction
from itertools import combinations, product

import networkx as nx


def surviving_graph(scenario, failed):
    """What is left when the elements in `failed`, (kind, id) pairs, have failed."""
    dead = {name for kind, name in failed if kind == "node"}
    cut = {name for kind, name in failed if kind == "link"}
    for shock in scenario.shocks:
        if ("shock", shock.id) in failed:
            dead |= set(shock.nodes)
            cut |= set(shock.links)
    graph = nx.Graph()
    graph.add_nodes_from(node.id for node in scenario.nodes if node.id not in dead)
    for link in scenario.links:
        if link.id not in cut and link.source not in dead and link.target not in dead:
            rival = graph.get_edge_data(link.source, link.target, {"km": math.inf})
            graph.add_edge(link.source, link.target, km=min(rival["km"], link.length_km or 0))
    return graph


def km_from(scenario, failed, sources):
    """The distance of each node that reaches one of `sources`."""
    graph = surviving_graph(scenario, failed)
    living = {source for source in sources if source in graph}
    return nx.multi_source_dijkstra_path_length(graph, living, weight="km") if living else {}


def apart(scenario, failed):
    graph, terminals = surviving_graph(scenario, failed), scenario.terminal_ids
    return terminals[0] not in graph or not set(terminals) <= nx.node_connected_component(graph, terminals[0])


def outcomes(scenario):
    """Every possible set of failed elements, with its probability as a fraction."""
    choices = [
        [(down, chance) for down, chance in (((element,), Fraction(q)), ((), 1 - Fraction(q))) if chance]
        for element, q in zip(scenario.elements, scenario.probabilities, strict=True)
    ]
    for outcome in product(*choices):
        probability = Fraction(1)
        for _, chance in outcome:
            probability *= chance
        yield {element for down, _ in outcome for element in down}, probability


def exact_unreliability(scenario):
    return sum((chance for failed, chance in outcomes(scenario) if apart(scenario, failed)), Fraction(0))


def unreliability(scenario):
    return float(exact_unreliability(scenario))


def tier_probabilities(scenario):
    """The probability of each of `scenario.tiers.all_costs`."""
    limits = scenario.tiers.max_hops
    totals = [Fraction(0)] * (len(limits) + 2)
    for failed, chance in outcomes(scenario):
        if apart(scenario, failed):
            totals[-1] += chance
        else:
            graph = surviving_graph(scenario, failed)
            hops = max(
                nx.shortest_path_length(graph, *pair) for pair in combinations(scenario.terminal_ids, 2)
            )
            totals[sum(hops > limit for limit in limits)] += chance
    return [float(total) for total in totals]


def expected_cost(scenario):
    return sum(
        p * cost for p, cost in zip(tier_probabilities(scenario), scenario.tiers.all_costs, strict=True)
    )

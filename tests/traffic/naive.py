"""Slow, obvious references for traffic, in exact fractions or by a program of another form."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

from relcore.model import Demand
from tests.naive import outcomes
from tests.support import from_edges, small_scenarios


def network(edges, demands, **fields):
    """From (source, target, capacity) and (source, target, volume), each numbered from 1."""
    plain = from_edges(edges, **fields)
    links = [replace(link, capacity=edge[2]) for link, edge in zip(plain.links, edges, strict=True)]
    return replace(plain, links=links, demands=[Demand(str(n), *row) for n, row in enumerate(demands, 1)])


@st.composite
def loaded_scenarios(draw, most_links=7, most_demands=8):
    """With parallel links, loops, shocks, failing nodes, tied metrics and loads that equal capacities."""
    scenario = draw(small_scenarios(most_links=most_links))
    capacity, metric = st.sampled_from([6, 4, 3, 2, 9, 1, 0, None]), st.sampled_from([0.1, 0.2, 0.3, None])
    ends = st.permutations(list(scenario.node_index))
    demands = [
        Demand(f"d{number}", *draw(ends)[:2], draw(st.sampled_from([1, 2, 3, 0.5] + [0] * bool(number))))
        for number in range(draw(st.integers(1, most_demands)))
    ]
    links = [replace(link, capacity=draw(capacity), metric=draw(metric)) for link in scenario.links]
    if draw(st.booleans()):
        links = [replace(link, capacity_back=draw(capacity), metric_back=draw(metric)) for link in links]
    return replace(scenario, links=links, demands=demands, terminals=())


def links_up(scenario, failed):
    hit = [shock for shock in scenario.shocks if ("shock", shock.id) in failed]
    dead = {name for kind, name in failed if kind == "node"}.union(*(shock.nodes for shock in hit))
    lost = {name for kind, name in failed if kind == "link"}.union(*(shock.links for shock in hit))
    return tuple(
        link for link in scenario.links if link.id not in lost and not dead & {link.source, link.target}
    )


def capacity_from(link, node):
    back = node != link.source and link.capacity_back is not None
    capacity = link.capacity_back if back else link.capacity
    return math.inf if capacity is None else capacity


def by_shortest(scenario, links):
    """The demands that are hit, the links that are overloaded, and each one's fuller (share, load)."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(scenario.node_index)
    for link in links:
        graph.add_edge(link.source, link.target, link.id, metric=Fraction(str(link.metric or 1)))
        back = link.metric_back or link.metric or 1
        graph.add_edge(link.target, link.source, link.id, metric=Fraction(str(back)))
    loads, crossed, hit = Counter(), {}, set()
    for demand in (demand for demand in scenario.demands if demand.volume):
        distance = nx.shortest_path_length(graph, target=demand.target, weight="metric")
        if demand.source not in distance:
            hit.add(demand.id)
            continue
        waiting, crossed[demand.id] = [(demand.source, Fraction(str(demand.volume)))], set()
        while waiting:
            node, volume = waiting.pop()
            edges = graph.edges(node, keys=True, data="metric")
            onward = [
                (head, name) for _, head, name, cost in edges if distance[head] + cost == distance[node]
            ]
            for head, name in onward:
                loads[name, node] += volume / len(onward)
                crossed[demand.id].add((name, node))
                waiting.append((head, volume / len(onward)))
    capacity = {
        (link.id, end): capacity_from(link, end) for link in links for end in (link.source, link.target)
    }
    over = {way for way, load in loads.items() if load > capacity[way] * (1 + 1e-9)}

    def fullness(way):
        load = float(loads[way])
        return load / capacity[way] if capacity[way] else math.inf if load else 0, load

    peaks = {link.id: max(fullness((link.id, end)) for end in (link.source, link.target)) for link in links}
    return hit | {name for name, ways in crossed.items() if ways & over}, {name for name, _ in over}, peaks


def fits_somehow(scenario, links):
    """Whether the largest factor on all demands that can be carried, with a flow for each, reaches 1."""
    ways = [
        (link, *ends) for link in links for ends in ((link.source, link.target), (link.target, link.source))
    ]
    demands, index = scenario.demands, scenario.node_index
    balance = np.zeros((len(demands), len(index), len(demands) * len(ways) + 1))
    sharing = np.zeros((len(ways), balance.shape[2]))
    for number, demand in enumerate(demands):
        balance[number, [index[demand.source], index[demand.target]], -1] = -demand.volume, demand.volume
        for place, (_, tail, head) in enumerate(ways):
            column = number * len(ways) + place
            balance[number, index[tail], column] += 1
            balance[number, index[head], column] -= 1
            sharing[place, column] = 1
    room = [min(1e4, capacity_from(link, tail)) for link, tail, _ in ways]
    balance, last = balance.reshape(-1, balance.shape[2]), np.eye(balance.shape[2])[-1]
    best = linprog(-last, [*sharing, last], [*room, 2], balance, np.zeros(len(balance)))
    return -best.fun > 1 - 1e-6


def is_short(scenario, links, routing):
    return bool(by_shortest(scenario, links)[0]) and (
        routing == "shortest" or not fits_somehow(scenario, links)
    )


def chances(scenario, routing="shortest"):
    """By every state: the key "shortfall", and ("demand", id) and ("link", id) under shortest routing."""

    @cache
    def trouble(links):
        if routing == "optimal":
            return ["shortfall"] * is_short(scenario, links, routing)
        hit, over, _ = by_shortest(scenario, links)
        return ["shortfall"] * bool(hit) + [("demand", d) for d in hit] + [("link", name) for name in over]

    totals = Counter()
    for failed, chance in outcomes(scenario):
        totals.update(dict.fromkeys(trouble(links_up(scenario, failed)), chance))
    return Counter({key: float(total) for key, total in totals.items()})

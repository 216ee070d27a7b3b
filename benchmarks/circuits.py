"""Circuits, protection, the layer above and planned works: `python -m benchmarks.circuits [NAME ...]`.

It reads germany50 from the catalogue, and Kdl and the Nigerian fibre from ../shared.
"""

import random
import resource
import sys
import time
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import islice, pairwise
from pathlib import Path

import networkx as nx

import relcore
from relcore import Demand, Scenario, Shock
from relcore.model import Circuit, FibreCuts, Repairable, Window
from relcore.model.lengths import estimate_lengths
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.runs.budget import Budget
from relcore.runs.wording import proven_share

SHARED = Path(__file__).parents[2] / "shared"
KDL, NIGERIA = SHARED / "files" / "zoo" / "Kdl.gml", SHARED / "real" / "fibre_mtn_nigeria.csv"
FIBRE, HUT = FibreCuts(3, 12), Repairable(500_000, 4)


def plant(name: str | Path, ducts: int, rng: random.Random) -> Scenario:
    """Fibre by length, nodes that fail, and ducts of 1 to 20 km that two or three links leave a node by."""
    scenario = relcore.load(name)
    scenario = estimate_lengths(scenario, scenario.link_index).scenario
    links = [
        replace(one, failure=FIBRE, length_km=one.length_km or rng.uniform(10, 150)) for one in scenario.links
    ]
    at_node = {
        node.id: [one.id for one in links if node.id in (one.source, one.target)] for node in scenario.nodes
    }
    junctions = rng.sample([own for own in at_node.values() if len(own) > 2], ducts)
    shocks = [
        Shock(f"duct {at}", FIBRE, rng.sample(own, rng.choice([2, 2, 3])), length_km=rng.uniform(1, 20))
        for at, own in enumerate(junctions)
    ]
    nodes = [replace(node, failure=HUT) for node in scenario.nodes]
    return replace(scenario, nodes=nodes, links=links, shocks=shocks, demands=())


def graph_of(scenario: Scenario) -> nx.Graph:
    graph = nx.Graph()
    for link in sorted(scenario.links, key=lambda link: -(link.length_km or 0)):
        graph.add_edge(link.source, link.target, km=link.length_km, id=link.id)
    return graph


def path_of(graph: nx.Graph, nodes: list[str]) -> tuple[str, ...]:
    return tuple(graph.edges[hop]["id"] for hop in pairwise(nodes))


def protected(graph: nx.Graph, name: str, source: str, target: str) -> Circuit:
    """On the shortest path, and the shortest that avoids it where it can."""
    working = path_of(graph, nx.bidirectional_dijkstra(graph, source, target, "km")[1])
    avoiding = nx.bidirectional_dijkstra(
        graph, source, target, lambda _one, _other, link: link["km"] + 1e6 * (link["id"] in working)
    )[1]
    return Circuit(name, source, target, (working, path_of(graph, avoiding)), sla=0.9999)


def with_circuits(scenario: Scenario, count: int, rng: random.Random) -> Scenario:
    graph = graph_of(scenario)
    nodes = sorted(max(nx.connected_components(graph), key=len))
    return replace(
        scenario, circuits=[protected(graph, f"c{at}", *rng.sample(nodes, 2)) for at in range(count)]
    )


def timed(label: str, work):
    started, cpu = time.perf_counter(), time.process_time()
    found = work()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    print(f"{label}: {seconds:.2f} s ({cpu:.2f} s of CPU), {peak:.2f} GB")
    return found


def many() -> None:
    scenario = with_circuits(plant(KDL, 100, random.Random(1)), 10_000, random.Random(2))
    found = timed("10,000 circuits with SLAs", lambda: relcore.circuits(scenario))
    print(
        f"  {found.standing}; {sum(row.breach is not None for row in found.circuits):,} chances of a breach"
    )
    plain = replace(scenario, circuits=[replace(one, sla=None) for one in scenario.circuits])
    timed("10,000 circuits without", lambda: relcore.circuits(plain))


def protection() -> None:
    both = with_circuits(plant(KDL, 100, random.Random(1)), 200, random.Random(3))
    graph = graph_of(both)
    for count in (1, 2):
        scenario = replace(
            both, circuits=[replace(one, paths=one.paths[:count], sla=None) for one in both.circuits]
        )
        rows = timed(
            f"200 circuits with {count} path(s)", lambda s=scenario: relcore.circuits(s, "all")
        ).protection
        ratios = []
        for circuit, row in islice(zip(scenario.circuits, rows, strict=True), 10):
            shortest = islice(nx.shortest_simple_paths(graph, circuit.source, circuit.target, "km"), 100)
            rivals = [
                replace(circuit, id=str(at), paths=(*circuit.paths, path_of(graph, nodes)))
                for at, nodes in enumerate(shortest)
            ]
            ratios.append(
                relcore.circuits(replace(scenario, circuits=rivals)).circuits[-1].estimate / row.estimate
            )
        print(
            f"  {sum(row.optimal for row in rows)} proven optimal; for the first ten, the best of "
            f"the 100 shortest paths is down {min(ratios):.3f} to {max(ratios):.1f} times as often"
        )


def layer() -> None:
    rng = random.Random(4)
    scenario = plant("germany50", 10, rng)
    graph, routers = graph_of(scenario), rng.sample(sorted(scenario.node_index), 30)
    pairs = {frozenset(pair) for pair in pairwise([*routers, routers[0]])}
    while len(pairs) < 100:
        pairs.add(frozenset(rng.sample(routers, 2)))
    circuits = [protected(graph, f"ip{at}", *ends) for at, ends in enumerate(sorted(map(sorted, pairs)))]
    demands = [Demand(f"{a}-{b}", a, b, rng.uniform(1, 10)) for a in routers for b in routers if a != b]
    nodes = [replace(node, failure=None) if node.id in routers else node for node in scenario.nodes]
    for count, label in ((1, "unprotected"), (2, "protected")):
        own = [replace(one, paths=one.paths[:count]) for one in circuits]
        upper = replace(scenario, nodes=nodes, circuits=own, demands=demands, layer="circuits")
        upper = with_assumed_capacities(upper, None, Budget())
        found = timed(
            f"100 {label} IP links",
            lambda s=upper: relcore.traffic(s, precision=0.004, seconds=10, seed=0).shortfall,
        )
        print(f"  {found.estimate:.3g}, {found.standing} to {proven_share(found):.2%}")


def works() -> None:
    rng = random.Random(5)
    scenario, windows = with_circuits(plant(NIGERIA, 15, rng), 1000, rng), []
    for at in range(200):
        start = datetime(2027, 3, 1, 22) + timedelta(days=rng.randrange(30), minutes=15 * rng.randrange(16))
        links = [link.id for link in rng.sample(scenario.links, rng.choice([1, 1, 2]))]
        windows.append(Window(f"w{at}", start, start + timedelta(hours=rng.randrange(2, 7)), links))
    scenario = replace(scenario, windows=windows, sources=tuple(scenario.node_index)[:2])
    for question in ("circuits", "sites"):
        found = timed(
            f"200 windows, {question}", lambda q=question: relcore.maintenance(scenario, question=q)
        )
        print(f"  {len(found.periods)} periods, {len(found.clashes)} clashes, {found.standing}", *found.notes)


BENCHMARKS = {"many": many, "protection": protection, "layer": layer, "works": works}

if __name__ == "__main__":
    relcore.circuits("kestrel", "all")  # loads the kernels
    relcore.traffic("kestrel", layer="circuits")
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name]()

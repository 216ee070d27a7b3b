import random

import networkx as nx
import pytest

import relcore
from relcore import InputError
from relcore.graph.reductions import reduce_network
from relcore.model import Fixed, Link, Node, Scenario, Shock, Tiers
from relcore.model.network import network_of
from tests.support import bridge, close, from_edges, keeps_promise


def cactus(seed):
    """Small blocks strung together, with chains, dead ends, failing nodes, and shocks across blocks."""
    rng, graph = random.Random(seed), nx.MultiGraph([(0, 1)])
    for _ in range(6):
        block = rng.choice([nx.path_graph(2), nx.cycle_graph(4), nx.complete_graph(4), nx.wheel_graph(5)])
        names = [rng.randrange(len(graph)), *range(len(graph), len(graph) + len(block) - 1)]
        graph.add_edges_from((names[a], names[b]) for a, b in block.edges)
    nodes = [Node(str(node), failure=Fixed(rng.choice([0, 0, 0.05]))) for node in graph]
    laws = [Fixed(q) for q in (0, 0.01, 0.01, 0.2, 0.2, 0.2)]
    links = [Link(str(n), str(a), str(b), failure=rng.choice(laws)) for n, (a, b) in enumerate(graph.edges())]
    shocks = [
        Shock(str(n), Fixed(0.1), [link.id for link in rng.sample(links, 2)], [rng.choice(nodes).id][: n % 2])
        for n in range(seed % 4)
    ]
    return Scenario(
        nodes, links, [node.id for node in rng.sample(nodes, rng.choice([2, 4, len(nodes)]))], shocks
    )


@pytest.mark.parametrize("seed", range(60))
def test_reductions_keep_the_answer(seed):
    reduced, plain = (relcore.estimate(cactus(seed), "exact", reduce=on).estimate for on in (True, False))
    assert reduced == close(plain)


@pytest.mark.parametrize("seed", range(8))
def test_a_sampler_on_the_reduced_network_gives_the_same_answer(seed):
    result = relcore.estimate(cactus(seed), "crude", samples=50_000, seed=seed, reduce=True)
    assert result.trusted
    assert keeps_promise(result, relcore.estimate(cactus(seed), "exact", reduce=False).estimate)


def test_a_series_parallel_network_leaves_nothing():
    reduction = reduce_network(network_of(from_edges(["sa", "at", "st", "tx", "xy"], "st", epsilon=0.1)))
    assert (reduction.fatal, reduction.parts) == (close(0.019), ())


def test_blocks_part_unless_a_shock_spans_them():
    edges = [*nx.complete_graph(4).edges, *nx.complete_graph(range(3, 7)).edges]
    assert len(reduce_network(network_of(from_edges(edges, [0, 6]))).parts) == 2
    spanned = from_edges(edges, [0, 6], shocks=[Shock("duct", Fixed(0.1), ["1", "12"])])
    assert len(reduce_network(network_of(spanned)).parts) == 1


def test_reductions_are_refused_with_tiers():
    with pytest.raises(InputError, match="hop counts"):
        relcore.estimate(bridge(tiers=Tiers([2], [0, 1])), "crude", reduce=True)

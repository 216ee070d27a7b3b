import math
from itertools import combinations, pairwise

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from tests import naive
from tests.support import close, from_edges, small_scenarios


def enumerated(scenario):
    probability = {e: q for e, q in zip(scenario.elements, scenario.probabilities, strict=True) if q}
    cuts = []
    for size in range(len(probability) + 1):
        for members in map(frozenset, combinations(probability, size)):
            if not any(cut <= members for cut in cuts) and naive.apart(scenario, members):
                cuts.append(members)
    return {cut: math.prod(probability[member] for member in cut) for cut in cuts}


@settings(max_examples=150)
@given(
    small_scenarios(probabilities=(0.5, 0.1, 0.1, 1e-3, 1e-7, 1e-15, 0.0, 1.0)), st.sampled_from([1, 3, 99])
)
def test_agrees_with_enumeration(scenario, count):
    expected, found = enumerated(scenario), relcore.cuts(scenario, count)
    assert [cut.probability for cut in found] == close(sorted(expected.values(), reverse=True)[:count])
    assert len({cut.members for cut in found}) == len(found)
    for cut in found:
        assert cut.probability == close(expected[frozenset(cut.members)])


def test_a_long_chain_of_twin_links_has_only_its_own_cuts():
    chain = [edge for edge in pairwise(range(31)) for _ in range(2)]
    found = relcore.cuts(from_edges(chain, [0, 30]), 50)
    assert [len(cut.members) for cut in found] == [2] * 30
    assert "No other" in found.notes[0]


def test_the_dodecahedron_has_twenty_cuts_of_three_and_then_cuts_of_four():
    found = relcore.cuts(from_edges(nx.dodecahedral_graph().edges), 25)
    assert [len(cut.members) for cut in found] == [3] * 20 + [4] * 5

import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from relcore.graph.union_find import MERGES, all_joined, empty_blocks, merge, separate, undo_merges
from relcore.jit import kernel

nodes = st.integers(0, 7)
links = st.lists(st.tuples(nodes, nodes), max_size=10)


@kernel
def _joined_after(blocks, is_terminal, kept, undone, added):
    separate(blocks, is_terminal)
    for link in range(len(kept)):
        merge(blocks, kept[link, 0], kept[link, 1])
    merges = blocks.counters[MERGES]
    for link in range(len(undone)):
        merge(blocks, undone[link, 0], undone[link, 1])
    undo_merges(blocks, merges)
    for link in range(len(added)):
        merge(blocks, added[link, 0], added[link, 1])
    return all_joined(blocks)


@given(st.sets(nodes, min_size=2, max_size=4), links, links, links)
def test_undone_merges_leave_no_trace(terminals, kept, undone, added):
    graph = nx.empty_graph(8)
    graph.add_edges_from(kept + added)
    arrays = (np.array(ends, np.int32).reshape(-1, 2) for ends in (kept, undone, added))
    joined = _joined_after(empty_blocks(8), np.isin(range(8), list(terminals)), *arrays)
    assert joined == (terminals <= nx.node_connected_component(graph, min(terminals)))

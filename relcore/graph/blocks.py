"""The blocks (biconnected components) that lie between terminals."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import networkx as nx


def relevant_blocks(
    neighbours: Mapping[int, Sequence[int]], terminals: set[int]
) -> list[tuple[set[int], set[int]]]:
    """Each such block's nodes, and those of them that it must join: terminals, and cut nodes towards them."""
    if len(terminals) < 2:
        return []
    blocks = dict(enumerate(nx.biconnected_components(nx.from_dict_of_lists(neighbours))))
    blocks_at: dict[int, set[int]] = defaultdict(set)
    for number, nodes in blocks.items():
        for node in nodes:
            blocks_at[node].add(number)
    needed = {
        number: {node for node in nodes if node in terminals or len(blocks_at[node]) > 1}
        for number, nodes in blocks.items()
    }
    dead_ends = [number for number in blocks if len(needed[number]) < 2]
    while dead_ends:
        number = dead_ends.pop()
        for node in needed.pop(number, ()):
            blocks_at[node].discard(number)
            if len(blocks_at[node]) == 1 and node not in terminals:
                (other,) = blocks_at[node]
                needed[other].discard(node)
                if len(needed[other]) < 2:
                    dead_ends.append(other)
    return [(blocks[number], nodes) for number, nodes in needed.items()]

"""The connected parts of a network, with no library."""

from collections.abc import Hashable, Iterable


def parts_of(
    nodes: Iterable[Hashable], ends: Iterable[tuple[Hashable, Hashable]]
) -> dict[Hashable, Hashable]:
    """For each node, one that stands for its connected part. Reading does not wait for SciPy."""
    parent = {node: node for node in nodes}

    def root(node: Hashable) -> Hashable:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for source, target in ends:
        parent[root(source)] = root(target)
    return {node: root(node) for node in parent}

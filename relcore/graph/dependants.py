"""The nodes that reach a root only through one link or one node, for all of them in one search."""

from typing import NamedTuple

from relcore.model.network import Bools, Network


class Dependants(NamedTuple):
    """A branch of the search's tree is a run of `order`: its top node, and the `size` − 1 that follow."""

    order: list[int]  # the nodes that reach the root
    place: list[int]  # by node, in that order; −1 if it has none
    size: list[int]  # by node: of its branch
    weight: list[float]  # by node: of its branch
    behind_link: dict[int, int]  # the top of the branch that hangs by this link alone
    behind_node: dict[int, list[int]]  # the tops of the branches that hang by this node alone


def dependants(network: Network, root: int, lost: Bools, weights: list[float]) -> Dependants:
    """Hopcroft and Tarjan's search, without the links that are `lost`."""
    first_arc, heads, links = (
        part.tolist() for part in (network.first_arc, network.arc_head, network.arc_link)
    )
    count, is_lost = network.node_count, lost.tolist()
    found = Dependants([root], [-1] * count, [1] * count, list(weights), {}, {})
    place, next_arc = found.place, first_arc[:-1]
    earliest = [0] * count  # by node: the first place that a link from its branch leads back to
    place[root], path = 0, [(root, -1)]
    while path:
        node, entry = path[-1]
        if next_arc[node] < first_arc[node + 1]:
            head, link = heads[next_arc[node]], links[next_arc[node]]
            next_arc[node] += 1
            if link == entry or is_lost[link]:
                continue
            if place[head] < 0:
                place[head] = earliest[head] = len(found.order)
                found.order.append(head)
                path.append((head, link))
            earliest[node] = min(earliest[node], place[head])
            continue
        path.pop()
        if path:
            parent = path[-1][0]
            earliest[parent] = min(earliest[parent], earliest[node])
            found.size[parent] += found.size[node]
            found.weight[parent] += found.weight[node]
            if earliest[node] > place[parent]:
                found.behind_link[entry] = node
            if earliest[node] >= place[parent]:
                found.behind_node.setdefault(parent, []).append(node)
    return found

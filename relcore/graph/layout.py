"""A position for every node, from what the scenario gives and from the links for the rest."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from relcore.graph.embedding import Points, embed, spiral
from relcore.model import Scenario

LINK_LENGTH = 100.0  # in a drawing that has no positions of its own, as in the catalogue
_MOST_EMBEDDED = 150  # separate parts; the smaller ones past these are drawn as discs


def positions(scenario: Scenario) -> Points:
    """An array of (x, y) with y upwards: x/y where given, else lon/lat on a map, else laid out."""
    given = np.array([(node.x, node.y, node.lon, node.lat) for node in scenario.nodes], float).reshape(-1, 4)
    points = np.where(
        np.isnan(given[:, :2]).any(axis=1, keepdims=True), _mercator(given[:, 2:]), given[:, :2]
    )
    placed = np.isfinite(points[:, 0]) & np.isfinite(points[:, 1])
    if placed.all():
        return points
    graph = _adjacency(scenario)
    step = _usual_length(graph, points) if placed.any() else LINK_LENGTH
    if placed.any():
        _place_near_neighbours(graph, points, placed, step)
    if not placed.all():
        rest = np.flatnonzero(~placed)
        points[rest] = step * _packed(graph[rest][:, rest])
        if placed.any():  # below the drawing
            points[rest] += points[placed].min(axis=0) - (0, step)
    return points


def _mercator(degrees: Points) -> Points:
    """In degrees at the equator. A network that spans the date line stays in one piece."""
    lon, lat = degrees.T.copy()
    known = np.sort(lon[~np.isnan(lon)])
    if len(known) > 1:
        gaps = np.diff(known)
        if gaps.max() > max(180, 360 - (known[-1] - known[0])):
            lon[lon <= known[gaps.argmax()]] += 360
    return np.column_stack([lon, np.degrees(np.arcsinh(np.tan(np.radians(lat.clip(-85, 85)))))])


def _adjacency(scenario: Scenario) -> csr_array:
    index = scenario.node_index
    ends = [(index[link.source], index[link.target]) for link in scenario.links if link.source != link.target]
    source, target = np.array(ends, np.int32).reshape(-1, 2).T
    graph = csr_array((np.ones(len(ends)), (source, target)), shape=(len(index),) * 2)
    return (graph + graph.T).sign()


def _usual_length(graph: csr_array, points: Points) -> float:
    source, target = graph.nonzero()
    lengths = np.hypot(*(points[source] - points[target]).T)
    if (lengths > 0).any():
        return float(np.median(lengths[lengths > 0]))
    extent = (np.nanmax(points, axis=0) - np.nanmin(points, axis=0)).max()
    return float(extent / np.sqrt(len(points))) or LINK_LENGTH


def _place_near_neighbours(graph: csr_array, points: Points, placed: np.ndarray, step: float) -> None:
    """Outwards from the nodes that have a position, each beside the middle of its placed neighbours."""
    hops = dijkstra(graph, indices=np.flatnonzero(placed), unweighted=True, min_only=True)
    waiting = np.flatnonzero(np.isfinite(hops) & ~placed)
    offsets = spiral(len(waiting) + 2)[2:]
    directions = offsets / np.hypot(*offsets.T)[:, None]
    crowd: dict[bytes, int] = {}
    for turn, node in enumerate(waiting[np.argsort(hops[waiting], kind="stable")]):
        neighbours = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
        anchors = neighbours[placed[neighbours]]
        crowd[anchors.tobytes()] = others = crowd.get(anchors.tobytes(), 0) + 1
        points[node] = points[anchors].mean(axis=0) + step * (0.3 + 0.1 * others**0.5) * directions[turn]
        placed[node] = True


def _packed(graph: csr_array) -> Points:
    """Each separate part laid out alone, and then all in rows, the largest first."""
    _, labels = connected_components(graph, directed=False)
    parts = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    parts.sort(key=len, reverse=True)
    drawings = [
        embed(graph[nodes][:, nodes]) if rank < _MOST_EMBEDDED and len(nodes) > 1 else spiral(len(nodes))
        for rank, nodes in enumerate(parts)
    ]
    sizes = np.array([np.ptp(drawing, axis=0) + 1 for drawing in drawings])
    row_width = max(sizes[:, 0].max(), np.sqrt(1.5 * sizes.prod(axis=1).sum()))
    points = np.empty((len(labels), 2))
    left = top = row_height = 0.0
    for nodes, drawing, (width, height) in zip(parts, drawings, sizes, strict=True):
        if left + width > row_width:
            left, top, row_height = 0.0, top - row_height, 0.0
        points[nodes] = drawing + np.array([left - drawing[:, 0].min(), top - drawing[:, 1].max()])
        left, row_height = left + width, max(row_height, height)
    return points

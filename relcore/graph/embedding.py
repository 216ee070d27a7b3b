"""A drawing of a connected graph in which links are about 1 long.

Pivot MDS (Brandes and Pich 2006) gives the outline. Small graphs are then refined by stress
majorisation (Gansner, Koren and North 2004), and large ones by pushing crowded nodes apart.
Nothing here is compiled, so the first drawing never waits for Numba.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

Points = NDArray[np.float64]

_MOST_FOR_STRESS = 400
_PIVOTS = 30
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def embed(graph: csr_array) -> Points:
    count = graph.shape[0]
    generator = np.random.default_rng(0)
    # The noise parts nodes that have the same distances to all pivots.
    points = _pivot_mds(graph) + generator.normal(0, 0.05, (count, 2))
    if count > _MOST_FOR_STRESS:
        return _spread(graph, points)
    hops = dijkstra(graph, unweighted=True)
    starts = [points, *(generator.normal(size=(count, 2)) for _ in range(3 if count <= 60 else 0))]
    points = min((_least_stress(hops, start) for start in starts), key=lambda found: found[1])[0]
    points -= points.mean(axis=0)
    return points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # wider than tall, like a screen


def spiral(count: int) -> Points:
    """Points about 1 apart that fill a disc, like a sunflower's seeds."""
    turns = np.arange(count)
    angles = turns * _GOLDEN_ANGLE
    return 0.6 * np.sqrt(turns)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _pivot_mds(graph: csr_array) -> Points:
    rows, nearest = [], np.full(graph.shape[0], np.inf)
    for _ in range(min(_PIVOTS, graph.shape[0])):
        rows.append(dijkstra(graph, indices=int(nearest.argmax()), unweighted=True))
        nearest = np.minimum(nearest, rows[-1])
    squares = np.array(rows).T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(centred.T @ centred)
    points = centred @ vectors[:, :-3:-1] / np.maximum(values[:-3:-1], 1e-9 * values[-1]) ** 0.25
    source, target = graph.nonzero()
    return points / np.hypot(*(points[source] - points[target]).T).mean()


def _least_stress(hops: NDArray[np.float64], points: Points) -> tuple[Points, float]:
    pull = np.divide(1, hops, out=np.zeros_like(hops), where=hops > 0)
    weights = pull**2
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(hops))
    stress = np.inf
    for _ in range(150):
        distances = np.maximum(cdist(points, points), 1e-9)
        before, stress = stress, float((weights * (distances - hops) ** 2).sum())
        if before - stress < 1e-4 * stress + 1e-9:
            break
        ratios = pull / distances
        points = inverse @ (ratios.sum(axis=1)[:, None] * points - ratios @ points)
    return points, stress


def _spread(graph: csr_array, points: Points) -> Points:
    """Push each node from its nearest few, while its links hold it to its neighbours."""
    count = len(points)
    points = points * max(1, np.sqrt(count) / 4 / points.std(axis=0).max())  # room for all
    degrees = graph.sum(axis=1)[:, None]
    rounds = int(np.clip(400_000 // count, 10, 60))
    for done in range(rounds):
        distances, nearest = KDTree(points, balanced_tree=False).query(points, k=range(2, 7))
        overlaps = np.maximum(0, 0.9 - distances) / np.maximum(distances, 1e-9)
        push = (overlaps[:, :, None] * (points[:, None] - points[nearest])).sum(axis=1)
        towards = graph @ points / degrees - points
        hold = 0.2 * (1 - done / rounds) * towards / np.maximum(1, np.hypot(*towards.T))[:, None]
        points = points + 0.5 * push + hold
    return points

"""Families of networks with a size."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from relcore.errors import InputError
from relcore.model import Link, Node, Scenario

Point = tuple[float, float]
STEP = 100.0  # the usual length of a link in a drawing


@dataclass(frozen=True)
class Generator:
    name: str
    title: str
    smallest: int
    largest: int
    default: int
    build: Callable[[int], Scenario] = field(repr=False)

    def generate(self, size: int) -> Scenario:
        if not self.smallest <= size <= self.largest:
            raise InputError(
                f"The size of a {self.name} must be from {self.smallest} to {self.largest}, not {size}."
            )
        return self.build(size)


def _grid(side: int) -> Scenario:
    count = side * side
    ends = [
        (node, other)
        for node in range(count)
        for other in (node + side, node + 1)
        if other < count and (other == node + side or other % side)
    ]
    points = [(node % side, -(node // side)) for node in range(count)]
    about = "The terminals are opposite corners."
    return _scenario(f"{side} × {side} grid", about, points, ends, (0, count - 1))


def _torus(side: int) -> Scenario:
    count = side * side
    ends = [
        (node, other)
        for node in range(count)
        for other in ((node + side) % count, node - node % side + (node + 1) % side)
    ]

    def bow(place: int) -> float:  # keeps a link that wraps round clear of the row that it closes
        return 0.35 * math.sin(math.pi * place / (side - 1))

    points = [(column + bow(row), bow(column) - row) for row in range(side) for column in range(side)]
    about = "A grid whose rows and columns wrap round. The terminals are as far apart as can be."
    return _scenario(f"{side} × {side} torus", about, points, ends, (0, side // 2 * (side + 1)))


def _ring(count: int) -> Scenario:
    ends = [(node, (node + 1) % count) for node in range(count)]
    return _scenario(f"Ring of {count}", "Any two failures split it.", _circle(count), ends)


def _complete(count: int) -> Scenario:
    about = "Every node is linked to every other."
    return _scenario(f"Complete graph K{count}", about, _circle(count), combinations(range(count), 2))


def _hypercube(dimension: int) -> Scenario:
    nodes, bits = range(2**dimension), range(dimension)
    ends = [(node, node | 1 << bit) for node in nodes for bit in bits if not node >> bit & 1]
    # Unequal axes, so that no two corners fall on the same spot.
    axes = [(2 + 0.3 * math.sqrt(bit)) * 1j ** (1 - 2 * (bit + 0.5) / dimension) for bit in bits]
    corners = [sum((axes[bit] for bit in bits if node >> bit & 1), 0j) for node in nodes]
    points = [(corner.real, corner.imag) for corner in corners]
    about = "The terminals are opposite corners."
    return _scenario(f"{dimension}-cube", about, points, ends, (0, nodes[-1]))


def _random(count: int) -> Scenario:
    """A ring with random chords: always connected, and the same for the same size."""
    generator = random.Random(count)
    ring = [(node, (node + 1) % count) for node in range(count)]
    while True:
        order = sorted(range(count), key=lambda _: generator.random())  # shuffle may change between releases
        chords = list(zip(order[::2], order[1::2], strict=False))
        if all((node - other) % count not in (1, count - 1) for node, other in chords):
            break
    about = "A ring with random chords, so that nodes have three links each."
    return _scenario(f"Random network of {count}", about, [None] * count, ring + chords)


def _circle(count: int) -> list[Point]:
    radius = max(1.5, count / (2 * math.pi))
    angles = (2 * math.pi * node / count for node in range(count))
    return [(-radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def _drawn(value: float) -> float:
    return round(STEP * value, 1) + 0.0  # never -0.0


def _scenario(
    name: str,
    description: str,
    points: Sequence[Point | None],
    ends: Iterable[tuple[int, int]],
    terminals: Sequence[int] = (),
) -> Scenario:
    return Scenario(
        nodes=tuple(
            Node(str(node), x=_drawn(point[0]), y=_drawn(point[1])) if point else Node(str(node))
            for node, point in enumerate(points)
        ),
        links=tuple(Link(str(number), str(node), str(other)) for number, (node, other) in enumerate(ends, 1)),
        terminals=tuple(map(str, terminals)) or "all",
        name=name,
        description=description,
    )


GENERATORS = {
    generator.name: generator
    for generator in (
        Generator("grid", "Square grid (nodes on a side)", 2, 223, 8, _grid),
        Generator("torus", "Torus (nodes on a side)", 3, 223, 5, _torus),
        Generator("ring", "Ring (nodes)", 3, 50_000, 12, _ring),
        Generator("complete", "Complete graph (nodes)", 2, 447, 8, _complete),
        Generator("hypercube", "Hypercube (dimensions)", 1, 13, 4, _hypercube),
        Generator("random", "Random network (nodes)", 4, 50_000, 30, _random),
    )
}

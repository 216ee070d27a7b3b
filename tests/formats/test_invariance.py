"""Splitting a line, reversing rows or changing the unit leaves the answer alone, or raises a question."""

import random
from itertools import pairwise

import pytest

from relcore import Link, Node, Scenario
from relcore.formats.reading import ImportOptions, examine
from relcore.model import FibreCuts
from relcore.model.geography import route_km
from tests.formats.helpers import feature_map, unreliability
from tests.support import close

SEEDS = range(40)
UNITS = {"km": 1, "m": 0.001, "miles": 1.609344, "ft": 0.0003048}


def generated(draw):
    """A few sites, perhaps across the date line, on a chain with chords and parallel routes."""
    west, size = draw.choice([10, 179.5]), draw.choice([0.2, 1])
    cells = draw.sample([(x, y) for x in range(4) for y in range(4)], draw.randint(3, 6))
    points = [(west + size * (x + draw.random() / 3), 50 + size * (y + draw.random() / 3)) for x, y in cells]
    pairs = [
        *pairwise(range(len(points))),
        *(draw.sample(range(len(points)), 2) for _ in range(draw.randint(0, 3))),
    ]
    links = []
    for number, (start, end) in enumerate(pairs):
        (x, y), (east, north) = (
            points[start],
            (b - a for a, b in zip(points[start], points[end], strict=True)),
        )
        bow = 0.03 * (number + 1)
        inner = [
            (x + share * east - bow * north, y + share * north + bow * east) for share in (0.05, 0.4, 0.7)
        ]
        route = [wrapped(point) for point in (points[start], *inner, points[end])]
        links.append(Link(f"L{number}", f"S{start}", f"S{end}", route_km(route), FibreCuts(3, 12), route))
    nodes = [Node(f"S{at}", lon=wrapped(point)[0], lat=point[1]) for at, point in enumerate(points)]
    return Scenario(nodes, links)


def wrapped(point):
    return (point[0] + 180) % 360 - 180, point[1]


def answer(scenario):
    return unreliability(scenario, *(node for node in scenario.node_index if node.startswith("S")))


def is_alike(text, scenario):
    """False if it raises a question."""
    reading = examine(text.encode(), "file", ImportOptions())
    if reading.imported:
        assert answer(reading.imported.scenario) == close(answer(scenario), 1e-4)
    else:
        assert not reading.error
        assert reading.notes.at("question")
    return bool(reading.imported)


def split(route, draw):
    cuts = [0, *sorted(draw.sample(range(1, len(route) - 1), draw.randint(0, 3))), len(route) - 1]
    parts = [list(route[start : end + 1]) for start, end in pairwise(cuts)]
    for part in parts[1:]:
        part[0] = part[0][0] + draw.choice([0, 1e-6]), part[0][1]
    return draw.sample([part[:: draw.choice([1, -1])] for part in parts], len(parts))


@pytest.mark.parametrize("names_ends", [False, True])
@pytest.mark.parametrize("as_features", [False, True])
def test_splitting_lines(names_ends, as_features):
    for draw in map(random.Random, SEEDS):
        scenario, lines = generated(draw), []
        for link in scenario.links:
            about = {"id": link.id, "failure": scenario.probability(link)}
            about |= {"from": link.source, "to": link.target} if names_ends else {}
            parts = split(link.route, draw)
            lines += [([part], about) for part in parts] if as_features else [(parts, about)]
        sites = {node.id: (node.lon, node.lat) for node in scenario.nodes}
        assert is_alike(feature_map(sites, draw.sample(lines, len(lines))), scenario)


def table(scenario, rows, heading="km", unit=1.0):
    lines = [f"id,from,to,from lon,from lat,to lon,to lat,{heading},cuts per 1000 km a year,MTTR (h)"]
    for link, is_reversed in rows:
        start, end = map(scenario.find_node, (link.source, link.target)[:: -1 if is_reversed else 1])
        cells = (
            link.id,
            start.id,
            end.id,
            start.lon,
            start.lat,
            end.lon,
            end.lat,
            link.length_km / unit,
            3,
            12,
        )
        lines.append(",".join(map(str, cells)))
    return "\n".join(lines)


@pytest.mark.parametrize("both_ways", [False, True])
def test_reversing_rows(both_ways):
    for draw in map(random.Random, SEEDS):
        scenario = generated(draw)
        rows = [(link, draw.random() < 0.5) for link in scenario.links]
        rows += [(link, not is_reversed) for link, is_reversed in rows if both_ways]
        assert is_alike(table(scenario, draw.sample(rows, len(rows))), scenario)


@pytest.mark.parametrize("is_named", [False, True])
@pytest.mark.parametrize("unit", UNITS)
def test_changing_the_unit(unit, is_named):
    for draw in map(random.Random, SEEDS):
        scenario = generated(draw)
        rows = [(link, False) for link in scenario.links]
        text = table(scenario, rows, f"length ({unit})" if is_named else "length", UNITS[unit])
        assert is_alike(text, scenario) == (is_named or unit in ("km", "m"))

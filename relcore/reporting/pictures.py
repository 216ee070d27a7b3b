"""The geometry of the report's pictures. The template draws them as SVG."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from relcore.graph.layout import positions
from relcore.maps.outlines import outlines
from relcore.maps.sheet import Sheet, rim_of
from relcore.model import Element, Scenario
from relcore.model.network import Floats

MAP_WIDTH, _MAP_MOST_HEIGHT, _MAP_MARGIN = 900, 760, 48
_MOST_LABELS, _LONGEST_LABEL = 80, 28
_LETTER_WIDTH, _LINE_HEIGHT = 6.4, 13
_PLOT_LEFT, _PLOT_RIGHT, _PLOT_TOP, _PLOT_BOTTOM = 64, 420, 14, 250
_MOST_TICKS = 7
_MOST_REGIONS = 200
_DECADES = 3  # below the worst site, where the colours of sites run out


def network_figure(
    scenario: Scenario,
    marked_nodes: Collection[str],
    criticality: Mapping[Element, float] = {},
    site_chances: Mapping[str, float] = {},
    new_links: Collection[str] = (),
) -> dict[str, Any]:
    """`heat` runs from 0 to 1: by criticality or, for nodes that have one, by the chance of being cut off."""
    plane = positions(scenario)
    sheet = Sheet.of(scenario, plane)
    routes = sheet.paths(scenario, plane) if sheet else {}
    frame = _Frame(np.vstack([plane, *(piece for pieces in routes.values() for piece in pieces)]))
    points = frame.placed(plane)
    most = (
        max((share for element, share in criticality.items() if element.kind in ("link", "node")), default=0)
        or 1
    )
    heat = {element: math.sqrt(share / most) for element, share in criticality.items()}
    if site_chances:
        heat |= {Element("node", site): share for site, share in _on_log_scale(site_chances).items()}
    shocked = {link for shock in scenario.resolved_shocks for link in shock.links}
    marked = set(marked_nodes)
    drawn: Counter[tuple[int, ...]] = Counter()
    links = []
    for link in scenario.links:
        ends = tuple(sorted((scenario.node_index[link.source], scenario.node_index[link.target])))
        start, end = points[list(ends)]
        bend = (drawn[ends] + 1) // 2 * (-1) ** drawn[ends] * 0.2  # parallel links fan out as arcs
        drawn[ends] += 1
        middle = (start + end) / 2 + bend * (end - start)[::-1] * (1, -1)
        arc = "M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}".format(*start, *middle, *end)
        links.append(
            {
                "path": "".join(map(frame.path, routes.get(link.id, ()))) or arc,
                "heat": heat.get(Element("link", link.id), 0),
                "shocked": link.id in shocked,
                "new": link.id in new_links,
            }
        )
    labels = _labels(scenario, points, marked, site_chances or _interest(scenario, criticality))
    nodes = [
        {
            "x": round(x, 1),
            "y": round(y, 1),
            "terminal": node.id in marked,
            "heat": heat.get(Element("node", node.id), 0),
            "label": labels.get(node.id, ""),
        }
        for node, (x, y) in zip(scenario.nodes, points.tolist(), strict=True)
    ]
    rims = (rim_of(shock.region, sheet) for shock in scenario.shocks[:_MOST_REGIONS] if shock.region)
    return {
        "width": MAP_WIDTH,
        "height": frame.height,
        "radius": 5 if len(scenario.nodes) <= _MOST_LABELS else 2,
        "links": sorted(links, key=lambda link: (link["new"], link["heat"])),
        "nodes": nodes,
        "regions": [frame.path(rim[1:]) for rim in rims if rim is not None],
        "ground": sheet and {"transform": frame.transform, **outlines(sheet)._asdict()},
    }


class _Frame:
    """From the plane, whose y rises upwards, to the picture."""

    def __init__(self, content: Floats) -> None:
        low, high = content.min(axis=0), content.max(axis=0)
        extent = np.maximum(high - low, 1e-12)
        self._scale = float(min((np.array([MAP_WIDTH, _MAP_MOST_HEIGHT]) - 2 * _MAP_MARGIN) / extent))
        self._shift = (MAP_WIDTH - self._scale * (low[0] + high[0])) / 2, _MAP_MARGIN + self._scale * high[1]
        self.height = round(self._scale * (high[1] - low[1])) + 2 * _MAP_MARGIN
        self.transform = f"matrix({self._scale} 0 0 {-self._scale} {self._shift[0]} {self._shift[1]})"

    def placed(self, points: Floats) -> Floats:
        return points * (self._scale, -self._scale) + self._shift

    def path(self, line: Floats) -> str:
        return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in self.placed(line).tolist())


def _on_log_scale(chances: Mapping[str, float]) -> dict[str, float]:
    top = max(chances.values())
    return {
        site: max(0.0, 1 + math.log10(chance / top) / _DECADES) if chance else 0.0
        for site, chance in chances.items()
    }


def _interest(scenario: Scenario, criticality: Mapping[Element, float]) -> dict[str, float]:
    interest = dict.fromkeys(scenario.node_index, 0.0)
    for link in scenario.links:
        for end in (link.source, link.target):
            interest[end] += criticality.get(Element("link", link.id), 0)
    return interest


def _labels(
    scenario: Scenario, points: Floats, marked: set[str], interest: Mapping[str, float]
) -> dict[str, str]:
    """As many as fit without overlapping: the marked nodes first, then those of most interest."""
    ranked = sorted(scenario.nodes, key=lambda node: (node.id not in marked, -interest.get(node.id, 0)))
    labels: dict[str, str] = {}
    placed: list[tuple[float, float, float]] = []
    for node in ranked[:_MOST_LABELS]:
        text = node.name if len(node.name) <= _LONGEST_LABEL else node.name[: _LONGEST_LABEL - 1] + "…"
        (x, y), half = points[scenario.node_index[node.id]], len(text) * _LETTER_WIDTH / 2
        if all(abs(y - v) > _LINE_HEIGHT or abs(x - u) > half + other for u, v, other in placed):
            labels[node.id] = text
            placed.append((x, y, half))
    return labels


def log_log_figure(series: Sequence[Sequence[tuple[float, float, bool]]]) -> dict[str, Any] | None:
    """From (x, y, trusted) points. None if no point can be drawn on logarithmic axes."""
    logs = [
        [(math.log10(x), math.log10(y), trusted) for x, y, trusted in line if x > 0 and y > 0]
        for line in series
    ]
    if not any(logs):
        return None
    x_axis = _Axis([x for line in logs for x, _, _ in line], _PLOT_LEFT, _PLOT_RIGHT)
    y_axis = _Axis([y for line in logs for _, y, _ in line], _PLOT_BOTTOM, _PLOT_TOP)
    return {
        "x": x_axis,
        "y": y_axis,
        "lines": [[(x_axis.place(x), y_axis.place(y), trusted) for x, y, trusted in line] for line in logs],
    }


class _Axis:
    def __init__(self, logs: Sequence[float], start: int, end: int) -> None:
        self.start, self.end = start, end
        self._low = math.floor(min(logs) + 1e-9)
        self._high = max(math.ceil(max(logs) - 1e-9), self._low + 1)
        decades = range(self._low, self._high + 1, math.ceil((self._high - self._low) / _MOST_TICKS))
        self.ticks = [(self.place(decade), f"1e{decade}" if decade else "1") for decade in decades]

    def place(self, log: float) -> float:
        return round(self.start + (self.end - self.start) * (log - self._low) / (self._high - self._low), 1)

"""From the lines and points of a map to links and nodes: which line ends meet which sites."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from relcore.errors import quoted
from relcore.formats.maps.drawing import Drawing, Line, Site
from relcore.formats.maps.nearness import EARTH_METRES, SAME_POINT_METRES, in_metres
from relcore.formats.maps.passing import passed_sites
from relcore.formats.notes import Notes, Remedy, counted, listed
from relcore.formats.options import ImportOptions
from relcore.formats.topology import Topology
from relcore.model.connected import parts_of


def topology_of(drawing: Drawing, options: ImportOptions, notes: Notes) -> Topology:
    reach = max(options.snap_metres, SAME_POINT_METRES)
    drawn = [line for line in drawing.lines if None in line.ends]
    lines = [line for line in drawing.lines if None not in line.ends]
    if drawn:
        notes.add(f"A line's end joins the nearest site within {options.snap_metres:g} m.")
        junctions = _join_ends(drawing, drawn, reach, notes)
        drawing.sites += junctions
        pieces = _split_at_sites(drawing, drawn, reach, options.passing, notes)
        lines = [piece for line in drawing.lines for piece in pieces.get(id(line), [line])]
        _note_junctions(junctions, drawing, lines, notes)
        if short := [line.place for line in lines if line.ends[0] == line.ends[1]]:
            notes.caution(f"{counted(len(short), 'line')} ended at the starting node, as {short[0]} does.")
    topology = Topology(by_hand=True, undirected=True, declares_nodes=False)
    for site in drawing.sites:
        position = dict(zip(("lon", "lat"), site.point or (), strict=False))
        topology.add_node(
            site.id,
            position | {k: v for k, v in site.attributes.items() if k not in position},
            site.place,
            site.mark,
        )
    for line in lines:
        (source, target), route = line.ends, line.route if line.route[1:] else ()
        topology.add_link(source, target, line.attributes, line.place, mark=line.mark, route=route)
    return topology


def _join_ends(drawing: Drawing, lines: Sequence[Line], reach: float, notes: Notes) -> list[Site]:
    """Give every line its ends. Those that meet no site meet each other, at the junctions returned."""
    ends = [(line, side) for line in lines for side in (0, 1) if line.ends[side] is None]
    points = [line.route[-side] for line, side in ends]
    vectors, sites = in_metres(points), [site for site in drawing.sites if site.point]
    gaps, nearest = KDTree(in_metres([site.point for site in sites if site.point])).query(vectors, k=2)
    if torn := [at for at in np.flatnonzero(gaps[:, 1] <= reach) if gaps[at, 1] <= 2 * gaps[at, 0] + 1]:
        both = " and ".join(quoted(sites[at].id) for at in nearest[torn[0]])
        notes.caution(f"{counted(len(torn), 'line end')} lay about as near to two sites, such as {both}.")
    taken = {site.id for site in drawing.sites}
    names = (name for number in count(1) if (name := f"junction {number}") not in taken)
    junctions, tree = [], KDTree(vectors)
    for at in np.flatnonzero(gaps[:, 0] <= reach).tolist():
        ends[at][0].ends[ends[at][1]] = sites[nearest[at, 0]].id
    for at, (line, side) in enumerate(ends):
        if line.ends[side] is None:
            junctions.append(Site(next(names), points[at], {}, line.place))
            for near, its_side in (ends[other] for other in tree.query_ball_point(vectors[at], reach)):
                near.ends[its_side] = near.ends[its_side] or junctions[-1].id
    return junctions


def _split_at_sites(
    drawing: Drawing, lines: Sequence[Line], reach: float, passing: str, notes: Notes
) -> dict[int, list[Line]]:
    """The pieces of each line that joins sites on its way. It does where nothing else would join them."""
    sites = [site for site in drawing.sites if site.point]
    parts = parts_of(
        [site.id for site in drawing.sites], [(line.ends[0], line.ends[1]) for line in drawing.lines]
    )
    pieces, joined, skipped = {}, dict[str, None](), dict[str, None]()
    passed = passed_sites(
        [line.route for line in lines], [site.point for site in sites if site.point], reach / EARTH_METRES
    )
    for line, found in zip(lines, passed, strict=True):
        stops = []
        for segment, site in ((segment, sites[at]) for segment, at in found if sites[at].id not in line.ends):
            joins = passing == "join" or (passing == "guess" and parts[site.id] != parts[line.ends[0]])
            (joined if joins else skipped)[site.id] = None
            stops += [(segment, site)] * joins
        if stops:
            pieces[id(line)] = _pieces(line, stops)
    say = notes.caution if passing == "guess" else notes.add
    if joined:
        text = f"Lines were cut where they pass {listed(joined)}. Each piece has the whole line's figures."
        say(text, Remedy("They only pass by", "passing", "skip"))
    if skipped:
        say(
            f"Lines pass {listed(skipped)} without ending there, and were not joined to them.",
            Remedy("Join them", "passing", "join"),
        )
    return pieces


def _pieces(line: Line, stops: Sequence[tuple[int, Site]]) -> list[Line]:
    cuts: list[tuple[int, str | None, Any]] = [(0, line.ends[0], line.route[0])]
    cuts += [(at, site.id, site.point) for at, site in stops]
    cuts.append((len(line.route) - 2, line.ends[1], line.route[-1]))
    pieces = []
    for number, ((first, source, start), (last, target, end)) in enumerate(pairwise(cuts), 1):
        inner = (point for point in line.route[first + 1 : last + 1] if point not in (start, end))
        pieces.append(replace(line.piece([start, *inner, end], number), ends=[source, target]))
    return pieces


def _note_junctions(junctions: Sequence[Site], drawing: Drawing, lines: Sequence[Line], notes: Notes) -> None:
    """Where lines meet is plain enough. An end that meets nothing may have missed."""
    degrees = Counter(end for line in lines for end in line.ends)
    sites = [site for site in drawing.sites if site.point]
    has_sites = len(sites) > len(junctions)
    loose = [site for site in junctions if has_sites or degrees[site.id] == 1]
    notes.loose_ends = [site.id for site in loose]
    if junctions:
        notes.add(f"Line ends that met no site became {counted(len(junctions), 'junction')}.")
    if not loose or len(sites) < 2:
        return
    targets = sites[: len(sites) - len(junctions)] if has_sites else sites
    tree = KDTree(in_metres([site.point for site in targets if site.point]))
    gaps, nearest = (
        found[:, 0] for found in tree.query(in_metres([s.point for s in loose if s.point]), k=[2 - has_sites])
    )
    order = np.argsort(gaps, kind="stable")[:5]
    told = "; ".join(
        f"{loose[at].place} ends {gaps[at]:,.0f} m from {quoted(targets[nearest[at]].id)}" for at in order
    )
    step = 10 ** math.floor(math.log10(max(gaps.min(), 1)))
    wider = int(step * (gaps.min() // step + 1))
    remedies = [Remedy(f"Join within {wider:,} m", "snap_metres", wider)] if wider <= 20_000 else []
    notes.caution(
        f"Lines end at no site in {counted(len(loose), 'place')}. The nearest misses: {told}.", *remedies
    )

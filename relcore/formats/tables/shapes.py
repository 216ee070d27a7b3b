"""Tables whose ends are not two names on a row: they are places, or each has a row of its own."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import PORT, is_blank, is_date, is_number, read_number
from relcore.formats.columns.headings import column_named, names_a_line
from relcore.formats.columns.routes import route_in
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.notes import listed
from relcore.formats.options import DEFAULT_SNAP_METRES
from relcore.formats.tables.end_headings import end_columns, noun_rank, readings
from relcore.formats.tables.table_header import Row, column_names
from relcore.model.geography import great_circle_km
from relcore.model.regions import Point

Tips = Sequence[tuple[Point | None, Point | None]]

_COLUMNS_SEARCHED = 30


class Reshaped(NamedTuple):
    """The table with one row for each link, and the names of its ends in the first two columns."""

    names: list[str]
    rows: list[Row]
    whence: str  # how the ends were found
    uses: Mapping[str, str]  # of the columns that it took up
    places: Mapping[str, Mapping[str, float]] = {}  # the coordinates of each end


def reshaped(names: Sequence[str], rows: Sequence[Row]) -> Reshaped | None:
    return _by_places(names, rows) or _by_row_pairs(names, rows)


def _by_places(names: Sequence[str], rows: Sequence[Row]) -> Reshaped | None:
    """Where rows give the coordinates of their ends, or a route, ends at one place are one node."""
    meanings = [_axis(name) for name in names]
    for axes in (("lon", "lat"), ("x", "y")):
        across, up = ([at for at, meaning in enumerate(meanings) if meaning == axis] for axis in axes)
        if len(across) == len(up) == 2:
            taken = [across[0], up[0], across[1], up[1]]
            tips = [(_point(row, names, taken[:2]), _point(row, names, taken[2:])) for row in rows]
            return _with_places(names, rows, tips, axes, taken, listed([names[at] for at in taken]))
    for column, name in enumerate(names):
        is_named = column_named(name, {}).meaning == "route"
        if rows and all((is_named or "." in row.cell(column)) and route_in(row.cell(column)) for row in rows):
            tips = [(route[0], route[-1]) for route in (route_in(row.cell(column)) for row in rows)]
            return _with_places(names, rows, tips, ("lon", "lat"), [], f"the tips of {quoted(name)}")
    return None


def _axis(heading: str) -> str | None:
    """Whichever words tell the two ends apart, one word names the axis."""
    meanings = [meaning for _, meaning in end_columns([heading]).values()]
    meanings += [column_named(word, {}, "node").meaning or "" for word in tokens(heading)]
    return next((meaning for meaning in meanings if meaning in ("lon", "lat", "x", "y")), None)


def _with_places(
    names: Sequence[str],
    rows: Sequence[Row],
    tips: Tips,
    axes: tuple[str, str],
    taken: Sequence[int],
    whence: str,
) -> Reshaped:
    leaders = _leaders(tips, axes)
    called = {point: f"place {number}" for number, point in enumerate(dict.fromkeys(leaders.values()), 1)}
    rest = [at for at in range(len(names)) if at not in taken]
    return Reshaped(
        column_names(["one end", "other end", *(names[at] for at in rest)], len(rest) + 2),
        [
            _rearranged(row, [called[leaders[tip]] if tip else "" for tip in ends], rest)
            for row, ends in zip(rows, tips, strict=True)
        ],
        f"the places in {whence}",
        {names[at]: axes[number % 2] for number, at in enumerate(taken)},
        {name: dict(zip(axes, point, strict=True)) for point, name in called.items()},
    )


def _point(row: Row, names: Sequence[str], columns: Sequence[int]) -> Point | None:
    if all(is_blank(row.cell(at)) for at in columns):
        return None
    try:
        x, y = (float(read_number(row.cell(at).removesuffix("°"), None, small=True)) for at in columns)
    except InputError as error:
        raise InputError(f"Row {row.number}, {listed([names[at] for at in columns])}: {error}") from None
    return x, y


def _leaders(tips: Tips, axes: tuple[str, str]) -> dict[Point, Point]:
    """Degrees may be rounded in different ways, but no link is so short that its ends are one place."""
    from relcore.formats.maps.nearness import gathered  # with SciPy, which few tables need

    points = [tip for ends in tips for tip in ends if tip]
    if axes[0] == "x" or not all(abs(lon) <= 360 and abs(lat) <= 90 for lon, lat in points):
        return {point: point for point in points}
    spans = (1000 * great_circle_km(*start, *end) for start, end in tips if start and end and start != end)
    return gathered(points, min(DEFAULT_SNAP_METRES, min(spans, default=0) / 4))


def _rearranged(row: Row, ends: Sequence[str], rest: Sequence[int]) -> Row:
    """What marks the row as struck or coloured stays with it."""
    return row._replace(cells=[*ends, *map(row.cell, rest)], width=len(rest) + 2)


def _by_row_pairs(names: Sequence[str], rows: Sequence[Row]) -> Reshaped | None:
    """Where two rows share a link's id, the ends are in the column that differs between them and joins up."""
    for key in sorted(
        range(min(len(names), _COLUMNS_SEARCHED)),
        key=lambda at: (not _names_ids(names[at]), -noun_rank(names[at])),
    ):
        links: dict[str, list[Row]] = defaultdict(list)
        for row in rows:
            links[row.cell(key)].append(row)
        pairs = [found for name, found in links.items() if name and len(found) == 2]
        if 2 * len(pairs) <= len(links) or "" in links:
            continue
        varied = [at for at in range(len(names)) if any(_differ(pair, at) for pair in pairs)]
        side = next((at for at in varied if _holds_sides(rows, pairs, at)), None)
        if (side is None and not _names_ids(names[key])) or _lists_both_ways(pairs, varied):
            continue
        if (site := _site_column(names, pairs, [at for at in varied if at != side])) is not None:
            return _one_row_each(names, links, key, side, site, varied)
    return None


def _names_ids(heading: str) -> bool:
    return column_named(heading, {}).meaning == "id" or names_a_line(heading)


def _differ(pair: Sequence[Row], column: int) -> bool:
    return len({row.cell(column) for row in pair} - {""}) > 1


def _side(cell: str) -> int | None:
    """As a heading would name it: A, Z, 1, 2, "A-End", "local" or "to"."""
    return next((one.side for one in readings(f"site {cell}")), None)


def _holds_sides(rows: Sequence[Row], pairs: Sequence[Sequence[Row]], column: int) -> bool:
    values = {row.cell(column) for row in rows}
    return (
        len(values) == 2
        and set(map(_side, values)) == {0, 1}
        and all(_differ(pair, column) for pair in pairs)
    )


def _lists_both_ways(pairs: Sequence[Sequence[Row]], varied: Sequence[int]) -> bool:
    return any(
        all(
            (first.cell(one), first.cell(other)) == (second.cell(other), second.cell(one))
            for first, second in pairs
        )
        for one, other in combinations(varied[:_COLUMNS_SEARCHED], 2)
    )


def _site_column(names: Sequence[str], pairs: Sequence[Sequence[Row]], varied: Sequence[int]) -> int | None:
    def rank(column: int) -> tuple[bool, int, int]:
        sites = {row.cell(column) for pair in pairs for row in pair}
        return len(sites) == 2 * len(pairs), noun_rank(names[column]), -len(sites)

    def could_be(column: int) -> bool:
        cells = [row.cell(column) for pair in pairs for row in pair]
        return (
            column_named(names[column], {}, "node").meaning in (None, "id", "label")
            and 2 * sum(_differ(pair, column) for pair in pairs) > len(pairs)
            and not all(
                is_date(cell) or re.fullmatch(PORT, cell) or (is_number(cell) and not cell.isdecimal())
                for cell in cells
            )
        )

    return min(filter(could_be, varied), key=rank, default=None)


def _one_row_each(
    names: Sequence[str],
    links: Mapping[str, list[Row]],
    key: int,
    side: int | None,
    site: int,
    varied: Sequence[int],
) -> Reshaped:
    own = [at for at in varied if at not in (side, site)]
    shared = [at for at in range(len(names)) if at not in varied and at != key]
    rows = []
    for name, found in links.items():
        if len(found) > 2:
            raise InputError(
                f"Row {found[2].number} is a third end of {quoted(name)}. Give each link its own id."
            )
        if side is not None:
            found.sort(key=lambda row: _side(row.cell(side)) or 0)
        first, second = (*found, Row(0, [], 0))[:2]
        cells = [
            first.cell(site),
            second.cell(site),
            name,
            *(first.cell(at) or second.cell(at) for at in shared),
        ]
        cells += [row.cell(at) for at in own for row in (first, second)]
        marked = second if second.struck or second.is_hidden else first
        rows.append(marked._replace(number=first.number, cells=cells, width=len(cells)))
    id_name = names[key] if column_named(names[key], {}).meaning == "id" else "id"
    headings = ["one end", "other end", id_name, *(names[at] for at in shared)]
    headings += [f"{names[at]} {end}" for at in own for end in "AZ"]
    uses = {names[key]: "id", names[site]: "end"} | ({} if side is None else {names[side]: "side"})
    whence = f"in {quoted(names[site])}, on the two rows of each {quoted(names[key])}"
    return Reshaped(column_names(headings, len(headings)), rows, whence, uses)

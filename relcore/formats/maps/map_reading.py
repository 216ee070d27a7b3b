"""What GeoJSON and KML share: naming the sites, and finding the ends that lines name."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_date, is_number
from relcore.formats.columns.headings import column_named, unnested
from relcore.formats.maps.drawing import Drawing, Line, Site, point_of
from relcore.formats.notes import Notes, listed, placed
from relcore.formats.options import ImportOptions
from relcore.formats.tables.end_headings import ENDS, heading_pairs
from relcore.formats.topology import Topology, tidy
from relcore.model.geography import great_circle_km
from relcore.model.regions import Point

_FAR_KM = 20


def read_drawing(drawing: Drawing, options: ImportOptions, notes: Notes) -> Topology:
    # With SciPy and Shapely, which only maps need.
    from relcore.formats.maps.snapping import topology_of
    from relcore.formats.maps.stitching import join_parts

    if not drawing.lines:
        raise InputError("The map has no lines to make links of. Put the routes and the sites in one file.")
    _name_sites(drawing, notes)
    known = {name: site for site in reversed(drawing.sites) for name in _names(site)}
    known |= {site.id: site for site in drawing.sites}
    headings = _end_headings(drawing, known, options)
    join_parts(drawing, partial(_named_ends, headings=headings, known=known), options, notes)
    _find_named_ends(drawing, headings, known, notes)
    for line in drawing.lines:
        if None in line.ends and len(line.route) < 2:
            raise InputError(f"{line.place} has neither a route nor the names of both its ends.")
    return topology_of(drawing, options, notes)


def flattened(properties: dict[str, Any]) -> dict[str, Any]:
    """An object with a name, such as a provider, counts as that name."""
    return unnested(
        {
            key: value.get("name", value.get("id", value)) if isinstance(value, dict) else value
            for key, value in properties.items()
        }
    )


def _name_sites(drawing: Drawing, notes: Notes) -> None:
    """By their ids, or else their names, or else numbers. Sites of one name in two places stay two."""
    seen: dict[str, Site] = {}
    copies: Counter[str] = Counter()
    for number, site in enumerate(drawing.sites, 1):
        name = site.id = tidy(site.id or next(_names(site), "")) or f"site {number}"
        if name in seen and seen[name].point != site.point:
            copies[name] += 1
            site.id = f"{name} ({copies[name] + 1})"
        seen.setdefault(site.id, site)
    if copies:
        notes.caution(f"Several sites share the names {listed(copies)}. They were numbered, and stay apart.")


def _names(site: Site) -> Iterator[str]:
    for heading, value in site.attributes.items():
        is_name = column_named(heading, {}, "node").meaning in ("id", "label") or heading.lower() in (
            "site",
            "node",
        )
        if is_name and value not in (None, ""):
            yield tidy(str(value))


def _end_named(value: Any) -> tuple[str, dict[str, Any]]:
    """A line may name its end, or hold it whole as the Open Fibre Data Standard does."""
    about = value if isinstance(value, dict) else {"id": value}
    return tidy(str(next((about[key] for key in ("id", "name") if about.get(key) is not None), ""))), about


def _named_ends(line: Line, headings: Sequence[str], known: Mapping[str, Site]) -> dict[str, Point | None]:
    ends = {}
    for name, about in (_end_named(line.attributes.get(heading)) for heading in headings):
        if name in known:
            ends[known[name].id] = known[name].point
        elif name:
            ends[name] = _location(about, line)
    return ends


def _find_named_ends(drawing: Drawing, headings: Sequence[str], known: dict[str, Site], notes: Notes) -> None:
    has_sites = bool(known)
    strangers, far = dict[str, None](), []
    for line in drawing.lines:
        values = [line.attributes.pop(heading, None) for heading in headings]
        for side, value in enumerate(values):
            name, about = _end_named(value)
            if name and name not in known:
                if has_sites and line.route and not isinstance(value, dict):
                    strangers[name] = None  # so the line's own end has to find its site
                    continue
                known[name] = _new_site(name, about, line, side)
                drawing.add_site(known[name])
            line.ends[side] = known[name].id if name else None
        line.attributes = flattened(line.attributes)
        far += [line.place] * _misses(line, [known.get(end or "") for end in line.ends])
    notes.uses |= {("link", heading): end for heading, end in zip(headings, ENDS, strict=False)}
    if headings:
        notes.add(f"The lines name their ends in {' and '.join(map(quoted, headings))}.")
    if strangers:
        notes.caution(f"No site is called {listed(strangers)}, so those ends were found by their position.")
    if far:
        notes.caution(f"Routes end over {_FAR_KM} km from the sites that they name: {placed(far)}.")


def _end_headings(drawing: Drawing, known: dict[str, Site], options: ImportOptions) -> tuple[str, ...]:
    names = list({name: None for line in drawing.lines for name in line.attributes})

    def values(pair: tuple[str, str]) -> list[Any]:
        return [
            value
            for line in drawing.lines
            for name in pair
            if (value := line.attributes.get(name)) not in (None, "")
        ]

    def fit(pair: tuple[str, str]) -> float:
        cells = values(pair)
        if not cells or any(
            (isinstance(cell, float) and cell % 1) or is_date(str(cell)) for cell in cells[:100]
        ):
            return 0
        if isinstance(cells[0], dict) or ENDS[0] in options.columns.values():
            return 1
        texts = [tidy(str(cell)) for cell in cells]
        is_drawn = all(line.route for line in drawing.lines)
        return (
            sum(text in known for text in texts) / len(texts)
            if known and is_drawn
            else 1.01 - len(set(texts)) / len(texts)
        )

    pairs = [
        (names[pair.source], names[pair.target])
        for pair in heading_pairs(names, options.columns)
        if pair.is_known
    ]
    return max((pair for pair in pairs if fit(pair)), key=fit, default=()) or _holding_sites(
        drawing, names, known, options
    )


def _holding_sites(
    drawing: Drawing, names: Sequence[str], known: Mapping[str, Site], options: ImportOptions
) -> tuple[str, ...]:
    """Return the two fields that hold only the sites' names, if just two do. Numbers may be anything."""

    def holds_sites(name: str) -> bool:
        cells = (str(line.attributes.get(name)) for line in drawing.lines)
        return not column_named(name, options.columns).meaning and all(
            cell in known and not is_number(cell) for cell in cells
        )

    found = tuple(filter(holds_sites, names))
    return found if len(found) == 2 else ()


def _location(about: dict[str, Any], line: Line) -> Point | None:
    location = about.get("location")
    position = location.get("coordinates") if isinstance(location, dict) else None
    return point_of(position, line.place) if position else None


def _new_site(name: str, about: dict[str, Any], line: Line, side: int) -> Site:
    point = _location(about, line) or (line.route[-side] if line.route else None)
    attributes = flattened({key: value for key, value in about.items() if key not in ("id", "location")})
    return Site(name, point, attributes, line.place)


def _misses(line: Line, sites: list[Site | None]) -> bool:
    """Whether the route ends far from its sites, in whichever direction it was drawn."""
    tips = line.route[:1] + line.route[-1:]
    points = [site.point for site in sites if site and site.point]
    return bool(tips) and any(
        min(great_circle_km(*point, *tip) for tip in tips) > _FAR_KM for point in points
    )

"""The links' lengths, held against the map and against the size of the Earth."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from statistics import median
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import is_number
from relcore.formats.columns.headings import Column
from relcore.formats.notes import Remedy, column_remedies, counted, placed
from relcore.model import FibreCuts, Link, Node
from relcore.model.assumptions import Assumption
from relcore.model.geography import FARTHEST_KM, distance_km, route_km

_SAMPLE = 1000
_METRE = 0.001
# Of a length over what the map shows. Feet taken for metres lie above this, and miles taken for km below 0.9.
_LEAST, _BORNE_OUT, _MOST = 0.5, 0.9, 3.0
_ABSURD = 30
_CITY_KM = 30  # sites are often placed at the middle of their city


class Lengths(NamedTuple):
    km: dict[int, float]  # by position
    assumed: Mapping[int, Column]  # those that rest on a unit which nothing names or bears out

    def assumptions(self, links: Mapping[int, Link], attributes: Attributes) -> list[Assumption]:
        """They are kept with the scenario, since a law by length may come at any time."""
        found = []
        for column in dict.fromkeys(self.assumed.values()):
            own = [link for at, link in links.items() if self.assumed.get(at) == column]
            text = f"{quoted(column.name)} names no unit, and was taken to be in km."
            if any(isinstance(link.failure, FibreCuts) for link in own):
                attributes.notes.caution(text, *_units(column))
            values = tuple((link.id, link.length_km or 0.0) for link in own)
            found.append(Assumption("link", "length_km", values, text, only_for_laws=True))
        return found


def sample_lengths(attributes: Attributes, columns: Sequence[Column]) -> dict[int, float]:
    """Return the first few, in the unit that is named or else in km. Faults are left for later."""
    sample: dict[int, float] = {}
    for column in columns:
        for position, cell in islice(attributes.raw(column).items(), _SAMPLE):
            with suppress(InputError):
                sample.setdefault(position, attributes.amount(column, cell))
    return sample


def read_lengths(attributes: Attributes, nodes: Sequence[Node], has_classes_by_length: bool) -> Lengths:
    """A stated length counts before a route's only if it names its unit: a GIS writes metres or degrees."""
    topology, notes, given = attributes.topology, attributes.notes, attributes.meaning("length")
    on_map = {} if topology.settings is not None else _on_map(attributes, nodes)
    columns = given if topology.is_ours else [_in_true_unit(attributes, column, on_map) for column in given]
    stated: dict[int, float] = {}
    with notes.asking():
        stated = attributes.amounts(columns)
    has_laws = has_classes_by_length or any(rate.km for rate in attributes.meaning("rate"))
    assumed, counted_already = dict[int, Column](), set[int]()
    for named, column in zip(given, columns, strict=True) if not topology.is_ours else ():
        cells = {at: cell for at, cell in attributes.cells(column).items() if at not in counted_already}
        counted_already.update(cells)
        bare = set() if named.unit else {at for at, cell in cells.items() if not str(cell)[-1].isalpha()}
        for position in bare:
            if topology.links[position].route:
                stated.pop(position, None)
        used = {at: stated[at] for at in cells if at in stated}
        _doubt(attributes, column, used, on_map, has_laws)
        if not column.unit and not _BORNE_OUT <= (_usual_ratio(used, on_map) or 0) <= _MOST:
            assumed |= dict.fromkeys(bare & used.keys(), column)
    taken = on_map.keys() - stated.keys()
    if routed := sum(bool(topology.links[at].route) for at in taken):
        notes.add(f"The lengths of {counted(routed, 'link')} were measured along their routes.")
    if len(taken) > routed:
        notes.add("Great-circle distances stand in for the lengths that the file does not give.")
    return Lengths(on_map | stated, assumed)


def _on_map(attributes: Attributes, nodes: Sequence[Node]) -> dict[int, float]:
    located, found = {node.id: node for node in nodes if node.lon is not None}, {}
    for position, link in enumerate(attributes.topology.links):
        if link.route:
            found[position] = route_km(link.route)
        elif link.source != link.target and link.source in located and link.target in located:
            found[position] = distance_km(located[link.source], located[link.target]) or 0.0
    return found


def _usual_ratio(lengths: Mapping[int, float], on_map: Mapping[int, float]) -> float | None:
    ratios = [km / on_map[at] for at, km in lengths.items() if km and on_map.get(at)]
    return median(ratios) if ratios else None


def _in_true_unit(attributes: Attributes, column: Column, on_map: Mapping[int, float]) -> Column:
    """Return the column in metres or in km, where the map shows that it is in the other of the two."""
    unit, cells = column.unit or 1, attributes.raw(column)
    if column.chosen or unit not in (1, _METRE) or not on_map:
        return column
    other = _METRE / unit
    bare = {at: km for at, km in sample_lengths(attributes, [column]).items() if is_number(cells[at])}
    ratio = _usual_ratio(bare, on_map)
    if ratio is None or not _LEAST <= ratio * other / unit < _MOST:
        return column
    said, found = ("km", "metres") if unit == 1 else ("metres", "km")
    say = attributes.notes.caution if column.unit else attributes.notes.add
    say(
        f"The map shows that {quoted(column.name)} is in {found}, and not in {said}.",
        *column_remedies(column.name, "length_km" if unit == 1 else "length_m"),
    )
    return column._replace(unit=other)


def _doubt(
    attributes: Attributes,
    column: Column,
    lengths: Mapping[int, float],
    on_map: Mapping[int, float],
    has_laws: bool,
) -> None:
    """`has_laws` says that a law by length rests on them."""
    links, notes, name = attributes.topology.links, attributes.notes, quoted(column.name)
    if not column.chosen and (
        endless := [at for at, km in lengths.items() if km > max(FARTHEST_KM, _MOST * on_map.get(at, 0))]
    ):
        notes.ask(
            f"{links[endless[0]].place}, {name}: {lengths[endless[0]]:,.0f} km is more than halfway round "
            "the Earth. Mend it, or say what the unit is.",
            *_units(column),
        )
        return
    ratio = _usual_ratio(lengths, on_map)
    if has_laws and not column.unit and ratio and ratio < _BORNE_OUT:
        notes.ask(f"In km, {name} is shorter than the map allows. What is its unit?", *_units(column))
        return
    far = [at for at in lengths if at in on_map and not _fits(lengths[at], on_map[at], bool(links[at].route))]
    if not far:
        return
    is_wrong_unit = not column.unit and (ratio or 0) > _ABSURD
    worst = max(far, key=lambda at: _factor(lengths[at], on_map[at]))
    is_grave = is_wrong_unit or (has_laws and _factor(lengths[worst], on_map[worst]) > _ABSURD)
    (notes.ask if is_grave and not column.chosen else notes.caution)(
        f"The length in {name} is far from that on the map at {placed([links[at].place for at in far])}: "
        f"{lengths[worst]:,.4g} km against {on_map[worst]:,.4g}, at worst.",
        *_units(column),
    )


def _fits(km: float, on_map: float, is_routed: bool) -> bool:
    if is_routed:
        return _LEAST < km / (on_map or 1) < _MOST
    return _LEAST * (on_map - _CITY_KM) <= km <= _ABSURD * on_map + _CITY_KM * _MOST


def _factor(km: float, other: float) -> float:
    return max(km, other) / max(min(km, other), _METRE)


def _units(column: Column) -> list[Remedy]:
    return column_remedies(column.name, "length_km", "length_m", "length_miles", "length_feet", "ignore")

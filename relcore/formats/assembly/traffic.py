"""Capacities, metrics, site weights and demands. A slip in these is not worth refusing a network for."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import partial

from relcore.errors import InputError, quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import is_number, split_unit
from relcore.formats.columns.headings import Column, with_units
from relcore.formats.notes import Remedy, counted, placed
from relcore.formats.topology import tidy
from relcore.model import Demand
from relcore.model.fields import Field, headed_fields
from relcore.model.kinds import PART_TYPES

Numbers = dict[int, float]

_COUNTING = re.compile("(?i)wavelengths|channels|slots|erlangs")


class Traffic:
    """Capacities and volumes in one unit: that of the first heading to name one, or else Gbit/s."""

    def __init__(self, links: Attributes, demands: Attributes, unit: float | None = None) -> None:
        """`unit`, in Gbit/s, is one that other sheets have settled already."""
        self._links, self._demands = links, demands
        self._capacities = links.meaning("capacity", "speed")
        self._volumes = demands.meaning("volume", "capacity", "speed", "weight") or _only_numbers(demands)
        headed = (column.unit for column in (*self._capacities[:1], *self._volumes[:1]) if column.unit)
        self.named_unit = unit or next(headed, None)
        self._unit = self.named_unit or 1.0
        self._has_units: dict[str, set[bool]] = defaultdict(set)

    def capacities(self) -> dict[str, Numbers]:
        """By the name of the field."""
        forth = self._rates(self._links, self._capacities, "capacity")
        back = self._rates(self._links, self._links.meaning("capacity_back"), "capacity back")
        # Tools write 0 all the way down where a design has no capacities yet.
        if not any((*forth.values(), *back.values())) and not self._links.topology.is_ours:
            forth, back = {}, {}
        elif units := self._unlike_units():
            self._links.notes.caution(
                f"The capacities are in {quoted(units[0])} and the demands in {quoted(units[1])}, and "
                "nothing converts the one to the other. The capacities were left out, so no link is full.",
                Remedy("They are one unit", "columns", {self._capacities[0].name: "capacity"}),
            )
            forth, back = {}, {}
        return {"capacity": forth, "capacity_back": back}

    def _unlike_units(self) -> tuple[str, str] | None:
        """Such as wavelengths and Gbit/s. A column that names no unit may be in any."""
        if not self._capacities or not self._volumes or self._capacities[0].chosen:
            return None
        capacity, volume = (
            _unit_named(self._links, self._capacities[0]),
            _unit_named(self._demands, self._volumes[0]),
        )
        are_unlike = capacity and volume and capacity != volume
        return (capacity, volume) if are_unlike else self._links.topology.unlike_units

    def demands(self, nodes: Collection[str]) -> list[Demand]:
        records, notes = self._demands.topology.demands, self._demands.notes
        volumes = self._rates(self._demands, self._volumes, "volume")
        lost = {
            at
            for at, one in enumerate(records)
            if at not in volumes or not (one.source in nodes and one.target in nodes)
        }
        if lost:
            places = placed([records[at].place for at in sorted(lost)])
            notes.caution(
                f"Left out {counted(len(lost), 'demand')} with no volume or an unknown end ({places})."
            )
        if self._has_units["demand"] and len(self._has_units["link"] | self._has_units["demand"]) > 1:
            notes.caution(
                "Some capacities or volumes name no unit. They were taken to be in that of the rest."
            )
        kept = [at for at, one in enumerate(records) if at not in lost and one.source != one.target]
        ids = unique_ids(self._demands, kept, "id", "label")
        return [Demand(ids[at], records[at].source, records[at].target, volumes[at]) for at in kept]

    def _rates(self, attributes: Attributes, columns: Sequence[Column], what: str) -> Numbers:
        def rate(column: Column, cell: object) -> float:
            several = re.fullmatch(r"(\d{1,4}) ?[x×*] ?(\d.*[a-zA-Z])", str(cell))  # 2 x 100G
            number, own = attributes.quantity(column, several[2] if several else cell)
            unit = (own or column).unit
            if not unit and column.meaning == "speed":  # which may be a road's
                raise InputError("no unit")
            self._has_units[attributes.kind].add(bool(unit))
            value = float(number) * (int(several[1]) if several else 1)
            return float(f"{value * unit / self._unit:.15g}") if unit and unit != self._unit else value

        return _numbers(attributes, columns, what, rate)


def read_headed_fields(attributes: Attributes) -> dict[str, Numbers]:
    """Return the numbers that need no more than their declaration, such as metrics and weights, by name."""

    def amount(field: Field, column: Column, cell: object) -> float:
        number = float(attributes.quantity(column, cell)[0])
        return field.check(number, column.name) if field.check else number

    return {
        name: _numbers(attributes, attributes.meaning(name), field.title, partial(amount, field))
        for name, field in headed_fields(PART_TYPES[attributes.kind]).items()
    }


def unique_ids(attributes: Attributes, kept: Sequence[int], *meanings: str) -> dict[int, str]:
    """The file's own ids if they are complete and unique, and otherwise numbers from 1."""
    exact = attributes.topology.settings is not None
    for column in attributes.meaning(*meanings):
        cells = attributes.raw(column)
        ids = {
            at: str(cells[at]) if exact else tidy(str(cells[at])) for at in kept if cells.get(at) is not None
        }
        names = list(filter(None, ids.values()))
        if (
            len(set(names)) == len(names) or not attributes.topology.by_hand
        ):  # or else it may name a shared cable
            attributes.use(column)
        if len(set(names)) == len(kept):
            return ids
    if attributes.meaning(*meanings):
        kind = attributes.kind
        attributes.notes.add(f"Some {kind} ids are missing or repeated, so the {kind}s were numbered from 1.")
    return {at: str(number) for number, at in enumerate(kept, 1)}


def _numbers(
    attributes: Attributes, columns: Sequence[Column], what: str, convert: Callable[[Column, object], float]
) -> Numbers:
    """Of two columns, the first that is filled counts."""
    numbers: Numbers = {}
    for column in columns:
        found, unread, known = {}, [], dict[str, float]()  # a column has few figures, many times over
        for position, cell in attributes.cells(column).items():
            try:
                if (text := repr(cell)) not in known:
                    known[text] = convert(column, cell)
                found[position] = known[text]
            except InputError:
                unread.append(position)
        if found.keys() - numbers.keys():
            attributes.use(column, what)
            attributes.notes.add(f"The {attributes.kind}s' {what} is from {quoted(column.name)}.")
        if unread and (found or column.meaning != "speed"):
            places = placed([attributes.records[at].place for at in unread])
            say = (
                attributes.notes.caution
                if attributes.topology.demands or what == "weight"
                else attributes.notes.add
            )
            say(f"No {what} could be read from {quoted(column.name)} at {places}.")
        numbers = found | numbers
    return numbers


def _unit_named(attributes: Attributes, column: Column) -> str:
    if counting := _COUNTING.search(column.name):
        return counting[0].lower()
    is_rate = column.unit or any(
        with_units(column, split_unit(cell)[1]) for cell in set(attributes.filled(column))
    )
    return "bit/s" if is_rate else ""


def _only_numbers(demands: Attributes) -> list[Column]:
    numeric = [c for c in demands.unused() if not c.meaning and all(map(is_number, demands.filled(c)))]
    return numeric if len(numeric) == 1 else []

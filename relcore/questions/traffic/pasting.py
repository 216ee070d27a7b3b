"""Demands and capacities from rows that were pasted from a spreadsheet, or typed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_blank, is_number
from relcore.formats.columns.headings import Column as Heading
from relcore.formats.notes import counted
from relcore.formats.tables.pasted import Amount, Entry, PastedTable, at_line
from relcore.model import Demand, Element, Link, Scenario
from relcore.model.fields import fields_of
from relcore.model.limits import check_count
from relcore.model.numbers import real
from relcore.presenting.listings import Column, Listing, exact_column
from relcore.presenting.names import Names
from relcore.questions.traffic.assumptions import with_demands

_VOLUME = Amount("volume", ("volume", "capacity", "speed", "weight"))
_LINK_AMOUNTS = (
    Amount("capacity", ("capacity", "speed")),
    Amount("metric", ("metric",)),
    Amount("capacity_back", ("capacity_back",)),
    Amount("metric_back", ("metric_back",)),
)
_BACK = "_back"


class Offer(NamedTuple):
    """One way to use what was pasted."""

    label: str
    scenario: Scenario


class Pasted(NamedTuple):
    listing: Listing  # the rows as they were understood; its `about` says what they would replace
    notes: Sequence[str]
    offers: Sequence[Offer]


def pasted_demands(scenario: Scenario, text: str) -> Pasted:
    """Rows of from, to and volume, perhaps with an id, or a matrix from each row to each column."""
    names = Names(scenario)
    table = PastedTable(text, [_VOLUME], names.is_node)
    is_matrix = _is_matrix(table, names)
    entries = _matrix_entries(table) if is_matrix else table.entries(("from to amount", "id from to amount"))
    demands: dict[str, Demand] = {}
    for entry in entries:
        with at_line(entry.line):
            if not entry.ends or not entry.amounts:
                raise InputError(f"it has no {'volume' if entry.ends else 'from and to'}.")
            name = entry.id or str(len(demands) + 1)
            if name in demands:
                raise InputError(f"the id {quoted(name)} is used twice.")
            source, target = map(names.find_node, entry.ends)
            demands[name] = Demand(name, source, target, entry.amounts["volume"])
            check_count("demands", len(demands))
    if not demands:
        raise InputError("No demand was found. Give rows of from, to and volume, or a matrix.")

    def cells(demand: Demand) -> tuple[object, ...]:
        return demand.id, names.node(demand.source), names.node(demand.target), demand.volume

    new = list(demands.values())
    about = f"{counted(len(new), 'demand')} read."
    offers = [Offer("Use these", with_demands(scenario, new))]
    if scenario.demands:
        present = counted(len(scenario.demands), "demand")
        about += f" They can replace the network's {present}, or be added."
        offers = [
            offers[0]._replace(label=f"Replace {present}"),
            Offer("Add these", _with_more(scenario, new)),
        ]
    columns = Column("Id"), Column("From"), Column("To"), exact_column("Volume")
    return Pasted(Listing("Pasted demands", columns, new, cells, about=about), table.notes, offers)


def pasted_capacities(scenario: Scenario, text: str) -> Pasted:
    """Rows of a link, by id or by its ends, with its capacity or, under that heading, its metric."""
    names = Names(scenario)
    table = PastedTable(text, _LINK_AMOUNTS, names.is_node)
    stated: dict[
        tuple[Link, str], dict[bool, float]
    ] = {}  # for a link's field, by whether it is the way back
    kept: set[tuple[Link, str]] = set()
    for entry in table.entries(("id amount", "from to amount")):
        with at_line(entry.line):
            link = _link_of(entry, names)
            is_reversed = bool(entry.ends) and names.find_node(entry.ends[0]) != link.source
            for name, value in entry.amounts.items():
                field = name.removesuffix(_BACK)
                check = fields_of(Link)[field].check or real
                ways = stated.setdefault((link, field), {})
                if ways.setdefault(is_reversed != (name != field), check(value, f"the {field}")) != value:
                    raise InputError(f"link {quoted(link.id)} has another {field} above.")
                if name != field and field not in entry.amounts:  # the way back alone
                    kept.add((link, field))
    given: dict[str, dict[Element, float | None]] = {}  # by field
    for (link, field), ways in stated.items():
        for name, new in _both_ways(link, field, ways, (link, field) in kept).items():
            given.setdefault(name, {})[Element("link", link.id)] = new
    if not given:
        raise InputError(
            "No capacity was found. Give rows of link id and capacity, or from, to and capacity."
        )
    changed = scenario
    for field, values in given.items():
        changed = changed.with_values(field, values)

    def cells(link: Element) -> list[object]:
        sides = (scenario.part(link), changed.part(link))
        return [names(link), *(getattr(side, field) for field in given for side in sides)]

    fields = [field.replace("_", " ") for field in given]
    links = list(dict.fromkeys(link for values in given.values() for link in values))
    replaced = sum(
        getattr(scenario.part(link), field) not in (None, value)
        for field, values in given.items()
        for link, value in values.items()
    )
    about = (
        f"This sets the {' and '.join(fields)} of {len(links):,} of {counted(len(scenario.links), 'link')}, "
        f"and replaces {counted(replaced, 'value')}."
    )
    titles = (title for field in fields for title in (f"Old {field}", f"New {field}"))
    listing = Listing(
        "Pasted capacities", [Column("Link"), *map(exact_column, titles)], links, cells, about=about
    )
    return Pasted(listing, table.notes, [Offer("Use these", changed)])


def _both_ways(
    link: Link, field: str, ways: Mapping[bool, float], is_one_way: bool
) -> dict[str, float | None]:
    """One value serves both ways, unless the link or the paste tells them apart."""
    there, back = getattr(link, field), getattr(link, field + _BACK)
    if len(ways) == 1 and back is None and not is_one_way:
        return {field: next(iter(ways.values()))}
    there, back = ways.get(False, there), ways.get(True, there if back is None else back)
    return {field: there} | (
        {} if there == back and getattr(link, field + _BACK) is None else {field + _BACK: back}
    )


def _with_more(scenario: Scenario, demands: Sequence[Demand]) -> Scenario:
    """Those whose ids are taken get new ones."""
    taken = {*scenario.demand_index, *(demand.id for demand in demands)}
    fresh = (name for number in count(len(scenario.demands) + 1) if (name := str(number)) not in taken)
    added = (replace(one, id=next(fresh)) if one.id in scenario.demand_index else one for one in demands)
    return replace(scenario, demands=(*scenario.demands, *added))


def _link_of(entry: Entry, names: Names) -> Link:
    """An id tells parallel links apart, but ends come first: a sheet may number its rows in its own way."""
    if not entry.ends:
        return names.find_link(entry.id or "")
    links = names.links_between(*map(names.find_node, entry.ends))
    links = [link for link in links if link.id == entry.id] or links
    if len(links) != 1:
        found = f"{len(links)} links join" if links else "no link joins"
        raise InputError(f"{found} {quoted(entry.ends[0])} and {quoted(entry.ends[1])}. Give a link's id.")
    return links[0]


def _is_matrix(table: PastedTable, names: Names) -> bool:
    """Its first line has a corner that is no node, and then only nodes."""
    corner, *targets = table.rows[0].cells if len(table.rows) > 1 else [""]
    if names.is_node(corner) or not targets:
        return False
    is_listed = len(targets) == 3 and is_number(targets[-1])  # an id, two ends and a volume
    if corner:
        return all(map(names.is_node, targets)) and not is_listed
    return any(map(names.is_node, targets))


def _matrix_entries(table: PastedTable) -> Iterator[Entry]:
    top, *rows = table.rows
    table.settle_mark(cell for row in rows for cell in row.cells[1:])
    for row in rows:
        source, *cells = row.cells
        with at_line(row.number):
            if len(row.cells) > len(top.cells):
                raise InputError("it has more volumes than the first line has nodes.")
            volumes = [
                (target, table.amount(cell, Heading("", "volume")))
                for target, cell in zip(top.cells[1:], cells, strict=False)
                if target != source and not is_blank(cell)
            ]
        for target, volume in volumes:
            if volume:
                yield Entry(row.number, None, (source, target), {"volume": volume})

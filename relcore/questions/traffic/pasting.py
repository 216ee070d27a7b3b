"""Demands and capacities from rows that were pasted from a spreadsheet, or typed."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import decimal_mark, is_blank, is_number, read_number
from relcore.model import Demand, Element, Link, Scenario
from relcore.model.limits import check_count
from relcore.questions.traffic.assumptions import with_demands

Line = tuple[int, list[str]]


def pasted_demands(scenario: Scenario, text: str) -> Scenario:
    """Rows of "from, to, volume", perhaps with an id first, or a matrix from each row to each column.

    They replace the scenario's demands. Ends are ids or labels.
    """
    lines, mark = _lines(text)
    demands: dict[str, Demand] = {}
    is_matrix = _is_matrix(scenario, lines)
    for number, cells in _matrix_entries(lines) if is_matrix else _without_headings(scenario, lines):
        with _at_line(number):
            if len(cells) not in (3, 4):
                raise InputError(f"it needs from, to and volume, not {quoted(', '.join(cells))}.")
            name = cells[0] if len(cells) == 4 else str(len(demands) + 1)
            if name in demands:
                raise InputError(f"the id {quoted(name)} is used twice.")
            ends = (scenario.find_node(end).id for end in cells[-3:-1])
            demands[name] = Demand(name, next(ends), next(ends), amount(cells[-1], mark))
            check_count("demands", len(demands))
    if not demands:
        raise InputError("No demand was found. Give rows of from, to and volume, or a matrix.")
    return with_demands(scenario, demands.values())


def pasted_capacities(scenario: Scenario, text: str) -> Scenario:
    """Rows of "link id, capacity" or "from, to, capacity". Other links keep theirs."""
    lines, mark = _lines(text)
    between: dict[frozenset[str], list[Link]] = {}
    for link in scenario.links:
        between.setdefault(frozenset((link.source, link.target)), []).append(link)
    changed: dict[str, Link] = {}
    for number, cells in _without_headings(scenario, lines):
        with _at_line(number):
            link = _link_named(scenario, cells[:-1], between)
            new = replace(link, capacity=amount(cells[-1], mark))
            if changed.setdefault(link.id, new) != new:
                raise InputError(f"link {quoted(link.id)} has another capacity above. One serves both ways.")
    if not changed:
        raise InputError(
            "No capacity was found. Give rows of link id and capacity, or from, to and capacity."
        )
    return scenario.with_values(
        "capacity", {Element("link", name): link.capacity for name, link in changed.items()}
    )


def amount(text: str, mark: str | None = None) -> float:
    """A volume or a capacity. "1,000" is refused unless the decimal `mark` is known."""
    return float(read_number(text, mark))


def _link_named(scenario: Scenario, names: list[str], between: dict[frozenset[str], list[Link]]) -> Link:
    if len(names) == 1:
        if names[0] not in scenario.link_index:
            raise InputError(f"there is no link with the id {quoted(names[0])}.")
        return scenario.links[scenario.link_index[names[0]]]
    if len(names) != 2:
        raise InputError("it needs a link's id and its capacity, or from, to and capacity.")
    links = between.get(frozenset(scenario.find_node(name).id for name in names), [])
    if len(links) != 1:
        found = f"{len(links)} links join" if links else "no link joins"
        raise InputError(f"{found} {quoted(names[0])} and {quoted(names[1])}. Give a link's id.")
    return links[0]


def _lines(text: str) -> tuple[list[Line], str | None]:
    """The lines that are not blank, each with its number, and their decimal mark."""
    separator = next((mark for mark in "\t;," if mark in text), " ")
    lines = []
    for number, line in enumerate(text.lstrip("\ufeff").splitlines(), 1):
        with _at_line(number):
            cells = [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            ]
        while cells and not cells[-1]:
            cells.pop()
        lines += [(number, cells)] if cells else []
    return lines, decimal_mark(cell for _, cells in lines for cell in cells)


def _is_matrix(scenario: Scenario, lines: list[Line]) -> bool:
    """Its first line has a corner that is no node, and then only nodes."""
    names = _node_names(scenario)
    corner, *targets = lines[0][1] if len(lines) > 1 else [""]
    is_listed = len(targets) == 3 and bool(corner) and is_number(targets[-1])  # an id, two ends and a volume
    return corner not in names and bool(targets) and (not corner or (names >= set(targets) and not is_listed))


def _matrix_entries(lines: list[Line]) -> Iterator[Line]:
    (_, (_, *targets)), *rows = lines
    for number, (source, *volumes) in rows:
        if len(volumes) > len(targets):
            raise InputError(f"Line {number}: it has more volumes than the first line has nodes.")
        for target, volume in zip(targets, volumes, strict=False):
            if target != source and not is_blank(volume) and volume.strip("0.,"):
                yield number, [source, target, volume]


def _without_headings(scenario: Scenario, lines: list[Line]) -> list[Line]:
    """A first line with a slip in its number is no heading, if it names a node or a link."""
    first = lines[0][1] if lines else [""]
    known = _node_names(scenario) | scenario.link_index.keys()
    return lines if is_number(first[-1]) or known & set(first) else lines[1:]


def _node_names(scenario: Scenario) -> set[str]:
    return {name for node in scenario.nodes for name in (node.id, node.name)}


@contextmanager
def _at_line(number: int) -> Iterator[None]:
    try:
        yield
    except (InputError, csv.Error) as error:
        raise InputError(f"Line {number}: {error}") from None

"""The column that holds the links' ids, where no heading says so."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from relcore.formats.columns.cells import is_number, split_unit
from relcore.formats.columns.headings import Column, names_a_line
from relcore.formats.columns.routes import route_in
from relcore.formats.columns.signs import looks_like_failure_data, topic_of
from relcore.formats.topology import ListedLink, Topology


def with_id_column(
    columns: Sequence[Column], cells_of: Callable[[Column], Mapping[int, Any]], topology: Topology
) -> list[Column]:
    """It is headed "Span" or the like, or has whole numbers before the ends, and tells all links apart."""
    for column in columns:
        is_named = names_a_line(column.name)
        is_first = column.name == topology.first_column and topic_of(column.name) in (None, "name")
        if column.meaning or not (is_named or is_first) or looks_like_failure_data(column.name):
            continue
        ids = [str(cell) for cell in cells_of(column).values()]
        if all(name.removesuffix(".0").isdecimal() for name in ids):
            fits = is_named or not _counts_rows(ids)
        else:
            fits = is_named and not any(is_number(split_unit(name)[0]) or route_in(name) for name in ids)
        if fits and len(ids) == len(topology.links) and _are_own(ids, topology.links):
            return [one._replace(meaning="id") if one is column else one for one in columns]
    return list(columns)


def _counts_rows(ids: Sequence[str]) -> bool:
    return any(all(name == str(number) for number, name in enumerate(ids, start)) for start in (0, 1))


def _are_own(ids: Sequence[str], links: Sequence[ListedLink]) -> bool:
    """Only the way back of a link may have its id."""
    awaited: dict[str, tuple[str, str] | None] = {}
    for name, link in zip(ids, links, strict=True):
        if name in awaited and awaited[name] != (link.source, link.target):
            return False
        awaited[name] = None if name in awaited else (link.target, link.source)
    return True

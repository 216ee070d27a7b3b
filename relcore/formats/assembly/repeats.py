"""Entries between the same ends that are no second link: copies, and the events of a log."""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise
from typing import Any, NamedTuple

from relcore.errors import quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import is_date
from relcore.formats.columns.headings import Column
from relcore.formats.columns.signs import topic_of
from relcore.formats.columns.vocabulary import squashed, tokens
from relcore.formats.notes import Level
from relcore.formats.topology import ListedLink

_OF_EVENTS = re.compile(
    r"\b(?:ticket|incident|outage|fault|fail|alarm|event|cause|cleared|restor|repair|duration)"
)
_OF_CABLES = re.compile("circuit|cct|cable|span|link")
_BARE_DATE = ("date", "day", "when", "time", "timestamp", "datum", "fecha", "data")
_MOST_DATES = 6  # columns

Bundles = Sequence[Sequence[int]]


class Rows(NamedTuple):
    """Records that are alike in the reason to doubt them."""

    name: str  # by which the options `keep` and `drop` know them
    positions: Sequence[int]
    reason: str  # blank where there is none
    stay: bool
    level: Level
    column: str = ""


def repeats(attributes: Attributes) -> Iterator[Rows]:
    topology = attributes.topology
    if attributes.kind != "link" or topology.is_ours:
        return
    bundles: dict[Hashable, list[int]] = defaultdict(list)
    for position, link in enumerate(topology.links):
        bundles[frozenset((link.source, link.target)), link.course].append(position)
    several = [bundle for bundle in bundles.values() if len(bundle) > 1]
    events = _events(attributes, several) if several else None
    if events:
        yield events
    elif topology.by_hand:
        yield from _copies(attributes, several)


def _copies(attributes: Attributes, bundles: Bundles) -> Iterator[Rows]:
    """An entry the other way round is left to the rule for directions."""
    links = attributes.topology.links
    ids, lengths = (
        next(map(attributes.raw, attributes.meaning(meaning)), {}) for meaning in ("id", "length")
    )
    copies, one_id, nameless = list[int](), list[int](), list[int]()
    for bundle in bundles:
        rows, names = set[Hashable](), set[Hashable]()
        for at in bundle:
            link, name = links[at], str(ids.get(at) or "")
            row = link.source, _cells(attributes, link)
            own = link.source, name or str(lengths.get(at, ""))  # with no id, its own length tells it apart
            if (name or link.route) and row in rows:
                copies.append(at)
            elif own in names:
                (one_id if name else nameless).append(at)
            rows.add(row)
            names.add(own)
    reason = f"repeating an earlier one, {'id' if ids else 'route'} and all"
    yield Rows("repeated", sorted(copies), reason, False, "check")
    yield Rows("repeated", sorted(one_id), "with the id and the ends of an earlier one", True, "question")
    reason = "repeating the ends of an earlier one, as failing apart from it"
    yield Rows("repeated", sorted(nameless), reason, True, "check")


def _cells(attributes: Attributes, link: ListedLink) -> tuple[str, ...]:
    """Without the number of the row, or the route."""
    counts = ("", "no", "nr", "sno", "row", "index", "item", "column1", "fid", "objectid")
    return tuple(
        str(cell)
        for name, cell in link.attributes.items()
        if cell != ""
        and squashed(name) not in counts
        and attributes.notes.uses.get(("link", name)) != "route"
    )


def _events(attributes: Attributes, bundles: Bundles) -> Rows | None:
    """Links back each other up only if they are there at the same time."""
    for column in attributes.meaning("id"):
        if _OF_CABLES.match(squashed(column.name)):
            bundles = _split_by(attributes.raw(column), bundles)
    dated = [column for column in attributes.unused() if _holds_dates(attributes, column)][:_MOST_DATES]
    dated = [column for column in dated if _split_by(attributes.raw(column), bundles) != bundles]
    telling = [column for column in dated if topic_of(column.name) != "harmless"]  # unlike "Last updated"
    is_of_events = any(
        _OF_EVENTS.search(" ".join(tokens(c.name))) and not c.meaning for c in attributes.columns
    )
    if is_of_events:
        found = dated
    else:
        periods = (pair for pair in combinations(dated, 2) if set(pair) & set(telling))
        found = [column for column in telling if _is_of_moments(attributes, column)]
        found = found or list(next((pair for pair in periods if _take_turns(attributes, pair, bundles)), ()))
    if not found:
        return None
    names = " and ".join(quoted(column.name) for column in found)
    reason = f"with the ends of an earlier one and another {names}, as in a log of outages"
    return Rows("repeated", sorted(at for bundle in bundles for at in bundle[1:]), reason, True, "question")


def _split_by(cells: Mapping[int, Any], bundles: Bundles) -> Bundles:
    parts = defaultdict(list)
    for number, bundle in enumerate(bundles):
        for at in bundle:
            parts[number, str(cells.get(at))].append(at)
    return [part for part in parts.values() if len(part) > 1]


def _holds_dates(attributes: Attributes, column: Column) -> bool:
    return all(is_date(cell) and len(cell) > 5 for cell in islice(attributes.filled(column), 200))


def _is_of_moments(attributes: Attributes, column: Column) -> bool:
    """A link is put in service on a day. An event has an hour, or a date that is of nothing else."""
    if squashed(column.name) in _BARE_DATE:
        return True
    return any(re.search(r"[ T](?!0?0:00)\d\d?:", cell) for cell in islice(attributes.filled(column), 200))


def _take_turns(attributes: Attributes, period: Sequence[Column], bundles: Bundles) -> bool:
    """Whether the entries of a bundle mostly end before the next begins."""
    starts, ends = (_moments(attributes.cells(column)) for column in period)
    are_apart: list[bool] = []
    for bundle in bundles:
        spans = sorted(sorted((starts[at], ends.get(at, math.inf))) for at in bundle if at in starts)
        are_apart += [earlier[1] <= later[0] for earlier, later in pairwise(spans)]
    return 2 * sum(are_apart) > len(are_apart)


def _moments(cells: Mapping[int, Any]) -> dict[int, float]:
    import pandas as pd

    texts = [str(cell) for cell in cells.values()]
    is_day_first = not any(re.match(r"\d{4}|\d\d?\D(?:1[3-9]|[23]\d)\D", text) for text in texts)
    found = pd.to_datetime(texts, errors="coerce", format="mixed", dayfirst=is_day_first, utc=True)
    return {at: moment.timestamp() for at, moment in zip(cells, found, strict=True) if not pd.isna(moment)}

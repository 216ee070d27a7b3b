"""What a log holds, once it is read."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from relcore.model import Element

# Why a row is not counted, and how a heading says so.
REASONS = {
    "open": "Still open",
    "planned": "Planned work",
    "cancelled": "Cancelled",
    "unknown": "Unknown element",
    "ambiguous": "Unclear element",
    "backwards": "Ends before it starts",
    "unreadable": "Unreadable",
    "outside": "Outside the period",
    "classless": "In no class",
}


class Line(NamedTuple):
    """A row of the log."""

    sheet: str  # blank where the log has only one
    row: int
    ticket: str
    element: str  # as it is written


class Ticket(NamedTuple):
    line: Line
    element: Element
    start: datetime
    end: datetime
    is_sure: bool = True  # or it may be another link of the same class between the same ends


@dataclass(frozen=True)
class LeftOut:
    sheet: str
    row: int
    ticket: str
    element: str
    reason: str  # a key of REASONS
    detail: str


class Log(NamedTuple):
    tickets: list[Ticket]
    left_out: list[LeftOut]
    start: datetime  # of the period
    end: datetime
    rows: int


def rows_text(lines: "list[Line] | list[LeftOut]", most: int = 8) -> str:
    places = list(
        dict.fromkeys(f"{one.row} of {one.sheet!r}" if one.sheet else str(one.row) for one in lines)
    )
    more = f" and {len(places) - most:,} more" if len(places) > most else ""
    return f"{'row' if len(places) == 1 else 'rows'} {', '.join(places[:most])}{more}"
